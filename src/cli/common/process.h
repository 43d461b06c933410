/* What belongs to the process and not to a library: signals, allocation and OpenBLAS's threads. */
#ifndef CLI_PROCESS_H
#define CLI_PROCESS_H

#include "cli/common/program.h"

/* Call first. From then on, running out of memory gives a message and the status of a limit. */
void cli_memory_start(void);
/* The same once resident memory has grown by more than `limit` from now, unless that is 0. */
void cli_memory_watch(size_t limit);

/* Until cli_signals_end, a signal or a sudden exit first removes the unfinished files. */
void cli_signals_start(eb_output *output, eb_ctx *ctx);
void cli_signals_end(void);
/* eb_output_commit, which a signal may cancel but cannot cut short. */
eb_status cli_commit(void);
/* Removes the unfinished files and the progress bar. Safe in a signal handler. */
void cli_abandon(void);

/* Undoes what kept OpenBLAS from starting threads. */
void cli_restore_environment(void);

#endif
