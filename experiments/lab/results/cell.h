/* One run of one kernel, and its row in a results file. docs/lab.md, "Results files". */
#ifndef LAB_CELL_H
#define LAB_CELL_H

#include <eigball.h>
#include <stdio.h>

enum {
    LAB_FORMAT = 2, /* the latest */
    LAB_MAX_TEXT = 4000,
    LAB_MAX_BITS = 1 << 20 /* leaves the measures room below the limit of the library */
};

/* All that determines a run. A setting that the kernel does not have is "". */
typedef struct {
    const char *kernel;
    const char *family; /* a gallery name, or "file:" and a path */
    const char *input;  /* a checksum of the file's matrix */
    const char *variant, *method, *reduction, *multiply;
    const char *cutoffs;          /* NAME=VALUE, separated by spaces */
    const char *rounding, *paper; /* the latter is "yes" or "no" */
    slong n, bits, seed;
} lab_key;

/* Sizes are held as logarithms to base 2, which no precision takes out of range, and are NAN where
 * they do not apply. */
typedef struct {
    const char *status;
    double error, orthogonality, condition;
    slong flops;
    double bitops, seconds;
    slong steps, used_bits;
} lab_outcome;

/* A cell is one block, for flint_free, with its strings inside. */
typedef struct {
    lab_key key;
    lab_outcome outcome;
    const char *version;
    slong format;
    unsigned long
        digest;      /* of what every format holds but the time: equal in two runs that agree */
    const char *row; /* without a line end */
} lab_cell;

/* The first line of a file of that format. */
const char *lab_header(slong format);

/* The cell as it will read back from its row, so that fresh and stored cells give the same fits. */
lab_cell *lab_cell_new(const lab_key *key, const lab_outcome *outcome, slong format);
/* Writes its line, in its own format or another that holds it. False if that fails. */
bool lab_cell_write(FILE *out, const lab_cell *cell, slong format);
/* The cell whose row begins the `length` bytes of `text`; NULL if there is none. */
lab_cell *lab_cell_parse(const char *text, size_t length);
/* The format that a line claims, in the last field but one; 0 if it does not end as rows do. */
slong lab_row_format(const char *text, size_t length);

bool lab_key_is_paper(const lab_key *key);
/* The order of sweeps and of merged files. */
int lab_key_compare(const lab_key *a, const lab_key *b);

/* The larger of the error and the loss of orthogonality. */
double lab_worst(const lab_outcome *outcome);

#endif
