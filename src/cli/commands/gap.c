/* gap and inertia. */
#include "cli/commands/commands.h"
#include "cli/print.h"

eb_status cli_gap(cli_job *job)
{
    static const char *const names[] = {"gap", "midpoint", NULL};
    arb_ptr balls = _arb_vec_init(2);
    eb_status status = cli_load(job, CLI_HERMITIAN);
    if (status == EB_OK) {
        status = cli_solved(
            job, eb_gap(balls, balls + 1, job->a, job->b, job->first, job->route, job->ctx));
    }
    if (status == EB_OK) {
        status = cli_print_balls(job, names, balls, arb_is_zero(balls) ? balls + 1 : balls);
    }
    _arb_vec_clear(balls, 2);
    return status;
}

static void print_counts(const cli_job *job, const eb_inertia_counts *counts)
{
    static const char *const columns[] = {"below", "at", "above", "undecided", NULL};
    const cli_number below = cli_integer(counts->below);
    const cli_number at = cli_integer(counts->at);
    const cli_number above = cli_integer(counts->above);
    const cli_number undecided = cli_integer(counts->undecided);
    char text[3 * CLI_NUMBER_SIZE];
    (void)snprintf(text, sizeof text, "%s %s %s", below.text, at.text, above.text);
    cli_table table = cli_table_begin(job, columns);
    cli_table_row(&table, text, (const char *[]){below.text, at.text, above.text, undecided.text});
    cli_table_end(&table, NULL);
}

eb_status cli_inertia(cli_job *job)
{
    eb_inertia_counts counts = {0};
    eb_status status = cli_load(job, CLI_HERMITIAN);
    if (status == EB_OK) {
        status = cli_solved(job, eb_inertia(&counts, job->a, job->b, job->shift, job->ctx));
    }
    if (status == EB_OK) {
        print_counts(job, &counts);
    }
    return status;
}
