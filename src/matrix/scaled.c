#include "matrix/scaled.h"

#include "core/jobs.h"
#include "matrix/scalars.h"

enum {
    MAX_SWEEPS = 32,     /* each halves the imbalance, which is an exponent of an entry */
    SAFE_SHIFT = 1 << 26 /* no product with a shift of a smaller exponent leaves MPFR's range */
};

/* log2 |x| to within 1. */
static slong rough_exponent(const fmpq_t x)
{
    return fmpq_is_zero(x) ? EBI_NO_EXPONENT
                           : (slong)fmpz_bits(fmpq_numref(x)) - (slong)fmpz_bits(fmpq_denref(x));
}

static bool is_shifted(const ebi_form *form)
{
    return form->shift && !fmpq_is_zero(form->shift);
}

/* The sizes of the terms of a form's lower triangle. */
typedef struct {
    slong row, col, exponent;
} term;

static term *list_terms(term *next, const eb_exact *a, slong weight)
{
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            const slong exponent =
                a->row[k] < j ? EBI_NO_EXPONENT
                              : ebi_max(rough_exponent(a->re + k),
                                        a->im ? rough_exponent(a->im + k) : EBI_NO_EXPONENT);
            if (exponent != EBI_NO_EXPONENT) {
                *next++ = (term){a->row[k], j, exponent + weight};
            }
        }
    }
    return next;
}

/* Divides each row and column by the root of its largest term, on the diagonal if so asked. Returns
 * whether that changed anything. */
static bool sweep(slong *scale, slong n, const term *terms, const term *end, bool diagonal)
{
    slong *largest = ebi_alloc(n, sizeof *largest);
    for (slong i = 0; i < n; i++) {
        largest[i] = EBI_NO_EXPONENT;
    }
    for (const term *t = terms; t < end; t++) {
        if (!diagonal || t->row == t->col) {
            const slong exponent = t->exponent + scale[t->row] + scale[t->col];
            largest[t->row] = ebi_max(largest[t->row], exponent);
            largest[t->col] = ebi_max(largest[t->col], exponent);
        }
    }
    bool changed = false;
    for (slong i = 0; i < n; i++) {
        if (largest[i] != EBI_NO_EXPONENT && labs(largest[i]) > (diagonal ? 1 : 3)) {
            scale[i] -= largest[i] / 2;
            changed = true;
        }
    }
    flint_free(largest);
    return changed;
}

/* Ruiz's equilibration on the exponents, from the scaling of the diagonal. */
slong *ebi_form_balance(const ebi_form *form)
{
    const slong n = form->a->rows;
    const slong entries = ebi_exact_entries(form->a) + (form->b ? ebi_exact_entries(form->b) : n);
    term *terms = flint_malloc((size_t)(entries + 1) * sizeof *terms);
    term *end = list_terms(terms, form->a, 0);
    if (is_shifted(form) && form->b) {
        end = list_terms(end, form->b, rough_exponent(form->shift));
    }
    for (slong i = 0; is_shifted(form) && !form->b && i < n; i++) {
        *end++ = (term){i, i, rough_exponent(form->shift)};
    }
    slong *scale = ebi_alloc(n, sizeof *scale);
    sweep(scale, n, terms, end, true);
    for (int sweeps = 0; sweeps < MAX_SWEEPS && sweep(scale, n, terms, end, false);) {
        sweeps++;
    }
    flint_free(terms);
    return scale;
}

/* out += 2^exponent weight x, where a NULL x is 1, and a NULL weight is 1 for an `out` of zero.
 * Returns the exponent of that term. */
static slong add_part(mpfr_ptr out, const fmpq *x, mpfr_srcptr weight, slong exponent,
                      mpfr_ptr scratch)
{
    mpfr_ptr part = weight ? scratch : out;
    if (x) {
        ebi_round_fmpq(part, x);
    } else {
        mpfr_set_ui(part, 1, MPFR_RNDN);
    }
    mpfr_mul_2si(part, part, exponent, MPFR_RNDN);
    if (weight) {
        mpfr_mul(part, part, weight, MPFR_RNDN);
        mpfr_add(out, out, part, MPFR_RNDN);
    }
    return mpfr_regular_p(part) ? mpfr_get_exp(part) : EBI_NO_EXPONENT;
}

/* The same for column j of the lower triangle of A, or of the identity if that is NULL. */
static slong add_column(eb_mat *out, const eb_exact *a, mpfr_srcptr weight, const slong *scale,
                        slong j, mpfr_ptr scratch)
{
    if (!a) {
        return add_part(eb_mat_re(out, j, j), NULL, weight, 2 * scale[j], scratch);
    }
    slong largest = EBI_NO_EXPONENT;
    for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
        const slong i = a->row[k];
        for (int part = 0; i >= j && part < (a->im && i > j ? 2 : 1); part++) {
            largest = ebi_max(largest, add_part(part ? eb_mat_im(out, i, j) : eb_mat_re(out, i, j),
                                                (part ? a->im : a->re) + k, weight,
                                                scale[i] + scale[j], scratch));
        }
    }
    return largest;
}

/* With both terms of a part below 2^e, the rounding of A's costs 2^(e - b), the three of the other
 * less than 4 times that, and the sum 2 times. An entry thus errs by less than 10 2^(e - b). */
void ebi_form_round(eb_mat *out, mag_t error, const ebi_form *form, const slong *scale,
                    const eb_ctx *ctx)
{
    const slong n = out->rows;
    eb_mat weight = ebi_mat_new(1, 1, EB_REAL, out->bits);
    if (is_shifted(form)) {
        ebi_round_fmpq(weight.re, form->shift);
        ebi_mat_neg(&weight);
    }
    ebi_mat_zero(out);
    slong largest = EBI_NO_EXPONENT;
    const int threads = ebi_threads_for(ctx, ebi_exact_entries(form->a), out->bits);
#pragma omp parallel num_threads(threads) if (threads > 1) reduction(max : largest)
    {
        EBI_WORKER;
        eb_mat scratch = ebi_mat_new(1, 1, EB_REAL, out->bits);
#pragma omp for schedule(static, 8)
        for (slong j = 0; j < n; j++) {
            largest = ebi_max(largest, add_column(out, form->a, NULL, scale, j, scratch.re));
            if (is_shifted(form)) {
                largest =
                    ebi_max(largest, add_column(out, form->b, weight.re, scale, j, scratch.re));
            }
        }
        eb_mat_clear(&scratch);
    }
    ebi_mat_mirror_lower(out, ctx);
    if (form->negated) {
        ebi_mat_neg(out);
    }
    if (error && !ebi_shift_is_safe(form)) {
        mag_inf(error);
    } else if (error) {
        mag_set_ui_2exp_si(error, largest == EBI_NO_EXPONENT ? 0 : 10 * (ulong)n,
                           largest - out->bits);
    }
    eb_mat_clear(&weight);
}

/* row_sum += weight times the row sums of S rad(A) S. */
static void add_radii(mag_ptr row_sum, const eb_exact *a, const mag_t weight, const slong *scale)
{
    EBI_MAGS(radius);
    for (slong j = 0; a->radius && j < a->cols; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            const slong i = a->row[k];
            mag_mul_2exp_si(radius, a->radius + k, scale[i] + scale[j]);
            if (i >= j) {
                mag_addmul(row_sum + i, radius, weight);
            }
            if (i > j) {
                mag_addmul(row_sum + j, radius, weight);
            }
        }
    }
}

/* The largest row sum bounds the norm of a symmetric matrix. */
void ebi_form_bound_radii(mag_t out, const ebi_form *form, const slong *scale)
{
    const slong n = form->a->rows;
    mag_ptr row_sum = ebi_mag_vec(n);
    EBI_MAGS(weight);
    mag_one(weight);
    add_radii(row_sum, form->a, weight, scale);
    if (is_shifted(form) && form->b) {
        EBI_ARBS(shift);
        arb_set_fmpq(shift, form->shift, MAG_BITS);
        arb_get_mag(weight, shift);
        add_radii(row_sum, form->b, weight, scale);
    }
    ebi_mag_largest(out, row_sum, n);
    _mag_vec_clear(row_sum, n);
}

void ebi_mat_scale_rows(eb_mat *x, const slong *scale, slong power)
{
    for (int p = 0; p < ebi_mat_planes(x); p++) {
        const eb_mat plane = ebi_mat_plane(x, p);
        for (slong j = 0; j < x->cols; j++) {
            for (slong i = 0; i < x->rows; i++) {
                mpfr_ptr entry = eb_mat_re(&plane, i, j);
                mpfr_mul_2si(entry, entry, power * scale[i], MPFR_RNDN);
            }
        }
    }
}

void ebi_mat_negate_columns(eb_mat *x, const bool *negative)
{
    for (slong j = 0; j < x->cols; j++) {
        eb_mat column = ebi_mat_columns(x, j, negative[j] ? 1 : 0);
        ebi_mat_neg(&column);
    }
}

bool ebi_scale_is_safe(const slong *scale, slong n)
{
    for (slong i = 0; i < n; i++) {
        if (scale[i] > SAFE_SHIFT || scale[i] < -SAFE_SHIFT) {
            return false;
        }
    }
    return true;
}

bool ebi_shift_is_safe(const ebi_form *form)
{
    return !is_shifted(form) || labs(rough_exponent(form->shift)) < SAFE_SHIFT;
}
