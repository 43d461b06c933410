/* The one place that knows about encodings and line ends. */
#include "io/bytes.h"
#include "io/number/number.h"

enum {
    ESCAPE = 0x1b,
    DROPPED = 0x110000,
    REPLACEMENT = 0xfffd,
    NO_BREAK_SPACE = 0xa0,
    LONGEST_UTF8 = 4,
    POLL_INTERVAL = 1 << 16
};

typedef struct {
    const unsigned char *at, *end;
    int width; /* of a code unit, in bytes */
    bool big_endian;
} decoder;

/* By the byte-order mark or, without one, by the zero bytes of a first character below 256. */
static decoder detect(const ebi_bytes *bytes)
{
    const unsigned char *b = (const unsigned char *)bytes->data;
    decoder d = {b, b + bytes->size, 1, false};
    if (bytes->size >= 4 && ((!b[0] && !b[1] && b[3]) || (b[0] && !b[2] && !b[3]))) {
        d.width = 4;
        d.big_endian = !b[0];
    } else if (bytes->size >= 2 && (!b[0] != !b[1] || (b[0] >= 0xfe && b[0] + b[1] == 0x1fd))) {
        d.width = 2;
        d.big_endian = !b[0] || (b[0] == 0xfe && b[1]);
    }
    return d;
}

static uint32_t next_unit(decoder *d)
{
    uint32_t unit = 0;
    for (int k = 0; k < d->width; k++) {
        unit = unit << 8 | d->at[d->big_endian ? k : d->width - 1 - k];
    }
    d->at += d->width;
    return unit;
}

/* A byte that starts no UTF-8 sequence is taken as Windows-1252, as far as numbers go. */
static uint32_t finish_utf8(decoder *d, uint32_t first)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const int more = first >= 0xf0 ? 3 : first >= 0xe0 ? 2 : first >= 0xc0 ? 1 : 0;
    uint32_t c = first & (0x3fU >> more);
    int k = 0;
    for (; k < more && d->at + k < d->end && (d->at[k] & 0xc0) == 0x80; k++) {
        c = c << 6 | (d->at[k] & 0x3fU);
    }
    if (more > 0 && k == more && c >= least[more]) {
        d->at += more;
        return c;
    }
    if (first == 0x93 || first == 0x94) {
        return '"';
    }
    return first == 0x96 ? '-' : first < NO_BREAK_SPACE ? REPLACEMENT : first;
}

/* Characters past the first plane matter in labels alone, so one stands for them all. */
static uint32_t next_character(decoder *d)
{
    uint32_t c = next_unit(d);
    if (d->width == 1 && c >= 0x80) {
        c = finish_utf8(d, c);
    }
    return c > 0xffff || (c >= 0xd800 && c < 0xe000) ? REPLACEMENT : c;
}

static uint32_t peek(decoder d)
{
    return d.at < d.end ? next_character(&d) : 0;
}

static bool three_digits_follow(decoder d)
{
    int digits = 0;
    while (digits < 4 && d.at < d.end && next_character(&d) - '0' < 10) {
        digits++;
    }
    return digits == 3;
}

static uint32_t simplify(uint32_t c, const decoder *rest, bool after_digit)
{
    if (c == '\r') {
        /* A text-mode write of CRLF on Windows doubles the CR. */
        return peek(*rest) == '\n' || peek(*rest) == '\r' ? DROPPED : '\n';
    }
    if (c == 0xfeff || (c >= 0x200b && c <= 0x200f) || (c >= 0x202a && c <= 0x202e) ||
        c == 0x2060 || (c == 0x1a && rest->at == rest->end)) {
        return DROPPED;
    }
    if (c == NO_BREAK_SPACE || (c >= 0x2000 && c <= 0x200a) || c == 0x202f || c == 0x3000) {
        /* Where it may group thousands it must not part two entries. */
        return after_digit && three_digits_follow(*rest) ? NO_BREAK_SPACE : ' ';
    }
    if (c == 0x2212 || (c >= 0x2010 && c <= 0x2013) || c == 0xfe63) {
        return '-';
    }
    if (c == '\f' || c == '\v' || c == 0x85 || c == 0x2028 || c == 0x2029) {
        return '\n';
    }
    if (c >= 0x2018 && c <= 0x201e) {
        return c < 0x201c ? '\'' : '"';
    }
    return c >= 0xff01 && c <= 0xff5e ? c - 0xff01 + '!' : c; /* full-width ASCII */
}

/* A terminal's colours are ESC [ numbers m. */
static uint32_t skip_colour(decoder *d)
{
    decoder rest = *d;
    uint32_t c = peek(rest);
    for (bool first = true; first ? c == '[' : c == ';' || c - '0' < 10; first = false) {
        next_character(&rest);
        c = peek(rest);
    }
    if (c != 'm' || rest.at == d->at) {
        return ESCAPE;
    }
    next_character(&rest);
    *d = rest;
    return DROPPED;
}

static void put_utf8(ebi_bytes *out, uint32_t c)
{
    static const uint32_t lead[] = {0, 0xc0, 0xe0};
    const int more = c >= 0x800 ? 2 : c >= 0x80 ? 1 : 0;
    out->data[out->size++] = (char)(lead[more] | c >> 6 * more);
    for (int k = more - 1; k >= 0; k--) {
        out->data[out->size++] = (char)(0x80 | (c >> 6 * k & 0x3f));
    }
    out->data[out->size] = '\0';
}

static eb_status transcode(ebi_bytes *out, const ebi_bytes *in, eb_ctx *ctx)
{
    decoder d = detect(in);
    if (in->size % (size_t)d.width != 0) {
        return ebi_fail(ctx, EB_ERR_INPUT, "the data is binary, or UTF-%d text that is truncated",
                        8 * d.width);
    }
    eb_status status = ebi_bytes_reserve(out, in->size / (size_t)d.width, ctx);
    while (status == EB_OK && d.at < d.end) {
        const bool after_digit = out->size > 0 && ebi_is_digit(out->data[out->size - 1]);
        uint32_t c = next_character(&d);
        if (c == 0) {
            return ebi_fail(ctx, EB_ERR_INPUT,
                            "the data is binary: neither text nor a known format");
        }
        if (c < ' ' || c >= 0x80) {
            c = c == ESCAPE ? skip_colour(&d) : simplify(c, &d, after_digit);
        }
        if (out->capacity - out->size < LONGEST_UTF8) {
            status = ebi_bytes_reserve(out, LONGEST_UTF8, ctx);
        } else if (out->size % POLL_INTERVAL == 0 && ebi_cancelled(ctx)) {
            status = EB_CANCELLED;
        }
        if (status == EB_OK && c != DROPPED) {
            put_utf8(out, c);
        }
    }
    return status;
}

static inline bool are_plain(const signed char *text, size_t count)
{
    unsigned char other = 0;
    for (size_t k = 0; k < count; k++) {
        other |= (unsigned char)((text[k] < ' ') & (text[k] != '\n') & (text[k] != '\t'));
    }
    return !other;
}

/* Most files are ASCII with \n, and are used as they are. Blocks of one size become vector code. */
static bool is_plain(const ebi_bytes *bytes)
{
    enum { BLOCK = 256 };
    const signed char *text = (const signed char *)bytes->data;
    size_t rest = bytes->size;
    for (; rest >= BLOCK && are_plain(text, BLOCK); rest -= BLOCK) {
        text += BLOCK;
    }
    return rest < BLOCK && are_plain(text, rest);
}

eb_status ebi_decode_text(ebi_bytes *bytes, eb_ctx *ctx)
{
    if (is_plain(bytes)) {
        return EB_OK;
    }
    ebi_bytes text = {0};
    const eb_status status = transcode(&text, bytes, ctx);
    ebi_bytes_clear(bytes);
    *bytes = text;
    return status;
}
