/* Operations that move entries, or change only their signs and exponents. */
#include "core/jobs.h"
#include "matrix/dense.h"

void ebi_mat_zero(eb_mat *a)
{
    for (int p = 0; p < ebi_mat_planes(a); p++) {
        const eb_mat plane = ebi_mat_plane(a, p);
        for (slong j = 0; j < a->cols; j++) {
            for (slong i = 0; i < a->rows; i++) {
                mpfr_set_zero(eb_mat_re(&plane, i, j), 1);
            }
        }
    }
}

void ebi_mat_identity(eb_mat *a)
{
    ebi_mat_zero(a);
    for (slong i = 0; i < ebi_min(a->rows, a->cols); i++) {
        mpfr_set_ui(eb_mat_re(a, i, i), 1, MPFR_RNDN);
    }
}

typedef struct {
    const eb_mat *out, *a;
    bool conjugate;
} copying;

static void copy_column(const void *data, slong j, int thread)
{
    const copying *job = data;
    const eb_mat *out = job->out;
    const eb_mat *a = job->a;
    (void)thread;
    for (slong i = 0; i < a->rows; i++) {
        mpfr_set(eb_mat_re(out, i, j), eb_mat_re(a, i, j), MPFR_RNDN);
    }
    for (slong i = 0; out->im && i < a->rows; i++) {
        if (!a->im) {
            mpfr_set_zero(eb_mat_im(out, i, j), 1);
        } else if (job->conjugate) {
            mpfr_neg(eb_mat_im(out, i, j), eb_mat_im(a, i, j), MPFR_RNDN);
        } else {
            mpfr_set(eb_mat_im(out, i, j), eb_mat_im(a, i, j), MPFR_RNDN);
        }
    }
}

static void set_signed(const eb_mat *out, const eb_mat *a, bool conjugate, const eb_ctx *ctx)
{
    ebi_for_each(copy_column, &(copying){out, a, conjugate}, a->cols,
                 ebi_threads_for(ctx, a->rows * a->cols, out->bits), NULL);
}

void ebi_mat_set(eb_mat *out, const eb_mat *a, const eb_ctx *ctx)
{
    set_signed(out, a, false, ctx);
}

void ebi_mat_adjoint(eb_mat *out, const eb_mat *a, const eb_ctx *ctx)
{
    const eb_mat transposed = ebi_mat_transposed(a);
    set_signed(out, &transposed, true, ctx);
}

eb_status eb_mat_set(eb_mat *out, const eb_mat *a, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    eb_status status = ebi_mat_check(out, "the copy", a->rows, a->cols, eb_mat_field(a), ctx);
    if (status == EB_OK) {
        status = ebi_mat_check_range(a, "the matrix", ctx);
    }
    if (status == EB_OK) {
        ebi_mat_set(out, a, ctx);
    }
    return ebi_leave(caller, status, ctx);
}

void ebi_mat_neg(eb_mat *a)
{
    for (int p = 0; p < ebi_mat_planes(a); p++) {
        const eb_mat plane = ebi_mat_plane(a, p);
        for (slong j = 0; j < a->cols; j++) {
            for (slong i = 0; i < a->rows; i++) {
                mpfr_neg(eb_mat_re(&plane, i, j), eb_mat_re(&plane, i, j), MPFR_RNDN);
            }
        }
    }
}

void ebi_mat_scale_2exp(eb_mat *a, slong exponent)
{
    for (int p = 0; exponent != 0 && p < ebi_mat_planes(a); p++) {
        const eb_mat plane = ebi_mat_plane(a, p);
        for (slong j = 0; j < a->cols; j++) {
            for (slong i = 0; i < a->rows; i++) {
                mpfr_mul_2si(eb_mat_re(&plane, i, j), eb_mat_re(&plane, i, j), exponent, MPFR_RNDN);
            }
        }
    }
}

static void mirror_column(const void *data, slong j, int thread)
{
    const eb_mat *a = data;
    const eb_mat transposed = ebi_mat_transposed(a);
    const eb_mat above = eb_mat_view(a, 0, j, j, 1);
    const eb_mat left = eb_mat_view(&transposed, 0, j, j, 1);
    copy_column(&(copying){&above, &left, true}, 0, thread);
    if (a->im) {
        mpfr_set_zero(eb_mat_im(a, j, j), 1);
    }
}

void ebi_mat_mirror_lower(eb_mat *a, const eb_ctx *ctx)
{
    ebi_for_each(mirror_column, a, a->cols, ebi_threads_for(ctx, a->rows * a->cols / 2, a->bits),
                 NULL);
}
