/* What every test file includes. Tests register themselves; CK_RUN_CASE=name runs one. */
#ifndef TESTS_SUPPORT_TEST_H
#define TESTS_SUPPORT_TEST_H

#include <check.h>
#include <eigball.h>

#include "core/random.h"
#include "matrix/dense.h"
#include "matrix/exact.h"
#include "support/equal.h"

/* A test whose body runs for _i = 0 .. count - 1. */
#define TEST_LOOP(name, count)                                                                     \
    static void name(int _i);                                                                      \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        static const TTest test = {#name, name, __FILE__, __LINE__};                               \
        test_register(&test, count);                                                               \
    }                                                                                              \
    static void name(__attribute__((unused)) int _i)

#define TEST(name) TEST_LOOP(name, 1)

/* Like ck_assert_msg, without its write to a pipe on success: for use in loops. */
#define REQUIRE(condition, ...)                                                                    \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            ck_abort_msg(__VA_ARGS__);                                                             \
        }                                                                                          \
    } while (0)

#define REQUIRE_STATUS(call, expected)                                                             \
    do {                                                                                           \
        const eb_status status_ = (call);                                                          \
        REQUIRE(status_ == (expected), "%s gave %s: %s", #call, eb_status_name(status_),           \
                eb_ctx_message(ctx));                                                              \
    } while (0)

#define REQUIRE_OK(call) REQUIRE_STATUS(call, EB_OK)

#define REQUIRE_MESSAGE(text)                                                                      \
    REQUIRE(strstr(eb_ctx_message(ctx), text), "\"%s\" lacks \"%s\"", eb_ctx_message(ctx), text)

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* A new context for each test. */
extern eb_ctx *ctx;

void test_register(const TTest *test, int count);

/* Ends a test that cannot run here. It is listed with the reason, and does not count as passed. */
_Noreturn void test_skip(const char *reason);

/* The path of a file of the reference data (EIGBALL_DATA), valid until the next call. Where the
 * file is absent it skips the test. */
const char *test_data_path(const char *name);
/* Reads a file of one reference value a line, as balls as wide as its last digit. */
arb_ptr test_read_reference(const char *path, slong *count);

/* Rows end in ';'. An entry is a fraction "p/q" or "p", or "re,im". */
eb_exact *test_exact(const char *text);

/* Entries of full length in (-1, 1). */
eb_mat test_random_mat(slong rows, slong cols, eb_field field, slong bits, uint64_t *seed);
eb_mat test_random_hermitian(slong n, eb_field field, slong bits, uint64_t *seed);

/* Q diag(values) Q* for an exactly unitary rational Q, a product of random reflections. Unless
 * NULL, *basis is set to Q. */
eb_exact *test_with_spectrum(eb_exact **basis, const fmpq *values, slong n, eb_field field,
                             uint64_t *seed);

/* n ascending values, for _fmpq_vec_clear: plain, multiple, clustered, graded or a mixture. */
fmpq *test_hard_spectrum(slong n, uint64_t *seed);

/* Oracles in Arb's arithmetic. Outputs are initialised here. */
void test_acb_from_mat(acb_mat_t out, const eb_mat *a);
void test_acb_from_exact(acb_mat_t out, const eb_exact *a, slong bits);
/* log2 of the Frobenius norms of A - B, of Q*Q - I, and of A - Q T Q*; -1e9 for zero. */
double test_log2_distance(const acb_mat_t a, const acb_mat_t b);
double test_log2_orthogonality(const eb_mat *q);
double test_log2_similarity(const eb_mat *a, const eb_mat *q, const eb_mat *t);

bool test_mat_equal(const eb_mat *a, const eb_mat *b);

#endif
