/* Arrowhead deflation, with Gu and Eisenstat's criteria. */
#include "tridiagonal/dc/arrowhead.h"

/* Row j of each belongs to pole j. */
typedef struct {
    eb_mat poles, z, b;
    mpfr_srcptr tolerance;
    bool by_gap;
    mpfr_ptr c, s, length, gap, x, y;
} deflation;

static void reorder(deflation *f, const slong *order, const eb_ctx *ctx)
{
    ebi_permute_rows(&f->poles, order, ctx);
    ebi_permute_rows(&f->z, order, ctx);
    ebi_permute_rows(&f->b, order, ctx);
}

/* (u, v) becomes (c u - s v, s u + c v). */
static void rotate(const deflation *f, mpfr_ptr u, mpfr_ptr v, const eb_ctx *ctx)
{
    ebi_fl_mul(f->x, f->s, v, ctx);
    ebi_fl_mul(f->y, f->s, u, ctx);
    ebi_fl_mul(u, f->c, u, ctx);
    ebi_fl_mul(v, f->c, v, ctx);
    ebi_fl_sub(u, u, f->x, ctx);
    ebi_fl_add(v, v, f->y, ctx);
}

/* With c = z(j)/r and s = z(i)/r the rotation moves all of z(i) into z(j), and leaves c s gap off
 * the diagonal. Says whether that is negligible. */
static bool coupling_is_small(const deflation *f, slong i, slong j, const eb_ctx *ctx)
{
    mpfr_srcptr zi = eb_mat_re(&f->z, i, 0);
    mpfr_srcptr zj = eb_mat_re(&f->z, j, 0);
    ebi_fl_mul(f->x, zi, zi, ctx);
    ebi_fl_mul(f->y, zj, zj, ctx);
    ebi_fl_add(f->length, f->x, f->y, ctx);
    ebi_fl_sqrt(f->length, f->length, ctx);
    ebi_fl_div(f->c, zj, f->length, ctx);
    ebi_fl_div(f->s, zi, f->length, ctx);
    ebi_fl_sub(f->gap, eb_mat_re(&f->poles, j, 0), eb_mat_re(&f->poles, i, 0), ctx);
    ebi_fl_mul(f->x, f->c, f->s, ctx);
    ebi_fl_mul(f->x, f->x, f->gap, ctx);
    return mpfr_cmpabs(f->by_gap ? f->gap : f->x, f->tolerance) <= 0;
}

/* The two poles approach each other by s^2 gap. */
static void merge_poles(const deflation *f, slong i, slong j, const eb_ctx *ctx)
{
    mpfr_ptr di = eb_mat_re(&f->poles, i, 0);
    mpfr_ptr dj = eb_mat_re(&f->poles, j, 0);
    ebi_fl_mul(f->x, f->s, f->s, ctx);
    ebi_fl_mul(f->x, f->x, f->gap, ctx);
    ebi_fl_sub(dj, dj, f->x, ctx);
    mpfr_max(dj, dj, di, MPFR_RNDN); /* rounding must not take it past the pole before */
    ebi_fl_add(di, di, f->x, ctx);
    mpfr_set_zero(eb_mat_re(&f->z, i, 0), 1);
    mpfr_set(eb_mat_re(&f->z, j, 0), f->length, MPFR_RNDN);
    for (slong k = 0; k < f->b.cols; k++) {
        rotate(f, eb_mat_re(&f->b, i, k), eb_mat_re(&f->b, j, k), ctx);
        if (f->b.im) {
            rotate(f, eb_mat_im(&f->b, i, k), eb_mat_im(&f->b, j, k), ctx);
        }
    }
}

static void zero_shaft_entries(const deflation *f, const eb_ctx *ctx)
{
    slong previous = -1;
    for (slong j = 0; j < f->z.rows; j++) {
        if (mpfr_cmpabs(eb_mat_re(&f->z, j, 0), f->tolerance) <= 0) {
            mpfr_set_zero(eb_mat_re(&f->z, j, 0), 1);
            continue;
        }
        if (previous >= 0 && coupling_is_small(f, previous, j, ctx)) {
            merge_poles(f, previous, j, ctx);
        }
        previous = j;
    }
}

/* Lists the rows with a shaft entry, and then the others; returns how many have one. */
static slong partition(slong *order, const eb_mat *z)
{
    slong kept = 0;
    slong back = z->rows;
    for (slong j = 0; j < z->rows; j++) {
        order[mpfr_zero_p(eb_mat_re(z, j, 0)) ? --back : kept++] = j;
    }
    return kept;
}

slong ebi_arrowhead_deflate(ebi_arrowhead *h, eb_mat *b, mpfr_srcptr tolerance, bool by_gap,
                            const eb_ctx *ctx)
{
    const slong m = h->z.rows;
    eb_mat scratch = ebi_mat_new(7, 1, EB_REAL, ctx->bits);
    mpfr_ptr v = scratch.re;
    if (!tolerance) {
        const slong exponent = ebi_max(ebi_mat_exponent(&h->d), ebi_mat_exponent(&h->z));
        mpfr_set_ui_2exp(v + 6, 1, exponent + 1 - ctx->bits, MPFR_RNDN);
        tolerance = v + 6;
    }
    deflation f = {ebi_arrowhead_poles(h),
                   h->z,
                   eb_mat_view(b, 1, 0, m, b->cols),
                   tolerance,
                   by_gap,
                   v,
                   v + 1,
                   v + 2,
                   v + 3,
                   v + 4,
                   v + 5};
    slong *order = ebi_alloc(m, sizeof *order);
    ebi_mat_sort_order(order, &f.poles);
    reorder(&f, order, ctx);
    zero_shaft_entries(&f, ctx);
    const slong kept = partition(order, &f.z);
    reorder(&f, order, ctx);
    flint_free(order);
    eb_mat_clear(&scratch);
    return kept + 1;
}
