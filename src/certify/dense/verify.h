/* The certificate of eigenpairs that another program offers. */
#ifndef EBI_CERTIFY_DENSE_VERIFY_H
#define EBI_CERTIFY_DENSE_VERIFY_H

#include "matrix/dense.h"

/* For k values d and nearly unit vectors x, which are reordered: every Hermitian matrix within
 * a_error of `a` has k eigenvalues, at distinct indices, within errors[j] of d[j]. For k = n the
 * order of the indices is that of d. */
void ebi_certify_offered(mag_ptr errors, const eb_mat *a, const mag_t a_error, const eb_mat *d,
                         eb_mat *x, eb_ctx *ctx);

#endif
