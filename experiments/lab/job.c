#include "job.h"

#include <math.h>
#include <string.h>

#include "cli/common/process.h"
#include "kernels/kernels.h"

/* Seconds between lines of progress, where standard error is a log and has no bar. */
static const double notice_delay = 10;

void lab_show_progress(cli_job *job, const lab_key *key)
{
    char stage[96];
    (void)snprintf(stage, sizeof stage, "%zu/%zu %s, n = %ld, %ld bits", job->done + 1, job->total,
                   key->kernel, key->n, key->bits);
    if (cli_progress_show(stage, (double)job->done / (double)job->total)) {
        return;
    }
    const double now = cli_now();
    if (job->next_notice > 0 && now >= job->next_notice) {
        cli_say(EB_OK, "at %s", stage);
    }
    if (now >= job->next_notice) {
        job->next_notice = now + notice_delay;
    }
}

eb_status lab_obtain(const lab_cell **out, cli_job *job, const lab_key *key)
{
    *out = lab_store_find(&job->store, key);
    if (*out) {
        return EB_OK;
    }
    lab_show_progress(job, key);
    lab_outcome outcome;
    const eb_status status = lab_run_trial(&outcome, key, job->matrix);
    if (status != EB_OK) {
        return status;
    }
    lab_cell *cell = lab_cell_new(key, &outcome, job->format);
    if (!cell) {
        return cli_say(EB_ERR_LIMIT, "the cell of %s does not fit a row", key->family);
    }
    *out = lab_store_insert(&job->store, cell);
    return lab_store_keep(&job->store, *out);
}

/* An error below 1/4 halves with each bit, which points at the answer. A larger one says nothing.
 */
static slong next_guess(const lab_cell *cell, double goal, slong low, slong high, int round)
{
    const double error = lab_worst(&cell->outcome);
    const slong bits = cell->key.bits;
    const bool telling = isfinite(error) && error < -2 && round < 8;
    const slong guess = telling ? bits + (slong)ceil(error + goal)
                                : FLINT_MIN(2 * low + (slong)goal, low + (high - low) / 2);
    return FLINT_MAX(FLINT_MIN(guess, high - 1), low + 1);
}

eb_status lab_least_bits(const lab_cell **out, cli_job *job, lab_key key, double goal, slong most)
{
    slong low = 1;         /* too few */
    slong high = most + 1; /* enough, once *out is set */
    *out = NULL;
    key.bits = FLINT_MIN((slong)(goal + log2((double)key.n)) + 2, most);
    for (int round = 0; high - low > 1; round++) {
        const lab_cell *cell = NULL;
        const eb_status status = lab_obtain(&cell, job, &key);
        if (status != EB_OK) {
            return status;
        }
        if (lab_worst(&cell->outcome) <= -goal) {
            high = key.bits;
            *out = cell;
        } else {
            low = key.bits;
        }
        key.bits = next_guess(cell, goal, low, high, round);
    }
    return EB_OK;
}

eb_status lab_open_output(FILE **out, cli_job *job)
{
    const char *path = lab_value(job, OPTION_OUTPUT);
    *out = stdout;
    return !path || strcmp(path, "-") == 0
               ? EB_OK
               : cli_check(eb_output_open(out, job->output, path, job->ctx), NULL, job->ctx);
}

eb_status lab_commit(cli_job *job)
{
    return cli_check(cli_commit(), NULL, job->ctx);
}
