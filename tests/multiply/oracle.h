/* Operands that are hard for a product, and its check against exact arithmetic. */
#ifndef TESTS_MULTIPLY_ORACLE_H
#define TESTS_MULTIPLY_ORACLE_H

#include "multiply/multiply.h"
#include "support/test.h"

typedef enum {
    FILL_RANDOM,
    FILL_ONES,     /* every bit set, one sign: the largest carries and truncation errors */
    FILL_NEGATIVE, /* the same, negated */
    FILL_GRADED,   /* exponents far apart within each line */
    FILL_INTEGERS,
    FILL_SPARSE,
    FILL_BANDED,
    FILL_COUNT
} fill;

/* Selects a product kernel, or skips the test if this CPU cannot run it. */
void test_use_kernel(int kernel);

eb_mat test_operand(slong rows, slong cols, eb_field field, slong bits, fill kind, uint64_t *seed);

/* out = op(A) op(B) exactly; it is initialised here. */
void test_exact_product(acb_mat_t out, eb_op op_a, const eb_mat *a, eb_op op_b, const eb_mat *b);

/* Multiplies into C, and requires each entry to be within `slack` k 2^-accuracy of the largest
 * entries of its row and column, plus its rounding. For the fast product and EBI_SET it also
 * requires the proved bound to hold and to be that small. */
void test_product(eb_mat *c, const eb_mat *a, const eb_mat *b, ebi_product how, ulong slack);

/* One product with seeded shapes up to `side`, fields, lengths up to `bits`, views and options. */
void test_random_product(slong side, slong bits, ulong slack, uint64_t *seed);

#endif
