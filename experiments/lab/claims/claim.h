/* A claim: a bound, and the experiment that tests it. */
#ifndef LAB_CLAIM_H
#define LAB_CLAIM_H

#include "../model/model.h"

/* As in the programs' other tables, a row leaves out the zeros that end it. */
#ifdef __clang__
#pragma clang diagnostic ignored "-Wmissing-field-initializers"
#endif

enum { LAB_MAX_SERIES = 6, LAB_USUAL_BITS = 53 };

typedef enum { LAB_QUICK, LAB_FULL, LAB_EFFORTS } lab_effort;

/* What the list of values sets, and so what x is. */
typedef enum {
    LAB_BY_N,
    LAB_BY_BITS,
    LAB_BY_BANDWIDTH, /* the family's parameter */
    LAB_BY_CONDITION, /* the family's parameter; x is log2 of the measured condition */
    LAB_BY_GOAL       /* log2(1 / eps) */
} lab_variable;

typedef enum {
    LAB_ERROR, /* the larger of error and loss of orthogonality, in units of 2^-b or of eps */
    LAB_LEAST_BITS,
    LAB_FLOPS,
    LAB_BITOPS
} lab_quantity;

/* The coordinates of the fit and the plot. */
typedef enum {
    LAB_POWER,       /* log y against log x */
    LAB_LOGARITHMIC, /* y against log x */
    LAB_LINEAR
} lab_scale;

typedef struct {
    double x, n, bits;
} lab_sizes;

typedef enum {
    LAB_CLAIMED,
    LAB_COMPARISON, /* the claim does not speak of it, so it is no part of the verdict */
    LAB_CONTROL     /* it is known to break the bound, and the test must find that */
} lab_role;

/* As a family: every one of the gallery that suits the kernel. */
#define LAB_EVERY_FAMILY "*"

typedef struct {
    const char *label;
    /* NULL for a default, which here is --paper; n, bits and seed come from the claim. The family
     * may be a list, and then the worst counts at each size and seed. */
    lab_key key;
    lab_role role;
    slong most; /* values past this would take too long; 0 for no limit */
} lab_series;

typedef struct {
    const char *id, *title;
    const char *source, *statement; /* ^x and ^(x) are superscripts, here and in `bound` */
    const char *bound;              /* as tested */
    const char *reading;            /* what the test takes for what the paper leaves open */

    lab_variable variable;
    const char *values[LAB_EFFORTS]; /* as the lists of the command line */
    slong n[LAB_EFFORTS];            /* unless it varies */
    slong bits;                      /* unless they vary or are sought; 0 for the usual */
    slong goal; /* log2(1 / eps); where bits are not sought, `precision` makes them of it */
    slong (*precision)(slong n, slong goal);
    /* Past this value only the two worst families go on, and past twice it one, with one seed; or
     * 0. */
    slong wide[LAB_EFFORTS];
    bool unrun;   /* the counts come from lab_predict */
    double omega; /* as there */

    /* On a power scale the bound is x^slope times the factor. On the others it is the factor, or
     * without one the line of that slope. Constants are unknown in each case. */
    lab_quantity quantity;
    lab_scale scale;
    double slope;
    double (*factor)(lab_sizes at);
    double open_logs; /* further factors log x that the bound may hide */
    lab_series series[LAB_MAX_SERIES];
} lab_claim;

typedef struct {
    const char *title;
    const lab_claim *claims; /* ends in one without an id */
} lab_group;

extern const lab_group lab_stability, lab_precision, lab_reduction_cost, lab_solver_cost,
    lab_open_question;

static inline bool lab_is_cost(const lab_claim *claim)
{
    return claim->quantity == LAB_FLOPS || claim->quantity == LAB_BITOPS;
}

/* Through all groups; NULL past the last. */
const lab_claim *lab_claim_at(size_t index);
const lab_group *lab_group_of(size_t index);
const char *lab_claim_name(size_t index);

/* Ends a range in steps of sqrt(2). Counts take steps of 2, as only there are they smooth. */
#define LAB_ROOT_2 ":x1.41421356"
/* Cutoffs that keep the multipole method from running. */
#define LAB_DIRECT_SUMS "fmm=100000000"

#endif
