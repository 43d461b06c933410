/* Dot products of columns by arb_dot, which reads MPFR's limbs in place. */
#include "limbs/mantissa.h"
#include "matrix/dense.h"

/* Both libraries keep a normalised fraction, low limb first. */
void ebi_arb_borrow(arb_ptr out, mpfr_srcptr x)
{
    arf_ptr mid = arb_midref(out);
    mag_init(arb_radref(out));
    if (!mpfr_regular_p(x)) {
        arf_init(mid);
        if (!mpfr_zero_p(x)) {
            arf_nan(mid);
        }
        return;
    }
    const ebi_mantissa m = ebi_mantissa_leading(x, ebi_limb_count(x));
    ARF_EXP(mid) = mpfr_get_exp(x);
    ARF_XSIZE(mid) = 2 * m.size + (mpfr_signbit(x) ? 1 : 0);
    if (m.size <= ARF_NOPTR_LIMBS) {
        ARF_NOPTR_D(mid)[0] = m.limb[0];
        ARF_NOPTR_D(mid)[1] = m.limb[m.size - 1];
    } else {
        ARF_PTR_D(mid) = m.limb;
    }
}

static void borrow_column(arb_ptr out, const eb_mat *x)
{
    for (slong i = 0; i < x->rows; i++) {
        ebi_arb_borrow(out + i, eb_mat_re(x, i, 0));
        if (x->im) {
            ebi_arb_borrow(out + x->rows + i, eb_mat_im(x, i, 0));
        }
    }
}

void ebi_mat_dot_real(arb_t out, const eb_mat *x, const eb_mat *y, slong bits)
{
    const slong length = x->rows * ebi_mat_planes(x);
    arb_ptr left = flint_malloc((size_t)(2 * length + 1) * sizeof *left);
    arb_ptr right = x == y ? left : left + length;
    borrow_column(left, x);
    if (x != y) {
        borrow_column(right, y);
    }
    arb_dot(out, NULL, 0, left, 1, right, 1, length, bits);
    flint_free(left);
}
