/* The dgemm kernel's transforms. Most of these call the integer product itself, as the checksum
 * would mend its faults. */
#include "multiply/fast/long/steps.h"
#include "multiply/oracle.h"

static const char stage[] = "product dgemm transforms";

typedef enum { RANDOM, LARGEST, LEAST, EITHER_END, KINDS } kind;

static ebi_integers new_integers(slong rows, slong cols, slong bits)
{
    const slong size = bits / FLINT_BITS + 1;
    return (ebi_integers){ebi_alloc(rows * cols * size, sizeof(mp_limb_t)), rows, cols, bits, size};
}

/* The ends are 2^bits - 1 and its negative. */
static ebi_integers operand(slong rows, slong cols, slong bits, kind how, uint64_t *seed)
{
    const ebi_integers a = new_integers(rows, cols, bits);
    for (mp_limb_t *x = a.limbs; x < a.limbs + rows * cols * a.size; x += a.size) {
        for (slong l = 0; l < a.size; l++) {
            x[l] = how == RANDOM ? ebi_random(seed) : ~UWORD(0);
        }
        x[a.size - 1] &= (UWORD(1) << bits % FLINT_BITS) - 1;
        if (how == LEAST || (how != LARGEST && ebi_random(seed) >> 63)) {
            mpn_neg(x, x, a.size);
        }
    }
    return a;
}

static void use_level(int level)
{
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "vector-bits", 128 << level));
    if ((int)ebi_vector_level(ctx) != level) {
        test_skip("this CPU lacks those vector instructions");
    }
}

/* Frees the operands. */
static void require_exact(ebi_integers a, ebi_integers b, int threads)
{
    const slong bits = a.bits + b.bits + ebi_log2_ceil(a.cols);
    const ebi_integers found = new_integers(a.rows, b.rows, bits);
    const ebi_integers exact = new_integers(a.rows, b.rows, bits);
    ebi_long_product(&found, &a, &b, threads, ctx);
    ebi_integers_schoolbook(&exact, &a, &b, 1, ctx);
    REQUIRE(mpn_cmp(found.limbs, exact.limbs, a.rows * b.rows * exact.size) == 0,
            "%ld x %ld x %ld, of %ld and %ld bits", a.rows, a.cols, b.rows, a.bits, b.bits);
    flint_free(a.limbs);
    flint_free(b.limbs);
    flint_free(found.limbs);
    flint_free(exact.limbs);
}

TEST_LOOP(each_level_of_vectors_gives_the_exact_long_product, EBI_VECTOR_LEVELS)
{
    uint64_t seed = 1;
    use_level(_i);
    for (int trial = 0; trial < 120; trial++) {
        const slong terms = ebi_random_range(&seed, 1, trial % 10 ? 6 : 300);
        ebi_integers x[2];
        for (int side = 0; side < 2; side++) {
            const slong rows = ebi_random_range(&seed, 1, 7);
            const slong longest = WORD(60) << ebi_random_range(&seed, 0, trial % 10 ? 8 : 4);
            const slong bits = ebi_random_range(&seed, 0, longest);
            const slong how = trial % 2 ? RANDOM : ebi_random_range(&seed, 0, KINDS - 1);
            x[side] = operand(rows, terms, bits, (kind)how, &seed);
        }
        require_exact(x[0], x[1], 1);
    }
}

/* Operands that fill the transform to its last bit, in equal or unequal parts, and one bit more. */
TEST_LOOP(the_largest_coefficients_are_exact, EBI_VECTOR_LEVELS)
{
    uint64_t seed = 1;
    use_level(_i);
    for (slong digit = EBI_LONG_LEAST_BITS; digit <= EBI_LONG_MOST_BITS; digit++) {
        for (int trial = 0; trial < 12; trial++) {
            const slong length = WORD(4) << trial % 3;
            const slong pieces = trial % 2 ? length / 2 : length;
            const slong piece = EBI_LONG_PIECE * digit;
            const slong terms = WORD(1) << trial % 7;
            const ebi_integers a = operand(1, terms, pieces * piece - 1, LARGEST, &seed);
            const slong rest = (length + 1 - pieces) * piece - 1 + trial / 6;
            require_exact(a, operand(2, terms, rest, trial % 4 ? LARGEST : LEAST, &seed), 1);
        }
    }
}

TEST(the_most_primes_and_the_longest_transform_are_exact)
{
    enum { TERMS = 4100, BITS = 128 * 144 - 1, LONGEST = 16384 * 144 - 1 };
    uint64_t seed = 1;
    ck_assert_int_eq(ebi_long_shape_for(BITS, BITS, TERMS).primes, EBI_LONG_PRIMES);
    require_exact(operand(1, TERMS, BITS, LARGEST, &seed), operand(1, TERMS, BITS, LARGEST, &seed),
                  1);
    ck_assert_int_eq(ebi_long_shape_for(LONGEST, LONGEST, 1).length, 1 << EBI_LONG_ROOT_LOG);
    ck_assert_int_eq(ebi_long_shape_for(LONGEST + 1, LONGEST + 1, 1).length, 0);
    ck_assert_int_eq(ebi_long_shape_for(BITS, BITS, EBI_LONG_MOST_TERMS + 1).length, 0);
    const ebi_integers a = operand(1, 1, LONGEST, RANDOM, &seed);
    require_exact(a, operand(1, 1, LONGEST, RANDOM, &seed), 1);
}

/* An entry of one piece has the same value at each point. Modulo the largest prime, these have
 * values just below p/2, so each dgemm comes within 3% of 2^53. */
TEST_LOOP(the_largest_sums_at_a_point_are_exact, EBI_VECTOR_LEVELS)
{
    enum { TERMS = 600, BITS = 24, ROWS = 3 };
    uint64_t seed = 1;
    use_level(_i);
    ebi_long_plan plan;
    ebi_long_plan_init(&plan, ebi_long_shape_for(BITS, BITS, TERMS));
    const ulong p = (ulong)plan.prime->modulus.p;
    ebi_integers x[2];
    for (int side = 0; side < 2; side++) {
        const ulong undo = n_invmod((ulong)(plan.prime->place[side][0] + (double)p) % p, p);
        x[side] = new_integers(ROWS, TERMS, BITS);
        for (slong e = 0; e < (slong)ROWS * TERMS; e++) {
            x[side].limbs[e] = (p / 2 - (ulong)ebi_random_range(&seed, 0, 9)) * undo % p;
        }
    }
    require_exact(x[0], x[1], 1);
    ebi_long_plan_clear(&plan);
}

TEST_LOOP(a_reduced_number_is_congruent_and_small, 2)
{
    const slong most = (WORD(1) << 53) - (WORD(1) << 24);
    uint64_t seed = 1;
    ebi_long_plan plan;
    ebi_long_plan_init(&plan, ebi_long_shape_for(1151, 1151, EBI_LONG_MOST_TERMS));
    ck_assert_int_eq(plan.shape.primes, EBI_LONG_PRIMES);
    for (int trial = 0; trial < 20000; trial++) {
        const ebi_long_modulus m = plan.prime[trial % EBI_LONG_PRIMES].modulus;
        const slong p = (slong)m.p;
        const slong tie = (most / p - ebi_random_range(&seed, 1, 1000)) * p + p / 2;
        const slong x = (trial % 3 ? 1 : -1) * (tie + ebi_random_range(&seed, -4, 4));
        const slong r = (slong)(float)ebi_long_reduce((double)x, m, _i);
        REQUIRE((x - r) % p == 0 && 2 * labs(r) <= p + 6, "%ld modulo %ld gave %ld", x, p, r);
    }
    ebi_long_plan_clear(&plan);
}

/* The conditions of the proof, at sizes that no test could multiply. */
TEST(every_shape_has_room_for_its_coefficients)
{
    uint64_t seed = 1;
    ebi_long_plan plan;
    ebi_long_plan_init(&plan, ebi_long_shape_for(1151, 1151, EBI_LONG_MOST_TERMS));
    double modulus_bits[EBI_LONG_PRIMES + 1] = {0};
    for (int i = 0; i < EBI_LONG_PRIMES; i++) {
        const ulong p = (ulong)plan.prime[i].modulus.p;
        const double limit = i ? plan.prime[i - 1].modulus.p : (1 << 24) - (1 << 15);
        ck_assert(n_is_prime(p) && p % (1 << EBI_LONG_ROOT_LOG) == 1 && (double)p < limit);
        modulus_bits[i + 1] = modulus_bits[i] + log2((double)p);
    }
    ebi_long_plan_clear(&plan);
    for (int trial = 0; trial < 50000; trial++) {
        const slong a = ebi_random_range(&seed, 0, WORD(2359295) >> trial % 13);
        const slong b = ebi_random_range(&seed, 0, WORD(2359295) >> trial % 17);
        const slong terms = ebi_random_range(&seed, 1, EBI_LONG_MOST_TERMS >> trial % 21);
        const ebi_long_shape s = ebi_long_shape_for(a, b, terms);
        const slong piece = EBI_LONG_PIECE * s.digit_bits;
        const double sums = (double)(terms * ebi_min(s.pieces[0], s.pieces[1]));
        REQUIRE(s.pieces[0] * piece > a && s.pieces[1] * piece > b &&
                    s.pieces[0] + s.pieces[1] - 1 <= s.length &&
                    s.digit_bits <= EBI_LONG_MOST_BITS && s.primes <= EBI_LONG_PRIMES &&
                    modulus_bits[s.primes] >= 2 + log2(sums) + 2 * (double)piece &&
                    modulus_bits[s.primes] < (double)(s.digits * s.digit_bits) &&
                    s.digits <= EBI_LONG_MOST_DIGITS,
                "%ld terms of %ld and %ld bits", terms, a, b);
    }
}

TEST(threads_share_out_a_long_product)
{
    uint64_t seed = 1;
    const ebi_integers a = operand(13, 9, 3000, RANDOM, &seed);
    require_exact(a, operand(11, 9, 2000, RANDOM, &seed), 3);
}

TEST_LOOP(long_numbers_take_the_transforms, 2)
{
    enum { N = 9, BITS = 9000, SLACK = 64 };
    static const fill fills[] = {FILL_RANDOM, FILL_ONES, FILL_NEGATIVE, FILL_RANDOM};
    const char *forced = getenv("EIGBALL_KERNEL");
    if (_i == 1) {
        test_use_kernel(EB_KERNEL_DGEMM);
    } else if (eb_kernel_available(EB_KERNEL_IFMA) || (forced && *forced)) {
        test_skip("the choice of a product kernel is not that of a CPU without IFMA");
    }
    uint64_t seed = 1;
    for (int trial = 0; trial < COUNT_OF(fills); trial++) {
        eb_mat a = test_operand(N, N, trial % 2 ? EB_COMPLEX : EB_REAL, BITS, fills[trial], &seed);
        eb_mat b = test_operand(N, N, trial / 2 ? EB_COMPLEX : EB_REAL, BITS, fills[trial], &seed);
        eb_mat c = ebi_mat_new(N, N, trial ? EB_COMPLEX : EB_REAL, BITS - 500 * trial);
        test_product(&c, &a, &b, (ebi_product){.lower = trial == 3}, SLACK);
        eb_mat_clear(&a);
        eb_mat_clear(&b);
        eb_mat_clear(&c);
    }
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, stage), COUNT_OF(fills));
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "product checksum failed"), 0);
}
