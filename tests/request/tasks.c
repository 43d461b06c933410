/* Requests, against answers known in closed form. */
#include "request/result.h"
#include "support/test.h"

/* Eigenvalues 1, 1 and 4. */
#define ONES_PLUS_IDENTITY "2 1 1; 1 2 1; 1 1 2"

/* Rows are parted by ';'. */
static eb_exact *matrix_of(const char *rows)
{
    char text[256];
    (void)snprintf(text, sizeof text, "%s;", rows);
    return test_exact(text);
}

/* Options are words NAME=VALUE. The value "#3" is an integer, and "@" the second matrix. */
static eb_result *run(const char *task, const char *a_text, const char *b_text, const char *options,
                      eb_status expected)
{
    eb_exact *a = matrix_of(a_text);
    eb_exact *b = b_text ? matrix_of(b_text) : NULL;
    eb_request *request = NULL;
    REQUIRE_OK(eb_request_new(&request, task, ctx));
    const bool tridiagonal = strcmp(task, "dc") == 0 || strcmp(task, "bini-pan") == 0;
    REQUIRE_OK(eb_request_set_matrix(request, tridiagonal ? "d" : "a", a, ctx));
    char name[32];
    char value[32];
    int used = 0;
    for (; sscanf(options, " %31[^=]=%31s%n", name, value, &used) == 2; options += used) {
        REQUIRE_OK(value[0] == '@' ? eb_request_set_matrix(request, name, b, ctx)
                   : value[0] == '#'
                       ? eb_request_set_integer(request, name, strtol(value + 1, NULL, 10), ctx)
                       : eb_request_set_text(request, name, value, ctx));
    }
    eb_result *result = NULL;
    REQUIRE_STATUS(eb_request_run(&result, request, ctx), expected);
    REQUIRE((result != NULL) == (expected == EB_OK || expected == EB_NOT_REACHED), "%s", task);
    eb_request_free(request);
    eb_exact_free(a);
    eb_exact_free(b);
    return result;
}

/* The part's balls are narrow, and hold that matrix. */
static void require_balls(const eb_result *result, const char *part, const char *text)
{
    const eb_balls *balls = eb_result_balls(result, part);
    eb_exact *truth = matrix_of(text);
    acb_mat_t enclosure;
    test_acb_from_exact(enclosure, truth, 1000);
    REQUIRE(balls && eb_balls_rows(balls) == truth->rows && eb_balls_cols(balls) == truth->cols,
            "the shape of %s", part);
    REQUIRE(acb_mat_overlaps(balls->entries, enclosure), "%s is not %s", part, text);
    REQUIRE(test_log2_distance(balls->entries, enclosure) < -90, "%s is wide", part);
    acb_mat_clear(enclosure);
    eb_exact_free(truth);
}

static slong integer(const eb_result *result, const char *part, slong index)
{
    slong count = 0;
    const slong *integers = eb_result_integers(&count, result, part);
    REQUIRE(integers && index < count, "%s has no entry %ld", part, index);
    return integers[index];
}

static const struct {
    const char *task, *a, *b, *options, *part, *truth;
} answers[] = {
    {"eig", ONES_PLUS_IDENTITY, NULL, "", "values", "1; 1; 4"},
    {"eig", ONES_PLUS_IDENTITY, NULL, "first=#1 count=#2", "values", "1; 4"},
    {"eig", ONES_PLUS_IDENTITY, NULL, "low=1 high=4", "values", "1; 1; 4"},
    {"eig", ONES_PLUS_IDENTITY, NULL, "above=1 high=4", "values", "4"},
    {"eig", ONES_PLUS_IDENTITY, NULL, "above=0.99", "values", "1; 1; 4"},
    {"eig", "2 1; 1 2", "3 0; 0 3", "b=@ above=1/3", "values", "1"},
    {"eig", "2 0; 0 3", "1 0; 0 -1", "b=@ definite=a", "values", "-3; 2"},
    {"svd", "3 0; 0 -4; 0 0", NULL, "route=paper", "values", "4; 3"},
    {"svd", "3 0; 0 -4; 0 0", NULL, "first=#1 count=#1", "values", "3"},
    {"cond", "3 0; 0 -4", NULL, "", "cond", "4/3"},
    {"inverse", "1 0,2; 0 3", NULL, "", "inverse", "1 0,-2/3; 0 1/3"},
    {"gap", ONES_PLUS_IDENTITY, NULL, "index=#2", "gap", "3"},
    {"gap", ONES_PLUS_IDENTITY, NULL, "index=#2", "midpoint", "5/2"},
    {"projector", "2 1; 1 2", "2 0; 0 2", "index=#1 b=@", "projector", "1/2 -1/2; -1/2 1/2"},
    {"projector", "2 1; 1 2", "2 0; 0 2", "index=#1 b=@ density=#1", "projector",
     "1/4 -1/4; -1/4 1/4"},
};

TEST_LOOP(driver_tasks_hold_the_known_answers, COUNT_OF(answers))
{
    eb_result *result =
        run(answers[_i].task, answers[_i].a, answers[_i].b, answers[_i].options, EB_OK);
    require_balls(result, answers[_i].part, answers[_i].truth);
    REQUIRE(!eb_result_matrix(result, answers[_i].part), "a part has one kind");
    REQUIRE(!eb_result_balls(result, "absent"), "an unknown part is NULL");
    eb_result_free(result);
}

TEST(an_open_end_is_decided_where_the_balls_of_a_short_run_hold_it)
{
    REQUIRE_OK(eb_ctx_set_goal_bits(ctx, 8));
    /* The values are 1/3, and 1/3 + 2^-40 which no run at 8 bits tells from it. */
    eb_result *result = run("eig", "1/3 0; 0 1099511627779/3298534883328", NULL,
                            "above=1/3 vectors=#1", EB_NOT_REACHED);
    ck_assert_int_eq(integer(result, "first", 0), 1);
    ck_assert_int_eq(eb_balls_rows(eb_result_balls(result, "values")), 1);
    ck_assert_int_eq(eb_balls_cols(eb_result_balls(result, "vectors")), 1);
    eb_result_free(result);
}

TEST(an_open_end_drops_the_vectors_of_the_values_at_it)
{
    eb_result *result = run("eig", ONES_PLUS_IDENTITY, NULL, "above=1 vectors=#1", EB_OK);
    const eb_balls *vectors = eb_result_balls(result, "vectors");
    double entries[3];
    REQUIRE(eb_balls_rows(vectors) == 3 && eb_balls_cols(vectors) == 1, "one vector");
    REQUIRE_OK(eb_balls_get_doubles(entries, NULL, vectors, ctx));
    REQUIRE(fabs(fabs(entries[0] + entries[1] + entries[2]) - sqrt(3)) < 1e-15, "that of 4");
    ck_assert_int_eq(integer(result, "first", 0), 2);
    ck_assert_int_eq(integer(result, "cluster", 0), 2);
    ck_assert_int_eq(integer(result, "cluster-end", 0), 3);
    eb_result_free(result);
}

TEST(the_factors_of_an_svd_multiply_to_the_matrix)
{
    eb_result *result = run("svd", "3 0,4", NULL, "vectors=#1", EB_OK);
    const eb_balls *adjoint = eb_result_balls(result, "right-adjoint");
    eb_exact *unit = matrix_of("3/5 0,4/5");
    acb_mat_t product;
    acb_mat_t truth;
    acb_mat_init(product, 1, 2);
    test_acb_from_exact(truth, unit, 200);
    acb_mat_mul(product, eb_result_balls(result, "left")->entries, adjoint->entries, 200);
    ck_assert(eb_balls_is_complex(adjoint) && test_log2_distance(product, truth) < -90);
    acb_mat_clear(product);
    acb_mat_clear(truth);
    eb_exact_free(unit);
    eb_result_free(result);
}

TEST(inertia_and_verify_return_counts_and_errors)
{
    eb_result *result = run("inertia", ONES_PLUS_IDENTITY, NULL, "shift=1", EB_OK);
    const slong counts[] = {0, 2, 1, 0};
    for (int k = 0; k < COUNT_OF(counts); k++) {
        ck_assert_int_eq(integer(result, "counts", k), counts[k]);
    }
    eb_result_free(result);
    result = run("verify", "5", "4", "given-values=@ given-vectors=@", EB_OK);
    arb_srcptr error = acb_realref(acb_mat_entry(eb_result_balls(result, "errors")->entries, 0, 0));
    ck_assert(arb_contains_si(error, 1) && !arb_contains_si(error, 2));
    eb_result_free(result);
}

#define PENTADIAGONAL "1 3 4 0 0; 3 1 1 1 0; 4 1 1 1 1; 0 1 1 1 1; 0 0 1 1 1"

/* The magnitude of one entry of one part. */
static const struct {
    const char *task, *a, *b, *options, *part;
    slong row, col;
    double magnitude;
} entries[] = {
    {"multiply", "1 2", "3; 4", "b=@", "c", 0, 0, 11},
    {"multiply", "1 2", "3; 4", "b=@ adjoint-a=#1 adjoint-b=#1", "c", 1, 0, 6},
    {"qr", "3; 4", NULL, "", "r", 0, 0, 5},
    {"qr", "3; 4", NULL, "", "q", 1, 0, 0.8},
    {"rotate", PENTADIAGONAL, NULL, "block=#1 index=#1", "a", 0, 1, 5},
    {"rotate", PENTADIAGONAL, NULL, "block=#1 index=#1", "q", 0, 0, 0.6},
    {"rotate-bulge", "1 0 3 4; 0 1 1 1; 3 1 1 1; 4 1 1 1", NULL, "block=#1 index=#2", "a", 2, 0, 5},
    {"halve", PENTADIAGONAL, NULL, "vectors=#1", "q", 2, 1, 0.8},
    {"halve", PENTADIAGONAL, NULL, "", "a", 4, 2, 0},
    {"reduce", PENTADIAGONAL, NULL, "", "e", 0, 0, 5},
    {"bini-pan", "2; 2", "1", "e=@", "values", 1, 0, 3},
    {"dc", "9; 16", "12", "e=@ vectors=#1 secular=bisection", "vectors", 0, 1, 0.6},
};

TEST_LOOP(kernel_tasks_compute_and_count, COUNT_OF(entries))
{
    eb_result *result =
        run(entries[_i].task, entries[_i].a, entries[_i].b, entries[_i].options, EB_OK);
    fmpq_t entry;
    fmpq_init(entry);
    eb_exact_get(entry, NULL, NULL, eb_result_matrix(result, entries[_i].part), entries[_i].row,
                 entries[_i].col);
    ck_assert_double_eq_tol(fabs(fmpq_get_d(entry)), entries[_i].magnitude, 1e-13);
    ck_assert(eb_ctx_bitops(ctx) > 0);
    fmpq_clear(entry);
    eb_result_free(result);
}

static const struct {
    const char *task, *a, *options;
    eb_status status;
    const char *message;
} refusals[] = {
    {"gap", "1", "", EB_ERR_ARGUMENT, "needs the option \"index\""},
    {"eig", "1", "first=#0", EB_ERR_ARGUMENT, "needs \"count\""},
    {"svd", "1", "first=#0", EB_ERR_ARGUMENT, "needs \"count\""},
    {"eig", "1", "count=#1 high=2", EB_ERR_ARGUMENT, "one interval"},
    {"eig", "1", "low=0 above=0", EB_ERR_ARGUMENT, "one interval"},
    {"eig", "1", "definite=a above=0", EB_ERR_ARGUMENT, "open end"},
    {"eig", "1 2; 3 4", "", EB_ERR_INPUT, "(2, 1)"},
    {"reduce", "1 2; 3 4", "", EB_ERR_INPUT, "(2, 1)"},
    {"inverse", "1 2", "", EB_ERR_INPUT, "square"},
    {"projector", "1; 2", "index=#0", EB_ERR_INPUT, "square"},
    {"rotate", "1", "block=#9223372036854775807 index=#1", EB_ERR_ARGUMENT, "no such rotation"},
};

TEST_LOOP(a_refused_run_names_the_cause_and_leaves_no_result, COUNT_OF(refusals))
{
    run(refusals[_i].task, refusals[_i].a, NULL, refusals[_i].options, refusals[_i].status);
    REQUIRE_MESSAGE(refusals[_i].message);
}

TEST(unknown_names_and_values_of_another_kind_are_refused)
{
    eb_request *request = NULL;
    REQUIRE_STATUS(eb_request_new(&request, "eigs", ctx), EB_ERR_ARGUMENT);
    ck_assert(!request && strcmp(eb_task_name(0), "eig") == 0 && !eb_task_name(1000));
    REQUIRE_OK(eb_request_new(&request, "eig", ctx));
    REQUIRE_STATUS(eb_request_set_text(request, "route", "paper", ctx), EB_ERR_ARGUMENT);
    REQUIRE_MESSAGE("eig has no option \"route\"");
    REQUIRE_STATUS(eb_request_set_text(request, "definite", "c", ctx), EB_ERR_ARGUMENT);
    REQUIRE_STATUS(eb_request_set_text(request, "a", "1", ctx), EB_ERR_ARGUMENT);
    REQUIRE_STATUS(eb_request_set_text(request, "low", "2i", ctx), EB_ERR_INPUT);
    REQUIRE_STATUS(eb_request_set_integer(request, "vectors", 2, ctx), EB_ERR_ARGUMENT);
    REQUIRE_STATUS(eb_request_set_matrix(request, "a", NULL, ctx), EB_ERR_ARGUMENT);
    REQUIRE_MESSAGE("takes a matrix");
    eb_request_free(request);
    eb_request_free(NULL);
    eb_result_free(NULL);
}
