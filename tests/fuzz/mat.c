/* MAT-files. An input that starts with a version and a byte order gets the rest of a header. */
#include "fuzz/fuzz.h"

enum { TEXT = 124 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char header[TEXT + 1] = "";
    if (size >= 4 && (memcmp(data + 2, "IM", 2) == 0 || memcmp(data + 2, "MI", 2) == 0)) {
        (void)snprintf(header, sizeof header, "%-*s", TEXT, "MATLAB 5.0 MAT-file");
    }
    fuzz_read(header, data, size, 0);
    return 0;
}
