/* The report of a decomposition: bounds on its residual and on a loss of orthogonality. */
#ifndef EBI_CLI_COMMANDS_RESIDUAL_H
#define EBI_CLI_COMMANDS_RESIDUAL_H

#include "cli/print.h"

typedef struct {
    const char *identity;     /* "A = Q R" */
    mag_srcptr residual;      /* relative */
    mag_srcptr orthogonality; /* NULL where there is no Q */
} cli_residual;

typedef struct {
    char text[CLI_MESSAGE_SIZE];
} cli_comment;

/* Whether there are matrices to write. If not, the job will leave the files alone. */
bool cli_residual_keeps_files(cli_job *job, const cli_residual *report);
/* For the file of the matrix called `name`. */
cli_comment cli_residual_comment(const cli_job *job, const cli_residual *report, const char *name);
/* The text format shows the orthogonality only if asked to. */
void cli_residual_print(const cli_job *job, const cli_residual *report, bool both_in_text);

#endif
