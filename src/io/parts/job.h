/* What the shares of one solve have in common. */
#ifndef EBI_IO_PARTS_JOB_H
#define EBI_IO_PARTS_JOB_H

#include <eigball/distributed/share.h>

#include "io/parts/stream.h"

/* A flag of a job beside the public ones: A or B has entries from a caller's function. */
enum { EBI_SHARE_FUNCTION = 2 * EB_SHARE_COMPLEX };

/* Its eps has a small exponent, so it can be copied and needs no mag_clear. */
typedef struct {
    ebi_digest digest; /* of the matrices, the selection and all below but `shares` */
    slong digits;      /* 0 for an eps goal */
    mag_struct eps;    /* 0 for a digits goal */
    unsigned flags;
    slong order;
    slong shares;
} ebi_share_job;

/* A question for shares. */
typedef struct {
    const eb_exact *a;
    eb_query query;
    bool definite_a;
    bool open_below; /* an interval lacks its lower end */
} ebi_share_question;

/* A may be NULL. */
bool ebi_has_function(const eb_exact *a);

/* For the context's goal, which is digits or eps. It fails as eb_exact_evaluate does. */
eb_status ebi_share_job_init(ebi_share_job *out, const ebi_share_question *question, slong shares,
                             eb_ctx *ctx);

/* An order in which equal jobs stand together. */
int ebi_share_job_compare(const ebi_share_job *x, const ebi_share_job *y);

static inline bool ebi_share_goals_agree(const ebi_share_job *x, const ebi_share_job *y)
{
    return x->digits == y->digits && mag_equal(&x->eps, &y->eps);
}

/* The first of the indices first .. stop - 1 that are those of a share; `stop` after the last. */
static inline slong ebi_share_start(slong first, slong stop, slong index, slong shares)
{
    return first + (stop - first) * index / shares;
}

#endif
