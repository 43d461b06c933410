/* Telling whether an exact matrix is Hermitian, and making it so. */
#include "core/jobs.h"
#include "matrix/computed.h"
#include "matrix/scalars.h"

static eb_status check_square(const eb_exact *a, eb_ctx *ctx)
{
    if (a->rows != a->cols) {
        return ebi_fail(ctx, EB_ERR_INPUT, "the matrix is not square: it is %ld x %ld", a->rows,
                        a->cols);
    }
    return EB_OK;
}

bool ebi_exact_mirrored(const eb_exact *a, slong k, slong mirror)
{
    if (mirror < 0 || !fmpq_equal(a->re + k, a->re + mirror)) {
        return false;
    }
    if (!a->im) {
        return true;
    }
    const fmpq *x = a->im + k;
    const fmpq *y = a->im + mirror;
    return fmpq_sgn(x) == -fmpq_sgn(y) && fmpz_cmpabs(fmpq_numref(x), fmpq_numref(y)) == 0 &&
           fmpz_equal(fmpq_denref(x), fmpq_denref(y));
}

typedef struct {
    fmpq_t re, im, radius;
} entry;

static entry get_entry(const eb_exact *a, slong i, slong j)
{
    entry e = {{{0, 1}}, {{0, 1}}, {{0, 1}}};
    EBI_MAGS(radius);
    eb_exact_get(e.re, e.im, radius, a, i, j);
    mag_get_fmpq(e.radius, radius);
    return e;
}

static void clear_entry(entry *e)
{
    fmpq_clear(e->re);
    fmpq_clear(e->im);
    fmpq_clear(e->radius);
}

/* excess = |a(i, j) - conj a(j, i)|^2 - (the sum of their radii)^2, positive if they are apart. */
static void pair_excess(fmpq_t excess, const eb_exact *a, slong i, slong j)
{
    entry own = get_entry(a, i, j);
    entry mirror = get_entry(a, j, i);
    fmpq_sub(own.re, own.re, mirror.re);
    fmpq_add(own.im, own.im, mirror.im);
    fmpq_add(own.radius, own.radius, mirror.radius);
    fmpq_mul(excess, own.re, own.re);
    fmpq_addmul(excess, own.im, own.im);
    fmpq_submul(excess, own.radius, own.radius);
    clear_entry(&own);
    clear_entry(&mirror);
}

enum { TEXT_SIZE = 96 };

static void describe_entry(char text[TEXT_SIZE], const eb_exact *a, slong i, slong j)
{
    MPFR_DECL_INIT(re, 96);
    MPFR_DECL_INIT(im, 96);
    const slong k = ebi_exact_find(a, i, j);
    mpfr_set_zero(re, 1);
    mpfr_set_zero(im, 1);
    if (k >= 0) {
        ebi_round_fmpq(re, a->re + k);
        if (a->im) {
            ebi_round_fmpq(im, a->im + k);
        }
    }
    if (mpfr_zero_p(im)) {
        mpfr_snprintf(text, TEXT_SIZE, "%.20Rg", re);
    } else {
        mpfr_snprintf(text, TEXT_SIZE, "%.20Rg%+.20Rgi", re, im);
    }
}

/* Whether the worst pair is off by at most a thousandth of the largest entry, as after rounding. */
static bool is_near(const eb_exact *a, const fmpq_t excess)
{
    enum { SQUARED_RATIO = 1000000 };
    fmpq_t bound;
    fmpq_t square;
    fmpq_init(bound);
    fmpq_init(square);
    fmpq_mul_ui(bound, excess, SQUARED_RATIO);
    bool near = false;
    for (slong k = 0; !near && k < ebi_exact_entries(a); k++) {
        fmpq_mul(square, a->re + k, a->re + k);
        if (a->im) {
            fmpq_addmul(square, a->im + k, a->im + k);
        }
        near = fmpq_cmp(bound, square) <= 0;
    }
    fmpq_clear(bound);
    fmpq_clear(square);
    return near;
}

static eb_status refuse(const eb_exact *a, slong i, slong j, const fmpq_t excess, eb_ctx *ctx)
{
    char lower[TEXT_SIZE];
    char upper[TEXT_SIZE];
    char apart[TEXT_SIZE];
    const char *verdict = is_near(a, excess) ? "; it is nearly so" : "";
    describe_entry(lower, a, i, j);
    if (i == j) {
        return ebi_fail(ctx, EB_ERR_INPUT,
                        "the matrix is not Hermitian: diagonal entry (%ld, %ld) is %s, not real%s",
                        i + 1, j + 1, lower, verdict);
    }
    MPFR_DECL_INIT(distance, 32);
    ebi_round_fmpq(distance, excess);
    mpfr_sqrt(distance, distance, MPFR_RNDN);
    mpfr_snprintf(apart, sizeof apart, "%.3Rg", distance);
    describe_entry(upper, a, j, i);
    return ebi_fail(ctx, EB_ERR_INPUT,
                    "the matrix is not Hermitian: entry (%ld, %ld) is %s but entry (%ld, %ld) is "
                    "%s (the worst pair, off by %s)%s",
                    i + 1, j + 1, lower, j + 1, i + 1, upper, apart, verdict);
}

/* If the entries on and below the diagonal have their mirrors, and no more stand above, all do. */
static bool is_mirrored(const eb_exact *a, const eb_ctx *ctx)
{
    slong unmatched = 0;
    slong excess = 0;
    const int threads = ebi_threads_for(ctx, ebi_exact_entries(a), 1);
#pragma omp parallel for num_threads(threads) if (threads > 1) schedule(static, 8) reduction(+ : unmatched, excess)
    for (slong j = 0; j < a->cols; j++) {
        EBI_WORKER;
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            const slong i = a->row[k];
            excess += (i < j) - (i > j);
            unmatched += i >= j && !ebi_exact_mirrored(a, k, ebi_exact_find(a, j, i));
        }
    }
    return unmatched == 0 && excess == 0;
}

eb_status eb_exact_check_hermitian(const eb_exact *a, eb_ctx *ctx)
{
    if (check_square(a, ctx) != EB_OK) {
        return EB_ERR_INPUT;
    }
    const ebi_caller caller = ebi_enter();
    if (is_mirrored(a, ctx)) {
        return ebi_leave(caller, EB_OK, ctx);
    }
    fmpq_t excess;
    fmpq_t worst;
    fmpq_init(excess);
    fmpq_init(worst);
    slong worst_row = -1;
    slong worst_col = -1;
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            const slong i = a->row[k];
            const slong mirror = ebi_exact_find(a, j, i);
            if ((i < j && mirror >= 0) || ebi_exact_mirrored(a, k, mirror)) {
                continue;
            }
            pair_excess(excess, a, i, j);
            if (fmpq_cmp(excess, worst) > 0) {
                fmpq_swap(excess, worst);
                worst_row = ebi_max(i, j);
                worst_col = ebi_min(i, j);
            }
        }
    }
    const eb_status status = worst_row < 0 ? EB_OK : refuse(a, worst_row, worst_col, worst, ctx);
    fmpq_clear(excess);
    fmpq_clear(worst);
    return ebi_leave(caller, status, ctx);
}

/* Adds half of a computed entry to its place, and its conjugate to the mirror's. */
static eb_status put_halves(eb_builder *builder, const eb_exact *a, slong k, slong j,
                            ebi_node *copies, eb_ctx *ctx)
{
    ebi_graph *graph = ebi_builder_graph(builder);
    const ebi_node factor = ebi_graph_constant(graph, &(fmpq){1, 2}, NULL);
    const ebi_node whole =
        ebi_graph_import(graph, &a->computed->graph, ebi_computed_node(a, k), copies);
    if (a->row[k] == j) {
        const ebi_node real = ebi_graph_node(graph, EBI_OP_RE, whole, EBI_NO_NODE, EBI_NO_NODE);
        return ebi_builder_put_node(builder, j, j, real, ctx);
    }
    const ebi_node half = ebi_graph_node(graph, EBI_OP_MUL, factor, whole, EBI_NO_NODE);
    const ebi_node image = ebi_graph_node(graph, EBI_OP_CONJ, half, EBI_NO_NODE, EBI_NO_NODE);
    const eb_status status = ebi_builder_put_node(builder, a->row[k], j, half, ctx);
    return status == EB_OK ? ebi_builder_put_node(builder, j, a->row[k], image, ctx) : status;
}

eb_status eb_exact_symmetrize(eb_exact **out, const eb_exact *a, eb_ctx *ctx)
{
    eb_builder *builder = NULL;
    eb_status status = check_square(a, ctx);
    if (status == EB_OK) {
        status = ebi_builder_internal(&builder, a->rows, a->cols, ctx);
    }
    fmpq *half = _fmpq_vec_init(2);
    const fmpq *im = a->im ? half + 1 : NULL;
    ebi_node *copies = ebi_alloc(a->computed ? a->computed->graph.count + 1 : 0, sizeof *copies);
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j]; status == EB_OK && k < a->start[j + 1]; k++) {
            if (ebi_computed_node(a, k)) {
                status = put_halves(builder, a, k, j, copies, ctx);
                continue;
            }
            eb_exact_get(half, half + 1, NULL, a, a->row[k], j);
            fmpq_div_2exp(half, half, 1);
            fmpq_div_2exp(half + 1, half + 1, 1);
            ebi_extent extent = ebi_exact_extent(a, k);
            mag_mul_2exp_si(extent.radius, extent.radius, -1);
            mag_mul_2exp_si(extent.real_reach, extent.real_reach, -1);
            mag_mul_2exp_si(extent.imaginary_reach, extent.imaginary_reach, -1);
            status = ebi_builder_put(builder, a->row[k], j, half, im, &extent, ctx);
            fmpq_neg(half + 1, half + 1);
            if (status == EB_OK) {
                status = ebi_builder_put(builder, j, a->row[k], half, im, &extent, ctx);
            }
        }
    }
    _fmpq_vec_clear(half, 2);
    flint_free(copies);
    return ebi_builder_end(out, builder, status);
}

static bool has_radii_above_alone(const eb_exact *a)
{
    for (slong j = 0; a->radius && j < a->cols; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            if (a->row[k] >= j && !mag_is_zero(a->radius + k)) {
                return false;
            }
        }
    }
    return a->radius != NULL;
}

eb_status ebi_exact_from_lower(eb_exact **out, const eb_exact *a, eb_ctx *ctx)
{
    *out = NULL;
    if (!has_radii_above_alone(a)) {
        return EB_OK;
    }
    eb_builder *builder = NULL;
    eb_status status = ebi_builder_internal(&builder, a->rows, a->cols, ctx);
    fmpq_t conjugate;
    fmpq_init(conjugate);
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j]; status == EB_OK && k < a->start[j + 1]; k++) {
            const slong i = a->row[k];
            if (i >= j) {
                status =
                    eb_builder_add(builder, i, j, a->re + k, a->im ? a->im + k : NULL, NULL, ctx);
            }
            if (i > j && a->im) {
                fmpq_neg(conjugate, a->im + k);
            }
            if (i > j && status == EB_OK) {
                status =
                    eb_builder_add(builder, j, i, a->re + k, a->im ? conjugate : NULL, NULL, ctx);
            }
        }
    }
    fmpq_clear(conjugate);
    return ebi_builder_end(out, builder, status);
}
