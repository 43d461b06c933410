/* One interval of spectrum slicing, and the step that shrinks or splits it. */
#ifndef EBI_TRIDIAGONAL_SLICING_BRACKET_H
#define EBI_TRIDIAGONAL_SLICING_BRACKET_H

#include "matrix/probe.h"

/* Lengths are given as depths: a length of depth t is under 2^(scale - t), and at least half that.
 * A reading of accuracy a errs by at most 2^(scale - a). */
typedef struct {
    const ebi_probe *probe;
    slong target;       /* the depth at which the work ends */
    slong first, stop;  /* it owns the indices first .. stop - 1; its ends may hold more */
    ebi_reading end[2]; /* left and right */
    ebi_reading outer;  /* the end that was replaced last, if it had the same count */
    int outer_side;     /* where that lies; -1 if there is none */
    slong accuracy;     /* of its latest cut; never falls */
    slong stride_bits;  /* the most bits that a step without a trusted estimate may try for */
    bool fell_short;    /* the latest step fell short of the eigenvalues */
    arf_t fence[2];     /* no other eigenvalues lie between these; NaN until known */
    slong width;        /* the depth of the distance between the ends */
    bool done;          /* whether its readings prove the target */
    /* The step under way. */
    ebi_reading next;
    int side;           /* the end that `next` is measured from */
    slong tried_bits;   /* how much narrower it should leave the bracket */
    bool securing[2];   /* the ends that still have to be secured */
    slong retreat;      /* the exponent of the next move of such an end */
    slong retreat_step; /* what that grows by if the move is too short; 0 before the first */
} ebi_bracket;

/* A bracket that starts near `guess`, which may be wrong or not finite. */
ebi_bracket *ebi_bracket_new(const ebi_probe *probe, slong target, slong first, slong stop,
                             const arb_t guess);
void ebi_bracket_free(ebi_bracket *bracket);

/* The reading that a bracket which is not done needs next, with its point and accuracy set. */
ebi_reading *ebi_bracket_ask(ebi_bracket *bracket);

/* Uses that reading, once it is taken. If it separates the eigenvalues, the bracket keeps the left
 * ones and returns a new one for the others; else NULL. */
ebi_bracket *ebi_bracket_learn(ebi_bracket *bracket);

#endif
