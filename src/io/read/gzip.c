#include "io/read/gzip.h"

#define ZLIB_CONST
#include <zlib.h>

enum { FREE_BYTES = 128000000, LARGEST_RATIO = 200, CHUNK = 1 << 20 };

/* By packing. zlib tells the three apart by the window's size. */
static const char *const names[] = {"gzip", "packed", "zip"};
static const int windows[] = {16 + MAX_WBITS, MAX_WBITS, -MAX_WBITS};

size_t ebi_unpacked_limit(size_t size)
{
    return FREE_BYTES + LARGEST_RATIO * size;
}

static bool is_gzip(const void *data, size_t size)
{
    return size >= 2 && memcmp(data, "\x1f\x8b", 2) == 0;
}

static eb_status inflate_chunk(int *result, z_stream *z, ebi_bytes *out, const char *name,
                               ebi_budget *used, eb_ctx *ctx)
{
    const eb_status status = ebi_bytes_reserve(out, out->data ? 1 : z->avail_in, ctx);
    if (status != EB_OK) {
        return status;
    }
    const uInt room = (uInt)ebi_min((slong)(out->capacity - out->size), CHUNK);
    const uInt available = z->avail_in;
    z->next_out = (Bytef *)out->data + out->size;
    z->avail_out = room;
    *result = inflate(z, Z_NO_FLUSH);
    out->size += room - z->avail_out;
    out->data[out->size] = '\0';
    used->given += room - z->avail_out;
    used->read += used->layers == 0 ? available - z->avail_in : 0;
    if (used->given > ebi_unpacked_limit(used->read)) {
        return ebi_fail(
            ctx, EB_ERR_LIMIT,
            "the unpacked size is past the limit of %d MB plus %d times the packed size",
            FREE_BYTES / 1000000, LARGEST_RATIO);
    }
    if (*result == Z_BUF_ERROR) {
        return ebi_fail(ctx, EB_ERR_INPUT, "the %s data is truncated", name);
    }
    if (*result != Z_OK && *result != Z_STREAM_END) {
        return ebi_fail(ctx, EB_ERR_INPUT, "the %s data is damaged: %s", name,
                        z->msg ? z->msg : zError(*result));
    }
    return ebi_cancelled(ctx) ? EB_CANCELLED : EB_OK;
}

/* Tape drives and tar pad with zeros. */
static eb_status check_padding(const z_stream *z, const char *name, eb_ctx *ctx)
{
    for (uInt k = 0; k < z->avail_in; k++) {
        if (z->next_in[k] != 0) {
            return ebi_fail(ctx, EB_ERR_INPUT, "other data follows the %s data", name);
        }
    }
    return EB_OK;
}

eb_status ebi_inflate(ebi_bytes *out, const char *data, size_t size, ebi_packing packing,
                      ebi_budget *used, eb_ctx *ctx)
{
    z_stream z = {.next_in = (const Bytef *)data, .avail_in = (uInt)size};
    if (inflateInit2(&z, windows[packing]) != Z_OK) {
        return ebi_fail(ctx, EB_ERR_LIMIT, "there is no memory to unpack the input");
    }
    eb_status status = EB_OK;
    int result = Z_OK;
    while (status == EB_OK && result == Z_OK) {
        status = inflate_chunk(&result, &z, out, names[packing], used, ctx);
        if (result == Z_STREAM_END && packing == EBI_PACKED_GZIP &&
            is_gzip(z.next_in, z.avail_in)) {
            result = inflateReset(&z); /* members are concatenated */
        }
    }
    status = status == EB_OK ? check_padding(&z, names[packing], ctx) : status;
    inflateEnd(&z);
    return status;
}

eb_status ebi_gunzip(ebi_bytes *bytes, eb_ctx *ctx)
{
    eb_status status = EB_OK;
    for (ebi_budget used = {0}; status == EB_OK && is_gzip(bytes->data, bytes->size);
         used.layers++) {
        if (used.layers == EB_MAX_NESTING) {
            return ebi_fail(ctx, EB_ERR_LIMIT, "gzip is nested past the limit of %d layers",
                            EB_MAX_NESTING);
        }
        ebi_bytes unpacked = {0};
        status = ebi_inflate(&unpacked, bytes->data, bytes->size, EBI_PACKED_GZIP, &used, ctx);
        ebi_bytes_clear(bytes);
        *bytes = unpacked;
    }
    return status;
}
