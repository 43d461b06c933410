/* One array in NumPy's .npy format: a file, or a member of a .npz archive. */
#ifndef EBI_IO_READ_BINARY_NPY_H
#define EBI_IO_READ_BINARY_NPY_H

#include "io/read/binary/array.h"

enum { EBI_NPY_RANK = 3 };

typedef struct {
    ebi_array array; /* ebi_npy_entries sets its count */
    int rank;
    slong shape[EBI_NPY_RANK]; /* 1 past the rank, so a vector is a column */
    bool by_columns;
    const char *end;
} ebi_npy;

/* Reads the header of the `size` bytes at `start`, which a NUL follows. Refuses a rank above
 * `most`. Where only the type or the rank is refused, array.re is set. */
eb_status ebi_npy_head(ebi_npy *head, ebi_reader *r, const char *start, slong size, int most);
/* Checks that the data has the declared length, and makes the array ready for use. */
eb_status ebi_npy_entries(ebi_npy *head, ebi_reader *r);
/* Reads the array as the matrix. */
eb_status ebi_npy_matrix(ebi_reader *r, const char *start, slong size);

#endif
