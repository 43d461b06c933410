#include "factor/sparse/ldl.h"

#include <suitesparse/ldl.h>

#include "matrix/scalars.h"

/* One factorization. Column j of L has length[j] entries so far. */
typedef struct {
    ebi_ldl *out;
    ebi_sparse_columns upper;
    int *parent, *length;
    int *stack, *visited;
    ebi_numbers row;
} elimination;

static void factor_in_doubles(const elimination *e)
{
    const ebi_sparse_columns *l = &e->out->l;
    ldl_numeric((int)l->n, e->upper.start, e->upper.row, e->upper.value.fast, l->start, e->parent,
                e->length, l->row, l->value.fast, e->out->d.fast, e->row.fast, e->stack, e->visited,
                NULL, NULL);
}

/* Row i of L has an entry in each column on the paths of the elimination tree from the entries of M
 * up to i. They go to the end of the stack, children first. Returns where they start. */
static int find_columns(const elimination *e, int i)
{
    int top = (int)e->upper.n;
    e->visited[i] = i;
    for (int k = e->upper.start[i]; k < e->upper.start[i + 1]; k++) {
        int steps = 0;
        for (int j = e->upper.row[k]; e->visited[j] != i; j = e->parent[j]) {
            e->visited[j] = i;
            steps++;
        }
        top -= steps;
        for (int j = e->upper.row[k], step = 0; step < steps; j = e->parent[j]) {
            e->stack[top + step++] = j;
        }
    }
    return top;
}

/* Solves for row i against the rows before it. */
static void eliminate_row(const elimination *e, int i, mpfr_ptr term)
{
    const ebi_sparse_columns *l = &e->out->l;
    mpfr_ptr row = e->row.precise.re;
    mpfr_ptr d = e->out->d.precise.re;
    for (int k = e->upper.start[i]; k < e->upper.start[i + 1]; k++) {
        mpfr_add(row + e->upper.row[k], row + e->upper.row[k], e->upper.value.precise.re + k,
                 MPFR_RNDN);
    }
    for (int top = find_columns(e, i); top < l->n; top++) {
        const int j = e->stack[top];
        const int end = l->start[j] + e->length[j]++;
        l->row[end] = i;
        mpfr_div(l->value.precise.re + end, row + j, d + j, MPFR_RNDN);
        for (int k = l->start[j]; k <= end; k++) {
            mpfr_mul(term, l->value.precise.re + k, row + j, MPFR_RNDN);
            mpfr_sub(row + l->row[k], row + l->row[k], term, MPFR_RNDN);
        }
        mpfr_set_zero(row + j, 1);
    }
    mpfr_set(d + i, row + i, MPFR_RNDN);
    mpfr_set_zero(row + i, 1);
}

static bool pivot_fails(const ebi_numbers *d, slong i, bool definite)
{
    const bool regular = d->fast ? isnormal(d->fast[i]) : mpfr_regular_p(d->precise.re + i);
    return !regular || (definite && ebi_numbers_negative(d, i));
}

static void factor_precisely(const elimination *e, bool definite, eb_ctx *ctx)
{
    enum { POLL_ROWS = 256 };
    eb_mat term = ebi_mat_new(1, 1, EB_REAL, e->out->bits);
    const slong n = e->upper.n;
    for (int i = 0; i < n; i++) {
        eliminate_row(e, i, term.re);
        if (pivot_fails(&e->out->d, i, definite) ||
            (i % POLL_ROWS == 0 && ebi_poll(ctx, "factor", (double)i / (double)n) != EB_OK)) {
            break;
        }
    }
    eb_mat_clear(&term);
}

/* The layout allows for entries that this shift, or these real and imaginary parts, do not make. */
static void close_gaps(ebi_sparse_columns *l, const int *length)
{
    int kept = 0;
    for (slong j = 0; j < l->n; j++) {
        const int first = l->start[j];
        l->start[j] = kept;
        for (int k = 0; first > kept && k < length[j]; k++) {
            l->row[kept + k] = l->row[first + k];
            if (l->value.fast) {
                l->value.fast[kept + k] = l->value.fast[first + k];
            } else {
                mpfr_set(l->value.precise.re + kept + k, l->value.precise.re + first + k,
                         MPFR_RNDN);
            }
        }
        kept += length[j];
    }
    l->start[l->n] = kept;
}

slong ebi_ldl_factor(ebi_ldl *out, const ebi_placed_form *m, slong bits, bool definite, eb_ctx *ctx)
{
    const ebi_factor_layout *layout = m->form->layout;
    const slong n = layout->n;
    const double start = ebi_now();
    ebi_ldl_clear(out);
    *out = (ebi_ldl){{n, ebi_alloc(n + 1, sizeof(int)), ebi_alloc(layout->start[n], sizeof(int)),
                      ebi_numbers_new(layout->start[n], bits)},
                     ebi_numbers_new(n, bits),
                     bits};
    memcpy(out->l.start, layout->start, (size_t)(n + 1) * sizeof(int));
    int *lists = ebi_alloc(3 * n, sizeof *lists);
    elimination e = {out,           ebi_terms_new(m, false, bits), layout->parent, lists, lists + n,
                     lists + 2 * n, ebi_numbers_new(n, bits)};
    if (bits == EBI_DOUBLES) {
        factor_in_doubles(&e);
    } else {
        factor_precisely(&e, definite, ctx);
    }
    close_gaps(&out->l, e.length);
    ebi_columns_clear(&e.upper);
    ebi_numbers_clear(&e.row);
    flint_free(lists);
    ebi_count(ctx, EB_COUNT_MUL, (slong)(layout->work - layout->fill), bits);
    ebi_count(ctx, EB_COUNT_ADD, (slong)(layout->work - layout->fill), bits);
    ebi_count(ctx, EB_COUNT_DIV, (slong)layout->fill, bits);
    ebi_stage(ctx, bits == EBI_DOUBLES ? "sparse factor" : "sparse factor on MPFR", start);
    for (slong i = 0; i < n; i++) {
        if (pivot_fails(&out->d, i, definite)) {
            return i;
        }
    }
    return -1;
}

void ebi_ldl_clear(ebi_ldl *factors)
{
    ebi_columns_clear(&factors->l);
    ebi_numbers_clear(&factors->d);
    factors->bits = 0;
}

/* A small pivot makes a later one large. A proof counts every term of an entry against the sum of
 * their sizes, and allows more for the entries of M. */
slong ebi_ldl_growth(const ebi_ldl *factors, bool proved)
{
    enum { LEAST_TERMS = 2 << EBI_TERM_ERROR };
    const slong n = factors->l.n;
    mag_ptr sum = ebi_mag_vec(proved ? n : 0);
    int *width = ebi_alloc(proved ? n : 0, sizeof *width);
    if (proved) {
        ebi_ldl_bound_sums(sum, width, factors);
    }
    EBI_MAGS(size, most);
    mag_one(most);
    for (slong i = 0; i < n; i++) {
        ebi_numbers_size(size, &factors->d, i);
        if (proved) {
            mag_add_ui(size, sum + i, 4);
            mag_mul_ui(size, size, 4 * (ulong)width[i] + LEAST_TERMS);
        }
        mag_max(most, most, size);
    }
    _mag_vec_clear(sum, proved ? n : 0);
    flint_free(width);
    return mag_cmp_2exp_si(most, EB_MAX_BITS) > 0 ? EB_MAX_BITS : fmpz_get_si(MAG_EXPREF(most)) + 1;
}
