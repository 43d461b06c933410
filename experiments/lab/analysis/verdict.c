#include "verdict.h"

#include <math.h>

enum { LEAST_SIZES = 4 };

static const double least_range = 2.9; /* in doublings: a factor of about 8 */
/* An excess that counts as none: half of what separates Strassen's exponent from 3. */
static const double tolerance = 0.1;
/* A wider margin leaves even half a power of the size open. */
static const double widest_margin = 0.5;
/* An excess that fell below this share of itself looks like a term of lower order. */
static const double fading = 0.8;

const char *lab_verdict_name(lab_verdict verdict)
{
    static const char *const names[] = {"consistent", "inconclusive", "inconsistent"};
    return names[verdict];
}

/* The slope over `sizes` sizes, after the first `skipped`. */
static lab_estimate slope(const lab_point *points, size_t count, size_t skipped, size_t sizes)
{
    size_t start = 0;
    size_t end = 0;
    for (size_t k = 0; k < skipped + sizes; k++) {
        end = lab_next_size(points, count, end);
        start = k < skipped ? end : start;
    }
    return lab_fit_points(points + start, end - start).x;
}

static lab_judgement open_case(lab_estimate excess, const char *reason, const char *remedy)
{
    return (lab_judgement){LAB_INCONCLUSIVE, reason, remedy, excess};
}

/* For an excess that is surely above what counts as none, by `surplus` or more. */
static lab_judgement weigh_excess(lab_estimate late, double early, double surplus, double hidden)
{
    if (late.value < fading * early) {
        return open_case(late, "it grows faster than the bound here, but the excess is falling",
                         "larger sizes");
    }
    if (surplus <= hidden) {
        return open_case(late, "the excess could come from logarithms that the bound leaves open",
                         "larger sizes, or a value for the open exponent");
    }
    return (lab_judgement){LAB_INCONSISTENT,
                           "it grows faster than the bound, and the excess is not falling", "",
                           late};
}

/* Sorts the points. Returns the number of sizes; or 0, and sets *out, if they allow no verdict. */
static size_t count_sizes(lab_judgement *out, lab_point *points, size_t count)
{
    const lab_estimate none = {NAN, NAN};
    for (size_t k = 0; k < count; k++) {
        if (!isfinite(points[k].x) || !isfinite(points[k].y)) {
            *out = open_case(none, "a run gave no measurement",
                             "only inputs on which every run gives one");
            return 0;
        }
    }
    lab_sort_points(points, count);
    size_t sizes = 0;
    for (size_t k = 0; k < count; k = lab_next_size(points, count, k)) {
        sizes++;
    }
    *out = open_case(none, "the range is too short", "larger sizes");
    return sizes < LEAST_SIZES || points[count - 1].x - points[0].x < least_range ? 0 : sizes;
}

/* The slope of one factor log(size) at x = log2(size). */
static double slope_of_logarithm(double x)
{
    return 1 / fmax(x * log(2), 1);
}

lab_judgement lab_judge(lab_point *points, size_t count, double open_logs)
{
    lab_judgement refusal;
    const size_t sizes = count_sizes(&refusal, points, count);
    if (sizes == 0) {
        return refusal;
    }
    const size_t half = sizes / 2 + 1;
    const lab_estimate late = slope(points, count, sizes - half, half);
    const double surplus = late.value - late.margin - tolerance;
    if (surplus > 0) {
        const double middle = (points[0].x + points[count - 1].x) / 2;
        return weigh_excess(late, slope(points, count, 0, half).value, surplus,
                            open_logs * slope_of_logarithm(middle));
    }
    if (late.value + late.margin <= tolerance && late.margin <= widest_margin) {
        return (lab_judgement){LAB_CONSISTENT, "it grows no faster than the bound", "", late};
    }
    return open_case(late, "the uncertainty is too large to tell", "more seeds, or larger sizes");
}

lab_judgement lab_judge_counts(lab_point *points, size_t count, double open_logs)
{
    lab_judgement refusal;
    const size_t sizes = count_sizes(&refusal, points, count);
    if (sizes == 0) {
        return refusal;
    }
    const lab_estimate late = {slope(points, count, sizes - 2, 2).value, NAN};
    const double logarithm = slope_of_logarithm(points[count - 1].x);
    const double surplus = late.value - logarithm / 2;
    return surplus > 0 ? weigh_excess(late, slope(points, count, sizes - 3, 2).value, surplus,
                                      open_logs * logarithm)
                       : (lab_judgement){LAB_CONSISTENT,
                                         "its ratio to the bound has stopped growing", "", late};
}

lab_judgement lab_judge_controlled(lab_judgement cost, lab_verdict control)
{
    return cost.verdict == LAB_CONSISTENT && control != LAB_INCONSISTENT
               ? open_case(cost.excess,
                           "it keeps to the bound, but the test does not refute the control",
                           "larger sizes for the control")
               : cost;
}
