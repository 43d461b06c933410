/* The parts of a search that serve sparse storage alone. docs/algorithms.md, "Sparse matrices". Its
 * functions give EB_NOT_REACHED, and no message, where they give up. */
#ifndef EBI_APPROXIMATE_SPARSE_SCAN_H
#define EBI_APPROXIMATE_SPARSE_SCAN_H

#include "approximate/selected/chart.h"

/* What the entries tell of the spectrum. */
typedef struct {
    eb_mat bounds; /* the least and the largest value lie just inside these */
    eb_mat likely; /* likewise, but 0 where the diagonal suggests a definite matrix */
    double top;    /* log2 of about the largest size */
} ebi_range;

ebi_range ebi_range_new(const ebi_search *s);
void ebi_range_clear(ebi_range *range);

/* A chart of the two shifts outside the spectrum. */
ebi_chart ebi_range_chart(const ebi_range *range, const ebi_search *s, slong most, slong bits);

/* A shift under which a number of eigenvalues is known to lie. */
typedef struct {
    const fmpq *shift; /* NULL for none */
    slong below;
} ebi_landmark;

/* Finds the wanted clusters that are missing, from Lanczos's method at shifts of its own choice. */
eb_status ebi_search_scan(ebi_search *s, const ebi_range *range, const ebi_landmark known[2],
                          eb_ctx *ctx);

/* Files the wanted clusters near the shift of `f` among the indices first .. stop - 1. It sets
 * `guess` to a better shift for the others, or to NaN, and says what hid one. */
typedef enum { EBI_HIDDEN_BY_NOTHING, EBI_HIDDEN_BY_NOISE, EBI_HIDDEN_BY_CROWD } ebi_hidden;
eb_status ebi_search_harvest(ebi_hidden *hidden, mpfr_ptr guess, ebi_search *s,
                             const ebi_shifted *f, slong first, slong stop, eb_ctx *ctx);

/* Sets two shifts, at most 2^width apart, that have the eigenvalue of that index between them. It
 * needs no vector for each value of a cluster, but several factorizations at the full precision. */
eb_status ebi_search_squeeze(eb_mat *ends, ebi_search *s, const ebi_range *range, slong index,
                             double width, eb_ctx *ctx);

#endif
