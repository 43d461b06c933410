/* After the magic string and a version come a length and a Python dictionary:
 *     {'descr': '<f8', 'fortran_order': False, 'shape': (3, 3), }                              */
#include "io/read/binary/npy.h"

enum { VERSION_AT = 6, LENGTH_AT = 8 };

static eb_status refuse_header(ebi_reader *r, const char *key)
{
    return ebi_refuse(r, NULL, "the .npy header is damaged: it gives no valid '%s'", key);
}

/* Where the value of the key starts, or the empty string. */
static const char *find_value(const char *header, const char *end, const char *key)
{
    for (const char *p = header; p < end; p++) {
        const char *after = ebi_is_one_of(*p, "'\"") ? ebi_match(p + 1, key) : NULL;
        after = after && *after == *p ? ebi_match(ebi_skip(after + 1, " "), ":") : NULL;
        if (after && after < end) {
            return ebi_skip(after, " ");
        }
    }
    return "";
}

static eb_status read_type(ebi_npy *head, ebi_reader *r, const char *p)
{
    static const char *const types[] = {"b1", "i1", "i2", "i4",  "i8", "u1",  "u2",  "u4", "u8",
                                        "f2", "f4", "f8", "f16", "c8", "c16", "c32", NULL};
    if (*p == '[') {
        return ebi_refuse(r, NULL, "the .npy array holds records, not numbers");
    }
    if (!ebi_is_one_of(*p, "'\"") || !ebi_is_one_of(p[1], "<>|")) {
        return refuse_header(r, "descr");
    }
    const char *type = p + 2;
    const size_t length = strcspn(type, "'\"\n");
    if (ebi_find_word(type, length, types) < 0 || *type != ebi_lower(*type)) {
        return ebi_refuse(r, NULL, "the .npy type '%s' is not integer, float, complex or boolean",
                          ebi_excerpt_of(p + 1, length + 1).text);
    }
    ebi_array *a = &head->array;
    a->kind = *type == 'b'   ? EBI_ARRAY_BOOLEAN
              : *type == 'i' ? EBI_ARRAY_SIGNED
              : *type == 'u' ? EBI_ARRAY_UNSIGNED
                             : EBI_ARRAY_IEEE;
    a->stride = strtol(type + 1, NULL, 10);
    a->size = *type == 'c' ? a->stride / 2 : a->stride;
    a->big_endian = p[1] == '>';
    return p[1] == '|' && a->size > 1 ? refuse_header(r, "descr") : EB_OK;
}

static eb_status read_shape(ebi_npy *head, ebi_reader *r, const char *p, int most)
{
    if (*p != '(') {
        return refuse_header(r, "shape");
    }
    for (p = ebi_skip(p + 1, " "); ebi_is_digit(*p); head->rank++) {
        if (head->rank == most) {
            return ebi_refuse(r, NULL, "the .npy array has more than %d dimensions", most);
        }
        head->shape[head->rank] = strtol(p, NULL, 10);
        p = ebi_skip(ebi_skip(p, "0123456789"), "L, "); /* Python 2 wrote 3L */
    }
    return *p == ')' ? EB_OK : refuse_header(r, "shape");
}

eb_status ebi_npy_head(ebi_npy *head, ebi_reader *r, const char *start, slong size, int most)
{
    *head = (ebi_npy){.shape = {1, 1, 1}, .end = start + size};
    if (strncmp(start, "\x93NUMPY", VERSION_AT) != 0) {
        return ebi_refuse(r, NULL, "an array does not start as a .npy file does");
    }
    const int version = (unsigned char)start[VERSION_AT];
    const slong offset = LENGTH_AT + (version == 1 ? 2 : 4);
    const slong length =
        offset <= size ? (slong)ebi_load(start + LENGTH_AT, offset - LENGTH_AT, false) : 0;
    if (offset + length > size) {
        return ebi_refuse(r, NULL, "the .npy header is truncated");
    }
    if (version < 1 || version > 3) {
        return ebi_refuse(r, NULL, "the .npy version is %d, not 1, 2 or 3", version);
    }
    const char *header = start + offset;
    const char *data = header + length;
    const char *order = find_value(header, data, "fortran_order");
    head->by_columns = ebi_match(order, "true") != NULL;
    if (!head->by_columns && !ebi_match(order, "false")) {
        return refuse_header(r, "fortran_order");
    }
    head->array.re = data;
    const eb_status status = read_type(head, r, find_value(header, data, "descr"));
    return status == EB_OK ? read_shape(head, r, find_value(header, data, "shape"), most) : status;
}
