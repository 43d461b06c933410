#include "support/test.h"

eb_ctx *ctx;

static Suite *suite;

static void set_up(void)
{
    ctx = eb_ctx_new();
}

static void tear_down(void)
{
    eb_ctx_free(ctx);
    flint_cleanup_master();
}

void test_register(const TTest *test, int count)
{
    suite = suite ? suite : suite_create("eigball");
    TCase *tcase = tcase_create(test->name);
    tcase_add_checked_fixture(tcase, set_up, tear_down);
    tcase_set_timeout(tcase, 600); /* against hangs only */
    tcase_add_loop_test(tcase, test, 0, count);
    suite_add_tcase(suite, tcase);
}

/* Check knows only passes, failures and errors. A skip reaches it as a failure with this prefix,
 * which `report` takes out of the counts. */
static const char SKIPPED[] = "skipped: ";

void test_skip(const char *reason)
{
    ck_abort_msg("%s%s", SKIPPED, reason);
    abort();
}

/* Prints each test that did not pass, then Check's summary of those that ran. Returns the exit
 * status, which tells automake of a program whose tests were all skipped. */
static int report(TestResult **results, int count)
{
    enum { ALL_SKIPPED = 77 };
    int ended[CK_ERROR + 1] = {0};
    for (int k = 0, round = 0; k < count; k++) {
        TestResult *result = results[k];
        const char *name = tr_tcname(result);
        const char *message = tr_msg(result);
        round = k > 0 && strcmp(name, tr_tcname(results[k - 1])) == 0 ? round + 1 : 0;
        if (tr_rtype(result) == CK_FAILURE && strncmp(message, SKIPPED, strlen(SKIPPED)) == 0) {
            printf("%s%s:%d: %s\n", SKIPPED, name, round, message + strlen(SKIPPED));
            continue;
        }
        ended[tr_rtype(result)]++;
        if (tr_rtype(result) != CK_PASS) {
            printf("%s:%d:%c:%s:%d: %s\n", tr_lfile(result), tr_lno(result),
                   tr_rtype(result) == CK_FAILURE ? 'F' : 'E', name, round, message);
        }
    }
    const int ran = ended[CK_PASS] + ended[CK_FAILURE] + ended[CK_ERROR];
    printf("%d%%: Checks: %d, Failures: %d, Errors: %d\n", ran ? 100 * ended[CK_PASS] / ran : 0,
           ran, ended[CK_FAILURE], ended[CK_ERROR]);
    return ended[CK_PASS] < ran ? EXIT_FAILURE : ran == 0 && count > 0 ? ALL_SKIPPED : EXIT_SUCCESS;
}

int main(void)
{
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_SILENT);
    TestResult **results = srunner_results(runner);
    const int status = report(results, srunner_ntests_run(runner));
    free(results);
    srunner_free(runner);
    return status;
}
