/* svd and cond. */
#include "cli/commands/commands.h"
#include "cli/files.h"

static eb_status solve(cli_job *job, const cli_file *left, const cli_file *right)
{
    eb_svd_query query = {.vectors = left->stream || right->stream, .route = job->route};
    if (job->first > 0) {
        query.by_index = true;
        query.first = job->first - 1;
        query.count = job->last - job->first + 1;
    }
    eb_svd svd;
    eb_svd_init(&svd);
    eb_status status = cli_solved(job, eb_svd_solve(&svd, job->a, &query, job->ctx));
    const cli_values values = {svd.first, svd.count, svd.values, svd.cluster, svd.cluster_end};
    if (status == EB_OK) {
        status = cli_write_vectors(left, job, svd.left, &values, "left singular vectors U");
    }
    if (status == EB_OK) {
        status = cli_write_vectors(right, job, svd.right, &values, "right singular vectors V");
    }
    if (status == EB_OK) {
        status = cli_print_values(job, &values);
    }
    eb_svd_clear(&svd);
    return status;
}

eb_status cli_svd(cli_job *job)
{
    cli_file left = {0};
    cli_file right = {0};
    eb_status status = cli_load(job, CLI_GENERAL);
    if (status == EB_OK) {
        const slong count = FLINT_MIN(eb_exact_rows(job->a), eb_exact_cols(job->a));
        status = cli_place_range(job, count, OPTION_LOWEST);
    }
    if (status == EB_OK) {
        status = cli_open(&left, job, cli_value(job, OPTION_LEFT));
    }
    if (status == EB_OK) {
        status = cli_open(&right, job, cli_value(job, OPTION_RIGHT));
    }
    return status != EB_OK ? status : solve(job, &left, &right);
}

eb_status cli_cond(cli_job *job)
{
    static const char *const names[] = {"cond", NULL};
    arb_t cond;
    arb_init(cond);
    eb_status status = cli_load(job, CLI_GENERAL);
    if (status == EB_OK) {
        status = cli_solved(job, eb_cond(cond, job->a, job->route, job->ctx));
    }
    if (status == EB_OK) {
        status = cli_print_balls(job, names, cond, cond);
    }
    arb_clear(cond);
    return status;
}
