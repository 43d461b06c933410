#include <string.h>

#include "cli/common/help.h"
#include "cli/common/process.h"
#include "cli/job.h"

/* The files get their names last, when nothing else can fail. */
static eb_status finish(cli_job *job)
{
    eb_status status = cli_flush_stdout();
    if (status == EB_OK && job->keep_files) {
        status = cli_check(cli_commit(), NULL, job->ctx);
    }
    if (status != EB_OK) {
        return status;
    }
    if (cli_value(job, OPTION_STATS)) {
        cli_print_stats(job);
    }
    if (job->bits) {
        const char *method = cli_value(job, OPTION_METHOD);
        cli_note_longer_numbers(method ? method : eb_ctx_used_method(job->ctx),
                                cli_value(job, OPTION_MULTIPLY));
    }
    if (!job->certify) {
        cli_say(EB_OK, "not certified: these are bare approximations, and nothing is proved");
    }
    if (job->outcome != EB_OK) {
        cli_say(EB_OK, "%s%s%s",
                strstr(job->shortfall, "not reached") ? "" : "the goal is not reached: ",
                job->shortfall, job->keep_files ? "" : "; no file was written");
    }
    return job->outcome;
}

static eb_status run(cli_job *job, int argc, char *const argv[])
{
    job->program = argc > 0 ? argv[0] : cli_this_program.name;
    eb_status status = cli_arguments_parse(&job->arguments, argc, argv);
    if (status == EB_OK && cli_print_information(&job->arguments)) {
        return cli_flush_stdout();
    }
    if (status == EB_OK) {
        status = cli_apply_options(job);
    }
    if (status == EB_OK) {
        cli_progress_start(job->ctx);
        status = job->arguments.command->run(job);
    }
    if (status == EB_ERR_ARGUMENT) {
        cli_print_hint(job->arguments.command);
    }
    return status != EB_OK ? status : finish(job);
}

static void job_init(cli_job *job)
{
    *job = (cli_job){.ctx = eb_ctx_new(), .output = eb_output_new(), .keep_files = true};
    job->started = cli_now();
    mag_init(job->tolerance);
    fmpq_init(job->low);
    fmpq_init(job->high);
    fmpq_init(job->shift);
}

static void job_clear(cli_job *job)
{
    cli_arguments_clear(&job->arguments);
    eb_exact_free(job->a);
    eb_exact_free(job->b);
    mag_clear(job->tolerance);
    fmpq_clear(job->low);
    fmpq_clear(job->high);
    fmpq_clear(job->shift);
    eb_output_free(job->output);
    eb_ctx_free(job->ctx);
}

int main(int argc, char *argv[])
{
    cli_restore_environment();
    cli_memory_start();
    cli_job job;
    job_init(&job);
    cli_signals_start(job.output, job.ctx);
    const eb_status status =
        job.ctx && job.output ? run(&job, argc, argv) : cli_say(EB_ERR_LIMIT, "out of memory");
    cli_signals_end();
    job_clear(&job);
    flint_cleanup_master();
    return cli_exit_status(status);
}
