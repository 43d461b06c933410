/* The driver for one share, as requests call it. */
#ifndef EBI_SOLVE_DRIVERS_SHARES_SHARE_H
#define EBI_SOLVE_DRIVERS_SHARES_SHARE_H

#include "io/parts/job.h"

/* eb_share_solve for any question. */
eb_status ebi_share_solve(const char *directory, slong index, slong count,
                          const ebi_share_question *question, const char *const *command,
                          eb_ctx *ctx);

#endif
