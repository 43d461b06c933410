/* The public Sturm certificates. */
#include <eigball/certify.h>

#include "certify/counts/counts.h"
#include "certify/counts/slicers.h"

static eb_status check_vector(const eb_mat *v, const char *name, slong rows, eb_ctx *ctx)
{
    if (v->im) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "%s is complex but must be real", name);
    }
    const eb_status status = ebi_mat_check(v, name, rows, 1, EB_REAL, ctx);
    return status == EB_OK ? ebi_mat_check_finite(v, name, ctx) : status;
}

static eb_status open_slicer(ebi_slicer *slicer, const eb_mat *d, const eb_mat *e, eb_ctx *ctx)
{
    const slong accuracy = ctx->bits + 4;
    eb_status status = check_vector(d, "the diagonal", d->rows, ctx);
    if (status == EB_OK) {
        status = check_vector(e, "the off-diagonal", ebi_max(d->rows - 1, 0), ctx);
    }
    if (status == EB_OK) {
        status = ebi_check_memory(ctx, ebi_slicer_bytes(d->rows, accuracy), "the Sturm count");
    }
    if (status == EB_OK) {
        ebi_slicer_tridiagonal(slicer, d, e, accuracy);
    }
    return status;
}

eb_status eb_sturm_count(slong *below, slong *above, const eb_mat *d, const eb_mat *e,
                         mpfr_srcptr x, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    ebi_slicer slicer = {0};
    const eb_status status = mpfr_number_p(x)
                                 ? open_slicer(&slicer, d, e, ctx)
                                 : ebi_fail(ctx, EB_ERR_INPUT, "the point is not finite");
    *below = *above = 0;
    if (status == EB_OK) {
        arb_t point;
        arb_init(point);
        ebi_arb_set_mpfr(point, x);
        *below = ebi_certify_index(&slicer, point, arb_radref(point), -1);
        *above = slicer.n - ebi_certify_index(&slicer, point, arb_radref(point), 1);
        arb_clear(point);
    }
    ebi_slicer_clear(&slicer);
    return ebi_leave(caller, status, ctx);
}

eb_status eb_sturm_certify(arb_ptr balls, const eb_mat *values, slong first, const eb_mat *d,
                           const eb_mat *e, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    ebi_slicer slicer = {0};
    ebi_enclosure out = {.first = first, .count = values->rows, .values = balls};
    _arb_vec_indeterminate(balls, out.count);
    eb_status status = check_vector(values, "the vector of eigenvalues", out.count, ctx);
    if (status == EB_OK && (first < 0 || first > d->rows - out.count)) {
        status = ebi_fail(ctx, EB_ERR_INPUT,
                          "%ld values from index %ld are out of range: the matrix has %ld",
                          out.count, first, d->rows);
    }
    if (status == EB_OK) {
        status = open_slicer(&slicer, d, e, ctx);
    }
    if (status == EB_OK) {
        status = ebi_certify_values(&out, &slicer, values, ctx->bits, ctx);
    }
    ebi_slicer_clear(&slicer);
    return ebi_leave(caller, status, ctx);
}
