/* Turning a task into doubles. Private to this folder. */
#ifndef EBI_REFINE_LIFT_PROBLEM_H
#define EBI_REFINE_LIFT_PROBLEM_H

#include "refine/lift/panel.h"

/* The shape and the scales, for clusters of at most `size` pairs. */
ebi_lift_problem ebi_lift_problem_plan(const ebi_lift_task *task, slong size, const eb_ctx *ctx);

/* The doubles of its arrays; a multiple of a cache line. */
slong ebi_lift_problem_doubles(const ebi_lift_problem *problem);

/* Puts its arrays in `room`. */
void ebi_lift_problem_fill(ebi_lift_problem *problem, double *room, const ebi_lift_task *task,
                           const eb_ctx *ctx);

#endif
