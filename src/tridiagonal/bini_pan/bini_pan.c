/* Bini-Pan: the product tree and the interlacing recursion. */
#include "tridiagonal/bini_pan/bini_pan.h"

/* The product of [x - d(i), -e(i - 1)^2; 1, 0] over the rows of a block, later rows on the left.
 * Its first entry is the block's characteristic polynomial. */
typedef struct {
    fmpz_poly_struct entry[2][2];
} transfer;

typedef struct {
    const fmpz *d, *e;
    slong n;
    slong scale;  /* the grid holds the multiples of 2^-scale */
    fmpz_t bound; /* Gershgorin's, on the grid */
    double work;  /* the sum of the cubes of the orders of the finished blocks */
} problem;

static void transfer_init_identity(transfer *t)
{
    for (int k = 0; k < 4; k++) {
        fmpz_poly_init(&t->entry[k / 2][k % 2]);
    }
    fmpz_poly_one(&t->entry[0][0]);
    fmpz_poly_one(&t->entry[1][1]);
}

static void transfer_clear(transfer *t)
{
    for (int k = 0; k < 4; k++) {
        fmpz_poly_clear(&t->entry[k / 2][k % 2]);
    }
}

static void transfer_init_row(transfer *t, const problem *in, slong row, const eb_ctx *ctx)
{
    transfer_init_identity(t);
    fmpz_poly_swap(&t->entry[1][0], &t->entry[1][1]);
    fmpz_poly_shift_left(&t->entry[0][0], &t->entry[0][0], 1);
    fmpz_neg(t->entry[0][0].coeffs, in->d + row);
    if (row > 0) {
        fmpz_poly_struct *square = &t->entry[0][1];
        fmpz_poly_set_fmpz(square, in->e + row - 1);
        ebi_poly_mul(square, square, square, ctx);
        fmpz_poly_neg(square, square);
    }
}

/* t = left t, and clears `left`. */
static void transfer_absorb(transfer *t, transfer *left, const eb_ctx *ctx)
{
    for (int j = 0; j < 2; j++) {
        transfer terms;
        transfer_init_identity(&terms);
        for (int k = 0; k < 4; k++) {
            ebi_poly_mul(&terms.entry[k / 2][k % 2], &left->entry[k / 2][k % 2],
                         &t->entry[k % 2][j], ctx);
        }
        for (int i = 0; i < 2; i++) {
            fmpz_poly_add(&t->entry[i][j], &terms.entry[i][0], &terms.entry[i][1]);
            ebi_poly_count_pass(&t->entry[i][j], ctx);
        }
        transfer_clear(&terms);
    }
    transfer_clear(left);
}

/* A block of order n has its eigenvalues to less than 2^error_bits(n) grid steps. Each level of the
 * recursion at least doubles n, and at most doubles the error. */
static slong error_bits(slong n)
{
    return ebi_log2_ceil(n + 1);
}

/* Merges the ascending runs before and after position `gap` between the two bounds. */
static void merge_poles(fmpz *poles, const fmpz *values, slong gap, slong n, const problem *in,
                        const eb_ctx *ctx)
{
    slong i = 0;
    slong j = gap + 1;
    for (slong k = 1; k < n; k++) {
        const bool first = j == n || (i < gap && fmpz_cmp(values + i, values + j) <= 0);
        fmpz_set(poles + k, values + (first ? i++ : j++));
    }
    fmpz_neg(poles, in->bound);
    fmpz_set(poles + n, in->bound);
    ebi_count_integer(ctx, (double)n * (double)ebi_integer_bits(in->bound));
}

/* The eigenvalues of the n rows from `first`, ascending, and their product, initialised here. */
static void solve(fmpz *values, transfer *product, problem *in, slong first, slong n, eb_ctx *ctx)
{
    if (n == 1) {
        fmpz_mul_2exp(values, in->d + first, (ulong)in->scale);
        transfer_init_row(product, in, first, ctx);
        return;
    }
    if (n == 0 || ebi_cancelled(ctx)) {
        transfer_init_identity(product);
        return;
    }
    const slong middle = n / 2;
    transfer factor;
    solve(values, product, in, first, middle, ctx);
    transfer_init_row(&factor, in, first + middle, ctx);
    transfer_absorb(product, &factor, ctx);
    solve(values + middle + 1, &factor, in, first + middle + 1, n - middle - 1, ctx);
    transfer_absorb(product, &factor, ctx);

    const double progress = fmin(in->work / (4.0 / 3 * pow((double)in->n, 3)), 1);
    if (ebi_poll(ctx, "bini-pan", progress) == EB_OK) {
        fmpz *poles = _fmpz_vec_init(n + 1);
        merge_poles(poles, values, middle, n, in, ctx);
        const ebi_interlacing block = {&product->entry[0][0], in->scale, poles, error_bits(n) - 1,
                                       progress};
        ebi_interlaced_roots(values, &block, ctx);
        _fmpz_vec_clear(poles, n + 1);
        in->work += pow((double)n, 3);
    }
}

/* The largest |d| plus twice the largest |e|. */
static void gershgorin(fmpz_t bound, const fmpz *d, const fmpz *e, slong n)
{
    fmpz_t coupling;
    fmpz_init(coupling);
    _fmpz_vec_height(bound, d, n);
    if (n > 1) {
        _fmpz_vec_height(coupling, e, n - 1);
    }
    fmpz_addmul_ui(bound, coupling, 2);
    fmpz_clear(coupling);
}

eb_status ebi_bini_pan_check_memory(slong n, slong bits, eb_ctx *ctx)
{
    /* n numbers of n (m + u) bits make a polynomial. The trees hold a few, and a fast product of
     * two takes several times their space. */
    const double number = (double)n * (double)(bits + error_bits(n) + 2) / 8 + 64;
    return ebi_check_memory(ctx, 48 * (double)n * number, "Bini-Pan");
}

eb_status eb_bini_pan(fmpq *values, const fmpz *d, const fmpz *e, slong n, slong u, eb_ctx *ctx)
{
    if (n < 0 || u < 0) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "Bini-Pan needs n >= 0 and u >= 0, not %ld and %ld",
                        n, u);
    }
    if (u > 2 * (slong)EB_MAX_BITS) {
        return ebi_fail(ctx, EB_ERR_LIMIT, "u = %ld is past the limit of %d", u, 2 * EB_MAX_BITS);
    }
    if (n == 0) {
        return EB_OK;
    }
    const ebi_caller caller = ebi_enter();
    const double start = ebi_now();
    problem in = {.d = d, .e = e, .n = n, .scale = u + error_bits(n)};
    fmpz_init(in.bound);
    gershgorin(in.bound, d, e, n);
    const eb_status status = ebi_bini_pan_check_memory(n, ebi_integer_bits(in.bound) + u, ctx);
    if (status == EB_OK) {
        fmpz *grid = _fmpz_vec_init(n);
        transfer product;
        fmpz_mul_2exp(in.bound, in.bound, (ulong)in.scale);
        solve(grid, &product, &in, 0, n, ctx);
        for (slong i = 0; i < n; i++) {
            fmpz_set(fmpq_numref(values + i), grid + i);
            fmpz_one(fmpq_denref(values + i));
            fmpq_div_2exp(values + i, values + i, (ulong)in.scale);
        }
        transfer_clear(&product);
        _fmpz_vec_clear(grid, n);
        ebi_stage(ctx, "bini-pan", start);
    }
    fmpz_clear(in.bound);
    return ebi_leave(caller, status, ctx);
}
