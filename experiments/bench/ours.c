/* eigball's side of each comparison. */
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench.h"

eb_status round_matrix(eb_mat *out, const task *t, const eb_exact *a, eb_ctx *ctx)
{
    const eb_field field = eb_exact_is_complex(a) ? EB_COMPLEX : EB_REAL;
    const eb_status status = eb_mat_init(out, t->n, t->n, field, t->bits, ctx);
    return status == EB_OK ? eb_mat_set_exact(out, a, ctx) : status;
}

double proved_bits(arb_srcptr values, slong n)
{
    double largest = -HUGE_VAL;
    double widest = -HUGE_VAL;
    for (slong i = 0; i < n; i++) {
        if (!arb_is_exact(values + i)) {
            widest = fmax(widest, fmpz_get_d(MAG_EXPREF(arb_radref(values + i))));
        }
        largest = fmax(largest, (double)arf_abs_bound_lt_2exp_si(arb_midref(values + i)));
    }
    return largest - widest;
}

static uint64_t mix(uint64_t checksum, const arb_t x)
{
    const ulong prime = (UWORD(1) << 61) - 1;
    fmpz_t mantissa, exponent;
    fmpz_init(mantissa);
    fmpz_init(exponent);
    arf_get_fmpz_2exp(mantissa, exponent, arb_midref(x));
    const uint64_t words[] = {fmpz_fdiv_ui(mantissa, prime), fmpz_fdiv_ui(exponent, prime),
                              MAG_MAN(arb_radref(x)),
                              fmpz_fdiv_ui(MAG_EXPREF(arb_radref(x)), prime)};
    for (size_t i = 0; i < sizeof words / sizeof words[0]; i++) {
        checksum = (checksum ^ words[i]) * UINT64_C(0x100000001b3);
    }
    fmpz_clear(mantissa);
    fmpz_clear(exponent);
    return checksum;
}

static void summarize(result *r, const eb_spectrum *spectrum)
{
    r->accuracy = proved_bits(spectrum->values, spectrum->count);
    for (slong j = 0; j < spectrum->count; j++) {
        r->checksum = mix(r->checksum, spectrum->values + j);
        for (slong i = 0; i < acb_mat_nrows(spectrum->vectors); i++) {
            r->checksum = mix(r->checksum, acb_realref(acb_mat_entry(spectrum->vectors, i, j)));
        }
    }
}

/* Whether to run again; the context then reports on that run alone. */
static bool again(stopwatch *w, eb_status status, eb_ctx *ctx)
{
    const bool more = status == EB_OK && stopwatch_again(w);
    if (more) {
        eb_ctx_reset(ctx);
    }
    return more;
}

static eb_status spectrum(stopwatch *w, const task *t, const eb_exact *a, eb_ctx *ctx)
{
    eb_exact *b = NULL;
    eb_status status = t->pencil ? eb_gallery(&b, t->pencil, t->n, 2, ctx) : EB_OK;
    const eb_query query = {.select = t->lowest ? EB_SELECT_INDEX : EB_SELECT_ALL,
                            .count = t->lowest,
                            .vectors = t->job != JOB_EIGVALS,
                            .pencil = b};
    eb_spectrum out;
    eb_spectrum_init(&out);
    while (again(w, status, ctx)) {
        eb_spectrum_clear(&out);
        eb_spectrum_init(&out);
        status = eb_spectrum_solve(&out, a, &query, ctx);
    }
    summarize(w->result, &out);
    eb_spectrum_clear(&out);
    eb_exact_free(b);
    return status;
}

/* Row i of the blocks, laid end to end, goes to 7919 i modulo their sum: a prime, so no two meet.
 */
static eb_status shuffle_together(eb_exact **out, eb_exact *const *blocks, const task *t,
                                  eb_ctx *ctx)
{
    enum { STRIDE = 7919 };
    const slong n = t->n * t->blocks;
    eb_builder *builder = NULL;
    fmpq_t entry;
    fmpq_init(entry);
    eb_status status = eb_builder_new(&builder, n, n, ctx);
    for (slong i = 0; i < n; i++) {
        for (slong j = i - i % t->n; status == EB_OK && j < i - i % t->n + t->n; j++) {
            eb_exact_get(entry, NULL, NULL, blocks[i / t->n], i % t->n, j % t->n);
            status =
                eb_builder_add(builder, i * STRIDE % n, j * STRIDE % n, entry, NULL, NULL, ctx);
        }
    }
    fmpq_clear(entry);
    *out = builder ? eb_builder_finish(builder) : NULL;
    return status;
}

static eb_status blocks(stopwatch *w, const task *t, eb_ctx *ctx)
{
    eb_exact **block = (eb_exact **)flint_calloc((size_t)t->blocks, sizeof(eb_exact *));
    eb_exact *whole = NULL;
    arb_ptr values = _arb_vec_init(t->n);
    eb_status status = EB_OK;
    for (slong k = 0; status == EB_OK && k < t->blocks; k++) {
        status = eb_gallery(block + k, t->matrix, t->n, (uint64_t)k + 1, ctx);
    }
    if (status == EB_OK && t->job != JOB_SEPARATE) {
        status = shuffle_together(&whole, block, t, ctx);
        status = status == EB_OK ? spectrum(w, t, whole, ctx) : status;
    }
    while (t->job == JOB_SEPARATE && again(w, status, ctx)) {
        for (slong k = 0; status == EB_OK && k < t->blocks; k++) {
            status = eb_eigvals(values, block[k], ctx);
        }
    }
    for (slong k = 0; k < t->blocks; k++) {
        eb_exact_free(block[k]);
    }
    flint_free((void *)block);
    eb_exact_free(whole);
    _arb_vec_clear(values, t->n);
    return status;
}

static eb_status application(stopwatch *w, const task *t, const eb_exact *a, eb_ctx *ctx)
{
    eb_status status = EB_OK;
    while (again(w, status, ctx)) {
        if (t->job == JOB_SVD) {
            eb_svd svd;
            eb_svd_init(&svd);
            status = eb_svd_solve(&svd, a, &(eb_svd_query){.vectors = true}, ctx);
            w->result->accuracy = proved_bits(svd.values, svd.count);
            eb_svd_clear(&svd);
        } else {
            acb_mat_t projector;
            acb_mat_init(projector, t->n, t->n);
            status = eb_projector(projector, a, NULL, t->n / 2, EB_PROJECTOR, EB_ROUTE_DIRECT, ctx);
            acb_mat_clear(projector);
        }
    }
    return status;
}

static eb_status kernel(stopwatch *w, const task *t, const eb_exact *exact, eb_ctx *ctx)
{
    eb_mat a = {0};
    eb_mat out = {0};
    eb_status status = round_matrix(&a, t, exact, ctx);
    if (status == EB_OK) {
        status = eb_mat_init(&out, t->n, t->n, eb_mat_field(&a), t->bits, ctx);
    }
    while (again(w, status, ctx)) {
        eb_mat d = eb_mat_view(&out, 0, 0, t->n, 1);
        eb_mat e = eb_mat_view(&out, 0, 1, t->n - 1, 1);
        status = t->job == JOB_PRODUCT ? eb_mul(&out, EB_PLAIN, &a, EB_PLAIN, &a, ctx)
                                       : eb_reduce(&d, &e, NULL, &a, ctx);
    }
    eb_mat_clear(&a);
    eb_mat_clear(&out);
    return status;
}

static const char *command_of(const task *t, const settings *s)
{
    return t->beside ? s->beside.command : s->own.command;
}

/* Runs `eigvals` from `input` to nowhere, and returns its wait status. */
static int spawn(const task *t, const settings *s, int input)
{
    char digits[24];
    (void)snprintf(digits, sizeof digits, "%ld", t->digits);
    const pid_t child = fork();
    if (child == 0) {
        alarm((unsigned)ceil(s->limit));
        if (lseek(input, 0, SEEK_SET) == 0 && dup2(input, STDIN_FILENO) >= 0 &&
            dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO) >= 0) {
            execl(command_of(t, s), "eigball", "eigvals", "-", "--digits", digits, "--threads", "1",
                  (char *)NULL);
        }
        _exit(EXIT_FAILURE);
    }
    int status = -1;
    return child > 0 && waitpid(child, &status, 0) == child ? status : -1;
}

static eb_status command(stopwatch *w, const task *t, const eb_exact *a, eb_ctx *ctx)
{
    if (access(command_of(t, w->settings), X_OK) != 0) {
        set_outcome(w->result, MISSING, "the eigball command");
        return EB_OK;
    }
    FILE *file = tmpfile();
    if (!file) {
        set_outcome(w->result, FAILED, "no temporary file");
        return EB_OK;
    }
    const eb_status status = eb_write_exact(file, "the temporary file", a, NULL, 0, ctx);
    while (w->result->outcome == DONE && again(w, status, ctx)) {
        if (spawn(t, w->settings, fileno(file)) != 0) {
            set_outcome(w->result, FAILED, "the command did not exit with 0");
        }
    }
    (void)fclose(file);
    return status;
}

static eb_status configure(eb_ctx *ctx, const task *t)
{
    mag_t eps;
    mag_init(eps);
    mag_set_ui_2exp_si(eps, (ulong)(t->n * t->n), -t->bits);
    eb_status status =
        t->digits ? eb_ctx_set_goal_digits(ctx, t->digits) : eb_ctx_set_goal_eps(ctx, eps);
    mag_clear(eps);
    status = status == EB_OK && t->bits ? eb_ctx_set_bits(ctx, t->bits) : status;
    status = status == EB_OK && t->threads ? eb_ctx_set_threads(ctx, t->threads) : status;
    status = status == EB_OK ? eb_ctx_set_method(ctx, t->method) : status;
    status = status == EB_OK ? eb_ctx_set_reduction(ctx, t->reduction) : status;
    return status == EB_OK ? eb_ctx_set_kernel(ctx, t->kernel) : status;
}

static void print_stages(const task *t, const eb_ctx *ctx)
{
    (void)fprintf(stderr, "%s, n = %ld, method %s:\n", t->matrix, t->n, eb_ctx_used_method(ctx));
    for (size_t i = 0; eb_ctx_stage(ctx, i); i++) {
        const eb_stage *stage = eb_ctx_stage(ctx, i);
        (void)fprintf(stderr, "  %-28s %14lu %10.4f s\n", stage->name, (ulong)stage->count,
                      stage->seconds);
    }
}

eb_status run_eigball(result *r, const task *t, const eb_exact *a, const settings *s, eb_ctx *ctx)
{
    static eb_status (*const runner[])(stopwatch *, const task *, const eb_exact *, eb_ctx *) = {
        [JOB_EIG] = spectrum,         [JOB_EIGVALS] = spectrum, [JOB_COMMAND] = command,
        [JOB_PRODUCT] = kernel,       [JOB_REDUCE] = kernel,    [JOB_SVD] = application,
        [JOB_PROJECTOR] = application};
    stopwatch w = stopwatch_new(r, s);
    eb_status status = configure(ctx, t);
    if (status == EB_OK) {
        status = t->blocks ? blocks(&w, t, ctx) : runner[t->job](&w, t, a, ctx);
    }
    r->ifma = (double)eb_ctx_stage_count(ctx, "ifma multiply-adds");
    r->dgemm = (double)eb_ctx_stage_count(ctx, "dgemm multiply-adds");
    if (s->stats) {
        print_stages(t, ctx);
    }
    return status;
}
