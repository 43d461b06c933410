/* Building binary files and zip archives, for the tests and the fuzzer. */
#ifndef TESTS_IO_SAVED_ARCHIVE_H
#define TESTS_IO_SAVED_ARCHIVE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* All zero bytes are an empty one. The data is for free. */
typedef struct {
    uint8_t *data;
    size_t size;
} test_bytes;

void test_put(test_bytes *out, const void *data, size_t size);
/* Little-endian. */
void test_put_word(test_bytes *out, uint64_t word, int size);
/* Deflated, with zlib's wrapping or with none. */
void test_put_packed(test_bytes *out, const test_bytes *content, bool wrapped);

typedef struct {
    bool deflated, zip64;
    test_bytes members, directory;
    int count;
} test_archive;

void test_archive_add(test_archive *archive, const char *name, const test_bytes *content);
/* Consumes the archive. */
test_bytes test_archive_end(test_archive *archive);

#endif
