/* MAT-files of versions 5, 7 and 7.3, which matio reads.
 *
 * On a damaged file matio and HDF5 may print, crash, loop or allocate without bound, and their
 * settings are global. So they are loaded and run in a child process, which talks over a socket:
 *
 *     child:   an ebi_mat_listing
 *     parent:  one byte, if it wants the best variable
 *     child:   an ebi_mat_matrix, then its real parts, imaginary parts, indices and pointers */
#ifndef EBI_IO_READ_MAT_MAT_H
#define EBI_IO_READ_MAT_MAT_H

#include <sys/types.h>

#include "io/read/binary/array.h"
#include "io/read/variables.h"

enum { EBI_MAT_HEAD = 128 };

typedef enum { EBI_MAT_OK, EBI_MAT_NO_LIBRARY, EBI_MAT_NO_MEMORY, EBI_MAT_DAMAGED } ebi_mat_outcome;

typedef struct {
    ebi_mat_outcome outcome;
    ebi_choice choice;
    slong unread; /* variables from the first that matio could not describe */
    double bytes; /* of the best variable, if it is dense */
} ebi_mat_listing;

typedef struct {
    ebi_mat_outcome outcome;
    ebi_array_kind kind;
    uint32_t size, parts;
    uint32_t values, indices, pointers; /* counts; a dense matrix has no pointers */
} ebi_mat_matrix;

/* matio takes short or damaged data of versions 5 and 7 for numbers. This refuses such a file, and
 * counts the variables of any other. */
eb_status ebi_mat_check_frames(slong *count, ebi_reader *r, bool big_endian);

/* The child's work on the file at `path`, which has `count` variables, or -1 if that is not known.
 */
void ebi_mat_serve(int socket, const char *path, slong count, ebi_reader *r);

typedef struct {
    pid_t id;
    int socket;
    double deadline; /* by ebi_now */
    char path[1024]; /* of a copy of the input, as matio opens files by name; empty once removed */
} ebi_mat_child;

/* Whatever the status, the child is for ebi_mat_stop. */
eb_status ebi_mat_start(ebi_mat_child *child, slong count, ebi_reader *r);
/* Waits for `size` bytes. EB_ERR_INPUT if the child dies or hangs. */
eb_status ebi_mat_receive(void *out, size_t size, ebi_mat_child *child, ebi_reader *r);
void ebi_mat_stop(ebi_mat_child *child);

#endif
