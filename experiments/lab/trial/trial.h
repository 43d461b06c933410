/* What a kernel's file works with: its input, a stopwatch, and measures of error.
 *
 * The trial owns every matrix that these functions return. The first failure stays in `status`, and
 * from then on they return empty matrices and NAN, so a kernel need not test each step. Norms are
 * 2-norms, and all sizes are logarithms to base 2. */
#ifndef LAB_TRIAL_H
#define LAB_TRIAL_H

#include "../results/cell.h"

enum { LAB_MAX_OWNED = 32 };

typedef struct {
    const lab_key *key;
    const eb_exact *exact;
    slong n, bits; /* n is the number of rows */
    eb_field field;
    eb_ctx *ctx;   /* of the run: its bits, product, method and cutoffs */
    eb_ctx *check; /* of the measures: 64 bits more, and the fast product */
    lab_outcome outcome;

    eb_status status;
    double started;
    eb_mat mats[LAB_MAX_OWNED];
    eb_exact *exacts[LAB_MAX_OWNED];
    size_t mat_count, exact_count;
} lab_trial;

/* Runs the cell of a key on `matrix`, or on the key's family if that is NULL. Too few bits are an
 * outcome; other failures have been reported. */
eb_status lab_run_trial(lab_outcome *out, const lab_key *key, const eb_exact *matrix);

/* Gives a context the settings of a complete key. A failure has been reported. */
eb_status lab_apply_settings(eb_ctx *ctx, const lab_key *key);

/* Whether all is well so far. */
bool lab_running(const lab_trial *t);
/* Records the status of a call in the context `check`. */
bool lab_checked(lab_trial *t, eb_status status);
/* Counts and time cover the kernel's call between these two: lab_stop(t, eb_qr(...)). */
void lab_start(lab_trial *t);
bool lab_stop(lab_trial *t, eb_status status);
bool lab_variant(const lab_trial *t, const char *name);
/* How the variant, or --paper, has the secular equation solved. */
eb_secular lab_secular(const lab_trial *t);
/* The problem has no answer, such as the inverse of a singular matrix. */
void lab_undefined(lab_trial *t);

/* Zero matrices: of b bits, in the input's field or real; and at the precision of `check`. */
eb_mat lab_matrix(lab_trial *t, slong rows, slong cols);
eb_mat lab_real(lab_trial *t, slong rows, slong cols);
eb_mat lab_precise(lab_trial *t, slong rows, slong cols, eb_field field);
/* Takes over an exact matrix, which may be NULL. */
const eb_exact *lab_own(lab_trial *t, eb_exact *a);

/* input.c: the b-bit operands that a kernel takes from the matrix. */

eb_mat lab_rounded(lab_trial *t, const eb_exact *a);
/* A second matrix of the gallery, independent of the input. */
const eb_exact *lab_companion(lab_trial *t, const char *family);

/* A real symmetric matrix: its diagonal, and the n - 1 entries below that or below the corner. */
typedef struct {
    eb_mat d, e;
    bool arrow;
} lab_sparse;

/* The diagonal and the first column of the input; a complex entry gives its modulus. */
lab_sparse lab_arrowhead(lab_trial *t);
/* The input, reduced first at the precision of `check` unless it is tridiagonal. */
lab_sparse lab_tridiagonal(lab_trial *t);
const eb_exact *lab_sparse_exact(lab_trial *t, lab_sparse a);
const eb_exact *lab_exact(lab_trial *t, eb_mat a);

/* Half the bandwidth, and at most n / 8. */
slong lab_block_order(slong n, slong bandwidth);
/* The input within two blocks of that order from the diagonal. */
eb_mat lab_pentadiagonal(lab_trial *t, slong *block);
/* The Hermitian matrix in a band, as a new one. */
eb_mat lab_from_band(lab_trial *t, const eb_band *band);
eb_mat lab_identity(lab_trial *t, slong n);

/* measure.c */

double lab_size(mpfr_srcptr x);
double lab_ball_size(const arb_t x);
/* x / y, where 0 / 0 is 0. */
double lab_ratio(double x, double y);
double lab_norm(lab_trial *t, eb_mat a);
eb_mat lab_product(lab_trial *t, eb_op op_a, eb_mat a, eb_op op_b, eb_mat b);
eb_mat lab_diagonal(lab_trial *t, eb_mat values);
double lab_distance(lab_trial *t, eb_mat a, eb_mat b);
/* |A - truth| / |truth|. */
double lab_relative_error(lab_trial *t, eb_mat a, eb_mat truth);
/* |Q* Q - I|. */
double lab_orthogonality(lab_trial *t, eb_mat q);
/* Sets the error to |A - Q M Q*| / |A|, and the orthogonality to that of Q. */
void lab_measure_similarity(lab_trial *t, eb_mat a, eb_mat q, eb_mat m);

/* reference.c: true answers, proved to 32 bits beyond the run. */

/* Of A, or of the pencil (A, B) unless `b` is NULL. */
eb_mat lab_eigenvalues(lab_trial *t, const eb_exact *a, const eb_exact *b);
/* Sets the error: the largest one among the values, over the largest true value. */
void lab_measure_values(lab_trial *t, eb_mat values, eb_mat truth);
/* Measures the decomposition, or the values if `q` is NULL. */
void lab_measure_sparse(lab_trial *t, lab_sparse a, eb_mat values, const eb_mat *q);
/* Sets the error of one number, relative to its true value. */
void lab_measure_number(lab_trial *t, const arb_t x, const arb_t truth);
/* Sets the condition to the condition number. */
void lab_measure_condition(lab_trial *t, const eb_exact *a);
/* The gap above the n / 2 lowest eigenvalues. Sets the condition to |A| over it. */
void lab_middle_gap(arb_t gap, lab_trial *t, const eb_exact *a);
/* The midpoints of balls from a call that returned `status`. Clears them. */
eb_mat lab_midpoints(lab_trial *t, acb_mat_t balls, eb_status status);

#endif
