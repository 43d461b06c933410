/* A file of version 5 or 7 is a header and a list of elements. An element is a type, a length and
 * its data, which may again be elements, or one element packed by zlib. */
#include "io/read/gzip.h"
#include "io/read/mat/mat.h"

enum { TYPE_MATRIX = 14, TYPE_PACKED = 15 };
enum { CLASS_STRUCT = 2, CLASS_SPARSE = 5, CLASS_UINT8 = 9, CLASS_LAST_NUMERIC = 15 };
enum { FLAG_LOGICAL = 0x200, FLAG_COMPLEX = 0x800 };

typedef struct {
    const char *at, *end;
    bool big_endian;
} cursor;

/* Moves past the next element, and sets `data` to its content. Returns its type; 0 if it is cut. */
static uint64_t next_element(cursor *data, cursor *c)
{
    if (c->end - c->at < 8) {
        return 0;
    }
    const uint64_t word = ebi_load(c->at, 4, c->big_endian);
    const bool small = word >> 16 != 0; /* length and type share a word, and the data is the next */
    const slong length = (slong)(small ? word >> 16 : ebi_load(c->at + 4, 4, c->big_endian));
    const char *start = c->at + (small ? 4 : 8);
    if (length > (small ? 4 : c->end - start)) {
        return 0;
    }
    *data = (cursor){start, start + length, c->big_endian};
    const slong padded = small ? 4 : word == TYPE_PACKED ? length : (length + 7) / 8 * 8;
    c->at = start + ebi_min(padded, c->end - start);
    return word & 0xffff;
}

/* Moves past the next element, and returns how many numbers it holds; -1 if it is something else.
 */
static slong next_numbers(cursor *c)
{
    static const slong sizes[] = {0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};
    cursor data;
    const uint64_t type = next_element(&data, c);
    const slong size = type < sizeof sizes / sizeof sizes[0] ? sizes[type] : 0;
    return size > 0 && (data.end - data.at) % size == 0 ? (data.end - data.at) / size : -1;
}

/* Checks what may be read: numbers, and at the top the fields of a struct. */
static bool is_whole(cursor c, bool top)
{
    cursor part;
    if (c.at == c.end) {
        return true;
    }
    if (!next_element(&part, &c) || part.end - part.at != 8) {
        return false;
    }
    const uint64_t flags = ebi_load(part.at, 4, c.big_endian);
    const uint64_t class = flags & 0xff;
    if (class == CLASS_STRUCT && top) {
        bool whole = true;
        while (whole && c.at < c.end) {
            const uint64_t type = next_element(&part, &c);
            whole = type == TYPE_MATRIX ? is_whole(part, false) : type != 0;
        }
        return whole;
    }
    if (class < CLASS_SPARSE || class > CLASS_LAST_NUMERIC) {
        return true;
    }
    cursor shape;
    if (!next_element(&shape, &c) || !next_element(&part, &c)) {
        return false;
    }
    double entries = 1;
    for (; shape.end - shape.at >= 4; shape.at += 4) {
        entries *= (double)ebi_load(shape.at, 4, c.big_endian);
    }
    if (class == CLASS_SPARSE) {
        const slong indices = next_numbers(&c);
        if (indices < 0 || next_numbers(&c) < 0) {
            return false;
        }
        if (!(flags & FLAG_COMPLEX)) {
            /* MATLAB calls the bytes of a logical matrix doubles, so they cannot be counted. */
            return next_element(&part, &c) != 0;
        }
    }
    const slong real = next_numbers(&c);
    return real >= 0 && (class == CLASS_SPARSE || (double)real == entries) &&
           (!(flags & FLAG_COMPLEX) || next_numbers(&c) == real);
}

/* Octave gives a logical sparse matrix the class of a dense one, and a count of stored entries. */
static bool is_mislabelled(cursor c)
{
    cursor flags;
    return next_element(&flags, &c) && flags.end - flags.at == 8 &&
           (ebi_load(flags.at, 4, c.big_endian) & (FLAG_LOGICAL | 0xff)) ==
               (FLAG_LOGICAL | CLASS_UINT8) &&
           ebi_load(flags.at + 4, 4, c.big_endian) != 0;
}

eb_status ebi_mat_check_frames(slong *count, ebi_reader *r, bool big_endian)
{
    ebi_budget budget = {0};
    eb_status status = EB_OK;
    cursor file = {r->start + EBI_MAT_HEAD, r->end, big_endian};
    for (*count = 0; status == EB_OK && file.at < file.end; ++*count) {
        cursor data;
        ebi_bytes unpacked = {0};
        uint64_t type = next_element(&data, &file);
        if (type == TYPE_PACKED) {
            status = ebi_inflate(&unpacked, data.at, (size_t)(data.end - data.at), EBI_PACKED_ZLIB,
                                 &budget, r->ctx);
        }
        if (type == TYPE_PACKED && status == EB_OK) {
            cursor inside = {unpacked.data, unpacked.data + unpacked.size, big_endian};
            type = next_element(&data, &inside);
        }
        if (status == EB_OK && (type != TYPE_MATRIX || !is_whole(data, true))) {
            const bool octave = type == TYPE_MATRIX && is_mislabelled(data);
            status = ebi_refuse(
                r, NULL, "the MAT-file is truncated or damaged in variable %ld%s", *count + 1,
                octave ? ", as when Octave saves a logical sparse matrix; save double(A)" : "");
        }
        ebi_bytes_clear(&unpacked);
    }
    return status;
}
