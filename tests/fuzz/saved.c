/* Octave's text, printed coordinates, and eigball's own CSV and JSON. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_read("", data, size, size % 4);
    return 0;
}
