/* Octave's text format. A variable is "# name:", "# type:", more lines "# key: value", and data. */
#ifndef EBI_IO_READ_SAVED_OCTAVE_H
#define EBI_IO_READ_SAVED_OCTAVE_H

#include "io/read/saved/words.h"

typedef enum {
    EBI_OCTAVE_SCALAR,
    EBI_OCTAVE_FULL,
    EBI_OCTAVE_SPARSE,
    EBI_OCTAVE_DIAGONAL,
    EBI_OCTAVE_PERMUTATION,
    EBI_OCTAVE_RANGE,
    EBI_OCTAVE_OTHER
} ebi_octave_layout;

typedef struct {
    const char *name, *type; /* each runs to the end of its line */
    ebi_octave_layout layout;
    bool complex, whole; /* the entries may be complex; they are integers or truth values */
    slong rank, rows, cols;
    slong stored;     /* entries of a sparse matrix; -1 if not declared, like the sizes */
    slong members;    /* variables that follow as parts of this one */
    bool oriented;    /* a permutation says which it lists */
    bool by_columns;  /* the order of a full matrix, or what a permutation lists */
    const char *data; /* the first line after the keys */
    const char *end;  /* the next "# name:", or the NUL */
} ebi_octave;

/* Reads the head of the variable that starts on this line. */
ebi_octave ebi_octave_head(const char *line);
/* Finds the variable to read. */
eb_status ebi_octave_choose(ebi_octave *out, ebi_reader *r, const char *first);

#endif
