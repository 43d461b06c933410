#include "cli/job.h"

#include <stdlib.h>
#include <string.h>

static const char *input_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

#define FORMULA "formula:"

bool cli_is_formula(const char *operand)
{
    return strncmp(operand, FORMULA, strlen(FORMULA)) == 0;
}

static eb_status read_formula(eb_exact **out, const char *operand, eb_ctx *ctx)
{
    const char *order = operand + strlen(FORMULA);
    const size_t digits = strspn(order, "0123456789");
    *out = NULL;
    if (digits == 0 || order[digits] != ':') {
        return cli_say(EB_ERR_ARGUMENT,
                       "%s: a formula is written formula:N:EXPR, as in formula:4:1/(i+j-1)",
                       operand);
    }
    const slong n = strtol(order, NULL, 10);
    return cli_check(eb_exact_from_formula(out, n, n, order + digits + 1, ctx), operand, ctx);
}

eb_status cli_read(eb_exact **out, cli_job *job, const char *path, unsigned flags)
{
    flags |= cli_value(job, OPTION_AS_DOUBLE) ? (unsigned)EB_READ_AS_DOUBLE : 0U;
    flags |= cli_value(job, OPTION_MIDPOINTS) ? (unsigned)EB_READ_MIDPOINTS : 0U;
    eb_status status = EB_OK;
    if (cli_is_formula(path)) {
        status = read_formula(out, path, job->ctx);
        job->loaded = cli_now();
        return status;
    }
    if (strcmp(path, "-") != 0) {
        status = eb_read_file(out, path, flags, job->ctx);
    } else if (job->read_stdin) {
        return cli_say(EB_ERR_ARGUMENT, "only one matrix can come from standard input");
    } else {
        job->read_stdin = true;
        status = eb_read_stream(out, stdin, input_name(path), flags, job->ctx);
    }
    job->loaded = cli_now();
    cli_say_notes(job->ctx);
    return cli_check(status, NULL, job->ctx);
}

static eb_status symmetrize(eb_exact **a, const char *name, eb_ctx *ctx)
{
    eb_exact *given = *a;
    const eb_status status = eb_exact_symmetrize(a, given, ctx);
    eb_exact_free(given);
    return cli_check(status, name, ctx);
}

/* The drivers check this too, but know neither the file nor the option. */
static eb_status check_hermitian(const eb_exact *a, const char *name, eb_ctx *ctx)
{
    const eb_status status = eb_exact_check_hermitian(a, ctx);
    if (status == EB_ERR_INPUT && strstr(eb_ctx_message(ctx), "nearly so")) {
        return cli_say(status, "%s: %s, and --symmetrize uses (A + A*)/2 in its place", name,
                       eb_ctx_message(ctx));
    }
    slong row = 0;
    slong col = 0;
    if (status == EB_OK && !eb_exact_mirrors_are_proved(&row, &col, a)) {
        cli_say(EB_OK,
                "note: %s: computed entry (%ld, %ld) is not proved %s; the result is for the "
                "Hermitian matrix of the lower triangle",
                name, row + 1, col + 1, row == col ? "real" : "to match its mirror");
    }
    return cli_check(status, name, ctx);
}

static eb_status load(eb_exact **out, cli_job *job, const char *path, cli_kind kind)
{
    const eb_status status = cli_read(out, job, path, 0);
    if (status == EB_OK && cli_value(job, OPTION_SYMMETRIZE)) {
        return symmetrize(out, input_name(path), job->ctx);
    }
    if (status == EB_OK && kind == CLI_HERMITIAN) {
        return check_hermitian(*out, input_name(path), job->ctx);
    }
    return status;
}

eb_status cli_load(cli_job *job, cli_kind kind)
{
    const char *path = job->arguments.operand[job->arguments.operand[1] ? 1 : 0];
    const char *pencil = cli_value(job, OPTION_PENCIL);
    job->a_name = input_name(path);
    eb_status status = load(&job->a, job, path, kind);
    if (status == EB_OK && pencil) {
        status = load(&job->b, job, pencil, kind);
    }
    if (status == EB_OK && pencil && eb_exact_rows(job->a) != eb_exact_rows(job->b)) {
        return cli_say(EB_ERR_INPUT, "the pencil's sizes differ: %s has %ld rows and %s has %ld",
                       job->a_name, eb_exact_rows(job->a), input_name(pencil),
                       eb_exact_rows(job->b));
    }
    return status;
}

eb_status cli_place_range(cli_job *job, slong count, cli_option_id from_end)
{
    for (cli_option_id id = OPTION_INDEX; id <= OPTION_HIGHEST; id++) {
        if (cli_value(job, id) && (job->first < 1 || job->last > count)) {
            return cli_say(EB_ERR_INPUT, "%s: %s %s is out of range: there are %ld values%s",
                           job->a_name, cli_options[id].name, cli_value(job, id), count,
                           id == OPTION_INDEX ? ", counted from 1" : "");
        }
    }
    if (cli_value(job, from_end)) {
        job->first = count - job->last + 1;
        job->last = count;
    }
    return EB_OK;
}

/* An eps goal needs no value to be told from 0, unless the question itself does. */
static const char *advice(const cli_job *job)
{
    const char *command = job->arguments.command->name;
    const bool values = strncmp(command, "eig", 3) == 0 || strcmp(command, "svd") == 0;
    if (!strstr(eb_ctx_message(job->ctx), "cannot be decided")) {
        return "";
    }
    return values && job->digits > 0 ? "; --eps E asks for accuracy against the norm instead, and "
                                       "--max-bits tries further"
                                     : "; --max-bits tries further";
}

eb_status cli_solved(cli_job *job, eb_status status)
{
    job->solved = cli_now();
    eb_ctx_set_progress(job->ctx, NULL, NULL);
    cli_progress_erase();
    if (status == EB_NOT_REACHED) {
        job->outcome = status;
        (void)snprintf(job->shortfall, sizeof job->shortfall, "%s%s", eb_ctx_message(job->ctx),
                       advice(job));
        return EB_OK;
    }
    if (status != EB_OK && job->b) {
        const char *message = eb_ctx_message(job->ctx);
        const bool hint = cli_accepts(job->arguments.command, OPTION_DEFINITE) &&
                          strstr(message, "B of the pencil is not positive definite");
        return cli_say(status, "%s with B = %s: %s%s", job->a_name,
                       input_name(cli_value(job, OPTION_PENCIL)), message,
                       hint ? "; if A is, use --definite a" : "");
    }
    return cli_check(status, job->a_name, job->ctx);
}
