/* merge. */
#include "cli/commands/commands.h"
#include "cli/commands/eig.h"

/* From here on the job is that of the shares, and prints as their command would. */
static eb_status adopt(cli_job *job, const eb_parts *parts)
{
    job->printed_command = eb_parts_flags(parts) & EB_SHARE_VECTORS ? "eig" : "eigvals";
    job->definite_a = eb_parts_flags(parts) & EB_SHARE_DEFINITE_A;
    job->digits = eb_parts_goal(job->tolerance, parts);
    return job->digits ? cli_aim_at_digits(job) : EB_OK;
}

static eb_status merge(cli_job *job, eb_parts *parts, const cli_file *vectors)
{
    eb_spectrum spectrum;
    eb_spectrum_init(&spectrum);
    eb_status status = eb_parts_merge(&spectrum, parts, vectors->stream != NULL, job->ctx);
    for (size_t k = 0; eb_parts_fault(parts, k); k++) {
        cli_say(EB_OK, "%s", eb_parts_fault(parts, k));
    }
    status = cli_solved(job, status);
    if (status == EB_OK) {
        status =
            cli_report_spectrum(job, &spectrum, vectors, eb_parts_flags(parts) & EB_SHARE_PENCIL);
    }
    eb_spectrum_clear(&spectrum);
    return status;
}

eb_status cli_merge(cli_job *job)
{
    eb_parts *parts = NULL;
    cli_file vectors = {0};
    eb_status status =
        cli_check(eb_parts_open(&parts, job->arguments.operand[0], job->ctx), NULL, job->ctx);
    job->loaded = cli_now();
    if (status == EB_OK) {
        status = adopt(job, parts);
    }
    if (status == EB_OK) {
        status = cli_open(&vectors, job, cli_value(job, OPTION_VECTORS));
    }
    if (status == EB_OK) {
        status = merge(job, parts, &vectors);
    }
    eb_parts_free(parts);
    return status;
}
