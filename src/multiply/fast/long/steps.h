/* The steps of a long product. Each is written once, and compiled for each level of vectors: plain
 * C is the twin of the others. A *group* is EBI_LONG_LANES entries that follow each other in a
 * matrix, the last one filled up with zeros. */
#ifndef EBI_MULTIPLY_FAST_LONG_STEPS_H
#define EBI_MULTIPLY_FAST_LONG_STEPS_H

#include "multiply/fast/integers.h"
#include "multiply/fast/long/lanes.h"

enum {
    EBI_LONG_GAP = EBI_LONG_LANES, /* keeps the rows of a table in different sets of the cache */
    EBI_LONG_CHUNK = 8,            /* coefficients whose Chinese remainders one dgemm forms */
    EBI_LONG_SUMS = EBI_LONG_CHUNK * EBI_LONG_LANES + EBI_LONG_GAP /* a row of its result */
};

/* A matrix, and its values at the points: one matrix for each, `stride` apart. */
typedef struct {
    ebi_integers integers;
    float *values;
    slong stride;
    int32_t *digits; /* of an operand: by group, then by place, then by lane */
} ebi_long_matrix;

typedef struct {
    const ebi_long_plan *plan;
    ebi_vector level;
    ebi_long_matrix operand[2]; /* one slab of A and of B, with values modulo one prime */
    ebi_long_matrix c;          /* with values modulo each prime in turn */
    slong prime;
    bool started; /* whether C holds the sum of earlier slabs */
    double *room; /* room_size doubles for each thread */
    slong room_size;
} ebi_long_work;

static inline slong ebi_long_groups(const ebi_integers *a)
{
    return ebi_ceil_div(a->rows * a->cols, EBI_LONG_LANES);
}

static inline slong ebi_long_group_digits(const ebi_long_shape *shape, int side)
{
    return shape->pieces[side] * EBI_LONG_PIECE * EBI_LONG_LANES;
}

/* The groups of A are numbered first, and then those of B. Returns the side, and makes the number
 * count from its start. */
static inline int ebi_long_side(const ebi_long_work *w, slong *group)
{
    const slong first_of_b = ebi_long_groups(&w->operand[0].integers);
    const int side = *group >= first_of_b;
    *group -= side * first_of_b;
    return side;
}

/* The doubles between the coefficients of a group modulo one prime and the next. */
static inline slong ebi_long_prime_stride(const ebi_long_shape *shape)
{
    return shape->length * EBI_LONG_LANES + EBI_LONG_GAP;
}

/* These take an ebi_long_work, and are indexed by ebi_vector. In their order: */

/* For a group of A or B: from its integers to its digits. */
extern const ebi_step ebi_long_cut[EBI_VECTOR_LEVELS];
/* For a group of A or B: from its digits to its values. */
extern const ebi_step ebi_long_evaluate[EBI_VECTOR_LEVELS];
/* For a point: the product of the values, added to those of C. */
extern const ebi_step ebi_long_multiply[EBI_VECTOR_LEVELS];
/* For a group of C: from its values to its coefficients modulo each prime, in the thread's room. */
extern const ebi_step ebi_long_interpolate[EBI_VECTOR_LEVELS];
/* For the same group on the same thread: from those to its integers. */
extern const ebi_step ebi_long_join[EBI_VECTOR_LEVELS];

/* An ebi_integer_product, for operands that have a shape. */
void ebi_long_product(const ebi_integers *c, const ebi_integers *a, const ebi_integers *b,
                      int threads, eb_ctx *ctx);

/* Defines such a table from an EBI_VECTOR_BODY `body(work, index, room, fused)`. */
#define EBI_LONG_LEVEL(target, name, body, fused)                                                  \
    target static void name(const void *data, slong index, int thread)                             \
    {                                                                                              \
        const ebi_long_work *w = data;                                                             \
        body(w, index, w->room + thread * w->room_size, fused);                                    \
    }
#define EBI_LONG_STEP(table, body)                                                                 \
    EBI_LONG_LEVEL(, body##_plain, body, EBI_LONG_PLAIN_FUSED)                                     \
    EBI_LONG_LEVEL(EBI_AVX2, body##_avx2, body, true)                                              \
    EBI_LONG_LEVEL(EBI_AVX512, body##_avx512, body, true)                                          \
    const ebi_step table[EBI_VECTOR_LEVELS] = {body##_plain, body##_avx2, body##_avx512}

#endif
