#include "certify/counts/lanes/lanes.h"

#include <fenv.h>

#include "certify/counts/packed.h"
#include "core/vector.h"
#include "limbs/limbs.h"

/* A count on L digits of w bits is that of a matrix within 2^(scale + guard + log2 L - w L). */
enum { LANE_GUARD = 8 };

/* Digits are as wide as length 2^w <= 2^SUM_BITS allows, up to WIDEST. */
enum { SUM_BITS = 51, WIDEST = 49 };

/* More limbs than any number of digits fills. */
enum { POINT_LIMBS = EBI_MOST_DIGITS * WIDEST / 64 + 1 };

ebi_batch_counter ebi_best_counter(__attribute__((unused)) const eb_ctx *ctx)
{
#if defined(EBI_HAVE_AVX)
    static const ebi_batch_counter counters[EBI_VECTOR_LEVELS] = {
        ebi_count_batch_plain, ebi_count_batch_avx2, ebi_count_batch_avx512};
    eb_ctx unlimited = *ctx;
    unlimited.cutoff[EBI_CUTOFF_VECTOR_BITS] = WORD_MAX;
    return ebi_vector_level(&unlimited) == EBI_VECTOR_PLAIN ? NULL
                                                            : counters[ebi_vector_level(ctx)];
#elif defined(__aarch64__)
    return ctx->cutoff[EBI_CUTOFF_VECTOR_BITS] >= 128 ? ebi_count_batch_neon
                                                      : ebi_count_batch_plain;
#else
    return NULL;
#endif
}

static int digit_bits_for(slong length)
{
    return (int)ebi_min(SUM_BITS - ebi_log2_ceil(length), WIDEST);
}

static slong accuracy_of(slong length, int digit_bits)
{
    return digit_bits * length - LANE_GUARD - ebi_log2_ceil(length);
}

/* The digits that reach the slicer's accuracy, or the most there can be. */
static slong full_length(const ebi_slicer *slicer)
{
    slong length = 1;
    while (length < EBI_MOST_DIGITS &&
           accuracy_of(length, digit_bits_for(length)) < slicer->accuracy) {
        length++;
    }
    return length;
}

double ebi_lanes_bytes(const ebi_slicer *slicer)
{
    return (double)slicer->n * (double)(2 * full_length(slicer) + 1) * sizeof(double);
}

/* Digit i, times 2^-w, of the two's complement fraction whose point stands above bit `top` - 1 of
 * x. It is at most 1/2 in size, and the digits up to any place are the fraction rounded there. */
static double digit_of(const mp_limb_t *x, slong limbs, slong top, slong i, int w)
{
    mp_limb_t window = 0;
    ebi_limbs_extract(&window, 1, x, limbs, top - w * i - 64);
    const slong halves = (slong)window >> (63 - w);
    return (double)((halves + 1) >> 1) / (double)((slong)1 << w);
}

/* The exponent of the weight g of a square with that exponent: g <= |e| < 2 g, but at least an ulp
 * of the full length. */
static slong weight_exponent(slong square_exponent, const ebi_digit_matrix *matrix)
{
    return ebi_max((square_exponent - 1) >> 1, -matrix->digit_bits * matrix->length);
}

static void convert_row(ebi_digit_matrix *matrix, const ebi_packed_matrix *packed, slong k)
{
    const slong limbs = packed->length;
    const slong length = matrix->length;
    const mp_limb_t *source = packed->rows + k * (2 * limbs + 1);
    double *row = matrix->rows + k * (2 * length + 1);
    const slong square_exponent = (slong)source[2 * limbs];
    const slong weight = weight_exponent(square_exponent, matrix);
    const slong joint_top = 64 * limbs - (square_exponent - weight);
    for (slong i = 0; i < length; i++) {
        row[i] = digit_of(source, limbs, 64 * limbs, i, matrix->digit_bits);
        row[length + i] = -digit_of(source + limbs, limbs, joint_top, i, matrix->digit_bits);
    }
    /* The last row keeps this weight, which leads nowhere. */
    row[2 * length] = 0x1p-4;
    if (k > 0) {
        row[-1] = ldexp(1, (int)weight);
    }
}

void ebi_slicer_add_lanes(ebi_slicer *slicer, ebi_batch_counter counter)
{
    const ebi_packed_matrix *packed = slicer->data;
    if (!counter || packed->arrowhead || slicer->digits) {
        return;
    }
    ebi_digit_matrix *matrix = ebi_alloc(1, sizeof *matrix + (size_t)ebi_lanes_bytes(slicer));
    matrix->n = slicer->n;
    matrix->length = full_length(slicer);
    matrix->digit_bits = digit_bits_for(matrix->length);
    for (slong k = 0; k < slicer->n; k++) {
        convert_row(matrix, packed, k);
    }
    slicer->digits = matrix;
    slicer->counter = counter;
}

/* The digits that the request needs, or 0 if it is not for lanes. */
static slong length_for(const ebi_cut_request *request, const ebi_slicer *slicer)
{
    const ebi_digit_matrix *matrix = slicer->digits;
    if (matrix && request->in_company && arf_cmpabs_2exp_si(request->cut.x, slicer->scale) < 0) {
        const slong accuracy = ebi_min(request->accuracy, slicer->accuracy);
        for (slong length = 1; length <= matrix->length; length++) {
            if (accuracy_of(length, matrix->digit_bits) >= accuracy) {
                return length;
            }
        }
    }
    return 0;
}

static void get_determinant(arf_t out, const ebi_batch *batch, slong lane, int w)
{
    fmpz_t ulps;
    fmpz_init(ulps);
    for (slong i = 0; i < batch->length; i++) {
        fmpz_mul_2exp(ulps, ulps, (ulong)w);
        fmpz_add_si(ulps, ulps, (slong)batch->minor[i][lane]);
    }
    arf_set_fmpz(out, ulps);
    arf_abs(out, out);
    arf_mul_2exp_si(out, out, 2 - (slong)batch->shift[lane] - w * batch->length);
    fmpz_clear(ulps);
}

/* At most EBI_BATCH_POINTS requests, on digits of that length. */
static void cut_batch(ebi_cut_request *const *requests, slong count, slong length,
                      const ebi_slicer *slicer)
{
    const int w = slicer->digits->digit_bits;
    const slong limbs = w * length / 64 + 1;
    ebi_batch batch = {.points = count, .length = length};
    for (slong lane = 0; lane < count; lane++) {
        mp_limb_t x[POINT_LIMBS];
        ebi_pack_fraction(x, requests[lane]->cut.x, slicer->scale + 2, limbs);
        for (slong i = 0; i < length; i++) {
            batch.point[i][lane] = digit_of(x, limbs, 64 * limbs, i, w);
        }
    }
    fenv_t caller;
    fegetenv(&caller);
    fesetenv(FE_DFL_ENV);
    slicer->counter(&batch, slicer->digits);
    fesetenv(&caller);
    /* The digits come from the packed matrix, so they are no better than it. */
    const slong accuracy = ebi_min(accuracy_of(length, w), slicer->accuracy);
    for (slong lane = 0; lane < count; lane++) {
        ebi_cut_request *request = requests[lane];
        request->accuracy = accuracy;
        request->cut.below = (slong)batch.below[lane];
        mag_set_ui_2exp_si(request->cut.error, 1, slicer->scale - accuracy);
        get_determinant(request->determinant, &batch, lane, w);
    }
}

slong ebi_slicer_cut_many(ebi_cut_request *requests, slong count, const ebi_slicer *slicer)
{
    ebi_cut_request *waiting[EBI_MOST_DIGITS + 1][EBI_BATCH_POINTS];
    slong waiters[EBI_MOST_DIGITS + 1] = {0};
    slong in_lanes = 0;
    for (ebi_cut_request *request = requests; request < requests + count; request++) {
        const slong length = length_for(request, slicer);
        if (length == 0) {
            request->accuracy =
                ebi_slicer_cut(&request->cut, request->determinant, slicer, request->accuracy);
            continue;
        }
        in_lanes++;
        waiting[length][waiters[length]++] = request;
        if (waiters[length] == EBI_BATCH_POINTS) {
            cut_batch(waiting[length], EBI_BATCH_POINTS, length, slicer);
            waiters[length] = 0;
        }
    }
    for (slong length = 1; length <= EBI_MOST_DIGITS; length++) {
        if (waiters[length] > 0) {
            cut_batch(waiting[length], waiters[length], length, slicer);
        }
    }
    return in_lanes;
}
