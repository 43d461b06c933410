/* Freivalds' check of an integer product, modulo the prime 2^61 - 1, in quadratic time. It guards
 * against a faulty BLAS or FLINT, and uses neither. */
#include "core/random.h"
#include "multiply/fast/integers.h"

typedef ebi_double_limb wide;

static const uint64_t prime = (UINT64_C(1) << 61) - 1;

/* Congruent to x, and below 2^61 + 2^7. */
static inline uint64_t fold(wide x)
{
    const uint64_t sum =
        ((uint64_t)x & prime) + ((uint64_t)(x >> 61) & prime) + (uint64_t)(x >> 122);
    return (sum & prime) + (sum >> 61);
}

/* The sum over i of weight[i] A(i, j), by Horner's rule on the limbs: 2^64 is 8. */
static uint64_t weigh_column(const ebi_integers *a, slong j, const uint64_t *weight)
{
    enum { RUN = 32 }; /* products below 2^122 that fit in 128 bits with room to spare */
    uint64_t total = 0;
    for (slong first = 0; first < a->rows; first += RUN) {
        const slong end = ebi_min(first + RUN, a->rows);
        wide signs = 0;
        for (slong i = first; i < end; i++) {
            signs += weight[i] & ebi_limb_top_mask(ebi_integer(a, i, j)[a->size - 1]);
        }
        uint64_t value = 2 * prime - fold(signs);
        for (slong l = a->size - 1; l >= 0; l--) {
            wide sum = (wide)value * 8;
            for (slong i = first; i < end; i++) {
                sum += (wide)weight[i] * ebi_integer(a, i, j)[l];
            }
            value = fold(sum);
        }
        total = fold((wide)total + value);
    }
    return total;
}

bool ebi_integers_check(const ebi_integers *c, const ebi_integers *a, const ebi_integers *b)
{
    ebi_scratch scratch;
    uint64_t *u = ebi_scratch_init(&scratch, a->rows + b->rows, sizeof *u);
    const uint64_t *v = u + a->rows;
    uint64_t seed = 1;
    for (slong i = 0; i < a->rows + b->rows; i++) {
        u[i] = ebi_random(&seed) >> 6 | 1;
    }
    uint64_t expected = 0;
    for (slong l = 0; l < a->cols; l++) {
        expected = fold(expected + (wide)weigh_column(a, l, u) * weigh_column(b, l, v));
    }
    uint64_t found = 0;
    for (slong j = 0; j < c->cols; j++) {
        found = fold(found + (wide)weigh_column(c, j, u) * v[j]);
    }
    ebi_scratch_clear(&scratch);
    return expected % prime == found % prime;
}
