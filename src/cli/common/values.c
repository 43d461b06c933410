#include "cli/common/values.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cli/common/message.h"

enum { LONGEST_CUTOFF = 64 };

const char *cli_method_name(size_t index)
{
    return eb_method_name((eb_method)index);
}

const char *cli_reduction_name(size_t index)
{
    return eb_reduction_name((eb_reduction)index);
}

const char *cli_multiply_name(size_t index)
{
    return eb_multiply_name((eb_multiply)index);
}

const char *cli_rounding_name(size_t index)
{
    return eb_rounding_name((eb_rounding)index);
}

static bool is_named(const char *setting, const char *name)
{
    return setting && strcmp(setting, name) == 0;
}

eb_status cli_check_rounding(const char *rounding, const char *method, const char *multiply)
{
    const char *other = is_named(multiply, "fast")   ? "--multiply fast"
                        : is_named(method, "refine") ? "--method refine"
                                                     : NULL;
    return other && rounding && !is_named(rounding, "nearest")
               ? cli_say(EB_ERR_ARGUMENT,
                         "--rounding %s does not apply to %s, which does not "
                         "round each operation to b bits",
                         rounding, other)
               : EB_OK;
}

void cli_note_longer_numbers(const char *method, const char *multiply)
{
    if (is_named(multiply, "fast")) {
        cli_say(EB_OK, "--multiply fast carries more than b bits: a sum of products is rounded "
                       "once, and the plane rotations of a band run on 128 bits or more");
    }
    if (is_named(method, "refine")) {
        cli_say(EB_OK, "--method refine starts in double precision, whatever b is, and those "
                       "operations are not counted");
    }
    if (is_named(method, "bini-pan")) {
        cli_say(EB_OK, "bini-pan carries more than b bits: after the reduction it computes with "
                       "exact integers");
    }
}

static bool is_digits(const char *text)
{
    return *text && !text[strspn(text, "0123456789")];
}

eb_status cli_parse_integer(slong *out, const char *text, const char *what, eb_status overflow)
{
    if (!is_digits(text + (*text == '-' || *text == '+'))) {
        return cli_say(EB_ERR_ARGUMENT, "%s needs a whole number, not '%s'", what, text);
    }
    errno = 0;
    *out = strtol(text, NULL, 10);
    if (errno == ERANGE) {
        const eb_status status = *out < 0 && overflow == EB_ERR_LIMIT ? EB_ERR_ARGUMENT : overflow;
        return cli_say(status, "%s %s is %s", what, text,
                       status == EB_ERR_LIMIT ? "past the limit" : "out of range");
    }
    return EB_OK;
}

eb_status cli_parse_seed(uint64_t *out, const char *text)
{
    errno = 0;
    *out = strtoull(text, NULL, 10);
    if (!is_digits(text) || errno == ERANGE) {
        return cli_say(EB_ERR_ARGUMENT, "--seed needs a whole number below 2^64, not '%s'", text);
    }
    return EB_OK;
}

eb_status cli_parse_real(fmpq_t out, const char *text, const char *what, eb_ctx *ctx)
{
    const eb_status status = eb_parse_number(out, NULL, NULL, text, 0, ctx);
    return cli_check(status == EB_ERR_INPUT ? EB_ERR_ARGUMENT : status, what, ctx);
}

eb_status cli_set_cutoff(eb_ctx *ctx, const char *text)
{
    const char *equals = strchr(text, '=');
    if (!equals) {
        return cli_say(EB_ERR_ARGUMENT, "--cutoff needs NAME=VALUE, not '%s'", text);
    }
    char name[LONGEST_CUTOFF];
    (void)snprintf(name, sizeof name, "%.*s", (int)(equals - text), text);
    size_t index = 0;
    slong value = 0;
    eb_status status = cli_choose(&index, name, eb_cutoff_name, "cutoff");
    if (status == EB_OK) {
        status = cli_parse_integer(&value, equals + 1, "--cutoff", EB_ERR_ARGUMENT);
    }
    return status != EB_OK ? status : cli_check(eb_ctx_set_cutoff(ctx, name, value), name, ctx);
}
