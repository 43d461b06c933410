/* Sturm counts at many points at once, one in each lane of a vector of doubles: what the code for
 * each kind of CPU is given. Theorem: docs/proofs.md, "Sturm counts in lanes".
 *
 * A number of L digits X_0 .. X_(L-1) is the sum of X_i 2^(-w (i + 1)), and an ulp is 2^(-w L).
 * Digits are integers of either sign. Those of the matrix and of a point are stored times 2^-w. */
#ifndef EBI_CERTIFY_COUNTS_LANES_BATCH_H
#define EBI_CERTIFY_COUNTS_LANES_BATCH_H

#include "core/compat.h"

enum { EBI_MOST_DIGITS = 16, EBI_BATCH_POINTS = 64 };

/* A tridiagonal matrix in units of 2^(scale + 2). Row k is 2 length + 1 doubles: the digits of d_k,
 * those of -e_k^2 / g_k, and g_(k+1). The entry e_k joins rows k - 1 and k, and its weight g_k is a
 * power of two near it. Leading digits serve a shorter count. */
typedef struct {
    slong n;
    slong length;
    int digit_bits; /* w, with length 2^w <= 2^51 */
    double rows[];
} ebi_digit_matrix;

typedef struct {
    slong points, length;
    double point[EBI_MOST_DIGITS][EBI_BATCH_POINTS]; /* 0 beyond the last one */
    /* The results. The determinant is minor 2^(2 - shift). */
    double minor[EBI_MOST_DIGITS][EBI_BATCH_POINTS];
    uint64_t shift[EBI_BATCH_POINTS];
    uint64_t below[EBI_BATCH_POINTS];
} ebi_batch;

/* Counts at each point of the batch, in the default floating-point environment. No point affects
 * another, and all variants give the same bits. */
typedef void (*ebi_batch_counter)(ebi_batch *batch, const ebi_digit_matrix *matrix);

/* The twin in plain C, which is slow where fma is no instruction. */
void ebi_count_batch_plain(ebi_batch *batch, const ebi_digit_matrix *matrix);

/* Each of these exists only in a build for its kind of CPU. */
void ebi_count_batch_avx512(ebi_batch *batch, const ebi_digit_matrix *matrix);
void ebi_count_batch_avx2(ebi_batch *batch, const ebi_digit_matrix *matrix);
void ebi_count_batch_neon(ebi_batch *batch, const ebi_digit_matrix *matrix);

#endif
