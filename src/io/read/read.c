/* The entry points: load, unpack, tell the format, parse, and say where a message applies. */
#include <errno.h>

#include "core/notes.h"
#include "io/bytes.h"
#include "io/read/distinct.h"
#include "io/read/formats.h"

typedef struct {
    bool (*recognises)(const ebi_reader *r);
    eb_status (*read)(ebi_reader *r);
    bool has_variables;
} binary_format;

/* Version 4 of MAT-files has no magic number, so it comes last. */
static const binary_format binary_formats[] = {
    {ebi_is_npy, ebi_read_npy, false},
    {ebi_is_zip, ebi_read_npz, true},
    {ebi_is_mat, ebi_read_mat, true},
    {ebi_is_mat4, ebi_read_mat4, true},
    {0},
};

typedef struct {
    const char *(*find)(const char *text);
    eb_status (*read)(ebi_reader *r, const char *start);
    bool has_variables;
} text_format;

/* What is none of these is a table or bracketed lists. */
static const text_format text_formats[] = {
    {ebi_find_market, ebi_read_market, false},
    {ebi_find_octave, ebi_read_octave, true},
    {ebi_find_boeing, ebi_read_boeing, false},
    {ebi_find_results, ebi_read_results, false},
    {ebi_find_coordinates, ebi_read_coordinates, false},
    {0},
};

static eb_status refuse_variable(ebi_reader *r)
{
    return ebi_refuse(r, NULL,
                      "there is no such file, and only MAT, .npz and Octave files have "
                      "variables to name after a colon");
}

static eb_status parse_text(ebi_reader *r)
{
    const char *start = NULL;
    const text_format *format = text_formats;
    for (; format->find; format++) {
        start = format->find(r->start);
        if (start) {
            break;
        }
    }
    if (r->variable && !format->has_variables) {
        return refuse_variable(r);
    }
    return ebi_check_distinct(r, start ? format->read(r, start) : ebi_read_pasted(r));
}

static void set_content(ebi_reader *r, const ebi_bytes *bytes)
{
    r->start = bytes->data;
    r->end = bytes->data + bytes->size;
}

static eb_status parse(ebi_reader *r, ebi_bytes *bytes)
{
    eb_status status = ebi_gunzip(bytes, r->ctx);
    if (status != EB_OK) {
        return status;
    }
    set_content(r, bytes);
    for (const binary_format *format = binary_formats; format->read; format++) {
        if (format->recognises(r)) {
            status = r->variable && !format->has_variables ? refuse_variable(r) : format->read(r);
            status = ebi_check_distinct(r, status);
            r->fault = NULL; /* there are no lines */
            return status;
        }
    }
    status = ebi_refuse_foreign(r);
    status = status == EB_OK ? ebi_decode_text(bytes, r->ctx) : status;
    if (status != EB_OK) {
        return status;
    }
    set_content(r, bytes);
    return parse_text(r);
}

/* Consumes the bytes, whose loading gave `status`. */
static eb_status read_bytes(eb_exact **out, ebi_bytes *bytes, eb_status status, const char *name,
                            const char *variable, unsigned flags, eb_ctx *ctx)
{
    const double start = ebi_now();
    const ebi_caller caller = ebi_enter();
    name = name ? name : "input";
    ebi_reader r = {.name = name, .variable = variable, .ctx = ctx};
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
    return read_bytes(out, &bytes, status, name, NULL, flags, ctx);
}

eb_status eb_read_stream(eb_exact **out, FILE *stream, const char *name, unsigned flags,
                         eb_ctx *ctx)
{
    ebi_bytes bytes = {0};
    const eb_status status = ebi_bytes_load(&bytes, stream, ctx);
    return read_bytes(out, &bytes, status, name, NULL, flags, ctx);
}

/* A path that names no file may be FILE:VARIABLE. On failure errno is that of the whole path. */
static FILE *open_input(const char **variable, const char *path)
{
    FILE *stream = fopen(path, "rbe");
    const char *colon = strrchr(path, ':');
    if (stream || errno != ENOENT || !colon || !colon[1]) {
        return stream;
    }
    char *file = strndup(path, (size_t)(colon - path));
    stream = file ? fopen(file, "rbe") : NULL;
    free(file);
    *variable = colon + 1;
    errno = ENOENT;
    return stream;
}

eb_status eb_read_file(eb_exact **out, const char *path, unsigned flags, eb_ctx *ctx)
{
    *out = NULL;
    ebi_notes_clear(ctx);
    const char *variable = NULL;
    FILE *stream = open_input(&variable, path);
    if (!stream) {
        return ebi_fail_system(ctx, "open", path, errno);
    }
    ebi_bytes bytes = {0};
    const eb_status status = ebi_bytes_load(&bytes, stream, ctx);
    (void)fclose(stream);
    return read_bytes(out, &bytes, status, path, variable, flags, ctx);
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
