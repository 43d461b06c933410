#include "approximate/sparse/lanczos.h"

#include <cblas.h>
#include <lapacke.h>

#include "core/random.h"

enum {
    CHANCE_BITS = 8,    /* a horizon is wrong about once in 2^CHANCE_BITS */
    BREAKDOWN_BITS = 46 /* a new direction that is this much shorter than its image is noise */
};

void ebi_lanczos_clear(ebi_lanczos *l)
{
    flint_free(l->vectors);
    flint_free(l->pairs);
    flint_free(l->alpha);
}

static double *vector_at(const ebi_lanczos *l, slong column)
{
    return l->vectors + column * l->op->length;
}

/* y = i y. */
static void turn(double *y, slong length)
{
    for (slong k = 0; k < length; k += 2) {
        const double re = y[k];
        y[k] = -y[k + 1];
        y[k + 1] = re;
    }
}

/* Makes the vector in that column orthogonal to all before it, and if they are complex to i times
 * them. Returns its length, and gives it the length 1. */
static double orthonormalize(const ebi_lanczos *l, slong column, const eb_ctx *ctx)
{
    enum { MOST_PASSES = 3 };
    const int n = (int)l->op->length;
    double *y = vector_at(l, column);
    double *shares = ebi_alloc(column, sizeof *shares);
    double length = cblas_dnrm2(n, y, 1);
    for (int pass = 0; column > 0 && pass < MOST_PASSES; pass++) {
        for (int p = 0; p < l->op->planes; p++) {
            cblas_dgemv(CblasColMajor, CblasTrans, n, (int)column, 1, l->vectors, n, y, 1, 0,
                        shares, 1);
            cblas_dgemv(CblasColMajor, CblasNoTrans, n, (int)column, -1, l->vectors, n, shares, 1,
                        1, y, 1);
            if (l->op->planes == 2) {
                turn(y, n);
            }
        }
        cblas_dscal(l->op->planes == 2 ? n : 0, -1, y, 1);
        ebi_count(ctx, EB_COUNT_MUL, 2 * column * n * l->op->planes, EBI_DOUBLES);
        ebi_count(ctx, EB_COUNT_ADD, 2 * column * n * l->op->planes, EBI_DOUBLES);
        const double before = length;
        length = cblas_dnrm2(n, y, 1);
        if (2 * length >= before) {
            break;
        }
    }
    flint_free(shares);
    cblas_dscal(n, isnormal(length) ? 1 / length : 0, y, 1);
    return isnormal(length) ? length : 0;
}

/* The first vector is an image too, which gives it the grading of the eigenvectors. */
eb_status ebi_lanczos_begin(ebi_lanczos *l, slong most_steps, eb_ctx *ctx)
{
    const slong length = l->op->length;
    const slong steps = ebi_min(most_steps, length / l->op->planes - l->locked);
    const slong columns = l->locked + steps + 1;
    const double bytes = sizeof(double) * (double)length * ((double)columns + (double)steps / 2);
    const eb_status status = ebi_check_memory(ctx, bytes, "the search for the selected values");
    if (status != EB_OK) {
        return status;
    }
    l->steps = 0;
    l->most_steps = steps;
    l->vectors = flint_realloc(l->vectors, (size_t)(columns * length) * sizeof *l->vectors);
    l->pairs = flint_realloc(l->pairs, (size_t)columns * sizeof *l->pairs);
    flint_free(l->alpha);
    l->alpha = ebi_alloc(steps * (steps + 2), sizeof *l->alpha);
    l->beta = l->alpha + steps;
    l->rotation = l->beta + steps;
    double *y = vector_at(l, l->locked);
    for (slong k = 0; k < length; k++) {
        y[k] = ebi_random_double(l->seed);
    }
    orthonormalize(l, l->locked, ctx);
    ebi_inverse_apply(y, l->op, ctx);
    l->most_steps = orthonormalize(l, l->locked, ctx) > 0 ? steps : 0;
    return EB_OK;
}

static void step(ebi_lanczos *l, const eb_ctx *ctx)
{
    const int n = (int)l->op->length;
    const slong j = l->steps++;
    const double *last = vector_at(l, l->locked + j);
    double *y = vector_at(l, l->locked + j + 1);
    cblas_dcopy(n, last, 1, y, 1);
    ebi_inverse_apply(y, l->op, ctx);
    if (j > 0) {
        cblas_daxpy(n, -l->beta[j - 1], last - n, 1, y, 1);
    }
    const double alpha = cblas_ddot(n, last, 1, y, 1);
    cblas_daxpy(n, -alpha, last, 1, y, 1);
    l->alpha[j] = isfinite(alpha) ? alpha : 0;
    l->beta[j] = orthonormalize(l, l->locked + j + 1, ctx);
    if (l->beta[j] <= ldexp(fabs(l->alpha[j]) + (j > 0 ? l->beta[j - 1] : 0), -BREAKDOWN_BITS)) {
        l->most_steps = l->steps;
    }
}

static void find_pairs(const ebi_lanczos *l)
{
    const slong m = l->steps;
    double *d = ebi_alloc(4 * m, sizeof *d);
    memcpy(d, l->alpha, (size_t)m * sizeof *d);
    memcpy(d + m, l->beta, (size_t)m * sizeof *d);
    const bool found = m > 0 && LAPACKE_dstev_work(LAPACK_COL_MAJOR, 'V', (lapack_int)m, d, d + m,
                                                   l->rotation, (lapack_int)m, d + 2 * m) == 0;
    for (slong k = 0; k < m; k++) {
        const double residual = fabs(l->beta[m - 1] * l->rotation[k * m + m - 1]);
        l->pairs[l->locked + k] = (ebi_ritz_pair){d[k], found ? residual : HUGE_VAL, k};
    }
    flint_free(d);
}

bool ebi_lanczos_advance(ebi_lanczos *l, slong steps, const eb_ctx *ctx)
{
    for (; steps > 0 && l->steps < l->most_steps && !ebi_cancelled(ctx); steps--) {
        step(l, ctx);
    }
    find_pairs(l);
    return l->steps < l->most_steps && !ebi_cancelled(ctx);
}

/* The new vectors replace the round's, a slab of rows at a time. */
void ebi_lanczos_lock(ebi_lanczos *l, const bool *marked)
{
    enum { SLAB = 1024 };
    const slong m = l->steps;
    const slong length = l->op->length;
    slong count = 0;
    for (slong k = 0; k < m; k++) {
        if (marked[k]) {
            memmove(l->rotation + count * m, l->rotation + k * m, (size_t)m * sizeof(double));
            l->pairs[l->locked + count] = l->pairs[l->locked + k];
            l->pairs[l->locked + count].column = l->locked + count;
            count++;
        }
    }
    double *slab = ebi_alloc(SLAB * count, sizeof *slab);
    for (slong first = 0; count > 0 && first < length; first += SLAB) {
        const int rows = (int)ebi_min(SLAB, length - first);
        double *own = vector_at(l, l->locked) + first;
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, rows, (int)count, (int)m, 1, own,
                    (int)length, l->rotation, (int)m, 0, slab, SLAB);
        for (slong k = 0; k < count; k++) {
            cblas_dcopy(rows, slab + k * SLAB, 1, own + k * length, 1);
        }
    }
    flint_free(slab);
    l->locked += count;
    l->steps = l->most_steps = 0;
}

/* log2 of the factor by which the round has amplified an eigenvector of that value. */
static double amplification(const ebi_lanczos *l, double mu)
{
    double sum = 0;
    for (slong k = 0; k < l->steps; k++) {
        sum += log2(fabs(mu - l->pairs[l->locked + k].mu)) - log2(fmax(l->beta[k], 0x1p-1000));
    }
    return sum;
}

/* The round's last vector has length 1, so an eigenvector that was amplified by p had a share of at
 * most 1 / p in the first. A random share is about 1 / sqrt(n). */
double ebi_lanczos_horizon(const ebi_lanczos *l, int side)
{
    enum { NEAREST_BITS = -50, DOUBLINGS = 80 };
    if (l->steps == 0) {
        return l->locked * l->op->planes == l->op->length ? 0 : HUGE_VAL;
    }
    const ebi_ritz_pair *round = l->pairs + l->locked;
    const double edge = side * round[side > 0 ? l->steps - 1 : 0].mu;
    const double size = fmax(fabs(round[0].mu), fabs(round[l->steps - 1].mu));
    const double enough = log2((double)l->op->length) / 2 + CHANCE_BITS;
    for (int doubling = 0; doubling < DOUBLINGS; doubling++) {
        const double horizon = edge + ldexp(size, NEAREST_BITS + doubling);
        if (amplification(l, side * horizon) >= enough) {
            return fmax(horizon, 0);
        }
    }
    return HUGE_VAL;
}
