#include "approximate/screen.h"

#include "factor/dense/factor.h"
#include "matrix/scalars.h"

/* A residual is far worse if it is 2^FAR_BITS times larger. None is that which doubles could leave:
 * all count as 2^-NOISE_BITS |A| at least. Overlaps of vectors need OVERLAP_BITS only. */
enum { FAR_BITS = 10, NOISE_BITS = 50, OVERLAP_BITS = 40 };

/* The overlaps of a vector with its neighbours must add up to less than 1, by Gershgorin's theorem.
 */
static const double MOST_OVERLAP = 1 - 0x1p-10;

typedef struct {
    slong index;
    mag_struct residual; /* at its centre */
    mag_struct rank;     /* the residual at its own value; infinite for a zero vector */
    double overlap;      /* with its good neighbours */
} pair;

typedef struct {
    eb_mat centre; /* the values, or for n pairs the Rayleigh quotients */
    eb_mat gramian;
    pair *pairs;
    mag_t typical; /* the median residual */
} survey;

void ebi_normalize_columns(eb_mat *x, const eb_ctx *ctx)
{
    eb_mat scale = ebi_mat_new(x->cols, 1, EB_REAL, x->bits);
    EBI_ARBS(square);
    for (slong j = 0; j < x->cols; j++) {
        const eb_mat column = ebi_mat_columns(x, j, 1);
        ebi_mat_dot_real(square, &column, &column, x->bits);
        if (arb_is_positive(square)) {
            arf_get_mpfr(scale.re + j, arb_midref(square), MPFR_RNDN);
            mpfr_rec_sqrt(scale.re + j, scale.re + j, MPFR_RNDN);
        }
    }
    ebi_mat_scale_columns(x, x, &scale, ctx);
    eb_mat_clear(&scale);
}

static void distance(mag_t out, mpfr_srcptr x, mpfr_srcptr y)
{
    MPFR_DECL_INIT(difference, MAG_BITS);
    mpfr_sub(difference, x, y, MPFR_RNDN);
    ebi_mag_set_mpfr(out, difference);
}

static int by_rank(const void *left, const void *right)
{
    const pair *x = left;
    const pair *y = right;
    const int order = mag_cmp(&x->rank, &y->rank);
    return order != 0 ? order : (x->index > y->index) - (x->index < y->index);
}

/* For unit vectors x. Sorts the pairs from best to worst. */
static void measure(survey *s, const eb_mat *a, const eb_mat *d, const eb_mat *x, eb_ctx *ctx)
{
    const slong k = x->cols;
    eb_mat r = ebi_mat_new(x->rows, k, eb_mat_field(x), ctx->bits);
    eb_mat scaled = ebi_mat_new(x->rows, 1, eb_mat_field(x), ctx->bits);
    *s = (survey){.centre = ebi_mat_copy(d, ctx->bits, ctx),
                  .gramian = ebi_mat_new(k, k, eb_mat_field(x), OVERLAP_BITS),
                  .pairs = ebi_alloc(k, sizeof(pair))};
    ebi_mul(&r, EBI_SET, EB_PLAIN, a, EB_PLAIN, x, ctx);
    ebi_mul(&s->gramian, EBI_SET, EB_ADJOINT, x, EB_PLAIN, x, ctx);
    EBI_MAGS(noise);
    EBI_ARBS(quotient);
    eb_mat_bound_norm(noise, a);
    mag_mul_2exp_si(noise, noise, -NOISE_BITS);
    for (slong j = 0; j < k; j++) {
        pair *p = s->pairs + j;
        const eb_mat column = ebi_mat_columns(x, j, 1);
        const eb_mat centre = eb_mat_view(&s->centre, j, 0, 1, 1);
        eb_mat image = ebi_mat_columns(&r, j, 1);
        if (k == x->rows) {
            ebi_mat_dot_real(quotient, &column, &image, ctx->bits);
            arf_get_mpfr(centre.re, arb_midref(quotient), MPFR_RNDN);
        }
        ebi_mat_scale_columns(&scaled, &column, &centre, ctx);
        ebi_mat_sub(&image, &image, &scaled, ctx);
        p->index = j;
        eb_mat_bound_frobenius(&p->residual, &image);
        distance(&p->rank, centre.re, d->re + j);
        mag_hypot(&p->rank, &p->rank, &p->residual);
        if (mpfr_zero_p(eb_mat_re(&s->gramian, j, j))) {
            mag_inf(&p->rank);
        }
    }
    qsort(s->pairs, (size_t)k, sizeof(pair), by_rank);
    mag_max(s->typical, &s->pairs[(k - 1) / 2].residual, noise);
    eb_mat_clear(&r);
    eb_mat_clear(&scaled);
}

/* The overlap of two pairs whose residuals nearly reach each other's centres; else -1. */
static double overlap(const survey *s, const pair *p, const pair *q)
{
    EBI_MAGS(apart, reach, size);
    distance(apart, s->centre.re + p->index, s->centre.re + q->index);
    mag_add(reach, &p->residual, &q->residual);
    mag_mul_2exp_si(reach, reach, 1);
    if (mag_cmp(apart, reach) > 0) {
        return -1;
    }
    const eb_mat product = eb_mat_view(&s->gramian, p->index, q->index, 1, 1);
    eb_mat_bound_frobenius(size, &product);
    return mag_get_d(size);
}

/* Whether p may join the first `count` pairs. If so, their overlaps take it in. */
static bool admit(survey *s, pair *p, slong count)
{
    EBI_MAGS(allowed);
    bool good = mag_is_finite(&p->rank);
    for (const pair *q = s->pairs; good && q < s->pairs + count; q++) {
        const double shared = overlap(s, p, q);
        if (shared >= 0) {
            mag_max(allowed, &q->residual, s->typical);
            mag_mul_2exp_si(allowed, allowed, FAR_BITS);
            p->overlap += shared;
            good = mag_cmp(&p->residual, allowed) <= 0 &&
                   fmax(p->overlap, q->overlap + shared) < MOST_OVERLAP;
        }
    }
    for (pair *q = s->pairs; good && q < s->pairs + count; q++) {
        q->overlap += fmax(overlap(s, p, q), 0);
    }
    return good;
}

static int ascending(const void *left, const void *right)
{
    const slong x = *(const slong *)left;
    const slong y = *(const slong *)right;
    return (x > y) - (x < y);
}

/* The exponents of the magnitudes are MPFR's, so these hold no memory. */
static slong screen(slong *good, const eb_mat *a, const eb_mat *d, const eb_mat *x, eb_ctx *ctx)
{
    survey s;
    measure(&s, a, d, x, ctx);
    slong count = 0;
    for (pair *p = s.pairs; p < s.pairs + x->cols; p++) {
        if (admit(&s, p, count)) {
            good[count] = p->index;
            s.pairs[count++] = *p;
        }
    }
    qsort(good, (size_t)count, sizeof *good, ascending);
    eb_mat_clear(&s.centre);
    eb_mat_clear(&s.gramian);
    flint_free(s.pairs);
    return count;
}

/* With B = L L*, the pencil is the matrix L^-1 A L^-* with the vectors L* X. */
slong ebi_screen_pairs(slong *good, const eb_mat *a, const eb_mat *b, const eb_mat *d,
                       const eb_mat *x, eb_ctx *ctx)
{
    if (!b) {
        return screen(good, a, d, x, ctx);
    }
    eb_mat l = ebi_mat_copy(b, ctx->bits, ctx);
    eb_mat c = ebi_mat_new(a->rows, a->rows, ebi_field_join(a, b), ctx->bits);
    eb_mat y = ebi_mat_new(x->rows, x->cols, eb_mat_field(x), ctx->bits);
    slong count = 0;
    if (ebi_cholesky(&l, ctx) == EBI_NO_PIVOT_FAILED && !ebi_cancelled(ctx)) {
        ebi_mat_set(&c, a, ctx);
        ebi_solve_triangular(&c, EB_LEFT, EB_LOWER, EB_PLAIN, &l, ctx);
        ebi_solve_triangular(&c, EB_RIGHT, EB_LOWER, EB_ADJOINT, &l, ctx);
        ebi_mul(&y, EBI_SET, EB_ADJOINT, &l, EB_PLAIN, x, ctx);
        ebi_normalize_columns(&y, ctx);
        count = screen(good, &c, d, &y, ctx);
    }
    eb_mat_clear(&l);
    eb_mat_clear(&c);
    eb_mat_clear(&y);
    return count;
}
