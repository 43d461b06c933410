#include "matrix/exact/cleared.h"

/* Sets the least common denominator, and returns a bound on the bits of the integers; or 0. */
static slong survey(fmpz_t denominator, const eb_exact *a, slong most_bits)
{
    const fmpq *const planes[] = {a->re, a->im};
    slong excess = -most_bits; /* of a numerator's bits over its denominator's */
    slong bits = 1;
    fmpz_one(denominator);
    for (int p = 0; p < 2 && planes[p]; p++) {
        for (const fmpq *x = planes[p]; x < planes[p] + ebi_exact_entries(a); x++) {
            if (!fmpz_divisible(denominator, fmpq_denref(x))) {
                fmpz_lcm(denominator, denominator, fmpq_denref(x));
            }
            const slong own = (slong)fmpz_bits(fmpq_numref(x)) - (slong)fmpz_bits(fmpq_denref(x));
            excess = ebi_max(excess, own);
            bits = ebi_max((slong)fmpz_bits(denominator) + excess + 1, 1);
            if (bits > most_bits || (slong)fmpz_bits(denominator) > 2 * most_bits) {
                fmpz_one(denominator);
                return 0;
            }
        }
    }
    return bits;
}

slong ebi_cleared_bits(const eb_exact *a, slong most_bits)
{
    fmpz_t denominator;
    fmpz_init(denominator);
    const slong bits = survey(denominator, a, most_bits);
    fmpz_clear(denominator);
    return bits;
}

/* Raises out->bits to those of each integer. */
static fmpq *clear_plane(ebi_cleared *out, const fmpq *plane, slong count)
{
    fmpq *integers = _fmpq_vec_init(count + 1);
    for (slong k = 0; k < count; k++) {
        fmpz *integer = fmpq_numref(integers + k);
        fmpz_divexact(integer, out->denominator, fmpq_denref(plane + k));
        fmpz_mul(integer, integer, fmpq_numref(plane + k));
        out->bits = ebi_max(out->bits, (slong)fmpz_bits(integer));
    }
    return integers;
}

void ebi_cleared_init(ebi_cleared *out, const eb_exact *a, slong most_bits)
{
    *out = (ebi_cleared){
        .matrix = {a->rows, a->cols, a->start, a->row, a->re, a->im, .bandwidth = a->bandwidth}};
    if (survey(out->denominator, a, most_bits) > 0) {
        out->bits = 1;
        out->matrix.re = clear_plane(out, a->re, ebi_exact_entries(a));
        out->matrix.im = a->im ? clear_plane(out, a->im, ebi_exact_entries(a)) : NULL;
    }
}

void ebi_cleared_clear(ebi_cleared *cleared)
{
    fmpq *const planes[] = {cleared->matrix.re, cleared->matrix.im};
    for (int p = 0; p < 2 && cleared->bits > 0 && planes[p]; p++) {
        _fmpq_vec_clear(planes[p], ebi_exact_entries(&cleared->matrix) + 1);
    }
    fmpz_clear(cleared->denominator);
}
