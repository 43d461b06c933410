#include "cli/commands/commands.h"
#include "cli/commands/residual.h"
#include "cli/files.h"

static eb_status write_t(const cli_file *file, const cli_job *job, const eb_tridiagonalization *t,
                         const char *comment)
{
    static const cli_place diagonals[] = {{0, 0, 1}, {1, 0, 1}, {0, 1, 1}};
    const slong n = t->d.rows;
    eb_builder *builder = NULL;
    eb_status status = eb_builder_new(&builder, n, n, job->ctx);
    for (size_t k = 0; status == EB_OK && k < sizeof diagonals / sizeof diagonals[0]; k++) {
        status = cli_add_rounded(builder, k ? &t->e : &t->d, diagonals[k], t->digits, job->ctx);
    }
    return cli_write_built(file, job, builder, status, comment, cli_sparse_flags(n));
}

static eb_status solve(cli_job *job, const cli_file *t, const cli_file *q)
{
    eb_tridiagonalization result;
    eb_tridiagonalization_init(&result);
    eb_status status =
        cli_solved(job, eb_tridiagonalize(&result, job->a, q->stream != NULL, job->ctx));
    const cli_residual report = {"A = Q T Q*", result.residual, result.orthogonality};
    if (status == EB_OK && cli_residual_keeps_files(job, &report)) {
        cli_comment comment = cli_residual_comment(job, &report, "T");
        status = write_t(t, job, &result, comment.text);
        if (status == EB_OK) {
            comment = cli_residual_comment(job, &report, "Q");
            status = cli_write_rounded(q, job, &result.q, result.digits, comment.text);
        }
    }
    if (status == EB_OK) {
        cli_residual_print(job, &report, true);
    }
    eb_tridiagonalization_clear(&result);
    return status;
}

eb_status cli_tridiagonalize(cli_job *job)
{
    cli_file t = {0};
    cli_file q = {0};
    eb_status status = cli_load(job, CLI_HERMITIAN);
    if (status == EB_OK) {
        status = cli_open(&t, job, cli_value(job, OPTION_OUTPUT));
    }
    if (status == EB_OK) {
        status = cli_open(&q, job, cli_value(job, OPTION_TRANSFORM));
    }
    return status != EB_OK ? status : solve(job, &t, &q);
}
