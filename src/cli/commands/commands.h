/* What each command does. Each has reported its failure by the time that it returns one. */
#ifndef EBI_CLI_COMMANDS_COMMANDS_H
#define EBI_CLI_COMMANDS_COMMANDS_H

#include "cli/table.h"

eb_status cli_eig(cli_job *job);
eb_status cli_merge(cli_job *job);
eb_status cli_verify(cli_job *job);
eb_status cli_svd(cli_job *job);
eb_status cli_cond(cli_job *job);
eb_status cli_gap(cli_job *job);
eb_status cli_inertia(cli_job *job);
eb_status cli_projector(cli_job *job);
eb_status cli_inverse(cli_job *job);
eb_status cli_tridiagonalize(cli_job *job);
eb_status cli_factor(cli_job *job);
eb_status cli_gallery(cli_job *job);

#endif
