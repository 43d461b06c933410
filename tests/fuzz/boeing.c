/* Harwell- and Rutherford-Boeing files, after their title. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_read("Title\n", data, size, size % 4);
    return 0;
}
