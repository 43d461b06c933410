#include "io/saved/archive.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

void test_put(test_bytes *out, const void *data, size_t size)
{
    uint8_t *grown = realloc(out->data, out->size + size + 1);
    if (!grown) {
        abort();
    }
    if (size > 0) {
        memcpy(grown + out->size, data, size);
    }
    *out = (test_bytes){grown, out->size + size};
}

void test_put_word(test_bytes *out, uint64_t word, int size)
{
    uint8_t bytes[8];
    for (int k = 0; k < 8; k++) {
        bytes[k] = (uint8_t)(word >> 8 * k);
    }
    test_put(out, bytes, (size_t)size);
}

void test_put_packed(test_bytes *out, const test_bytes *content, bool wrapped)
{
    enum { HEAD = 2, CHECKSUM = 4 };
    uLongf size = compressBound(content->size);
    uint8_t *packed = malloc(size);
    if (compress(packed, &size, content->data, content->size) != Z_OK) {
        abort();
    }
    test_put(out, packed + (wrapped ? 0 : HEAD), size - (wrapped ? 0 : HEAD + CHECKSUM));
    free(packed);
}

/* The fields that a member's own header shares with its entry in the directory. */
static void put_common(test_bytes *out, const test_archive *archive, const char *name,
                       const test_bytes *content, size_t packed_size)
{
    test_put_word(out, 45, 4);                                 /* the version, and no flags */
    test_put_word(out, archive->deflated ? Z_DEFLATED : 0, 6); /* and no date */
    test_put_word(out, crc32_z(0, content->data, content->size), 4);
    test_put_word(out, archive->zip64 ? UINT32_MAX : packed_size, 4);
    test_put_word(out, archive->zip64 ? UINT32_MAX : content->size, 4);
    test_put_word(out, strlen(name), 2);
    test_put_word(out, archive->zip64 ? 20 : 0, 2);
}

static void put_name(test_bytes *out, const test_archive *archive, const char *name, size_t size,
                     size_t packed_size)
{
    test_put(out, name, strlen(name));
    if (archive->zip64) {
        test_put_word(out, 1, 2);
        test_put_word(out, 16, 2);
        test_put_word(out, size, 8);
        test_put_word(out, packed_size, 8);
    }
}

void test_archive_add(test_archive *archive, const char *name, const test_bytes *content)
{
    test_bytes packed = {0};
    if (archive->deflated) {
        test_put_packed(&packed, content, false);
    } else {
        test_put(&packed, content->data, content->size);
    }
    test_put(&archive->directory, "PK\1\2\0\0", 6);
    put_common(&archive->directory, archive, name, content, packed.size);
    test_put_word(&archive->directory, 0, 6);
    test_put_word(&archive->directory, 0, 4);
    test_put_word(&archive->directory, archive->members.size, 4);
    put_name(&archive->directory, archive, name, content->size, packed.size);
    test_put(&archive->members, "PK\3\4", 4);
    put_common(&archive->members, archive, name, content, packed.size);
    put_name(&archive->members, archive, name, content->size, packed.size);
    test_put(&archive->members, packed.data, packed.size);
    archive->count++;
    free(packed.data);
}

static void put_directory_place(test_bytes *out, const test_archive *archive, int count_size,
                                int offset_size, bool hidden)
{
    const uint64_t mask = hidden ? UINT64_MAX : 0;
    test_put_word(out, mask | (uint64_t)archive->count, count_size);
    test_put_word(out, mask | (uint64_t)archive->count, count_size);
    test_put_word(out, mask | archive->directory.size, offset_size);
    test_put_word(out, mask | archive->members.size, offset_size);
}

test_bytes test_archive_end(test_archive *archive)
{
    test_bytes out = archive->members;
    test_put(&out, archive->directory.data, archive->directory.size);
    if (archive->zip64) {
        const size_t offset = out.size;
        test_put(&out, "PK\6\6", 4);
        test_put_word(&out, 44, 8);
        test_put(&out, "\55\0\55\0\0\0\0\0\0\0\0\0", 12);
        put_directory_place(&out, archive, 8, 8, false);
        test_put(&out, "PK\6\7\0\0\0\0", 8);
        test_put_word(&out, offset, 8);
        test_put_word(&out, 1, 4);
    }
    test_put(&out, "PK\5\6\0\0\0\0", 8);
    put_directory_place(&out, archive, 2, 4, archive->zip64);
    test_put_word(&out, 0, 2);
    free(archive->directory.data);
    return out;
}
