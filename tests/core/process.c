/* What the library takes of its process: memory, threads, and the settings of other libraries. */
#include <fenv.h>
#include <omp.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/jobs.h"
#include "core/process/blas.h"
#include "core/process/limits.h"
#include "core/process/memory.h"
#include "support/test.h"

#define V2_MOUNT "30 1 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
#define V1_MOUNTS(top)                                                                             \
    "31 1 0:27 " top " /set rw - cgroup cgroup rw,cpuset\n"                                        \
    "32 1 0:28 " top " /cpu rw - cgroup cgroup rw,cpu,cpuacct\n"                                   \
    "33 1 0:29 " top " /mem rw - cgroup cgroup rw,memory\n"

static const struct {
    double bytes, cores;
    const char *groups, *mounts;
    const char *files[6][2];
} trees[] = {
    {3e8,
     1.5,
     "0::/a/b\n",
     V2_MOUNT,
     {{"cg/a/b/memory.max", "max\n"},
      {"cg/a/memory.max", "300000000\n"},
      {"cg/a/b/cpu.max", "75000 50000\n"},
      {"cg/a/cpu.max", "max 100000\n"},
      {"cg/other/memory.max", "1000\n"}}},
    {2e8,
     HUGE_VAL,
     "0::/\n",
     V2_MOUNT,
     {{"cg/memory.max", "200000000\n"}, {"cg/cpu.max", "max 100000\n"}}},
    {5e8,
     2,
     "3:cpuset:/s\n2:cpu,cpuacct:/c\n1:memory:/m/n\n0::/\n",
     V1_MOUNTS("/") V2_MOUNT,
     {{"mem/memory.limit_in_bytes", "9223372036854771712\n"},
      {"mem/m/n/memory.limit_in_bytes", "500000000\n"},
      {"cpu/c/cpu.cfs_quota_us", "200000\n"},
      {"cpu/c/cpu.cfs_period_us", "100000\n"},
      {"cpu/cpu.cfs_quota_us", "-1\n"},
      {"cpu/cpu.cfs_period_us", "100000\n"}}},
    /* A container, which mounts its own group as the top. */
    {1e8,
     0.5,
     "2:cpu,cpuacct:/box\n1:memory:/box/job\n",
     V1_MOUNTS("/box"),
     {{"mem/memory.limit_in_bytes", "400000000\n"},
      {"mem/job/memory.limit_in_bytes", "100000000\n"},
      {"cpu/cpu.cfs_quota_us", "50000\n"},
      {"cpu/cpu.cfs_period_us", "100000\n"}}},
    {HUGE_VAL,
     HUGE_VAL,
     "nonsense\n0::/a\n",
     "nonsense\n" V2_MOUNT,
     {{"cg/a/memory.max", ""}, {"cg/a/cpu.max", "5\n"}}},
    {HUGE_VAL, HUGE_VAL, "0::/a\n", "", {{"cg/a/memory.max", "1000\n"}}},
};

/* Writes the file with its folders; without `text`, removes it and those that are then empty. */
static void put(const char *root, const char *name, const char *text)
{
    char path[256];
    (void)snprintf(path, sizeof path, "%s/%s", root, name);
    char *const first = path + strlen(root);
    if (!text) {
        for (char *end = first + strlen(first); end; end = strrchr(first, '/')) {
            *end = '\0';
            (void)remove(path);
        }
        return;
    }
    for (char *slash = strchr(first + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path, 0700);
        *slash = '/';
    }
    FILE *file = fopen(path, "w");
    REQUIRE(file && fputs(text, file) >= 0 && fclose(file) == 0, "cannot write %s", path);
}

static void put_tree(const char *root, int tree, bool present)
{
    put(root, "proc/self/cgroup", present ? trees[tree].groups : NULL);
    put(root, "proc/self/mountinfo", present ? trees[tree].mounts : NULL);
    for (int k = 0; k < 6 && trees[tree].files[k][0]; k++) {
        put(root, trees[tree].files[k][0], present ? trees[tree].files[k][1] : NULL);
    }
}

TEST_LOOP(a_control_group_has_the_least_limits_of_its_ancestors, COUNT_OF(trees))
{
    char root[] = "/tmp/eigball-test-XXXXXX";
    ck_assert_ptr_nonnull(mkdtemp(root));
    put_tree(root, _i, true);
    const ebi_cgroup found = ebi_cgroup_read(root);
    put_tree(root, _i, false);
    REQUIRE(found.bytes == trees[_i].bytes && found.cores == trees[_i].cores, "%g bytes, %g cores",
            found.bytes, found.cores);
    ck_assert(isinf(ebi_cgroup_read(root).bytes));
}

TEST(threads_keep_to_openmp_the_quota_and_the_address_space)
{
    omp_set_num_threads(5);
    ck_assert_int_eq(ebi_grant_threads(0, HUGE_VAL, HUGE_VAL), 5);
    ck_assert_int_eq(ebi_grant_threads(0, 2.5, HUGE_VAL), 3);
    ck_assert_int_eq(ebi_grant_threads(0, 0.1, HUGE_VAL), 1);
    ck_assert_int_eq(ebi_grant_threads(8, 2, HUGE_VAL), 8);
    ck_assert_int_eq(ebi_grant_threads(8, HUGE_VAL, 2.5e9), 3);
    ck_assert_int_eq(ebi_grant_threads(8, HUGE_VAL, 0), 1);
}

static eb_status solve(slong n, slong digits)
{
    eb_exact *a = NULL;
    eb_status status = eb_gallery(&a, "random", n, 1, ctx);
    eb_spectrum spectrum;
    eb_spectrum_init(&spectrum);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, digits));
    if (status == EB_OK) {
        status = eb_spectrum_solve(&spectrum, a, &(eb_query){.vectors = true}, ctx);
    }
    eb_spectrum_clear(&spectrum);
    eb_exact_free(a);
    return status;
}

/* An OpenBLAS built on OpenMP needs the 1, and itself overwrites the count. */
TEST(the_callers_openmp_threads_come_back)
{
    omp_set_num_threads(3);
    ebi_blas_begin();
    ck_assert_int_eq(omp_get_max_threads(), 1);
    ebi_blas_end();
    ck_assert_int_eq(omp_get_max_threads(), 3);
    REQUIRE_OK(eb_ctx_set_threads(ctx, 2));
    REQUIRE_OK(solve(60, 30));
    ck_assert_int_eq(omp_get_max_threads(), 3);
}

TEST(workers_neither_use_nor_lose_the_callers_mpfr_range)
{
#pragma omp parallel num_threads(2)
    mpfr_set_emin(-20);
    REQUIRE_OK(eb_ctx_set_threads(ctx, 2));
    REQUIRE_OK(solve(80, 60));
    int narrow = 0;
#pragma omp parallel num_threads(2) reduction(+ : narrow)
    narrow += mpfr_get_emin() == -20;
    ck_assert_int_eq(narrow, 2);
}

/* In any other mode the products in doubles go wrong, and only their checksum would tell. */
TEST_LOOP(no_thread_uses_or_loses_the_callers_rounding_of_doubles, 3)
{
    const int mode = (int[]){FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}[_i];
    REQUIRE_OK(eb_ctx_set_kernel(ctx, EB_KERNEL_DGEMM));
    REQUIRE_OK(eb_ctx_set_threads(ctx, 2));
#pragma omp parallel num_threads(2)
    fesetround(mode);
    const eb_status status = solve(80, 60);
    int kept = 0;
    int nearest = 0;
#pragma omp parallel num_threads(2) reduction(+ : kept, nearest)
    {
        kept += fegetround() == mode;
        {
            EBI_WORKER;
            nearest += fegetround() == FE_TONEAREST;
        }
        fesetround(FE_TONEAREST);
    }
    REQUIRE_OK(status);
    ck_assert_uint_gt(eb_ctx_stage_count(ctx, "product dgemm"), 0);
    ck_assert_uint_eq(eb_ctx_stage_count(ctx, "product checksum failed"), 0);
    ck_assert(kept == 2 && nearest == 2);
}

/* Leaves the process `megabytes` of address space beyond what it has. */
static void leave_address_space(double megabytes)
{
    struct rlimit limit;
    ck_assert_int_eq(getrlimit(RLIMIT_AS, &limit), 0);
    limit.rlim_cur = FLINT_MIN(limit.rlim_max, (rlim_t)1 << 40);
    ck_assert_int_eq(setrlimit(RLIMIT_AS, &limit), 0);
    if (isinf(ebi_free_address_space())) {
        test_skip("this system ignores a limit on address space");
    }
    limit.rlim_cur -= (rlim_t)(ebi_free_address_space() - megabytes * 1e6);
    ck_assert_int_eq(setrlimit(RLIMIT_AS, &limit), 0);
}

/* No hook is installed here: a failed allocation would abort, and OpenBLAS would spin. */
TEST_LOOP(a_limit_on_address_space_gives_a_status, 3)
{
#ifdef __SANITIZE_ADDRESS__
    test_skip("AddressSanitizer cannot run under a limit on memory");
#endif
    ck_assert_int_eq(setrlimit(RLIMIT_CPU, &(struct rlimit){60, 60}), 0);
    leave_address_space(_i == 2 ? 160 : 60);
    REQUIRE_OK(eb_ctx_set_threads(ctx, 2));
    if (_i == 0) {
        REQUIRE_STATUS(solve(40, 30), EB_ERR_LIMIT);
        REQUIRE_MESSAGE("OpenBLAS");
    } else if (_i == 1) {
        REQUIRE_OK(eb_ctx_set_method(ctx, EB_METHOD_QL));
        REQUIRE_OK(solve(40, 30));
        ck_assert_uint_eq(eb_ctx_stage_count(ctx, "product dgemm"), 0);
    } else {
        REQUIRE_OK(solve(40, 1000));
        REQUIRE_STATUS(solve(200, 1000), EB_ERR_LIMIT);
    }
}

TEST(matrices_that_outgrow_the_estimate_stop_the_call)
{
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 1000000));
    const ebi_caller caller = ebi_enter();
    REQUIRE_OK(ebi_check_memory(ctx, 1, "nothing"));
    eb_mat a[3];
    for (int round = 0; round < 10; round++) {
        a[0] = ebi_mat_new(100, 100, EB_REAL, 64);
        eb_mat_clear(a);
    }
    ck_assert(!ebi_cancelled(ctx));
    for (int k = 0; k < 3; k++) {
        a[k] = ebi_mat_new(100, 100, EB_REAL, 64);
    }
    ck_assert(ebi_cancelled(ctx));
    for (int k = 0; k < 3; k++) {
        eb_mat_clear(a + k);
    }
    REQUIRE_STATUS(ebi_leave(caller, EB_CANCELLED, ctx), EB_ERR_LIMIT);
    REQUIRE_MESSAGE("needs at least");
    REQUIRE_OK(solve(10, 30));
}

/* Strassen's temporaries are in no estimate. Whatever the limit, the call answers or refuses. */
TEST(a_stopped_driver_refuses_and_leaks_nothing)
{
    REQUIRE_OK(eb_ctx_set_multiply(ctx, EB_MULTIPLY_STRASSEN));
    REQUIRE_OK(eb_ctx_set_cutoff(ctx, "strassen", 6));
    int stopped = 0;
    eb_status status = EB_ERR_LIMIT;
    for (size_t bytes = 100000; status == EB_ERR_LIMIT; bytes += bytes / 16) {
        REQUIRE_OK(eb_ctx_set_max_memory(ctx, bytes));
        status = solve(24, 60);
        stopped += status == EB_ERR_LIMIT && strstr(eb_ctx_message(ctx), "at least");
    }
    ck_assert_int_eq(status, EB_OK);
    ck_assert_int_gt(stopped, 0);
}
