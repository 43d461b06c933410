/* Proving that a matrix is positive definite, or that it is not. */
#include "certify/applications/definite.h"
#include "approximate/diagonalize.h"
#include "factor/dense/factor.h"
#include "solve/enclose/pencil.h"
#include "solve/loop/mode.h"

/* The first attempt is at about double precision. */
enum { START_BITS = 48 };

bool ebi_definite_basis(eb_mat *m, ebi_error *defect, const eb_exact *b, eb_ctx *ctx)
{
    const double start = ebi_now();
    eb_mat l = ebi_mat_new(b->rows, b->rows, ebi_exact_field(b), ctx->bits);
    *m = ebi_mat_new(b->rows, b->rows, ebi_exact_field(b), ctx->bits);
    ebi_exact_round(&l, NULL, b, EBI_HERMITIAN, ctx);
    const bool factored = ebi_cholesky(&l, ctx) == EBI_NO_PIVOT_FAILED && !ebi_cancelled(ctx);
    if (factored) {
        ebi_mat_identity(m);
        ebi_solve_triangular(m, EB_LEFT, EB_LOWER, EB_ADJOINT, &l, ctx);
    }
    eb_mat_clear(&l);
    ebi_stage(ctx, "congruence", start);
    eb_ctx certifier = ebi_ctx_certifier(ctx, ctx->bits);
    return factored && ebi_certify_definite(defect, b, m, &certifier);
}

/* The witness is the vector of the least eigenvalue. */
static eb_status refute(const eb_exact *b, const char *name, eb_ctx *ctx)
{
    ebi_ball rounded = ebi_ball_from_exact(b, EBI_HERMITIAN, ctx);
    eb_mat d = {0};
    eb_mat x = {0};
    const eb_status status = ebi_diagonalize(&d, &x, &rounded.mid, EBI_REFINE_VECTORS, ctx) == EB_OK
                                 ? ebi_refuse_definite_by_witness(b, name, &x, 2 * ctx->bits, ctx)
                                 : EB_OK;
    eb_mat_clear(&d);
    eb_mat_clear(&x);
    ebi_ball_clear(&rounded);
    return status;
}

typedef struct {
    const eb_exact *b;
    const char *name;
    bool checked; /* ebi_refuse_definite_exactly has passed */
} question;

static eb_status attempt(void *state, slong *deficit, eb_ctx *ctx)
{
    question *q = state;
    const double bytes = ebi_diagonalize_bytes(q->b->rows, ebi_exact_field(q->b), ctx->bits);
    eb_status status = ebi_check_memory(ctx, bytes, "the proof of definiteness");
    if (status != EB_OK) {
        return status;
    }
    eb_mat m;
    ebi_error defect = {0};
    const bool proved = ebi_definite_basis(&m, &defect, q->b, ctx);
    eb_mat_clear(&m);
    *deficit = proved ? 0 : EBI_DEFICIT_UNKNOWN;
    if (!proved && !q->checked) {
        status = ebi_refuse_definite_exactly(q->b, q->name, ctx);
        q->checked = true;
    }
    if (!proved && status == EB_OK) {
        status = refute(q->b, q->name, ctx);
    }
    if (!proved && status == EB_OK) {
        status = ebi_check_radii(*deficit, &defect, ctx);
    }
    ebi_error_clear(&defect);
    return status;
}

eb_status ebi_check_definite(const eb_exact *b, const char *name, eb_ctx *ctx)
{
    const slong used_bits = eb_ctx_used_bits(ctx);
    const char *used_method = eb_ctx_used_method(ctx);
    eb_ctx own = ebi_ctx_reference(ctx, START_BITS);
    question q = {b, name, false};
    const eb_status status = ebi_raise_precision(attempt, &q, ebi_log2_ceil(b->rows), &own);
    ebi_used_bits(ctx, used_bits);
    ebi_used_method(ctx, used_method);
    return status == EB_NOT_REACHED
               ? ebi_fail(ctx, status, "%s is not proved positive definite; %s", name,
                          eb_ctx_message(ctx))
               : status;
}

eb_status ebi_check_pencil_run(eb_status status, const eb_exact *b, eb_ctx *ctx)
{
    if (!ebi_answered(status)) {
        return status;
    }
    const eb_status verdict = status == EB_OK ? ebi_refuse_definite_exactly(b, EBI_PENCIL_B, ctx)
                                              : ebi_check_definite(b, EBI_PENCIL_B, ctx);
    return verdict == EB_OK ? status : verdict;
}
