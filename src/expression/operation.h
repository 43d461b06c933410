/* The operations that expressions are made of, and what is known of each. */
#ifndef EBI_EXPRESSION_OPERATION_H
#define EBI_EXPRESSION_OPERATION_H

#include "core/context.h"

typedef enum {
    /* Leaves. */
    EBI_OP_CONSTANT,
    EBI_OP_CALL, /* of the caller's function */
    EBI_OP_PI,
    EBI_OP_EULER,
    EBI_OP_CATALAN,
    /* Arithmetic. */
    EBI_OP_ADD,
    EBI_OP_MUL,
    EBI_OP_DIV,
    EBI_OP_POW,
    EBI_OP_SQRT,
    EBI_OP_CBRT, /* the real root */
    EBI_OP_CONJ,
    EBI_OP_RE,
    EBI_OP_IM,
    EBI_OP_ABS,
    EBI_OP_ARG,
    EBI_OP_SPREAD, /* any number whose parts are no larger than the argument's */
    /* Steps. A truth is 1 or 0. */
    EBI_OP_IS_ZERO,
    EBI_OP_IS_POSITIVE,
    EBI_OP_IF, /* the second argument unless the first is 0, else the third */
    EBI_OP_MAX,
    EBI_OP_FLOOR,
    EBI_OP_GCD,
    /* Functions. */
    EBI_OP_EXP,
    EBI_OP_LOG,
    EBI_OP_LOG_BASE, /* the base comes first */
    EBI_OP_SIN,
    EBI_OP_COS,
    EBI_OP_TAN,
    EBI_OP_ASIN,
    EBI_OP_ACOS,
    EBI_OP_ATAN,
    EBI_OP_SINH,
    EBI_OP_COSH,
    EBI_OP_TANH,
    EBI_OP_ASINH,
    EBI_OP_ACOSH,
    EBI_OP_ATANH,
    EBI_OP_ERF,
    EBI_OP_ERFC,
    EBI_OP_GAMMA,
    EBI_OP_BINOMIAL,
    EBI_OP_ZETA,
    EBI_OP_BESSEL_J,
    EBI_OP_BESSEL_Y,
    EBI_OP_BESSEL_I,
    EBI_OP_BESSEL_K,
    EBI_OP_COUNT
} ebi_op;

enum { EBI_MAX_ARITY = 3 };

enum {
    EBI_OP_COMMUTES = 1,
    EBI_OP_ODD = 2,
    EBI_OP_EVEN = 4,
    EBI_OP_REFLECTS = 8, /* f(conj z) = conj f(z) everywhere: it has no branch cut */
    EBI_OP_REAL = 16,    /* its arguments must be real */
    EBI_OP_TOTAL = 32    /* it has a value for all arguments */
};

typedef struct {
    const char *name;
    int arity;
    /* Encloses the operation on the vector of arguments x. NULL for those that the evaluator does
     * itself. */
    void (*ball)(acb_t out, acb_srcptr x, slong bits);
    unsigned traits;
    int cost;          /* roughly nanoseconds, for each square of the number of limbs */
    int argument_bits; /* unless 0, the arguments are at most 2 to this power in size */
} ebi_op_facts;

const ebi_op_facts *ebi_facts_of(ebi_op op);

#endif
