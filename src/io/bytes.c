#include "io/bytes.h"

#include <errno.h>
#include <sys/stat.h>

enum { FIRST_CHUNK = 1 << 12, LARGEST_CHUNK = 1 << 22 };

eb_status ebi_fail_system(eb_ctx *ctx, const char *verb, const char *name, int error)
{
    char cause[128] = "unknown error";
    (void)strerror_r(error ? error : EIO, cause, sizeof cause);
    return ebi_fail(ctx, EB_ERR_IO, "cannot %s %s: %s", verb, name, cause);
}

eb_status ebi_bytes_reserve(ebi_bytes *bytes, size_t more, eb_ctx *ctx)
{
    if (bytes->data && more <= bytes->capacity - bytes->size) {
        return EB_OK;
    }
    if (more > EB_MAX_INPUT_BYTES - bytes->size) {
        return ebi_fail(ctx, EB_ERR_LIMIT, "the input is past the limit of %d bytes",
                        EB_MAX_INPUT_BYTES);
    }
    const size_t capacity = (size_t)ebi_min(
        ebi_max((slong)(bytes->size + more), (slong)bytes->capacity * 5 / 4), EB_MAX_INPUT_BYTES);
    const eb_status status = ebi_check_memory(ctx, (double)capacity, "the input");
    if (status != EB_OK) {
        return status;
    }
    char *data = realloc(bytes->data, capacity + 1);
    if (!data) {
        return ebi_fail(ctx, EB_ERR_LIMIT, "the input needs %zu bytes, past the limit of memory",
                        capacity);
    }
    data[bytes->size] = '\0';
    bytes->data = data;
    bytes->capacity = capacity;
    return EB_OK;
}

eb_status ebi_bytes_append(ebi_bytes *bytes, const void *data, size_t size, eb_ctx *ctx)
{
    const eb_status status = ebi_bytes_reserve(bytes, size, ctx);
    if (status == EB_OK && size > 0) {
        memcpy(bytes->data + bytes->size, data, size);
        bytes->size += size;
        bytes->data[bytes->size] = '\0';
    }
    return status;
}

void ebi_bytes_clear(ebi_bytes *bytes)
{
    free(bytes->data);
    *bytes = (ebi_bytes){0};
}

bool ebi_bytes_start_with(const ebi_bytes *bytes, const char *magic, size_t length)
{
    return bytes->size >= length && memcmp(bytes->data, magic, length) == 0;
}

/* The size of a regular file, so that one too large is refused unread; else 0. */
static size_t expected_size(FILE *stream)
{
    struct stat info;
    const int descriptor = fileno(stream);
    const bool regular = descriptor >= 0 && fstat(descriptor, &info) == 0 && S_ISREG(info.st_mode);
    return regular ? (size_t)info.st_size : 0;
}

eb_status ebi_bytes_load(ebi_bytes *bytes, FILE *stream, eb_ctx *ctx)
{
    eb_status status = ebi_bytes_reserve(bytes, expected_size(stream) + FIRST_CHUNK, ctx);
    /* No format starts with so many zeros, and a device may give them without end. */
    static const char zeros[20];
    while (status == EB_OK && !feof(stream) && !ebi_bytes_start_with(bytes, zeros, sizeof zeros)) {
        const slong room = ebi_min((slong)(bytes->capacity - bytes->size), LARGEST_CHUNK);
        errno = 0;
        bytes->size += fread(bytes->data + bytes->size, 1, (size_t)room, stream);
        bytes->data[bytes->size] = '\0';
        if (ferror(stream) && errno != EINTR) {
            return ebi_fail_system(ctx, "read", "the input", errno);
        }
        if (ferror(stream)) {
            clearerr(stream);
        }
        status = ebi_cancelled(ctx) ? EB_CANCELLED : ebi_bytes_reserve(bytes, 1, ctx);
    }
    return status;
}
