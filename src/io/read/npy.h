/* The header of a NumPy .npy file. */
#ifndef EBI_IO_READ_NPY_H
#define EBI_IO_READ_NPY_H

#include "io/read/reader.h"

typedef struct {
    char kind;  /* b, i, u, f or c */
    slong size; /* of an entry, in bytes */
    bool big_endian, by_columns;
    slong rows, cols;
    const char *data;
} ebi_npy;

eb_status ebi_npy_head(ebi_npy *head, ebi_reader *r);

#endif
