/* Arrowhead diagonalization (Gu and Eisenstat): deflate, find the roots, rebuild the shaft from
 * them, and apply the eigenvectors of that nearby arrowhead. */
#include "tridiagonal/dc/arrowhead.h"

#include "core/jobs.h"

/* The shaft's sum has the most sources: the roots and the poles. */
void ebi_arrowhead_plan_init(ebi_arrowhead_plan *plan, slong n, eb_secular method,
                             const eb_ctx *ctx)
{
    /* Logarithms of the paper's eps, of eps / 2n and of eps^4 / (64 n^4 (n + 1)). */
    const double order = log2((double)ebi_max(n, 1));
    const double next = log2((double)n + 1);
    const double eps = fmin((log2(9408) + 8 * order + 2 * next - (double)ctx->bits) / 7, -1);
    *plan = (ebi_arrowhead_plan){method,
                                 {.accuracy = ctx->bits},
                                 (slong)floor(eps - 1 - order),
                                 (slong)floor(4 * eps - 6 - 4 * order - next)};
    if (ebi_fmm_pays(2 * n - 3, ctx->bits, ctx)) {
        ebi_fmm_tables_init(&plan->tables, EB_FMM_LOG, EB_FMM_INVERSE_SQUARE, ctx->bits, ctx);
    }
}

void ebi_arrowhead_plan_clear(ebi_arrowhead_plan *plan)
{
    ebi_fmm_tables_clear(&plan->tables);
}

double ebi_arrowhead_bytes(slong n, slong columns, const eb_ctx *ctx)
{
    return ebi_mat_bytes(n, 2 * columns + 16, EB_REAL, ctx->bits) +
           fmax(ebi_fmm_bytes(n, columns, ctx->bits, ctx), ebi_fmm_bytes(2 * n, 1, ctx->bits, ctx));
}

/* The lengths of the eigenvectors, from the near part of their squares. */
static void complete_lengths(eb_mat *lengths, const ebi_fmm_tree *tree, const eb_mat *z,
                             eb_ctx *ctx)
{
    eb_mat squares = ebi_mat_new(z->rows, 1, EB_REAL, ctx->bits);
    for (slong j = 0; tree->locals > 0 && j < z->rows; j++) {
        ebi_fl_mul(squares.re + j, eb_mat_re(z, j, 0), eb_mat_re(z, j, 0), ctx);
    }
    const ebi_fmm_sum sum = {.kernel = EB_FMM_INVERSE_SQUARE, .charges = &squares};
    ebi_fmm_add_far(lengths, tree, &sum, ctx);
    for (mpfr_ptr x = lengths->re; x < lengths->re + lengths->rows; x++) {
        mpfr_abs(x, x, MPFR_RNDN); /* at a few bits even a sum of squares can go wrong */
        ebi_rounded_si(mpfr_add, x, 1, x, ctx);
        ebi_fl_sqrt(x, x, ctx);
    }
    ebi_count(ctx, EB_COUNT_ADD, lengths->rows, ctx->bits);
    eb_mat_clear(&squares);
}

typedef struct {
    const eb_mat *b, *sums, *lengths;
} normalisation;

static void normalise_column(slong c, const void *data, eb_ctx *ctx)
{
    const normalisation *task = data;
    for (slong i = task->b->rows - 1; i >= 0; i--) { /* row 0 is needed until the end */
        mpfr_ptr sum = eb_mat_re(task->sums, i, c);
        ebi_fl_add(sum, sum, eb_mat_re(task->b, 0, c), ctx);
        ebi_fl_div(eb_mat_re(task->b, i, c), sum, task->lengths->re + i, ctx);
    }
}

/* Row i becomes (B(0, :) + the sum of z(j) B(j + 1, :) / (root(i) - pole(j))) / length(i). */
void ebi_arrowhead_apply(eb_mat *b, slong split, const ebi_arrowhead *h, const eb_mat *roots,
                         const ebi_arrowhead_plan *plan, eb_ctx *ctx)
{
    const slong n = roots->rows;
    const eb_mat pole_column = ebi_arrowhead_poles(h);
    ebi_point *poles = ebi_points(&pole_column);
    ebi_point *targets = ebi_points(roots);
    ebi_fmm_tree tree;
    ebi_fmm_tree_init(&tree, poles, n - 1, targets, n, &plan->tables, ebi_fmm_use_for(b->cols),
                      ctx);
    eb_mat lengths = ebi_mat_new(n, 1, EB_REAL, ctx->bits);
    for (int p = 0; p < ebi_mat_planes(b); p++) {
        const eb_mat plane = ebi_mat_plane(b, p);
        const eb_mat weights = eb_mat_view(&plane, 1, 0, n - 1, b->cols);
        const ebi_fmm_sum sum = {
            .kernel = EB_FMM_INVERSE, .charges = &h->z, .weights = &weights, .split = split};
        eb_mat sums = ebi_mat_new(n, b->cols, EB_REAL, ctx->bits);
        ebi_fmm_add_far(&sums, &tree, &sum, ctx);
        ebi_fmm_add_near(&sums, p == 0 ? &lengths : NULL, &tree, &sum, ctx);
        if (p == 0) {
            complete_lengths(&lengths, &tree, &h->z, ctx);
        }
        const normalisation task = {&plane, &sums, &lengths};
        ebi_run_jobs(normalise_column, &task, b->cols, 2 * n * b->cols, ctx);
        eb_mat_clear(&sums);
    }
    eb_mat_clear(&lengths);
    ebi_fmm_tree_clear(&tree);
    flint_free(poles);
    flint_free(targets);
}

static void solve_deflated(ebi_arrowhead *h, eb_mat *b, slong split, const ebi_arrowhead_plan *plan,
                           eb_ctx *ctx)
{
    eb_mat roots = ebi_mat_new(h->d.rows, 2, EB_REAL, ctx->bits);
    ebi_arrowhead_roots(&roots, h, plan, ctx);
    if (b->cols > 0 && !ebi_cancelled(ctx)) {
        ebi_arrowhead_shaft(&h->z, h, &roots, plan, ctx);
        ebi_arrowhead_apply(b, split, h, &roots, plan, ctx);
    }
    const eb_mat poles = ebi_mat_columns(&roots, 0, 1);
    const eb_mat offsets = ebi_mat_columns(&roots, 1, 1);
    ebi_mat_add(&h->d, &poles, &offsets, ctx);
    eb_mat_clear(&roots);
}

void ebi_arrowhead_solve(ebi_arrowhead *h, eb_mat *b, slong split, const ebi_arrowhead_plan *plan,
                         eb_ctx *ctx)
{
    const slong n = h->d.rows;
    const slong exponent = ebi_max(ebi_mat_exponent(&h->d), ebi_mat_exponent(&h->z));
    ebi_mat_scale_2exp(&h->d, -exponent);
    ebi_mat_scale_2exp(&h->z, -exponent);
    const bool published = plan->method == EB_SECULAR_TOLERANCES;
    MPFR_DECL_INIT(tolerance, 2);
    mpfr_set_ui_2exp(tolerance, 1, ebi_max(plan->deflation, 1 - ctx->bits), MPFR_RNDN);
    const slong order = ebi_arrowhead_deflate(h, b, published ? tolerance : NULL, published, ctx);
    if (order < n) {
        ebi_tally(ctx, "deflated", (uint64_t)(n - order));
    }
    if (order > 1) {
        ebi_arrowhead rest = {eb_mat_view(&h->d, 0, 0, order, 1),
                              eb_mat_view(&h->z, 0, 0, order - 1, 1)};
        eb_mat rows = eb_mat_view(b, 0, 0, order, b->cols);
        solve_deflated(&rest, &rows, split, plan, ctx);
    }
    ebi_mat_scale_2exp(&h->d, exponent);
    eb_mat columns = ebi_mat_transposed(b);
    ebi_mat_sort_pairs(&h->d, b->cols > 0 ? &columns : NULL, ctx);
}
