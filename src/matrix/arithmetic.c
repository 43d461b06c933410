/* Counted entry-by-entry arithmetic. */
#include "core/jobs.h"
#include "limbs/truncate.h"
#include "matrix/dense.h"

typedef struct {
    eb_mat out, a, b;
    ebi_operation apply;
    const eb_ctx *ctx;
} combination;

static void combine_column(const void *data, slong j, int thread)
{
    const combination *job = data;
    (void)thread;
    for (slong i = 0; i < job->out.rows; i++) {
        ebi_rounded(job->apply, eb_mat_re(&job->out, i, j), eb_mat_re(&job->a, i, j),
                    eb_mat_re(&job->b, i, j), job->ctx);
    }
}

/* A plane of `a`; the missing imaginary one is `zero`, repeated. */
static eb_mat plane_or_zero(const eb_mat *a, int plane, mpfr_ptr zero)
{
    return plane < ebi_mat_planes(a) ? ebi_mat_plane(a, plane) : (eb_mat){.re = zero};
}

static void combine(eb_mat *out, const eb_mat *a, const eb_mat *b, ebi_operation apply,
                    eb_count kind, const eb_ctx *ctx)
{
    MPFR_DECL_INIT(zero, 2);
    mpfr_set_zero(zero, 1);
    for (int p = 0; p < ebi_mat_planes(out); p++) {
        const combination job = {ebi_mat_plane(out, p), plane_or_zero(a, p, zero),
                                 plane_or_zero(b, p, zero), apply, ctx};
        ebi_for_each(combine_column, &job, out->cols,
                     ebi_threads_for(ctx, out->rows * out->cols, out->bits), NULL);
        ebi_count(ctx, kind, out->rows * out->cols, out->bits);
    }
}

void ebi_mat_add(eb_mat *out, const eb_mat *a, const eb_mat *b, const eb_ctx *ctx)
{
    combine(out, a, b, mpfr_add, EB_COUNT_ADD, ctx);
}

void ebi_mat_sub(eb_mat *out, const eb_mat *a, const eb_mat *b, const eb_ctx *ctx)
{
    eb_ctx nearest = *ctx;
    nearest.rounding = EB_ROUNDING_NEAREST;
    combine(out, a, b, mpfr_sub, EB_COUNT_ADD, &nearest);
}

static int mul_truncated(mpfr_ptr r, mpfr_srcptr x, mpfr_srcptr y, mpfr_rnd_t rounding)
{
    (void)rounding;
    ebi_mul_truncated(r, x, y);
    return 0;
}

static void scale_columns(eb_mat *out, const eb_mat *a, const eb_mat *scale, ebi_operation multiply,
                          const eb_ctx *ctx)
{
    /* Both planes of this view repeat scale[j] down column j. */
    const eb_mat factors = {.re = scale->re, .im = scale->re, .col_step = scale->row_step};
    combine(out, a, &factors, multiply, EB_COUNT_MUL, ctx);
}

void ebi_mat_scale_columns_truncated(eb_mat *out, const eb_mat *a, const eb_mat *scale,
                                     const eb_ctx *ctx)
{
    scale_columns(out, a, scale, mul_truncated, ctx);
}

void ebi_mat_scale_columns(eb_mat *out, const eb_mat *a, const eb_mat *scale, const eb_ctx *ctx)
{
    scale_columns(out, a, scale, mpfr_mul, ctx);
}

void ebi_mat_shift(eb_mat *a, mpfr_srcptr shift, const eb_ctx *ctx)
{
    for (slong i = 0; i < ebi_min(a->rows, a->cols); i++) {
        ebi_fl_add(eb_mat_re(a, i, i), eb_mat_re(a, i, i), shift, ctx);
    }
}
