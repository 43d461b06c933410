/* Matrices to refine, and the check of their pairs. */
#ifndef TESTS_REFINE_PAIRS_H
#define TESTS_REFINE_PAIRS_H

#include "refine/refine.h"
#include "support/test.h"

static inline eb_mat from_gallery(const char *name, slong n, slong bits)
{
    eb_exact *exact = NULL;
    REQUIRE_OK(eb_gallery(&exact, name, n, 7, ctx));
    eb_mat a = ebi_mat_new(n, n, ebi_exact_field(exact), bits);
    ebi_exact_round(&a, NULL, exact, EBI_HERMITIAN, ctx);
    eb_exact_free(exact);
    REQUIRE_OK(eb_ctx_set_bits(ctx, bits));
    return a;
}

static inline void require_decomposition(const eb_mat *a, const eb_mat *d, const eb_mat *x)
{
    eb_mat t = ebi_mat_new(a->rows, a->rows, EB_REAL, a->bits);
    eb_mat diagonal = ebi_mat_diagonal(&t, 0);
    ebi_mat_set(&diagonal, d, ctx);
    const double allowed = 2 * log2((double)a->rows) + 4 - (double)a->bits;
    ck_assert_double_lt(test_log2_similarity(a, x, &t), allowed + (double)ebi_mat_exponent(d));
    ck_assert_double_lt(test_log2_orthogonality(x), allowed);
    eb_mat_clear(&t);
}

static inline void clear_pairs(eb_mat *a, eb_mat *d, eb_mat *x)
{
    eb_mat_clear(a);
    eb_mat_clear(d);
    eb_mat_clear(x);
}

#endif
