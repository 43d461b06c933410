/* Counts from sparse factors, fed damaged ones, and the balls between counts. */
#include "support/sparse.h"
#include "certify/sharp/sharp.h"
#include "factor/sparse/ldl.h"
#include "solve/enclose/definite.h"
#include "support/inertia.h"

/* A third of the entries are set, and most of the diagonal is 0 or tiny. */
static eb_exact *with_tiny_pivots(slong n, eb_field field, uint64_t *seed)
{
    eb_builder *builder = NULL;
    fmpq_t re, im;
    fmpq_init(re);
    fmpq_init(im);
    REQUIRE_OK(eb_builder_new(&builder, n, n, ctx));
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j <= i; j++) {
            if (i > j && ebi_random(seed) % 3) {
                continue;
            }
            const ulong denominator = ebi_random(seed) % 2 ? 1 : 3;
            fmpq_set_si(re, ebi_random_range(seed, -2, 2), denominator);
            fmpq_div_2exp(re, re, i == j ? 30 * (ebi_random(seed) % 3) : 0);
            fmpq_set_si(im, i > j && field == EB_COMPLEX ? ebi_random_range(seed, -1, 1) : 0, 1);
            REQUIRE_OK(eb_builder_add(builder, i, j, re, im, NULL, ctx));
            fmpq_neg(im, im);
            REQUIRE_OK(i > j ? eb_builder_add(builder, j, i, re, im, NULL, ctx) : EB_OK);
        }
    }
    fmpq_clear(re);
    fmpq_clear(im);
    return eb_builder_finish(builder);
}

/* A random order, with room for any fill. */
static void spoil_order(ebi_factor_layout *layout, uint64_t *seed)
{
    for (int i = 0; i < layout->order.n; i++) {
        const int other = (int)ebi_random_range(seed, 0, i);
        layout->order.place[i] = layout->order.place[other];
        layout->order.place[other] = i;
    }
    for (int j = 0; j < layout->n; j++) {
        layout->start[j + 1] = layout->start[j] + (int)layout->n - 1 - j;
        layout->parent[j] = j + 1 < layout->n ? j + 1 : -1;
    }
}

static void set_number(ebi_numbers *x, slong k, double factor, double term)
{
    if (x->fast) {
        x->fast[k] = factor * x->fast[k] + term;
    } else {
        mpfr_mul_d(x->precise.re + k, x->precise.re + k, factor, MPFR_RNDN);
        mpfr_add_d(x->precise.re + k, x->precise.re + k, term, MPFR_RNDN);
    }
}

enum {
    SOUND,
    NUDGE,
    ENTRY,
    SIGN,
    NOT_A_NUMBER,
    ROW,
    PLACES,
    REPEATED_PLACE,
    SIDE,
    MARGIN,
    DAMAGES
};

static void damage(int kind, ebi_placed_form *m, int *place, ebi_ldl *factors, uint64_t *seed)
{
    const slong n = m->form->a->rows;
    const slong entries = factors->l.start[factors->l.n];
    const slong pivot = ebi_random_range(seed, 0, factors->l.n - 1);
    const slong entry = ebi_random_range(seed, 0, ebi_max(entries - 1, 0));
    const int former = place[0];
    if (kind == NUDGE || kind == SIGN) {
        set_number(
            &factors->d, pivot, kind == SIGN ? -1 : 1,
            kind == SIGN ? 0 : ldexp(m->side, (int)(ebi_random_range(seed, -2, 1) - m->accuracy)));
    } else if ((kind == ENTRY || kind == NOT_A_NUMBER) && entries > 0) {
        set_number(&factors->l.value, entry, 1, kind == ENTRY ? 1 : NAN);
    } else if (kind == ROW && entries > 0) {
        factors->l.row[entry] = (int)ebi_random_range(seed, -1, factors->l.n);
    } else if (kind == PLACES || kind == REPEATED_PLACE) {
        place[0] = place[n - 1];
        place[n - 1] = kind == PLACES ? former : place[0];
    }
    m->side *= kind == SIDE ? -1 : 1;
    m->accuracy -= kind == MARGIN;
}

/* Shifts are on eigenvalues or within a few margins of them. */
TEST_LOOP(damaged_sparse_factors_and_wrong_orders_prove_no_false_count, 8)
{
    uint64_t seed = 1 + (uint64_t)_i;
    const eb_field field = (eb_field)(_i % 2);
    const slong bits = _i / 2 % 2 ? 127 : EBI_DOUBLES;
    int proved[2] = {0};
    fmpq_t shift;
    fmpq_init(shift);
    for (int round = 0; round < 40 * DAMAGES; round++) {
        const slong n = ebi_random_range(&seed, 2, 7);
        const slong accuracy = ebi_random_range(&seed, 8, bits + 8);
        fmpq *values = test_hard_spectrum(n, &seed);
        eb_exact *a =
            _i < 4 ? test_rotated(values, n, field, seed) : with_tiny_pivots(n, field, &seed);
        fmpq_set_si(shift, ebi_random_range(&seed, -2, 2), 1);
        fmpq_div_2exp(shift, shift, (ulong)accuracy);
        fmpq_add(shift, shift, _i < 4 ? values + ebi_random_range(&seed, 0, n - 1) : &(fmpq){0, 1});
        ebi_form form = {a, .shift = shift};
        ebi_factor_layout *layout = NULL;
        REQUIRE_OK(ebi_layout_new(&layout, a, NULL, ctx));
        form.layout = layout;
        if (round / DAMAGES % 2) {
            spoil_order(layout, &seed);
        }
        slong *scale = ebi_form_balance(&form);
        ebi_placed_form m = {&form, scale, layout->order.place, ebi_random(&seed) % 2 ? 1 : -1,
                             accuracy};
        ebi_ldl factors = {0};
        ebi_ldl_factor(&factors, &m, bits, false, ctx);
        damage(round % DAMAGES, &m, layout->order.place, &factors, &seed);
        ebi_inertia_proof *proof = ebi_certify_sparse_count(&m, &factors, ctx);
        if (proof) {
            const test_inertia truth = test_exact_inertia(a, NULL, shift);
            const slong count = ebi_inertia_proof_count(proof);
            REQUIRE(m.side > 0 ? truth.below + truth.at <= count : truth.below >= count,
                    "round %d: a false count", round);
            proved[round % DAMAGES != SOUND]++;
        }
        ebi_inertia_proof_free(proof);
        ebi_ldl_clear(&factors);
        ebi_layout_free(layout);
        flint_free(scale);
        eb_exact_free(a);
        _fmpq_vec_clear(values, n);
    }
    ck_assert_int_ge(proved[0], 8);
    ck_assert_int_lt(proved[1], 30L * DAMAGES);
    fmpq_clear(shift);
}

/* The count that these factors of the unscaled A - 2^-accuracy I prove, or -1. The rows of `l` are
 * the entries of L under its diagonal, and the last one is D. */
static slong proved_count(const char *a_text, const char *l_text, slong accuracy, const int *place)
{
    enum { MOST = 4 };
    EXACT(a, a_text);
    EXACT(l, l_text);
    const slong n = a->rows;
    int start[MOST + 1] = {0};
    int row[MOST * MOST];
    double value[MOST * MOST];
    double d[MOST] = {0};
    for (slong j = 0; j < n; j++) {
        start[j + 1] = start[j];
        for (slong k = l->start[j]; k < l->start[j + 1]; k++) {
            if (l->row[k] == n) {
                d[j] = fmpq_get_d(l->re + k);
            } else {
                row[start[j + 1]] = (int)l->row[k];
                value[start[j + 1]++] = fmpq_get_d(l->re + k);
            }
        }
    }
    const ebi_ldl factors = {{n, start, row, {.fast = value}}, {.fast = d}, EBI_DOUBLES};
    const ebi_placed_form m = {&(ebi_form){.a = a}, (slong[MOST]){0},
                               place ? place : (int[]){0, 1, 2, 3}, 1, accuracy};
    ebi_inertia_proof *proof = ebi_certify_sparse_count(&m, &factors, ctx);
    const slong count = proof ? ebi_inertia_proof_count(proof) : -1;
    ebi_inertia_proof_free(proof);
    return count;
}

static bool proves_definite(const char *a_text, const char *l_text, slong accuracy,
                            const int *place)
{
    return proved_count(a_text, l_text, accuracy, place) == 0;
}

/* But for the first, each matrix has a member that is not positive definite. */
TEST(each_term_of_the_sparse_residual_is_needed)
{
    ck_assert(proves_definite("[2 1; 1 3]", "[0 0; 1 0; 1 1]", 0, NULL));
    /* The residual is off the pattern of L; its mirror image fills the row. */
    ck_assert(!proves_definite("[1.0625 2; 2 1.0625]", "[0 0; 0 0; 0.0625 0.0625]", 0, NULL));
    ck_assert(!proves_definite("[1.0625 0 0.875; 0 1.0625 0.875; 0.875 0.875 1.0625]",
                               "[0 0 0; 0 0 0; 0 0 0; 0.0625 0.0625 0.0625]", 0, NULL));
    ck_assert(!proves_definite("[1.0625 0.875 0.875; 0.875 1.0625 0; 0.875 0 1.0625]",
                               "[0 0 0; 0 0 0; 0 0 0; 0.0625 0.0625 0.0625]", 0, NULL));
    /* Left in its row, it would cancel the error of the next pivot. */
    ck_assert(!proves_definite("[1.0625 2; 2 1.0625]", "[0 0; 0 0; 0.0625 2.0625]", 0, NULL));
    /* It is on the diagonal; in the radii; in what doubles lose. */
    ck_assert(!proves_definite("[0]", "[0; 1]", 0, NULL));
    ck_assert(!proves_definite("[2 +/- 2]", "[0; 1]", 0, NULL));
    ck_assert(!proves_definite("[1 1; 1 1]", "[0 0; 1 0; 1 0x1p-100]", 80, NULL));
    /* The product has an entry where L has none, and the last pivot would make up for it. */
    ck_assert(!proves_definite("[0x1.004p0 1 -1; 1 0x1.404p0 0; -1 0 0x1.004p0]",
                               "[0 0 0; 1 0 0; -1 0 0; 1 0.25 1]", 10, NULL));
    /* Two rows in one place are their sum. */
    ck_assert(!proves_definite("[4 0; 0 -1]", "[0 0; 0 0; 2.5 0x1p-20]", 2, (int[]){0, 0}));
    /* Doubles drop a tiny entry. */
    ck_assert(!proves_definite("[-0x1p-310]", "[0; 0x1p-400]", 299, NULL));
}

/* In doubles each residual comes out near 0, but the true one is past the margin. */
TEST(a_residual_that_doubles_lose_proves_no_count)
{
    ck_assert_int_eq(proved_count("[0x1.004p0 0 2; 0 -0x0.ffcp0 -2; 2 -2 0x1.004p0]",
                                  "[0 0 0; 0 0 0; 2 2 0; 1 -1 1]", 10, NULL),
                     1);
    ck_assert_int_eq(proved_count("[0x1.004p0 0 0x1p30; 0 -0x0.ffcp0 -0x1p30; 0x1p30 -0x1p30 -32]",
                                  "[0 0 0; 0 0 0; 0x1p30 0x1p30 0; 1 -1 0x1p-60]", 10, NULL),
                     -1);
    ck_assert_int_eq(proved_count("[0x1p-299]", "[0; 0x1p-299]", 310, NULL), -1);
}

static ebi_inertia_proof *count_at(const eb_exact *a, slong numerator, int side)
{
    ebi_factor_layout *layout = NULL;
    REQUIRE_OK(ebi_layout_new(&layout, a, NULL, ctx));
    ebi_shifted *f =
        ebi_shifted_new(&(ebi_form){a, NULL, &(fmpq){numerator, 2}, .layout = layout}, side);
    ebi_shifted_for_count(f);
    REQUIRE_OK(ebi_shifted_in_doubles(f, 20, 0, false, ctx));
    ebi_inertia_proof *proof = ebi_prove_count(f, ctx);
    ck_assert_ptr_nonnull(proof);
    ebi_shifted_free(f);
    ebi_layout_free(layout);
    return proof;
}

/* The values are 1, 2, 2 and 3. A count of another matrix says nothing of them. */
TEST(counts_bound_the_indices_on_their_own_side_alone)
{
    EXACT(a, "[1 0 0 0; 0 2 0 0; 0 0 2 0; 0 0 0 3]");
    EXACT(other, "[9 0 0 0; 0 9 0 0; 0 0 9 0; 0 0 0 9]");
    ebi_inertia_proof *proofs[] = {count_at(a, 1, 1),  count_at(a, 3, 1),     count_at(a, 5, -1),
                                   count_at(a, 7, -1), count_at(other, 5, 1), NULL};
    OWNED(ebi_enclosure_clear) ebi_enclosure e = {0};
    ebi_certify_between(&e, &(ebi_fencing){.a = a}, proofs, COUNT_OF(proofs), 64);
    static const double ends[][2] = {{0.5, 2.5}, {1.5, 2.5}, {1.5, 2.5}, {1.5, 3.5}};
    for (int k = 0; k < 4; k++) {
        ck_assert(holds(e.values + k, ends[k][0]) && holds(e.values + k, ends[k][1]));
        ck_assert(!holds(e.values + k, ends[k][0] - 0.1) && !holds(e.values + k, ends[k][1] + 0.1));
    }
    ebi_certify_between(&e, &(ebi_fencing){.a = a}, proofs + 1, 2, 64);
    ck_assert(!arb_is_finite(e.values) && arb_is_finite(e.values + 1) &&
              !arb_is_finite(e.values + 3));
    for (int p = 0; p < COUNT_OF(proofs); p++) {
        ebi_inertia_proof_free(proofs[p]);
    }
}
