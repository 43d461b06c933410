#include "certify/applications/definite.h"

#include "certify/exact/multiplicity.h"
#include "matrix/dense.h"
#include "matrix/scalars.h"

/* The position of the mirror image of entry k, of column j, if the two have conjugate midpoints.
 * Else -1: its midpoint may then belong to no Hermitian matrix inside B. */
static slong mirror_of(const eb_exact *b, slong k, slong j)
{
    const slong mirror = ebi_exact_find(b, j, b->row[k]);
    return ebi_exact_mirrored(b, k, mirror) ? mirror : -1;
}

/* Where both kinds of ball occur, one without a reach is taken for a computed one. */
static bool is_computed(const eb_exact *b, slong k)
{
    const ebi_extent extent = ebi_exact_extent(b, k);
    return b->origin != EBI_RADII_GIVEN && mag_is_zero(extent.real_reach) &&
           mag_is_zero(extent.imaginary_reach);
}

/* out += |weight| bound */
static void add_weighted(arb_t out, const arb_t weight, const mag_t bound, slong bits)
{
    EBI_ARBS(size, factor);
    arb_abs(size, weight);
    arf_set_mag(arb_midref(factor), bound);
    arb_addmul(out, size, factor, bits);
}

/* Some change c of entry k, of column j, stays inside B and has Re(w c) <= out. A computed entry is
 * one number anywhere in its ball, so the worst change must be allowed for. */
static void best_change(arb_t out, const acb_t w, const eb_exact *b, slong k, slong j, slong bits)
{
    const slong mirror = mirror_of(b, k, j);
    const ebi_extent own = ebi_exact_extent(b, k);
    arb_zero(out);
    if (mirror < 0 || is_computed(b, k)) {
        EBI_ARBS(modulus);
        acb_abs(modulus, w, bits);
        add_weighted(out, modulus, own.radius, bits);
        return;
    }
    const ebi_extent image = ebi_exact_extent(b, mirror);
    EBI_MAGS(real_reach, imaginary_reach);
    EBI_ARBS(real_gain, imaginary_gain);
    mag_min(real_reach, own.real_reach, image.real_reach);
    mag_min(imaginary_reach, own.imaginary_reach, image.imaginary_reach);
    add_weighted(real_gain, acb_realref(w), real_reach, bits);
    add_weighted(imaginary_gain, acb_imagref(w), imaginary_reach, bits);
    arb_neg(out, arf_cmp(arb_midref(real_gain), arb_midref(imaginary_gain)) >= 0 ? real_gain
                                                                                 : imaginary_gain);
}

/* form += Re(w z), for the best z that is known to be in entry k. */
static void add_term(arb_t form, const acb_t w, const eb_exact *b, slong k, slong j, slong bits)
{
    EBI_ARBS(part, change);
    arb_set_fmpq(part, b->re + k, bits);
    arb_addmul(form, part, acb_realref(w), bits);
    if (b->im && b->row[k] != j) {
        arb_set_fmpq(part, b->im + k, bits);
        arb_submul(form, part, acb_imagref(w), bits);
    }
    if (b->radius) {
        best_change(change, w, b, k, j, bits);
        arb_add(form, form, change, bits);
    }
}

bool ebi_certify_not_definite(const eb_exact *b, const eb_mat *x, slong bits)
{
    const slong n = b->rows;
    acb_ptr v = _acb_vec_init(n);
    for (slong i = 0; i < n; i++) {
        ebi_arb_set_mpfr(acb_realref(v + i), eb_mat_re(x, i, 0));
        if (x->im) {
            ebi_arb_set_mpfr(acb_imagref(v + i), eb_mat_im(x, i, 0));
        }
    }
    EBI_ARBS(form);
    acb_t weight;
    acb_init(weight);
    for (slong j = 0; j < n; j++) {
        for (slong k = b->start[j]; k < b->start[j + 1]; k++) {
            if (b->row[k] >= j) {
                acb_conj(weight, v + b->row[k]);
                acb_mul(weight, weight, v + j, bits);
                acb_mul_2exp_si(weight, weight, b->row[k] > j);
                add_term(form, weight, b, k, j, bits);
            }
        }
    }
    const bool proved = !_acb_vec_is_zero(v, n) && arb_is_nonpositive(form);
    acb_clear(weight);
    _acb_vec_clear(v, n);
    return proved;
}

static eb_status refuse(const eb_exact *b, const char *name, const char *reason, eb_ctx *ctx)
{
    return ebi_fail(ctx, EB_ERR_INPUT, "%s is not positive definite: %s%s", name, reason,
                    ebi_exact_has_given_radii(b) ? " within its radii" : "");
}

eb_status ebi_refuse_definite_by_witness(const eb_exact *b, const char *name, const eb_mat *x,
                                         slong bits, eb_ctx *ctx)
{
    if (ebi_certify_not_definite(b, x, bits)) {
        return refuse(b, name, "it has an eigenvalue that is not positive", ctx);
    }
    eb_exact midpoints = *b;
    midpoints.radius = NULL;
    return ebi_exact_has_given_radii(b) && ebi_certify_not_definite(&midpoints, x, bits)
               ? ebi_fail(ctx, EB_NOT_REACHED, "its radii are too wide to decide")
               : EB_OK;
}

/* The witness is the unit vector i. The change is exact, as its weight is 1. */
static bool diagonal_refutes(const eb_exact *b, slong i)
{
    const slong k = ebi_exact_find(b, i, i);
    if (k < 0) {
        return true;
    }
    EBI_ARBS(change);
    acb_t one;
    fmpq_t value;
    acb_init(one);
    fmpq_init(value);
    acb_one(one);
    best_change(change, one, b, k, i, FLINT_BITS);
    arf_get_fmpq(value, arb_midref(change));
    fmpq_add(value, value, b->re + k);
    const bool refutes = fmpq_sgn(value) <= 0;
    acb_clear(one);
    fmpq_clear(value);
    return refutes;
}

static bool has_hermitian_midpoint(const eb_exact *b)
{
    for (slong j = 0; b->radius && j < b->cols; j++) {
        for (slong k = b->start[j]; k < b->start[j + 1]; k++) {
            if (mirror_of(b, k, j) < 0 || b->origin != EBI_RADII_GIVEN) {
                return false;
            }
        }
    }
    return true;
}

eb_status ebi_refuse_definite_by_diagonal(const eb_exact *b, const char *name, eb_ctx *ctx)
{
    for (slong i = 0; i < b->rows; i++) {
        if (diagonal_refutes(b, i)) {
            return ebi_fail(
                ctx, EB_ERR_INPUT, "%s is not positive definite: diagonal entry (%ld, %ld) %s",
                name, i + 1, i + 1,
                ebi_exact_has_given_radii(b) ? "may be zero or negative" : "is zero or negative");
        }
    }
    return EB_OK;
}

eb_status ebi_refuse_definite_exactly(const eb_exact *b, const char *name, eb_ctx *ctx)
{
    slong nullity = 0;
    eb_status status = ebi_refuse_definite_by_diagonal(b, name, ctx);
    if (status == EB_OK && has_hermitian_midpoint(b)) {
        status = ebi_rank_deficiency(&nullity, b, ctx);
    }
    return nullity > 0 ? refuse(b, name, "it is singular", ctx) : status;
}
