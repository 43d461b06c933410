/* The upward and downward passes. All boxes that share an operator go through one product. */
#include "core/jobs.h"
#include "fmm/fmm.h"
#include "fmm/product.h"

/* Columns of one product, unless a single expansion has more. */
enum { BATCH_COLUMNS = 256 };

/* Expansion `to` gains 2^exponent times the operator on expansion `from`. The operators are for a
 * right child and for a source on the left; u -> -u on both sides gives the mirror image. */
typedef struct {
    slong to, from, exponent;
    bool mirror, negate;
} move;

typedef struct {
    eb_mat *to;
    const eb_mat *from;
    slong width; /* the columns of one expansion */
    move *moves;
    slong count;
} translation;

static eb_mat gather(const translation *t, ebi_run batch, slong order)
{
    eb_mat in = ebi_mat_aliases(order, ebi_run_length(batch) * t->width, t->from->bits);
    for (slong column = 0; column < in.cols; column++) {
        const move *m = t->moves + batch.first + column / t->width;
        for (slong k = 0; k < order; k++) {
            mpfr_ptr entry = eb_mat_re(&in, k, column);
            *entry = *eb_mat_re(t->from, k, m->from * t->width + column % t->width);
            if (m->mirror && k % 2) {
                mpfr_neg(entry, entry, MPFR_RNDN);
            }
        }
    }
    return in;
}

static void scatter(const translation *t, ebi_run batch, eb_mat *out, const eb_ctx *ctx)
{
    for (slong column = 0; column < out->cols; column++) {
        const move *m = t->moves + batch.first + column / t->width;
        eb_mat terms = ebi_mat_columns(out, column, 1);
        ebi_mat_scale_2exp(&terms, m->exponent);
        for (slong k = 0; k < out->rows; k++) {
            mpfr_ptr entry = eb_mat_re(t->to, k, m->to * t->width + column % t->width);
            const bool negate = m->negate != (m->mirror && k % 2);
            (negate ? ebi_fl_sub : ebi_fl_add)(entry, entry, terms.re + k, ctx);
        }
    }
}

/* Carries out the pending moves. */
static void translate(translation *t, const eb_mat *table, eb_ctx *ctx)
{
    const slong most = ebi_max(BATCH_COLUMNS / t->width, 1);
    for (slong first = 0; first < t->count && !ebi_cancelled(ctx); first += most) {
        const ebi_run batch = {first, ebi_min(first + most, t->count)};
        eb_mat in = gather(t, batch, table->cols);
        eb_mat out = ebi_mat_new(in.rows, in.cols, EB_REAL, ctx->bits);
        ebi_fmm_add_product(&out, table, &in, ctx);
        scatter(t, batch, &out, ctx);
        eb_mat_clear(&in);
        eb_mat_clear(&out);
    }
    t->count = 0;
}

void ebi_fmm_basis(eb_mat *out, const ebi_fmm_box *box, const ebi_point *points,
                   const eb_mat *scale, const eb_ctx *ctx)
{
    eb_mat twice = ebi_mat_new(1, 1, EB_REAL, out->bits);
    slong additions = out->cols * (out->rows - 2);
    for (slong i = 0; i < out->cols; i++) {
        mpfr_ptr t = eb_mat_re(out, 0, i);
        additions += ebi_point_sub(twice.re, points[i], (ebi_point){box->centre, NULL}, ctx);
        mpfr_mul_2si(twice.re, twice.re, 1 - box->exponent, MPFR_RNDN);
        if (scale) {
            mpfr_set(t, eb_mat_re(scale, i, 0), MPFR_RNDN);
        } else {
            mpfr_set_ui(t, 1, MPFR_RNDN);
        }
        ebi_rounded(mpfr_mul, t + 1, twice.re, t, ctx);
        mpfr_div_2ui(t + 1, t + 1, 1, MPFR_RNDN);
        for (slong k = 2; k < out->rows; k++) {
            ebi_rounded(mpfr_mul, t + k, twice.re, t + k - 1, ctx);
            ebi_rounded(mpfr_sub, t + k, t + k, t + k - 2, ctx);
        }
    }
    ebi_count(ctx, EB_COUNT_ADD, additions, out->bits);
    ebi_count(ctx, EB_COUNT_MUL, out->cols * (out->rows - 1), out->bits);
    eb_mat_clear(&twice);
}

typedef struct {
    const ebi_fmm_tree *tree;
    const ebi_fmm_sum *sum;
    const eb_mat *multipoles;
} upward;

static void moments_from_sources(slong index, const void *data, eb_ctx *ctx)
{
    const upward *u = data;
    const ebi_fmm_box *box = u->tree->box + index;
    if (box->child != EBI_FMM_NONE || box->multipole == EBI_FMM_NONE) {
        return;
    }
    const slong width = ebi_fmm_columns(u->sum);
    eb_mat moments = ebi_mat_columns(u->multipoles, box->multipole * width, width);
    eb_mat basis = ebi_mat_new(moments.rows, ebi_run_length(box->sources), EB_REAL, ctx->bits);
    const eb_mat *all = u->sum->charges;
    const eb_mat charges = all ? ebi_run_rows(all, box->sources) : (eb_mat){0};
    ebi_fmm_basis(&basis, box, u->tree->sources + box->sources.first, all ? &charges : NULL, ctx);
    ebi_fmm_add_weighted(&moments, &basis, u->sum, box->sources, ctx);
    eb_mat_clear(&basis);
}

static bool is_left_child(const ebi_fmm_tree *tree, slong index)
{
    return tree->box[tree->box[index].parent].child == index;
}

eb_mat ebi_fmm_multipoles(const ebi_fmm_tree *tree, const ebi_fmm_sum *sum, eb_ctx *ctx)
{
    const slong order = tree->tables->transfer[sum->kernel][0].rows;
    const slong width = ebi_fmm_columns(sum);
    eb_mat multipoles = ebi_mat_new(order, tree->multipoles * width, EB_REAL, ctx->bits);
    const upward u = {tree, sum, &multipoles};
    ebi_run_jobs(moments_from_sources, &u, tree->boxes, tree->box->sources.end * order * width,
                 ctx);

    const eb_mat shift = eb_mat_view(&tree->tables->shift, 0, 0, order, order);
    translation t = {&multipoles, &multipoles, width, ebi_alloc(tree->boxes, sizeof(move)), 0};
    for (slong i = tree->boxes - 1; i > 0; i--) {
        const ebi_fmm_box *box = tree->box + i;
        const slong to = tree->box[box->parent].multipole;
        if (box->multipole != EBI_FMM_NONE && to != EBI_FMM_NONE) {
            t.moves[t.count++] = (move){to, box->multipole, 0, is_left_child(tree, i), false};
        }
        if (box[-1].exponent != box->exponent) {
            translate(&t, &shift, ctx);
        }
    }
    flint_free(t.moves);
    return multipoles;
}

/* The multipole expansion `step` boxes from a box, if that is far from it and was near its parent.
 */
static slong partner(const ebi_fmm_tree *tree, slong index, slong step, eb_fmm_side side)
{
    const ebi_fmm_box *box = tree->box + index;
    if (box->local == EBI_FMM_NONE || side == (step < 0 ? EB_FMM_UPPER : EB_FMM_LOWER) ||
        step == (is_left_child(tree, index) ? -3 : 3) ||
        tree->box[box->parent].neighbour[step > 0] == EBI_FMM_NONE) {
        return EBI_FMM_NONE;
    }
    return box[step].multipole;
}

/* log|r x| = log r + log|x|: the constant term gains the total weight times log r. */
static void add_log_radius(const translation *t, const ebi_fmm_box *box, slong from,
                           const eb_ctx *ctx)
{
    eb_mat scratch = ebi_mat_new(2, 1, EB_REAL, ctx->bits);
    mpfr_const_log2(scratch.re, MPFR_RNDN);
    ebi_rounded_si(mpfr_mul, scratch.re, box->exponent, scratch.re, ctx);
    ebi_count(ctx, EB_COUNT_MUL, 1, ctx->bits);
    for (slong c = 0; c < t->width; c++) {
        mpfr_ptr constant = eb_mat_re(t->to, 0, box->local * t->width + c);
        ebi_fl_mul(scratch.re + 1, scratch.re, eb_mat_re(t->from, 0, from * t->width + c), ctx);
        ebi_fl_add(constant, constant, scratch.re + 1, ctx);
    }
    eb_mat_clear(&scratch);
}

static void transfer(translation *t, const ebi_fmm_tree *tree, const ebi_fmm_sum *sum, int far,
                     eb_ctx *ctx)
{
    const slong degree = sum->kernel == EB_FMM_LOG ? 0 : sum->kernel == EB_FMM_INVERSE ? -1 : -2;
    for (slong i = 0; i < tree->boxes; i++) {
        const ebi_fmm_box *box = tree->box + i;
        for (int right = 0; right < 2; right++) {
            const slong from = partner(tree, i, right ? 2 + far : -2 - far, sum->side);
            if (from == EBI_FMM_NONE) {
                continue;
            }
            t->moves[t->count++] =
                (move){box->local, from, degree * box->exponent, right, right && degree == -1};
            if (sum->kernel == EB_FMM_LOG && !sum->in_radii) {
                add_log_radius(t, box, from, ctx);
            }
        }
    }
    ebi_tally(ctx, "fmm translations", (uint64_t)t->count);
    translate(t, &tree->tables->transfer[sum->kernel][far], ctx);
}

eb_mat ebi_fmm_locals(const ebi_fmm_tree *tree, const eb_mat *multipoles, const ebi_fmm_sum *sum,
                      eb_ctx *ctx)
{
    const slong order = multipoles->rows;
    const slong width = ebi_fmm_columns(sum);
    eb_mat locals = ebi_mat_new(order, tree->locals * width, EB_REAL, ctx->bits);
    translation t = {&locals, multipoles, width, ebi_alloc(2 * tree->boxes, sizeof(move)), 0};
    transfer(&t, tree, sum, 1, ctx);
    transfer(&t, tree, sum, 0, ctx);

    const eb_mat shift = eb_mat_view(&tree->tables->shift, 0, 0, order, order);
    const eb_mat restriction = ebi_mat_transposed(&shift);
    t.from = &locals;
    for (slong i = 1; i < tree->boxes; i++) {
        const ebi_fmm_box *box = tree->box + i;
        const slong from = tree->box[box->parent].local;
        if (box->local != EBI_FMM_NONE && from != EBI_FMM_NONE) {
            t.moves[t.count++] = (move){box->local, from, 0, is_left_child(tree, i), false};
        }
        if (i + 1 == tree->boxes || box[1].exponent != box->exponent) {
            translate(&t, &restriction, ctx);
        }
    }
    flint_free(t.moves);
    return locals;
}
