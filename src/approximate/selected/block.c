#include "approximate/selected/block.h"

#include "factor/dense/factor.h"
#include "matrix/scalars.h"
#include "refine/refine.h"

/* A column depends on the earlier ones if less than 2^-DEPENDENT_BITS of its length is new. */
enum { DEPENDENT_BITS = 32, GUARD_BITS = 12 };

double ebi_log2_mpfr(mpfr_srcptr x)
{
    if (!mpfr_regular_p(x)) {
        return mpfr_zero_p(x) ? -HUGE_VAL : HUGE_VAL;
    }
    long exponent = 0;
    const double mantissa = mpfr_get_d_2exp(&exponent, x, MPFR_RNDN);
    return log2(fabs(mantissa)) + (double)exponent;
}

double ebi_log2_distance(mpfr_srcptr x, mpfr_srcptr y)
{
    MPFR_DECL_INIT(difference, MAG_BITS);
    mpfr_sub(difference, x, y, MPFR_RNDN);
    return ebi_log2_mpfr(difference);
}

double ebi_log2_inner(const eb_mat *x, const eb_mat *y, slong j)
{
    const eb_mat left = ebi_mat_columns(x, j, 1);
    const eb_mat right = ebi_mat_columns(y, j, 1);
    EBI_ARBS(inner);
    MPFR_DECL_INIT(size, MAG_BITS);
    ebi_mat_dot_real(inner, &left, &right, ebi_max(x->bits, y->bits));
    arf_get_mpfr(size, arb_midref(inner), MPFR_RNDN);
    return ebi_log2_mpfr(size);
}

static void clear_matrix(ebi_scaled_matrix *m)
{
    eb_mat_clear(&m->dense);
    ebi_sparse_clear(&m->sparse);
}

void ebi_operator_shed(ebi_operator *op)
{
    clear_matrix(&op->a);
    clear_matrix(&op->b);
    op->bits = 0;
}

void ebi_operator_clear(ebi_operator *op)
{
    ebi_operator_shed(op);
    flint_free(op->scale);
    op->scale = NULL;
}

void ebi_operator_reset(ebi_operator *op, const slong *scale, slong n)
{
    ebi_operator_clear(op);
    op->scale = ebi_alloc(n, sizeof *op->scale);
    if (scale) {
        memcpy(op->scale, scale, (size_t)n * sizeof *scale);
    }
}

static ebi_scaled_matrix round_scaled(const eb_exact *a, const slong *scale, const eb_ctx *ctx)
{
    ebi_scaled_matrix out = {0};
    if (a && ebi_exact_is_sparse(a)) {
        out.sparse = ebi_sparse_new(a, EBI_HERMITIAN, EB_PLAIN, ctx->bits);
        ebi_sparse_scale(&out.sparse, scale);
    } else if (a) {
        out.dense = ebi_mat_new_large(a->rows, a->rows, ebi_exact_field(a), ctx->bits, ctx);
        ebi_form_round(&out.dense, NULL, &(ebi_form){.a = a}, scale, ctx);
    }
    return out;
}

static void rescale(eb_mat *a, const slong *change)
{
    eb_mat columns = ebi_mat_transposed(a);
    ebi_mat_scale_rows(a, change, 1);
    ebi_mat_scale_rows(&columns, change, 1);
}

void ebi_operator_prepare(ebi_operator *op, const eb_exact *a, const eb_exact *b,
                          const slong *scale, const eb_ctx *ctx)
{
    const slong n = a->rows;
    const bool fresh = !op->scale || op->bits != ctx->bits;
    if (fresh) {
        ebi_operator_reset(op, scale, n);
    }
    slong *change = ebi_alloc(n, sizeof *change);
    bool changed = false;
    for (slong i = 0; i < n; i++) {
        change[i] = (scale ? scale[i] : 0) - op->scale[i];
        op->scale[i] += change[i];
        changed = changed || change[i] != 0;
    }
    if (fresh) {
        op->a = round_scaled(a, op->scale, ctx);
        op->b = round_scaled(b, op->scale, ctx);
        op->bits = ctx->bits;
    } else if (changed) {
        rescale(&op->a.dense, change);
        rescale(&op->b.dense, change);
        ebi_sparse_scale(&op->a.sparse, change);
        ebi_sparse_scale(&op->b.sparse, change);
    }
    flint_free(change);
}

static eb_mat new_like(const eb_mat *x, const eb_ctx *ctx)
{
    return ebi_mat_new(x->rows, x->cols, eb_mat_field(x), ctx->bits);
}

/* A dense matrix is Hermitian, and its columns lie together in memory. */
static void multiply(eb_mat *out, const ebi_scaled_matrix *m, const eb_mat *x, ebi_update update,
                     slong accuracy, eb_ctx *ctx)
{
    if (m->dense.rows > 0) {
        const ebi_product how = {.op_a = EB_ADJOINT, .update = update, .accuracy = accuracy};
        ebi_multiply(out, &m->dense, x, &how, ctx);
    } else if (update == EBI_SET) {
        ebi_sparse_multiply(out, NULL, &m->sparse, x, ctx);
    } else {
        eb_mat image = new_like(out, ctx);
        ebi_sparse_multiply(&image, NULL, &m->sparse, x, ctx);
        ebi_mat_sub(out, out, &image, ctx);
        eb_mat_clear(&image);
    }
}

static eb_mat times_b(const eb_mat *x, slong accuracy, const ebi_operator *op, eb_ctx *ctx)
{
    eb_mat out = new_like(x, ctx);
    if (op->b.dense.rows > 0 || op->b.sparse.rows > 0) {
        multiply(&out, &op->b, x, EBI_SET, accuracy, ctx);
    } else {
        ebi_mat_set(&out, x, ctx);
        ebi_mat_scale_rows(&out, op->scale, 2);
    }
    return out;
}

ebi_block ebi_block_from(eb_mat x, const ebi_operator *op, eb_ctx *ctx)
{
    ebi_block block = {x, new_like(&x, ctx), times_b(&x, 0, op, ctx),
                       ebi_mat_new(x.cols, 1, EB_REAL, ctx->bits)};
    multiply(&block.ax, &op->a, &x, EBI_SET, 0, ctx);
    return block;
}

void ebi_block_clear(ebi_block *block)
{
    eb_mat_clear(&block->x);
    eb_mat_clear(&block->ax);
    eb_mat_clear(&block->bx);
    eb_mat_clear(&block->theta);
}

ebi_block ebi_block_columns(const ebi_block *block, slong first, slong count)
{
    return (ebi_block){
        ebi_mat_columns(&block->x, first, count), ebi_mat_columns(&block->ax, first, count),
        ebi_mat_columns(&block->bx, first, count), eb_mat_view(&block->theta, first, 0, count, 1)};
}

/* X* Y for a Hermitian result. */
static eb_mat project(const eb_mat *x, const eb_mat *y, eb_ctx *ctx)
{
    eb_mat out = ebi_mat_new(x->cols, x->cols, eb_mat_field(x), ctx->bits);
    ebi_multiply(&out, x, y, &(ebi_product){.op_a = EB_ADJOINT, .lower = true}, ctx);
    ebi_mat_mirror_lower(&out, ctx);
    return out;
}

/* A triangular T that makes the leading columns B-orthonormal, as many as are independent. */
static eb_mat orthonormalizer(const ebi_block *block, eb_ctx *ctx)
{
    eb_mat gram = project(&block->x, &block->bx, ctx);
    slong *scale = ebi_alloc(gram.rows, sizeof *scale);
    for (slong j = 0; j < gram.rows; j++) {
        mpfr_srcptr square = eb_mat_re(&gram, j, j);
        scale[j] = mpfr_regular_p(square) ? -mpfr_get_exp(square) / 2 : 0;
    }
    rescale(&gram, scale);
    const slong failed = ebi_cholesky(&gram, ctx);
    slong kept = 0;
    while (kept < (failed == EBI_NO_PIVOT_FAILED ? gram.rows : failed) &&
           ebi_log2_mpfr(eb_mat_re(&gram, kept, kept)) > -DEPENDENT_BITS && !ebi_cancelled(ctx)) {
        kept++;
    }
    const eb_mat factor = eb_mat_view(&gram, 0, 0, kept, kept);
    eb_mat t = ebi_mat_new(kept, kept, eb_mat_field(&gram), ctx->bits);
    ebi_mat_identity(&t);
    ebi_solve_triangular(&t, EB_LEFT, EB_LOWER, EB_ADJOINT, &factor, ctx);
    ebi_mat_scale_rows(&t, scale, 1);
    flint_free(scale);
    eb_mat_clear(&gram);
    return t;
}

/* X = X T. */
static void transform(eb_mat *x, const eb_mat *t, eb_ctx *ctx)
{
    eb_mat before = ebi_mat_copy(x, x->bits, ctx);
    ebi_mul(x, EBI_SET, EB_PLAIN, &before, EB_PLAIN, t, ctx);
    eb_mat_clear(&before);
}

static void transform_block(ebi_block *block, const eb_mat *t, eb_ctx *ctx)
{
    transform(&block->x, t, ctx);
    transform(&block->ax, t, ctx);
    transform(&block->bx, t, ctx);
}

/* Turns B-orthonormal columns into Ritz vectors. Returns whether that worked. */
static bool rotate(ebi_block *block, eb_ctx *ctx)
{
    eb_mat h = project(&block->x, &block->ax, ctx);
    eb_mat d = {0};
    eb_mat q = {0};
    eb_ctx small = *ctx;
    small.progress = NULL;
    const bool rotated = h.rows == 1 || ebi_refine(&d, &q, &h, EBI_REFINE_BASIS, &small) == EB_OK;
    if (h.rows == 1) {
        mpfr_set(block->theta.re, h.re, MPFR_RNDN);
    } else if (rotated) {
        transform_block(block, &q, ctx);
        ebi_mat_set(&block->theta, &d, ctx);
    }
    eb_mat_clear(&h);
    eb_mat_clear(&d);
    eb_mat_clear(&q);
    return rotated;
}

/* Columns of like size, so that the products lose nothing of the short ones. */
static void level_columns(ebi_block *block)
{
    for (slong j = 0; j < block->x.cols; j++) {
        ebi_block column = ebi_block_columns(block, j, 1);
        const slong exponent = ebi_mat_exponent(&column.x);
        if (exponent != EBI_NO_EXPONENT) {
            ebi_mat_scale_2exp(&column.x, -exponent);
            ebi_mat_scale_2exp(&column.ax, -exponent);
            ebi_mat_scale_2exp(&column.bx, -exponent);
        }
    }
}

slong ebi_block_ritz(ebi_block *block, eb_ctx *ctx)
{
    level_columns(block);
    eb_mat t = orthonormalizer(block, ctx);
    ebi_block kept = ebi_block_columns(block, 0, t.rows);
    transform_block(&kept, &t, ctx);
    const slong count = t.rows > 0 && rotate(&kept, ctx) ? t.rows : 0;
    eb_mat_clear(&t);
    return count;
}

void ebi_block_quotients(ebi_block *block)
{
    EBI_ARBS(over, under);
    for (slong j = 0; j < block->x.cols; j++) {
        const ebi_block column = ebi_block_columns(block, j, 1);
        ebi_mat_dot_real(over, &column.x, &column.ax, block->x.bits);
        ebi_mat_dot_real(under, &column.x, &column.bx, block->x.bits);
        arf_div(arb_midref(over), arb_midref(over), arb_midref(under), block->x.bits, ARF_RND_NEAR);
        arf_get_mpfr(column.theta.re, arb_midref(over), MPFR_RNDN);
    }
}

eb_mat ebi_correct_by_shift(const eb_mat *r, __attribute__((unused)) const eb_mat *theta,
                            const void *data, eb_ctx *ctx)
{
    const ebi_shifted *f = data;
    eb_mat z = ebi_mat_copy(r, f->bits, ctx);
    ebi_shifted_solve(&z, f, ctx);
    if (f->form.negated) {
        ebi_mat_neg(&z);
    }
    return z;
}

/* A small correction's images are needed to fewer bits than those of X. */
static slong accuracy_for(const eb_mat *z, const eb_mat *x, const eb_ctx *ctx)
{
    slong excess = EBI_NO_EXPONENT;
    for (slong j = 0; j < x->cols; j++) {
        const eb_mat change = ebi_mat_columns(z, j, 1);
        const eb_mat column = ebi_mat_columns(x, j, 1);
        excess = ebi_max(excess, ebi_mat_exponent(&change) - ebi_mat_exponent(&column));
    }
    return ebi_min(ebi_max(ctx->bits + excess + GUARD_BITS, z->bits), ctx->bits);
}

ebi_correction ebi_correction_new(const ebi_block *block, const ebi_operator *op,
                                  ebi_corrector corrector, const void *data, eb_ctx *ctx)
{
    ebi_correction c = {.r = new_like(&block->x, ctx),
                        .error = ebi_alloc(block->x.cols, sizeof *c.error)};
    ebi_mat_scale_columns(&c.r, &block->bx, &block->theta, ctx);
    ebi_mat_sub(&c.r, &block->ax, &c.r, ctx);
    c.z = corrector(&c.r, &block->theta, data, ctx);
    c.bz = times_b(&c.z, accuracy_for(&c.z, &block->x, ctx), op, ctx);
    for (slong j = 0; j < c.z.cols; j++) {
        c.error[j] = ebi_log2_inner(&c.z, &c.bz, j) / 2;
    }
    ebi_tally(ctx, "selection steps", 1);
    return c;
}

void ebi_correction_clear(ebi_correction *correction)
{
    eb_mat_clear(&correction->r);
    eb_mat_clear(&correction->z);
    eb_mat_clear(&correction->bz);
    flint_free(correction->error);
}

void ebi_block_correct(ebi_block *block, const ebi_correction *correction, const ebi_operator *op,
                       eb_ctx *ctx)
{
    const slong accuracy = accuracy_for(&correction->z, &block->x, ctx);
    multiply(&block->ax, &op->a, &correction->z, EBI_SUB, accuracy, ctx);
    ebi_mat_sub(&block->x, &block->x, &correction->z, ctx);
    ebi_mat_sub(&block->bx, &block->bx, &correction->bz, ctx);
}
