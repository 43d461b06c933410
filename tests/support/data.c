#include <unistd.h>

#include "support/test.h"

const char *test_data_path(const char *name)
{
    static char path[4096];
    const char *folder = getenv("EIGBALL_DATA");
    (void)snprintf(path, sizeof path, "%s/%s", folder ? folder : "", name);
    if (!folder || access(path, R_OK) != 0) {
        test_skip("the folder named by EIGBALL_DATA lacks the reference data");
    }
    return path;
}

arb_ptr test_read_reference(const char *path, slong *count)
{
    FILE *file = fopen(path, "r");
    ck_assert_ptr_nonnull(file);
    char word[256];
    arb_ptr values = NULL;
    for (*count = 0; fscanf(file, "%255s", word) == 1; ++*count) {
        values = flint_realloc(values, (size_t)(*count + 1) * sizeof *values);
        arb_ptr value = values + *count;
        arb_init(value);
        ck_assert_int_eq(arb_set_str(value, word, 400), 0);
        /* 80 digits are given. */
        arb_get_mag(arb_radref(value), value);
        mag_mul_2exp_si(arb_radref(value), arb_radref(value), -260);
    }
    (void)fclose(file);
    return values;
}
