/* H = Q D Q^T; or the values alone, by rational interpolation or by the bisection of the paper. */
#include "kernels.h"

void lab_run_arrowhead(lab_trial *t)
{
    const bool vectors = lab_variant(t, "vectors") || lab_variant(t, "tolerances");
    const lab_sparse h = lab_arrowhead(t);
    eb_mat values = lab_real(t, t->n, 1);
    eb_mat qt = lab_real(t, t->n, vectors ? t->n : 0);
    lab_start(t);
    if (lab_stop(t, eb_arrowhead_diagonalize(&values, vectors ? &qt : NULL, &h.d, &h.e, NULL,
                                             lab_secular(t), t->ctx))) {
        eb_mat q = qt;
        q.row_step = qt.col_step;
        q.col_step = qt.row_step;
        lab_measure_sparse(t, h, values, vectors ? &q : NULL);
    }
}
