/* What eigvals and eig share with their shares, and with merge. */
#ifndef EBI_CLI_COMMANDS_EIG_H
#define EBI_CLI_COMMANDS_EIG_H

#include "cli/files.h"

/* Writes the vectors, and prints the values. */
eb_status cli_report_spectrum(const cli_job *job, const eb_spectrum *spectrum,
                              const cli_file *vectors, bool pencil);

/* Stores the part of --shard, for the matrices that are loaded. */
eb_status cli_solve_share(cli_job *job, const eb_query *query);

#endif
