#include <inttypes.h>
#include <string.h>

#include "cli/commands/commands.h"
#include "cli/files.h"

enum { TEXT_SIZE = 200 };

static eb_status check_family(const char *name)
{
    char family[TEXT_SIZE];
    (void)snprintf(family, sizeof family, "%.*s", (int)strcspn(name, ":"), name);
    size_t index = 0;
    return cli_choose(&index, family, eb_gallery_name, "matrix");
}

static eb_status write_matrix(cli_job *job, const char *name, slong n, uint64_t seed, slong digits)
{
    const char *path = cli_value(job, OPTION_OUTPUT);
    cli_file file;
    eb_status status = cli_open(&file, job, path ? path : "-");
    if (status == EB_OK) {
        status = cli_solved(job, eb_gallery(&job->a, name, n, seed, job->ctx));
    }
    if (status != EB_OK) {
        return status;
    }
    char comment[TEXT_SIZE];
    (void)snprintf(comment, sizeof comment, "eigball gallery %s %ld --seed %" PRIu64, name, n,
                   seed);
    status = digits ? eb_write_decimals(file.stream, file.name, job->a, comment, digits, job->ctx)
                    : eb_write_exact(file.stream, file.name, job->a, comment, 0, job->ctx);
    return cli_check(status, NULL, job->ctx);
}

eb_status cli_gallery(cli_job *job)
{
    const char *name = job->arguments.operand[0];
    slong n = 0;
    uint64_t seed = 1;
    eb_status status = check_family(name);
    if (status == EB_OK) {
        status = cli_parse_integer(&n, job->arguments.operand[1], "the size", EB_ERR_LIMIT);
    }
    if (status == EB_OK && cli_value(job, OPTION_SEED)) {
        status = cli_parse_seed(&seed, cli_value(job, OPTION_SEED));
    }
    slong digits = 0;
    if (status == EB_OK && cli_value(job, OPTION_DECIMALS)) {
        status =
            cli_parse_integer(&digits, cli_value(job, OPTION_DECIMALS), "--digits", EB_ERR_LIMIT);
        status = status == EB_OK
                     ? cli_check(eb_ctx_set_goal_digits(job->ctx, digits), NULL, job->ctx)
                     : status;
    }
    return status != EB_OK ? status : write_matrix(job, name, n, seed, digits);
}
