/* The entry points: load, unpack, tell the format, parse, and say where a message applies. */
#include <errno.h>

#include "core/notes.h"
#include "io/bytes.h"
#include "io/read/reader.h"

static eb_status refuse_foreign(const ebi_bytes *bytes, eb_ctx *ctx)
{
    static const struct {
        const char *magic, *advice;
    } formats[] = {
        {"PK\x03\x04", "a zip archive (.xlsx, .npz); save the matrix as CSV or .npy"},
        {"\xd0\xcf\x11\xe0", "an Excel workbook; save the matrix as CSV"},
        {"\x89HDF", "HDF5; save the matrix as text or .npy"},
        {"MATLAB 5.0 MAT", "a MAT-file; save the matrix as text"},
        {"MATLAB 7.3 MAT", "a MAT-file; save the matrix as text"},
        {"BZh91AY", "packed with bzip2; unpack it first"},
        {"\xfd\x37zXZ", "packed with xz; unpack it first"},
        {"\x28\xb5\x2f\xfd", "packed with zstd; unpack it first"},
    };
    for (size_t k = 0; k < sizeof formats / sizeof formats[0]; k++) {
        if (ebi_bytes_start_with(bytes, formats[k].magic, strlen(formats[k].magic))) {
            return ebi_fail(ctx, EB_ERR_INPUT, "the data is %s", formats[k].advice);
        }
    }
    enum { TAR_MAGIC = 257 };
    if (bytes->size > TAR_MAGIC && bytes->data[TAR_MAGIC - 1] == '\0' &&
        ebi_match(bytes->data + TAR_MAGIC, "ustar")) {
        return ebi_fail(ctx, EB_ERR_INPUT, "the data is a tar archive; extract the matrix first");
    }
    return EB_OK;
}

static eb_status parse_text(ebi_reader *r)
{
    const char *banner = ebi_find_market(r->start);
    if (banner) {
        return ebi_read_market(r, banner);
    }
    const char *opener = ebi_find_brackets(r->start);
    return opener ? ebi_read_brackets(r, opener) : ebi_read_table(r);
}

static eb_status parse(ebi_reader *r, ebi_bytes *bytes)
{
    eb_status status = ebi_gunzip(bytes, r->ctx);
    const bool npy = ebi_bytes_start_with(bytes, "\x93NUMPY", 6);
    if (status == EB_OK && !npy) {
        status = refuse_foreign(bytes, r->ctx);
        status = status == EB_OK ? ebi_decode_text(bytes, r->ctx) : status;
    }
    if (status != EB_OK) {
        return status;
    }
    r->start = bytes->data;
    r->end = bytes->data + bytes->size;
    status = npy ? ebi_read_npy(r) : parse_text(r);
    r->fault = npy ? NULL : r->fault;
    return status;
}

/* Consumes the bytes, whose loading gave `status`. */
static eb_status read_bytes(eb_exact **out, ebi_bytes *bytes, eb_status status, const char *name,
                            unsigned flags, eb_ctx *ctx)
{
    const double start = ebi_now();
    const ebi_caller caller = ebi_enter();
    name = name ? name : "input";
    ebi_reader r = {.name = name, .ctx = ctx};
    ebi_notes_clear(ctx);
    ebi_number_init(&r.number, flags);
    status = ebi_leave(caller, status == EB_OK ? parse(&r, bytes) : status, ctx);
    const slong line = status != EB_OK && r.fault ? ebi_line_number(&r, r.fault) : 0;
    ebi_number_clear(&r.number);
    ebi_bytes_clear(bytes);
    status = ebi_collect_end(out, &r.matrix, status, ctx);
    if (status != EB_OK) {
        ebi_notes_clear(ctx);
    }
    if (status != EB_OK && line > 0) {
        ebi_fail(ctx, status, "%s: line %ld: %s", name, line, eb_ctx_message(ctx));
    } else if (status != EB_OK) {
        ebi_fail(ctx, status, "%s: %s", name, eb_ctx_message(ctx));
    }
    ebi_stage(ctx, "read", start);
    return status;
}

eb_status eb_read_memory(eb_exact **out, const void *data, size_t size, const char *name,
                         unsigned flags, eb_ctx *ctx)
{
    ebi_bytes bytes = {0};
    const eb_status status = ebi_bytes_append(&bytes, data, size, ctx);
    return read_bytes(out, &bytes, status, name, flags, ctx);
}

eb_status eb_read_stream(eb_exact **out, FILE *stream, const char *name, unsigned flags,
                         eb_ctx *ctx)
{
    ebi_bytes bytes = {0};
    const eb_status status = ebi_bytes_load(&bytes, stream, ctx);
    return read_bytes(out, &bytes, status, name, flags, ctx);
}

eb_status eb_read_file(eb_exact **out, const char *path, unsigned flags, eb_ctx *ctx)
{
    *out = NULL;
    ebi_notes_clear(ctx);
    FILE *stream = fopen(path, "rbe");
    if (!stream) {
        return ebi_fail_system(ctx, "open", path, errno);
    }
    const eb_status status = eb_read_stream(out, stream, path, flags, ctx);
    (void)fclose(stream);
    return status;
}

const char *eb_read_note(const eb_ctx *ctx, size_t index)
{
    return ebi_notes_get(ctx, index);
}

static eb_status scan_whole(ebi_number *x, const char *text, bool complex, bool ball, eb_ctx *ctx)
{
    const char *start = ebi_skip(text, " \t\n");
    const char *end = ebi_scan_number(x, start, EBI_SYNTAX_SPACES | EBI_SYNTAX_PAIR);
    const size_t length = strlen(start);
    if (!end || *ebi_skip(end, " \t\n") != '\0') {
        return ebi_explain_number(x, start, length, ctx);
    }
    if (!complex && !fmpq_is_zero(x->im)) {
        return ebi_fail(ctx, EB_ERR_INPUT, "\"%s\" is not real",
                        ebi_excerpt_of(start, length).text);
    }
    if (!ball && !mag_is_zero(x->extent.radius)) {
        return ebi_fail(ctx, EB_ERR_INPUT, "\"%s\" is a ball, not an exact number",
                        ebi_excerpt_of(start, length).text);
    }
    return EB_OK;
}

eb_status eb_parse_number(fmpq_t re, fmpq_t im, mag_t radius, const char *text, unsigned flags,
                          eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    ebi_bytes bytes = {0};
    ebi_number x;
    ebi_number_init(&x, flags);
    eb_status status = ebi_bytes_append(&bytes, text, strlen(text), ctx);
    status = status == EB_OK ? ebi_decode_text(&bytes, ctx) : status;
    status = status == EB_OK ? scan_whole(&x, bytes.data, im != NULL, radius != NULL, ctx) : status;
    if (status == EB_OK) {
        fmpq_swap(re, x.re);
    }
    if (status == EB_OK && im) {
        fmpq_swap(im, x.im);
    }
    if (status == EB_OK && radius) {
        mag_set(radius, x.extent.radius);
    }
    ebi_number_clear(&x);
    ebi_bytes_clear(&bytes);
    return ebi_leave(caller, status, ctx);
}
