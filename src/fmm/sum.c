/* Sums at the targets of a tree. */
#include "core/jobs.h"
#include "fmm/fmm.h"
#include "fmm/product.h"

/* The kernel is formed for so many targets at a time, or for one per column if that is more. */
enum { PANEL_ROWS = 16 };
enum { POLL_ROWS = 512 };

typedef struct {
    const ebi_fmm_tree *tree;
    const ebi_fmm_sum *sum;
    const eb_mat *out, *squares, *locals;
} evaluation;

void ebi_fmm_add_weighted(eb_mat *out, const eb_mat *a, const ebi_fmm_sum *sum, ebi_run sources,
                          eb_ctx *ctx)
{
    if (sum->weights) {
        const eb_mat weights = ebi_run_rows(sum->weights, sources);
        ebi_fmm_add_split_product(out, a, &weights, sum->split, ctx);
        return;
    }
    for (slong j = 0; j < a->cols; j++) {
        for (slong i = 0; i < a->rows; i++) {
            ebi_fl_add(eb_mat_re(out, i, 0), eb_mat_re(out, i, 0), eb_mat_re(a, i, j), ctx);
        }
    }
}

/* x becomes charges(j) k(x), or 0 if that source does not count. */
static void apply_kernel(mpfr_ptr x, const ebi_fmm_sum *sum, slong j, const eb_ctx *ctx)
{
    mpfr_srcptr charge = sum->charges ? eb_mat_re(sum->charges, j, 0) : NULL;
    if (mpfr_zero_p(x) || sum->side == (mpfr_signbit(x) ? EB_FMM_LOWER : EB_FMM_UPPER)) {
        mpfr_set_zero(x, 1);
        return;
    }
    if (sum->kernel == EB_FMM_LOG) {
        mpfr_abs(x, x, MPFR_RNDN);
        ebi_rounded_function(mpfr_log, x, x, ctx);
        ebi_count(ctx, EB_COUNT_ELEMENTARY, 1, ctx->bits);
        if (charge) {
            ebi_fl_mul(x, x, charge, ctx);
        }
        return;
    }
    if (sum->kernel == EB_FMM_INVERSE_SQUARE) {
        ebi_fl_mul(x, x, x, ctx);
    }
    if (charge) {
        ebi_fl_div(x, charge, x, ctx);
    } else {
        ebi_rounded_si(mpfr_div, x, 1, x, ctx);
        ebi_count(ctx, EB_COUNT_DIV, 1, ctx->bits);
    }
}

typedef struct {
    const evaluation *e;
    ebi_run targets, sources;
    eb_mat kernel; /* sources x targets */
} panel;

static void form_kernel(slong index, const void *data, eb_ctx *ctx)
{
    const panel *p = data;
    const ebi_fmm_tree *tree = p->e->tree;
    const slong i = p->targets.first + index;
    mpfr_ptr entry = eb_mat_re(&p->kernel, 0, index);
    eb_mat square = ebi_mat_new(1, 1, EB_REAL, ctx->bits);
    slong additions = 0;
    for (slong j = p->sources.first; j < p->sources.end; j++, entry++) {
        additions += ebi_point_sub(entry, tree->targets[i], tree->sources[j], ctx);
        apply_kernel(entry, p->e->sum, j, ctx);
        if (p->e->squares) {
            mpfr_ptr total = eb_mat_re(p->e->squares, i, 0);
            ebi_fl_mul(square.re, entry, entry, ctx);
            ebi_fl_add(total, total, square.re, ctx);
        }
    }
    ebi_count(ctx, EB_COUNT_ADD, additions, ctx->bits);
    eb_mat_clear(&square);
}

static slong panel_rows(const evaluation *e)
{
    return ebi_max(PANEL_ROWS, e->out->cols);
}

static void add_panel(slong index, const void *data, eb_ctx *ctx)
{
    panel p = *(const panel *)data;
    p.targets.first += index * panel_rows(p.e);
    p.targets.end = ebi_min(p.targets.end, p.targets.first + panel_rows(p.e));
    if (p.targets.first / POLL_ROWS != p.targets.end / POLL_ROWS) {
        (void)ebi_poll(ctx, "near fields", (double)p.targets.first / (double)p.e->out->rows);
    }
    const slong rows = ebi_run_length(p.targets);
    p.kernel = ebi_mat_new(ebi_run_length(p.sources), rows, EB_REAL, ctx->bits);
    ebi_run_jobs(form_kernel, &p, rows, 4 * rows * p.kernel.rows, ctx);
    const eb_mat kernel = ebi_mat_transposed(&p.kernel);
    eb_mat out = ebi_run_rows(p.e->out, p.targets);
    ebi_fmm_add_weighted(&out, &kernel, p.e->sum, p.sources, ctx);
    eb_mat_clear(&p.kernel);
}

static void add_near_field(slong index, const void *data, eb_ctx *ctx)
{
    const evaluation *e = data;
    const ebi_fmm_box *box = e->tree->box + index;
    if (ebi_fmm_is_leaf(box)) {
        const panel whole = {.e = e, .targets = box->targets, .sources = box->near};
        const slong rows = ebi_run_length(box->targets);
        ebi_run_jobs(add_panel, &whole, (rows + panel_rows(e) - 1) / panel_rows(e),
                     4 * rows * ebi_run_length(box->near), ctx);
    }
}

void ebi_fmm_add_near(eb_mat *out, eb_mat *squares, const ebi_fmm_tree *tree,
                      const ebi_fmm_sum *sum, eb_ctx *ctx)
{
    const evaluation e = {tree, sum, out, squares, NULL};
    ebi_run_jobs(add_near_field, &e, tree->boxes, 64 * out->rows * out->cols, ctx);
}

static void add_local_expansion(slong index, const void *data, eb_ctx *ctx)
{
    const evaluation *e = data;
    const ebi_fmm_box *box = e->tree->box + index;
    if (!ebi_fmm_is_leaf(box) || box->local == EBI_FMM_NONE) {
        return;
    }
    eb_mat out = ebi_run_rows(e->out, box->targets);
    const eb_mat local = ebi_mat_columns(e->locals, box->local * out.cols, out.cols);
    eb_mat basis = ebi_mat_new(local.rows, out.rows, EB_REAL, ctx->bits);
    ebi_fmm_basis(&basis, box, e->tree->targets + box->targets.first, NULL, ctx);
    const eb_mat values = ebi_mat_transposed(&basis);
    ebi_fmm_add_product(&out, &values, &local, ctx);
    eb_mat_clear(&basis);
}

void ebi_fmm_add_far(eb_mat *out, const ebi_fmm_tree *tree, const ebi_fmm_sum *sum, eb_ctx *ctx)
{
    if (tree->locals == 0 || out->cols == 0) {
        return;
    }
    eb_mat multipoles = ebi_fmm_multipoles(tree, sum, ctx);
    eb_mat locals = ebi_fmm_locals(tree, &multipoles, sum, ctx);
    eb_mat_clear(&multipoles);
    const evaluation e = {tree, sum, out, NULL, &locals};
    ebi_run_jobs(add_local_expansion, &e, tree->boxes, out->rows * out->cols * locals.rows, ctx);
    eb_mat_clear(&locals);
}

double ebi_fmm_bytes(slong n, slong columns, slong accuracy, const eb_ctx *ctx)
{
    const double near = (double)ebi_fmm_near_limit(n, accuracy, ebi_fmm_use_for(columns), ctx);
    /* The panels in use, with their aliases and the product's copies. */
    const slong rows = ebi_min(n, ebi_max(PANEL_ROWS, columns) * ctx->threads);
    double numbers = 3 * near * (double)rows;
    if (ebi_fmm_pays(n, accuracy, ctx)) {
        const double order = (double)ebi_fmm_order(EB_FMM_INVERSE_SQUARE, accuracy, 0);
        const double boxes = 16 + 12 * (double)n / near;
        numbers += 10 * order * order + 2 * boxes * order * (double)ebi_max(columns, 4);
    }
    return numbers * ebi_mat_bytes(1, 1, EB_REAL, ctx->bits);
}
