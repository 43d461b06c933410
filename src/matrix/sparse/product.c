#include "matrix/sparse/product.h"

#include "core/jobs.h"
#include "matrix/scalars.h"

enum { RUN = 2048 }; /* rows in one step of a parallel loop */

/* Counts entry (i, j) in next[i], or once there is storage, returns its position there. */
static slong put(ebi_sparse *out, slong *next, slong i, slong j)
{
    if (out->col) {
        out->col[next[i]] = j;
    }
    return next[i]++;
}

static void conjugate(ebi_sparse *out, slong to, slong from)
{
    arb_set(out->re + to, out->re + from);
    if (out->im) {
        arb_neg(out->im + to, out->im + from);
    }
}

static void put_entry(ebi_sparse *out, slong *next, const eb_exact *a, slong k, slong j,
                      bool hermitian, eb_op op)
{
    const slong i = a->row[k];
    const slong at = op == EB_PLAIN ? put(out, next, i, j) : put(out, next, j, i);
    const slong mirror = hermitian && i > j ? put(out, next, j, i) : at;
    if (!out->col) {
        return;
    }
    arb_set_fmpq(out->re + at, a->re + k, out->bits);
    if (out->im && !(hermitian && i == j)) {
        arb_set_fmpq(out->im + at, a->im + k, out->bits);
    }
    if (mirror != at || op == EB_ADJOINT) {
        conjugate(out, mirror, at);
    }
}

static void put_all(ebi_sparse *out, slong *next, const eb_exact *a, bool hermitian, eb_op op)
{
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            if (!hermitian || a->row[k] >= j) {
                put_entry(out, next, a, k, j, hermitian, hermitian ? EB_PLAIN : op);
            }
        }
    }
}

ebi_sparse ebi_sparse_new(const eb_exact *a, ebi_symmetry symmetry, eb_op op, slong bits)
{
    const slong rows = op == EB_PLAIN ? a->rows : a->cols;
    ebi_sparse out = {rows, op == EB_PLAIN ? a->cols : a->rows, ebi_alloc(rows + 1, sizeof(slong)),
                      .bits = bits};
    slong *next = ebi_alloc(rows, sizeof *next);
    put_all(&out, next, a, symmetry == EBI_HERMITIAN, op);
    for (slong i = 0; i < rows; i++) {
        out.start[i + 1] = out.start[i] + next[i];
        next[i] = out.start[i];
    }
    out.col = ebi_alloc(out.start[rows], sizeof *out.col);
    out.re = ebi_arb_vec(out.start[rows]);
    out.im = a->im ? ebi_arb_vec(out.start[rows]) : NULL;
    put_all(&out, next, a, symmetry == EBI_HERMITIAN, op);
    flint_free(next);
    return out;
}

void ebi_sparse_clear(ebi_sparse *a)
{
    _arb_vec_clear(a->re, a->re ? a->start[a->rows] : 0);
    _arb_vec_clear(a->im, a->im ? a->start[a->rows] : 0);
    flint_free(a->start);
    flint_free(a->col);
    *a = (ebi_sparse){0};
}

/* Only a fraction, or a long number, has limbs of its own. */
double ebi_sparse_bytes(const eb_exact *a, slong bits)
{
    double bytes = sizeof(slong) * (double)(a->rows + a->cols + ebi_exact_entries(a));
    for (int plane = 0; plane < (a->im ? 2 : 1); plane++) {
        for (slong k = 0; k < ebi_exact_entries(a); k++) {
            const fmpq *x = (plane ? a->im : a->re) + k;
            const bool whole = fmpz_is_one(fmpq_denref(x)) && fmpz_size(fmpq_numref(x)) <= 2;
            bytes += sizeof(arb_struct) + (whole ? 0 : 24 + (double)bits / 8);
        }
    }
    return bytes;
}

void ebi_sparse_scale(ebi_sparse *a, const slong *scale)
{
    for (slong i = 0; i < a->rows; i++) {
        for (slong k = a->start[i]; k < a->start[i + 1]; k++) {
            arb_mul_2exp_si(a->re + k, a->re + k, scale[i] + scale[a->col[k]]);
            if (a->im) {
                arb_mul_2exp_si(a->im + k, a->im + k, scale[i] + scale[a->col[k]]);
            }
        }
    }
}

/* Room for the entries of a vector that meet the longest of some rows. */
static acb_ptr new_gathering(const ebi_sparse *a, slong first, slong end)
{
    slong longest = 0;
    for (slong i = first; i < end; i++) {
        longest = ebi_max(longest, a->start[i + 1] - a->start[i]);
    }
    return ebi_alloc(longest, sizeof(acb_struct));
}

/* Entry i of A x. */
static void multiply_row(acb_t out, const ebi_sparse *a, slong i, const eb_mat *x, acb_ptr met)
{
    const slong first = a->start[i];
    const slong length = a->start[i + 1] - first;
    for (slong k = 0; k < length; k++) {
        ebi_arb_borrow(acb_realref(met + k), eb_mat_re(x, a->col[first + k], 0));
        if (x->im) {
            ebi_arb_borrow(acb_imagref(met + k), eb_mat_im(x, a->col[first + k], 0));
        }
    }
    arb_ptr re = acb_realref(out);
    arb_ptr im = acb_imagref(out);
    arb_dot(re, NULL, 0, a->re + first, 1, acb_realref(met), 2, length, a->bits);
    if (x->im) {
        arb_dot(im, NULL, 0, a->re + first, 1, acb_imagref(met), 2, length, a->bits);
    } else {
        arb_zero(im);
    }
    if (a->im) {
        arb_dot(re, re, 1, a->im + first, 1, acb_imagref(met), 2, length, a->bits);
        arb_dot(im, im, 0, a->im + first, 1, acb_realref(met), 2, length, a->bits);
    }
}

typedef struct {
    const ebi_sparse *a;
    const eb_mat *x;
    acb_ptr balls; /* the result, or else */
    eb_mat *out;
    mag_ptr squares; /* of its errors, for each run; may be NULL */
} product;

/* Where `out` is NULL the whole part is lost. */
static void round_part(mpfr_ptr out, mag_ptr squares, const arb_t part)
{
    if (out) {
        arf_get_mpfr(out, arb_midref(part), MPFR_RNDN);
    }
    if (squares) {
        EBI_ARBS(error);
        EBI_MAGS(size);
        if (out) {
            ebi_arb_set_mpfr(error, out);
        }
        arb_sub(error, error, part, MAG_BITS);
        arb_get_mag(size, error);
        mag_addmul(squares, size, size);
    }
}

static void multiply_run(const void *data, slong run, __attribute__((unused)) int thread)
{
    const product *p = data;
    const slong end = ebi_min((run + 1) * RUN, p->a->rows);
    mag_ptr squares = p->squares ? p->squares + run : NULL;
    acb_ptr met = new_gathering(p->a, run * RUN, end);
    acb_t sum;
    acb_init(sum);
    for (slong j = 0; j < p->x->cols; j++) {
        const eb_mat column = ebi_mat_columns(p->x, j, 1);
        for (slong i = run * RUN; i < end; i++) {
            multiply_row(p->balls ? p->balls + i : sum, p->a, i, &column, met);
            if (p->out) {
                round_part(eb_mat_re(p->out, i, j), squares, acb_realref(sum));
                round_part(p->out->im ? eb_mat_im(p->out, i, j) : NULL, squares, acb_imagref(sum));
            }
        }
    }
    acb_clear(sum);
    flint_free(met);
}

static slong runs_of(const ebi_sparse *a)
{
    return (a->rows + RUN - 1) / RUN;
}

static void multiply(const product *p, const eb_ctx *ctx)
{
    const slong terms =
        p->a->start[p->a->rows] * p->x->cols * ebi_mat_planes(p->x) * (p->a->im ? 2 : 1);
    ebi_for_each(multiply_run, p, runs_of(p->a), ebi_threads_for(ctx, terms, p->a->bits), NULL);
    ebi_count(ctx, EB_COUNT_MUL, terms, p->a->bits);
    ebi_count(ctx, EB_COUNT_ADD, terms, p->a->bits);
}

void ebi_sparse_image(acb_ptr out, const ebi_sparse *a, const eb_mat *x, const eb_ctx *ctx)
{
    multiply(&(product){a, x, .balls = out}, ctx);
}

void ebi_sparse_multiply(eb_mat *out, mag_t error, const ebi_sparse *a, const eb_mat *x,
                         const eb_ctx *ctx)
{
    mag_ptr squares = error ? ebi_mag_vec(runs_of(a)) : NULL;
    multiply(&(product){a, x, NULL, out, squares}, ctx);
    if (error) {
        mag_zero(error);
        for (slong run = 0; run < runs_of(a); run++) {
            mag_add(error, error, squares + run);
        }
        mag_sqrt(error, error);
        _mag_vec_clear(squares, runs_of(a));
    }
}
