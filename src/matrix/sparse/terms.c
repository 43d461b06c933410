#include "matrix/sparse/terms.h"

ebi_numbers ebi_numbers_new(slong count, slong bits)
{
    return bits == EBI_DOUBLES ? (ebi_numbers){.fast = ebi_alloc(count, sizeof(double))}
                               : (ebi_numbers){.precise = ebi_mat_new(count, 1, EB_REAL, bits)};
}

void ebi_numbers_clear(ebi_numbers *numbers)
{
    flint_free(numbers->fast);
    eb_mat_clear(&numbers->precise);
    numbers->fast = NULL;
}

double ebi_numbers_bytes(double count, slong bits)
{
    return count * (bits == EBI_DOUBLES ? sizeof(double) : ebi_mat_bytes(1, 1, EB_REAL, bits));
}

void ebi_numbers_size(mag_t out, const ebi_numbers *x, slong k)
{
    if (x->fast) {
        mag_set_d(out, isnan(x->fast[k]) ? HUGE_VAL : x->fast[k]);
    } else {
        ebi_mag_set_mpfr(out, x->precise.re + k);
    }
}

bool ebi_numbers_negative(const ebi_numbers *x, slong k)
{
    return x->fast ? signbit(x->fast[k]) != 0 : mpfr_signbit(x->precise.re + k) != 0;
}

void ebi_columns_clear(ebi_sparse_columns *columns)
{
    flint_free(columns->start);
    flint_free(columns->row);
    ebi_numbers_clear(&columns->value);
    *columns = (ebi_sparse_columns){0};
}

/* The list is walked twice: to count the terms of each column, and to store them. */
typedef struct {
    const ebi_placed_form *m;
    bool lower;
    ebi_sparse_columns out;
    int *next;          /* for each column */
    const fmpq *weight; /* of the present terms; NULL for 1 */
    double fast_weight; /* and rounded */
    slong weight_exponent;
    eb_mat precise_weight;
    bool negated;
} walk;

/* x / 2^exponent, in [1/2, 2), after three roundings. */
static double split(slong *exponent, const fmpq_t x)
{
    if (!COEFF_IS_MPZ(*fmpq_numref(x)) && !COEFF_IS_MPZ(*fmpq_denref(x))) {
        int own = 0;
        const double mantissa = frexp((double)*fmpq_numref(x) / (double)*fmpq_denref(x), &own);
        *exponent = own;
        return mantissa;
    }
    slong over = 0;
    slong under = 0;
    const double numerator = fmpz_get_d_2exp(&over, fmpq_numref(x));
    const double denominator = fmpz_get_d_2exp(&under, fmpq_denref(x));
    *exponent = over - under;
    return numerator / denominator;
}

static void set_weight(walk *w, const fmpq *weight, bool negated)
{
    w->weight = weight;
    w->negated = negated;
    w->weight_exponent = 0;
    w->fast_weight = weight ? split(&w->weight_exponent, weight) : 1;
    if (weight) {
        ebi_round_fmpq(w->precise_weight.re, weight);
    }
}

/* Seven roundings in doubles, of at most 2^(1 - bits) each; three on MPFR. */
static void store(const walk *w, slong k, const fmpq_t x, bool negated, slong exponent)
{
    const ebi_numbers *value = &w->out.value;
    if (value->fast) {
        slong own = 0;
        const double mantissa = split(&own, x) * (negated ? -w->fast_weight : w->fast_weight);
        exponent += own + w->weight_exponent;
        value->fast[k] = exponent < -EBI_TERM_RANGE - 2  ? 0
                         : exponent > EBI_TERM_RANGE + 2 ? HUGE_VAL
                                                         : ldexp(mantissa, (int)exponent);
        return;
    }
    mpfr_ptr out = value->precise.re + k;
    ebi_round_fmpq(out, x);
    if (w->weight) {
        mpfr_mul(out, out, w->precise_weight.re, MPFR_RNDN);
    }
    mpfr_mul_2si(out, out, exponent, MPFR_RNDN);
    mpfr_setsign(out, out, (mpfr_signbit(out) != 0) != negated, MPFR_RNDN);
}

/* The term +-weight x 2^exponent at the real positions (i, j) and (j, i). */
static void put(walk *w, int i, int j, const fmpq_t x, bool negated, slong exponent)
{
    const bool mirror = (i < j) == w->lower;
    const int k = w->next[mirror ? i : j]++;
    if (w->out.row) {
        w->out.row[k] = mirror ? j : i;
        store(w, k, x, negated != w->negated, exponent);
    }
}

static void put_entry(walk *w, slong i, slong j, const fmpq_t re, const fmpq *im, slong exponent)
{
    const int planes = ebi_form_planes(w->m->form);
    const int row = planes * w->m->place[i];
    const int col = planes * w->m->place[j];
    for (int p = 0; p < planes && !fmpq_is_zero(re); p++) {
        put(w, row + p, col + p, re, false, exponent);
    }
    if (im && i > j && !fmpq_is_zero(im)) {
        put(w, row + 1, col, im, false, exponent);
        put(w, row, col + 1, im, true, exponent);
    }
}

static const fmpq one = {1, 1};

/* The lower triangle of S A S, where NULL stands for the identity. */
static void put_matrix(walk *w, const eb_exact *a)
{
    const slong *scale = w->m->scale;
    for (slong j = 0; j < w->m->form->a->cols; j++) {
        if (!a) {
            put_entry(w, j, j, &one, NULL, 2 * scale[j]);
            continue;
        }
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            const slong i = a->row[k];
            if (i >= j) {
                put_entry(w, i, j, a->re + k, a->im ? a->im + k : NULL, scale[i] + scale[j]);
            }
        }
    }
}

static void put_all(walk *w)
{
    const ebi_placed_form *m = w->m;
    set_weight(w, NULL, m->form->negated);
    put_matrix(w, m->form->a);
    if (m->form->shift && !fmpq_is_zero(m->form->shift)) {
        set_weight(w, m->form->shift, !m->form->negated);
        put_matrix(w, m->form->b);
    }
    set_weight(w, NULL, m->side > 0);
    for (slong j = 0; m->side != 0 && j < m->form->a->cols; j++) {
        put_entry(w, j, j, &one, NULL, -m->accuracy);
    }
}

double ebi_terms_count(const ebi_form *form)
{
    const double entries =
        (double)(ebi_exact_entries(form->a) + (form->b ? ebi_exact_entries(form->b) : 0));
    const double planes = ebi_form_planes(form);
    return planes * planes * (entries / 2 + 3 * (double)form->a->rows);
}

ebi_sparse_columns ebi_terms_new(const ebi_placed_form *m, bool lower, slong bits)
{
    const slong n = ebi_form_planes(m->form) * m->form->a->rows;
    walk w = {m,
              lower,
              {n, .start = ebi_alloc(n + 1, sizeof(int))},
              .next = ebi_alloc(n, sizeof(int)),
              .precise_weight = ebi_mat_new(1, 1, EB_REAL, bits)};
    put_all(&w);
    for (slong j = 0; j < n; j++) {
        w.out.start[j + 1] = w.out.start[j] + w.next[j];
        w.next[j] = w.out.start[j];
    }
    w.out.row = ebi_alloc(w.out.start[n], sizeof *w.out.row);
    w.out.value = ebi_numbers_new(w.out.start[n], bits);
    put_all(&w);
    flint_free(w.next);
    eb_mat_clear(&w.precise_weight);
    return w.out;
}

bool ebi_is_permutation(const int *place, slong n)
{
    bool *taken = ebi_alloc(n, sizeof *taken);
    slong i = 0;
    while (i < n && place[i] >= 0 && place[i] < n && !taken[place[i]]) {
        taken[place[i++]] = true;
    }
    flint_free(taken);
    return i == n;
}
