/* The values of options. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/job.h"

/* K and KiB are 1024 bytes, and KB is 1000, as in coreutils. 0 for an unknown unit. */
static double unit_bytes(const char *unit)
{
    static const char prefixes[] = "KMGT";
    if (!*unit || strcasecmp(unit, "B") == 0) {
        return 1;
    }
    const char *prefix = strchr(prefixes, toupper((unsigned char)*unit));
    const bool binary = !unit[1] || strcasecmp(unit + 1, "iB") == 0;
    if (!prefix || !(binary || strcasecmp(unit + 1, "B") == 0)) {
        return 0;
    }
    return pow(binary ? 1024 : 1000, (double)(prefix - prefixes + 1));
}

eb_status cli_parse_size(size_t *out, const char *text)
{
    char *unit = NULL;
    const double count = strtod(text, &unit);
    const double bytes = count * unit_bytes(unit);
    if (!(bytes >= 1)) {
        return cli_say(EB_ERR_ARGUMENT, "--max-memory needs a size such as 500M or 8G, not '%s'",
                       text);
    }
    *out = bytes < (double)SIZE_MAX ? (size_t)bytes : SIZE_MAX;
    return EB_OK;
}

/* A copy, for flint_free, that ends at the first colon. *rest is what follows it, or NULL. */
static char *split_at_colon(const char **rest, const char *text)
{
    const size_t length = strcspn(text, ":");
    *rest = text[length] ? text + length + 1 : NULL;
    return memcpy(flint_calloc(length + 1, 1), text, length);
}

eb_status cli_parse_index(cli_job *job, const char *text, bool range)
{
    const char *last = NULL;
    char *first = split_at_colon(&last, text);
    eb_status status =
        cli_parse_integer(&job->first, range ? first : text, "--index", EB_ERR_INPUT);
    flint_free(first);
    job->last = job->first;
    if (status == EB_OK && last) {
        status = cli_parse_integer(&job->last, last, "--index", EB_ERR_INPUT);
    }
    if (status == EB_OK && job->first > job->last) {
        return cli_say(EB_ERR_ARGUMENT, "--index %s ends before it starts", text);
    }
    return status;
}

eb_status cli_parse_count(cli_job *job, cli_option_id id)
{
    const char *name = cli_options[id].name;
    const char *text = cli_value(job, id);
    const eb_status status = cli_parse_integer(&job->last, text, name, EB_ERR_INPUT);
    job->first = 1;
    return status == EB_OK && job->last < 1
               ? cli_say(EB_ERR_ARGUMENT, "%s needs a count of at least 1, not %s", name, text)
               : status;
}

static eb_status parse_end(fmpq_t out, bool *finite, const char *text, char sign, eb_ctx *ctx)
{
    const char *word = *text == sign ? text + 1 : sign == '+' ? text : "";
    *finite = *text && strcasecmp(word, "inf") != 0 && strcasecmp(word, "infinity") != 0;
    return *finite ? cli_parse_real(out, text, "--interval", ctx) : EB_OK;
}

eb_status cli_parse_interval(cli_job *job, const char *text)
{
    const char *high = NULL;
    char *low = split_at_colon(&high, text);
    eb_status status = high ? parse_end(job->low, &job->has_low, low, '-', job->ctx)
                            : cli_say(EB_ERR_ARGUMENT, "--interval needs LO:HI, not '%s'", text);
    flint_free(low);
    if (status == EB_OK && high) {
        status = parse_end(job->high, &job->has_high, high, '+', job->ctx);
    }
    if (status == EB_OK && job->has_low && job->has_high && fmpq_cmp(job->low, job->high) > 0) {
        return cli_say(EB_ERR_ARGUMENT, "--interval %s ends before it starts", text);
    }
    return status;
}

eb_status cli_parse_share(cli_job *job, const char *text)
{
    if (strcmp(text, "auto") == 0) {
        return cli_check(eb_share_from_environment(&job->share, &job->shares, job->ctx),
                         "--shard auto", job->ctx);
    }
    char *rest = NULL;
    const slong number = strtol(text, &rest, 10);
    job->shares = *rest == '/' ? strtol(rest + 1, &rest, 10) : 0;
    if (*rest || number < 1 || number > job->shares) {
        return cli_say(EB_ERR_ARGUMENT, "--shard needs I/N with 1 <= I <= N, or auto, not '%s'",
                       text);
    }
    job->share = number - 1;
    return job->shares > EB_MAX_SHARES
               ? cli_say(EB_ERR_LIMIT, "--shard %s is past the limit of %d shares", text,
                         EB_MAX_SHARES)
               : EB_OK;
}
