/* eigvals and eig. */
#include "cli/commands/commands.h"
#include "cli/files.h"

static eb_query make_query(const cli_job *job)
{
    eb_query query = {.vectors = cli_value(job, OPTION_VECTORS) != NULL, .pencil = job->b};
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

static eb_status solve(cli_job *job, const cli_file *vectors)
{
    const eb_query query = make_query(job);
    eb_spectrum spectrum;
    eb_spectrum_init(&spectrum);
    eb_status status =
        cli_solved(job, (job->definite_a ? eb_spectrum_solve_definite_a
                                         : eb_spectrum_solve)(&spectrum, job->a, &query, job->ctx));
    const cli_values values = {spectrum.first, spectrum.count, spectrum.values, spectrum.cluster,
                               spectrum.cluster_end};
    if (status == EB_OK) {
        status = cli_write_vectors(vectors, job, spectrum.vectors, &values,
                                   job->definite_a ? "A-orthonormal eigenvectors, as columns"
                                   : job->b        ? "B-orthonormal eigenvectors, as columns"
                                                   : "orthonormal eigenvectors, as columns");
    }
    if (status == EB_OK) {
        status = cli_print_values(job, &values);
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
