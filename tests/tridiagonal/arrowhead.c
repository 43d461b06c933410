/* Each step of arrowhead diagonalization, against the dense matrix in Arb. */
#include "support/test.h"

typedef enum { SPREAD, CLUSTERED, TINY_SHAFT, FAR_CORNER, REPEATED, KINDS } kind;

typedef struct {
    eb_mat d, z;
} arrowhead;

/* All kinds but the last are deflated. */
static arrowhead new_arrowhead(kind which, slong n)
{
    uint64_t seed = (uint64_t)n + which;
    const arrowhead h = {test_random_mat(n, 1, EB_REAL, ctx->bits, &seed),
                         test_random_mat(n - 1, 1, EB_REAL, ctx->bits, &seed)};
    for (slong j = 1; j < n; j++) {
        if (which == CLUSTERED) {
            mpfr_set_exp(h.d.re + j, -3 * j);
            mpfr_set_exp(h.z.re + j - 1, -ebi_random_range(&seed, 0, 40));
        } else if (which == TINY_SHAFT) {
            mpfr_set_exp(h.z.re + j - 1, j % 3 ? -20 * j : 0);
        } else if (which == REPEATED) {
            mpfr_set_si_2exp(h.d.re + j, j % 5, -2, MPFR_RNDN);
            mpfr_mul_ui(h.z.re + j - 1, h.z.re + j - 1, j % 7 != 0, MPFR_RNDN);
        }
    }
    if (which == FAR_CORNER) {
        mpfr_set_exp(h.d.re, 20);
    }
    eb_mat poles = eb_mat_view(&h.d, 1, 0, n - 1, 1);
    if (which != REPEATED) {
        ebi_mat_sort_pairs(&poles, NULL, ctx);
    }
    return h;
}

static void clear_arrowhead(arrowhead *h)
{
    eb_mat_clear(&h->d);
    eb_mat_clear(&h->z);
}

/* The diagonal matrix, if z is NULL. */
static eb_mat dense(const eb_mat *d, const eb_mat *z)
{
    eb_mat a = ebi_mat_new(d->rows, d->rows, EB_REAL, d->bits);
    eb_mat diagonal = ebi_mat_diagonal(&a, 0);
    ebi_mat_set(&diagonal, d, ctx);
    if (z) {
        eb_mat shaft = eb_mat_view(&a, 1, 0, z->rows, 1);
        ebi_mat_set(&shaft, z, ctx);
        ebi_mat_mirror_lower(&a, ctx);
    }
    return a;
}

/* H = Q M Q^T for the arrowhead M = (d, z), with Q orthogonal, to 16 n 2^-b. */
static void require_similar(const arrowhead *h, const eb_mat *transposed, const eb_mat *d,
                            const eb_mat *z)
{
    eb_mat whole = dense(&h->d, &h->z);
    eb_mat middle = dense(d, z);
    const eb_mat q = ebi_mat_transposed(transposed);
    const double allowed = log2(16.0 * (double)d->rows) - (double)ctx->bits;
    ck_assert_double_le(test_log2_orthogonality(&q), allowed);
    ck_assert_double_le(test_log2_similarity(&whole, &q, &middle),
                        allowed + (double)ebi_mat_exponent(&middle));
    eb_mat_clear(&whole);
    eb_mat_clear(&middle);
}

static void set_up(slong bits, bool fmm)
{
    REQUIRE_OK(eb_ctx_set_bits(ctx, bits));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "fmm", fmm ? 1 : 1000));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "fmm-near", 3));
}

TEST_LOOP(deflation_is_an_orthogonal_similarity, 2)
{
    arrowhead h = new_arrowhead(REPEATED, 30);
    arrowhead g = new_arrowhead(REPEATED, 30);
    eb_mat b = ebi_mat_new(30, 30, EB_REAL, ctx->bits);
    ebi_mat_identity(&b);
    MPFR_DECL_INIT(zero, 2);
    mpfr_set_zero(zero, 1);
    slong order;
    REQUIRE_OK(eb_arrowhead_deflate(&order, &g.d, &g.z, &b, _i ? zero : NULL, ctx));
    ck_assert_int_eq(order, 6);
    for (slong j = 1; j < 30; j++) {
        ck_assert_int_eq(mpfr_zero_p(g.z.re + j - 1), j >= order);
        ck_assert(j >= order || mpfr_cmp_si_2exp(g.d.re + j, j - 1, -2) == 0);
    }
    require_similar(&h, &b, &g.d, &g.z);
    clear_arrowhead(&h);
    clear_arrowhead(&g);
    eb_mat_clear(&b);
}

/* No deflation here, so roots lie as close as 2^-900 to their poles. */
TEST_LOOP(roots_shaft_and_vectors_in_turn, 2 * 2 * REPEATED)
{
    const slong n = 24;
    const eb_secular method = (eb_secular)(_i % 2);
    const bool fmm = _i / 2 % 2;
    set_up(_i % 4 == 0 ? 300 : 53, fmm);
    arrowhead h = new_arrowhead((kind)(_i / 4), n);
    arrowhead near = new_arrowhead(SPREAD, n);
    eb_mat roots = ebi_mat_new(n, 2, EB_REAL, ctx->bits);
    eb_mat out = ebi_mat_new(n, n, EB_REAL, ctx->bits);
    REQUIRE_OK(eb_arrowhead_roots(&roots, &h.d, &h.z, method, ctx));
    uint64_t translations = eb_ctx_stage_count(ctx, "fmm translations");
    ck_assert_int_eq(translations > 0, fmm);
    const uint64_t steps = eb_ctx_stage_count(ctx, "secular evaluations") / n;
    ck_assert(method == EB_SECULAR_BISECTION ? steps > 30 : steps < 12);

    ebi_mat_set(&near.d, &h.d, ctx);
    REQUIRE_OK(eb_arrowhead_shaft(&near.z, near.d.re, &h.d, &h.z, &roots, ctx));
    ck_assert_int_eq(eb_ctx_stage_count(ctx, "fmm translations") > translations, fmm);
    translations = eb_ctx_stage_count(ctx, "fmm translations");
    REQUIRE_OK(eb_arrowhead_apply(&out, &h.d, &near.z, &roots, NULL, ctx));
    ck_assert_int_eq(eb_ctx_stage_count(ctx, "fmm translations") > translations, fmm);

    eb_mat values = ebi_mat_columns(&roots, 0, 1);
    const eb_mat offsets = ebi_mat_columns(&roots, 1, 1);
    ebi_mat_add(&values, &values, &offsets, ctx);
    require_similar(&h, &out, &values, NULL);
    require_similar(&near, &out, &values, NULL);
    clear_arrowhead(&h);
    clear_arrowhead(&near);
    eb_mat_clear(&roots);
    eb_mat_clear(&out);
}

/* The fast product's digits have 52 bits, so just below that it has none to spare by itself. */
TEST_LOOP(expansions_lose_nothing_to_the_fast_product, 3)
{
    set_up(49 + _i, true);
    arrowhead h = new_arrowhead(CLUSTERED, 14);
    eb_mat values = ebi_mat_new(14, 1, EB_REAL, ctx->bits);
    eb_mat out = ebi_mat_new(14, 14, EB_REAL, ctx->bits);
    for (slong j = 0; j < 13; j++) {
        mpfr_set_exp(h.z.re + j, mpfr_get_exp(h.d.re + j + 1) / 2);
    }
    REQUIRE_OK(eb_arrowhead_diagonalize(&values, &out, &h.d, &h.z, NULL, 0, ctx));
    ck_assert_double_le(test_log2_orthogonality(&out), log2(2 * 14) - (double)ctx->bits);
    clear_arrowhead(&h);
    eb_mat_clear(&values);
    eb_mat_clear(&out);
}

/* Far logarithms are about 10^7 here, which must not show in the shaft. */
TEST(the_shaft_does_not_depend_on_the_scale)
{
    set_up(53, true);
    arrowhead h = new_arrowhead(CLUSTERED, 20);
    eb_mat roots = ebi_mat_new(20, 2, EB_REAL, 53);
    eb_mat shafts = ebi_mat_new(19, 2, EB_REAL, 53);
    eb_mat plain = ebi_mat_columns(&shafts, 0, 1), scaled = ebi_mat_columns(&shafts, 1, 1);
    REQUIRE_OK(eb_arrowhead_roots(&roots, &h.d, &h.z, EB_SECULAR_RATIONAL, ctx));
    REQUIRE_OK(eb_arrowhead_shaft(&plain, NULL, &h.d, &h.z, &roots, ctx));
    ebi_mat_scale_2exp(&h.d, 16000000);
    ebi_mat_scale_2exp(&roots, 16000000);
    REQUIRE_OK(eb_arrowhead_shaft(&scaled, NULL, &h.d, &h.z, &roots, ctx));
    ebi_mat_scale_2exp(&scaled, -16000000);
    ck_assert(test_mat_equal(&plain, &scaled));
    clear_arrowhead(&h);
    eb_mat_clear(&roots);
    eb_mat_clear(&shafts);
}

TEST_LOOP(diagonalization_applies_its_vectors_to_any_block, 2 * KINDS)
{
    const slong n = _i == 0 ? 1 : _i == 1 ? 2 : 25;
    uint64_t seed = 5;
    set_up(64, _i % 2);
    arrowhead h = new_arrowhead((kind)(_i / 2), n);
    ebi_mat_scale_2exp(&h.d, _i % 3 ? 0 : 900000000);
    ebi_mat_scale_2exp(&h.z, _i % 3 ? 0 : 900000000);
    eb_mat values = ebi_mat_new(n, 2, EB_REAL, 64);
    eb_mat first = ebi_mat_columns(&values, 0, 1), second = ebi_mat_columns(&values, 1, 1);
    eb_mat transposed = ebi_mat_new(n, n, EB_REAL, 64);
    REQUIRE_OK(eb_arrowhead_diagonalize(&first, &transposed, &h.d, &h.z, NULL, 0, ctx));
    require_similar(&h, &transposed, &first, NULL);
    REQUIRE_OK(eb_arrowhead_diagonalize(&second, NULL, &h.d, &h.z, NULL, 0, ctx));
    ck_assert(test_mat_equal(&first, &second));

    eb_mat b = test_random_mat(n, 3, EB_COMPLEX, 64, &seed);
    eb_mat out = ebi_mat_new(n, 3, EB_COMPLEX, 64);
    eb_mat expected = ebi_mat_new(n, 3, EB_COMPLEX, 64);
    REQUIRE_OK(eb_arrowhead_diagonalize(&second, &out, &h.d, &h.z, &b, 0, ctx));
    REQUIRE_OK(eb_mul(&expected, EB_PLAIN, &transposed, EB_PLAIN, &b, ctx));
    ebi_mat_sub(&out, &out, &expected, ctx);
    ck_assert_int_le(ebi_mat_exponent(&out), 7 - 64);
    clear_arrowhead(&h);
    eb_mat *owned[] = {&values, &transposed, &b, &out, &expected};
    for (int k = 0; k < COUNT_OF(owned); k++) {
        eb_mat_clear(owned[k]);
    }
}

TEST(the_steps_refuse_what_they_cannot_take)
{
    arrowhead h = new_arrowhead(SPREAD, 5);
    eb_mat roots = ebi_mat_new(5, 2, EB_REAL, 20);
    eb_mat shaft = ebi_mat_new(4, 1, EB_REAL, 53);
    REQUIRE_STATUS(eb_arrowhead_roots(&roots, &h.d, &h.z, 0, ctx), EB_ERR_ARGUMENT);
    REQUIRE_MESSAGE("cannot hold pole");
    ebi_mat_set_bits(&roots, 53, ctx);
    REQUIRE_STATUS(eb_arrowhead_roots(&roots, &h.d, &h.z, (eb_secular)3, ctx), EB_ERR_ARGUMENT);
    REQUIRE_STATUS(eb_arrowhead_shaft(&shaft, NULL, &h.d, &h.z, &roots, ctx), EB_ERR_INPUT);
    REQUIRE_MESSAGE("between its two roots");
    REQUIRE_OK(eb_arrowhead_roots(&roots, &h.d, &h.z, 0, ctx));
    REQUIRE_STATUS(eb_arrowhead_apply(&shaft, &h.d, &h.z, &roots, NULL, ctx), EB_ERR_ARGUMENT);
    mpfr_set(h.d.re + 3, h.d.re + 2, MPFR_RNDN);
    REQUIRE_STATUS(eb_arrowhead_roots(&roots, &h.d, &h.z, 0, ctx), EB_ERR_INPUT);
    REQUIRE_MESSAGE("pole 3");
    mpfr_set_zero(h.z.re, 1);
    REQUIRE_STATUS(eb_arrowhead_roots(&roots, &h.d, &h.z, 0, ctx), EB_ERR_INPUT);
    REQUIRE_MESSAGE("entry 1 of the shaft");
    slong order;
    mpfr_set_si(shaft.re, -1, MPFR_RNDN);
    REQUIRE_STATUS(eb_arrowhead_deflate(&order, &h.d, &h.z, NULL, shaft.re, ctx), EB_ERR_ARGUMENT);
    mpfr_set_inf(h.z.re, 1);
    REQUIRE_STATUS(eb_arrowhead_deflate(&order, &h.d, &h.z, NULL, NULL, ctx), EB_ERR_INPUT);
    clear_arrowhead(&h);
    eb_mat_clear(&roots);
    eb_mat_clear(&shaft);
}
