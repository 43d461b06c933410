/* The storage of exact matrices and of matrices of balls, for ebi_check_memory. */
#ifndef EBI_MATRIX_EXACT_BYTES_H
#define EBI_MATRIX_EXACT_BYTES_H

#include "matrix/exact.h"

/* What A takes; 0 for NULL. */
double ebi_exact_bytes(const eb_exact *a);

/* An acb_mat with midpoints of `bits` bits, whose imaginary parts are 0 if the field is real. */
double ebi_balls_bytes(slong rows, slong cols, eb_field field, slong bits);

#endif
