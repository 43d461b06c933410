/* Doubles and settings for a caller that has no FLINT and knows no struct. */
#include <eigball/io.h>

#include "request/result.h"

static double nearest_double(const arb_t x)
{
    return mag_is_inf(arb_radref(x)) ? NAN : arf_get_d(arb_midref(x), ARF_RND_NEAR);
}

eb_status eb_balls_get_doubles(double *re, double *im, const eb_balls *balls, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    const slong cols = eb_balls_cols(balls);
    for (slong k = 0; k < eb_balls_rows(balls) * cols; k++) {
        acb_srcptr entry = acb_mat_entry(balls->entries, k / cols, k % cols);
        re[k] = nearest_double(acb_realref(entry));
        if (im) {
            im[k] = eb_balls_is_complex(balls) ? nearest_double(acb_imagref(entry)) : 0;
        }
    }
    return ebi_leave(caller, EB_OK, ctx);
}

static void set_double(fmpq_t out, double x)
{
    arf_t exact;
    arf_init(exact);
    arf_set_d(exact, x);
    arf_get_fmpq(out, exact);
    arf_clear(exact);
}

eb_status eb_builder_add_doubles(eb_builder *builder, slong count, const slong *rows,
                                 const slong *cols, const double *re, const double *im, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    fmpq_t real;
    fmpq_t imaginary;
    fmpq_init(real);
    fmpq_init(imaginary);
    eb_status status = EB_OK;
    for (slong k = 0; k < count && status == EB_OK && !ebi_cancelled(ctx); k++) {
        if (isfinite(re[k]) && (!im || isfinite(im[k]))) {
            set_double(real, re[k]);
            set_double(imaginary, im ? im[k] : 0);
            status = eb_builder_add(builder, rows[k], cols[k], real, imaginary, NULL, ctx);
        } else {
            status = ebi_fail(ctx, EB_ERR_INPUT, "entry (%ld, %ld) is not finite", rows[k] + 1,
                              cols[k] + 1);
        }
    }
    fmpq_clear(real);
    fmpq_clear(imaginary);
    return ebi_leave(caller, status, ctx);
}

eb_status eb_ctx_set_goal_eps_text(eb_ctx *ctx, const char *eps)
{
    fmpq_t value;
    arf_t rounded;
    mag_t goal;
    fmpq_init(value);
    arf_init(rounded);
    mag_init(goal);
    eb_status status = eb_parse_number(value, NULL, NULL, eps, 0, ctx);
    if (status == EB_OK) {
        /* A number that is not positive leaves the goal 0, which is refused. */
        if (fmpq_sgn(value) > 0) {
            arf_set_fmpq(rounded, value, MAG_BITS, ARF_RND_DOWN);
            arf_get_mag_lower(goal, rounded);
        }
        status = eb_ctx_set_goal_eps(ctx, goal);
    }
    fmpq_clear(value);
    arf_clear(rounded);
    mag_clear(goal);
    return status;
}

const char *eb_ctx_stage_name(const eb_ctx *ctx, size_t index)
{
    const eb_stage *stage = eb_ctx_stage(ctx, index);
    return stage ? stage->name : NULL;
}

double eb_ctx_stage_seconds(const eb_ctx *ctx, size_t index)
{
    const eb_stage *stage = eb_ctx_stage(ctx, index);
    return stage ? stage->seconds : 0;
}

void eb_thread_cleanup(void)
{
    flint_cleanup();
}
