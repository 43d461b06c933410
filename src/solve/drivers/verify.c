/* The driver that checks eigenpairs from elsewhere. */
#include <eigball/eig.h>

#include "approximate/diagonalize.h"
#include "approximate/screen.h"
#include "certify/dense/verify.h"
#include "core/process/memory.h"
#include "matrix/exact/bytes.h"
#include "solve/loop/mode.h"
#include "solve/loop/rounds.h"

typedef struct {
    mag_ptr errors;
    const eb_exact *a, *b, *vectors;
    ebi_offer offer; /* the pairs that are not left out */
} task;

static eb_status check_input(const eb_exact *a, const eb_exact *values, const eb_exact *vectors,
                             eb_ctx *ctx)
{
    const slong k = vectors->cols;
    if (eb_exact_check_hermitian(a, ctx) != EB_OK) {
        return EB_ERR_INPUT;
    }
    if (vectors->rows != a->rows || k > a->rows) {
        return ebi_fail(ctx, EB_ERR_INPUT,
                        "the vectors are %ld x %ld, but must be at most %ld columns of length %ld",
                        vectors->rows, k, a->rows, a->rows);
    }
    if (values->rows * values->cols != k || (values->rows > 1 && values->cols > 1)) {
        return ebi_fail(ctx, EB_ERR_INPUT,
                        "the values are %ld x %ld, but must be one row or column of %ld, as many "
                        "as there are vectors",
                        values->rows, values->cols, k);
    }
    return values->im ? ebi_fail(ctx, EB_ERR_INPUT, "the values must be real") : EB_OK;
}

/* Enough for the goal, and to see the last digit that any value was given with. A computed
 * value has no last digit. */
static slong working_bits(const eb_exact *values, const eb_ctx *ctx)
{
    slong bits = ctx->goal_bits;
    for (slong k = 0; k < ebi_exact_entries(values); k++) {
        if (values->origin == EBI_RADII_GIVEN || mag_is_zero(values->radius + k)) {
            bits = ebi_max(bits, (slong)fmpz_bits(fmpq_numref(values->re + k)));
        }
    }
    return ebi_min(bits + 64, ebi_max(ebi_ctx_max_bits(ctx), 64));
}

/* Encloses all eigenvalues to the working precision, without the offered vectors. */
static eb_status solve(eb_spectrum *spectrum, const task *t, eb_ctx *ctx)
{
    eb_ctx own = ebi_ctx_reference(ctx, ctx->bits);
    own.goal = EBI_GOAL_DIGITS;
    const eb_status status = eb_spectrum_solve(spectrum, t->a, &(eb_query){.pencil = t->b}, &own);
    const bool enclosed =
        spectrum->count == t->a->rows && _arb_vec_is_finite(spectrum->values, spectrum->count);
    return status == EB_NOT_REACHED && enclosed ? EB_OK : status;
}

/* The offer's values, and its vectors scaled to unit length. */
static void round_pairs(eb_mat *d, eb_mat *x, const task *t, const eb_ctx *ctx)
{
    const slong k = t->vectors->cols;
    const bool complex = t->a->im || t->vectors->im || (t->b && t->b->im);
    *d = ebi_mat_new(k, 1, EB_REAL, ctx->bits);
    *x = ebi_mat_new(t->a->rows, k, complex ? EB_COMPLEX : EB_REAL, ctx->bits);
    eb_mat row = ebi_mat_transposed(d);
    ebi_exact_round(t->offer.values->cols == 1 ? d : &row, NULL, t->offer.values, EBI_GENERAL, ctx);
    ebi_exact_round(x, NULL, t->vectors, EBI_GENERAL, ctx);
    for (slong j = 0; j < t->offer.count; j++) {
        const eb_mat from = ebi_mat_columns(x, t->offer.index[j], 1);
        eb_mat to = ebi_mat_columns(x, j, 1);
        ebi_mat_set(&to, &from, ctx);
        mpfr_set(d->re + j, d->re + t->offer.index[j], MPFR_RNDN);
    }
    d->rows = x->cols = t->offer.count;
    ebi_normalize_columns(x, ctx);
}

static bool certify_by_vectors(const task *t, eb_ctx *ctx)
{
    ebi_ball a = ebi_ball_from_exact(t->a, EBI_HERMITIAN, ctx);
    eb_mat d, x;
    round_pairs(&d, &x, t, ctx);
    const bool apart = ebi_certify_by_vectors(t->errors, &t->offer, &a, &d, &x, ctx);
    eb_mat_clear(&d);
    eb_mat_clear(&x);
    ebi_ball_clear(&a);
    return apart;
}

static void forget_errors(const task *t)
{
    for (slong j = 0; j < t->vectors->cols; j++) {
        mag_inf(t->errors + j);
    }
}

static void leave_out_bad_pairs(task *t, eb_ctx *ctx)
{
    ebi_ball a = ebi_ball_from_exact(t->a, EBI_HERMITIAN, ctx);
    ebi_ball b = t->b ? ebi_ball_from_exact(t->b, EBI_HERMITIAN, ctx) : (ebi_ball){0};
    eb_mat d, x;
    round_pairs(&d, &x, t, ctx);
    t->offer.count = ebi_screen_pairs(t->offer.index, &a.mid, t->b ? &b.mid : NULL, &d, &x, ctx);
    eb_mat_clear(&d);
    eb_mat_clear(&x);
    ebi_ball_clear(&a);
    ebi_ball_clear(&b);
}

/* B must be factored anyway, and a solve costs little more. It gives the true errors, which a
 * residual would overstate by as much as B's condition number. */
static eb_status verify_pencil(task *t, eb_spectrum *spectrum, eb_ctx *ctx)
{
    const eb_status status = solve(spectrum, t, ctx);
    if (status == EB_OK && t->offer.count > 0) {
        eb_ctx enough = ebi_ctx_at(ctx, ebi_max(ctx->bits, eb_ctx_used_bits(ctx)));
        leave_out_bad_pairs(t, &enough);
        ebi_certify_by_spectrum(t->errors, &t->offer, t->offer.count, spectrum->values, t->a->rows,
                                ctx->bits);
    }
    return status;
}

/* The number of the first pair without a bound, from 1; or 0. */
static slong first_unproved(const task *t)
{
    for (slong j = 0; j < t->vectors->cols; j++) {
        if (mag_is_inf(t->errors + j)) {
            return j + 1;
        }
    }
    return 0;
}

/* Every pair has a bound, but bad ones have widened those of the good ones in the offer. A solve
 * narrows them all; if it fails, they stand. */
static eb_status narrow_all(task *t, eb_spectrum *spectrum, eb_ctx *ctx)
{
    ebi_offer *offer = &t->offer;
    const slong good = offer->count;
    for (slong j = 0, next = 0; j < t->vectors->cols; j++) {
        if (next < good && offer->index[next] == j) {
            next++;
        } else {
            offer->index[offer->count++] = j;
        }
    }
    const eb_status status = solve(spectrum, t, ctx);
    if (status == EB_OK) {
        ebi_certify_by_spectrum(t->errors, offer, good, spectrum->values, t->a->rows, ctx->bits);
    }
    return status == EB_CANCELLED ? status : EB_OK;
}

static eb_status verify_matrix(task *t, eb_spectrum *spectrum, eb_ctx *ctx)
{
    const slong k = t->offer.count;
    if (k == 0 || certify_by_vectors(t, ctx)) {
        return EB_OK;
    }
    leave_out_bad_pairs(t, ctx);
    if (t->offer.count == k) {
        return EB_OK;
    }
    if (first_unproved(t) == 0) {
        return narrow_all(t, spectrum, ctx);
    }
    forget_errors(t);
    if (t->offer.count == 0) {
        return EB_OK;
    }
    if (k < t->a->rows) {
        certify_by_vectors(t, ctx);
        return EB_OK;
    }
    /* The rest are too few for the quadratic bound, which made a full set's errors sharp. */
    const eb_status status = solve(spectrum, t, ctx);
    if (status == EB_OK) {
        ebi_certify_by_spectrum(t->errors, &t->offer, t->offer.count, spectrum->values, k,
                                ctx->bits);
    }
    return status;
}

static eb_status verify(task *t, eb_ctx *ctx)
{
    const slong k = t->offer.count;
    t->offer.index = ebi_alloc(k, sizeof(slong));
    for (slong j = 0; j < k; j++) {
        t->offer.index[j] = j;
    }
    forget_errors(t);
    eb_spectrum spectrum;
    eb_spectrum_init(&spectrum);
    eb_status status = (t->b ? verify_pencil : verify_matrix)(t, &spectrum, ctx);
    if (status == EB_OK && first_unproved(t) > 0) {
        status = ebi_fail(ctx, EB_NOT_REACHED,
                          "pair %ld is not proved: its vector is zero, far off, or too far "
                          "from orthogonal to those of nearby values",
                          first_unproved(t));
    }
    eb_spectrum_clear(&spectrum);
    flint_free(t->offer.index);
    return status;
}

eb_status eb_verify_pencil(mag_ptr errors, const eb_exact *a, const eb_exact *b,
                           const eb_exact *values, const eb_exact *vectors, eb_ctx *ctx)
{
    if (ebi_is_computed(a) || ebi_is_computed(b) || ebi_is_computed(values) ||
        ebi_is_computed(vectors)) {
        ebi_rounds r = {.given = {a, b, values, vectors}, .once = true};
        while (ebi_next_round(&r, ctx)) {
            r.status =
                eb_verify_pencil(errors, r.input[0], r.input[1], r.input[2], r.input[3], &r.ctx);
        }
        return r.status;
    }
    const ebi_caller caller = ebi_enter();
    eb_ctx capped = ebi_ctx_for_input(ctx, a, b);
    capped = ebi_ctx_holding(&capped, ebi_exact_bytes(values) + ebi_exact_bytes(vectors));
    ctx = &capped;
    eb_ctx certifier = ebi_ctx_certifier(ctx, working_bits(values, ctx));
    eb_status status = check_input(a, values, vectors, ctx);
    if (status == EB_OK) {
        const double bytes = ebi_diagonalize_bytes(a->rows, ebi_exact_field(a), certifier.bits);
        status = ebi_check_memory(ctx, bytes, "the verification");
    }
    if (status == EB_OK) {
        ebi_used_bits(ctx, certifier.bits);
        status = verify(&(task){errors, a, b, vectors, {values, vectors->cols, NULL}}, &certifier);
    }
    return ebi_leave(caller, status, ctx);
}

eb_status eb_verify(mag_ptr errors, const eb_exact *a, const eb_exact *values,
                    const eb_exact *vectors, eb_ctx *ctx)
{
    return eb_verify_pencil(errors, a, NULL, values, vectors, ctx);
}
