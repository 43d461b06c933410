/* One expression. Its balls at two precisions must meet, and so must its exact value and the ball
 * that Arb gives where each @, an index, is hidden from the exact arithmetic. */
#include "fuzz/fuzz.h"

#include "io/expression/expression.h"

enum { ORDER = 2, FINER_BITS = 200, MEMORY = 64000000 };

static eb_exact *formula(const char *text, const char *index, eb_ctx *ctx)
{
    char *whole = calloc(strlen(text) * strlen(index) + 1, 1);
    for (char *end = whole; *text; text++) {
        end = stpcpy(end, *text == '@' ? index : (const char[]){*text, '\0'});
    }
    eb_exact *a = NULL;
    const eb_status status = eb_exact_from_formula(&a, ORDER, 1, whole, ctx);
    const char *message = eb_ctx_message(ctx);
    fuzz_require((status == EB_OK) == (a != NULL), "a matrix exactly on success");
    fuzz_require(a || ((status == EB_ERR_INPUT || status == EB_ERR_LIMIT) && strlen(message) > 16 &&
                       !strchr(message, '\n')),
                 "a refusal of one line");
    free(whole);
    return a;
}

static void get_ball(acb_t out, const eb_exact *a, slong row)
{
    fmpq *parts = _fmpq_vec_init(2);
    mag_t radius;
    mag_init(radius);
    eb_exact_get(parts, parts + 1, radius, a, row, 0);
    arb_set_fmpq(acb_realref(out), parts, 2L * FINER_BITS);
    arb_set_fmpq(acb_imagref(out), parts + 1, 2L * FINER_BITS);
    acb_add_error_mag(out, radius);
    mag_clear(radius);
    _fmpq_vec_clear(parts, 2);
}

static void require_overlap(const eb_exact *a, const eb_exact *b, const char *promise)
{
    acb_ptr balls = _acb_vec_init(2);
    for (slong row = 0; a && b && row < ORDER; row++) {
        get_ball(balls, a, row);
        get_ball(balls + 1, b, row);
        fuzz_require(acb_overlaps(balls, balls + 1), promise);
    }
    _acb_vec_clear(balls, 2);
}

/* The data has no NUL to stop at. */
static void scan_as_entry(const char *data, size_t size)
{
    ebi_number x;
    ebi_number_init(&x, 0);
    const char *end = ebi_scan_expression(&x, data, data + size, size % 4);
    fuzz_require(end ? end > data && end <= data + size : *x.cause, "an end or a cause");
    ebi_number_clear(&x);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    eb_ctx *ctx = eb_ctx_new();
    (void)eb_ctx_set_max_memory(ctx, MEMORY);
    (void)eb_ctx_set_max_bits(ctx, FINER_BITS);
    char *text = fuzz_join("", data, size);
    eb_exact *a = formula(text, "(i)", ctx);
    eb_exact *hidden = a && strchr(text, '@') ? formula(text, "(i+0*atan(2))", ctx) : NULL;
    eb_exact *finer = NULL;
    if (a && eb_exact_is_computed(a)) {
        (void)eb_exact_evaluate(&finer, a, FINER_BITS, ctx);
    }
    require_overlap(a, finer, "balls of two precisions meet");
    require_overlap(a, hidden, "exact arithmetic agrees with Arb");
    if (size > 0) {
        scan_as_entry((const char *)data, size);
    }
    eb_exact_free(a);
    eb_exact_free(hidden);
    eb_exact_free(finer);
    free(text);
    eb_ctx_free(ctx);
    return 0;
}
