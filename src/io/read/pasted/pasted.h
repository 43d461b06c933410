/* Text that is a table or bracketed lists. */
#ifndef EBI_IO_READ_PASTED_PASTED_H
#define EBI_IO_READ_PASTED_PASTED_H

#include "io/read/pasted/entry.h"

enum { EBI_MOST_TITLE_LINES = 16 };

/* The opening bracket of the matrix, if the text is bracketed lists; else NULL. */
const char *ebi_find_brackets(const char *text);
eb_status ebi_read_brackets(ebi_reader *r);
eb_status ebi_read_table(ebi_reader *r);

/* Past "Out[3]//InputForm=", "In [3]:", "%3 =", ">>>" or "julia>". */
const char *ebi_skip_prompt(const char *p);
/* Leaves a note if the lines from `start` to `end`, which are left out, hold a number outside
 * comments and the declarations that were obeyed; says whether it did. */
bool ebi_note_titles(const ebi_entries *e, const char *start, const char *end);

/* After a refusal: if the text is of a kind that is known but not read, puts that in the message.
 * Returns EB_ERR_INPUT. */
eb_status ebi_name_unread(ebi_reader *r);

#endif
