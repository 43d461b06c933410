#include "core/process/limits.h"

#include <fcntl.h>
#include <omp.h>
#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include "core/compat.h"

static ebi_cgroup limits;

static void read_limits(void)
{
    const long pages = sysconf(_SC_PHYS_PAGES);
    limits = ebi_cgroup_read("");
    if (pages > 0) {
        limits.bytes = fmin(limits.bytes, (double)pages * (double)sysconf(_SC_PAGESIZE));
    }
}

ebi_cgroup ebi_process_limits(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, read_limits);
    return limits;
}

/* The columns of /proc/self/statm. */
typedef enum { MAPPED, RESIDENT, SHARED, TEXT, LIBRARIES, DATA } use;

/* 0 where the system does not tell. It allocates nothing, as nothing may be left. */
static double used(use column)
{
    char text[256] = "";
    const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    if (file >= 0) {
        (void)!read(file, text, sizeof text - 1);
        (void)close(file);
    }
    char *next = text;
    long long pages = 0;
    for (int k = 0; k <= (int)column; k++) {
        pages = strtoll(next, &next, 10);
    }
    return (double)pages * (double)sysconf(_SC_PAGESIZE);
}

double ebi_free_memory(void)
{
    return fmax(ebi_process_limits().bytes - used(RESIDENT), 0);
}

static double left_of(const struct rlimit *limit, use column)
{
    return limit->rlim_cur == RLIM_INFINITY ? HUGE_VAL
                                            : fmax((double)limit->rlim_cur - used(column), 0);
}

double ebi_free_address_space(void)
{
    struct rlimit all = {RLIM_INFINITY, RLIM_INFINITY};
    struct rlimit data = all;
    (void)getrlimit(RLIMIT_AS, &all);
    (void)getrlimit(RLIMIT_DATA, &data);
    return fmin(left_of(&all, MAPPED), left_of(&data, DATA));
}

/* Further threads get a quarter of the address space. */
int ebi_grant_threads(int wanted, double cores, double address_space)
{
    const double usual = fmin(fmin(omp_get_max_threads(), omp_get_thread_limit()), ceil(cores));
    const double affordable = 1 + floor(address_space / 4 / EBI_WORKER_SPACE);
    return (int)fmin(fmin(wanted ? wanted : usual, affordable), EB_MAX_THREADS);
}
