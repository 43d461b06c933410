/* docs/proofs.md, "Multiple eigenvalues". */
#include "certify/exact/charpoly.h"

#include "certify/exact/rows.h"
#include "matrix/scalars.h"

#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

/* The polynomial is det(D (x B - A)), where the diagonal D clears each row's denominators. */
typedef struct {
    const eb_exact *a, *b;
    fmpz_t scale; /* det D */
    slong bits;   /* the coefficients are below 2^bits */
} pencil;

/* The integers modulo a prime, with a square root of -1. */
typedef struct {
    nmod_t mod;
    ulong i;
} field;

/* Column j, which mirrors row j: takes in its denominators, and adds a bound on its 2-norm. */
static void measure_column(fmpz_t multiple, mag_t norm, const eb_exact *a, slong j)
{
    EBI_MAGS(numerator, denominator, part, squares, length);
    for (int plane = 0; plane < (a->im ? 2 : 1); plane++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            const fmpq *x = (plane ? a->im : a->re) + k;
            fmpz_lcm(multiple, multiple, fmpq_denref(x));
            mag_set_fmpz(numerator, fmpq_numref(x));
            mag_set_fmpz_lower(denominator, fmpq_denref(x));
            mag_div(part, numerator, denominator);
            mag_addmul(squares, part, part);
        }
    }
    mag_sqrt(length, squares);
    mag_add(norm, norm, length);
}

/* Hadamard's inequality bounds the polynomial on the unit circle, and Cauchy's its coefficients. */
static void pencil_init(pencil *p, const eb_exact *a, const eb_exact *b)
{
    *p = (pencil){.a = a, .b = b};
    fmpz_t multiple;
    EBI_MAGS(norm, bound);
    fmpz_init(multiple);
    fmpz_init_set_ui(p->scale, 1);
    mag_one(bound);
    for (slong j = 0; j < a->cols; j++) {
        fmpz_one(multiple);
        mag_set_ui(norm, b ? 0 : 1);
        measure_column(multiple, norm, a, j);
        if (b) {
            measure_column(multiple, norm, b, j);
        }
        fmpz_mul(p->scale, p->scale, multiple);
        mag_mul(bound, bound, norm);
    }
    mag_mul_fmpz(bound, bound, p->scale);
    p->bits = fmpz_get_si(MAG_EXPREF(bound));
    fmpz_clear(multiple);
}

static ulong reduce_fraction(const fmpq_t x, nmod_t mod)
{
    const ulong numerator = fmpz_fdiv_ui(fmpq_numref(x), mod.n);
    const ulong denominator = fmpz_fdiv_ui(fmpq_denref(x), mod.n);
    return denominator == 1 ? numerator : nmod_div(numerator, denominator, mod);
}

/* The image of the entry at position k of the arrays; -1 stands for a zero. */
static ulong reduce_entry(const eb_exact *a, slong k, const field *f)
{
    if (k < 0) {
        return 0;
    }
    const ulong im = a->im ? nmod_mul(f->i, reduce_fraction(a->im + k, f->mod), f->mod) : 0;
    return nmod_add(reduce_fraction(a->re + k, f->mod), im, f->mod);
}

static void reduce_matrix(nmod_mat_t out, const eb_exact *a, const field *f)
{
    nmod_mat_init(out, a->rows, a->cols, f->mod.n);
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            nmod_mat_entry(out, a->row[k], j) = reduce_entry(a, k, f);
        }
    }
}

/* det(B) det(x - B^-1 A); zero if B is singular modulo the prime. */
static void dense_image(nmod_poly_t out, const pencil *p, const field *f)
{
    nmod_mat_t a;
    ulong determinant = 1;
    reduce_matrix(a, p->a, f);
    if (p->b) {
        nmod_mat_t b;
        nmod_mat_t quotient;
        reduce_matrix(b, p->b, f);
        nmod_mat_init_set(quotient, a);
        determinant = nmod_mat_solve(quotient, b, a) ? nmod_mat_det(b) : 0;
        nmod_mat_swap(a, quotient);
        nmod_mat_clear(quotient);
        nmod_mat_clear(b);
    }
    nmod_mat_charpoly(out, a);
    nmod_poly_scalar_mul_nmod(out, out, determinant);
    nmod_mat_clear(a);
}

/* out = out (x B(i, j) - A(i, j)). */
static void multiply_by_entry(nmod_poly_t out, const pencil *p, slong i, slong j, const field *f)
{
    nmod_poly_t entry;
    nmod_poly_init(entry, f->mod.n);
    nmod_poly_set_coeff_ui(entry, 0, reduce_entry(p->a, ebi_exact_find(p->a, i, j), f));
    nmod_poly_neg(entry, entry);
    nmod_poly_set_coeff_ui(entry, 1,
                           p->b ? reduce_entry(p->b, ebi_exact_find(p->b, i, j), f) : i == j);
    nmod_poly_mul(out, out, entry);
    nmod_poly_clear(entry);
}

/* The three-term recurrence of the leading minors. */
static void tridiagonal_image(nmod_poly_t out, const pencil *p, const field *f)
{
    nmod_poly_t previous;
    nmod_poly_t term;
    nmod_poly_init(previous, f->mod.n);
    nmod_poly_init(term, f->mod.n);
    nmod_poly_one(out);
    for (slong i = 0; i < p->a->rows; i++) {
        nmod_poly_swap(term, previous);
        nmod_poly_set(previous, out);
        multiply_by_entry(out, p, i, i, f);
        if (i > 0) {
            multiply_by_entry(term, p, i, i - 1, f);
            multiply_by_entry(term, p, i - 1, i, f);
            nmod_poly_sub(out, out, term);
        }
    }
    nmod_poly_clear(previous);
    nmod_poly_clear(term);
}

static bool is_tridiagonal(const pencil *p)
{
    return p->a->bandwidth <= 1 && (!p->b || p->b->bandwidth <= 1);
}

/* False if the prime divides a denominator or the leading coefficient. */
static bool image(nmod_poly_t out, const pencil *p)
{
    const field f = {out->mod, n_sqrtmod(out->mod.n - 1, out->mod.n)};
    const ulong scale = fmpz_fdiv_ui(p->scale, f.mod.n);
    if (scale == 0) {
        return false;
    }
    (is_tridiagonal(p) ? tridiagonal_image : dense_image)(out, p, &f);
    nmod_poly_scalar_mul_nmod(out, out, scale);
    return nmod_poly_degree(out) == p->a->rows;
}

static eb_status combine_images(fmpz_poly_t out, bool *simple, const pencil *p, eb_ctx *ctx)
{
    const slong needed = (p->bits + 1) / EBI_PRIME_BITS + 1;
    fmpz_t modulus;
    fmpz_init_set_ui(modulus, 1);
    eb_status status = EB_OK;
    ulong prime = 0;
    for (slong used = 0, tried = 0; used < needed && !*simple && status == EB_OK; tried++) {
        nmod_poly_t residue;
        prime = ebi_next_prime(prime);
        nmod_poly_init(residue, prime);
        if (image(residue, p)) {
            *simple = used++ == 0 && nmod_poly_is_squarefree(residue);
            if (used > 1) {
                fmpz_poly_CRT_ui(out, out, modulus, residue, 1);
            } else if (!*simple) {
                fmpz_poly_set_nmod_poly(out, residue);
            }
            fmpz_mul_ui(modulus, modulus, prime);
        }
        nmod_poly_clear(residue);
        status = ebi_poll(ctx, "characteristic polynomial", (double)used / (double)needed);
        /* A nonzero leading coefficient and det D have no more prime factors than this. */
        if (tried - used > needed + (slong)fmpz_bits(p->scale) / EBI_PRIME_BITS) {
            status = ebi_fail(ctx, EB_ERR_INPUT, "B is singular");
        }
    }
    fmpz_clear(modulus);
    return status;
}

eb_status ebi_charpoly_unless_simple(fmpz_poly_t out, bool *simple, const eb_exact *a,
                                     const eb_exact *b, eb_ctx *ctx)
{
    const double start = ebi_now();
    pencil p;
    pencil_init(&p, a, b);
    const double n = (double)a->rows;
    /* The factorisation that follows holds several polynomials and their products. */
    const double bytes = 2 * n * (double)p.bits + (is_tridiagonal(&p) ? 0 : 40 * n * n);
    eb_status status = ebi_check_memory(ctx, bytes, "the characteristic polynomial");
    *simple = false;
    if (status == EB_OK) {
        status = combine_images(out, simple, &p, ctx);
        ebi_stage(ctx, "characteristic polynomial", start);
    }
    fmpz_clear(p.scale);
    return status;
}
