/* Problems of the applications with exactly known answers, and the settings to solve them under. */
#ifndef TESTS_SUPPORT_PROBLEMS_H
#define TESTS_SUPPORT_PROBLEMS_H

#include "support/test.h"

/* Oracles work at this precision, far beyond every goal. */
enum { TEST_ORACLE_BITS = 1500 };

/* One of TEST_SETTINGS combinations of method, route, goal, field and radii. */
typedef struct {
    eb_route route;
    bool paper;   /* the route comes out as the paper's */
    bool vectors; /* the method yields them */
    bool balls;
    eb_field field;
    uint64_t seed;
} test_setting;

enum { TEST_SETTINGS = 30 };

/* Applies the method and the goal to `ctx`. */
test_setting test_choose_setting(int index);
/* Whether the radius is within the goal, on the scale 2^scale; under a bits goal, within 2^-40. */
bool test_meets_goal(const mag_t radius, slong scale);

/* The diagonal is a row in the form of test_exact, and is cut or padded with zeros to fit. */
eb_exact *test_diagonal(slong rows, slong cols, const char *diagonal);
eb_exact *test_unitary(slong n, eb_field field, uint64_t *seed);
/* L D R*, exactly. D is freed. */
eb_exact *test_sandwich(const eb_exact *left, eb_exact *middle, const eb_exact *right);
/* Balls of radius 2^exponent whose midpoints are off A by half that, symmetrically. */
eb_exact *test_blurred(const eb_exact *a, slong exponent);
/* A itself, or balls about it if the setting has them. A is freed. */
eb_exact *test_input(eb_exact *a, const test_setting *setting);

/* A x = lambda B x with the B-orthonormal eigenvectors X; B is NULL and X unitary unless
 * `definite`. B has the condition number 10^4 when n is at least 3. */
typedef struct {
    eb_exact *a, *b, *x;
} test_pencil;

test_pencil test_pencil_new(slong n, const char *values, bool definite, test_setting *setting);
void test_pencil_clear(test_pencil *pencil);

/* Whether the ball holds entry k of a row in the form of test_exact. */
bool test_holds_entry(const arb_t ball, const char *row, slong k);
/* Whether the balls hold the exact matrix, which is freed. */
bool test_holds_matrix(const acb_mat_t balls, eb_exact *exact);
/* Whether op(L) op(R) holds it. */
bool test_product_holds(eb_op op_l, const acb_mat_t left, eb_op op_r, const acb_mat_t right,
                        eb_exact *exact);
void test_largest_radius(mag_t out, const acb_mat_t balls);

/* A file of the reference data. Where it is absent, the test is skipped. */
eb_exact *test_data_matrix(const char *name);
/* Requires that the balls hold the values of that file, each to 50 digits. */
void test_require_reference(arb_srcptr values, slong count, bool descending, const char *name);

#endif
