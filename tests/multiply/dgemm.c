/* The loops of the dgemm kernel at every vector level, against FLINT's integers. */
#include "multiply/fast/dgemm/loops.h"
#include "multiply/oracle.h"

static const slong vector_bits[EBI_VECTOR_LEVELS] = {64, 256, 512};

static const ebi_dgemm_loops *use_level(int level)
{
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "vector-bits", vector_bits[level]));
    if ((int)ebi_vector_level(ctx) != level) {
        test_skip("this CPU lacks these vector instructions");
    }
    return ebi_dgemm_loops_at + level;
}

/* Entries of `bits` bits; the first few are the extreme ones. */
static fmpz *draw_integers(mp_limb_t *limbs, slong size, slong count, slong bits, uint64_t *seed)
{
    fmpz *x = _fmpz_vec_init(count);
    for (slong e = 0; e < count; e++) {
        for (slong l = 0; l < size; l++) {
            fmpz_mul_2exp(x + e, x + e, FLINT_BITS);
            fmpz_add_ui(x + e, x + e, e < 2 ? UWORD_MAX : ebi_random(seed));
        }
        fmpz_fdiv_r_2exp(x + e, x + e, (ulong)(e == 2 ? 0 : bits));
        if (e % 2) {
            fmpz_neg(x + e, x + e);
        }
        fmpz_get_signed_ui_array(limbs + e * size, size, x + e);
    }
    return x;
}

TEST_LOOP(digits_add_up_to_their_integers, EBI_VECTOR_LEVELS)
{
    enum { MOST_LIMBS = 6, MOST_DIGITS = 24 };
    static mp_limb_t limbs[MOST_LIMBS * EBI_BATCH];
    static double digit[MOST_DIGITS * EBI_BATCH];
    const ebi_dgemm_loops *loops = use_level(_i);
    uint64_t seed = 1;
    fmpz_t sum;
    fmpz_init(sum);
    for (slong bits = 1; bits < (slong)MOST_LIMBS * FLINT_BITS; bits++) {
        const slong size = bits / FLINT_BITS + 1;
        const slong width = ebi_random_range(&seed, 17, 28);
        const slong digits = bits / width + 1;
        const slong count = bits % 50 ? ebi_random_range(&seed, 1, 19) : EBI_BATCH;
        fmpz *x = draw_integers(limbs, size, count, bits, &seed);
        loops->split(digit, digits, width, limbs, size, count);
        for (slong e = 0; e < count; e++) {
            fmpz_zero(sum);
            for (slong d = digits - 1; d >= 0; d--) {
                REQUIRE(fabs(digit[e + d * EBI_BATCH]) < ldexp(1, (int)width), "a long digit");
                fmpz_mul_2exp(sum, sum, (ulong)width);
                fmpz_add_si(sum, sum, (slong)digit[e + d * EBI_BATCH]);
            }
            REQUIRE(fmpz_equal(sum, x + e), "entry %ld of %ld bits", e, bits);
        }
        _fmpz_vec_clear(x, count);
    }
    fmpz_clear(sum);
}

TEST_LOOP(the_largest_sums_reduce_to_small_residues, EBI_VECTOR_LEVELS)
{
    enum { COUNT = 203 };
    const ebi_dgemm_loops *loops = use_level(_i);
    const ebi_basis basis = ebi_basis_new(300);
    const slong half = WORD(1) << (EBI_PRIME_WIDTH - 1);
    const slong most = EBI_SLAB * half * half + half;
    uint64_t seed = 1;
    double sum[COUNT], wide[COUNT];
    float residue[COUNT];
    ck_assert_int_lt(most, (WORD(1) << 53) - 2 * half);
    for (slong i = 0; i < basis.primes; i++) {
        const slong p = (slong)basis.prime[i];
        for (slong e = 0; e < COUNT; e++) {
            const slong x =
                e < 2 ? most : ebi_random_range(&seed, 0, most / p - 1) * p + p / 2 + e % 3;
            sum[e] = (double)(e % 2 ? -x : x);
        }
        loops->reduce(residue, sum, COUNT, (double)p);
        loops->widen(wide, residue, COUNT);
        for (slong e = 0; e < COUNT; e++) {
            REQUIRE(((slong)sum[e] - (slong)wide[e]) % p == 0 && fabs(wide[e]) <= (double)half,
                    "%.0f modulo %ld", sum[e], p);
        }
    }
    flint_free(basis.prime);
}

/* Sums over the primes are largest where every y(i) is, with one sign. */
TEST(sums_over_the_primes_fit_a_double)
{
    for (slong bits = 1; bits < 40000; bits += 1 + bits / 3) {
        const ebi_basis basis = ebi_basis_new(bits);
        const double term = ldexp(1, (int)(basis.digit_bits + EBI_PRIME_WIDTH - 1));
        ck_assert_int_le(basis.primes, ebi_most_primes(bits));
        ck_assert_double_lt((double)(basis.primes + 1) * term, 0x1p51);
        const slong digits = bits / basis.digit_bits + 1;
        ck_assert_double_le((double)digits * term, 0x1p52);
        flint_free(basis.prime);
    }
}

TEST_LOOP(each_vector_level_multiplies_exactly, EBI_VECTOR_LEVELS)
{
    (void)use_level(_i);
    test_use_kernel(EB_KERNEL_DGEMM);
    uint64_t seed = 5;
    for (int trial = 0; trial < 60; trial++) {
        test_random_product(trial % 4 ? 5 : 17, trial % 3 ? 330 : 1200, 64, &seed);
    }
    /* Several slabs, and a last batch that is not full. */
    eb_mat a = test_operand(3, 2 * EBI_SLAB + 5, EB_REAL, 150, FILL_RANDOM, &seed);
    eb_mat c = ebi_mat_new(3, 3, EB_REAL, 150);
    test_product(&c, &a, &a, (ebi_product){.op_b = EB_ADJOINT}, 64);
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "product dgemm"), 30);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "product checksum failed"), 0);
    eb_mat_clear(&a);
    eb_mat_clear(&c);
}
