/* Expressions as entries of a file. docs/formats.md, "Expressions", gives the syntax. */
#ifndef EBI_IO_EXPRESSION_EXPRESSION_H
#define EBI_IO_EXPRESSION_EXPRESSION_H

#include "io/number/number.h"

/* What the surroundings of an expression allow outside its own brackets. With none, spaces part
 * entries as in MATLAB: "pi - 1" and "pi-1" are one, and "pi -1" and "2 pi" are two. */
enum {
    EBI_EXPRESSION_SPACES = 1, /* spaces part nothing, so "pi -1" and "2 Sqrt[2]" are one entry */
    EBI_EXPRESSION_LINES = 2,  /* a line end or a tab is a space, within brackets too */
    EBI_EXPRESSION_ALONE = 4,  /* it is no part of a file: comparisons, % and "(5)" are read */
    EBI_EXPRESSION_INDICES = 8 /* i and j are the row and the column */
};

/* Reads the longest expression from p on, stopping at `end` or, if that is NULL, at the NUL; and
 * returns where it ends. Like ebi_scan_number it obeys x->dry and x->flags, and leaves the entry in
 * x for ebi_reader_put or ebi_collect. A rational one is in x->re and x->im. Any other has
 * EBI_MARK_COMPUTED in x->marks, and zeros there.
 *
 * After NULL, x->cause says why, in words that follow the text, until the next scan. x->status is
 * then EB_OK if the text is malformed, and else the status of a refusal, such as that of 1/0. */
const char *ebi_scan_expression(ebi_number *x, const char *p, const char *end, unsigned syntax);

/* Multiplies a computed x by a real number, which may be NULL for 1, and then conjugates it if so
 * asked. */
void ebi_expression_transform(ebi_number *x, const fmpq_t factor, bool conjugate);

/* Adds a computed x to an entry. It is evaluated, and refused unless it is finite. */
eb_status ebi_expression_put(eb_builder *builder, slong row, slong col, ebi_number *x, eb_ctx *ctx);

/* For ebi_number_clear. */
void ebi_expression_free(struct ebi_expression *expression);

#endif
