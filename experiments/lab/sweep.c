/* The cells of a grid: run by `sweep`, or modelled by `count`. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "grid.h"
#include "kernels/kernels.h"
#include "model/model.h"

static const double max_cells = 1e6;

/* Of the cells in their order, the shard runs those at `index` modulo `count`. */
typedef struct {
    size_t index, count;
} shard;

static eb_status parse_shard(shard *out, const char *text)
{
    const char *slash = strchr(text, '/');
    if (!slash) {
        return cli_say(EB_ERR_ARGUMENT, "--shard needs I/N, such as 2/8, not '%s'", text);
    }
    char first[32];
    slong index = 0;
    slong count = 0;
    (void)snprintf(first, sizeof first, "%.*s", (int)(slash - text), text);
    eb_status status = lab_number_parse(&count, slash + 1, "the N of --shard", 1, WORD_MAX);
    if (status == EB_OK) {
        status = lab_number_parse(&index, first, "the I of --shard", 1, WORD_MAX);
    }
    if (status == EB_OK && index > count) {
        status = cli_say(EB_ERR_ARGUMENT, "--shard %s: I runs from 1 to N", text);
    }
    *out = (shard){(size_t)index - 1, (size_t)count};
    return status;
}

static lab_key cell_key(const lab_grid *grid, const lab_numbers *bits, size_t index)
{
    const size_t seeds = (size_t)grid->seeds;
    lab_key key = lab_grid_key(grid, index / seeds / bits->count / grid->n.count);
    key.n = grid->n.value[index / seeds / bits->count % grid->n.count];
    key.bits = bits->value[index / seeds % bits->count];
    key.seed = (slong)(index % seeds) + 1;
    return key;
}

static size_t count_cells(const lab_grid *grid, const lab_numbers *bits)
{
    return lab_grid_count(grid) * grid->n.count * bits->count * (size_t)grid->seeds;
}

static eb_status run_cells(cli_job *job, const lab_grid *grid, const lab_numbers *bits, shard part)
{
    eb_status status = lab_open_results(job);
    if (status != EB_OK) {
        return status;
    }
    const size_t cells = count_cells(grid, bits);
    size_t stored = 0;
    for (size_t k = part.index; k < cells; k += part.count) {
        const lab_key key = cell_key(grid, bits, k);
        stored += lab_store_find(&job->store, &key) != NULL;
        job->total++;
    }
    if (stored) {
        cli_say(EB_OK, "%s has %zu of the %zu cells", job->store.path, stored, job->total);
    }
    lab_grid_note_longer_numbers(grid);
    size_t unanswered = 0;
    puts(lab_header(job->format));
    status = cli_flush_stdout();
    for (size_t k = part.index; status == EB_OK && k < cells; k += part.count, job->done++) {
        const lab_key key = cell_key(grid, bits, k);
        const lab_cell *cell = NULL;
        status = lab_obtain(&cell, job, &key);
        if (status == EB_OK) {
            unanswered += strcmp(cell->outcome.status, "ok") != 0;
            cli_progress_erase();
            (void)lab_cell_write(stdout, cell, job->format);
            status = cli_flush_stdout();
        }
    }
    if (unanswered) {
        cli_say(EB_OK,
                "cells with the error inf: %zu; status 'failed' is a breakdown at those bits, and "
                "'undefined' a problem without an answer",
                unanswered);
    }
    return status;
}

static void add_count(lab_string *table, const lab_key *key, const lab_prediction *cost,
                      const char *omega)
{
    const lab_integer unit = 1000000000000000000;
    lab_append(table, "%s,", key->kernel);
    lab_append_field(table, key->family);
    lab_append(table, ",%ld,%ld,%ld,", key->n, key->bits, key->seed);
    lab_append(table, cost->flops < unit ? "%.0ld%ld" : "%ld%018ld", (slong)(cost->flops / unit),
               (slong)(cost->flops % unit));
    lab_append(table, ",%.6e,%s,%s,%s,%s,%s,%s,%s,%s,%s\n", cost->bitops,
               cost->counted ? "counted" : "modelled", key->variant, key->method, key->reduction,
               key->multiply, key->cutoffs, key->rounding, key->paper, omega);
}

static eb_status model_cells(cli_job *job, const lab_grid *grid, const lab_numbers *bits,
                             shard part)
{
    const char *text = lab_value(job, OPTION_OMEGA);
    char *end = NULL;
    const double omega = text ? strtod(text, &end) : 0;
    if (text && (*end || !isdigit((unsigned char)*text) || omega < 2 || omega > 3)) {
        return cli_say(EB_ERR_ARGUMENT, "--omega needs a number from 2 to 3, not '%s'", text);
    }
    lab_string table = {0};
    lab_append(&table,
               "kernel,family,n,bits,seed,flops,bitops,basis,variant,method,reduction,multiply,"
               "cutoffs,rounding,paper,omega\n");
    eb_status status = EB_OK;
    for (size_t k = part.index; status == EB_OK && k < count_cells(grid, bits); k += part.count) {
        lab_key key = cell_key(grid, bits, k);
        key.method =
            *key.method && !lab_value(job, OPTION_METHOD) ? lab_paper_method(&key) : key.method;
        lab_prediction cost = {0};
        status = lab_predict(&cost, &key, job->matrix, omega, job->ctx);
        add_count(&table, &key, &cost, text ? text : "");
    }
    FILE *out = NULL;
    status = status != EB_OK ? status : lab_open_output(&out, job);
    if (status == EB_OK) {
        (void)fputs(table.text, out);
        status = lab_commit(job);
    }
    flint_free(table.text);
    return status;
}

static eb_status over_grid(cli_job *job, const char *usual_bits,
                           eb_status (*visit)(cli_job *, const lab_grid *, const lab_numbers *,
                                              shard))
{
    const char *bits_text = lab_value(job, OPTION_BITS);
    const char *shard_text = lab_value(job, OPTION_SHARD);
    lab_grid grid;
    lab_numbers bits = {0};
    shard part = {0, 1};
    eb_status status = lab_grid_parse(&grid, job, "16,32");
    if (status == EB_OK) {
        status =
            lab_numbers_parse(&bits, bits_text ? bits_text : usual_bits, "--bits", 2, LAB_MAX_BITS);
    }
    if (status == EB_OK && shard_text) {
        status = parse_shard(&part, shard_text);
    }
    if (status == EB_OK &&
        (double)(lab_grid_count(&grid) * grid.n.count) * (double)bits.count * (double)grid.seeds >
            max_cells) {
        status = cli_say(EB_ERR_LIMIT, "the sweep is past the limit of %.0f cells", max_cells);
    }
    if (status == EB_OK) {
        status = visit(job, &grid, &bits, part);
    }
    lab_numbers_clear(&bits);
    lab_grid_clear(&grid);
    return status;
}

eb_status lab_sweep(cli_job *job)
{
    return over_grid(job, "24,53,128", run_cells);
}

eb_status lab_count(cli_job *job)
{
    return over_grid(job, "53", model_cells);
}
