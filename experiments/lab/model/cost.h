/* Recurrences that follow the library's kernels step for step, on real matrices without chance
 * zeros. A change to a kernel's arithmetic must be made here too; tests/lab/count.c compares them.
 */
#ifndef LAB_COST_H
#define LAB_COST_H

#include "model.h"

enum { LAB_KNOWN_FACTORS = 256, LAB_MAX_PLANE_ROWS = 64 };

typedef struct {
    lab_integer sums, products, quotients; /* a square root counts as a quotient */
} lab_cost;

typedef struct {
    slong strassen, rotation; /* the cutoffs; the first is WORD_MAX for the classical product */
    double omega;             /* 0 for a product that exists */
    struct {
        slong rows, cols;
        lab_cost cost;
    } known[LAB_KNOWN_FACTORS]; /* the latest QR factorisations */
    size_t factored;
} lab_model;

static inline void lab_charge(lab_cost *sum, lab_cost term, lab_integer times)
{
    sum->sums += times * term.sums;
    sum->products += times * term.products;
    sum->quotients += times * term.quotients;
}

/* Each function adds to `sum`. */

/* dense.c. A product is m x k times k x n. */
enum { LAB_SET = 0, LAB_UPDATE = 1, LAB_LOWER = 2 };
void lab_cost_product(lab_cost *sum, const lab_model *model, slong m, slong k, slong n, int how);
/* With the leading `columns` of Q. */
void lab_cost_qr(lab_cost *sum, lab_model *model, slong m, slong n, slong columns);
/* Cholesky's factor of B, and the two solves with it. */
void lab_cost_congruence(lab_cost *sum, const lab_model *model, slong n);
void lab_cost_householder(lab_cost *sum, const lab_model *model, slong n, bool with_q);

/* planes.c */

/* A rotation acts on the rows from `first` to before `last`, which are zero outside the columns
 * from `left` to before `end`. */
typedef struct {
    slong left, first, last, end;
} lab_window;

/* Which entries of a square matrix are not zero; all of them, if `entry` is NULL. */
typedef struct {
    bool *entry; /* by columns, for flint_free */
    slong n;
} lab_pattern;

lab_pattern lab_pattern_band(slong n, slong bandwidth);
/* Givens's QR of a window, which skips zeros. */
void lab_cost_planes(lab_cost *sum, lab_pattern a, lab_window w, bool with_q);

/* halving.c */

typedef struct {
    lab_model *model;
    slong bandwidth, block;
    bool with_q;
} lab_halving;

/* The first rotation R of a halving, or the R' that follows it. */
void lab_cost_rotation(lab_cost *sum, const lab_halving *h, slong n, bool bulge);
void lab_cost_halving(lab_cost *sum, const lab_halving *h, slong n);
void lab_cost_schoenhage(lab_cost *sum, lab_model *model, slong n, slong bandwidth, bool with_q);

#endif
