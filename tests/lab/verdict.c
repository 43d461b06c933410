#include <math.h>

#include "../../experiments/lab/analysis/verdict.h"
#include "support/test.h"

enum { SEEDS = 3, MOST_POINTS = 64 };

/* Anscombe's first data set: y = 3.0001 + 0.5001 x, with standard errors 1.1247 and 0.1179. */
TEST(a_line_has_its_textbook_interval)
{
    const lab_point points[] = {{10, 8.04, 0},  {8, 6.95, 0},  {13, 7.58, 0}, {9, 8.81, 0},
                                {11, 8.33, 0},  {14, 9.96, 0}, {6, 7.24, 0},  {4, 4.26, 0},
                                {12, 10.84, 0}, {7, 4.82, 0},  {5, 5.68, 0}};
    const lab_fit fit = lab_fit_points(points, COUNT_OF(points));
    ck_assert_double_eq_tol(fit.x.value, 0.5001, 1e-4);
    ck_assert_double_eq_tol(fit.constant.value, 3.0001, 1e-4);
    ck_assert_double_eq_tol(fit.x.margin, 2.262 * 0.1179, 1e-3);
    ck_assert_double_eq_tol(fit.constant.margin, 2.262 * 1.1247, 1e-2);
    ck_assert_double_nan(fit.z.value);
    ck_assert_double_infinite(lab_fit_points(points, 2).x.margin);
}

TEST(a_plane_is_recovered_from_correlated_variables)
{
    lab_point points[7];
    for (int k = 0; k < COUNT_OF(points); k++) {
        points[k] = (lab_point){k, 1.5 * k - 0.25 * k * k + 3, k * k};
    }
    const lab_fit fit = lab_fit_points(points, COUNT_OF(points));
    ck_assert_double_eq_tol(fit.x.value, 1.5, 1e-9);
    ck_assert_double_eq_tol(fit.z.value, -0.25, 1e-9);
    ck_assert_double_eq_tol(fit.constant.value, 3, 1e-9);
    ck_assert_double_lt(fit.x.margin + fit.z.margin, 1e-9);
}

/* Measurements n^power log(n)^logs (1 - lower / n) at n = 8, 16, ..., against the bound n^2.807. */
static const struct {
    double power, logs, lower, noise, open_logs;
    int sizes;
    lab_verdict verdict;
    const char *reason;
} cases[] = {
    {3, .sizes = 6, .verdict = LAB_INCONSISTENT, .reason = "not falling"},
    {4, .noise = 0.1, .sizes = 6, .verdict = LAB_INCONSISTENT, .reason = "not falling"},
    {4, .open_logs = 2, .sizes = 8, .verdict = LAB_INCONSISTENT, .reason = "not falling"},
    {2.807, .sizes = 4, .verdict = LAB_CONSISTENT, .reason = "no faster"},
    {1, .noise = 0.3, .sizes = 6, .verdict = LAB_CONSISTENT, .reason = "no faster"},
    {4, .sizes = 3, .verdict = LAB_INCONCLUSIVE, .reason = "too short"},
    {1, .sizes = 3, .verdict = LAB_INCONCLUSIVE, .reason = "too short"},
    {2.807, .noise = 1, .sizes = 5, .verdict = LAB_INCONCLUSIVE, .reason = "uncertainty"},
    {2.807, .lower = 7, .sizes = 4, .verdict = LAB_INCONCLUSIVE, .reason = "is falling"},
    {2.807, .logs = 2, .sizes = 8, .verdict = LAB_INCONCLUSIVE, .reason = "is falling"},
    {3, .open_logs = 2, .sizes = 6, .verdict = LAB_INCONCLUSIVE, .reason = "logarithms"},
    {INFINITY, .sizes = 6, .verdict = LAB_INCONCLUSIVE, .reason = "no measurement"},
};

TEST_LOOP(verdicts_follow_the_data, COUNT_OF(cases))
{
    lab_point points[MOST_POINTS];
    size_t count = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        for (int x = 2 + cases[_i].sizes; x >= 3; x--) {
            const double ratio = (cases[_i].power - 2.807) * x + cases[_i].logs * log2(x) +
                                 log2(1 - cases[_i].lower / exp2(x));
            points[count++] = (lab_point){x, 20 + ratio + cases[_i].noise * (seed - 1), 0};
        }
    }
    const lab_judgement judgement = lab_judge(points, count, cases[_i].open_logs);
    ck_assert_str_eq(lab_verdict_name(judgement.verdict), lab_verdict_name(cases[_i].verdict));
    ck_assert_ptr_nonnull(strstr(judgement.reason, cases[_i].reason));
}

TEST(a_bound_that_breaks_late_is_inconsistent)
{
    lab_point points[8];
    for (int k = 0; k < COUNT_OF(points); k++) {
        points[k] = (lab_point){k + 3, k < 3 ? -2.0 * k : k - 9, 0};
    }
    ck_assert_int_eq(lab_judge(points, COUNT_OF(points), 0).verdict, LAB_INCONSISTENT);
    ck_assert_int_eq(lab_judge(points, 0, 0).verdict, LAB_INCONCLUSIVE);
}

TEST(a_wide_margin_is_never_consistent)
{
    lab_point points[4] = {{3, 0, 0}, {4, -5, 0}, {5, -9, 0}, {6, -14, 0}};
    const lab_judgement judgement = lab_judge(points, COUNT_OF(points), 0);
    ck_assert_double_lt(judgement.excess.value + judgement.excess.margin, 0);
    ck_assert_int_eq(judgement.verdict, LAB_INCONCLUSIVE);
    ck_assert_str_ne(judgement.remedy, "");
}

/* Ratios n^power log(n)^logs (1 - lower / n^0.8) to the bound, at n = 16, 32, ..., 2^last. */
static const struct {
    double power, logs, lower, open_logs;
    int last;
    lab_verdict verdict;
} counts[] = {
    {.lower = 8, .last = 20, .verdict = LAB_CONSISTENT},
    {-0.5, .last = 7, .verdict = LAB_CONSISTENT},
    {.lower = 8, .last = 7, .verdict = LAB_INCONCLUSIVE},
    {.last = 6, .verdict = LAB_INCONCLUSIVE},
    {.logs = 1, .open_logs = 2, .last = 20, .verdict = LAB_INCONCLUSIVE},
    {.logs = 1, .lower = 8, .last = 20, .verdict = LAB_INCONSISTENT},
    {0.05, .last = 20, .verdict = LAB_INCONSISTENT},
};

TEST_LOOP(counts_are_consistent_when_their_ratio_levels_off, COUNT_OF(counts))
{
    lab_point points[MOST_POINTS];
    size_t count = 0;
    for (int x = 4; x <= counts[_i].last; x++) {
        const double ratio = counts[_i].power * x + counts[_i].logs * log2(x) +
                             log2(1 - counts[_i].lower / exp2(0.8 * x));
        points[count++] = (lab_point){x, ratio, 0};
    }
    const lab_judgement judgement = lab_judge_counts(points, count, counts[_i].open_logs);
    ck_assert_int_eq(judgement.verdict, counts[_i].verdict);
    ck_assert_int_eq(lab_judge_controlled(judgement, LAB_INCONSISTENT).verdict, judgement.verdict);
    ck_assert_int_ne(lab_judge_controlled(judgement, LAB_CONSISTENT).verdict, LAB_CONSISTENT);
    ck_assert_int_ne(lab_judge_controlled(judgement, LAB_INCONCLUSIVE).verdict, LAB_CONSISTENT);
}
