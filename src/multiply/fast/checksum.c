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

typedef struct {
    const ebi_integers *c, *a, *b;
    const uint64_t *u, *v;
    uint64_t *term; /* for each inner index, and then for each column of C */
} work;

static void set_term(const void *data, slong index, int thread)
{
    (void)thread;
    const work *w = data;
    const slong j = index - w->a->cols;
    w->term[index] =
        j < 0 ? fold((wide)weigh_column(w->a, index, w->u) * weigh_column(w->b, index, w->v))
              : fold((wide)weigh_column(w->c, j, w->u) * w->v[j]);
}

static uint64_t sum_of(const uint64_t *term, slong count)
{
    wide sum = 0;
    for (slong k = 0; k < count; k++) {
        sum += term[k];
    }
    return fold(sum) % prime;
}

bool ebi_integers_check(const ebi_integers *c, const ebi_integers *a, const ebi_integers *b,
                        int threads)
{
    const slong weights = a->rows + b->rows;
    ebi_scratch scratch;
    uint64_t *u = ebi_scratch_init(&scratch, weights + a->cols + c->cols, sizeof *u);
    uint64_t seed = 1;
    for (slong i = 0; i < weights; i++) {
        u[i] = ebi_random(&seed) >> 6 | 1;
    }
    const work w = {c, a, b, u, u + a->rows, u + weights};
    ebi_for_each(set_term, &w, a->cols + c->cols, threads, NULL);
    const uint64_t expected = sum_of(w.term, a->cols);
    const uint64_t found = sum_of(w.term + a->cols, c->cols);
    ebi_scratch_clear(&scratch);
    return expected == found;
}
