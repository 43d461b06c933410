/* The exact nullity. docs/proofs.md, "Exact zeros". */
#include "certify/exact/multiplicity.h"
#include "certify/exact/rows.h"
#include "matrix/scalars.h"

/* The entry in row i and column j of a matrix with short rows, or NULL if it is zero. */
static const fmpz *find(const ebi_rows *m, slong i, slong j)
{
    for (slong k = m->start[i]; k < m->start[i + 1]; k++) {
        if (m->col[k] == j) {
            return m->value + k;
        }
    }
    return NULL;
}

static bool is_symmetric_tridiagonal_pattern(const ebi_rows *m)
{
    bool symmetric = m->rows == m->cols && m->bandwidth <= 1;
    for (slong i = 1; i < m->rows && symmetric; i++) {
        symmetric = !find(m, i, i - 1) == !find(m, i - 1, i);
    }
    return symmetric;
}

/* An unreduced block loses one rank if its determinant vanishes, and never more. */
static slong tridiagonal_rank(const ebi_rows *m, const eb_ctx *ctx)
{
    fmpz *minors = _fmpz_vec_init(2);
    fmpz *minor = minors;
    fmpz *previous = minors + 1;
    slong rank = m->rows;
    for (slong i = 0; i < m->rows && !ebi_cancelled(ctx); i++) {
        const fmpz *diagonal = find(m, i, i);
        const fmpz *below = find(m, i, i - 1);
        if (below) {
            fmpz_mul(previous, previous, below);
            fmpz_mul(previous, previous, find(m, i - 1, i));
            fmpz_neg(previous, previous);
        } else {
            fmpz_zero(previous);
            fmpz_one(minor);
        }
        if (diagonal) {
            fmpz_addmul(previous, minor, diagonal);
        }
        fmpz_swap(previous, minor);
        rank -= !find(m, i, i + 1) && fmpz_is_zero(minor);
    }
    _fmpz_vec_clear(minors, 2);
    return rank;
}

/* The rank is at most the number of rows, and of columns, that are not zero. */
static slong structural_bound(const ebi_rows *m)
{
    bool *used = ebi_alloc(m->cols, sizeof *used);
    slong rows = 0;
    slong cols = 0;
    for (slong i = 0; i < m->rows; i++) {
        rows += m->start[i] < m->start[i + 1];
        for (slong k = m->start[i]; k < m->start[i + 1]; k++) {
            cols += !used[m->col[k]];
            used[m->col[k]] = true;
        }
    }
    flint_free(used);
    return ebi_min(rows, cols);
}

static int descending(const void *x, const void *y)
{
    return mag_cmp(y, x);
}

/* primes[r] of them have a product above every minor of order r + 1, by Hadamard's inequality. */
static slong *primes_by_rank(const ebi_rows *m)
{
    slong *primes = ebi_alloc(m->rows, sizeof *primes);
    mag_ptr squares = ebi_mag_vec(m->rows);
    EBI_MAGS(size, product);
    for (slong i = 0; i < m->rows; i++) {
        for (slong k = m->start[i]; k < m->start[i + 1]; k++) {
            mag_set_fmpz(size, m->value + k);
            mag_addmul(squares + i, size, size);
        }
    }
    qsort(squares, (size_t)m->rows, sizeof *squares, descending);
    mag_one(product);
    for (slong r = 0; r < m->rows; r++) {
        mag_mul(product, product, squares + r);
        primes[r] = fmpz_get_si(MAG_EXPREF(product)) / 2 / EBI_PRIME_BITS + 1;
    }
    _mag_vec_clear(squares, m->rows);
    return primes;
}

/* Lifts a vector modulo p to small fractions, and scales these to integers. */
static bool lift(fmpz *out, const ulong *x, slong count, nmod_t mod)
{
    fmpz *v = _fmpz_vec_init(3);
    fmpz *modulus = v;
    fmpz *residue = v + 1;
    fmpz *multiple = v + 2;
    fmpq_t q;
    fmpq_init(q);
    fmpz_set_ui(modulus, mod.n);
    fmpz_one(multiple);
    bool small = true;
    for (slong i = 0; i < count && small; i++) {
        if (x[i] != 0) {
            fmpz_set_ui(residue, x[i]);
            small = fmpq_reconstruct_fmpz(q, residue, modulus);
            fmpz_lcm(multiple, multiple, fmpq_denref(q));
            small = small && fmpz_bits(multiple) <= EBI_PRIME_BITS / 2;
        }
    }
    for (slong i = 0; i < count && small; i++) {
        fmpz_set_ui_smod(out + i, nmod_mul(x[i], fmpz_get_ui(multiple), mod), mod.n);
    }
    fmpq_clear(q);
    _fmpz_vec_clear(v, 3);
    return small;
}

static bool annihilates(const ebi_rows *m, const fmpz *x, const ebi_echelon *form)
{
    fmpz_t sum;
    fmpz_init(sum);
    for (slong i = 0; i < m->rows && fmpz_is_zero(sum); i++) {
        for (slong k = m->start[i]; k < m->start[i + 1]; k++) {
            fmpz_addmul(sum, m->value + k, x + form->place[m->col[k]]);
        }
    }
    const bool zero = fmpz_is_zero(sum);
    fmpz_clear(sum);
    return zero;
}

/* Whether every null vector modulo p lifts to an exact one. The lifts are independent: each is
 * nonzero at its own free place and zero at the others. */
static bool null_space_lifts(const ebi_rows *m, const ebi_echelon *form, const eb_ctx *ctx)
{
    ulong *residues = ebi_alloc(m->cols, sizeof *residues);
    fmpz *x = ebi_alloc(m->cols, sizeof *x);
    bool lifts = true;
    for (slong place = 0; place < m->cols && lifts; place++) {
        if (!form->pivot[place].entry) {
            ebi_echelon_null_vector(residues, form, place);
            lifts = !ebi_cancelled(ctx) && lift(x, residues, m->cols, form->mod) &&
                    !fmpz_is_zero(x + place) && annihilates(m, x, form);
        }
    }
    flint_free(residues);
    _fmpz_vec_clear(x, m->cols);
    return lifts;
}

/* Proves that the rank modulo the first prime is the true one, or finds the true one, where that
 * beats `primes` eliminations. */
static bool shortcut(slong *rank, const ebi_rows *m, const ebi_echelon *form, slong primes,
                     eb_ctx *ctx)
{
    if (is_symmetric_tridiagonal_pattern(m)) {
        ebi_tally(ctx, "nullity recurrence", 1);
        *rank = tridiagonal_rank(m, ctx);
        return true;
    }
    const double pass = form->stored + (double)(m->start[m->rows] + m->cols);
    const bool cheaper =
        (double)(m->cols - *rank) * pass < 4 * (double)primes * (form->work + pass);
    if (cheaper && null_space_lifts(m, form, ctx)) {
        ebi_tally(ctx, "nullity lifts", 1);
        return true;
    }
    return false;
}

/* A rank modulo p is at most the true one. If it is at most r for primes whose product exceeds
 * every minor of order r + 1, those minors are zero. */
static eb_status exact_rank(slong *rank, const ebi_rows *m, eb_ctx *ctx)
{
    const slong bound = structural_bound(m);
    slong *primes = primes_by_rank(m);
    int *place = NULL;
    eb_status status = ebi_echelon_order(&place, m, ctx);
    ulong prime = 0;
    *rank = 0;
    for (slong used = 1, proved = bound == 0; !proved && status == EB_OK; used++) {
        ebi_echelon form;
        prime = ebi_next_prime(prime);
        status = ebi_echelon_init(&form, m, place, prime, ctx);
        ebi_tally(ctx, "nullity primes", 1);
        if (status == EB_OK) {
            *rank = ebi_max(*rank, form.rank);
            proved = *rank == bound || used >= primes[*rank] ||
                     (used == 1 && shortcut(rank, m, &form, primes[*rank], ctx));
            status = ebi_poll(ctx, "exact rank", proved ? 1 : (double)used / (double)primes[*rank]);
        }
        ebi_echelon_clear(&form);
    }
    flint_free(primes);
    flint_free(place);
    return status;
}

eb_status ebi_nullity(slong *out, const eb_exact *a, const fmpq_t shift, const eb_exact *b,
                      eb_ctx *ctx)
{
    const double start = ebi_now();
    ebi_rows m;
    eb_status status = ebi_rows_init(&m, a, shift, b, ctx);
    if (status == EB_OK) {
        slong rank = 0;
        status = exact_rank(&rank, &m, ctx);
        *out = (m.cols - rank) / (m.doubled ? 2 : 1);
        ebi_rows_clear(&m);
        ebi_stage(ctx, "nullity", start);
    }
    return status;
}

eb_status ebi_rank_deficiency(slong *out, const eb_exact *a, eb_ctx *ctx)
{
    const double start = ebi_now();
    eb_exact midpoint = *a;
    midpoint.radius = NULL;
    eb_ctx exact = ebi_ctx_certifier(ctx, ctx->bits);
    slong nullity = 0;
    const eb_status status = ebi_nullity(&nullity, &midpoint, NULL, NULL, &exact);
    *out = status == EB_OK ? nullity - ebi_max(a->cols - a->rows, 0) : 0;
    ebi_stage(ctx, "exact rank", start);
    return status;
}
