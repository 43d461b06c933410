#include "solve/shares/folder.h"

#include <dirent.h>
#include <limits.h>
#include <unistd.h>

enum { FAULTS_SIZE = 4096 };

char faults[FAULTS_SIZE];

static char own_folder[PATH_MAX];

static void remove_folder(void)
{
    DIR *listing = opendir(own_folder);
    for (const struct dirent *e = listing ? readdir(listing) : NULL; e; e = readdir(listing)) {
        (void)unlinkat(dirfd(listing), e->d_name, 0);
    }
    if (listing) {
        closedir(listing);
    }
    (void)rmdir(own_folder);
}

const char *empty_folder(void)
{
    if (*own_folder) {
        remove_folder();
    } else {
        ck_assert(atexit(remove_folder) == 0);
    }
    /* In memory if possible, as each part waits for the disk. */
    (void)snprintf(own_folder, sizeof own_folder, "%s/eigball-test-XXXXXX",
                   access("/dev/shm", W_OK) == 0 ? "/dev/shm" : "/tmp");
    REQUIRE(mkdtemp(own_folder), "cannot make %s", own_folder);
    return own_folder;
}

eb_status solve_shares(const char *folder, slong count, const eb_exact *a, const eb_query *query,
                       unsigned flags)
{
    eb_status worst = EB_OK;
    eb_kernel kernel = EB_KERNEL_AUTO;
    for (slong p = 0; p < count; p++) {
        do {
            kernel = eb_kernel_name(kernel + 1) ? kernel + 1 : EB_KERNEL_AUTO;
        } while (!eb_kernel_available(kernel));
        REQUIRE_OK(eb_ctx_set_kernel(ctx, kernel));
        const eb_status status = eb_share_solve(folder, p, count, a, query, flags, NULL, ctx);
        REQUIRE(status == EB_OK || status == EB_NOT_REACHED, "%s", eb_ctx_message(ctx));
        worst = status == EB_OK ? worst : status;
    }
    return worst;
}

eb_status merge_folder(eb_spectrum *out, const char *folder, bool vectors)
{
    eb_parts *parts = NULL;
    eb_spectrum_init(out);
    eb_status status = eb_parts_open(&parts, folder, ctx);
    status = status == EB_OK ? eb_parts_merge(out, parts, vectors, ctx) : status;
    faults[0] = '\0';
    for (size_t k = 0; parts && eb_parts_fault(parts, k); k++) {
        const size_t used = strlen(faults);
        (void)snprintf(faults + used, FAULTS_SIZE - used, "%s\n", eb_parts_fault(parts, k));
    }
    eb_parts_free(parts);
    return status;
}
