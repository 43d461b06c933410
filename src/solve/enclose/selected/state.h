/* The state of the way to a selection, and its counts. Private to this folder. */
#ifndef EBI_SOLVE_ENCLOSE_SELECTED_STATE_H
#define EBI_SOLVE_ENCLOSE_SELECTED_STATE_H

#include "approximate/selected/search.h"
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

#endif
