/* The public arrowhead kernels: checks, and working copies at b bits. */
#include "tridiagonal/dc/arrowhead.h"
#include "tridiagonal/ql/ql.h"

eb_status ebi_arrowhead_check(const eb_mat *values, const eb_mat *d, const eb_mat *z,
                              eb_secular method, eb_ctx *ctx)
{
    if ((unsigned)method > EB_SECULAR_TOLERANCES) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "there is no root finder %d", (int)method);
    }
    return ebi_tridiagonal_check(values, d, z, ctx);
}

static eb_status check_memory(slong n, const eb_mat *out, eb_ctx *ctx)
{
    const slong columns = out ? out->cols : 0;
    const double copy = out ? ebi_mat_bytes(n, columns, eb_mat_field(out), ctx->bits) : 0;
    return ebi_check_memory(ctx, copy + ebi_arrowhead_bytes(n, columns, ctx), "the arrowhead");
}

/* B, or the identity for NULL, and the place for Q^T B. */
static eb_status check_block(const eb_mat *out, const eb_mat *b, slong n, eb_ctx *ctx)
{
    if (!b) {
        return ebi_mat_check(out, "the output", n, n, EB_REAL, ctx);
    }
    eb_status status = ebi_mat_check(b, "B", n, b->cols, EB_REAL, ctx);
    if (status == EB_OK) {
        status = ebi_mat_check(out, "the output", n, b->cols, eb_mat_field(b), ctx);
    }
    return status == EB_OK ? ebi_mat_check_finite(b, "B", ctx) : status;
}

static eb_mat working_block(const eb_mat *b, slong n, slong columns, const eb_ctx *ctx)
{
    if (b && columns > 0) {
        return ebi_mat_copy(b, ctx->bits, ctx);
    }
    eb_mat identity = ebi_mat_new(n, columns, EB_REAL, ctx->bits);
    ebi_mat_identity(&identity);
    return identity;
}

static void diagonalize(eb_mat *values, eb_mat *out, const eb_mat *d, const eb_mat *z,
                        const eb_mat *b, eb_secular method, eb_ctx *ctx)
{
    const double start = ebi_now();
    ebi_arrowhead h = {ebi_mat_copy(d, ctx->bits, ctx), ebi_mat_copy(z, ctx->bits, ctx)};
    eb_mat block = working_block(b, d->rows, out ? out->cols : 0, ctx);
    ebi_arrowhead_plan plan;
    ebi_arrowhead_plan_init(&plan, d->rows, method, ctx);
    ebi_arrowhead_solve(&h, &block, 0, &plan, ctx);
    ebi_mat_set(values, &h.d, ctx);
    if (out) {
        ebi_mat_set(out, &block, ctx);
    }
    ebi_arrowhead_plan_clear(&plan);
    eb_mat_clear(&block);
    eb_mat_clear(&h.d);
    eb_mat_clear(&h.z);
    ebi_stage(ctx, "arrowhead", start);
}

eb_status eb_arrowhead_diagonalize(eb_mat *values, eb_mat *out, const eb_mat *d, const eb_mat *z,
                                   const eb_mat *b, eb_secular method, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    eb_status status = ebi_arrowhead_check(values, d, z, method, ctx);
    if (status == EB_OK && out) {
        status = check_block(out, b, d->rows, ctx);
    }
    if (status == EB_OK) {
        status = check_memory(d->rows, out, ctx);
    }
    if (status == EB_OK && d->rows > 0) {
        diagonalize(values, out, d, z, b, method, ctx);
    }
    return ebi_leave(caller, status, ctx);
}

eb_status eb_arrowhead_deflate(slong *order, eb_mat *d, eb_mat *z, eb_mat *b, mpfr_srcptr tolerance,
                               eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    eb_status status = ebi_tridiagonal_check(d, d, z, ctx);
    if (status == EB_OK && b) {
        status = check_block(b, b, d->rows, ctx);
    }
    if (status == EB_OK && tolerance && (!mpfr_number_p(tolerance) || mpfr_sgn(tolerance) < 0)) {
        status = ebi_fail(ctx, EB_ERR_ARGUMENT, "the tolerance must be finite and at least 0");
    }
    if (status == EB_OK) {
        status = ebi_check_range(z, "the shaft", ctx);
    }
    *order = 0;
    if (status == EB_OK && d->rows > 0) {
        ebi_arrowhead h = {*d, *z};
        eb_mat none = ebi_mat_columns(d, 0, 0);
        *order = ebi_arrowhead_deflate(&h, b ? b : &none, tolerance, false, ctx);
    }
    return ebi_leave(caller, status, ctx);
}

static eb_status check_deflated(const ebi_arrowhead *h, const eb_mat *roots, eb_secular method,
                                eb_ctx *ctx)
{
    const slong n = h->d.rows;
    eb_status status = ebi_arrowhead_check(&h->d, &h->d, &h->z, method, ctx);
    if (status == EB_OK && n == 0) {
        status = ebi_fail(ctx, EB_ERR_ARGUMENT, "the arrowhead is empty");
    }
    if (status == EB_OK) {
        status = ebi_check_real(roots, "the matrix of roots", n, 2, ctx);
    }
    if (status == EB_OK) {
        status = ebi_check_range(&h->d, "the diagonal", ctx);
    }
    if (status == EB_OK) {
        status = ebi_check_range(&h->z, "the shaft", ctx);
    }
    for (slong j = 1; status == EB_OK && j < n; j++) {
        if (mpfr_zero_p(eb_mat_re(&h->z, j - 1, 0))) {
            status =
                ebi_fail(ctx, EB_ERR_INPUT, "entry %ld of the shaft is zero: deflate first", j);
        } else if (j > 1 && !mpfr_less_p(eb_mat_re(&h->d, j - 1, 0), eb_mat_re(&h->d, j, 0))) {
            status =
                ebi_fail(ctx, EB_ERR_INPUT, "pole %ld is not above the last: deflate first", j);
        }
    }
    return status;
}

static eb_status check_interlaced(const ebi_arrowhead *h, const eb_mat *roots, eb_ctx *ctx)
{
    eb_status status = check_deflated(h, roots, EB_SECULAR_RATIONAL, ctx);
    if (status == EB_OK) {
        status = ebi_check_range(roots, "the matrix of roots", ctx);
    }
    for (slong j = 1; status == EB_OK && j < h->d.rows; j++) {
        const ebi_point pole = {eb_mat_re(&h->d, j, 0), NULL};
        if (ebi_point_cmp(ebi_point_of(roots, j - 1), pole) >= 0 ||
            ebi_point_cmp(ebi_point_of(roots, j), pole) <= 0) {
            status = ebi_fail(ctx, EB_ERR_INPUT, "pole %ld does not lie between its two roots", j);
        }
    }
    return status;
}

eb_status eb_arrowhead_roots(eb_mat *roots, const eb_mat *d, const eb_mat *z, eb_secular method,
                             eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    const ebi_arrowhead h = {*d, *z};
    eb_status status = check_deflated(&h, roots, method, ctx);
    for (slong j = 1; status == EB_OK && j < d->rows; j++) {
        if (mpfr_min_prec(eb_mat_re(d, j, 0)) > roots->bits) {
            status = ebi_fail(ctx, EB_ERR_ARGUMENT, "the matrix of roots cannot hold pole %ld", j);
        }
    }
    if (status == EB_OK) {
        status = check_memory(d->rows, NULL, ctx);
    }
    if (status == EB_OK && d->rows == 1) {
        mpfr_set(roots->re, d->re, MPFR_RNDN);
        mpfr_set_zero(eb_mat_re(roots, 0, 1), 1);
    } else if (status == EB_OK) {
        ebi_arrowhead_plan plan;
        ebi_arrowhead_plan_init(&plan, d->rows, method, ctx);
        ebi_arrowhead_roots(roots, &h, &plan, ctx);
        ebi_arrowhead_plan_clear(&plan);
    }
    return ebi_leave(caller, status, ctx);
}

/* The trace: root 0 plus the distance of each other root from the pole below it. */
static void corner_from_roots(mpfr_ptr corner, const eb_mat *d, const eb_mat *roots,
                              const eb_ctx *ctx)
{
    eb_mat scratch = ebi_mat_new(2, 1, EB_REAL, ctx->bits);
    mpfr_ptr sum = scratch.re, term = sum + 1;
    ebi_fl_add(sum, roots->re, eb_mat_re(roots, 0, 1), ctx);
    for (slong j = 1; j < d->rows; j++) {
        const ebi_point pole = {eb_mat_re(d, j, 0), NULL};
        ebi_count(ctx, EB_COUNT_ADD, ebi_point_sub(term, ebi_point_of(roots, j), pole, ctx),
                  ctx->bits);
        ebi_fl_add(sum, sum, term, ctx);
    }
    mpfr_set(corner, sum, MPFR_RNDN);
    eb_mat_clear(&scratch);
}

eb_status eb_arrowhead_shaft(eb_mat *shaft, mpfr_ptr corner, const eb_mat *d, const eb_mat *z,
                             const eb_mat *roots, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    const ebi_arrowhead h = {*d, *z};
    eb_status status = check_interlaced(&h, roots, ctx);
    if (status == EB_OK) {
        status = ebi_check_real(shaft, "the new shaft", z->rows, 1, ctx);
    }
    if (status == EB_OK) {
        status = check_memory(d->rows, NULL, ctx);
    }
    if (status == EB_OK && d->rows > 1) {
        ebi_arrowhead_plan plan;
        ebi_arrowhead_plan_init(&plan, d->rows, EB_SECULAR_RATIONAL, ctx);
        ebi_arrowhead_shaft(shaft, &h, roots, &plan, ctx);
        ebi_arrowhead_plan_clear(&plan);
    }
    if (status == EB_OK && corner) {
        corner_from_roots(corner, d, roots, ctx);
    }
    return ebi_leave(caller, status, ctx);
}

eb_status eb_arrowhead_apply(eb_mat *out, const eb_mat *d, const eb_mat *shaft, const eb_mat *roots,
                             const eb_mat *b, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    const ebi_arrowhead h = {*d, *shaft};
    eb_status status = check_interlaced(&h, roots, ctx);
    if (status == EB_OK) {
        status = check_block(out, b, d->rows, ctx);
    }
    if (status == EB_OK) {
        status = check_memory(d->rows, out, ctx);
    }
    if (status == EB_OK) {
        eb_mat block = working_block(b, d->rows, out->cols, ctx);
        if (d->rows > 1) {
            ebi_arrowhead_plan plan;
            ebi_arrowhead_plan_init(&plan, d->rows, EB_SECULAR_RATIONAL, ctx);
            ebi_arrowhead_apply(&block, 0, &h, roots, &plan, ctx);
            ebi_arrowhead_plan_clear(&plan);
        }
        ebi_mat_set(out, &block, ctx);
        eb_mat_clear(&block);
    }
    return ebi_leave(caller, status, ctx);
}
