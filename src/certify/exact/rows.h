/* Sparse integer rows, and their echelon form modulo a prime: the tools of exact multiplicities. */
#ifndef EBI_CERTIFY_EXACT_ROWS_H
#define EBI_CERTIFY_EXACT_ROWS_H

#include "matrix/exact.h"

#include <flint/nmod.h>
#include <flint/nmod_vec.h>

/* Primes are the successors of 2^EBI_PRIME_BITS, so each adds more than that many bits. */
enum { EBI_PRIME_BITS = 62 };

/* The next prime that is 1 mod 4; the first if `previous` is 0. */
static inline ulong ebi_next_prime(ulong previous)
{
    ulong p = previous ? previous + 4 : (UWORD(1) << EBI_PRIME_BITS) + 1;
    while (!n_is_prime(p)) {
        p += 4;
    }
    return p;
}

/* Row i holds entries start[i] .. start[i + 1] - 1, columns ascending, none of them zero. */
typedef struct {
    slong rows, cols;
    slong *start, *col;
    fmpz *value;
    slong bandwidth;
    bool doubled; /* each complex entry x + iy became the block [x -y; y x] */
} ebi_rows;

/* A - shift B, each row times the least common multiple of its denominators. B may be NULL for the
 * identity and `shift` NULL for 0. `out` needs clearing only after EB_OK. */
eb_status ebi_rows_init(ebi_rows *out, const eb_exact *a, const fmpq_t shift, const eb_exact *b,
                        eb_ctx *ctx);
void ebi_rows_clear(ebi_rows *m);

/* The entries of a row after its leading 1. */
typedef struct {
    ulong *entry; /* NULL where no row leads */
    int *place;   /* in the same block */
    slong length;
} ebi_pivot;

/* Column j stands at place[j], and in a square matrix row j is eliminated at that turn. */
typedef struct {
    nmod_t mod;
    slong cols;
    const int *place;
    ebi_pivot *pivot; /* by the place of the leading entry */
    slong rank;
    double stored, work; /* entries and multiplications */
} ebi_echelon;

/* Sets *place, for flint_free whatever the status, to an order that keeps the fill small. */
eb_status ebi_echelon_order(int **place, const ebi_rows *m, eb_ctx *ctx);

/* `out` is to be cleared whatever the status. */
eb_status ebi_echelon_init(ebi_echelon *out, const ebi_rows *m, const int *place, ulong prime,
                           eb_ctx *ctx);
void ebi_echelon_clear(ebi_echelon *echelon);
/* The null vector, by places, with 1 at the place `free_place` and 0 at the others without pivot.
 */
void ebi_echelon_null_vector(ulong *x, const ebi_echelon *echelon, slong free_place);

#endif
