#include "cli/commands/commands.h"
#include "cli/print.h"

static void print_errors(const cli_job *job, mag_srcptr errors, slong count)
{
    static const char *const columns[] = {"index", "bound", NULL};
    cli_table table = cli_table_begin(job, columns);
    for (slong k = 0; k < count; k++) {
        const cli_number index = cli_integer(k + 1);
        const cli_number bound = cli_bound(errors + k);
        cli_table_row(&table, bound.text, (const char *[]){index.text, bound.text});
    }
    cli_table_end(&table, NULL);
}

/* Shapes come from files here, so a misfit is bad input and no mistake of usage. */
static eb_status verify(cli_job *job, const eb_exact *values, const eb_exact *vectors)
{
    const slong n = eb_exact_rows(job->a);
    const slong rows = eb_exact_rows(values);
    const slong cols = eb_exact_cols(values);
    const slong count = rows * cols;
    if ((rows > 1 && cols > 1) || count > n) {
        return cli_say(EB_ERR_INPUT,
                       "%s: expected a row or column of at most %ld values, not %ld x %ld",
                       cli_value(job, OPTION_GIVEN_VALUES), n, rows, cols);
    }
    if (eb_exact_rows(vectors) != n || eb_exact_cols(vectors) != count) {
        return cli_say(EB_ERR_INPUT,
                       "%s: expected %ld x %ld, a column for each value, not %ld x %ld",
                       cli_value(job, OPTION_GIVEN_VECTORS), n, count, eb_exact_rows(vectors),
                       eb_exact_cols(vectors));
    }
    mag_ptr errors = _mag_vec_init(count);
    const eb_status status =
        cli_solved(job, eb_verify_pencil(errors, job->a, job->b, values, vectors, job->ctx));
    if (status == EB_OK) {
        print_errors(job, errors, count);
    }
    _mag_vec_clear(errors, count);
    return status;
}

eb_status cli_verify(cli_job *job)
{
    eb_exact *values = NULL;
    eb_exact *vectors = NULL;
    eb_status status = cli_load(job, CLI_HERMITIAN);
    if (status == EB_OK) {
        status = cli_read(&values, job, cli_value(job, OPTION_GIVEN_VALUES), EB_READ_MIDPOINTS);
    }
    if (status == EB_OK) {
        status = cli_read(&vectors, job, cli_value(job, OPTION_GIVEN_VECTORS), EB_READ_MIDPOINTS);
    }
    if (status == EB_OK) {
        status = verify(job, values, vectors);
    }
    eb_exact_free(values);
    eb_exact_free(vectors);
    return status;
}
