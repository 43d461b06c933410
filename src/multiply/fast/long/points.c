/* The product at one point. Values are stored as floats, which halves the traffic to memory. */
#include <cblas.h>

#include "multiply/fast/long/steps.h"

/* Whole groups. Returns the end of `out`. */
EBI_VECTOR_BODY double *widen(double *out, const ebi_long_matrix *a, slong point)
{
    const slong count = ebi_long_groups(&a->integers) * EBI_LONG_LANES;
    const float *in = a->values + point * a->stride;
#pragma omp simd
    for (slong v = 0; v < count; v++) {
        out[v] = in[v];
    }
    return out + count;
}

EBI_VECTOR_BODY void multiply(const ebi_long_work *w, slong point, double *a, bool fused)
{
    const int rows = (int)w->c.integers.rows;
    const int cols = (int)w->c.integers.cols;
    const slong count = ebi_long_groups(&w->c.integers) * EBI_LONG_LANES;
    const slong c_point = w->prime * w->plan->shape.length + point;
    double *b = widen(a, w->operand, point);
    double *c = widen(b, w->operand + 1, point);
    if (w->started) {
        widen(c, &w->c, c_point);
    } else {
        memset(c + count - EBI_LONG_LANES, 0, EBI_LONG_LANES * sizeof *c);
    }
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, rows, cols, (int)w->operand->integers.cols,
                1, a, rows, b, cols, w->started, c, rows);
    const ebi_long_modulus m = w->plan->prime[w->prime].modulus;
    float *out = w->c.values + c_point * w->c.stride;
#pragma omp simd
    for (slong v = 0; v < count; v++) {
        out[v] = (float)ebi_long_reduce(c[v], m, fused);
    }
}

EBI_LONG_STEP(ebi_long_multiply, multiply);
