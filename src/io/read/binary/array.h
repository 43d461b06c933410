/* Arrays of binary numbers, and the matrices that are laid out in them. */
#ifndef EBI_IO_READ_BINARY_ARRAY_H
#define EBI_IO_READ_BINARY_ARRAY_H

#include "io/read/reader.h"

typedef enum {
    EBI_ARRAY_BOOLEAN,
    EBI_ARRAY_SIGNED,
    EBI_ARRAY_UNSIGNED,
    EBI_ARRAY_IEEE, /* of 2, 4, 8 or 16 bytes */
    EBI_ARRAY_X87   /* 80 bits, padded to 16 bytes */
} ebi_array_kind;

typedef struct {
    ebi_array_kind kind;
    slong size; /* of a real number, in bytes */
    bool big_endian;
    const char *re, *im; /* the parts of the first entry; `im` is NULL in a real array */
    slong stride;        /* from one entry to the next, in bytes */
    slong count;
} ebi_array;

/* The unsigned integer of at most 8 bytes at p. */
static inline uint64_t ebi_load(const char *p, slong size, bool big_endian)
{
    uint64_t word = 0;
    for (slong k = 0; k < size; k++) {
        word = word << 8 | (unsigned char)p[big_endian ? k : size - 1 - k];
    }
    return word;
}

/* Sets `out` to entry k if that is a whole number; else, or if it is past 2^61, returns false. */
bool ebi_array_integer(slong *out, const ebi_array *a, slong k);
/* Entry k if that is a whole number from 0 on; else -1. */
slong ebi_array_index(const ebi_array *a, slong k);
/* Collects entry k at (i, j), or refuses a position outside the matrix. */
eb_status ebi_array_put(ebi_reader *r, const ebi_array *a, slong k, slong i, slong j);

/* Machines give the name "long double" to three formats of 16 bytes. Sets a->kind to the one that
 * the entries show, or refuses them. */
eb_status ebi_settle_long_double(ebi_array *a, ebi_reader *r);

/* The rest fill a matrix that has been begun. This one takes an entry for every position. */
eb_status ebi_read_dense(ebi_reader *r, const ebi_array *values, bool by_columns);

/* Compressed rows or columns: line l holds the entries pointers[l] to pointers[l + 1] - 1, and
 * `indices` places them on it. An entry is a block of values, stored by rows. */
typedef struct {
    ebi_array pointers, indices, values;
    bool by_columns;
    slong block_rows, block_cols;
} ebi_compressed;

eb_status ebi_read_compressed(ebi_reader *r, const ebi_compressed *c);
/* Value k stands at (rows[k], cols[k]), which count from `base`. */
eb_status ebi_read_triplets(ebi_reader *r, const ebi_array *rows, const ebi_array *cols,
                            const ebi_array *values, slong base);
/* Diagonal d has `length` values, of which value j stands at (j - offsets[d], j). */
eb_status ebi_read_diagonals(ebi_reader *r, const ebi_array *offsets, const ebi_array *values,
                             slong length);

#endif
