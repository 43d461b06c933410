#include <string.h>

#include "cli/common/process.h"
#include "cli/job.h"

enum { DEFAULT_DIGITS = 30, ROUNDING_SEED = 1 };

static eb_status check_exclusive(const cli_job *job)
{
    static const cli_option_id pairs[][2] = {
        {OPTION_DIGITS, OPTION_EPS},       {OPTION_DIGITS, OPTION_BITS},
        {OPTION_EPS, OPTION_BITS},         {OPTION_INDEX, OPTION_INTERVAL},
        {OPTION_LOWEST, OPTION_HIGHEST},   {OPTION_LOWEST, OPTION_INDEX},
        {OPTION_LOWEST, OPTION_INTERVAL},  {OPTION_HIGHEST, OPTION_INDEX},
        {OPTION_HIGHEST, OPTION_INTERVAL}, {OPTION_SHARD, OPTION_BITS},
        {OPTION_SHARD, OPTION_NO_CERTIFY}};
    for (size_t i = 0; i < sizeof pairs / sizeof pairs[0]; i++) {
        if (cli_value(job, pairs[i][0]) && cli_value(job, pairs[i][1])) {
            return cli_say(EB_ERR_ARGUMENT, "give %s or %s, not both",
                           cli_options[pairs[i][0]].name, cli_options[pairs[i][1]].name);
        }
    }
    if (cli_value(job, OPTION_ROUNDING) && !cli_value(job, OPTION_BITS)) {
        return cli_say(EB_ERR_ARGUMENT, "--rounding needs --bits");
    }
    if (cli_value(job, OPTION_DEFINITE) && !cli_value(job, OPTION_PENCIL)) {
        return cli_say(EB_ERR_ARGUMENT, "--definite needs --pencil");
    }
    const bool shard = cli_value(job, OPTION_SHARD) != NULL;
    if (shard != (cli_value(job, OPTION_PARTS) != NULL)) {
        return cli_say(EB_ERR_ARGUMENT,
                       shard ? "--shard needs --parts DIR" : "--parts needs --shard I/N");
    }
    if (shard && (cli_value(job, OPTION_VECTORS) || cli_value(job, OPTION_FORMAT))) {
        return cli_say(EB_ERR_ARGUMENT, "a share writes only its part; give %s to merge",
                       cli_value(job, OPTION_VECTORS) ? "--vectors" : "--format");
    }
    return EB_OK;
}

static eb_status set_integer(slong *out, cli_job *job, cli_option_id id,
                             eb_status (*set)(eb_ctx *, slong))
{
    const char *name = cli_options[id].name;
    const eb_status status = cli_parse_integer(out, cli_value(job, id), name, EB_ERR_LIMIT);
    return status != EB_OK ? status : cli_check(set(job->ctx, *out), name, job->ctx);
}

static eb_status set_eps(cli_job *job, const char *text)
{
    fmpq_t eps;
    fmpq_init(eps);
    eb_status status = cli_parse_real(eps, text, "--eps", job->ctx);
    if (status == EB_OK) {
        arf_t lower;
        arf_init(lower);
        if (fmpq_sgn(eps) > 0) {
            arf_set_fmpq(lower, eps, MAG_BITS, ARF_RND_DOWN);
        }
        arf_get_mag_lower(job->tolerance, lower);
        arf_clear(lower);
        status = cli_check(eb_ctx_set_goal_eps(job->ctx, job->tolerance), "--eps", job->ctx);
    }
    fmpq_clear(eps);
    return status;
}

static eb_status set_threads(cli_job *job, const char *text)
{
    slong threads = 0;
    const eb_status status = cli_parse_integer(&threads, text, "--threads", EB_ERR_LIMIT);
    if (status == EB_OK && (threads < 0 || threads > EB_MAX_THREADS)) {
        return cli_say(threads < 0 ? EB_ERR_ARGUMENT : EB_ERR_LIMIT,
                       "--threads %s is not between 0 and the limit of %d", text, EB_MAX_THREADS);
    }
    job->threads = status == EB_OK ? (int)threads : 1;
    return status;
}

static eb_status set_max_memory(cli_job *job, const char *text)
{
    size_t bytes = 0;
    const eb_status status = cli_parse_size(&bytes, text);
    cli_memory_watch(bytes);
    return status != EB_OK ? status : eb_ctx_set_max_memory(job->ctx, bytes);
}

static eb_status set_choice(cli_job *job, cli_option_id id)
{
    const cli_option *option = &cli_options[id];
    size_t choice = 0;
    const eb_status status =
        cli_choose(&choice, cli_value(job, id), option->choices, option->name + strlen("--"));
    if (status != EB_OK) {
        return status;
    }
    switch (id) {
    case OPTION_METHOD:
        return eb_ctx_set_method(job->ctx, (eb_method)choice);
    case OPTION_REDUCTION:
        return eb_ctx_set_reduction(job->ctx, (eb_reduction)choice);
    case OPTION_MULTIPLY:
        return eb_ctx_set_multiply(job->ctx, (eb_multiply)choice);
    case OPTION_ROUNDING:
        return eb_ctx_set_rounding(job->ctx, (eb_rounding)choice, ROUNDING_SEED);
    case OPTION_DEFINITE:
        job->definite_a = choice == 0;
        return EB_OK;
    case OPTION_ROUTE:
        job->route = (eb_route)choice;
        return EB_OK;
    default:
        job->format = (cli_format)choice;
        return EB_OK;
    }
}

static eb_status apply_option(cli_job *job, cli_option_id id)
{
    const char *text = cli_value(job, id);
    slong max_bits = 0;
    switch (id) {
    case OPTION_INDEX:
    case OPTION_COUNT_BELOW:
        return cli_parse_index(job, text, id == OPTION_INDEX);
    case OPTION_LOWEST:
    case OPTION_HIGHEST:
        return cli_parse_count(job, id);
    case OPTION_INTERVAL:
        return cli_parse_interval(job, text);
    case OPTION_SHARD:
        return cli_parse_share(job, text);
    case OPTION_SHIFT:
        return cli_parse_real(job->shift, text, "--shift", job->ctx);
    case OPTION_DIGITS:
        return set_integer(&job->digits, job, id, eb_ctx_set_goal_digits);
    case OPTION_EPS:
        return set_eps(job, text);
    case OPTION_BITS:
        return set_integer(&job->bits, job, id, eb_ctx_set_goal_bits);
    case OPTION_MAX_BITS:
        return set_integer(&max_bits, job, id, eb_ctx_set_max_bits);
    case OPTION_PAPER:
        eb_ctx_set_paper(job->ctx, true);
        return EB_OK;
    case OPTION_THREADS:
        return set_threads(job, text);
    case OPTION_MAX_MEMORY:
        return set_max_memory(job, text);
    default:
        return cli_options[id].choices ? set_choice(job, id) : EB_OK;
    }
}

eb_status cli_aim_at_digits(cli_job *job)
{
    mag_set_ui(job->tolerance, 10);
    mag_pow_ui(job->tolerance, job->tolerance, (ulong)job->digits);
    mag_inv_lower(job->tolerance, job->tolerance);
    return eb_ctx_set_goal_digits(job->ctx, job->digits);
}

static eb_status apply_defaults(cli_job *job)
{
    job->certify = !cli_value(job, OPTION_NO_CERTIFY);
    eb_ctx_set_certify(job->ctx, job->certify);
    const eb_status status = eb_ctx_set_threads(job->ctx, job->threads);
    job->threads = eb_ctx_threads(job->ctx);
    if (status != EB_OK || cli_value(job, OPTION_EPS) || cli_value(job, OPTION_BITS)) {
        return cli_check(status, NULL, job->ctx);
    }
    job->digits = job->digits ? job->digits : DEFAULT_DIGITS;
    return cli_aim_at_digits(job);
}

eb_status cli_apply_options(cli_job *job)
{
    eb_status status = check_exclusive(job);
    for (cli_option_id id = 0; status == EB_OK && id < OPTION_END; id++) {
        status = cli_value(job, id) ? apply_option(job, id) : EB_OK;
    }
    for (size_t i = 0; status == EB_OK && i < job->arguments.repeats; i++) {
        status = cli_set_cutoff(job->ctx, job->arguments.repeated[i]);
    }
    if (status == EB_OK) {
        status = cli_check_rounding(cli_value(job, OPTION_ROUNDING), cli_value(job, OPTION_METHOD),
                                    cli_value(job, OPTION_MULTIPLY));
    }
    if (status == EB_OK) {
        status = cli_check(eb_kernel_check(job->ctx), NULL, job->ctx);
    }
    return status != EB_OK ? status : apply_defaults(job);
}
