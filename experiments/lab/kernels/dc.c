/* T = Q D Q^T; or the values alone, by rational interpolation or by the bisection of the paper. */
#include "kernels.h"

void lab_run_dc(lab_trial *t)
{
    const lab_sparse a = lab_tridiagonal(t);
    eb_mat values = lab_real(t, t->n, 1);
    eb_mat room =
        lab_real(t, t->n, (lab_variant(t, "vectors") || lab_variant(t, "tolerances")) ? t->n : 0);
    eb_mat *q = room.cols ? &room : NULL;
    lab_start(t);
    if (lab_stop(t, eb_tridiagonal_dc(&values, q, &a.d, &a.e, lab_secular(t), t->ctx))) {
        lab_measure_sparse(t, a, values, q);
    }
}
