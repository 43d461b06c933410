/* The other side of each comparison: Arb, Eigen on MPFR, and LAPACK in double precision. */
#include "bench.h"

#include <lapacke.h>
#include <string.h>

#include "eigen.h"

/* Balls around the exact entries, so that Arb proves what eigball proves. */
static void enclose(arb_mat_t out, const task *t, const eb_exact *a)
{
    fmpq_t entry;
    fmpq_init(entry);
    arb_mat_init(out, t->n, t->n);
    for (slong k = 0; k < t->n * t->n; k++) {
        eb_exact_get(entry, NULL, NULL, a, k / t->n, k % t->n);
        arb_set_fmpq(arb_mat_entry(out, k / t->n, k % t->n), entry, t->bits);
    }
    fmpq_clear(entry);
}

static void arb_eig(stopwatch *w, const task *t, const arb_mat_t real)
{
    const slong n = t->n;
    acb_mat_t a, rough_vectors, vectors;
    acb_mat_init(a, n, n);
    acb_mat_init(rough_vectors, n, n);
    acb_mat_init(vectors, n, n);
    acb_mat_set_arb_mat(a, real);
    acb_ptr values = _acb_vec_init(2 * n);
    acb_ptr rough_values = values + n;
    while (stopwatch_again(w)) {
        acb_mat_approx_eig_qr(rough_values, NULL, rough_vectors, a, NULL, 0, t->bits);
        if (!acb_mat_eig_simple(values, NULL, vectors, a, rough_values, rough_vectors, t->bits)) {
            set_outcome(w->result, FAILED, "not proved");
        }
    }
    arb_ptr real_parts = _arb_vec_init(n);
    for (slong i = 0; i < n; i++) {
        acb_get_real(real_parts + i, values + i);
    }
    w->result->accuracy = proved_bits(real_parts, n);
    _arb_vec_clear(real_parts, n);
    _acb_vec_clear(values, 2 * n);
    acb_mat_clear(a);
    acb_mat_clear(rough_vectors);
    acb_mat_clear(vectors);
}

static void arb_product(stopwatch *w, const task *t, const arb_mat_t a)
{
    arb_mat_t product;
    arb_mat_init(product, t->n, t->n);
    while (stopwatch_again(w)) {
        arb_mat_approx_mul(product, a, a, t->bits);
    }
    arb_mat_clear(product);
}

static void arb_lu(stopwatch *w, const task *t, const arb_mat_t a)
{
    const slong n = t->n;
    arb_mat_t scaled, lu;
    arb_mat_init(scaled, n, n);
    arb_mat_init(lu, n, n);
    arb_ptr scale = _arb_vec_init(n);
    slong *order = flint_malloc((size_t)n * sizeof *order);
    for (slong i = 0; i < n; i++) {
        arb_rsqrt(scale + i, arb_mat_entry(a, i, i), t->bits);
    }
    for (slong k = 0; k < n * n; k++) {
        arb_ptr entry = arb_mat_entry(scaled, k / n, k % n);
        arb_mul(entry, arb_mat_entry(a, k / n, k % n), scale + k / n, t->bits);
        arb_mul(entry, entry, scale + k % n, t->bits);
    }
    while (stopwatch_again(w)) {
        if (!arb_mat_approx_lu(order, lu, scaled, t->bits)) {
            set_outcome(w->result, FAILED, "a zero pivot");
        }
    }
    flint_free(order);
    _arb_vec_clear(scale, n);
    arb_mat_clear(scaled);
    arb_mat_clear(lu);
}

static void dsyevd(stopwatch *w, const task *t, const arb_mat_t a)
{
    const size_t entries = (size_t)(t->n * t->n);
    double *input = flint_malloc((2 * entries + (size_t)t->n) * sizeof *input);
    double *vectors = input + entries;
    for (slong k = 0; k < t->n * t->n; k++) {
        input[k] = arf_get_d(arb_midref(arb_mat_entry(a, k / t->n, k % t->n)), ARF_RND_NEAR);
    }
    while (stopwatch_again(w)) {
        memcpy(vectors, input, entries * sizeof *input);
        if (LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', 'L', (lapack_int)t->n, vectors, (lapack_int)t->n,
                           vectors + entries) != 0) {
            set_outcome(w->result, FAILED, "no convergence");
        }
    }
    flint_free(input);
}

#ifdef HAVE_EIGEN
static eb_status round_band(eb_mat *out, const task *t, const eb_exact *a, eb_ctx *ctx)
{
    const eb_status status = eb_mat_init(out, t->n, 2, EB_REAL, t->bits, ctx);
    fmpq_t entry;
    fmpq_init(entry);
    for (slong k = 0; status == EB_OK && k < 2 * t->n; k++) {
        eb_exact_get(entry, NULL, NULL, a, k % t->n + k / t->n, k % t->n);
        fmpq_get_mpfr(out->re + k, entry, MPFR_RNDN);
    }
    fmpq_clear(entry);
    return status;
}

static eb_status eigen(stopwatch *w, const task *t, const eb_exact *exact, eb_ctx *ctx)
{
    const bool band = t->job == JOB_EIGEN_TRIDIAGONAL;
    eb_mat a = {0};
    const eb_status status = (band ? round_band : round_matrix)(&a, t, exact, ctx);
    while (status == EB_OK && stopwatch_again(w)) {
        if (!(band ? eigen_tridiagonal(a.re, t->n)
                   : eigen_dense(a.re, t->n, t->job == JOB_EIGEN_EIG))) {
            set_outcome(w->result, FAILED, "no convergence");
        }
    }
    eb_mat_clear(&a);
    return status;
}
#endif

eb_status run_peer(result *r, const task *t, const eb_exact *a, const settings *s, eb_ctx *ctx)
{
    stopwatch w = stopwatch_new(r, s);
    if (t->job >= JOB_EIGEN_EIG && t->job <= JOB_EIGEN_TRIDIAGONAL) {
#ifdef HAVE_EIGEN
        return eigen(&w, t, a, ctx);
#else
        (void)ctx;
        set_outcome(r, MISSING, "Eigen");
        return EB_OK;
#endif
    }
    arb_mat_t balls;
    enclose(balls, t, a);
    (t->job == JOB_ARB_EIG       ? arb_eig
     : t->job == JOB_ARB_PRODUCT ? arb_product
     : t->job == JOB_ARB_LU      ? arb_lu
                                 : dsyevd)(&w, t, balls);
    arb_mat_clear(balls);
    return EB_OK;
}
