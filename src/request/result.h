/* Filling a result. Names are static, and no task has more than a few parts. */
#ifndef EBI_REQUEST_RESULT_H
#define EBI_REQUEST_RESULT_H

#include <eigball/request.h>

#include "matrix/exact.h"

struct eb_balls {
    acb_mat_t entries;
    eb_field field; /* the imaginary parts of a real matrix are not read */
};

eb_result *ebi_result_new(void);

/* A new part of 0 x 0 balls, for the caller to replace. */
acb_mat_struct *ebi_result_add_balls(eb_result *result, const char *name, eb_field field);
/* A new column, into which the real balls move. */
void ebi_result_add_values(eb_result *result, const char *name, arb_ptr values, slong count);
/* Copies. */
void ebi_result_add_integers(eb_result *result, const char *name, const slong *integers,
                             slong count);
eb_status ebi_result_add_matrix(eb_result *result, const char *name, const eb_mat *a, eb_ctx *ctx);

/* EB_ERR_LIMIT unless that many balls fit, without their limbs. */
eb_status ebi_check_balls(slong rows, slong cols, eb_ctx *ctx);

#endif
