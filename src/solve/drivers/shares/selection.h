/* The indices that the shares of a question divide. */
#ifndef EBI_SOLVE_DRIVERS_SHARES_SELECTION_H
#define EBI_SOLVE_DRIVERS_SHARES_SELECTION_H

#include "certify/shares/ends.h"
#include "io/parts/job.h"

typedef struct {
    slong first, stop; /* these hold the selection, */
    bool placed;       /* and no more */
    ebi_point ends[2]; /* of an interval */
} ebi_share_range;

/* For a question that is checked already. EB_NOT_REACHED, with the reason, unless it is placed. */
eb_status ebi_share_range_find(ebi_share_range *out, const ebi_share_question *question,
                               eb_ctx *ctx);

#endif
