#include "core/block.h"

#include <stdatomic.h>
#include <sys/mman.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20, LARGE = HUGE_PAGE / 4 };

static struct {
    atomic_size_t calls, stride, allocated;
} thrift;

void ebi_block_begin_thrift(double stride)
{
    atomic_store(&thrift.stride, (size_t)fmax(stride, LARGE));
    atomic_fetch_add(&thrift.calls, 1);
}

void ebi_block_end_thrift(void)
{
    atomic_fetch_sub(&thrift.calls, 1);
}

static bool thrifty(void)
{
    return atomic_load(&thrift.calls) > 0;
}

void ebi_block_release(void)
{
#ifdef __GLIBC__
    (void)malloc_trim(0);
#endif
}

void ebi_block_announce(double bytes)
{
    if (thrifty()) {
        const size_t before = atomic_fetch_add(&thrift.allocated, (size_t)bytes);
        if (before + (size_t)bytes >= atomic_load(&thrift.stride)) {
            atomic_store(&thrift.allocated, 0);
            ebi_block_release();
        }
    }
}

void *ebi_block_new(void **handle, size_t bytes)
{
    ebi_block_announce((double)bytes);
    const size_t alignment = bytes < LARGE || thrifty() ? CACHE_LINE : HUGE_PAGE;
    const size_t length = (bytes + alignment - 1) / alignment * alignment;
    char *start = *handle = flint_malloc(EBI_BLOCK_NOTE + length + alignment);
    start += EBI_BLOCK_NOTE;
    start += alignment - (uintptr_t)start % alignment;
#ifdef MADV_HUGEPAGE
    if (alignment == HUGE_PAGE) {
        (void)madvise(start, length, MADV_HUGEPAGE);
    }
#endif
    return start;
}

/* glibc gives freed memory back to the system once that exceeds twice the largest block it has seen
 * freed, up to 32 MiB, and each page is then faulted in again. The block is never touched. */
void ebi_block_expect(double bytes)
{
    enum { MOST = 31 << 20 };
    if (bytes >= HUGE_PAGE && !thrifty()) {
        flint_free(flint_malloc((size_t)fmin(2 * bytes, MOST)));
    }
}
