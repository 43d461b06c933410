#include "job.h"

static void write_cells(FILE *out, const lab_store *store)
{
    size_t disputed = 0;
    slong format = FLINT_MAX(store->format, 1);
    for (size_t k = 0; k < store->count; k++) {
        format = FLINT_MAX(format, store->cells[k]->format);
    }
    (void)fprintf(out, "%s\n", lab_header(format));
    for (size_t k = 0; k < store->count; k++) {
        (void)lab_cell_write(out, store->cells[k], format);
        disputed += k > 0 && lab_key_compare(&store->cells[k - 1]->key, &store->cells[k]->key) == 0;
    }
    if (disputed) {
        cli_say(EB_OK, "cells that the files disagree on, kept in each form: %zu", disputed);
    }
}

eb_status lab_merge(cli_job *job)
{
    lab_damage damage = {0};
    lab_store_read(&job->store, &damage, job->arguments.operand, job->arguments.operands);
    /* The output may be one of the inputs, and must not replace what could not be read. */
    if (damage.foreign) {
        return cli_say(EB_ERR_INPUT, "nothing was written");
    }
    FILE *out = NULL;
    eb_status status = lab_open_output(&out, job);
    if (status == EB_OK) {
        write_cells(out, &job->store);
        status = lab_commit(job);
    }
    if (status == EB_OK && damage.damaged) {
        status = cli_say(EB_ERR_INPUT,
                         "kept all %zu good cells, and dropped the damage; a sweep with --out runs "
                         "the cells that its file lacks",
                         job->store.count);
    }
    return status;
}
