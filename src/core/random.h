/* SplitMix64. FLINT's generator changes between releases; a seed here means the same everywhere. */
#ifndef EBI_CORE_RANDOM_H
#define EBI_CORE_RANDOM_H

#include <stdint.h>

/* Advances the state, which starts as the seed. */
static inline uint64_t ebi_random(uint64_t *state)
{
    uint64_t z = *state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return z ^ (z >> 31);
}

/* In [low, high]. */
static inline int64_t ebi_random_range(uint64_t *state, int64_t low, int64_t high)
{
    return low + (int64_t)(ebi_random(state) % ((uint64_t)(high - low) + 1));
}

/* In [-1, 1). */
static inline double ebi_random_double(uint64_t *state)
{
    return (double)(ebi_random(state) >> 11) * 0x1p-52 - 1;
}

#endif
