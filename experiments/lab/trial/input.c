#include "trial.h"

#include <flint/fmpq_vec.h>

static const uint64_t companion_seeds = (uint64_t)1 << 32;

eb_mat lab_rounded(lab_trial *t, const eb_exact *a)
{
    if (!lab_running(t)) {
        return (eb_mat){0};
    }
    eb_mat out =
        (eb_exact_is_complex(a) ? lab_matrix : lab_real)(t, eb_exact_rows(a), eb_exact_cols(a));
    lab_checked(t, eb_mat_set_exact(&out, a, t->check));
    return out;
}

const eb_exact *lab_companion(lab_trial *t, const char *family)
{
    eb_exact *a = NULL;
    lab_checked(t,
                eb_gallery(&a, family, t->n, (uint64_t)t->key->seed + companion_seeds, t->check));
    return lab_own(t, a);
}

/* Entries (row + i, i * slant) of the input. */
static eb_mat gather(lab_trial *t, slong row, slong slant)
{
    const eb_mat out = lab_real(t, t->n - row, 1);
    const eb_mat part = lab_precise(t, 1, 1, EB_COMPLEX);
    fmpq *entry = _fmpq_vec_init(2);
    for (slong i = 0; lab_running(t) && i < out.rows; i++) {
        eb_exact_get(entry, entry + 1, NULL, t->exact, row + i, i * slant);
        if (fmpq_is_zero(entry + 1)) {
            fmpq_get_mpfr(eb_mat_re(&out, i, 0), entry, MPFR_RNDN);
        } else {
            fmpq_get_mpfr(part.re, entry, MPFR_RNDN);
            fmpq_get_mpfr(part.im, entry + 1, MPFR_RNDN);
            mpfr_hypot(eb_mat_re(&out, i, 0), part.re, part.im, MPFR_RNDN);
        }
    }
    _fmpq_vec_clear(entry, 2);
    return out;
}

lab_sparse lab_arrowhead(lab_trial *t)
{
    return (lab_sparse){gather(t, 0, 1), gather(t, 1, 0), true};
}

lab_sparse lab_tridiagonal(lab_trial *t)
{
    if (eb_exact_bandwidth(t->exact) <= 1) {
        return (lab_sparse){gather(t, 0, 1), gather(t, 1, 1), false};
    }
    lab_sparse out = {lab_real(t, t->n, 1), lab_real(t, t->n - 1, 1), false};
    const eb_mat a = lab_rounded(t, t->exact);
    lab_checked(t, eb_reduce(&out.d, &out.e, NULL, &a, t->check));
    return out;
}

static void add_symmetric(lab_trial *t, eb_builder *builder, slong row, slong col, mpfr_srcptr x)
{
    if (!mpfr_number_p(x)) {
        lab_undefined(t);
        return;
    }
    arf_t binary;
    fmpq_t entry;
    arf_init(binary);
    fmpq_init(entry);
    arf_set_mpfr(binary, x);
    arf_get_fmpq(entry, binary);
    lab_checked(t, eb_builder_add(builder, row, col, entry, NULL, NULL, t->check));
    if (row != col) {
        lab_checked(t, eb_builder_add(builder, col, row, entry, NULL, NULL, t->check));
    }
    arf_clear(binary);
    fmpq_clear(entry);
}

const eb_exact *lab_sparse_exact(lab_trial *t, lab_sparse a)
{
    eb_builder *builder = NULL;
    if (!lab_running(t) || !lab_checked(t, eb_builder_new(&builder, t->n, t->n, t->check))) {
        return NULL;
    }
    for (slong i = 0; i < t->n; i++) {
        add_symmetric(t, builder, i, i, eb_mat_re(&a.d, i, 0));
        if (i > 0) {
            add_symmetric(t, builder, i, a.arrow ? 0 : i - 1, eb_mat_re(&a.e, i - 1, 0));
        }
    }
    return lab_own(t, eb_builder_finish(builder));
}

const eb_exact *lab_exact(lab_trial *t, eb_mat a)
{
    eb_exact *exact = NULL;
    lab_checked(t, eb_exact_from_mat(&exact, &a, t->check));
    return lab_own(t, exact);
}

slong lab_block_order(slong n, slong bandwidth)
{
    return FLINT_MAX(FLINT_MIN((bandwidth + 1) / 2, n / 8), 1);
}

eb_mat lab_pentadiagonal(lab_trial *t, slong *block)
{
    *block = lab_block_order(t->n, eb_exact_bandwidth(t->exact));
    const eb_mat a = lab_rounded(t, t->exact);
    for (slong j = 0; j < a.cols; j++) {
        for (slong i = j + 2 * *block + 1; i < a.rows; i++) {
            mpfr_set_zero(eb_mat_re(&a, i, j), 1);
            if (a.im) {
                mpfr_set_zero(eb_mat_im(&a, i, j), 1);
            }
        }
    }
    const eb_band band = eb_band_view(&a);
    return lab_from_band(t, &band);
}

eb_mat lab_from_band(lab_trial *t, const eb_band *band)
{
    eb_mat out = lab_matrix(t, t->n, t->n);
    lab_checked(t, eb_mat_set_band(&out, band, t->check));
    return out;
}

eb_mat lab_identity(lab_trial *t, slong n)
{
    const eb_mat out = lab_matrix(t, n, n);
    for (slong i = 0; i < out.rows; i++) {
        mpfr_set_ui(eb_mat_re(&out, i, i), 1, MPFR_RNDN);
    }
    return out;
}
