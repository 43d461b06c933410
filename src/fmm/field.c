#include "fmm/field.h"

/* The series of -d/dx in each leaf: D(k - 1) = D(k + 1) + 2k C(k), with D(0) halved. */
static eb_mat differentiate(const eb_mat *series, const ebi_fmm_tree *tree, const eb_ctx *ctx)
{
    eb_mat slopes = ebi_mat_new(series->rows, series->cols, EB_REAL, series->bits);
    for (const ebi_fmm_box *box = tree->box; box < tree->box + tree->boxes; box++) {
        if (!ebi_fmm_is_leaf(box) || box->local == EBI_FMM_NONE) {
            continue;
        }
        eb_mat d = ebi_mat_columns(&slopes, box->local, 1);
        for (slong k = d.rows - 1; k > 0; k--) {
            ebi_rounded_si(mpfr_mul, d.re + k - 1, -2 * k, eb_mat_re(series, k, box->local), ctx);
            if (k + 1 < d.rows) {
                ebi_fl_add(d.re + k - 1, d.re + k - 1, d.re + k + 1, ctx);
            }
        }
        ebi_count(ctx, EB_COUNT_MUL, d.rows - 1, d.bits);
        mpfr_div_2ui(d.re, d.re, 1, MPFR_RNDN);
        ebi_mat_scale_2exp(&d, -box->exponent);
    }
    return slopes;
}

void ebi_fmm_field_init(ebi_fmm_field *field, const ebi_point *sources, const eb_mat *charges,
                        const ebi_fmm_tables *tables, eb_ctx *ctx)
{
    *field = (ebi_fmm_field){.charges = charges};
    ebi_fmm_tree_init(&field->tree, sources, charges->rows, NULL, 0, tables, EBI_FMM_REPEATED, ctx);
    if (field->tree.locals == 0) {
        return;
    }
    ebi_fmm_sum sum = {.kernel = EB_FMM_INVERSE, .charges = charges};
    eb_mat multipoles = ebi_fmm_multipoles(&field->tree, &sum, ctx);
    for (int side = 0; side < 2; side++) {
        sum.side = side ? EB_FMM_UPPER : EB_FMM_LOWER;
        field->series[side] = ebi_fmm_locals(&field->tree, &multipoles, &sum, ctx);
        field->slope_series[side] = differentiate(field->series + side, &field->tree, ctx);
    }
    eb_mat_clear(&multipoles);
}

void ebi_fmm_field_clear(ebi_fmm_field *field)
{
    for (int side = 0; side < 2; side++) {
        eb_mat_clear(field->series + side);
        eb_mat_clear(field->slope_series + side);
    }
    ebi_fmm_tree_clear(&field->tree);
}

/* Adds both sides' series, as far as the precision of `out` needs them, small terms first. */
static void add_series(eb_mat *out, const eb_mat series[2], slong local, const eb_mat *basis,
                       const eb_ctx *ctx)
{
    const slong terms = ebi_min(basis->rows, ebi_fmm_order(EB_FMM_INVERSE_SQUARE, out->bits, 0));
    mpfr_ptr term = out->re + 2;
    for (int side = 0; side < 2; side++) {
        for (slong k = terms - 1; k >= 0; k--) {
            ebi_rounded(mpfr_mul, term, eb_mat_re(series + side, k, local), basis->re + k, ctx);
            ebi_rounded(mpfr_add, out->re + side, out->re + side, term, ctx);
        }
    }
    ebi_count(ctx, EB_COUNT_MUL, 2 * terms, out->bits);
    ebi_count(ctx, EB_COUNT_ADD, 2 * terms, out->bits);
}

static void add_far(eb_mat *sums, eb_mat *slopes, const ebi_fmm_field *field,
                    const ebi_fmm_box *leaf, ebi_point x, const eb_ctx *ctx)
{
    const slong terms = ebi_min(field->series->rows, ebi_fmm_order(EB_FMM_INVERSE, sums->bits, 0));
    eb_mat basis = ebi_mat_new(terms, 1, EB_REAL, sums->bits);
    ebi_fmm_basis(&basis, leaf, &x, NULL, ctx);
    add_series(sums, field->series, leaf->local, &basis, ctx);
    if (slopes) {
        add_series(slopes, field->slope_series, leaf->local, &basis, ctx);
    }
    eb_mat_clear(&basis);
}

/* Each side runs towards x, so that the largest terms tend to come last. */
static void add_near(eb_mat *sums, eb_mat *slopes, const ebi_fmm_field *field, ebi_run near,
                     ebi_point x, slong below, const eb_ctx *ctx)
{
    eb_mat distance = ebi_mat_new(1, 1, EB_REAL, sums->bits);
    mpfr_ptr term = sums->re + 2;
    const slong count = ebi_run_length(near);
    slong additions = count;
    for (slong k = near.first; k < near.end; k++) {
        const int side = k >= below;
        const slong j = side ? near.end - 1 - (k - below) : k;
        additions += ebi_point_sub(distance.re, x, field->tree.sources[j], ctx);
        ebi_rounded(mpfr_div, term, eb_mat_re(field->charges, j, 0), distance.re, ctx);
        ebi_rounded(mpfr_add, sums->re + side, sums->re + side, term, ctx);
        if (slopes) {
            ebi_rounded(mpfr_div, slopes->re + 2, term, distance.re, ctx);
            ebi_rounded(mpfr_add, slopes->re + side, slopes->re + side, slopes->re + 2, ctx);
        }
    }
    ebi_count(ctx, EB_COUNT_ADD, additions, sums->bits);
    ebi_count(ctx, EB_COUNT_DIV, count, sums->bits);
    if (slopes) {
        ebi_count(ctx, EB_COUNT_ADD, count, slopes->bits);
        ebi_count(ctx, EB_COUNT_DIV, count, slopes->bits);
    }
    eb_mat_clear(&distance);
}

void ebi_fmm_field_at(eb_mat *sums, eb_mat *slopes, const ebi_fmm_field *field, ebi_point x,
                      slong below, const eb_ctx *ctx)
{
    ebi_mat_zero(sums);
    if (slopes) {
        ebi_mat_zero(slopes);
    }
    /* Beyond the outermost sources there is no leaf, and the root's near field is everything. */
    const bool inside = below > 0 && below < field->charges->rows;
    const ebi_fmm_box *leaf = inside ? ebi_fmm_leaf_of(&field->tree, x) : field->tree.box;
    if (leaf->local != EBI_FMM_NONE) {
        add_far(sums, slopes, field, leaf, x, ctx);
    }
    add_near(sums, slopes, field, leaf->near, x, below, ctx);
}
