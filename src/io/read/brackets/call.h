/* What stands around bracketed lists: a prompt, an assignment, and a call or a type that only makes
 * a matrix of them, as in "Out[3]= ", "A = matrix(QQ, 2, 2, " or "BigFloat". */
#ifndef EBI_IO_READ_BRACKETS_CALL_H
#define EBI_IO_READ_BRACKETS_CALL_H

#include "io/read/pasted/pasted.h"

typedef struct {
    const char *line;   /* that starts the call */
    ebi_span target;    /* "A = " */
    ebi_span maker;     /* "matrix" or "BigFloat" */
    ebi_span arguments; /* "QQ, 2, 2, " */
    bool parenthesised;
    const char *opener;
} ebi_call;

/* '\0' if c opens nothing. */
static inline char ebi_closer_of(char c)
{
    return (char)(c == '[' ? ']' : c == '{' ? '}' : c == '(' ? ')' : '\0');
}

/* Past blanks, line ends and comments. */
const char *ebi_skip_space(const char *p);
/* The same, and past one comma or semicolon. */
const char *ebi_skip_separator(const char *p);
/* Whether p opens a list, rather than a ball or a complex number. */
bool ebi_opens_list(const char *p);
/* Whether a comma parts the list that p opens. */
bool ebi_has_commas(const char *p);

bool ebi_find_call(ebi_call *call, const char *text);
/* Reads the maker and its arguments. One size without a ring is Maple's, of a square matrix. */
eb_status ebi_read_prefix(ebi_entries *e, const ebi_call *call);
/* Reads all that follows the lists, which end at p: ", dtype=float)" and ";". */
eb_status ebi_read_suffix(ebi_entries *e, const ebi_call *call, const char *p);
/* Leaves the notes on what was passed over. The lists end at p. */
void ebi_note_call(const ebi_entries *e, const ebi_call *call, const char *p);

/* Whether the lines from p on are a drawing in which an entry takes several lines. */
bool ebi_is_drawing(const char *p);
/* Whether the flat list at p can only be NumPy's print of a complex vector, whose real parts it
 * pads with blanks: [1. +0.j 2.5-3.j]. */
bool ebi_is_padded_vector(ebi_reader *r, const char *p);
/* Whether the lines of the flat list at p are as long as NumPy wraps them. */
bool ebi_may_be_wrapped(const char *p, slong cols);

#endif
