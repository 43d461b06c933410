/* An expression as it was read, and its value for given indices. */
#ifndef EBI_IO_EXPRESSION_TREE_H
#define EBI_IO_EXPRESSION_TREE_H

#include "expression/fold.h"
#include "io/expression/expression.h"

typedef enum {
    EBI_TERM_NUMBER,
    EBI_TERM_ROW,
    EBI_TERM_COLUMN,
    EBI_TERM_NEGATION,
    EBI_TERM_OPERATION
} ebi_outline_kind;

/* In place of the index of a term. */
enum { EBI_NO_TERM = -1 };

typedef struct {
    ebi_outline_kind kind;
    ebi_op op;
    int of[EBI_MAX_ARITY]; /* earlier terms, or EBI_NO_TERM */
    int uses;
    bool varies; /* with the indices */
    slong round; /* in which `value` was found */
    ebi_value value;
} ebi_outline_term;

/* All zero bytes are an empty one. */
typedef struct {
    ebi_outline_term *term;
    int count, capacity, root;
    slong round;
    eb_status status; /* after a failure: EB_OK if the text is malformed */
    char cause[200];
} ebi_outline;

void ebi_outline_clear(ebi_outline *tree);

/* The index of a new term, or EBI_NO_TERM past the limit on the size. */
int ebi_outline_add(ebi_outline *tree, ebi_outline_kind kind, ebi_op op,
                    const int of[EBI_MAX_ARITY]);

/* Replaces the tree by the longest expression at p, as ebi_scan_expression describes. x scans the
 * literals. */
const char *ebi_outline_parse(ebi_outline *tree, ebi_number *x, const char *p, const char *end,
                              unsigned syntax);

/* The same for a whole text that stands alone, with the message in the context. */
eb_status ebi_outline_parse_text(ebi_outline *tree, const char *text, unsigned syntax, eb_ctx *ctx);

/* Sets `out` to the value at (i, j), unless f->cause says why there is none. Only the taken side of
 * a decided choice is looked at. A tree serves one folder. */
void ebi_outline_fold(ebi_value *out, ebi_outline *tree, ebi_folder *f, slong i, slong j);

/* A name is an operation, or is defined by an expression in x, y and z. */
typedef struct {
    const char *spellings; /* in lower case, each followed by a space */
    int arity;
    ebi_op op;
    const char *definition;
} ebi_name;

/* The name of `length` characters at p that takes so many arguments, or any number for -1; else
 * NULL. Names that start with _ serve the definitions. */
const ebi_name *ebi_find_name(const char *p, size_t length, int arity);

/* The length of a leading "np." or the like. */
size_t ebi_module_prefix(const char *p, size_t length);

#endif
