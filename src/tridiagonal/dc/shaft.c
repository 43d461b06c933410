/* The shaft that makes computed roots exact (Boley and Golub):
 *     z(i)^2 = prod over j of |root(j) - pole(i)| / prod over j != i of |pole(j) - pole(i)|.
 * Near factors are multiplied out. The far ones are a sum of logarithms with charges +1 and -1,
 * which alternate, so that the moments stay small. */
#include "core/jobs.h"
#include "tridiagonal/dc/arrowhead.h"

/* No true sum of logarithms comes near 2^this; at a few bits a computed one may. */
enum { MAX_LOG_EXPONENT = 27 };

typedef struct {
    const eb_mat *shaft, *signs;
    /* root 0, pole 0, root 1, ...; the tree's sources are all but the first and the last */
    const ebi_point *chain;
    const ebi_fmm_tree *tree;
    const eb_mat *far;
} reconstruction;

/* Moves the exponent of the denominator to the numerator: their quotient is moderate, but each
 * alone could leave the range. */
static void rebalance(mpfr_ptr numerator, mpfr_ptr denominator)
{
    if (mpfr_regular_p(denominator) && labs(mpfr_get_exp(denominator)) > 4096) {
        mpfr_mul_2si(numerator, numerator, -mpfr_get_exp(denominator), MPFR_RNDN);
        mpfr_set_exp(denominator, 0);
    }
}

static slong total_charge(ebi_run run)
{
    return run.first % 2 - run.end % 2;
}

/* The power of two that distances in radii leave out. As a logarithm it would be large, and its
 * rounding error with it. */
static slong radius_exponent(const ebi_fmm_tree *tree, const ebi_fmm_box *box)
{
    slong exponent = 0;
    for (; box->parent != EBI_FMM_NONE; box = tree->box + box->parent) {
        const slong far = total_charge(tree->box[box->parent].near) - total_charge(box->near);
        exponent += far * box->exponent;
    }
    return exponent;
}

static void reconstruct(slong i, const void *data, eb_ctx *ctx)
{
    const reconstruction *r = data;
    const ebi_point pole = r->tree->targets[i];
    const ebi_fmm_box *leaf = ebi_fmm_leaf_of(r->tree, pole);
    const ebi_run near = leaf->near;
    eb_mat scratch = ebi_mat_new(3, 1, EB_REAL, ctx->bits);
    mpfr_ptr numerator = scratch.re, denominator = numerator + 1, factor = numerator + 2;
    slong additions = ebi_point_sub(numerator, r->chain[0], pole, ctx);
    additions += ebi_point_sub(factor, r->chain[2 * r->shaft->rows], pole, ctx);
    ebi_rounded(mpfr_mul, numerator, numerator, factor, ctx);
    mpfr_set_ui(denominator, 1, MPFR_RNDN);
    for (slong k = near.first; k < near.end; k++) {
        if (k != 2 * i) {
            mpfr_ptr product = k % 2 ? numerator : denominator;
            additions += ebi_point_sub(factor, r->tree->sources[k], pole, ctx);
            ebi_rounded(mpfr_mul, product, product, factor, ctx);
            rebalance(numerator, denominator);
        }
    }
    ebi_count(ctx, EB_COUNT_ADD, additions, ctx->bits);
    ebi_count(ctx, EB_COUNT_MUL, ebi_run_length(near), ctx->bits);
    mpfr_srcptr far = r->far->re + i;
    if (mpfr_regular_p(far) && mpfr_get_exp(far) <= MAX_LOG_EXPONENT) {
        ebi_rounded_function(mpfr_exp, factor, far, ctx);
        ebi_count(ctx, EB_COUNT_ELEMENTARY, 1, ctx->bits);
        ebi_fl_mul(numerator, numerator, factor, ctx);
    }
    ebi_fl_div(factor, numerator, denominator, ctx);
    mpfr_mul_2si(factor, factor, radius_exponent(r->tree, leaf), MPFR_RNDN);
    mpfr_abs(factor, factor, MPFR_RNDN);
    ebi_fl_sqrt(factor, factor, ctx);
    mpfr_copysign(eb_mat_re(r->shaft, i, 0), factor, eb_mat_re(r->signs, i, 0), MPFR_RNDN);
    eb_mat_clear(&scratch);
}

void ebi_arrowhead_shaft(eb_mat *shaft, const ebi_arrowhead *h, const eb_mat *roots,
                         const ebi_arrowhead_plan *plan, eb_ctx *ctx)
{
    const slong m = shaft->rows;
    const eb_mat pole_column = ebi_arrowhead_poles(h);
    ebi_point *poles = ebi_points(&pole_column);
    ebi_point *chain = ebi_alloc(2 * m + 1, sizeof *chain);
    for (slong k = 0; k <= 2 * m; k++) {
        chain[k] = k % 2 ? poles[k / 2] : ebi_point_of(roots, k / 2);
    }
    eb_mat charges = ebi_mat_new(2 * m - 1, 1, EB_REAL, 2);
    for (slong k = 0; k < charges.rows; k++) {
        mpfr_set_si(charges.re + k, k % 2 ? 1 : -1, MPFR_RNDN);
    }
    ebi_fmm_tree tree;
    ebi_fmm_tree_init(&tree, chain + 1, charges.rows, poles, m, &plan->tables, EBI_FMM_FEW, ctx);
    eb_mat far = ebi_mat_new(m, 1, EB_REAL, ctx->bits);
    const ebi_fmm_sum sum = {.kernel = EB_FMM_LOG, .charges = &charges, .in_radii = true};
    ebi_fmm_add_far(&far, &tree, &sum, ctx);
    const reconstruction r = {shaft, &h->z, chain, &tree, &far};
    ebi_run_jobs(reconstruct, &r, m, 4 * m * m, ctx);
    ebi_fmm_tree_clear(&tree);
    eb_mat_clear(&far);
    eb_mat_clear(&charges);
    flint_free(chain);
    flint_free(poles);
}
