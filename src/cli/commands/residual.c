#include "cli/commands/residual.h"

bool cli_residual_keeps_files(cli_job *job, const cli_residual *report)
{
    job->keep_files = job->outcome == EB_OK || mag_is_finite(report->residual);
    return job->keep_files;
}

cli_comment cli_residual_comment(const cli_job *job, const cli_residual *report, const char *name)
{
    const cli_number residual = cli_bound(report->residual);
    const cli_number loss =
        report->orthogonality ? cli_bound(report->orthogonality) : (cli_number){""};
    cli_comment comment;
    (void)snprintf(comment.text, sizeof comment.text, "%s of %s%s\nresidual: %s%s%s", name,
                   report->identity, job->certify ? ", exactly as written" : ", not certified",
                   residual.text, *loss.text ? "\northogonality: " : "", loss.text);
    return comment;
}

void cli_residual_print(const cli_job *job, const cli_residual *report, bool both_in_text)
{
    static const char *const columns[] = {"name", "bound", NULL};
    cli_table table = cli_table_begin(job, columns);
    cli_number bound = cli_bound(report->residual);
    cli_table_row(&table, bound.text, (const char *[]){"residual", bound.text});
    if (report->orthogonality) {
        bound = cli_bound(report->orthogonality);
        cli_table_row(&table, both_in_text ? bound.text : NULL,
                      (const char *[]){"orthogonality", bound.text});
    }
    cli_table_end(&table, NULL);
}
