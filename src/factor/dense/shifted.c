/* The factorization at a shift in dense storage. */
#include "factor/dense/factor.h"
#include "factor/storage.h"

enum {
    RESIDUAL_GUARD = 10, /* the residual is below 2^(guard + growth - b) n^2 */
    WORKING_COPIES = 4
};

static slong guard(slong n)
{
    return 2 * ebi_log2_ceil(n) + RESIDUAL_GUARD;
}

static eb_status check_memory(const ebi_form *form, slong bits, eb_ctx *ctx)
{
    const double bytes = ebi_mat_bytes(form->a->rows, form->a->rows, ebi_form_field(form), bits);
    return ebi_check_memory(ctx, WORKING_COPIES * bytes, "the factorization at a shift");
}

static slong factor(ebi_shifted *f, bool definite, eb_ctx *ctx)
{
    const slong n = f->form.a->rows;
    eb_ctx own = ebi_ctx_at(ctx, f->bits);
    eb_mat_clear(&f->w);
    f->w = ebi_mat_new_large(n, n, ebi_form_field(&f->form), f->bits, ctx);
    ebi_form_round(&f->w, NULL, &f->form, f->scale, &own);
    MPFR_DECL_INIT(margin, 2);
    mpfr_set_si_2exp(margin, -f->side, -f->accuracy, MPFR_RNDN);
    ebi_mat_shift(&f->w, margin, &own);
    flint_free(f->negative);
    f->negative = ebi_alloc(n, sizeof *f->negative);
    f->failed = ebi_cholesky_signed(&f->w, definite ? NULL : f->negative, &own);
    f->negatives = 0;
    for (slong i = 0; i < n; i++) {
        f->negatives += f->negative[i];
    }
    return definite ? 0 : 2 * ebi_mat_exponent(&f->w);
}

static void solve(eb_mat *x, const ebi_shifted *f, eb_ctx *ctx)
{
    eb_ctx own = ebi_ctx_at(ctx, x->bits);
    eb_mat rows = ebi_mat_transposed(x);
    ebi_solve_triangular(x, EB_LEFT, EB_LOWER, EB_PLAIN, &f->w, &own);
    ebi_mat_negate_columns(&rows, f->negative);
    ebi_solve_triangular(x, EB_LEFT, EB_LOWER, EB_ADJOINT, &f->w, &own);
}

/* M^-1 times a random vector has a largest entry of at least about |M^-1| / sqrt(n). */
static slong loss(const ebi_shifted *f, eb_ctx *ctx)
{
    uint64_t seed = 1;
    eb_mat x = ebi_mat_new(f->w.rows, 1, eb_mat_field(&f->w), f->w.bits);
    ebi_mat_randomize(&x, &seed);
    solve(&x, f, ctx);
    const slong lost = ebi_mat_exponent(&x) + ebi_log2_ceil(x.rows) / 2 + 1;
    eb_mat_clear(&x);
    return lost;
}

/* With the failed row [l p] under the block L, x = [-L^-* l*; 1]. */
static void witness(eb_mat *x, const ebi_shifted *f, eb_ctx *ctx)
{
    const eb_mat block = eb_mat_view(&f->w, 0, 0, f->failed, f->failed);
    const eb_mat row = eb_mat_view(&f->w, f->failed, 0, 1, f->failed);
    eb_mat head = eb_mat_view(x, 0, 0, f->failed, 1);
    ebi_mat_adjoint(&head, &row, ctx);
    ebi_mat_neg(&head);
    ebi_solve_triangular(&head, EB_LEFT, EB_LOWER, EB_ADJOINT, &block, ctx);
    mpfr_set_ui(eb_mat_re(x, f->failed, 0), 1, MPFR_RNDN);
}

const ebi_storage ebi_storage_dense = {guard, check_memory, factor, solve, loss, witness};
