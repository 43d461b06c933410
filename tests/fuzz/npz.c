/* .npz archives. Few changes to an archive would pass its checksums, so an input that is none is a
 * list of members, each "NAME:HEADER\nDATA" and ended by "~~", which are packed here. */
#include "fuzz/fuzz.h"
#include "io/saved/archive.h"

enum { MOST_MEMBERS = 8, LONGEST_NAME = 16 };

static size_t span_before(const uint8_t *data, size_t size, const char *stop)
{
    size_t length = 0;
    while (length + strlen(stop) <= size && memcmp(data + length, stop, strlen(stop)) != 0) {
        length++;
    }
    return length + strlen(stop) <= size ? length : size;
}

static void add_member(test_archive *archive, const uint8_t *data, size_t size)
{
    const size_t colon = span_before(data, size, ":");
    const size_t line = span_before(data, size, "\n");
    if (colon >= line || line == size || colon > LONGEST_NAME) {
        return;
    }
    char name[LONGEST_NAME + sizeof ".npy"];
    (void)snprintf(name, sizeof name, "%.*s.npy", (int)colon, (const char *)data);
    test_bytes array = {0};
    test_put(&array, "\x93NUMPY\1", 8);
    test_put_word(&array, line - colon, 2);
    test_put(&array, data + colon + 1, size - colon - 1);
    test_archive_add(archive, name, &array);
    free(array.data);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size >= 2 && data[0] == 'P' && data[1] == 'K') {
        fuzz_read("", data, size, 0);
        return 0;
    }
    test_archive archive = {.deflated = size % 2, .zip64 = size % 4 > 1};
    for (size_t at = 0; at < size && archive.count < MOST_MEMBERS;) {
        const size_t length = span_before(data + at, size - at, "~~");
        add_member(&archive, data + at, length);
        at += length + 2;
    }
    test_bytes file = test_archive_end(&archive);
    fuzz_read("", file.data, file.size, 0);
    free(file.data);
    return 0;
}
