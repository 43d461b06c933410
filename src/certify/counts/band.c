/* Counts for a band matrix by LDL* without pivoting, with a bound on its backward error taken from
 * the growth that it met: docs/proofs.md, "Band counts". */
#include "certify/counts/slicers.h"

/* Growth that the first try allows for, in bits, and how often a cut may start afresh. */
enum { GROWTH_ALLOWANCE = 20, MAX_TRIES = 8 };

typedef struct {
    const eb_exact *a;
} band_matrix;

/* The active rows k .. k + w of the Schur complement, lower triangle, indices modulo w + 1. */
typedef struct {
    const eb_exact *a;
    slong size;
    eb_mat window;
    eb_mat scalars; /* a multiplier, then one term of an update */
    mpfr_t x;
    slong floor;  /* a pivot under 2^floor in modulus becomes 2^floor */
    slong growth; /* 2^growth bounds |x|, |A| and the modulus of every update */
} factorisation;

/* Row i of A - xI, read from the lower triangle, takes the place of row i - w - 1. */
static void load_row(factorisation *f, slong i)
{
    const slong row = i % f->size;
    eb_mat cells = eb_mat_view(&f->window, row, 0, 1, f->size);
    ebi_mat_zero(&cells);
    for (slong j = ebi_max(i - f->size + 1, 0); j <= i; j++) {
        const slong at = ebi_exact_find(f->a, i, j);
        if (at >= 0) {
            ebi_round_fmpq(eb_mat_re(&cells, 0, j % f->size), f->a->re + at);
        }
        if (at >= 0 && j < i && f->a->im) {
            ebi_round_fmpq(eb_mat_im(&cells, 0, j % f->size), f->a->im + at);
        }
    }
    mpfr_ptr diagonal = eb_mat_re(&cells, 0, row);
    mpfr_sub(diagonal, diagonal, f->x, MPFR_RNDN);
}

static void subtract_product(mpfr_ptr out, mpfr_srcptr x, mpfr_srcptr y, mpfr_ptr term)
{
    mpfr_mul(term, x, y, MPFR_RNDN);
    mpfr_sub(out, out, term, MPFR_RNDN);
}

static slong next_index(const factorisation *f, slong index)
{
    return index + 1 == f->size ? 0 : index + 1;
}

/* W(i, j) -= (W(i, k) / W(k, k)) conj(W(j, k)) for k < j <= i. */
static void update_row(factorisation *f, slong i, slong k)
{
    const eb_mat *w = &f->window;
    mpfr_ptr re = eb_mat_re(&f->scalars, 0, 0);
    mpfr_ptr im = eb_mat_im(&f->scalars, 0, 0);
    mpfr_ptr term = eb_mat_re(&f->scalars, 1, 0);
    mpfr_div(re, eb_mat_re(w, i, k), eb_mat_re(w, k, k), MPFR_RNDN);
    if (im) {
        mpfr_div(im, eb_mat_im(w, i, k), eb_mat_re(w, k, k), MPFR_RNDN);
    }
    for (slong j = k; j != i;) {
        j = next_index(f, j);
        subtract_product(eb_mat_re(w, i, j), re, eb_mat_re(w, j, k), term);
        if (im) {
            subtract_product(eb_mat_re(w, i, j), im, eb_mat_im(w, j, k), term);
        }
        if (im && j != i) {
            subtract_product(eb_mat_im(w, i, j), im, eb_mat_re(w, j, k), term);
            mpfr_mul(term, re, eb_mat_im(w, j, k), MPFR_RNDN);
            mpfr_add(eb_mat_im(w, i, j), eb_mat_im(w, i, j), term, MPFR_RNDN);
        }
    }
}

/* Eliminates the `rows` entries under the pivot at index k of the window. */
static void eliminate(factorisation *f, slong k, slong rows)
{
    mpfr_ptr pivot = eb_mat_re(&f->window, k, k);
    if (mpfr_zero_p(pivot) || mpfr_get_exp(pivot) <= f->floor) {
        mpfr_set_si_2exp(pivot, 1, f->floor, MPFR_RNDN);
    }
    for (slong i = next_index(f, k); rows > 0; rows--, i = next_index(f, i)) {
        const eb_mat entry = eb_mat_view(&f->window, i, k, 1, 1);
        const slong exponent = ebi_mat_exponent(&entry);
        if (exponent != EBI_NO_EXPONENT) {
            /* |entry|^2 < 2^(2 exponent + 1), and the pivot is at least half of its 2^exponent. */
            f->growth = ebi_max(f->growth, 2 * exponent + 2 - mpfr_get_exp(pivot));
            update_row(f, i, k);
        }
    }
}

/* Sets the count and the determinant from a factorisation at `bits`; returns its growth. */
static slong factor(ebi_cut *cut, arf_t determinant, const ebi_slicer *slicer, slong floor,
                    slong bits)
{
    const eb_exact *a = ((const band_matrix *)slicer->data)->a;
    factorisation f = {.a = a, .size = a->bandwidth + 1, .floor = floor, .growth = slicer->scale};
    f.window = ebi_mat_new(f.size, f.size, ebi_exact_field(a), bits);
    f.scalars = ebi_mat_new(2, 1, ebi_exact_field(a), bits);
    mpfr_init2(f.x, bits);
    arf_get_mpfr(f.x, cut->x, MPFR_RNDN);
    arf_t pivot;
    arf_init(pivot);
    arf_one(determinant);
    cut->below = 0;
    /* Growth past the precision leaves an error so large that it allows any count. */
    for (slong k = 0, loaded = 0; k < slicer->n && f.growth <= slicer->scale + bits; k++) {
        for (; loaded < ebi_min(k + f.size, slicer->n); loaded++) {
            load_row(&f, loaded);
        }
        const slong index = k % f.size;
        eliminate(&f, index, loaded - k - 1);
        arf_set_mpfr(pivot, eb_mat_re(&f.window, index, index));
        cut->below += arf_sgn(pivot) < 0;
        arf_mul(determinant, determinant, pivot, bits, ARF_RND_DOWN);
    }
    arf_abs(determinant, determinant);
    arf_clear(pivot);
    mpfr_clear(f.x);
    eb_mat_clear(&f.window);
    eb_mat_clear(&f.scalars);
    return f.growth;
}

/* The error is at most 2^(floor + 1) from raised pivots, plus 32 (w + 2)^3 2^(growth - bits). */
static slong cut_band(ebi_cut *cut, arf_t determinant, const ebi_slicer *slicer, slong accuracy)
{
    const eb_exact *a = ((const band_matrix *)slicer->data)->a;
    const slong guard = 5 + 3 * ebi_log2_ceil(a->bandwidth + 2);
    /* MPFR is at its fastest one bit under a whole number of limbs. */
    const slong first_bits = (accuracy + 1 + guard + GROWTH_ALLOWANCE) | 63;
    accuracy = first_bits - 1 - guard - GROWTH_ALLOWANCE;
    const slong floor = slicer->scale - accuracy - 2;
    slong bits = first_bits;
    slong rounding = 0;
    for (int try = 0; try < MAX_TRIES; try++) {
        rounding = guard + factor(cut, determinant, slicer, floor, bits) - bits;
        if (rounding <= floor + 1) {
            break;
        }
        bits = (bits + ebi_min(rounding - floor, bits)) | 63;
    }
    mag_set_ui_2exp_si(cut->error, 1, ebi_max(rounding, floor + 1) + 1);
    if (!arf_is_finite(determinant)) {
        /* An overflow would have reached a pivot. */
        mag_inf(cut->error);
        arf_one(determinant);
    }
    return accuracy;
}

/* At most 2w + 1 entries a row, each under twice the largest real or imaginary part. */
static void bound_norm(mag_t norm, const eb_exact *a)
{
    MPFR_DECL_INIT(part, 8);
    mag_t size;
    mag_init(size);
    for (slong k = 0; k < ebi_exact_entries(a); k++) {
        for (int plane = 0; plane < (a->im ? 2 : 1); plane++) {
            ebi_round_fmpq(part, (plane ? a->im : a->re) + k);
            ebi_mag_set_mpfr(size, part);
            mag_max(norm, norm, size);
        }
    }
    mag_mul_ui(norm, norm, (ulong)(4 * a->bandwidth + 2));
    mag_clear(size);
}

void ebi_slicer_band(ebi_slicer *slicer, const eb_exact *a, slong accuracy)
{
    mag_t norm;
    mag_init(norm);
    bound_norm(norm, a);
    ebi_slicer_init(slicer, a->rows, norm, accuracy);
    mag_clear(norm);
    band_matrix *matrix = ebi_alloc(1, sizeof *matrix);
    matrix->a = a;
    slicer->work = a->rows * (a->bandwidth + 1) * (a->bandwidth + 2) / 2 * (a->im ? 4 : 1);
    slicer->cut = cut_band;
    slicer->data = matrix;
}
