/* Named scalars for proofs. EBI_MAGS(gap, defect); declares up to eight magnitudes, and EBI_ARBS as
 * many balls. They start as 0, and are cleared when their block ends. */
#ifndef EBI_MATRIX_SCALARS_H
#define EBI_MATRIX_SCALARS_H

#include <eigball/flint.h>

static inline void ebi_mag_cleanup(mag_t *x)
{
    mag_clear(*x);
}

static inline void ebi_arb_cleanup(arb_t *x)
{
    arb_clear(*x);
}

/* A lower bound on 1 - x; 0 unless that is positive. */
static inline void ebi_mag_complement(mag_t out, const mag_t x)
{
    const mag_struct one = {1, MAG_ONE_HALF};
    mag_sub_lower(out, &one, x);
}

/* An upper bound on the 2-norm of a vector. */
static inline void ebi_mag_length(mag_t out, mag_srcptr x, slong count)
{
    mag_zero(out);
    for (slong i = 0; i < count; i++) {
        mag_addmul(out, x + i, x + i);
    }
    mag_sqrt(out, out);
}

/* The largest entry of a vector, or 0. */
static inline void ebi_mag_largest(mag_t out, mag_srcptr x, slong count)
{
    mag_zero(out);
    for (slong i = 0; i < count; i++) {
        mag_max(out, out, x + i);
    }
}

/* An upper bound on |re + i im|, where `im` may be NULL. */
void ebi_mag_set_modulus(mag_t out, mpfr_srcptr re, mpfr_srcptr im);

/* All zero bytes are the number 0 in both types. */
#define EBI_MAG(name) __attribute__((cleanup(ebi_mag_cleanup))) mag_t name = {0}
#define EBI_ARB(name) __attribute__((cleanup(ebi_arb_cleanup))) arb_t name = {0}
#define EBI_MAGS(...) EBI_EACH(EBI_MAG, __VA_ARGS__)
#define EBI_ARBS(...) EBI_EACH(EBI_ARB, __VA_ARGS__)

/* clang-format off */
#define EBI_EACH_1(f, a) f(a)
#define EBI_EACH_2(f, a, ...) f(a); EBI_EACH_1(f, __VA_ARGS__)
#define EBI_EACH_3(f, a, ...) f(a); EBI_EACH_2(f, __VA_ARGS__)
#define EBI_EACH_4(f, a, ...) f(a); EBI_EACH_3(f, __VA_ARGS__)
#define EBI_EACH_5(f, a, ...) f(a); EBI_EACH_4(f, __VA_ARGS__)
#define EBI_EACH_6(f, a, ...) f(a); EBI_EACH_5(f, __VA_ARGS__)
#define EBI_EACH_7(f, a, ...) f(a); EBI_EACH_6(f, __VA_ARGS__)
#define EBI_EACH_8(f, a, ...) f(a); EBI_EACH_7(f, __VA_ARGS__)
#define EBI_NINTH(a, b, c, d, e, f, g, h, ninth, ...) ninth
#define EBI_EACH(f, ...) \
    EBI_NINTH(__VA_ARGS__, EBI_EACH_8, EBI_EACH_7, EBI_EACH_6, EBI_EACH_5, EBI_EACH_4, EBI_EACH_3, \
              EBI_EACH_2, EBI_EACH_1, none)(f, __VA_ARGS__)
/* clang-format on */

#endif
