/* The start in double precision. Where LAPACK tells the wanted values from the rest, its vectors
 * also invert A - theta B on the rest, for every theta at once. */
#include "approximate/selected/search.h"

#include <cblas.h>

#include "core/process/blas.h"
#include "factor/dense/factor.h"
#include "matrix/doubles.h"
#include "refine/refine.h"

/* In bits below the norm: LAPACK's error, and the least gap that parts two clusters. */
enum { DOUBLE_BITS = 53, NOISE_BITS = 48, APART_BITS = 38 };

/* The most bits that B may lose for its factor to serve in doubles, within LAPACK's own error. */
enum { PLAIN_LOSS = 6 };

static bool has_long_root(const ebi_search *s)
{
    return s->b_factor && s->b_factor->lost > PLAIN_LOSS;
}

static slong congruence_bits(const ebi_search *s)
{
    return has_long_root(s) ? s->b_factor->w.bits : DOUBLE_BITS;
}

static double *to_doubles(const eb_mat *x)
{
    const slong length = x->rows * ebi_mat_planes(x);
    double *entries = ebi_alloc(x->cols * length, sizeof *entries);
    for (slong j = 0; j < x->cols; j++) {
        ebi_mat_get_doubles(entries + j * length, x, j, 0);
    }
    return entries;
}

static double *root_in_doubles(const ebi_search *s, eb_field field, const eb_ctx *ctx)
{
    eb_mat w = ebi_mat_new(s->a->rows, s->a->rows, field, DOUBLE_BITS);
    ebi_mat_set(&w, &s->b_factor->w, ctx);
    double *root = to_doubles(&w);
    eb_mat_clear(&w);
    return root;
}

/* X = op(W)^-1 X, for a lower triangular W of X's field. Each column keeps its own scale. */
static void divide_in_doubles(eb_mat *x, eb_op op, const double *w, const eb_ctx *ctx)
{
    const int n = (int)x->rows;
    const slong length = x->rows * ebi_mat_planes(x);
    double *entries = ebi_alloc(x->cols * length, sizeof *entries);
    slong *size = ebi_alloc(x->cols, sizeof *size);
    for (slong j = 0; j < x->cols; j++) {
        const eb_mat column = ebi_mat_columns(x, j, 1);
        size[j] = ebi_mat_exponent(&column);
        ebi_mat_get_doubles(entries + j * length, x, j, size[j]);
    }
    ebi_blas_begin();
    if (x->im) {
        cblas_ztrsm(CblasColMajor, CblasLeft, CblasLower,
                    op == EB_PLAIN ? CblasNoTrans : CblasConjTrans, CblasNonUnit, n, (int)x->cols,
                    (const double[]){1, 0}, w, n, entries, n);
    } else {
        cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower,
                    op == EB_PLAIN ? CblasNoTrans : CblasTrans, CblasNonUnit, n, (int)x->cols, 1, w,
                    n, entries, n);
    }
    ebi_blas_end();
    for (slong j = 0; j < x->cols; j++) {
        ebi_mat_set_doubles(x, j, entries + j * length, size[j]);
    }
    ebi_count(ctx, EB_COUNT_MUL, x->cols * length * length / 2, DOUBLE_BITS);
    ebi_count(ctx, EB_COUNT_ADD, x->cols * length * length / 2, DOUBLE_BITS);
    flint_free(entries);
    flint_free(size);
}

/* X = W^-1 X, or W^-* X, where S B S = W W*. */
static void divide_by_root(eb_mat *x, eb_op op, const ebi_search *s, const eb_ctx *ctx)
{
    if (has_long_root(s)) {
        eb_ctx own = ebi_ctx_at(ctx, x->bits);
        ebi_solve_triangular(x, EB_LEFT, EB_LOWER, op, &s->b_factor->w, &own);
    } else if (s->b_factor) {
        divide_in_doubles(x, op, s->start.root, ctx);
    }
}

static eb_status call_lapack(ebi_search *s, eb_ctx *ctx)
{
    const slong n = s->a->rows;
    eb_ctx own = ebi_ctx_at(ctx, congruence_bits(s));
    const eb_field field = ebi_form_field(&(ebi_form){.a = s->a, .b = s->b});
    if (ebi_blas_check(ctx) != EB_OK) {
        return EB_ERR_LIMIT;
    }
    eb_mat c = ebi_mat_new_large(n, n, field, own.bits, ctx);
    if (s->b_factor) {
        s->start.root = s->start.root ? s->start.root : root_in_doubles(s, field, ctx);
        ebi_form_round(&c, NULL, &(ebi_form){.a = s->a}, s->b_factor->scale, &own);
        divide_by_root(&c, EB_PLAIN, s, &own);
        eb_mat half = c;
        c = ebi_mat_new_large(n, n, field, own.bits, ctx);
        ebi_mat_adjoint(&c, &half, &own);
        eb_mat_clear(&half);
        divide_by_root(&c, EB_PLAIN, s, &own);
        ebi_mat_mirror_lower(&c, &own);
    } else {
        ebi_exact_round(&c, NULL, s->a, EBI_HERMITIAN, &own);
    }
    const eb_status status = ebi_refine_start(&s->start.d, &s->start.u, &c, &own);
    eb_mat_clear(&c);
    if (status == EB_OK) {
        s->start.top = fmax(ebi_log2_mpfr(s->start.d.re), ebi_log2_mpfr(s->start.d.re + n - 1));
        s->start.entries = to_doubles(&s->start.u);
    }
    return status;
}

eb_status ebi_search_look(ebi_search *s, eb_ctx *ctx)
{
    if (!s->start.entries) {
        const double begin = ebi_now();
        const eb_status status = call_lapack(s, ctx);
        ebi_stage(ctx, "start", begin);
        if (status != EB_OK) {
            return status;
        }
    }
    return isfinite(s->start.top) ? EB_OK : EB_NOT_REACHED;
}

/* log2 of the distance between LAPACK's values i - 1 and i; the norm at the ends. */
static double gap_before(const ebi_start *start, slong i)
{
    return i == 0 || i == start->d.rows ? start->top
                                        : ebi_log2_distance(start->d.re + i, start->d.re + i - 1);
}

static void add_cluster(ebi_search *s, slong first, slong stop, const eb_ctx *ctx)
{
    const ebi_start *start = &s->start;
    const eb_mat columns = ebi_mat_columns(&start->u, first, stop - first);
    const eb_mat values = eb_mat_view(&start->d, first, 0, stop - first, 1);
    eb_mat x = ebi_mat_copy(&columns, congruence_bits(s), ctx);
    divide_by_root(&x, EB_ADJOINT, s, ctx);
    ebi_cluster *cluster =
        ebi_search_add(s, first, &x, &values, s->b_factor ? s->b_factor->scale : NULL, ctx);
    if (cluster) {
        cluster->gap = fmin(gap_before(start, first), gap_before(start, stop));
        cluster->accuracy = ebi_start_rate(s, cluster);
        cluster->started = cluster->raw = true;
        s->lost_lately = ebi_max(s->lost_lately, (slong)(start->top - cluster->gap));
    }
    eb_mat_clear(&x);
}

/* A large cluster about 0 may be a graded spectrum, which shifts can take apart. Elsewhere it is a
 * cluster indeed, and the search gives up. */
eb_status ebi_search_start(ebi_search *s, eb_ctx *ctx)
{
    const ebi_start *start = &s->start;
    eb_status status = ebi_search_look(s, ctx);
    for (slong first = 0, stop = 0; status == EB_OK && first < start->d.rows; first = stop) {
        bool tiny = false;
        do {
            const double size = ebi_log2_mpfr(start->d.re + stop);
            tiny = tiny || size < start->top - APART_BITS;
            if (size > start->top - NOISE_BITS + 2 && isnan(s->aim[stop])) {
                mpfr_set(s->guess.re + stop, start->d.re + stop, MPFR_RNDN);
            }
        } while (gap_before(start, ++stop) < start->top - APART_BITS);
        if (first < s->stop && stop > s->first) {
            if (stop - first <= s->most && !(tiny && stop - first > 1)) {
                add_cluster(s, first, stop, ctx);
            } else if (!tiny) {
                status = EB_NOT_REACHED;
            }
        }
    }
    return status;
}

bool ebi_search_may_be_definite(const ebi_search *s, int sign)
{
    mpfr_srcptr end = s->start.d.re + (sign > 0 ? 0 : s->start.d.rows - 1);
    return mpfr_sgn(end) * sign > 0 || ebi_log2_mpfr(end) < s->start.top - NOISE_BITS;
}

eb_mat ebi_start_vectors(const ebi_search *s, const eb_ctx *ctx)
{
    if (!s->b_factor) {
        return ebi_mat_columns(&s->start.u, 0, s->a->rows);
    }
    eb_mat vectors = ebi_mat_copy(&s->start.u, FLINT_BITS, ctx);
    divide_in_doubles(&vectors, EB_ADJOINT, s->start.root, ctx);
    return vectors;
}

double ebi_start_rate(const ebi_search *s, const ebi_cluster *cluster)
{
    return cluster->gap - (s->start.top - NOISE_BITS);
}

/* y = U x, or U* x. OpenBLAS's zgemv may read past the end of x, so these are products of matrices.
 */
static void times_u(double *y, eb_op op, const ebi_start *start, const double *x, const eb_ctx *ctx)
{
    const int n = (int)start->u.rows;
    const double one[] = {1, 0};
    const double zero[] = {0, 0};
    if (start->u.im) {
        cblas_zgemm(CblasColMajor, op == EB_PLAIN ? CblasNoTrans : CblasConjTrans, CblasNoTrans, n,
                    1, n, one, start->entries, n, x, n, zero, y, n);
    } else {
        cblas_dgemm(CblasColMajor, op == EB_PLAIN ? CblasNoTrans : CblasTrans, CblasNoTrans, n, 1,
                    n, 1, start->entries, n, x, n, 0, y, n);
    }
    const slong terms = start->u.rows * start->u.rows * (start->u.im ? 4 : 1);
    ebi_count(ctx, EB_COUNT_MUL, terms, DOUBLE_BITS);
    ebi_count(ctx, EB_COUNT_ADD, terms, DOUBLE_BITS);
}

/* Column j becomes U (D - theta)^-1 U* times it, without the cluster's own columns of U. */
static void invert_on_the_rest(eb_mat *z, slong j, const ebi_start *start, mpfr_srcptr theta,
                               const ebi_cluster *cluster, const eb_ctx *ctx)
{
    const slong planes = ebi_mat_planes(z);
    const eb_mat column = ebi_mat_columns(z, j, 1);
    const slong size = ebi_mat_exponent(&column);
    const slong top = (slong)start->top;
    double *vector = ebi_alloc(2 * z->rows * planes, sizeof *vector);
    double *weights = vector + z->rows * planes;
    MPFR_DECL_INIT(gap, DOUBLE_BITS);
    ebi_mat_get_doubles(vector, z, j, size);
    times_u(weights, EB_ADJOINT, start, vector, ctx);
    for (slong k = 0; k < z->rows * planes; k++) {
        const slong i = k / planes;
        mpfr_sub(gap, start->d.re + i, theta, MPFR_RNDN);
        mpfr_mul_2si(gap, gap, -top, MPFR_RNDN);
        const bool own = i >= cluster->first && i < ebi_cluster_stop(cluster);
        weights[k] = own ? 0 : weights[k] / mpfr_get_d(gap, MPFR_RNDN);
    }
    times_u(vector, EB_PLAIN, start, weights, ctx);
    ebi_mat_set_doubles(z, j, vector, size - top);
    flint_free(vector);
}

eb_mat ebi_correct_by_start(const eb_mat *r, const eb_mat *theta, const void *data, eb_ctx *ctx)
{
    const ebi_start_data *own = data;
    eb_mat z = ebi_mat_copy(r, congruence_bits(own->search), ctx);
    divide_by_root(&z, EB_PLAIN, own->search, ctx);
    ebi_blas_begin();
    for (slong j = 0; j < z.cols; j++) {
        invert_on_the_rest(&z, j, &own->search->start, theta->re + j, own->cluster[j], ctx);
    }
    ebi_blas_end();
    divide_by_root(&z, EB_ADJOINT, own->search, ctx);
    return z;
}

/* W = U |D - shift - side t|^(1/2), for a margin t of at most half the distance. */
static slong factor_by_pairs(eb_mat *w, bool *negative, const ebi_start *start, mpfr_srcptr shift,
                             int side, double distance, const eb_ctx *ctx)
{
    const slong accuracy = 1 - (slong)floor(distance);
    eb_mat roots = ebi_mat_new(start->d.rows, 1, EB_REAL, FLINT_BITS);
    MPFR_DECL_INIT(margin, 2);
    mpfr_set_si_2exp(margin, side, -accuracy, MPFR_RNDN);
    for (slong i = 0; i < roots.rows; i++) {
        mpfr_ptr root = roots.re + i;
        ebi_fl_sub(root, start->d.re + i, shift, ctx);
        ebi_fl_sub(root, root, margin, ctx);
        negative[i] = mpfr_sgn(root) < 0;
        mpfr_abs(root, root, MPFR_RNDN);
        ebi_fl_sqrt(root, root, ctx);
    }
    *w = ebi_mat_new_large(roots.rows, roots.rows, eb_mat_field(&start->u), FLINT_BITS - 1, ctx);
    ebi_mat_scale_columns_truncated(w, &start->u, &roots, ctx);
    eb_mat_clear(&roots);
    return accuracy;
}

/* A pencil's own pairs would give a multiple of B as the margin, so its form is diagonalized. */
bool ebi_start_factors(ebi_start_claim *out, const ebi_search *s, const ebi_form *form,
                       mpfr_srcptr shift, int side, double distance, eb_ctx *ctx)
{
    const slong n = s->a->rows;
    *out = (ebi_start_claim){.negative = ebi_alloc(n, sizeof(bool)),
                             .scale = ebi_alloc(n, sizeof(slong))};
    if (!s->b_factor) {
        out->accuracy =
            factor_by_pairs(&out->w, out->negative, &s->start, shift, side, distance, ctx);
        return true;
    }
    if (has_long_root(s)) {
        return false;
    }
    eb_ctx own = ebi_ctx_at(ctx, DOUBLE_BITS);
    eb_mat m = ebi_mat_new_large(n, n, ebi_form_field(form), DOUBLE_BITS, ctx);
    ebi_start pairs = {0};
    memcpy(out->scale, s->b_factor->scale, (size_t)n * sizeof *out->scale);
    ebi_form_round(&m, NULL, form, out->scale, &own);
    bool found = ebi_refine_start(&pairs.d, &pairs.u, &m, &own) == EB_OK;
    eb_mat_clear(&m);
    double least = HUGE_VAL;
    for (slong i = 0; found && i < n; i++) {
        least = fmin(least, ebi_log2_mpfr(pairs.d.re + i));
    }
    found = found && isfinite(least);
    if (found) {
        MPFR_DECL_INIT(zero, 2);
        mpfr_set_zero(zero, 1);
        out->accuracy = factor_by_pairs(&out->w, out->negative, &pairs, zero, side, least, ctx);
    }
    eb_mat_clear(&pairs.d);
    eb_mat_clear(&pairs.u);
    return found;
}

void ebi_start_claim_clear(ebi_start_claim *claim)
{
    eb_mat_clear(&claim->w);
    flint_free(claim->negative);
    flint_free(claim->scale);
}
