/* projector and inverse: a square matrix of balls goes to a file. */
#include "cli/commands/commands.h"
#include "cli/files.h"

typedef eb_status (*driver)(acb_mat_t out, const cli_job *job);

static eb_status solve(cli_job *job, const cli_file *file, driver drive, const char *title)
{
    static const char *const no_columns[] = {NULL};
    acb_mat_t result;
    acb_mat_init(result, eb_exact_rows(job->a), eb_exact_rows(job->a));
    eb_status status = cli_solved(job, drive(result, job));
    if (status == EB_OK) {
        status = cli_write_matrix(file, job, result, title);
    }
    if (status == EB_OK) {
        cli_table table = cli_table_begin(job, no_columns);
        if (job->format == FORMAT_CSV) {
            cli_table_row(&table, NULL, no_columns); /* the status alone */
        }
        cli_table_end(&table, NULL);
    }
    acb_mat_clear(result);
    return status;
}

/* The result is allocated here, before the driver can check its shape or size. */
static eb_status check_size(const cli_job *job)
{
    enum { COPIES = 2 }; /* the result, and the least that a driver needs */
    const slong n = eb_exact_rows(job->a);
    if (eb_exact_cols(job->a) != n) {
        return cli_say(EB_ERR_INPUT, "%s: the matrix is not square: it is %ld x %ld", job->a_name,
                       n, eb_exact_cols(job->a));
    }
    const double bytes = COPIES * (double)n * (double)n * (double)sizeof(acb_struct);
    return cli_check(eb_ctx_check_memory(job->ctx, bytes, "a dense result"), job->a_name, job->ctx);
}

static eb_status run(cli_job *job, cli_kind kind, driver drive, const char *title)
{
    cli_file file = {0};
    eb_status status = cli_load(job, kind);
    if (status == EB_OK) {
        status = check_size(job);
    }
    if (status == EB_OK) {
        status = cli_open(&file, job, cli_value(job, OPTION_OUTPUT));
    }
    return status != EB_OK ? status : solve(job, &file, drive, title);
}

static eb_status project(acb_mat_t out, const cli_job *job)
{
    const eb_projection kind = cli_value(job, OPTION_DENSITY) ? EB_DENSITY : EB_PROJECTOR;
    return eb_projector(out, job->a, job->b, job->first, kind, job->route, job->ctx);
}

eb_status cli_projector(cli_job *job)
{
    return run(job, CLI_HERMITIAN, project,
               cli_value(job, OPTION_DENSITY) ? "density matrix" : "spectral projector");
}

static eb_status invert(acb_mat_t out, const cli_job *job)
{
    return eb_inverse(out, job->a, job->route, job->ctx);
}

eb_status cli_inverse(cli_job *job)
{
    return run(job, CLI_GENERAL, invert, "inverse");
}
