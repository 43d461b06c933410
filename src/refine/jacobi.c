/* The start for a graded matrix: one-sided Jacobi on the columns of L |D|^(1/2), with hyperbolic
 * rotations between opposite signs (Demmel and Veselic; Slapnicar). */
#include <cblas.h>
#include <complex.h>

#include "refine/graded.h"

enum { MAX_SWEEPS = 40, DOUBLE_BITS = 53 };

/* Cosines that are rounding errors; cosines that need no further sweep; and entries that are
 * dropped, as subnormal numbers are slow. */
static const double ORTHOGONAL = 0x1p-53, CONVERGED = 0x1p-44, NEGLIGIBLE = 0x1p-200;

/* Stands for sqrt(weight) 2^size x. Doubles cannot hold that product. */
typedef struct {
    double *x;     /* n entries of X, then n of Y; complex ones are interleaved */
    double square; /* |x|^2 */
    double weight;
    slong size;
    int sign;
} column;

typedef struct {
    int n, planes;
} shape;

static double complex dot(const double *x, const double *y, shape s)
{
    if (s.planes == 1) {
        return cblas_ddot(s.n, x, 1, y, 1);
    }
    double complex result = 0;
    cblas_zdotc_sub(s.n, x, 1, y, 1, &result);
    return result;
}

static void add_multiple(column *to, double complex factor, const column *from, shape s)
{
    if (s.planes == 1) {
        cblas_daxpy(2 * s.n, creal(factor), from->x, 1, to->x, 1);
    } else {
        cblas_zaxpy(2 * s.n, &factor, from->x, 1, to->x, 1);
    }
    to->square = cblas_ddot(s.n * s.planes, to->x, 1, to->x, 1);
}

/* Makes two columns orthogonal, by two shears and a change of weights. p has the larger size.
 * Returns the square of the cosine that they had. */
static double rotate(column *p, column *q, shape s)
{
    const double complex b = dot(p->x, q->x, s);
    const double b_squared = creal(b) * creal(b) + cimag(b) * cimag(b);
    const double cosine_squared = b_squared / (p->square * q->square);
    if (cosine_squared <= ORTHOGONAL * ORTHOGONAL) {
        return cosine_squared;
    }
    const slong apart = p->size - q->size;
    const double ratio =
        apart > 80 ? 0 : p->sign * q->sign * ldexp(q->weight / p->weight, -2 * (int)apart);
    const double a = p->square - ratio * q->square;
    const double tangent = 2 / (a + copysign(sqrt(a * a + 4 * ratio * b_squared), a));
    const double stretch = 1 + ratio * tangent * tangent * b_squared;
    add_multiple(q, -tangent * b, p, s);
    if (ratio != 0) {
        add_multiple(p, ratio * tangent / stretch * conj(b), q, s);
        p->weight *= stretch;
        q->weight /= stretch;
    }
    return cosine_squared;
}

/* False if the column has broken down. */
static bool normalise(column *c, shape s)
{
    const double square = cblas_ddot(s.n * s.planes, c->x, 1, c->x, 1);
    const double factor = 1 / sqrt(square);
    for (int i = 0; i < 2 * s.n * s.planes; i++) {
        c->x[i] = fabs(c->x[i]) < NEGLIGIBLE ? 0 : c->x[i] * factor;
    }
    c->weight *= square;
    c->square = 1;
    return isnormal(c->weight) && c->weight > 0;
}

static bool iterate(column *columns, shape s, eb_ctx *ctx)
{
    double worst = 1;
    for (int sweep = 0; sweep < MAX_SWEEPS; sweep++) {
        for (int j = 0; j < s.n; j++) {
            if (!normalise(columns + j, s)) {
                return false;
            }
        }
        if (worst <= CONVERGED * CONVERGED) {
            return true;
        }
        worst = 0;
        for (column *p = columns; p < columns + s.n; p++) {
            if (ebi_poll(ctx, "jacobi", (double)(p - columns) / s.n) != EB_OK) {
                return false;
            }
            for (column *q = p + 1; q < columns + s.n; q++) {
                worst = fmax(worst, p->size >= q->size ? rotate(p, q, s) : rotate(q, p, s));
            }
        }
        ebi_tally(ctx, "jacobi sweeps", 1);
    }
    return false;
}

static mpfr_ptr part(const eb_mat *a, int index, slong j, shape s)
{
    const slong i = index / s.planes;
    return index % s.planes ? eb_mat_im(a, i, j) : eb_mat_re(a, i, j);
}

bool ebi_graded_start(ebi_graded_pairs *p, eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong n = p->l.rows;
    const shape s = {(int)n, ebi_mat_planes(&p->l)};
    const int half = s.n * s.planes;
    double *entries = ebi_alloc(2 * n * half, sizeof *entries);
    column *columns = ebi_alloc(n, sizeof *columns);
    for (slong j = 0; j < n; j++) {
        columns[j] = (column){entries + 2 * j * half, 1, 1, p->size[j], mpfr_sgn(p->sign->re + j)};
        for (int i = 0; i < half; i++) {
            columns[j].x[i] = mpfr_get_d(part(&p->l, i, j, s), MPFR_RNDN);
        }
        columns[j].x[half + j * s.planes] = 1;
    }
    ebi_blas_begin();
    const bool converged = iterate(columns, s, ctx);
    ebi_blas_end();
    p->d = ebi_mat_new(n, 1, EB_REAL, DOUBLE_BITS);
    p->y = ebi_mat_new_large(n, n, eb_mat_field(&p->l), DOUBLE_BITS, ctx);
    for (slong j = 0; j < n; j++) {
        mpfr_set_d(p->d.re + j, columns[j].sign * columns[j].weight, MPFR_RNDN);
        mpfr_mul_2si(p->d.re + j, p->d.re + j, 2 * p->size[j], MPFR_RNDN);
        for (int i = 0; i < half; i++) {
            mpfr_set_d(part(&p->y, i, j, s), columns[j].x[half + i], MPFR_RNDN);
        }
    }
    flint_free(columns);
    flint_free(entries);
    ebi_stage(ctx, "jacobi", start);
    return converged;
}
