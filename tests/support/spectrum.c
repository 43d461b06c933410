#include "support/test.h"

static int compare(const void *x, const void *y)
{
    return fmpq_cmp(x, y);
}

fmpq *test_hard_spectrum(slong n, uint64_t *seed)
{
    fmpq *values = _fmpq_vec_init(n);
    const int64_t kind = ebi_random_range(seed, 0, 4);
    for (slong k = 0; k < n; k++) {
        const int64_t move = kind == 4 ? ebi_random_range(seed, 0, 3) : kind;
        const ulong denominator = ebi_random(seed) % 7 + 1;
        fmpq_set_si(values + k, ebi_random_range(seed, -20, 20), denominator);
        if (move == 1 && k % 3 > 0) { /* multiple */
            fmpq_set(values + k, values + k - 1);
        } else if (move == 2 && k % 4 > 0) { /* clustered */
            fmpq_div_2exp(values + k, values + k, ebi_random(seed) % 160);
            fmpq_add(values + k, values + k, values + k - 1);
        } else if (move == 3) { /* graded */
            fmpq_div_2exp(values + k, values + k, (ulong)(17 * k));
        }
    }
    qsort(values, (size_t)n, sizeof *values, compare);
    return values;
}
