/* What the commands that take a kernel range over, from their options. */
#ifndef LAB_GRID_H
#define LAB_GRID_H

#include "job.h"
#include "lists.h"

/* In the order of lab_key_compare. */
enum {
    LAB_FAMILY,
    LAB_VARIANT,
    LAB_METHOD,
    LAB_REDUCTION,
    LAB_MULTIPLY,
    LAB_ROUNDING,
    LAB_SETTINGS
};

typedef struct {
    const char *kernel;
    lab_words setting[LAB_SETTINGS];
    lab_numbers n;
    slong seeds;
    bool paper;
    lab_string file, input, cutoffs;
} lab_grid;

/* Also reads --matrix into the job. The grid is for lab_grid_clear whatever the status. */
eb_status lab_grid_parse(lab_grid *grid, cli_job *job, const char *usual_n);
void lab_grid_clear(lab_grid *grid);

/* The combinations of settings, and the key of one of them, without n, bits and seed. */
size_t lab_grid_count(const lab_grid *grid);
lab_key lab_grid_key(const lab_grid *grid, size_t index);

/* Says so if a setting of the grid carries more than b bits. */
void lab_grid_note_longer_numbers(const lab_grid *grid);

/* Opens the results file of --out, if there is one. */
eb_status lab_open_results(cli_job *job);

const char *lab_kernel_name(size_t index);

#endif
