#include <eigball/core.h>
#include <eigball/version.h>

#define LOOK_UP(names, index)                                                                      \
    ((size_t)(index) < sizeof(names) / sizeof((names)[0]) ? (names)[index] : NULL)

const char *eb_version(void)
{
    return EB_VERSION_STRING;
}

const char *eb_status_name(eb_status status)
{
    static const char *const names[] = {"ok",    "bad-input", "bad-argument", "not-reached",
                                        "limit", "io-error",  "cancelled"};
    return LOOK_UP(names, status);
}

const char *eb_method_name(eb_method method)
{
    static const char *const names[] = {"auto", "refine", "ql", "dc", "bini-pan"};
    return LOOK_UP(names, method);
}

const char *eb_reduction_name(eb_reduction reduction)
{
    static const char *const names[] = {"auto", "schoenhage", "householder"};
    return LOOK_UP(names, reduction);
}

const char *eb_multiply_name(eb_multiply multiply)
{
    static const char *const names[] = {"auto", "fast", "strassen", "classical"};
    return LOOK_UP(names, multiply);
}

const char *eb_rounding_name(eb_rounding rounding)
{
    static const char *const names[] = {"nearest", "zero", "up", "down", "stochastic"};
    return LOOK_UP(names, rounding);
}

const char *eb_count_name(eb_count kind)
{
    static const char *const names[] = {"add", "mul", "div", "sqrt", "elementary", "integer"};
    return LOOK_UP(names, kind);
}
