#include "io/saved/saved.h"

#include <unistd.h>

void require_latest_note(const char *text)
{
    size_t k = 0;
    while (eb_read_note(ctx, k) && !strstr(eb_read_note(ctx, k), text)) {
        k++;
    }
    REQUIRE(eb_read_note(ctx, k), "none of %zu notes has \"%s\"", k, text);
}

eb_exact *read_named(const void *data, size_t size, const char *variable)
{
    char path[] = "/tmp/eigball-test-XXXXXX";
    const int file = mkstemp(path);
    ck_assert(file >= 0 && write(file, data, size) == (ssize_t)size && close(file) == 0);
    char name[sizeof path + 32];
    (void)snprintf(name, sizeof name, "%s:%s", path, variable);
    eb_exact *a = NULL;
    (void)eb_read_file(&a, name, 0, ctx);
    (void)unlink(path);
    return a;
}

void require_file(test_bytes file, const char *expected)
{
    eb_exact *a = NULL;
    REQUIRE_OK(eb_read_memory(&a, file.data, file.size, "text", 0, ctx));
    require_matrix(a, expected, "the binary input");
    free(file.data);
}

void require_file_refused(test_bytes file, eb_status status, const char *message)
{
    require_bytes_refused(file.data, file.size, status, message);
    free(file.data);
}
