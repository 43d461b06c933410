/* One run of a command of eigball-lab. A function that returns a failure has said why. */
#ifndef LAB_JOB_H
#define LAB_JOB_H

#include "cli/common/arguments.h"
#include "cli/common/message.h"
#include "results/store.h"
#include "results/text.h"

typedef enum {
    OPTION_N,
    OPTION_BITS,
    OPTION_EPS,
    OPTION_MAX_BITS,
    OPTION_FAMILY,
    OPTION_MATRIX,
    OPTION_SEEDS,
    OPTION_STEPS,
    OPTION_PAPER,
    OPTION_VARIANT,
    OPTION_METHOD,
    OPTION_REDUCTION,
    OPTION_MULTIPLY,
    OPTION_ROUNDING,
    OPTION_CUTOFF,
    OPTION_OMEGA,
    OPTION_QUICK,
    OPTION_FULL,
    OPTION_ONLY,
    OPTION_X,
    OPTION_Y,
    OPTION_RESULTS,
    OPTION_FOLDER,
    OPTION_OUTPUT,
    OPTION_SAVE,
    OPTION_SHARD,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_MANUAL,
    OPTION_END
} lab_option;

struct cli_job {
    cli_arguments arguments;
    eb_ctx *ctx; /* for reading and writing; each cell has contexts of its own */
    eb_output *output;
    lab_store store;
    slong format;       /* of new rows: the first that holds the settings */
    eb_exact *matrix;   /* of --matrix */
    size_t done, total; /* units of work, for the progress bar */
    double next_notice; /* by cli_now */
};

static inline const char *lab_value(const cli_job *job, lab_option id)
{
    return job->arguments.value[id];
}

/* Tells the user that unit `done` of the work begins. */
void lab_show_progress(cli_job *job, const lab_key *key);
/* The cell of a complete key: from the store, or else run now and kept. */
eb_status lab_obtain(const lab_cell **out, cli_job *job, const lab_key *key);
/* The cell at a b whose error and loss of orthogonality are at most 2^-goal, while those at b - 1
 * are not; NULL if `most` bits are too few. Rounding is uneven, so a smaller b may reach it by
 * luck.
 */
eb_status lab_least_bits(const lab_cell **out, cli_job *job, lab_key key, double goal, slong most);

/* The stream of --out, which gets its name from lab_commit; else standard output. */
eb_status lab_open_output(FILE **out, cli_job *job);
eb_status lab_commit(cli_job *job);

eb_status lab_sweep(cli_job *job);
eb_status lab_count(cli_job *job);
eb_status lab_search_worst(cli_job *job);
eb_status lab_merge(cli_job *job);
eb_status lab_minbits(cli_job *job);
eb_status lab_claims(cli_job *job);
eb_status lab_plot(cli_job *job);

/* The choices of --x and --y. */
const char *lab_abscissa_name(size_t index);
const char *lab_ordinate_name(size_t index);

#endif
