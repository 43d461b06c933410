/* Unpacking gzip, within a budget that stops a bomb after a fraction of a second. */
#define ZLIB_CONST
#include <zlib.h>

#include "io/bytes.h"

enum { FREE_BYTES = 128000000, LARGEST_RATIO = 200, CHUNK = 1 << 20, GZIP_WINDOW = 16 + MAX_WBITS };

/* All layers together may give FREE_BYTES, plus LARGEST_RATIO times what was read of the file. */
typedef struct {
    size_t read, given;
    int layers;
} budget;

static bool is_gzip(const void *data, size_t size)
{
    return size >= 2 && memcmp(data, "\x1f\x8b", 2) == 0;
}

static eb_status inflate_chunk(int *result, z_stream *z, ebi_bytes *out, budget *used, eb_ctx *ctx)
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
    if (used->given > FREE_BYTES + LARGEST_RATIO * used->read) {
        return ebi_fail(
            ctx, EB_ERR_LIMIT,
            "the unpacked size is past the limit of %d MB plus %d times the packed size",
            FREE_BYTES / 1000000, LARGEST_RATIO);
    }
    if (*result == Z_BUF_ERROR) {
        return ebi_fail(ctx, EB_ERR_INPUT, "the gzip data is truncated");
    }
    if (*result != Z_OK && *result != Z_STREAM_END) {
        return ebi_fail(ctx, EB_ERR_INPUT, "the gzip data is damaged: %s",
                        z->msg ? z->msg : zError(*result));
    }
    return ebi_cancelled(ctx) ? EB_CANCELLED : EB_OK;
}

/* Tape drives and tar pad with zeros. */
static eb_status check_padding(const z_stream *z, eb_ctx *ctx)
{
    for (uInt k = 0; k < z->avail_in; k++) {
        if (z->next_in[k] != 0) {
            return ebi_fail(ctx, EB_ERR_INPUT, "other data follows the gzip data");
        }
    }
    return EB_OK;
}

static eb_status unpack_layer(ebi_bytes *out, const ebi_bytes *in, budget *used, eb_ctx *ctx)
{
    z_stream z = {.next_in = (const Bytef *)in->data, .avail_in = (uInt)in->size};
    if (inflateInit2(&z, GZIP_WINDOW) != Z_OK) {
        return ebi_fail(ctx, EB_ERR_LIMIT, "there is no memory to unpack the input");
    }
    eb_status status = EB_OK;
    int result = Z_OK;
    while (status == EB_OK && result == Z_OK) {
        status = inflate_chunk(&result, &z, out, used, ctx);
        if (result == Z_STREAM_END && is_gzip(z.next_in, z.avail_in)) {
            result = inflateReset(&z); /* members are concatenated */
        }
    }
    status = status == EB_OK ? check_padding(&z, ctx) : status;
    inflateEnd(&z);
    return status;
}

eb_status ebi_gunzip(ebi_bytes *bytes, eb_ctx *ctx)
{
    eb_status status = EB_OK;
    for (budget used = {0}; status == EB_OK && is_gzip(bytes->data, bytes->size); used.layers++) {
        if (used.layers == EB_MAX_NESTING) {
            return ebi_fail(ctx, EB_ERR_LIMIT, "gzip is nested past the limit of %d layers",
                            EB_MAX_NESTING);
        }
        ebi_bytes unpacked = {0};
        status = unpack_layer(&unpacked, bytes, &used, ctx);
        ebi_bytes_clear(bytes);
        *bytes = unpacked;
    }
    return status;
}
