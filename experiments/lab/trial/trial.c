#include "trial.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "../kernels/kernels.h"
#include "cli/common/message.h"
#include "cli/common/values.h"

enum { CHECK_BITS = 64, REFERENCE_BITS = 32 };

bool lab_running(const lab_trial *t)
{
    return t->status == EB_OK;
}

static void stop_with(lab_trial *t, const char *outcome)
{
    t->outcome.status = outcome;
    t->status = EB_NOT_REACHED;
}

void lab_undefined(lab_trial *t)
{
    if (lab_running(t)) {
        stop_with(t, "undefined");
    }
}

/* The input has passed its checks, so these two statuses speak of its numbers at b bits. */
static bool record(lab_trial *t, eb_status status, const eb_ctx *ctx, const char *outcome)
{
    if (lab_running(t) && (status == EB_NOT_REACHED || status == EB_ERR_INPUT)) {
        stop_with(t, outcome);
    } else if (lab_running(t)) {
        t->status = cli_check(status, t->key->kernel, ctx);
    }
    return lab_running(t);
}

bool lab_checked(lab_trial *t, eb_status status)
{
    return record(t, status, t->check, "undefined");
}

static double cpu_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void lab_start(lab_trial *t)
{
    eb_ctx_reset(t->ctx);
    t->started = cpu_seconds();
}

bool lab_stop(lab_trial *t, eb_status status)
{
    const char *steps = lab_kernel_named(t->key->kernel)->steps;
    t->outcome.seconds = cpu_seconds() - t->started;
    t->outcome.flops = (slong)eb_ctx_flops(t->ctx);
    t->outcome.bitops = eb_ctx_bitops(t->ctx);
    t->outcome.steps = steps ? (slong)eb_ctx_stage_count(t->ctx, steps) : 0;
    t->outcome.used_bits = eb_ctx_used_bits(t->ctx) ? eb_ctx_used_bits(t->ctx) : t->bits;
    return record(t, status, t->ctx, "failed");
}

bool lab_variant(const lab_trial *t, const char *name)
{
    return strcmp(t->key->variant, name) == 0;
}

eb_secular lab_secular(const lab_trial *t)
{
    if (lab_variant(t, "tolerances")) {
        return EB_SECULAR_TOLERANCES;
    }
    return lab_variant(t, "bisection") || lab_key_is_paper(t->key) ? EB_SECULAR_BISECTION
                                                                   : EB_SECULAR_RATIONAL;
}

static bool has_room(lab_trial *t, size_t count)
{
    if (count == LAB_MAX_OWNED && lab_running(t)) {
        t->status =
            cli_say(EB_ERR_LIMIT, "%s holds more than %d matrices", t->key->kernel, LAB_MAX_OWNED);
    }
    return lab_running(t);
}

static eb_mat new_matrix(lab_trial *t, slong rows, slong cols, eb_field field, slong bits)
{
    if (!has_room(t, t->mat_count)) {
        return (eb_mat){0};
    }
    eb_mat *a = &t->mats[t->mat_count++];
    lab_checked(t, eb_mat_init(a, rows, cols, field, bits, t->check));
    return *a;
}

eb_mat lab_matrix(lab_trial *t, slong rows, slong cols)
{
    return new_matrix(t, rows, cols, t->field, t->bits);
}

eb_mat lab_real(lab_trial *t, slong rows, slong cols)
{
    return new_matrix(t, rows, cols, EB_REAL, t->bits);
}

eb_mat lab_precise(lab_trial *t, slong rows, slong cols, eb_field field)
{
    return new_matrix(t, rows, cols, field, t->bits + CHECK_BITS);
}

const eb_exact *lab_own(lab_trial *t, eb_exact *a)
{
    if (!has_room(t, t->exact_count)) {
        eb_exact_free(a);
        return NULL;
    }
    t->exacts[t->exact_count++] = a;
    return a;
}

static eb_status set_cutoffs(eb_ctx *ctx, const char *list)
{
    eb_status status = EB_OK;
    for (const char *from = list; status == EB_OK && *from; from += strspn(from, " ")) {
        char setting[64];
        const size_t length = strcspn(from, " ");
        (void)snprintf(setting, sizeof setting, "%.*s", (int)length, from);
        status = cli_set_cutoff(ctx, setting);
        from += length;
    }
    return status;
}

/* 0, which is "auto", for a setting that the kernel does not have. */
static int choice(const char *word, cli_words words)
{
    size_t index = 0;
    if (*word) {
        (void)cli_choose(&index, word, words, "setting");
    }
    return (int)index;
}

static eb_status set_goal(eb_ctx *ctx, slong bits, slong goal_bits)
{
    mag_t eps;
    mag_init(eps);
    mag_set_ui_2exp_si(eps, 1, -goal_bits);
    eb_status status = eb_ctx_set_bits(ctx, bits);
    if (status == EB_OK) {
        status = eb_ctx_set_goal_eps(ctx, eps);
    }
    mag_clear(eps);
    return cli_check(status, NULL, ctx);
}

eb_status lab_apply_settings(eb_ctx *ctx, const lab_key *key)
{
    eb_ctx_set_paper(ctx, lab_key_is_paper(key));
    (void)eb_ctx_set_method(ctx, (eb_method)choice(key->method, cli_method_name));
    (void)eb_ctx_set_reduction(ctx, (eb_reduction)choice(key->reduction, cli_reduction_name));
    (void)eb_ctx_set_multiply(ctx, (eb_multiply)choice(key->multiply, cli_multiply_name));
    (void)eb_ctx_set_rounding(ctx, (eb_rounding)choice(key->rounding, cli_rounding_name),
                              (uint64_t)key->seed);
    return set_cutoffs(ctx, key->cutoffs);
}

static eb_status configure(const lab_trial *t)
{
    if (!t->ctx || !t->check) {
        return cli_say(EB_ERR_LIMIT, "out of memory");
    }
    eb_status status = set_goal(t->ctx, t->bits, t->bits);
    if (status == EB_OK) {
        status = set_goal(t->check, t->bits + CHECK_BITS, t->bits + REFERENCE_BITS);
    }
    return status != EB_OK ? status : lab_apply_settings(t->ctx, t->key);
}

static eb_status load(lab_trial *t, const lab_kernel *kernel)
{
    const lab_key *key = t->key;
    if (!t->exact) {
        eb_exact *a = NULL;
        const eb_status status = eb_gallery(&a, key->family, key->n, (uint64_t)key->seed, t->check);
        if (status != EB_OK) {
            return cli_check(status, NULL, t->check);
        }
        t->exact = lab_own(t, a);
    }
    t->field = eb_exact_is_complex(t->exact) ? EB_COMPLEX : EB_REAL;
    return lab_check_input(kernel, t->exact, key->family, t->check);
}

eb_status lab_run_trial(lab_outcome *out, const lab_key *key, const eb_exact *matrix)
{
    const lab_kernel *kernel = lab_kernel_named(key->kernel);
    lab_trial t = {.key = key,
                   .exact = matrix,
                   .n = key->n,
                   .bits = key->bits,
                   .ctx = eb_ctx_new(),
                   .check = eb_ctx_new(),
                   .outcome = {"ok", NAN, NAN, NAN}};
    t.status = configure(&t);
    if (lab_running(&t)) {
        t.status = load(&t, kernel);
    }
    if (lab_running(&t)) {
        kernel->run(&t);
    }
    if (t.status == EB_NOT_REACHED) {
        t.outcome.error = INFINITY;
        t.status = EB_OK;
    }
    *out = t.outcome;
    for (size_t k = 0; k < LAB_MAX_OWNED; k++) {
        eb_mat_clear(&t.mats[k]);
        eb_exact_free(t.exacts[k]);
    }
    eb_ctx_free(t.ctx);
    eb_ctx_free(t.check);
    return t.status;
}
