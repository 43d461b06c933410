/* Limits, full disks, closed pipes, signals and terminals. */
#include <glob.h>
#include <pty.h>
#include <signal.h>
#include <unistd.h>

#include "cli/shell.h"

#define W "examples/wilkinson21.mtx"
#define BANNER "echo '%%MatrixMarket matrix coordinate real symmetric';"

/* AddressSanitizer maps terabytes. A run that does not refuse at once hits the limit on CPU time.
 */
#ifdef __SANITIZE_ADDRESS__
#define CAPPED "ulimit -t 10;"
#else
#define CAPPED "ulimit -t 10; ulimit -v 1000000;"
#endif

static const char *const past_limits[] = {
    "eigball eigvals " W " --digits 1000000000000",
    "eigball eigvals " W " --digits 99999999999999999999999",
    "eigball eigvals " W " --bits 1000000000000",
    "eigball eigvals " W " --max-bits 1000000000000",
    "eigball eigvals " W " --eps 1e-999999999999",
    "eigball eigvals " W " --threads 1000000",
    "eigball inertia " W " --shift 1e999999999999",
    "eigball eig " W " --vectors V --max-memory 10K",
    "echo 1e999999999999 | eigball eigvals -",
    "{ " BANNER "echo 1000000000 1000000000 1; echo 1 1 1; } | eigball eigvals -",
    "{ " BANNER "echo 1000000 1000000 1; echo 9999 1 1; } | eigball eig - --vectors V",
    "{ " BANNER "echo 1000000 1000000 1; echo 9999 1 1; } | eigball svd - --left V",
    "{ " BANNER "echo 1000000 1000000 1; echo 9999 1 1; } | eigball inverse - -o V",
    "{ " BANNER "echo 1000000 1000000 1; echo 9999 1 1; } | eigball factor lu - -o V",
    "eigball gallery random 10000000",
    "eigball gallery laplacian 1000000000000",
};

static void require_untouched(void)
{
    EXPECT(0, "cat V; ls -A | grep -vx -e A -e V -e examples; true");
    ck_assert_str_eq(out, "former\n");
}

TEST_LOOP(past_a_limit_the_status_is_4, COUNT_OF(past_limits))
{
    EXPECT(4, CAPPED "echo former >V; %s", past_limits[_i]);
    REQUIRE_IN(err, "limit");
    ck_assert_str_eq(out, "");
    require_untouched();
}

TEST(a_capped_process_solves_what_fits)
{
    EXPECT(0, CAPPED "eigball gallery random 64 | eigball eig - --vectors V --threads 64");
    ck_assert_int_eq(count_lines(out), 64);
}

/* The estimate is switched off, so that allocations really fail: FLINT's, GMP's or OpenBLAS's. */
TEST_LOOP(running_out_of_memory_is_a_limit, 2)
{
#ifdef __SANITIZE_ADDRESS__
    test_skip("AddressSanitizer cannot run under a limit on memory");
#endif
    EXPECT(4,
           "echo former >V; eigball gallery random %s >A; ulimit -t 10; ulimit -d 100000;"
           "OPENBLAS_NUM_THREADS=8 eigball eig A --vectors V --max-memory 1T %s",
           _i ? "64" : "200", _i ? "--bits 1000000" : "");
    REQUIRE_IN(err, "out of memory");
    ck_assert_str_eq(out, "");
    require_untouched();
}

static const char *const failed_writes[] = {
    "eigball eigvals " W " >/dev/full",           "eigball --help >/dev/full",
    "eigball gallery random 99 >/dev/full",       "eigball eig " W " --vectors V >/dev/full",
    "eigball eig " W " --vectors V >&-",          "eigball svd " W " --left V --right /dev/full",
    "ulimit -f 2; eigball eig " W " --vectors V",
};

TEST_LOOP(a_failed_write_leaves_the_former_file, COUNT_OF(failed_writes))
{
    EXPECT(1, "echo former >V; %s", failed_writes[_i]);
    REQUIRE_IN(err, "eigball: ");
    require_untouched();
}

TEST(a_closed_pipe_leaves_the_former_file)
{
    /* The input arrives only after the reader of the output has left. */
    EXPECT(0, "echo former >V; mkfifo A; { eigball eig A --vectors V; echo $? >&2; } |"
              "{ exec <&-; cat " W " >A; }");
    ck_assert_str_eq(err, "1\n");
    require_untouched();
}

/* A run of many minutes. */
static pid_t start_long_run(int terminal)
{
    EXPECT(0, "echo former >V; eigball gallery random 200 >A");
    return start("ulimit -t 60; exec eigball eig A --vectors V --bits 4000 --threads 1", terminal);
}

static size_t count_files(void)
{
    glob_t found;
    (void)glob("*", 0, NULL, &found);
    (void)glob(".[!.]*", GLOB_APPEND, NULL, &found);
    const size_t count = found.gl_pathc;
    globfree(&found);
    return count;
}

static void await_temporary_file(void)
{
    for (int waits = 0; count_files() <= 3; waits++) {
        REQUIRE(waits < 6000, "no temporary file");
        usleep(10000);
    }
}

/* Of two pending signals the lower comes first, so a SIGINT that was not ignored would be the end.
 */
TEST(an_ignored_interrupt_stays_ignored)
{
    (void)signal(SIGINT, SIG_IGN);
    const pid_t child = start_long_run(-1);
    await_temporary_file();
    kill(child, SIGINT);
    usleep(100000);
    kill(child, SIGTERM);
    ck_assert_int_eq(finish(child), 128 + SIGTERM);
    require_untouched();
}

TEST(omp_num_threads_lowers_only_the_default)
{
    EXPECT(0, "OMP_NUM_THREADS=1 eigball eigvals " W " --stats");
    REQUIRE_IN(err, "threads: 1\n");
    EXPECT(0, "OMP_NUM_THREADS=1 eigball eigvals " W " --stats --threads 2");
    REQUIRE_IN(err, "threads: 2\n");
}

TEST_LOOP(a_signal_leaves_the_former_file, 2)
{
    const int number = _i ? SIGTERM : SIGINT;
    (void)signal(number, SIG_DFL); /* a test in the background inherits an ignored SIGINT */
    const pid_t child = start_long_run(-1);
    await_temporary_file();
    kill(child, number);
    ck_assert_int_eq(finish(child), 128 + number);
    ck_assert_str_eq(err, "");
    require_untouched();
}

TEST(a_terminal_gets_a_progress_bar_that_is_erased)
{
    int screen = -1;
    int terminal = -1;
    REQUIRE(openpty(&screen, &terminal, NULL, NULL, NULL) == 0, "no terminal");
    const pid_t child = start_long_run(terminal);
    close(terminal);
    char text[1 << 16] = "";
    ssize_t got = read(screen, text, sizeof text - 1);
    kill(child, SIGINT);
    ck_assert_int_eq(finish(child), 128 + SIGINT);
    for (size_t used = 0; got > 0; got = read(screen, text + used, sizeof text - 1 - used)) {
        used += (size_t)got;
    }
    close(screen);
    REQUIRE_IN(text, "\r[");
    REQUIRE_IN(text, "% ");
    ck_assert_str_eq(strrchr(text, '\r'), "\r\033[K");
}
