/* Exact answers: points that must not be placed, and matrices made of the first primes. */
#include "certify/applications/derived.h"
#include "certify/exact/charpoly.h"
#include "certify/exact/rows.h"
#include "certify/sharp/sharp.h"

#define SIGNS "[-1 0 0; 0 0 0; 0 0 1]"
#define LOW "[-1 +/- 0.125] "
#define ZERO "[0.0625 +/- 0.125] "
#define HIGH "[1 +/- 0.125] "

static const struct {
    const char *a, *b, *balls;
    slong first, point;
    slong fence; /* in halves: under the enclosure, unless 0 */
    slong below, at;
    bool covered, placed;
} places[] = {
    {SIGNS, NULL, LOW ZERO HIGH, 0, 0, 0, 1, 1, true, true},
    {SIGNS, NULL, ZERO HIGH, 1, 0, 0, 1, 1, false, false},
    {SIGNS, NULL, ZERO HIGH, 1, 0, -1, 1, 1, true, true},
    {"[0.25 0; 0 1]", NULL, HIGH, 1, 0, 1, 1, 0, false, true},
    {SIGNS, NULL, LOW ZERO, 0, 0, 0, 1, 1, false, false},
    {"0 0\n0 [1 +/- 0.1]", NULL, ZERO HIGH, 0, 1, 0, 1, 1, true, false},
    {"1", "[1 +/- 0.1]", HIGH, 0, 1, 0, 0, 1, true, false},
    {"0", "[1 +/- 0.1]", ZERO, 0, 0, 0, 0, 1, true, true},
    {"[0 0; 0 1e-9]", NULL, ZERO ZERO, 0, 0, 0, 0, 2, true, false},
};

TEST_LOOP(a_point_is_placed_only_on_a_proof, COUNT_OF(places))
{
    EXACT(a, places[_i].a);
    EXACT(b, places[_i].b);
    ENCLOSURE(e, places[_i].first, places[_i].balls);
    ebi_fence_set(&e.under, places[_i].fence ? &(fmpq){places[_i].fence, 2} : NULL);
    ebi_point point = {.value = &(fmpq){places[_i].point, 1}};
    REQUIRE_OK(ebi_point_place(&point, &e, a, b, ctx));
    ck_assert(point.below == places[_i].below && point.at == places[_i].at);
    ck_assert(point.covered == places[_i].covered && point.placed == places[_i].placed);

    const slong proved = point.placed ? point.at : 0;
    ck_assert_int_eq(ebi_certify_inertia(&point, a->rows).at, proved);
    ebi_point_pin(&e, &point, 53);
    for (slong k = 0; k < e.count; k++) {
        ck_assert(!ebi_point_closes_gap(&point, e.first + k));
        ck_assert(arb_is_exact(e.values + k) == (proved && e.first + k == point.below));
    }
}

/* Sets entry (i, i) to the product of those of the first primes that the mask has. */
static void set_primes(fmpq_mat_t m, slong i, int mask)
{
    fmpq *entry = fmpq_mat_entry(m, i, i);
    fmpq_one(entry);
    for (ulong prime = ebi_next_prime(0); mask; mask /= 2, prime = ebi_next_prime(prime)) {
        fmpz_mul_ui(fmpq_numref(entry), fmpq_numref(entry), mask % 2 ? prime : 1);
    }
}

TEST(unlucky_primes_do_not_lower_a_rank)
{
    for (int masks = 0; masks < 2 * 16 * 16; masks++) {
        /* Rows 2 to 4 are equal or zero, and 0 and 1 are independent of them. */
        fmpq_mat_t m;
        fmpq_mat_init(m, 5, 4);
        set_primes(m, 0, masks % 16);
        set_primes(m, 1, masks / 16 % 16);
        for (slong k = 0; masks < 256 && k < 6; k++) {
            fmpq_one(fmpq_mat_entry(m, 2 + k / 2, 2 + k % 2));
        }
        OWNED(free_exact) eb_exact *a = NULL;
        REQUIRE_OK(eb_exact_from_fmpq_mat(&a, m, NULL, ctx));
        slong lost = 0;
        REQUIRE_OK(ebi_rank_deficiency(&lost, a, ctx));
        REQUIRE(lost == 1 + masks / 256, "masks %d", masks);
        fmpq_mat_clear(m);
    }
}

TEST(a_zero_minor_and_extra_columns_lose_no_rank)
{
    EXACT(path, "[0 1e30 0; 1e30 0 1; 0 1 0]"); /* too long for one prime to decide */
    EXACT(wide, "[1 2 3]");
    slong lost = 0;
    REQUIRE_OK(ebi_rank_deficiency(&lost, path, ctx));
    ck_assert_int_eq(lost, 1);
    REQUIRE_OK(ebi_rank_deficiency(&lost, wide, ctx));
    ck_assert_int_eq(lost, 0);
}

/* diag(x, x, 1) */
static eb_exact *doubled(const fmpq_t x)
{
    eb_builder *builder = NULL;
    REQUIRE_OK(eb_builder_new(&builder, 3, 3, ctx));
    for (slong i = 0; i < 3; i++) {
        REQUIRE_OK(eb_builder_add(builder, i, i, i < 2 ? x : &(fmpq){1, 1}, NULL, NULL, ctx));
    }
    return eb_builder_finish(builder);
}

/* The pencil has the eigenvalue 1, and one other twice. Its size is in A, in B or in a denominator.
 */
TEST_LOOP(characteristic_polynomials_have_enough_primes, 3)
{
    fmpq_t x, root, value;
    fmpz_poly_t p;
    fmpq_init(x);
    fmpq_init(root);
    fmpq_init(value);
    fmpz_poly_init(p);
    for (ulong bits = 20; bits < 100; bits++) {
        fmpq_one(x);
        fmpz_mul_2exp(fmpq_numref(x), fmpq_numref(x), bits);
        fmpz_add_ui(fmpq_numref(x), fmpq_numref(x), bits == 62 ? ebi_next_prime(0) % 1024 : 1);
        (_i ? fmpq_inv : fmpq_set)(root, x);
        OWNED(free_exact) eb_exact *a = doubled(_i < 2 ? root : &(fmpq){1, 1});
        OWNED(free_exact) eb_exact *b = _i < 2 ? NULL : doubled(x);
        bool simple = true;
        REQUIRE_OK(ebi_charpoly_unless_simple(p, &simple, a, b, ctx));
        fmpz_poly_evaluate_fmpq(value, p, root);
        REQUIRE(!simple && fmpz_poly_degree(p) == 3 && fmpq_is_zero(value), "%lu bits", bits);
    }
    fmpq_clear(x);
    fmpq_clear(root);
    fmpq_clear(value);
    fmpz_poly_clear(p);
}

TEST_LOOP(a_double_eigenvalue_closes_only_its_own_gap, 3)
{
    EXACT(a, _i == 0   ? "[-1 0 0 0; 0 -1 0 0; 0 0 1 0; 0 0 0 1.001]"
             : _i == 1 ? "[-1 0 0 0; 0 1 0 0; 0 0 1 0; 0 0 0 1.001]"
                       : "[-1 0 0 0; 0 1 0 0; 0 0 1 0; 0 0 0 1]");
    ENCLOSURE(e, 0, _i == 0 ? LOW LOW HIGH HIGH : LOW HIGH HIGH HIGH);
    OWNED(ebi_multiples_clear) ebi_multiples multiples;
    ebi_multiples_init(&multiples, a, NULL);
    bool equal = false;
    REQUIRE_OK(ebi_multiples_close_gap(&equal, &multiples, &e, 3, ctx));
    ck_assert(equal == (_i == 2));
}
