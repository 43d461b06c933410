/* The b-bit kernel for spectral projectors. */
#include "approximate/projector.h"

#include <eigball/eig.h>

#include "approximate/diagonalize.h"
#include "approximate/pencil.h"
#include "factor/dense/factor.h"

eb_status ebi_project_by_vectors(eb_mat *q, const eb_mat *a, slong k, eb_ctx *ctx)
{
    eb_mat d = {0};
    eb_mat x = {0};
    const eb_status status = ebi_diagonalize(&d, &x, a, EBI_REFINE_BASIS, ctx);
    if (status == EB_OK) {
        const eb_mat lowest = ebi_mat_columns(&x, 0, k);
        ebi_multiply(q, &lowest, &lowest, &(ebi_product){.op_b = EB_ADJOINT, .lower = true}, ctx);
        ebi_mat_mirror_lower(q, ctx);
    }
    eb_mat_clear(&d);
    eb_mat_clear(&x);
    return status;
}

/* (I - sign(A - mu I)) / 2 at the middle mu of the gap. */
eb_status ebi_project_by_sign(eb_mat *q, const eb_mat *a, arb_srcptr pair, eb_ctx *ctx)
{
    eb_mat shift = ebi_mat_new(1, 1, EB_REAL, ctx->bits);
    arf_t sum;
    mag_t least;
    arf_init(sum);
    mag_init(least);
    arf_sub(sum, arb_midref(pair + 1), arb_midref(pair), MAG_BITS, ARF_RND_DOWN);
    arf_get_mag_lower(least, sum);
    mag_mul_2exp_si(least, least, -1);
    arf_add(sum, arb_midref(pair + 1), arb_midref(pair), ctx->bits, ARF_RND_NEAR);
    ebi_count(ctx, EB_COUNT_ADD, 2, ctx->bits);
    arf_get_mpfr(shift.re, sum, MPFR_RNDN);
    mpfr_div_si(shift.re, shift.re, -2, MPFR_RNDN);

    ebi_mat_set(q, a, ctx);
    ebi_mat_shift(q, shift.re, ctx);
    const eb_status status = ebi_sign(q, least, ctx);
    mpfr_set_ui(shift.re, 1, MPFR_RNDN);
    ebi_mat_neg(q);
    ebi_mat_shift(q, shift.re, ctx);
    ebi_mat_scale_2exp(q, -1);
    eb_mat_clear(&shift);
    arf_clear(sum);
    mag_clear(least);
    return status;
}

static eb_status project_matrix(eb_mat *q, const eb_mat *a, slong k, eb_route route, eb_ctx *ctx)
{
    if (k == 0 || k == a->rows) {
        eb_mat kept = ebi_mat_columns(q, 0, k);
        ebi_mat_identity(&kept);
        return EB_OK;
    }
    if (route == EB_ROUTE_DIRECT) {
        return ebi_project_by_vectors(q, a, k, ctx);
    }
    eb_mat values = ebi_mat_new(a->rows, 1, EB_REAL, ctx->bits);
    arb_ptr pair = ebi_arb_vec(2);
    eb_status status = eb_diagonalize(&values, NULL, a, ctx);
    ebi_arb_set_mpfr(pair, values.re + k - 1);
    ebi_arb_set_mpfr(pair + 1, values.re + k);
    if (status == EB_OK && arb_equal(pair, pair + 1)) {
        status = ebi_fail(ctx, EB_NOT_REACHED, "eigenvalues %ld and %ld are equal at %ld bits", k,
                          k + 1, ctx->bits);
    }
    if (status == EB_OK) {
        status = ebi_project_by_sign(q, a, pair, ctx);
    }
    _arb_vec_clear(pair, 2);
    eb_mat_clear(&values);
    return status;
}

/* With Q the projector of L^-1 A L^-*, the density matrix is L^-* Q L^-1, and the projector
 * L^-* Q L*. */
static eb_status project_pencil(eb_mat *q, const eb_mat *a, const eb_mat *b, slong k,
                                eb_projection kind, eb_route route, eb_ctx *ctx)
{
    eb_mat c;
    eb_mat l;
    eb_status status = ebi_reduce_pencil(&c, &l, a, b, ctx);
    if (status == EB_OK) {
        status = project_matrix(q, &c, k, route, ctx);
    }
    if (status == EB_OK) {
        ebi_solve_triangular(q, EB_LEFT, EB_LOWER, EB_ADJOINT, &l, ctx);
        if (kind == EB_DENSITY) {
            ebi_solve_triangular(q, EB_RIGHT, EB_LOWER, EB_PLAIN, &l, ctx);
            ebi_mat_mirror_lower(q, ctx);
        } else {
            ebi_mul(&c, EBI_SET, EB_PLAIN, q, EB_ADJOINT, &l, ctx);
            ebi_mat_set(q, &c, ctx);
        }
    }
    eb_mat_clear(&c);
    eb_mat_clear(&l);
    return status;
}

eb_status ebi_check_projection(slong k, slong n, eb_projection kind, eb_ctx *ctx)
{
    if (kind != EB_PROJECTOR && kind != EB_DENSITY) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "there is no projection numbered %d", (int)kind);
    }
    if (k < 0 || k > n) {
        return ebi_fail(ctx, EB_ERR_INPUT,
                        "index %ld is out of range: the matrix has %ld eigenvalues", k, n);
    }
    return EB_OK;
}

eb_status eb_project(eb_mat *out, const eb_mat *a, const eb_mat *b, slong k, eb_projection kind,
                     eb_route route, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    const slong n = a->rows;
    const eb_field field = ebi_field_join(a, b ? b : a);
    eb_status status = ebi_check_operand(a, "A", n, field, 9, ctx);
    if (status == EB_OK && b) {
        status = ebi_check_operand(b, "B", n, field, 0, ctx);
    }
    if (status == EB_OK) {
        status = ebi_mat_check(out, "the projector", n, n, field, ctx);
    }
    if (status == EB_OK) {
        status = ebi_check_projection(k, n, kind, ctx);
    }
    if (status == EB_OK) {
        status = ebi_route_choose(&route, ctx);
    }
    if (status == EB_OK) {
        eb_mat q = ebi_mat_new(n, n, field, ctx->bits);
        status = b ? project_pencil(&q, a, b, k, kind, route, ctx)
                   : project_matrix(&q, a, k, route, ctx);
        ebi_mat_set(out, &q, ctx);
        eb_mat_clear(&q);
    }
    return ebi_leave(caller, status, ctx);
}
