/* The driver that checks eigenpairs from elsewhere. */
#include <eigball/eig.h>

#include "approximate/diagonalize.h"
#include "certify/dense/verify.h"
#include "matrix/exact.h"

static eb_status check_input(const eb_exact *a, const eb_exact *values, const eb_exact *vectors,
                             eb_ctx *ctx)
{
    const slong k = vectors->cols;
    if (eb_exact_check_hermitian(a, ctx) != EB_OK) {
        return EB_ERR_INPUT;
    }
    if (vectors->rows != a->rows || k > a->rows) {
        return ebi_fail(ctx, EB_ERR_INPUT,
                        "the vectors are %ld x %ld, but must be at most %ld columns of length %ld",
                        vectors->rows, k, a->rows, a->rows);
    }
    if (values->rows * values->cols != k || (values->rows > 1 && values->cols > 1)) {
        return ebi_fail(ctx, EB_ERR_INPUT,
                        "the values are %ld x %ld, but must be one row or column of %ld, as many "
                        "as there are vectors",
                        values->rows, values->cols, k);
    }
    return values->im ? ebi_fail(ctx, EB_ERR_INPUT, "the values must be real") : EB_OK;
}

/* Enough for the goal, and to see the last digit that any value was given with. */
static slong working_bits(const eb_exact *values, const eb_ctx *ctx)
{
    slong bits = ctx->goal_bits;
    for (slong k = 0; k < ebi_exact_entries(values); k++) {
        bits = ebi_max(bits, (slong)fmpz_bits(fmpq_numref(values->re + k)));
    }
    return ebi_min(bits + 64, ebi_max(ebi_ctx_max_bits(ctx), 64));
}

/* Any vectors make a valid certificate, so this needs no error bound. */
static void normalize_columns(eb_mat *x, const eb_ctx *ctx)
{
    eb_mat scale = ebi_mat_new(x->cols, 1, EB_REAL, x->bits);
    arb_t square;
    arb_init(square);
    for (slong j = 0; j < x->cols; j++) {
        const eb_mat column = ebi_mat_columns(x, j, 1);
        ebi_mat_dot_real(square, &column, &column, x->bits);
        if (arb_is_positive(square)) {
            arf_get_mpfr(scale.re + j, arb_midref(square), MPFR_RNDN);
            mpfr_rec_sqrt(scale.re + j, scale.re + j, MPFR_RNDN);
        }
    }
    ebi_mat_scale_columns(x, x, &scale, ctx);
    arb_clear(square);
    eb_mat_clear(&scale);
}

/* Makes the errors hold for the values as written rather than as rounded to d. */
static eb_status add_input_errors(mag_ptr errors, const eb_exact *values, const eb_mat *d,
                                  eb_ctx *ctx)
{
    mag_t moved;
    mag_t radius;
    fmpq_t value;
    mag_init(moved);
    mag_init(radius);
    fmpq_init(value);
    eb_status status = EB_OK;
    for (slong j = 0; j < d->rows; j++) {
        const bool column = values->cols == 1;
        eb_exact_get(value, NULL, radius, values, column ? j : 0, column ? 0 : j);
        mag_add(errors + j, errors + j, radius);
        if (ebi_round_fmpq(d->re + j, value)) {
            ebi_mag_set_mpfr(moved, d->re + j);
            mag_mul_2exp_si(moved, moved, -d->bits);
            mag_add(errors + j, errors + j, moved);
        }
        if (mag_is_inf(errors + j)) {
            status = ebi_fail(ctx, EB_NOT_REACHED,
                              "not proved: the vectors of overlapping values are too far from "
                              "orthonormal");
        }
    }
    mag_clear(moved);
    mag_clear(radius);
    fmpq_clear(value);
    return status;
}

static eb_status verify(mag_ptr errors, const eb_exact *a, const eb_exact *values,
                        const eb_exact *vectors, eb_ctx *ctx)
{
    const slong n = a->rows;
    const slong k = vectors->cols;
    const eb_field field = a->im || vectors->im ? EB_COMPLEX : EB_REAL;
    eb_mat matrix = ebi_mat_new(n, n, ebi_exact_field(a), ctx->bits);
    eb_mat x = ebi_mat_new(n, k, field, ctx->bits);
    eb_mat d = ebi_mat_new(k, 1, EB_REAL, ctx->bits);
    eb_mat as_given = values->cols == 1 ? d : ebi_mat_transposed(&d);
    mag_ptr error = ebi_mag_vec(2);
    ebi_exact_round(&matrix, error, a, EBI_HERMITIAN, ctx);
    ebi_exact_bound_radii(error + 1, a, EBI_HERMITIAN);
    mag_add(error, error, error + 1);
    ebi_exact_round(&as_given, NULL, values, EBI_GENERAL, ctx);
    ebi_exact_round(&x, NULL, vectors, EBI_GENERAL, ctx);
    normalize_columns(&x, ctx);
    ebi_certify_offered(errors, &matrix, error, &d, &x, ctx);
    const eb_status status = add_input_errors(errors, values, &d, ctx);
    _mag_vec_clear(error, 2);
    eb_mat_clear(&matrix);
    eb_mat_clear(&x);
    eb_mat_clear(&d);
    return status;
}

eb_status eb_verify(mag_ptr errors, const eb_exact *a, const eb_exact *values,
                    const eb_exact *vectors, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    eb_ctx certifier = ebi_ctx_certifier(ctx, working_bits(values, ctx));
    eb_status status = check_input(a, values, vectors, ctx);
    if (status == EB_OK) {
        const double bytes = ebi_diagonalize_bytes(a->rows, ebi_exact_field(a), certifier.bits);
        status = ebi_check_memory(ctx, bytes, "the verification");
    }
    if (status == EB_OK && vectors->cols > 0) {
        ebi_used_bits(ctx, certifier.bits);
        status = verify(errors, a, values, vectors, &certifier);
    }
    return ebi_leave(caller, status, ctx);
}
