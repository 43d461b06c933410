/* Operation counts without data. docs/lab.md, "Counts". */
#ifndef LAB_MODEL_H
#define LAB_MODEL_H

#include "../results/cell.h"

enum { LAB_MAX_MODEL_ORDER = 1 << 24 };

/* The paper's omega belongs to algorithms that cannot be run; this is Strassen's, log2(7). */
#define LAB_OMEGA 2.807354922057604
/* The paper's one exponent of error, for the product and QR alike, is left open. This is log2(12),
 * that of the classical bound for Strassen's product. */
#define LAB_BETA 3.584962500721156

__extension__ typedef __int128 lab_integer;

typedef struct {
    lab_integer flops;
    double bitops;
    bool counted; /* the flops are those of a run, and hold no estimate */
} lab_prediction;

/* For the cell of a complete key, on `matrix` or else the key's family. An `omega` other than 0
 * replaces the key's product. What has no model is refused, and that has been reported. */
eb_status lab_predict(lab_prediction *out, const lab_key *key, const eb_exact *matrix, double omega,
                      eb_ctx *ctx);

/* (beta + 4) log2(n) + goal, rounded up: the paper's precision for eps = 2^-goal. */
slong lab_paper_bits(slong n, slong goal);
/* F(b), the bit operations that a multiplication is charged. */
double lab_multiplication_cost(slong bits);

#endif
