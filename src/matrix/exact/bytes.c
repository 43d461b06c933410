#include "matrix/exact/bytes.h"

#include "core/process/memory.h"
#include "matrix/computed.h"

/* What an integer takes beyond its own word. */
static double long_bytes(const fmpz_t x)
{
    if (!COEFF_IS_MPZ(*x)) {
        return 0;
    }
    const double limbs = COEFF_TO_PTR(*x)->_mp_alloc;
    return sizeof(__mpz_struct) + ebi_malloc_bytes(limbs * sizeof(mp_limb_t));
}

static int by_word(const void *x, const void *y)
{
    return (*(const fmpz *)x > *(const fmpz *)y) - (*(const fmpz *)x < *(const fmpz *)y);
}

/* The limbs of one side of the fractions. Computed entries may share theirs. */
static double limb_bytes(const fmpq *parts, slong count, bool denominators, bool shared)
{
    fmpz *words = shared ? ebi_alloc(count, sizeof *words) : NULL;
    slong found = 0;
    double bytes = 0;
    for (slong k = 0; k < count; k++) {
        const fmpz *x = denominators ? &parts[k].den : &parts[k].num;
        if (!shared) {
            bytes += long_bytes(x);
        } else if (COEFF_IS_MPZ(*x)) {
            words[found++] = *x;
        }
    }
    if (shared) {
        qsort(words, (size_t)found, sizeof *words, by_word);
        for (slong k = 0; k < found; k++) {
            bytes += k > 0 && words[k] == words[k - 1] ? 0 : long_bytes(words + k);
        }
        flint_free(words);
    }
    return bytes;
}

double ebi_exact_bytes(const eb_exact *a)
{
    if (!a) {
        return 0;
    }
    const slong count = ebi_exact_entries(a);
    const slong mags = (a->radius ? count : 0) + (a->reach ? 2 * count : 0);
    const bool shared = a->origin != EBI_RADII_GIVEN;
    double bytes =
        (double)(a->cols + 1 + count) * sizeof(slong) + (double)mags * sizeof(mag_struct);
    for (int plane = 0; plane < (a->im ? 2 : 1); plane++) {
        const fmpq *parts = plane ? a->im : a->re;
        bytes += (double)count * sizeof *parts + limb_bytes(parts, count, false, shared) +
                 limb_bytes(parts, count, true, shared);
    }
    if (a->computed) {
        bytes += ebi_graph_bytes(&a->computed->graph) + (double)count * sizeof(int32_t) +
                 (double)a->computed->count * (sizeof(ebi_node) + sizeof(ebi_entry_ball));
    }
    return bytes;
}

double ebi_balls_bytes(slong rows, slong cols, eb_field field, slong bits)
{
    const size_t size = mpfr_custom_get_size(bits);
    const bool inside = size <= ARF_NOPTR_LIMBS * sizeof(mp_limb_t);
    const double midpoint = inside ? 0 : ebi_malloc_bytes((double)size);
    return (double)rows * (double)cols *
           (sizeof(acb_struct) + (field == EB_COMPLEX ? 2 : 1) * midpoint);
}
