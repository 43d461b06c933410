/* eigvals and eig. */
#include "cli/commands/eig.h"

#include "cli/commands/commands.h"

static eb_query make_query(const cli_job *job)
{
    eb_query query = {.vectors = cli_accepts(job->arguments.command, OPTION_VECTORS),
                      .pencil = job->b};
    if (job->first > 0) {
        query.select = cli_value(job, OPTION_HIGHEST) ? EB_SELECT_HIGHEST : EB_SELECT_INDEX;
        query.first = job->first - 1;
        query.count = job->last - job->first + 1;
    } else if (cli_value(job, OPTION_INTERVAL)) {
        query.select = EB_SELECT_INTERVAL;
        query.low = job->has_low ? job->low : NULL;
        query.high = job->has_high ? job->high : NULL;
    }
    return query;
}

eb_status cli_report_spectrum(const cli_job *job, const eb_spectrum *spectrum,
                              const cli_file *vectors, bool pencil)
{
    const cli_values values = {spectrum->first, spectrum->count, spectrum->values,
                               spectrum->cluster, spectrum->cluster_end};
    const eb_status status =
        cli_write_vectors(vectors, job, spectrum->vectors, &values,
                          job->definite_a ? "A-orthonormal eigenvectors, as columns"
                          : pencil        ? "B-orthonormal eigenvectors, as columns"
                                          : "orthonormal eigenvectors, as columns");
    return status != EB_OK ? status : cli_print_values(job, &values);
}

static eb_status solve(cli_job *job, const cli_file *vectors)
{
    const eb_query query = make_query(job);
    if (job->shares) {
        return cli_solve_share(job, &query);
    }
    eb_spectrum spectrum;
    eb_spectrum_init(&spectrum);
    eb_status status =
        cli_solved(job, (job->definite_a ? eb_spectrum_solve_definite_a
                                         : eb_spectrum_solve)(&spectrum, job->a, &query, job->ctx));
    if (status == EB_OK) {
        status = cli_report_spectrum(job, &spectrum, vectors, job->b != NULL);
    }
    eb_spectrum_clear(&spectrum);
    return status;
}

eb_status cli_eig(cli_job *job)
{
    cli_file vectors = {0};
    eb_status status = cli_load(job, CLI_HERMITIAN);
    if (status == EB_OK) {
        status = cli_place_range(job, eb_exact_rows(job->a), OPTION_HIGHEST);
    }
    if (status == EB_OK) {
        status = cli_open(&vectors, job, cli_value(job, OPTION_VECTORS));
    }
    return status != EB_OK ? status : solve(job, &vectors);
}
