/* Proving that a matrix is positive definite, or that it is not. */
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

static eb_status refuse(const eb_exact *b, const char *name, const char *reason, eb_ctx *ctx)
{
    return ebi_fail(ctx, EB_ERR_INPUT, "%s is not positive definite: %s%s", name, reason,
                    b->radius ? " within its radii" : "");
}

/* Mirrored balls may differ, and then their midpoints are no Hermitian matrix inside them. */
static bool has_hermitian_midpoint(const eb_exact *b)
{
    for (slong j = 0; b->radius && j < b->cols; j++) {
        for (slong k = b->start[j]; k < b->start[j + 1]; k++) {
            if (!ebi_exact_mirrored(b, k, ebi_exact_find(b, j, b->row[k]))) {
                return false;
            }
        }
    }
    return true;
}

/* The refusals that need no precision. */
static eb_status check_exactly(const eb_exact *b, const char *name, eb_ctx *ctx)
{
    fmpq *entry = _fmpq_vec_init(2);
    mag_t radius;
    mag_init(radius);
    slong i = 0;
    for (; i < b->rows; i++) {
        eb_exact_get(entry, NULL, radius, b, i, i);
        mag_get_fmpq(entry + 1, radius);
        if (fmpq_cmp(entry, entry + 1) <= 0) {
            break;
        }
    }
    mag_clear(radius);
    _fmpq_vec_clear(entry, 2);
    if (i < b->rows) {
        return ebi_fail(ctx, EB_ERR_INPUT,
                        "%s is not positive definite: diagonal entry (%ld, %ld) %s", name, i + 1,
                        i + 1, b->radius ? "may be zero or negative" : "is zero or negative");
    }
    slong nullity = 0;
    const eb_status status =
        has_hermitian_midpoint(b) ? ebi_rank_deficiency(&nullity, b, ctx) : EB_OK;
    return nullity > 0 ? refuse(b, name, "it is singular", ctx) : status;
}

/* The witness is the vector of the least eigenvalue. */
static bool refute(const eb_exact *b, eb_ctx *ctx)
{
    ebi_ball rounded = ebi_ball_from_exact(b, EBI_HERMITIAN, ctx);
    eb_mat d = {0};
    eb_mat x = {0};
    const bool refuted = ebi_diagonalize(&d, &x, &rounded.mid, EBI_REFINE_VECTORS, ctx) == EB_OK &&
                         ebi_certify_not_definite(b, &x, 2 * ctx->bits);
    eb_mat_clear(&d);
    eb_mat_clear(&x);
    ebi_ball_clear(&rounded);
    return refuted;
}

typedef struct {
    const eb_exact *b;
    const char *name;
    bool checked; /* check_exactly has passed */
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
        status = check_exactly(q->b, q->name, ctx);
        q->checked = true;
    }
    if (!proved && status == EB_OK) {
        status = refute(q->b, ctx)
                     ? refuse(q->b, q->name, "it has an eigenvalue that is not positive", ctx)
                     : ebi_check_radii(defect.rounding, defect.radii, ctx);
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
    const eb_status verdict = status == EB_OK ? check_exactly(b, EBI_PENCIL_B, ctx)
                                              : ebi_check_definite(b, EBI_PENCIL_B, ctx);
    return verdict == EB_OK ? status : verdict;
}
