/* Matrices with computed entries: numbers such as sqrt(2), which an expression or a function of the
 * caller's gives to any precision. docs/formats.md, "Expressions", has the syntax.
 *
 * Such a matrix is an eb_exact like any other. Drivers evaluate it anew as their precision rises,
 * and their results hold for the exact numbers. eb_exact_get gives a ball of about 64 bits.
 * Whether a computed number is exactly zero, or exactly equal to another, cannot be decided: a
 * question that hangs on it ends in EB_NOT_REACHED, and an eps goal often avoids it. If an
 * evaluation fails, so does the driver, and its outputs are not to be read. */
#ifndef EIGBALL_COMPUTED_H
#define EIGBALL_COMPUTED_H

#include <eigball/exact.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Limits on one expression; past one a call returns EB_ERR_LIMIT. Each value on the way is at most
 * 2^EB_MAX_EXPONENT in size. */
enum {
    EB_MAX_EXPRESSION_DEPTH = 64, /* of brackets, signs and powers within each other */
    EB_MAX_EXPRESSION_SIZE = 2000 /* numbers, names and operations */
};

/* eb_builder_add for an expression such as "sqrt(2)/3 + I*pi". A rational value stays exact.
 * EB_ERR_INPUT if it is malformed or has no finite value; EB_ERR_LIMIT. */
eb_status eb_builder_add_expression(eb_builder *builder, slong row, slong col, const char *text,
                                    eb_ctx *ctx);

/* The matrix of an expression in the row i and the column j, both from 1, such as "1/(i+j-1)". The
 * imaginary unit is I. Memory for a dense matrix is checked first. Statuses as above, and
 * EB_CANCELLED. */
eb_status eb_exact_from_formula(eb_exact **out, slong rows, slong cols, const char *formula,
                                eb_ctx *ctx);

typedef enum {
    EB_ENTRY_BALL,  /* `ball` contains the entry */
    EB_ENTRY_EXACT, /* the entry is re + im i */
    EB_ENTRY_FAILED /* ends the call that asked, with EB_ERR_INPUT */
} eb_entry_kind;

/* Gives entry (row, col), from 0, working at `bits` bits. The outputs arrive as zeros. It must mean
 * the same number at every precision. A ball that is wide, or not finite, is asked for again at
 * more bits; an entry that is exact at first is not asked for again. */
typedef eb_entry_kind (*eb_entry_function)(acb_t ball, fmpq_t re, fmpq_t im, slong row, slong col,
                                           slong bits, void *user);

/* Flags of eb_exact_from_function. */
enum {
    EB_FUNCTION_HERMITIAN = 1 /* it is asked for row >= col alone; the rest are the conjugates */
};

/* The matrix of a function, which is called now and by every later call that evaluates the matrix,
 * always in the calling thread. `user` must outlive the matrix and its eb_exact_symmetrize. */
eb_status eb_exact_from_function(eb_exact **out, slong rows, slong cols, eb_entry_function function,
                                 void *user, unsigned flags, eb_ctx *ctx);

/* Whether some entry is computed. */
bool eb_exact_is_computed(const eb_exact *a);

/* Whether each computed entry of a square matrix is known, from its form, to be the conjugate of
 * its mirror. If not, *row >= *col are set to a pair that is not; either may be NULL. Hermitian
 * drivers then refuse A if the two differ at some precision that they use, and otherwise answer for
 * the Hermitian matrix of its lower triangle and real diagonal. */
bool eb_exact_mirrors_are_proved(slong *row, slong *col, const eb_exact *a);

/* A copy in which each computed entry is a ball, accurate to `bits` bits unless it cancels too
 * much. The copy has no computed entries. */
eb_status eb_exact_evaluate(eb_exact **out, const eb_exact *a, slong bits, eb_ctx *ctx);

#ifdef __cplusplus
}
#endif

#endif
