/* Words for a POSIX shell. */
#ifndef EBI_IO_PARTS_QUOTE_H
#define EBI_IO_PARTS_QUOTE_H

#include "io/number/print.h"

/* Adds the word, in quotes if a shell would otherwise read it as something else. */
void ebi_text_add_quoted(ebi_text *text, const char *word);

#endif
