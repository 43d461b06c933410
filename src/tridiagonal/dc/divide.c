/* Divide and conquer. Without its middle row and column T falls into T1 = Q1 D1 Q1^T and
 * T2 = Q2 D2 Q2^T. In the basis diag(Q1, 1, Q2) it is an arrowhead with poles D1 and D2, whose
 * shaft is the last row of Q1 and the first row of Q2, times the two entries that were cut. */
#include "core/jobs.h"
#include "tridiagonal/dc/arrowhead.h"

typedef enum { KEEP_NOTHING, KEEP_ENDS, KEEP_ALL } keep;

typedef struct {
    eb_mat values; /* at first the diagonal; then the eigenvalues of each solved block */
    const eb_mat *e;
    eb_mat q; /* block diagonal; or, unless all is kept, the first and last rows of each block */
    keep keep;
    ebi_arrowhead_plan plan;
    slong depth; /* of the blocks being merged */
} conquest;

static slong middle_of(ebi_run block)
{
    return block.first + ebi_run_length(block) / 2;
}

/* The bits of `index` are the turns from the whole matrix down to the block. */
static ebi_run block_at(slong n, slong depth, slong index)
{
    ebi_run block = {0, n};
    for (slong bit = depth - 1; bit >= 0 && block.first < block.end; bit--) {
        const slong middle = middle_of(block);
        block =
            index >> bit & 1 ? (ebi_run){middle + 1, block.end} : (ebi_run){block.first, middle};
    }
    return block;
}

/* The rows that are kept of a block's eigenvectors. */
static eb_mat kept_rows(const conquest *c, ebi_run block)
{
    const slong size = ebi_run_length(block);
    return c->keep == KEEP_ALL ? eb_mat_view(&c->q, block.first, block.first, size, size)
                               : ebi_mat_columns(&c->q, block.first, size);
}

static void form_shaft(eb_mat *z, const conquest *c, ebi_run block, const eb_ctx *ctx)
{
    const slong middle = middle_of(block);
    const eb_mat upper = kept_rows(c, (ebi_run){block.first, middle});
    const eb_mat lower = kept_rows(c, (ebi_run){middle + 1, block.end});
    for (slong j = 0; j < upper.cols; j++) {
        ebi_fl_mul(z->re + j, eb_mat_re(c->e, middle - 1, 0), eb_mat_re(&upper, upper.rows - 1, j),
                   ctx);
    }
    for (slong j = 0; j < lower.cols; j++) {
        ebi_fl_mul(z->re + upper.cols + j, eb_mat_re(c->e, middle, 0), eb_mat_re(&lower, 0, j),
                   ctx);
    }
}

/* Turns the halves' rows into those of diag(Q1, 1, Q2). Returns how many lie above the middle. */
static slong form_basis(eb_mat *rows, slong middle, keep kept)
{
    if (kept == KEEP_ALL) {
        mpfr_set_ui(eb_mat_re(rows, middle, middle), 1, MPFR_RNDN);
        return middle;
    }
    for (slong j = 0; j < rows->cols; j++) {
        if (j != middle) {
            mpfr_set_zero(eb_mat_re(rows, j < middle, j), 1);
        }
    }
    mpfr_set_ui(eb_mat_re(rows, 0, middle), middle == 0, MPFR_RNDN);
    mpfr_set_ui(eb_mat_re(rows, 1, middle), middle == rows->cols - 1, MPFR_RNDN);
    return 1;
}

static void merge(slong index, const void *data, eb_ctx *ctx)
{
    const conquest *c = data;
    const ebi_run block = block_at(c->values.rows, c->depth, index);
    const slong size = ebi_run_length(block);
    if (size == 0) {
        return;
    }
    const slong middle = middle_of(block) - block.first;
    ebi_arrowhead h = {ebi_run_rows(&c->values, block),
                       ebi_mat_new(size - 1, 1, EB_REAL, ctx->bits)};
    form_shaft(&h.z, c, block, ctx);
    eb_mat rows = kept_rows(c, block);
    const slong split = form_basis(&rows, middle, c->keep);
    eb_mat b = ebi_mat_transposed(&rows);
    if (c->keep == KEEP_NOTHING && c->depth == 0) {
        b.cols = 0;
    }
    if (size > 1) {
        slong *order = ebi_alloc(size, sizeof *order);
        for (slong i = 0; i < size; i++) {
            order[i] = i == 0 ? middle : i - (i <= middle); /* the corner comes first */
        }
        ebi_permute_rows(&h.d, order, ctx);
        ebi_permute_rows(&b, order, ctx);
        flint_free(order);
        ebi_arrowhead_solve(&h, &b, split, &c->plan, ctx);
    }
    eb_mat_clear(&h.z);
}

static void conquer(eb_mat *values, eb_mat *rows, keep kept, const eb_mat *d, const eb_mat *e,
                    eb_secular method, eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong n = d->rows;
    eb_mat off_diagonal = ebi_mat_copy(e, ctx->bits, ctx);
    conquest c = {.values = ebi_mat_copy(d, ctx->bits, ctx), .e = &off_diagonal, .keep = kept};
    c.q = ebi_mat_new(kept == KEEP_ALL ? n : 2, n, EB_REAL, ctx->bits);
    ebi_arrowhead_plan_init(&c.plan, n, method, ctx);
    const slong levels = ebi_log2_ceil(n + 1);
    for (c.depth = levels - 1; c.depth >= 0; c.depth--) {
        if (ebi_poll(ctx, "divide and conquer", 1 - (double)(c.depth + 1) / (double)levels)) {
            break;
        }
        ebi_run_jobs(merge, &c, (slong)1 << c.depth, 256 * n, ctx);
    }
    ebi_mat_set(values, &c.values, ctx);
    if (rows) {
        ebi_mat_set(rows, &c.q, ctx);
    }
    ebi_arrowhead_plan_clear(&c.plan);
    eb_mat_clear(&c.q);
    eb_mat_clear(&c.values);
    eb_mat_clear(&off_diagonal);
    ebi_stage(ctx, "divide and conquer", start);
}

static eb_status check_and_conquer(eb_mat *values, eb_mat *rows, keep kept, const eb_mat *d,
                                   const eb_mat *e, eb_secular method, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    const slong n = d->rows;
    const slong height = kept == KEEP_ALL ? n : 2;
    eb_status status = ebi_arrowhead_check(values, d, e, method, ctx);
    if (status == EB_OK && rows) {
        status = ebi_mat_check(rows, "the matrix of eigenvectors", height, n, EB_REAL, ctx);
    }
    if (status == EB_OK) {
        const double bytes = ebi_mat_bytes(n, height + 2, EB_REAL, ctx->bits);
        status = ebi_check_memory(ctx, bytes + ebi_arrowhead_bytes(n, height, ctx),
                                  "divide and conquer");
    }
    if (status == EB_OK) {
        conquer(values, rows, rows ? kept : KEEP_NOTHING, d, e, method, ctx);
    }
    return ebi_leave(caller, status, ctx);
}

eb_status eb_tridiagonal_dc(eb_mat *values, eb_mat *vectors, const eb_mat *d, const eb_mat *e,
                            eb_secular method, eb_ctx *ctx)
{
    return check_and_conquer(values, vectors, vectors ? KEEP_ALL : KEEP_NOTHING, d, e, method, ctx);
}

eb_status eb_tridiagonal_dc_ends(eb_mat *values, eb_mat *ends, const eb_mat *d, const eb_mat *e,
                                 eb_secular method, eb_ctx *ctx)
{
    return check_and_conquer(values, ends, KEEP_ENDS, d, e, method, ctx);
}
