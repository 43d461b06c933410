/* One share of eigvals or eig. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/commands/eig.h"

typedef struct {
    char **words; /* ends in NULL */
    size_t count;
    char *directory; /* the working one; NULL if it is unknown */
} command_line;

/* A path is made absolute, so that the command runs from anywhere. */
static void add_word(command_line *line, const char *word, bool is_path)
{
    const bool relative = is_path && line->directory && *word != '/' && strcmp(word, "-") != 0 &&
                          !cli_is_formula(word);
    const size_t size = strlen(word) + 1 + (relative ? strlen(line->directory) + 1 : 0);
    line->words[line->count] = flint_malloc(size);
    (void)snprintf(line->words[line->count++], size, "%s%s%s", relative ? line->directory : "",
                   relative ? "/" : "", word);
}

/* This run's command, but for the share and the directory of the parts. */
static command_line recall_command(const cli_job *job)
{
    const cli_arguments *arguments = &job->arguments;
    const size_t most = 4 + 2 * (OPTION_END + arguments->repeats);
    command_line line = {(char **)flint_calloc(most, sizeof(char *)), 0, getcwd(NULL, 0)};
    add_word(&line, job->program, strchr(job->program, '/') != NULL);
    add_word(&line, arguments->command->name, false);
    add_word(&line, arguments->operand[0], true);
    for (cli_option_id id = 0; id < OPTION_END; id++) {
        const cli_option *option = cli_options + id;
        const bool given = cli_value(job, id) && id != OPTION_SHARD && id != OPTION_PARTS;
        for (size_t k = 0; k < (option->repeats ? arguments->repeats : given); k++) {
            add_word(&line, option->name, false);
            if (option->value || option->choices) {
                add_word(&line, option->repeats ? arguments->repeated[k] : cli_value(job, id),
                         id == OPTION_PENCIL);
            }
        }
    }
    return line;
}

eb_status cli_solve_share(cli_job *job, const eb_query *query)
{
    const char *directory = cli_value(job, OPTION_PARTS);
    command_line line = recall_command(job);
    const eb_status status = eb_share_solve(directory, job->share, job->shares, job->a, query,
                                            job->definite_a ? EB_SHARE_DEFINITE_A : 0U,
                                            (const char **)line.words, job->ctx);
    for (size_t k = 0; k < line.count; k++) {
        flint_free(line.words[k]);
    }
    flint_free((void *)line.words);
    free(line.directory);
    if (status == EB_ERR_IO) {
        return cli_check(status, NULL, job->ctx);
    }
    if (cli_solved(job, status) != EB_OK) {
        return status;
    }
    const bool kept = eb_ctx_stage_count(job->ctx, "parts kept") > 0;
    if (kept || eb_ctx_stage_count(job->ctx, "parts replaced") > 0) {
        cli_say(EB_OK, "share %ld/%ld in %s %s", job->share + 1, job->shares, directory,
                kept ? "is finished already" : "has replaced a part of another job");
    }
    return EB_OK;
}
