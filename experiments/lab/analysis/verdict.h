/* What a finite range of measurements says of a bound O(B). docs/lab.md, "Verdicts".
 *
 * The bound claims only that measured / B stays bounded, so the test is on the growth of that
 * ratio: the *excess* is the slope of its logarithm at the larger sizes. */
#ifndef LAB_VERDICT_H
#define LAB_VERDICT_H

#include "fit.h"

/* From best to worst. */
typedef enum { LAB_CONSISTENT, LAB_INCONCLUSIVE, LAB_INCONSISTENT } lab_verdict;

typedef struct {
    lab_verdict verdict;
    const char *reason;
    const char *remedy; /* what would settle an inconclusive one; else "" */
    lab_estimate excess;
} lab_judgement;

const char *lab_verdict_name(lab_verdict verdict);

/* Each point has x = log2(size) and y = log2(measured / B), and they are sorted here. The bound may
 * hide `open_logs` further factors log(size). The first is for measurements that scatter. The
 * second is for counts, one a size, and its excess has no margin. */
lab_judgement lab_judge(lab_point *points, size_t count, double open_logs);
lab_judgement lab_judge_counts(lab_point *points, size_t count, double open_logs);

/* The verdict on a cost, given that on its control: an algorithm known to break the bound. */
lab_judgement lab_judge_controlled(lab_judgement cost, lab_verdict control);

#endif
