#include "approximate/selected/digits.h"

#include <cblas.h>

#include "core/block.h"
#include "core/jobs.h"

double ebi_digits_bytes(slong rows, slong cols, slong parts, slong count)
{
    return sizeof(double) * (double)count * (double)ebi_digits_stride(rows, cols, parts);
}

ebi_digits ebi_digits_new(slong rows, slong cols, slong parts, slong count, slong width)
{
    ebi_digits x = {NULL, NULL, rows, cols, count, parts, width};
    const size_t bytes = (size_t)ebi_digits_bytes(rows, cols, parts, count);
    x.data = memset(ebi_block_new(&x.handle, bytes), 0, bytes);
    return x;
}

void ebi_digits_clear(ebi_digits *x)
{
    flint_free(x->handle);
    *x = (ebi_digits){0};
}

static slong scale_of(const slong *scale, slong i, slong j)
{
    return scale ? scale[i] + scale[j] : 0;
}

static slong exponent_of(const fmpq *x)
{
    return !x || fmpq_is_zero(x)
               ? EBI_NO_EXPONENT
               : (slong)fmpz_bits(fmpq_numref(x)) - (slong)fmpz_bits(fmpq_denref(x));
}

slong ebi_scaled_exponent(const eb_exact *a, const slong *scale)
{
    slong largest = EBI_NO_EXPONENT;
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            const slong own =
                ebi_max(exponent_of(a->re + k), exponent_of(a->im ? a->im + k : NULL));
            largest = ebi_max(largest, own + scale_of(scale, a->row[k], j));
        }
    }
    return largest;
}

slong ebi_digits_needed(const ebi_cleared *a, const slong *scale, slong exponent, slong width,
                        slong most)
{
    slong least = scale_of(scale, 0, 0);
    for (slong i = 0; i < a->matrix.rows; i++) {
        least = ebi_min(least, scale_of(scale, i, i));
    }
    const slong fraction_bits = ebi_max(-(least + exponent), 0);
    return a->bits > 0 ? ebi_min(1 + (fraction_bits + width - 1) / width, most) : most;
}

/* The `width` bits of a number from bit `from` on. */
static slong field_of(const mp_limb_t *limbs, slong size, slong from, slong width)
{
    const slong k = from / FLINT_BITS;
    const slong shift = from % FLINT_BITS;
    const ulong low = k < size ? limbs[k] >> shift : 0;
    const ulong high = k + 1 < size && shift > 0 ? limbs[k + 1] << (FLINT_BITS - shift) : 0;
    return (slong)((low | high) & (((ulong)1 << width) - 1));
}

/* `at` is the place of the number in plane 0, and its last digit has the unit 2^-shift. */
static void split(double *at, const ebi_digits *out, const fmpq *x, slong shift, mpz_t integer,
                  mpz_t denominator)
{
    fmpz_get_mpz(integer, fmpq_numref(x));
    fmpz_get_mpz(denominator, fmpq_denref(x));
    (shift >= 0 ? mpz_mul_2exp : mpz_tdiv_q_2exp)(integer, integer, (mp_bitcnt_t)labs(shift));
    if (!fmpz_is_one(fmpq_denref(x))) {
        mpz_tdiv_q(integer, integer, denominator);
    }
    const mp_limb_t *limbs = mpz_limbs_read(integer);
    const slong size = (slong)mpz_size(integer);
    const slong sign = mpz_sgn(integer);
    const slong stride = ebi_digits_stride(out->rows, out->cols, out->parts);
    for (slong t = out->count - 1, from = 0, carry = 0; t >= 0; t--, from += out->width) {
        const slong digit =
            field_of(limbs, size, from, t > 0 ? out->width : 2 * out->width) + carry;
        carry = t > 0 && digit >> (out->width - 1);
        at[t * stride] = (double)(sign * (digit - (carry << out->width)));
    }
}

typedef struct {
    ebi_digits *out;
    const eb_exact *a;
    const slong *scale;
    slong exponent;
} conversion;

static void split_column(const void *data, slong j, __attribute__((unused)) int thread)
{
    const conversion *c = data;
    const eb_exact *a = c->a;
    const slong last_unit = c->exponent + c->out->width * (c->out->count - 1);
    mpz_t integer, denominator;
    mpz_inits(integer, denominator, NULL);
    for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
        const slong i = a->row[k];
        const slong shift = last_unit + scale_of(c->scale, i, j);
        double *at = ebi_digits_at(c->out, 0, j) + i * c->out->parts;
        if (i >= j) {
            split(at, c->out, a->re + k, shift, integer, denominator);
        }
        if (i > j && a->im) {
            split(at + 1, c->out, a->im + k, shift, integer, denominator);
        }
    }
    mpz_clears(integer, denominator, NULL);
}

static void mirror_plane(const void *data, slong t, __attribute__((unused)) int thread)
{
    enum { PANEL = 16 };
    const ebi_digits *x = data;
    for (slong first = 0; first < x->cols; first += PANEL) {
        for (slong i = first + 1; i < x->rows; i++) {
            for (slong j = first; j < ebi_min(first + PANEL, i); j++) {
                const double *from = ebi_digits_at(x, t, j) + i * x->parts;
                double *to = ebi_digits_at(x, t, i) + j * x->parts;
                to[x->parts - 1] = -from[x->parts - 1];
                to[0] = from[0];
            }
        }
    }
}

void ebi_digits_set_exact(ebi_digits *out, const eb_exact *a, const slong *scale, slong exponent,
                          const eb_ctx *ctx)
{
    const int threads = ebi_threads_for(ctx, ebi_exact_entries(a), out->width * out->count);
    ebi_for_each(split_column, &(conversion){out, a, scale, exponent}, a->cols, threads, ctx);
    ebi_for_each(mirror_plane, out, out->count, threads, ctx);
}

/* The digits, which may be of any size, are packed in two's complement. */
static void join(mpfr_ptr out, const double *at, const ebi_digits *x, mp_limb_t *limbs, slong size)
{
    const slong stride = ebi_digits_stride(x->rows, x->cols, x->parts);
    const slong base = (slong)1 << x->width;
    slong carry = 0;
    memset(limbs, 0, (size_t)(size + 1) * sizeof *limbs);
    for (slong t = x->count - 1, from = 0; from < size * FLINT_BITS; t--, from += x->width) {
        const slong sum = carry + (t >= 0 ? (slong)at[t * stride] : 0);
        const ulong digit = (ulong)sum & (ulong)(base - 1);
        carry = sum >> x->width;
        limbs[from / FLINT_BITS] |= digit << from % FLINT_BITS;
        limbs[from / FLINT_BITS + 1] |= digit >> 1 >> (FLINT_BITS - 1 - from % FLINT_BITS);
    }
    if (carry < 0) {
        mpn_neg(limbs, limbs, size);
    }
    mpz_t integer;
    mpfr_set_z_2exp(out, mpz_roinit_n(integer, limbs, carry < 0 ? -size : size),
                    -x->width * (x->count - 1), MPFR_RNDN);
}

void ebi_digits_get(eb_mat *out, const ebi_digits *x, slong first)
{
    const slong size = x->width * x->count / FLINT_BITS + 2;
    mp_limb_t *limbs = ebi_alloc(size + 1, sizeof *limbs);
    for (int p = 0; p < x->parts; p++) {
        const eb_mat plane = ebi_mat_plane(out, p);
        for (slong j = 0; j < out->cols; j++) {
            for (slong i = 0; i < out->rows; i++) {
                join(eb_mat_re(&plane, i, j), ebi_digits_at(x, 0, first + j) + i * x->parts + p, x,
                     limbs, size);
            }
        }
    }
    flint_free(limbs);
}

void ebi_digits_carry(const ebi_digits *x, slong head, slong last, slong first, slong count)
{
    const double base = ldexp(1, (int)x->width);
    const double unit = 1 / base;
    const slong length = count * x->rows * x->parts;
    for (slong t = ebi_min(last, x->count - 1); t > head; t--) {
        double *own = ebi_digits_at(x, t, first);
        double *above = ebi_digits_at(x, t - 1, first);
#pragma omp simd
        for (slong k = 0; k < length; k++) {
            const double carry = ebi_nearest_digit(own[k] * unit);
            own[k] -= carry * base;
            above[k] += carry;
        }
    }
}

/* OpenBLAS's zgemv may read past the end of a vector, so only a multiple of one is no product of
 * matrices. */
void ebi_digits_multiply(double *c, const double *a, const double *b, const ebi_digits_product *how)
{
    const int m = (int)how->rows;
    const int n = (int)how->cols;
    const int k = (int)how->inner;
    const int step = (int)how->step;
    const bool multiple = n == 1 && k == 1 && how->op == EB_PLAIN;
    if (how->parts == 1 && multiple) {
        cblas_daxpy(m, how->alpha * b[0], a, 1, c, 1);
    } else if (how->parts == 1) {
        cblas_dgemm(CblasColMajor, how->op == EB_PLAIN ? CblasNoTrans : CblasTrans, CblasNoTrans, m,
                    n, k, how->alpha, a, step, b, k, 1, c, step);
    } else if (multiple) {
        cblas_zaxpy(m, (const double[]){how->alpha * b[0], how->alpha * b[1]}, a, 1, c, 1);
    } else {
        cblas_zgemm(CblasColMajor, how->op == EB_PLAIN ? CblasNoTrans : CblasConjTrans,
                    CblasNoTrans, m, n, k, (const double[]){how->alpha, 0}, a, step, b, k,
                    (const double[]){1, 0}, c, step);
    }
}
