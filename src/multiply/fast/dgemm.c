/* The dgemm kernel: residues modulo primes so small that every sum is exact in double precision.
 * Taking residues and Chinese remaindering are matrix products too. */
#include <cblas.h>

#include "core/process/blas.h"
#include "multiply/fast/integers.h"

/* Entries converted at once; inner indices whose residues are held at once; the longest product
 * and inner dimension that the primes allow. */
enum { BATCH = 256, SLAB = 128, MOST_BITS = 1 << 15, MOST_TERMS = 1 << 20 };

typedef struct {
    slong primes, digits; /* the product M of the primes has fewer than `digits` digits */
    slong digit_bits;
    double *prime;
    double *power[2]; /* digits x primes: 2^(digit_bits d); for A divided by M/p */
    double *cofactor; /* (digits + 1) x primes: the digits of M/p, then 1/p */
    double *modulus;  /* the digits of M */
} basis;

typedef struct {
    const basis *basis;
    const ebi_integers *integers;
    const double *power;
    double *residue; /* one matrix for each prime, `stride` apart */
    slong stride;
    double *room;
    bool started,
        finished; /* for C: whether earlier slabs are in the sum, and whether this is the last */
} converted;

/* Residues have one bit less, so sums of k products stay below about 2^52. */
static slong prime_bits(slong k)
{
    return ebi_min((54 - ebi_log2_ceil(k)) / 2, 23);
}

/* `count` bits from bit `first` of a number in two's complement. */
static inline slong bit_field(const mp_limb_t *x, slong size, slong first, slong count)
{
    const slong l = first / FLINT_BITS;
    const mp_limb_t sign = ebi_limb_top_mask(x[size - 1]);
    const mp_limb_t low = l < size ? x[l] : sign;
    const mp_limb_t high = l + 1 < size ? x[l + 1] : sign;
    return (slong)(ebi_limb_shift_down(high, low, (int)(first & 63)) & ((UWORD(1) << count) - 1));
}

static inline double nearest(double x)
{
    return (x + 0x1.8p52) - 0x1.8p52;
}

static void reduce(double *x, slong count, double p)
{
    const double inverse = 1 / p;
#pragma omp simd
    for (slong i = 0; i < count; i++) {
        x[i] -= p * nearest(x[i] * inverse);
    }
}

static void set_prime(const basis *r, slong i, const mp_limb_t *modulus, slong size,
                      mp_limb_t *cofactor)
{
    const ulong p = (ulong)r->prime[i];
    mpn_divexact_1(cofactor, modulus, size, p);
    double power[2] = {(double)n_invmod(mpn_mod_1(cofactor, size, p), p), 1};
    for (slong d = 0; d < r->digits; d++) {
        reduce(power, 2, r->prime[i]);
        for (int side = 0; side < 2; side++) {
            r->power[side][d + i * r->digits] = power[side];
            power[side] *= (double)(1L << r->digit_bits);
        }
        r->cofactor[d + i * (r->digits + 1)] =
            (double)bit_field(cofactor, size, d * r->digit_bits, r->digit_bits);
    }
    r->cofactor[r->digits + i * (r->digits + 1)] = 1 / r->prime[i];
}

static slong most_primes(slong bits, slong k)
{
    return bits / (prime_bits(k) - 2) + 4;
}

/* A basis with its digits counted, and no primes yet. */
static basis empty_basis(slong bits, slong k)
{
    const slong room = 53 - prime_bits(k) - ebi_log2_ceil(2 * most_primes(bits, k));
    const slong digit_bits = ebi_min(room, 28);
    return (basis){.digits = ebi_ceil_div(bits + 32, digit_bits), .digit_bits = digit_bits};
}

/* M is above 2^(bits + 2). Free with flint_free(r.prime). */
static basis make_basis(slong bits, slong k)
{
    const slong most = most_primes(bits, k);
    const slong size = bits / FLINT_BITS + 2;
    basis r = empty_basis(bits, k);
    r.prime = ebi_alloc(most * (3 * r.digits + 2) + r.digits, sizeof(double));
    r.power[0] = r.prime + most;
    r.power[1] = r.power[0] + most * r.digits;
    r.cofactor = r.power[1] + most * r.digits;
    r.modulus = r.cofactor + most * (r.digits + 1);
    mp_limb_t *modulus = ebi_alloc(2 * size, sizeof *modulus);
    modulus[0] = 1;
    double reached = 0;
    for (ulong p = (UWORD(1) << prime_bits(k)) - 1; reached < (double)bits + 2.5; p -= 2) {
        if (n_is_prime(p)) {
            r.prime[r.primes++] = (double)p;
            mpn_mul_1(modulus, modulus, size, p);
            reached += log2((double)p);
        }
    }
    for (slong d = 0; d < r.digits; d++) {
        r.modulus[d] = (double)bit_field(modulus, size, d * r.digit_bits, r.digit_bits);
    }
    for (slong i = 0; i < r.primes; i++) {
        set_prime(&r, i, modulus, size, modulus + size);
    }
    flint_free(modulus);
    return r;
}

static slong batches(const ebi_integers *a)
{
    return ebi_ceil_div(a->rows * a->cols, BATCH);
}

static void to_residues(const void *data, slong batch, int thread)
{
    const converted *x = data;
    const basis *r = x->basis;
    const ebi_integers a = *x->integers;
    const slong count = ebi_min(BATCH, a.rows * a.cols - batch * BATCH);
    const slong bits = r->digit_bits;
    const slong digits = a.bits / bits + 1;
    double *digit = x->room + (r->digits + 1) * BATCH * thread;
    for (slong d = 0; d < digits; d++) {
        const slong sign = d == digits - 1 ? 1L << (bits - 1) : 0;
        for (slong e = 0; e < count; e++) {
            const mp_limb_t *entry = a.limbs + (batch * BATCH + e) * a.size;
            digit[e + d * BATCH] =
                (double)((bit_field(entry, a.size, d * bits, bits) ^ sign) - sign);
        }
    }
    double *out = x->residue + batch * BATCH;
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, (int)count, (int)r->primes, (int)digits,
                1, digit, BATCH, x->power, (int)r->digits, 0, out, (int)x->stride);
    for (slong i = 0; i < r->primes; i++) {
        reduce(out + i * x->stride, count, r->prime[i]);
    }
}

static void multiply_residues(const void *data, slong i, int thread)
{
    (void)thread;
    const converted *x = data;
    const int m = (int)x[2].integers->rows;
    const int n = (int)x[2].integers->cols;
    double *out = x[2].residue + i * x[2].stride;
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, m, n, (int)x->integers->cols, 1,
                x[0].residue + i * x[0].stride, m, x[1].residue + i * x[1].stride, n, x[2].started,
                out, m);
    if (x[2].finished) {
        reduce(out, (slong)m * n, x->basis->prime[i]);
    }
}

/* An entry is the sum of y_i M/p_i, less M times the integer nearest to the sum of y_i/p_i. */
static void from_residues(const void *data, slong batch, int thread)
{
    const converted *x = data;
    const basis r = *x->basis;
    const ebi_integers c = *x->integers;
    const slong count = ebi_min(BATCH, c.rows * c.cols - batch * BATCH);
    const int height = (int)r.digits + 1;
    double *digit = x->room + (slong)height * BATCH * thread;
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, height, (int)count, (int)r.primes, 1,
                r.cofactor, height, x->residue + batch * BATCH, (int)x->stride, 0, digit, height);
    for (slong e = 0; e < count; e++, digit += height) {
        mp_limb_t *out = c.limbs + (batch * BATCH + e) * c.size;
        const double multiple = nearest(digit[r.digits]);
        slong carry = 0;
        slong filled = 0;
        mp_limb_t limb = 0;
        for (slong d = 0, l = 0; l < c.size; d++) {
            carry += d < r.digits ? (slong)(digit[d] - multiple * r.modulus[d]) : 0;
            const mp_limb_t field = (mp_limb_t)carry & ((UWORD(1) << r.digit_bits) - 1);
            carry >>= r.digit_bits;
            limb |= field << filled;
            filled += r.digit_bits;
            if (filled >= FLINT_BITS) {
                filled -= FLINT_BITS;
                out[l++] = limb;
                limb = field >> (r.digit_bits - filled);
            }
        }
    }
}

static ebi_integers slab_of(const ebi_integers *a, slong first)
{
    return (ebi_integers){ebi_integer(a, 0, first), a->rows, ebi_min(SLAB, a->cols - first),
                          a->bits, a->size};
}

static void product(const ebi_integers *c, const ebi_integers *a, const ebi_integers *b,
                    int threads, eb_ctx *ctx)
{
    const basis r = make_basis(c->bits, a->cols);
    ebi_integers slab[2] = {slab_of(a, 0), slab_of(b, 0)};
    converted x[3] = {{.integers = slab, .power = r.power[0]},
                      {.integers = slab + 1, .power = r.power[1]},
                      {.integers = c}};
    const slong room_size = (r.digits + 1) * BATCH * threads;
    slong total = room_size;
    for (int s = 0; s < 3; s++) {
        x[s].stride = batches(x[s].integers) * BATCH + 8;
        total += r.primes * x[s].stride;
    }
    ebi_scratch scratch;
    double *room = ebi_scratch_init(&scratch, total, sizeof *room);
    for (int s = 0; s < 3; s++) {
        x[s].basis = &r;
        x[s].room = room;
        x[s].residue = s == 0 ? room + room_size : x[s - 1].residue + r.primes * x[s - 1].stride;
    }
    ebi_blas_begin();
    threads = ebi_blas_threads(threads);
    for (slong first = 0; first < a->cols; first += SLAB) {
        for (int s = 0; s < 2; s++) {
            slab[s] = slab_of(s ? b : a, first);
            ebi_for_each(to_residues, x + s, batches(slab + s), threads, ctx);
        }
        x[2].started = first > 0;
        x[2].finished = first + SLAB >= a->cols;
        ebi_for_each(multiply_residues, x, r.primes, threads, ctx);
    }
    ebi_for_each(from_residues, x + 2, batches(c), threads, ctx);
    ebi_blas_end();
    ebi_scratch_clear(&scratch);
    ebi_tally_operations(ctx, "dgemm multiply-adds",
                         (double)(c->rows * c->cols * a->cols * r.primes));
    flint_free(r.prime);
}

static slong product_bits(const ebi_job *job)
{
    return ebi_exact_width(job, &job->a) + ebi_exact_width(job, &job->b);
}

/* Larger blocks convert each entry less often, and need more memory. */
static slong block_side(const ebi_job *job)
{
    const slong bits = product_bits(job);
    const slong side = bits <= 280 ? 512 : bits <= 2200 ? 256 : bits <= 8800 ? 128 : 64;
    return job->lower ? ebi_min(side, ebi_max(job->c.rows / 2, 128)) : side;
}

static ebi_loss run_block(const ebi_job *job, int threads)
{
    return ebi_integers_run(product, job, threads);
}

/* The integers, and what make_basis and product allocate. */
static double block_bytes(const ebi_job *job, double rows, double cols, int threads)
{
    const slong k = ebi_job_inner(job);
    const slong bits = product_bits(job) + 2 + ebi_log2_ceil(k);
    const double digits = (double)empty_basis(bits, k).digits + 1;
    const double residues = rows * cols + (rows + cols) * (double)ebi_min(k, SLAB) + 3 * BATCH;
    const double doubles =
        (double)most_primes(bits, k) * (3 * digits + residues) + digits * BATCH * threads;
    return ebi_integers_bytes(job, rows, cols) + doubles * sizeof(double);
}

static double block_cost(const ebi_job *job, double rows, double cols)
{
    const double k = (double)ebi_job_inner(job);
    const double primes = (double)product_bits(job) / (double)prime_bits(ebi_job_inner(job)) + 1;
    const double entries = rows * cols;
    const double operands = k * (rows + cols);
    return ebi_real_products(job) *
           (primes * (600 + 8 * primes) + 0.04 * primes * entries * k +
            (entries + operands / 2) * (20 + primes * (3.5 + 0.06 * primes)));
}

static const ebi_block_model model = {block_cost, block_bytes};

static ebi_loss run(const ebi_job *job, int threads)
{
    return ebi_by_blocks(run_block, &model, job, block_side(job), threads);
}

static double cost(const ebi_job *job)
{
    if (product_bits(job) > MOST_BITS || ebi_job_inner(job) > MOST_TERMS ||
        !ebi_blas_available(job->ctx)) {
        return HUGE_VAL;
    }
    return ebi_cost_by_blocks(&model, job, block_side(job));
}

const ebi_algorithm ebi_algorithm_dgemm = {EB_KERNEL_DGEMM, "product dgemm", 5000, cost, run};
