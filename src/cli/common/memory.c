#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "cli/common/process.h"

enum { MEBIBYTE = 1 << 20 };

/* Set before any thread starts. */
static struct {
    size_t limit, start;
} watched;

static _Noreturn void stop(const char *message)
{
    cli_abandon();
    (void)!write(STDERR_FILENO, cli_this_program.name, strlen(cli_this_program.name));
    (void)!write(STDERR_FILENO, message, strlen(message));
    _exit(EB_ERR_LIMIT);
}

static _Noreturn void out_of_memory(void)
{
    stop(": out of memory: past the limit of the process\n");
}

/* Resident memory but for mapped files; 0 where the system does not tell. */
static size_t resident(void)
{
    char text[128] = "";
    const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    if (file >= 0) {
        (void)!read(file, text, sizeof text - 1);
        (void)close(file);
    }
    char *next = text + strcspn(text, " ");
    const size_t all = strtoul(next, &next, 10);
    return (all - strtoul(next, NULL, 10)) * (size_t)sysconf(_SC_PAGESIZE);
}

static bool past_limit(void)
{
    const size_t now = resident();
    return now > watched.start && now - watched.start > watched.limit;
}

/* The last resort, for what no estimate foresaw. It looks now and then. */
static void watch(size_t size)
{
    enum { LOOKS = 32 };
    static _Thread_local size_t unwatched;
    if (watched.limit == 0 || (unwatched += size) < watched.limit / LOOKS) {
        return;
    }
    unwatched = 0;
#ifdef __GLIBC__
    if (past_limit()) {
        (void)malloc_trim(0);
    }
#endif
    if (past_limit()) {
        stop(": out of memory: past the limit of --max-memory\n");
    }
}

void cli_memory_watch(size_t limit)
{
#ifndef __SANITIZE_ADDRESS__ /* which keeps freed memory */
    enum { LEAST = 4 * MEBIBYTE };
    watched.limit = limit ? FLINT_MAX(limit, LEAST) : 0;
#endif
    watched.start = limit ? resident() : 0;
}

static void *checked(void *block)
{
    if (!block) {
        out_of_memory();
    }
    return block;
}

static void *allocate(size_t size)
{
    watch(size);
    return checked(malloc(size ? size : 1));
}

static void *allocate_zeros(size_t count, size_t size)
{
    watch(count * size);
    return checked(calloc(count ? count : 1, size ? size : 1));
}

static void *reallocate(void *block, size_t size)
{
    watch(size);
    return checked(realloc(block, size ? size : 1));
}

static void *reallocate_for_gmp(void *block, size_t old_size, size_t size)
{
    (void)old_size;
    return reallocate(block, size);
}

#if defined(__GLIBC__) && !defined(_FILE_OFFSET_BITS) && !defined(_GNU_SOURCE)
void *mmap64(void *addr, size_t len, int prot, int flags, int fd, int64_t offset);

/* OpenBLAS has no hook, and retries a failed mapping for ever. Its calls come here. */
void *mmap(void *addr, size_t len, int prot, int flags, int fd, off_t offset)
{
    void *block = mmap64(addr, len, prot, flags, fd, offset);
    if (block == MAP_FAILED && errno == ENOMEM) {
        out_of_memory();
    }
    return block;
}
#endif

static rlim_t address_space(void)
{
    struct rlimit all = {RLIM_INFINITY, RLIM_INFINITY};
    struct rlimit data = all;
    (void)getrlimit(RLIMIT_AS, &all);
    (void)getrlimit(RLIMIT_DATA, &data);
    return FLINT_MIN(all.rlim_cur, data.rlim_cur);
}

void cli_memory_start(void)
{
    __flint_set_memory_functions(allocate, allocate_zeros, reallocate, free);
    mp_set_memory_functions(allocate, reallocate_for_gmp, NULL);
#ifdef __GLIBC__
    /* Solvers free and allocate matrices at every step. Pages that went back to the system would
     * have to be faulted in again. */
    mallopt(M_MMAP_THRESHOLD, 32 * MEBIBYTE);
    mallopt(M_TRIM_THRESHOLD, 128 * MEBIBYTE);
    mallopt(M_TOP_PAD, 4 * MEBIBYTE);
    if (address_space() != RLIM_INFINITY) {
        mallopt(M_ARENA_MAX, 1); /* each further arena maps 64 MB */
    }
#endif
}
