/* Counts for tridiagonal and arrowhead matrices, by recurrences for their leading minors that need
 * no division: docs/proofs.md, "Sturm counts" and "Arrowhead counts". */
#include "certify/counts/packed.h"
#include "certify/counts/slicers.h"
#include "limbs/floating.h"

/* A count on L limbs is that of a matrix within 2^(scale + guard - 64 L). The guard is this for a
 * tridiagonal matrix, and 1 + log2 n more for an arrowhead. */
enum { STURM_GUARD = 9 };

/* The exponent of a zero square: under that of any term it is subtracted from. */
static const slong NO_EXPONENT = -((slong)1 << 60);

/* The numbers of one count. */
typedef struct {
    ebi_floating shifted; /* d_k - x */
    ebi_floating minor;   /* the latest leading minor of A - xI */
    ebi_floating other;   /* the minor before it, or the product of the arrowhead's d_k - x */
    ebi_floating kept;    /* shifted minor */
    ebi_floating lost;    /* square other */
} workspace;

/* Both minors start at 1. `room` holds 7 length limbs. */
EBI_LIMB_FUNCTION workspace start_minors(mp_limb_t *room, slong length)
{
    workspace w = {{room, 0, 0},
                   {room + length, 1, 0},
                   {room + 2 * length, 0, 0},
                   {room + 3 * length, 0, 0},
                   {room + 5 * length, 0, 0}};
    ebi_limbs_set_half(room + length, length);
    ebi_floating_set(&w.other, &w.minor, length);
    return w;
}

/* Both recurrences are minor <- (d_k - x) minor - square_k other. For a tridiagonal matrix, `other`
 * then becomes the former minor; for an arrowhead, it is multiplied by d_k - x from row 1 on.
 * Returns the number of negative pivots. */
EBI_LIMB_FUNCTION slong run_minors(arf_t determinant, ebi_packed_matrix *matrix, slong n,
                                   const mp_limb_t *x, mp_limb_t *room, bool arrowhead,
                                   slong length)
{
    workspace w = start_minors(room, length);
    mp_limb_t negative = 0;
    const slong full = matrix->length;
    mp_limb_t *row = matrix->rows + full - length;
    for (slong k = 0; k < n; k++, row += 2 * full + 1) {
        const ebi_floating square = {row + full, (slong)row[full + length], 0};
        ebi_floating_difference(&w.shifted, row, x, length);
        if (arrowhead) {
            ebi_floating_normalise(&w.shifted, length);
        }
        ebi_floating_multiply(&w.lost, &square, &w.other, length);
        if (!arrowhead) {
            ebi_floating_set(&w.other, &w.minor, length);
        } else if (k > 0) {
            ebi_floating_multiply(&w.kept, &w.shifted, &w.other, length);
            ebi_floating_normalise(&w.kept, length);
            ebi_floating_set(&w.other, &w.kept, length);
            negative -= w.shifted.sign;
        }
        ebi_floating_multiply(&w.kept, &w.shifted, &w.minor, length);
        ebi_floating_subtract(&w.minor, &w.kept, &w.lost, length);
        if (!arrowhead || k == n - 1) {
            negative -= w.minor.sign ^ w.other.sign;
        }
    }
    /* Through a copy, so that the address of a short workspace never escapes. */
    mp_limb_t copy[EBI_SHORT_LIMBS];
    ebi_floating result = {length > EBI_SHORT_LIMBS ? w.kept.limb : copy, 0, 0};
    ebi_floating_set(&result, &w.minor, length);
    arf_set_mpn(determinant, result.limb, length, 0);
    arf_mul_2exp_si(determinant, determinant, result.exponent - 64 * length);
    return (slong)negative;
}

EBI_LIMB_FUNCTION slong run_short(arf_t determinant, ebi_packed_matrix *matrix, slong n,
                                  const mp_limb_t *x, slong length)
{
    mp_limb_t room[7 * EBI_SHORT_LIMBS];
    return matrix->arrowhead ? run_minors(determinant, matrix, n, x, room, true, length)
                             : run_minors(determinant, matrix, n, x, room, false, length);
}

static slong run_long(arf_t determinant, ebi_packed_matrix *matrix, slong n, const mp_limb_t *x,
                      slong length)
{
    mp_limb_t *room = ebi_alloc(7 * length, sizeof *room);
    const slong below = run_minors(determinant, matrix, n, x, room, matrix->arrowhead, length);
    flint_free(room);
    return below;
}

static slong run(arf_t determinant, ebi_packed_matrix *matrix, slong n, const mp_limb_t *x,
                 slong length)
{
    switch (length) {
    case 1:
        return run_short(determinant, matrix, n, x, 1);
    case 2:
        return run_short(determinant, matrix, n, x, 2);
    case 3:
        return run_short(determinant, matrix, n, x, 3);
    case 4:
        return run_short(determinant, matrix, n, x, 4);
    case 5:
        return run_short(determinant, matrix, n, x, 5);
    case EBI_SHORT_LIMBS:
        return run_short(determinant, matrix, n, x, EBI_SHORT_LIMBS);
    default:
        return run_long(determinant, matrix, n, x, length);
    }
}

static slong limbs_for(slong bits)
{
    return (bits + 63) / 64;
}

void ebi_pack_fraction(mp_limb_t *out, const arf_t x, slong exponent, slong length)
{
    arf_t scaled;
    fmpz_t integer;
    arf_init(scaled);
    fmpz_init(integer);
    arf_mul_2exp_si(scaled, x, 64 * length - exponent);
    arf_get_fmpz(integer, scaled, ARF_RND_FLOOR);
    fmpz_fdiv_r_2exp(integer, integer, (ulong)(64 * length));
    fmpz_get_ui_array(out, length, integer);
    arf_clear(scaled);
    fmpz_clear(integer);
}

static slong cut_packed(ebi_cut *cut, arf_t determinant, const ebi_slicer *slicer, slong accuracy)
{
    ebi_packed_matrix *matrix = slicer->data;
    const slong length = limbs_for(accuracy + matrix->guard);
    mp_limb_t *x = ebi_alloc(length, sizeof *x);
    ebi_pack_fraction(x, cut->x, slicer->scale + 2, length);
    cut->below = run(determinant, matrix, slicer->n, x, length);
    flint_free(x);
    accuracy = 64 * length - matrix->guard;
    mag_set_ui_2exp_si(cut->error, 1, slicer->scale - accuracy);
    return accuracy;
}

/* `joint` is NULL in row 0. */
static void pack_row(mp_limb_t *row, mpfr_srcptr diagonal, mpfr_srcptr joint, slong unit,
                     slong length)
{
    arf_t value;
    arf_init(value);
    arf_set_mpfr(value, diagonal);
    ebi_pack_fraction(row, value, unit, length);
    slong exponent = NO_EXPONENT;
    if (joint && !mpfr_zero_p(joint)) {
        arf_set_mpfr(value, joint);
        arf_mul(value, value, value, 64 * length, ARF_RND_DOWN);
        exponent = arf_abs_bound_lt_2exp_si(value);
        ebi_pack_fraction(row + length, value, exponent, length);
        exponent -= 2 * unit;
    }
    row[2 * length] = (mp_limb_t)exponent;
    arf_clear(value);
}

/* max |d_k| plus the norm of the rest: that of the shaft, or at most 2 max |e_k|. */
static void bound_norm(mag_t norm, const eb_mat *d, const eb_mat *joints, bool arrowhead)
{
    mag_t entry;
    mag_t rest;
    mag_init(entry);
    mag_init(rest);
    for (slong k = 0; k < d->rows; k++) {
        ebi_mag_set_mpfr(entry, eb_mat_re(d, k, 0));
        mag_max(norm, norm, entry);
    }
    if (arrowhead) {
        eb_mat_bound_frobenius(rest, joints);
    } else {
        for (slong k = 0; k < joints->rows; k++) {
            ebi_mag_set_mpfr(entry, eb_mat_re(joints, k, 0));
            mag_max(rest, rest, entry);
        }
        mag_mul_2exp_si(rest, rest, 1);
    }
    mag_add(norm, norm, rest);
    mag_clear(entry);
    mag_clear(rest);
}

static void pack(ebi_slicer *slicer, const eb_mat *d, const eb_mat *joints, bool arrowhead,
                 slong accuracy)
{
    const slong n = d->rows;
    const slong guard = STURM_GUARD + (arrowhead ? 1 + ebi_log2_ceil(n) : 0);
    const slong length = limbs_for(ebi_max(accuracy, EBI_MIN_ACCURACY) + guard);
    mag_t norm;
    mag_init(norm);
    bound_norm(norm, d, joints, arrowhead);
    ebi_slicer_init(slicer, n, norm, 64 * length - guard);
    mag_clear(norm);
    const slong row_length = 2 * length + 1;
    ebi_packed_matrix *matrix =
        ebi_alloc(1, sizeof *matrix + (size_t)(n * row_length) * sizeof(mp_limb_t));
    matrix->arrowhead = arrowhead;
    matrix->guard = guard;
    matrix->length = length;
    for (slong k = 0; k < n; k++) {
        pack_row(matrix->rows + k * row_length, eb_mat_re(d, k, 0),
                 k > 0 ? eb_mat_re(joints, k - 1, 0) : NULL, slicer->scale + 2, length);
    }
    slicer->work = (arrowhead ? 3 : 2) * n;
    slicer->cut = cut_packed;
    slicer->data = matrix;
}

void ebi_slicer_tridiagonal(ebi_slicer *slicer, const eb_mat *d, const eb_mat *e, slong accuracy)
{
    pack(slicer, d, e, false, accuracy);
}

void ebi_slicer_arrowhead(ebi_slicer *slicer, const eb_mat *d, const eb_mat *z, slong accuracy)
{
    pack(slicer, d, z, true, accuracy);
}

double ebi_slicer_bytes(slong n, slong accuracy)
{
    return (double)n * (double)(2 * limbs_for(accuracy) + 3) * sizeof(mp_limb_t);
}
