/* From exact matrices to b bits, with bounds on what that leaves out. */
#include "core/jobs.h"
#include "matrix/computed.h"
#include "matrix/dense.h"
#include "matrix/scalars.h"

/* A read-only mpz for an fmpz; a small one borrows `limb`. */
static mpz_srcptr borrow_mpz(mpz_ptr view, mp_limb_t *limb, const fmpz *z)
{
    if (COEFF_IS_MPZ(*z)) {
        return COEFF_TO_PTR(*z);
    }
    *limb = (mp_limb_t)labs(*z);
    return mpz_roinit_n(view, limb, fmpz_sgn(z));
}

bool ebi_round_fmpq(mpfr_ptr x, const fmpq_t q)
{
    const fmpz *numerator = fmpq_numref(q);
    const fmpz *denominator = fmpq_denref(q);
    if (!COEFF_IS_MPZ(*numerator) && !COEFF_IS_MPZ(*denominator)) {
        MPFR_DECL_INIT(top, FLINT_BITS);
        mpfr_set_si(top, *numerator, MPFR_RNDN);
        return mpfr_div_ui(x, top, (ulong)*denominator, MPFR_RNDN) != 0;
    }
    mpz_t views[2];
    mp_limb_t limbs[2];
    mpq_t ratio;
    *mpq_numref(ratio) = *borrow_mpz(views[0], limbs, numerator);
    const flint_bitcnt_t twos = fmpz_val2(denominator);
    if (twos + 1 == fmpz_bits(denominator)) {
        return mpfr_set_z_2exp(x, mpq_numref(ratio), -(slong)twos, MPFR_RNDN) != 0;
    }
    *mpq_denref(ratio) = *borrow_mpz(views[1], limbs + 1, denominator);
    return mpfr_set_q(x, ratio, MPFR_RNDN) != 0;
}

/* Rounds the wanted part of column j; returns whether any entry changed. */
static bool round_column(eb_mat *out, const eb_exact *a, slong j, slong first_row)
{
    eb_mat column = eb_mat_view(out, first_row, j, a->rows - first_row, 1);
    ebi_mat_zero(&column);
    bool inexact = false;
    for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
        if (a->row[k] >= first_row) {
            inexact |= ebi_round_fmpq(eb_mat_re(out, a->row[k], j), a->re + k);
            if (a->im) {
                inexact |= ebi_round_fmpq(eb_mat_im(out, a->row[k], j), a->im + k);
            }
        }
    }
    return inexact;
}

void ebi_exact_round(eb_mat *out, mag_t error, const eb_exact *a, ebi_symmetry symmetry,
                     const eb_ctx *ctx)
{
    bool inexact = false;
    const int threads = ebi_threads_for(ctx, ebi_exact_entries(a), out->bits);
#pragma omp parallel for num_threads(threads) if (threads > 1) schedule(static, 8)                 \
    reduction(||                                                                                   \
              : inexact)
    for (slong j = 0; j < a->cols; j++) {
        EBI_WORKER;
        inexact = round_column(out, a, j, symmetry == EBI_HERMITIAN ? j : 0) || inexact;
    }
    if (symmetry == EBI_HERMITIAN) {
        ebi_mat_mirror_lower(out, ctx);
    }
    if (error && inexact) {
        /* Each part moved by at most 2^-b times its new size, and the bound on the norm depends
         * on the moduli alone. */
        eb_mat_bound_norm(error, out);
        mag_mul_2exp_si(error, error, -out->bits);
    } else if (error) {
        mag_zero(error);
    }
}

eb_status eb_mat_set_exact(eb_mat *out, const eb_exact *a, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    eb_status status = ebi_mat_check(out, "the copy", a->rows, a->cols, ebi_exact_field(a), ctx);
    ebi_snapshot snapshot = {0};
    if (status == EB_OK && a->computed) {
        status = ebi_snapshot_take_narrow(&snapshot, a, out->bits, ctx);
        a = &snapshot.matrix;
    }
    if (status == EB_OK) {
        ebi_exact_round(out, NULL, a, EBI_GENERAL, ctx);
    }
    ebi_snapshot_clear(&snapshot);
    return ebi_leave(caller, status, ctx);
}

/* The smaller of the Frobenius norm of the radii and sqrt(|.|_1 |.|_inf). */
void ebi_exact_bound_radii(mag_t out, const eb_exact *a, ebi_symmetry symmetry)
{
    mag_zero(out);
    if (!a->radius) {
        return;
    }
    EBI_MAGS(squares, largest_row, largest_column);
    mag_ptr row_sum = ebi_mag_vec(a->rows);
    mag_ptr column_sum = ebi_mag_vec(a->cols);
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            const slong i = a->row[k];
            const int copies = symmetry == EBI_GENERAL || i == j ? 1 : i > j ? 2 : 0;
            for (int copy = 0; copy < copies; copy++) {
                mag_ptr in_row = row_sum + (copy ? j : i);
                mag_ptr in_column = column_sum + (copy ? i : j);
                mag_add(in_row, in_row, a->radius + k);
                mag_add(in_column, in_column, a->radius + k);
                mag_addmul(squares, a->radius + k, a->radius + k);
            }
        }
    }
    ebi_mag_largest(largest_row, row_sum, a->rows);
    ebi_mag_largest(largest_column, column_sum, a->cols);
    mag_mul(out, largest_row, largest_column);
    mag_min(out, out, squares);
    mag_sqrt(out, out);
    _mag_vec_clear(row_sum, a->rows);
    _mag_vec_clear(column_sum, a->cols);
}
