#include "support/test.h"

#if EB_VERSION < EB_VERSION_NUMBER(1, 1, 0) || EB_VERSION <= EB_VERSION_NUMBER(1, 0, 99)
#error "the preprocessor must be able to compare versions"
#endif

TEST(the_headers_the_library_and_the_package_have_one_version)
{
    char parts[32];
    (void)snprintf(parts, sizeof parts, "%d.%d.%d", EB_VERSION_MAJOR, EB_VERSION_MINOR,
                   EB_VERSION_PATCH);
    ck_assert_str_eq(EB_VERSION_STRING, parts);
    ck_assert_str_eq(EB_VERSION_STRING, PACKAGE_VERSION);
    ck_assert_str_eq(EB_VERSION_STRING, eb_version());
}
