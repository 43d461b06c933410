/* Counts from sparse factors. docs/proofs.md, "Counts from sparse factors". */
#include "certify/selection/proof.h"

/* Numbers stay within 2^+-range, so that what underflow loses in a row is below 2^(SLACK - range).
 */
enum { MPFR_RANGE = 1 << 26, SLACK = 50 };

/* Beside one sum for each entry in a row of L: two products, and the sums for the diagonal of L and
 * for the three terms of M. */
enum { OTHER_ROUNDINGS = 6 };

static slong range_of(const ebi_ldl *factors)
{
    return factors->bits == EBI_DOUBLES ? EBI_TERM_RANGE : MPFR_RANGE;
}

static bool is_strictly_lower(const ebi_sparse_columns *l)
{
    bool lower = l->start[0] == 0;
    for (slong j = 0; lower && j < l->n; j++) {
        lower = l->start[j] <= l->start[j + 1];
        for (slong k = l->start[j], above = j; lower && k < l->start[j + 1]; above = l->row[k++]) {
            lower = l->row[k] > above && l->row[k] < l->n;
        }
    }
    return lower;
}

/* Whether the later rows of each column are rows of the column that its first row names. L D L^T
 * then has no entry outside the pattern of L. */
static bool is_closed(const ebi_sparse_columns *l)
{
    for (slong j = 0; j < l->n; j++) {
        if (l->start[j] == l->start[j + 1]) {
            continue;
        }
        const int parent = l->row[l->start[j]];
        for (int k = l->start[j] + 1, at = l->start[parent]; k < l->start[j + 1]; k++) {
            while (at < l->start[parent + 1] && l->row[at] < l->row[k]) {
                at++;
            }
            if (at == l->start[parent + 1] || l->row[at] != l->row[k]) {
                return false;
            }
        }
    }
    return true;
}

static bool has_no_tiny_pivot(const ebi_ldl *factors)
{
    EBI_MAGS(size);
    for (slong i = 0; i < factors->l.n; i++) {
        ebi_numbers_size(size, &factors->d, i);
        if (mag_cmp_2exp_si(size, 1 - range_of(factors)) < 0) {
            return false;
        }
    }
    return true;
}

static bool is_well_formed(const ebi_placed_form *m, const ebi_ldl *factors)
{
    const slong n = m->form->a->rows;
    return (m->side == 1 || m->side == -1) && labs(m->accuracy) <= EB_MAX_BITS &&
           ebi_scale_is_safe(m->scale, n) && ebi_shift_is_safe(m->form) &&
           ebi_is_permutation(m->place, n) && factors->l.n == ebi_form_planes(m->form) * n &&
           is_strictly_lower(&factors->l) && is_closed(&factors->l) && has_no_tiny_pivot(factors);
}

/* The residual M - L D L^T, one column at a time. */
typedef struct {
    const ebi_ldl *factors;
    ebi_sparse_columns m;
    ebi_numbers column; /* zero between columns */
    eb_mat scratch;
    /* Column k of L is used from position at[k] on. It is in the list of that entry's row. */
    int *at, *next, *first;
    mag_ptr computed; /* row sums of the computed residual */
    mag_ptr m_sum;    /* and of the terms of M */
} residual;

/* Takes d(k) L(j, k) times column k of L, from its row j down, off the column. */
static void subtract_column(residual *r, slong j, slong k)
{
    const ebi_sparse_columns *l = &r->factors->l;
    const int first = r->at[k];
    if (r->column.fast) {
        double *restrict column = r->column.fast;
        const double *value = l->value.fast;
        const double weight = r->factors->d.fast[k] * (k == j ? 1 : value[first]);
        column[j] -= k == j ? weight : 0;
        for (int at = first; at < l->start[k + 1]; at++) {
            column[l->row[at]] -= value[at] * weight;
        }
        return;
    }
    mpfr_ptr column = r->column.precise.re;
    mpfr_ptr weight = r->scratch.re;
    mpfr_ptr term = r->scratch.re + 1;
    mpfr_set(weight, r->factors->d.precise.re + k, MPFR_RNDN);
    if (k == j) {
        mpfr_sub(column + j, column + j, weight, MPFR_RNDN);
    } else {
        mpfr_mul(weight, weight, l->value.precise.re + first, MPFR_RNDN);
    }
    for (int at = first; at < l->start[k + 1]; at++) {
        mpfr_mul(term, l->value.precise.re + at, weight, MPFR_RNDN);
        mpfr_sub(column + l->row[at], column + l->row[at], term, MPFR_RNDN);
    }
}

static void enlist(residual *r, int k)
{
    if (r->at[k] < r->factors->l.start[k + 1]) {
        const int row = r->factors->l.row[r->at[k]];
        r->next[k] = r->first[row];
        r->first[row] = k;
    }
}

/* Entry (i, j) counts in both rows of a symmetric matrix. */
static void add_to_rows(mag_ptr sum, slong i, slong j, const ebi_numbers *x, slong k)
{
    EBI_MAGS(size);
    ebi_numbers_size(size, x, k);
    mag_add(sum + i, sum + i, size);
    if (i != j) {
        mag_add(sum + j, sum + j, size);
    }
}

static void load_column(residual *r, slong j)
{
    for (int k = r->m.start[j]; k < r->m.start[j + 1]; k++) {
        const int i = r->m.row[k];
        if (r->column.fast) {
            r->column.fast[i] += r->m.value.fast[k];
        } else {
            mpfr_ptr entry = r->column.precise.re + i;
            mpfr_add(entry, entry, r->m.value.precise.re + k, MPFR_RNDN);
        }
        add_to_rows(r->m_sum, i, j, &r->m.value, k);
    }
}

/* Moves entries of the column into the row sums. */
static void collect(residual *r, slong j, const int *row, slong count)
{
    for (slong k = 0; k < count; k++) {
        add_to_rows(r->computed, row[k], j, &r->column, row[k]);
        if (r->column.fast) {
            r->column.fast[row[k]] = 0;
        } else {
            mpfr_set_zero(r->column.precise.re + row[k], 1);
        }
    }
}

static void form_column(residual *r, int j)
{
    const ebi_sparse_columns *l = &r->factors->l;
    load_column(r, j);
    for (int k = r->first[j], next = 0; k >= 0; k = next) {
        next = r->next[k];
        subtract_column(r, j, k);
        r->at[k]++;
        enlist(r, k);
    }
    r->at[j] = l->start[j];
    subtract_column(r, j, j);
    enlist(r, j);
    collect(r, j, &j, 1);
    collect(r, j, l->row + l->start[j], l->start[j + 1] - l->start[j]);
    collect(r, j, r->m.row + r->m.start[j], r->m.start[j + 1] - r->m.start[j]);
}

/* The largest row sum of the true residual. A result that has met c roundings errs by at most
 * c 2^(2 - bits) times the sum of its terms' sizes, provided that this factor is at most 1. */
static void bound_rows(mag_t out, const residual *r)
{
    const slong n = r->m.n;
    const slong bits = r->factors->bits;
    mag_ptr product_sum = ebi_mag_vec(n);
    int *width = ebi_alloc(n, sizeof *width);
    ebi_ldl_bound_sums(product_sum, width, r->factors);
    EBI_MAGS(sizes, unit_errors, conversion, row);
    mag_zero(out);
    for (slong i = 0; i < n; i++) {
        mag_add(sizes, product_sum + i, r->m_sum + i);
        mag_set_ui_2exp_si(unit_errors, (ulong)width[i] + OTHER_ROUNDINGS, 2 - bits);
        mag_mul_2exp_si(conversion, r->m_sum + i, EBI_TERM_ERROR - bits);
        mag_add(row, r->computed + i, conversion);
        mag_addmul(row, unit_errors, sizes);
        if (mag_cmp_2exp_si(sizes, range_of(r->factors)) > 0 ||
            mag_cmp_2exp_si(unit_errors, 0) > 0) {
            mag_inf(row);
        }
        mag_max(out, out, row);
    }
    mag_add_ui_2exp_si(out, out, 1, SLACK - range_of(r->factors));
    _mag_vec_clear(product_sum, n);
    flint_free(width);
}

/* Bounds |M - L D L^T|_2 for the midpoints. */
static void bound_residual(mag_t out, const ebi_placed_form *m, const ebi_ldl *factors, eb_ctx *ctx)
{
    enum { POLL_COLUMNS = 256 };
    const slong n = factors->l.n;
    int *lists = ebi_alloc(3 * n, sizeof *lists);
    residual r = {factors,
                  ebi_terms_new(m, true, factors->bits),
                  ebi_numbers_new(n, factors->bits),
                  ebi_mat_new(2, 1, EB_REAL, factors->bits),
                  lists,
                  lists + n,
                  lists + 2 * n,
                  ebi_mag_vec(n),
                  ebi_mag_vec(n)};
    for (slong i = 0; i < n; i++) {
        r.first[i] = -1;
    }
    int j = 0;
    while (j < n && (j % POLL_COLUMNS || ebi_poll(ctx, "count", (double)j / (double)n) == EB_OK)) {
        form_column(&r, j++);
    }
    mag_inf(out);
    if (j == n) {
        bound_rows(out, &r);
    }
    ebi_columns_clear(&r.m);
    ebi_numbers_clear(&r.column);
    eb_mat_clear(&r.scratch);
    flint_free(lists);
    _mag_vec_clear(r.computed, n);
    _mag_vec_clear(r.m_sum, n);
}

/* The real matrix of a complex form has each eigenvalue twice. */
static slong count_negatives(const ebi_placed_form *m, const ebi_ldl *factors)
{
    const slong planes = ebi_form_planes(m->form);
    slong negatives = 0;
    for (slong i = 0; i < factors->l.n; i++) {
        negatives += ebi_numbers_negative(&factors->d, i);
    }
    return (m->side < 0 ? negatives + planes - 1 : negatives) / planes;
}

ebi_inertia_proof *ebi_certify_sparse_count(const ebi_placed_form *m, const ebi_ldl *factors,
                                            eb_ctx *ctx)
{
    if (!is_well_formed(m, factors)) {
        return NULL;
    }
    const double start = ebi_now();
    EBI_MAGS(margin, distance, radii, clearance);
    mag_set_ui_2exp_si(margin, 1, -m->accuracy);
    bound_residual(distance, m, factors, ctx);
    ebi_form_bound_radii(radii, m->form, m->scale);
    mag_add(distance, distance, radii);
    mag_sub_lower(clearance, margin, distance);
    ebi_stage(ctx, "certify count", start);
    return ebi_inertia_proof_new(m->form, m->scale, m->side, count_negatives(m, factors),
                                 clearance);
}
