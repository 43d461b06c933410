/* One run of a command: its settings, its files, and how it went. A function that returns a failure
 * has said why. */
#ifndef CLI_JOB_H
#define CLI_JOB_H

#include "cli/common/arguments.h"
#include "cli/common/message.h"
#include "cli/common/values.h"
#include "cli/table.h"

enum { CLI_MESSAGE_SIZE = 1024 };

struct cli_job {
    const char *program; /* as it was called */
    cli_arguments arguments;
    const char *printed_command; /* for JSON, if it is not the one that runs */
    eb_ctx *ctx;
    eb_output *output;

    slong digits;    /* of a digits goal, else 0 */
    slong bits;      /* of a bits goal, else 0 */
    mag_t tolerance; /* 10^-digits or eps, rounded down; 0 for a bits goal */
    bool certify;
    eb_route route;
    cli_format format;
    int threads;
    slong first, last; /* of --index, --lowest or --highest, from 1; else 0 */
    fmpq_t low, high;  /* of --interval */
    bool has_low, has_high;
    fmpq_t shift;
    bool definite_a;
    slong share, shares; /* of --shard, from 0; else there are no shares */

    eb_exact *a, *b;
    const char *a_name;
    bool read_stdin;
    bool keep_files;

    eb_status outcome; /* of the driver: EB_OK or EB_NOT_REACHED */
    char shortfall[CLI_MESSAGE_SIZE];
    double started, loaded, solved; /* by cli_now */
};

static inline const char *cli_value(const cli_job *job, cli_option_id id)
{
    return job->arguments.value[id];
}

/* Turns the text of the options into the fields above and the context's settings. */
eb_status cli_apply_options(cli_job *job);
/* Sets the goal and the tolerance from job->digits. */
eb_status cli_aim_at_digits(cli_job *job);

eb_status cli_parse_size(size_t *out, const char *text);
/* The options that take I[:J], LO:HI and I/N. */
eb_status cli_parse_index(cli_job *job, const char *text, bool range);
eb_status cli_parse_interval(cli_job *job, const char *text);
eb_status cli_parse_share(cli_job *job, const char *text);
/* --lowest or --highest, as the range 1:K. */
eb_status cli_parse_count(cli_job *job, cli_option_id id);

typedef enum { CLI_GENERAL, CLI_HERMITIAN } cli_kind;

bool cli_is_formula(const char *operand);
/* Reads a file, or standard input for "-", with the flags of eb_read_file. */
eb_status cli_read(eb_exact **out, cli_job *job, const char *path, unsigned flags);
/* Reads A, the last operand, and the B of a pencil. */
eb_status cli_load(cli_job *job, cli_kind kind);
/* EB_ERR_INPUT unless the range, if there is one, lies within 1 .. count. If it comes from the
 * option `from_end`, it moves to the end. */
eb_status cli_place_range(cli_job *job, slong count, cli_option_id from_end);

/* Takes a driver's status. EB_OK when there is a result to print, goal reached or not. */
eb_status cli_solved(cli_job *job, eb_status status);

void cli_print_stats(const cli_job *job);

#endif
