/* The state of the way to a selection, and its counts. Private to this folder. */
#ifndef EBI_SOLVE_ENCLOSE_SELECTED_STATE_H
#define EBI_SOLVE_ENCLOSE_SELECTED_STATE_H

#include "approximate/sparse/scan.h"
#include "certify/selection/pairs.h"
#include "solve/enclose/definite.h"
#include "solve/enclose/problem.h"

/* What one pass keeps for the next. */
typedef struct {
    ebi_definite b;
    ebi_definite metric; /* of a definite form near the wanted values, if one is known */
    bool tried_zero;     /* whether +-A is such a form */
    bool searching;
    ebi_search search;
    ebi_inertia_proof *fence[2]; /* below and above the clusters at hand */
    ebi_inertia_proof *end[2];   /* at the ends of an interval */
    int passes;
    ebi_factor_layout *layout; /* NULL in dense storage */
    ebi_range range;           /* in sparse storage; empty until it is needed */
    bool between;              /* the values come from counts alone */
} ebi_selection;

static inline ebi_fencing ebi_selection_fencing(ebi_inertia_proof *const counts[2],
                                                const ebi_selection *s, const ebi_problem *problem)
{
    return (ebi_fencing){problem->a, problem->query.pencil, s->b.proof, counts[0], counts[1]};
}

/* Whether to go on once LAPACK's values are known. */
bool ebi_selection_pays(const ebi_search *search, const ebi_problem *problem, const eb_ctx *ctx);
/* The most values that are worth a shift of their own. */
slong ebi_selection_most_shifts(const ebi_search *search, const eb_ctx *ctx);
/* Whether to look for the values that are still missing. */
bool ebi_selection_may_locate(const ebi_search *search, const eb_ctx *ctx);

/* Sets the enclosure to the indices that may lie in the query's interval, with infinite balls. */
eb_status ebi_selection_count_interval(ebi_selection *s, ebi_problem *problem, eb_ctx *ctx);

/* Proves that the cluster is the last on that side, 0 for below, with its indices. */
eb_status ebi_selection_fence(ebi_selection *s, const ebi_cluster *cluster, int side, eb_ctx *ctx);

/* Looks for a metric, given the lowest and the highest cluster at hand. */
eb_status ebi_selection_choose_metric(ebi_selection *s, const ebi_cluster *const edge[2],
                                      eb_ctx *ctx);

/* The most values that are worth a selection; for a NULL `s`, a sparse one. */
slong ebi_selection_most(const ebi_selection *s, const ebi_problem *problem, const eb_ctx *ctx);

/* Sparse storage. */

bool ebi_sparse_applies(const ebi_problem *problem, const eb_ctx *ctx);
/* Sets the layouts. EB_NOT_REACHED if dense storage serves better. */
eb_status ebi_sparse_begin(ebi_selection *s, const ebi_problem *problem, eb_ctx *ctx);
eb_status ebi_sparse_check_memory(const ebi_selection *s, const ebi_problem *problem, slong count,
                                  eb_ctx *ctx);
/* Finds the wanted clusters. */
eb_status ebi_sparse_find(ebi_selection *s, const ebi_problem *problem, eb_ctx *ctx);
/* Whether a later way has the memory for the problem. */
bool ebi_sparse_may_decline(const ebi_problem *problem, const eb_ctx *ctx);
const ebi_range *ebi_selection_range(ebi_selection *s);

/* Encloses the wanted values by counts alone. */
eb_status ebi_selection_enclose_between(ebi_selection *s, ebi_problem *problem, eb_ctx *ctx);

#endif
