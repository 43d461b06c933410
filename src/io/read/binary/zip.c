/* An archive ends in a record that points to a directory, whose entries point to the members. The
 * offsets within records are those of PKWARE's APPNOTE, section 4.3. */
#include "io/read/binary/zip.h"

#include <zlib.h>

#include "io/read/binary/array.h"

enum { END_SIZE = 22, LOCATOR_SIZE = 20, END64_SIZE = 56, ENTRY_SIZE = 46, LOCAL_SIZE = 30 };
enum { LONGEST_COMMENT = 0xffff, ENCRYPTED = 1, STORED = 0, DEFLATED = 8 };

static uint64_t field(const char *record, slong offset, slong size)
{
    return ebi_load(record + offset, size, false);
}

/* The `size` bytes at `offset`, if they are in the file and start with the signature; else NULL. */
static const char *record_at(const ebi_reader *r, uint64_t offset, uint64_t size,
                             const char *signature)
{
    const uint64_t whole = (uint64_t)(r->end - r->start);
    const bool inside = offset <= whole && size <= whole - offset;
    return inside && strncmp(r->start + offset, signature, strlen(signature)) == 0
               ? r->start + offset
               : NULL;
}

static bool find_directory(uint64_t *offset, uint64_t *count, const ebi_reader *r)
{
    const char *end = NULL;
    uint64_t at = (uint64_t)(r->end - r->start) - END_SIZE + 1;
    for (int k = 0; !end && k <= LONGEST_COMMENT; k++) {
        end = record_at(r, --at, END_SIZE, "PK\5\6");
    }
    if (!end) {
        return false;
    }
    const char *locator = record_at(r, at - LOCATOR_SIZE, LOCATOR_SIZE, "PK\6\7");
    const char *end64 = locator ? record_at(r, field(locator, 8, 8), END64_SIZE, "PK\6\6") : NULL;
    *count = end64 ? field(end64, 32, 8) : field(end, 10, 2);
    *offset = end64 ? field(end64, 48, 8) : field(end, 16, 4);
    return *count <= at / ENTRY_SIZE;
}

/* Those of the three values that are all ones stand, in order, in the extra field with the tag 1.
 */
static void widen(uint64_t values[3], const char *extra, const char *end)
{
    while (end - extra >= 4) {
        const bool zip64 = field(extra, 0, 2) == 1;
        const char *p = extra + 4;
        extra = p + ebi_min((slong)field(extra, 2, 2), end - p);
        for (int k = 0; zip64 && k < 3 && extra - p >= 8; k++) {
            if (values[k] == UINT32_MAX) {
                values[k] = field(p, 0, 8);
                p += 8;
            }
        }
    }
}

/* Reads the directory's entry at *offset, and moves past it. */
static bool read_entry(ebi_zip_member *m, uint64_t *offset, const ebi_reader *r)
{
    enum { SIZE, PACKED_SIZE, LOCAL_OFFSET };
    const char *entry = record_at(r, *offset, ENTRY_SIZE, "PK\1\2");
    const uint64_t length =
        entry ? ENTRY_SIZE + field(entry, 28, 2) + field(entry, 30, 2) + field(entry, 32, 2) : 0;
    if (!entry || !record_at(r, *offset, length, "")) {
        return false;
    }
    *offset += length;
    *m = (ebi_zip_member){.name = entry + ENTRY_SIZE,
                          .name_length = field(entry, 28, 2),
                          .flags = field(entry, 8, 2),
                          .method = field(entry, 10, 2),
                          .checksum = field(entry, 16, 4)};
    uint64_t values[] = {field(entry, 24, 4), field(entry, 20, 4), field(entry, 42, 4)};
    const char *extra = m->name + m->name_length;
    widen(values, extra, extra + field(entry, 30, 2));
    m->size = values[SIZE];
    m->packed_size = values[PACKED_SIZE];
    const char *local = record_at(r, values[LOCAL_OFFSET], LOCAL_SIZE, "PK\3\4");
    if (local) {
        const uint64_t head = LOCAL_SIZE + field(local, 26, 2) + field(local, 28, 2);
        m->data = record_at(r, values[LOCAL_OFFSET] + head, m->packed_size, "");
    }
    return m->data != NULL;
}

eb_status ebi_zip_list(ebi_zip *zip, ebi_reader *r)
{
    uint64_t offset = 0;
    uint64_t count = 0;
    bool whole = find_directory(&offset, &count, r);
    *zip = (ebi_zip){.count = whole ? (slong)count : 0};
    zip->members = ebi_alloc(zip->count, sizeof *zip->members);
    /* Members that overlap would give the same bytes any number of times. */
    slong room = r->end - r->start;
    for (slong k = 0; whole && k < zip->count; k++) {
        whole = read_entry(zip->members + k, &offset, r);
        room -= whole ? (slong)zip->members[k].packed_size : 0;
    }
    return whole && room >= 0 ? EB_OK
                              : ebi_refuse(r, NULL, "the zip archive is truncated or damaged");
}

eb_status ebi_zip_extract(ebi_bytes *out, ebi_zip *zip, slong k, ebi_reader *r)
{
    const ebi_zip_member *m = zip->members + k;
    const ebi_excerpt name = ebi_excerpt_of(m->name, m->name_length);
    if ((m->flags & ENCRYPTED) || (m->method != STORED && m->method != DEFLATED)) {
        return ebi_refuse(r, NULL, "the zip member %s is %s; extract it first", name.text,
                          m->flags & ENCRYPTED ? "encrypted" : "packed otherwise than by deflate");
    }
    eb_status status =
        ebi_check_memory(r->ctx, ebi_reader_held(r) + (double)m->size, "the unpacked input");
    if (status == EB_OK && m->method == STORED) {
        status = ebi_bytes_append(out, m->data, m->packed_size, r->ctx);
    } else if (status == EB_OK) {
        /* One byte more, so that the end of the stream is seen without growing. */
        const size_t room = FLINT_MIN(m->size, ebi_unpacked_limit(m->packed_size)) + 1;
        status = ebi_bytes_reserve(out, room, r->ctx);
        if (status == EB_OK) {
            status =
                ebi_inflate(out, m->data, m->packed_size, EBI_PACKED_ZIP, &zip->budget, r->ctx);
        }
    }
    if (status == EB_OK &&
        (out->size != m->size || crc32_z(0, (const Bytef *)out->data, out->size) != m->checksum)) {
        return ebi_refuse(r, NULL, "the zip member %s is damaged: its checksum is wrong",
                          name.text);
    }
    return status;
}
