/* By panels, as in LAPACK's pstrf: only the diagonal is always up to date. */
#include "factor/dense/pivoted.h"

#include "factor/dense/factor.h"

enum { PANEL = 32 };

typedef struct {
    eb_mat *a, *sign;
    eb_mat diagonal; /* of the Schur complement */
    slong *order;
} elimination;

/* -1 if there is none. */
static slong find_pivot(const elimination *e, slong k, const slong *scale, slong least)
{
    slong best = -1;
    double largest = -HUGE_VAL;
    for (slong i = k; i < e->a->rows; i++) {
        long exponent = 0;
        const double fraction = mpfr_get_d_2exp(&exponent, e->diagonal.re + i, MPFR_RNDN);
        const double size = fabs(fraction) + (double)(exponent - 2 * scale[e->order[i]]);
        if (isnormal(fraction) && exponent > least && size > largest) {
            best = i;
            largest = size;
        }
    }
    return best;
}

static void swap_rows(const eb_mat *a, slong i, slong k)
{
    for (slong j = 0; j < a->cols; j++) {
        mpfr_swap(eb_mat_re(a, i, j), eb_mat_re(a, k, j));
        if (a->im) {
            mpfr_swap(eb_mat_im(a, i, j), eb_mat_im(a, k, j));
        }
    }
}

static void exchange(const elimination *e, slong i, slong k)
{
    const eb_mat transposed = ebi_mat_transposed(e->a);
    swap_rows(e->a, i, k);
    swap_rows(&transposed, i, k);
    swap_rows(&e->diagonal, i, k);
    const slong row = e->order[i];
    e->order[i] = e->order[k];
    e->order[k] = row;
}

/* Subtracts what columns first .. k - 1 of G give to the `count` columns of A from k on. Small
 * columns need few bits, since the error that counts is against 1. */
static void downdate(const elimination *e, slong first, slong k, slong count, eb_ctx *ctx)
{
    const slong rows = e->a->rows - k;
    const eb_mat panel = eb_mat_view(e->a, k, first, rows, k - first);
    const eb_mat head = eb_mat_view(e->a, k, first, count, k - first);
    const eb_mat sign = eb_mat_view(e->sign, first, 0, k - first, 1);
    const slong accuracy =
        ebi_min(ebi_max(ctx->bits + 2 * ebi_mat_exponent(&panel), FLINT_BITS), ctx->bits);
    eb_mat signed_head = ebi_mat_new(count, k - first, eb_mat_field(e->a), ctx->bits);
    eb_mat target = eb_mat_view(e->a, k, k, rows, count);
    ebi_mat_scale_columns(&signed_head, &head, &sign, ctx);
    const ebi_product how = {
        .op_b = EB_ADJOINT, .update = EBI_SUB, .accuracy = accuracy, .lower = count == rows};
    eb_ctx by_shape = count == 1 ? ebi_ctx_for_vectors(ctx) : *ctx;
    ebi_multiply(&target, &panel, &signed_head, &how, &by_shape);
    if (count == rows) {
        ebi_mat_mirror_lower(&target, ctx);
    }
    eb_mat_clear(&signed_head);
}

/* Turns column k of the Schur complement into that of G, and updates the diagonal. */
static void eliminate(const elimination *e, slong k, const eb_ctx *ctx)
{
    mpfr_srcptr pivot = e->diagonal.re + k;
    const bool negative = mpfr_signbit(pivot);
    eb_mat column = eb_mat_view(e->a, k, k, e->a->rows - k, 1);
    eb_mat scratch = ebi_mat_new(1, 1, EB_REAL, ctx->bits);
    mpfr_set_si(e->sign->re + k, negative ? -1 : 1, MPFR_RNDN);
    mpfr_set(column.re, pivot, MPFR_RNDN);
    if (column.im) {
        mpfr_set_zero(column.im, 1);
    }
    mpfr_abs(scratch.re, pivot, MPFR_RNDN);
    ebi_fl_sqrt(scratch.re, scratch.re, ctx);
    ebi_fl_div(scratch.re, e->sign->re + k, scratch.re, ctx);
    ebi_mat_scale_columns(&column, &column, &scratch, ctx);
    for (int p = 0; p < ebi_mat_planes(&column); p++) {
        const eb_mat plane = ebi_mat_plane(&column, p);
        for (slong i = 1; i < column.rows; i++) {
            mpfr_ptr entry = e->diagonal.re + k + i;
            ebi_fl_mul(scratch.re, eb_mat_re(&plane, i, 0), eb_mat_re(&plane, i, 0), ctx);
            (negative ? ebi_fl_add : ebi_fl_sub)(entry, entry, scratch.re, ctx);
        }
    }
    eb_mat_clear(&scratch);
}

slong ebi_pivoted_cholesky(eb_mat *a, eb_mat *sign, slong *order, const slong *scale, slong least,
                           eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong n = a->rows;
    eb_mat diagonal = ebi_mat_diagonal(a, 0);
    diagonal.im = NULL;
    elimination e = {a, sign, ebi_mat_copy(&diagonal, ctx->bits, ctx), order};
    for (slong i = 0; i < n; i++) {
        order[i] = i;
    }
    slong k = 0;
    for (slong first = 0; k < n && ebi_poll(ctx, "factor", (double)k / (double)n) == EB_OK; k++) {
        const slong pivot = find_pivot(&e, k, scale, least);
        if (pivot < 0) {
            break;
        }
        exchange(&e, pivot, k);
        const bool full = k - first == PANEL;
        downdate(&e, first, k, full ? n - k : 1, ctx);
        first = full ? k : first;
        eliminate(&e, k, ctx);
    }
    ebi_keep_triangle(a, EB_LOWER);
    eb_mat_clear(&e.diagonal);
    ebi_stage(ctx, "pivoted cholesky", start);
    return k;
}
