/* Parts of the kernels, each on its own. */
#include "multiply/fast/ifma/modular.h"
#include "multiply/fast/ifma/tile.h"
#include "multiply/fast/integers.h"
#include "multiply/oracle.h"

static slong faulty_bit;

static void faulty_product(const ebi_integers *c, const ebi_integers *a, const ebi_integers *b,
                           int threads, eb_ctx *context)
{
    ebi_integers_schoolbook(c, a, b, threads, context);
    const slong bit = faulty_bit % (c->rows * c->cols * c->size * FLINT_BITS);
    c->limbs[bit / FLINT_BITS] ^= UWORD(1) << bit % FLINT_BITS;
}

TEST(checksum_catches_a_faulty_library)
{
    enum { N = 4, BITS = 90, FAULTS = 300 };
    uint64_t seed = 1;
    eb_mat a = test_random_mat(N, 40, EB_REAL, BITS, &seed);
    eb_mat expected = ebi_mat_new(N, N, EB_REAL, BITS);
    ebi_job job = {ebi_mat_new(N, N, EB_REAL, BITS),
                   {.lines = a},
                   .accuracy = BITS,
                   .ctx = ctx,
                   .workspace = HUGE_VAL};
    ebi_line lines[N];
    ebi_operand_scan(&job.a, lines, BITS + 2, ctx);
    job.b = job.a;
    (void)ebi_integers_run(ebi_integers_schoolbook, &job, 1);
    ebi_mat_set(&expected, &job.c, ctx);
    for (int fault = 0; fault < FAULTS; fault++) {
        faulty_bit = fault % 2 ? 64L * fault - 1 : 37L * fault;
        (void)ebi_integers_run(faulty_product, &job, 1);
        REQUIRE(test_mat_equal(&job.c, &expected), "bit %ld got through", faulty_bit);
    }
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "product checksum failed"), FAULTS);
    eb_mat_clear(&a);
    eb_mat_clear(&expected);
    eb_mat_clear(&job.c);
}

#ifdef EBI_HAVE_IFMA

__extension__ typedef __int128 wide;

enum { MOST = 6, LENGTH = 80, CHUNK = MOST * (2 + LENGTH) };

/* The plain-C twin of ebi_tile_add for entry (i, j), from a sum of zero. */
static void twin(slong *sum, const ebi_lanes *a, const ebi_lanes *b, const ebi_truncation *t, int i,
                 int j)
{
    const slong kept = ebi_kept_digits(t);
    wide place[2 * MOST] = {0};
    for (slong p = 0; p < t->a; p++) {
        for (slong q = 0; q < t->b; q++) {
            for (slong l = 0; l < LENGTH; l++) {
                const wide product =
                    (wide)a[kept + p * LENGTH + l][i] * b[kept + (t->b - 1 - q) * LENGTH + l][j];
                place[p + q] += product & EBI_DIGIT_MASK;
                place[p + q + 1] += product >> EBI_DIGIT;
            }
        }
    }
    wide carry = 0;
    for (slong d = 0; d < kept; d++) {
        carry += place[t->drop + d] - a[d][i] - b[d][j];
        sum[d] = (slong)(carry & EBI_DIGIT_MASK);
        carry >>= EBI_DIGIT;
    }
    sum[kept] = (slong)carry;
}

TEST(tile_equals_its_twin)
{
    static ebi_lanes a[CHUNK], b[CHUNK], sum[(2 * MOST + 1) * EBI_LANES];
    uint64_t seed = 1;
    test_use_kernel(EB_KERNEL_IFMA);
    for (int trial = 0; trial < 40; trial++) {
        ebi_truncation t = {ebi_random_range(&seed, 1, MOST), ebi_random_range(&seed, 1, MOST), 0};
        t.drop = ebi_random_range(&seed, 0, ebi_min(t.a, t.b));
        for (int v = 0; v < CHUNK * EBI_LANES; v++) {
            a[v / 8][v % 8] =
                trial % 4 ? ebi_random_range(&seed, 0, EBI_DIGIT_MASK) : EBI_DIGIT_MASK;
            b[v / 8][v % 8] =
                trial % 2 ? ebi_random_range(&seed, 0, EBI_DIGIT_MASK) : EBI_DIGIT_MASK;
        }
        memset(sum, 0, sizeof sum);
        ebi_tile_add(sum, a, b, LENGTH, &t);
        for (int entry = 0; entry < EBI_LANES * EBI_LANES; entry++) {
            slong expected[2 * MOST + 1];
            twin(expected, a, b, &t, entry % 8, entry / 8);
            for (slong d = 0; d <= ebi_kept_digits(&t); d++) {
                REQUIRE(sum[d * EBI_LANES + entry / 8][entry % 8] == expected[d], "digit %ld", d);
            }
        }
    }
}

TEST(primes_are_as_stated)
{
    ebi_modular t;
    ebi_modular_init(&t, EBI_PRIMES, 4, 1);
    double log_product = 0;
    for (int i = 0; i < EBI_PRIMES; i++) {
        const ebi_prime *prime = t.prime + i;
        const wide one = prime->root[0].value;
        const wide fourth_root = prime->root[1].value;
        ck_assert(n_is_prime((ulong)prime->p) && prime->p % (1 << EBI_ROOT_LOG) == 1);
        ck_assert(prime->p < (i ? prime[-1].p : WORD(1) << EBI_PRIME_BITS));
        ck_assert((fourth_root * fourth_root + one * one) % prime->p == 0);
        log_product += log2((double)prime->p);
    }
    ck_assert(log_product > EBI_PRIMES * EBI_PRIME_BITS - 0.5);
    ebi_modular_clear(&t);
}

#else

TEST(the_parts_of_the_ifma_kernel_are_right)
{
    test_use_kernel(EB_KERNEL_IFMA); /* skips */
}

#endif
