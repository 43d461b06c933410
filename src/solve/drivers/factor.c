/* The driver for QR, LU and Cholesky factors. */
#include <eigball/factor.h>

#include "certify/applications/linear.h"
#include "solve/enclose/definite.h"
#include "solve/loop/mode.h"
#include "solve/loop/rounds.h"

typedef struct {
    eb_factors *out;
    const eb_exact *a;
    eb_factorization kind;
    slong lost; /* the bits without which a pivot of Cholesky's may fail */
} task;

const char *eb_factorization_name(eb_factorization kind)
{
    static const char *const names[] = {"qr", "lu", "cholesky"};
    return (size_t)kind < sizeof names / sizeof *names ? names[kind] : NULL;
}

void eb_factors_init(eb_factors *factors)
{
    *factors = (eb_factors){0};
    mag_inf(factors->residual);
    mag_inf(factors->orthogonality);
}

void eb_factors_clear(eb_factors *factors)
{
    eb_mat_clear(&factors->left);
    eb_mat_clear(&factors->right);
    flint_free(factors->row);
    mag_clear(factors->residual);
    mag_clear(factors->orthogonality);
    eb_factors_init(factors);
}

static void allocate(eb_factors *out, const eb_exact *a, slong bits)
{
    const slong k = ebi_min(a->rows, a->cols);
    eb_factors_clear(out);
    out->left = ebi_mat_new(a->rows, k, ebi_exact_field(a), bits);
    out->right = ebi_mat_new(k, a->cols, ebi_exact_field(a), bits);
    out->row = ebi_alloc(a->rows, sizeof *out->row);
    for (slong i = 0; i < a->rows; i++) {
        out->row[i] = i;
    }
    out->digits = ebi_factor_digits(bits);
}

/* EB_ERR_INPUT is for a Cholesky pivot alone: LU is complete in spite of a zero one. */
static eb_status approximate(const task *t, eb_ctx *ctx)
{
    eb_factors *out = t->out;
    const bool hermitian = t->kind == EB_FACTOR_CHOLESKY;
    ebi_ball a = ebi_ball_from_exact(t->a, hermitian ? EBI_HERMITIAN : EBI_GENERAL, ctx);
    allocate(out, t->a, ctx->bits);
    ebi_used_method(ctx, eb_factorization_name(t->kind));
    eb_status status = EB_OK;
    if (t->kind == EB_FACTOR_QR) {
        status = eb_qr(&out->left, &out->right, &a.mid, ctx);
    } else if (t->kind == EB_FACTOR_LU) {
        status = eb_lu(&out->left, &out->right, out->row, &a.mid, ctx);
        status = status == EB_ERR_INPUT ? EB_OK : status;
    } else {
        status = eb_cholesky(&out->left, &a.mid, ctx);
        ebi_mat_adjoint(&out->right, &out->left, ctx);
    }
    ebi_ball_clear(&a);
    return status;
}

/* EB_NOT_REACHED is for a pivot of Cholesky's that is not positive. */
static eb_status run(void *state, eb_ctx *ctx)
{
    const task *t = state;
    const double bytes =
        ebi_mat_bytes(t->a->rows, t->a->cols, ebi_exact_field(t->a), ebi_certifier_bits(ctx));
    /* A and its factors, working copies of them, and for QR the reflections and their products. */
    const double matrices = t->kind == EB_FACTOR_QR ? 9 : 5;
    eb_status status = ebi_check_memory(ctx, matrices * bytes, "the factorization");
    if (status == EB_OK) {
        status = approximate(t, ctx);
    }
    return status == EB_ERR_INPUT ? EB_NOT_REACHED : status;
}

static eb_status certify(const task *t, slong *deficit, eb_ctx *ctx)
{
    eb_ctx certifier = ebi_ctx_certifier(ctx, ebi_certifier_bits(ctx));
    ebi_error shares = {0};
    ebi_certify_factors(t->out, &shares, t->a, t->kind, &certifier);
    *deficit = ebi_max(ebi_deficit(t->out->residual, NULL, ctx),
                       ebi_deficit(t->out->orthogonality, NULL, ctx));
    const eb_status status = ebi_check_radii(*deficit, &shares, ctx);
    ebi_error_clear(&shares);
    return status;
}

static eb_status attempt(void *state, slong *deficit, eb_ctx *ctx)
{
    const eb_status status = run(state, ctx);
    if (status == EB_NOT_REACHED) {
        return EB_OK; /* A is positive definite, so more bits get past the pivot */
    }
    return status == EB_OK ? certify(state, deficit, ctx) : status;
}

static slong guard_bits(const task *t, const eb_ctx *ctx)
{
    return 3 * ebi_log2_ceil(ebi_max(t->a->rows, t->a->cols)) + 12 +
           ebi_max(t->lost - ctx->goal_bits, 0);
}

static eb_status prove(void *state, eb_ctx *ctx)
{
    return ebi_raise_precision(attempt, state, guard_bits(state, ctx), ctx);
}

static eb_status measure(void *state, slong *deficit, eb_ctx *ctx)
{
    const eb_status status = run(state, ctx);
    return status == EB_OK ? certify(state, deficit, ctx) : status;
}

eb_status eb_factor(eb_factors *out, const eb_exact *a, eb_factorization kind, eb_ctx *ctx)
{
    if (ebi_is_computed(a)) {
        ebi_rounds r = {.given = {a}};
        while (ebi_next_round(&r, ctx)) {
            r.status = eb_factor(out, r.input[0], kind, &r.ctx);
        }
        return r.status;
    }
    const ebi_caller caller = ebi_enter();
    eb_ctx capped = ebi_ctx_for_input(ctx, a, NULL);
    ctx = &capped;
    eb_factors_clear(out);
    eb_status status = EB_OK;
    if (!eb_factorization_name(kind)) {
        status = ebi_fail(ctx, EB_ERR_ARGUMENT, "there is no factorization numbered %d", (int)kind);
    } else if (kind == EB_FACTOR_CHOLESKY) {
        status = eb_exact_check_hermitian(a, ctx);
    }
    /* An A that is neither proved nor refuted still gets its factor, if it has one. */
    task t = {out, a, kind, 0};
    eb_status definite = EB_OK;
    if (status == EB_OK && kind == EB_FACTOR_CHOLESKY) {
        definite = ebi_check_definite(&t.lost, a, "the matrix", ctx);
        status = ebi_answered(definite) ? EB_OK : definite;
    }
    if (status == EB_OK) {
        status =
            ebi_dispatch(&(ebi_driver){prove, run, guard_bits(&t, ctx), NULL, measure}, &t, ctx);
    }
    if (status == EB_OK && definite != EB_OK) {
        status = ebi_fail(ctx, definite, "the matrix is not proved positive definite");
    }
    return ebi_leave(caller, status, ctx);
}
