/* Numbers to decimal text. */
#ifndef EBI_IO_NUMBER_PRINT_H
#define EBI_IO_NUMBER_PRINT_H

#include <eigball/io.h>

#include "core/context.h"

/* A growing string, for flint_free. All zero bytes are an empty one. */
typedef struct {
    char *data;
    size_t size, capacity;
} ebi_text;

void ebi_text_add(ebi_text *text, const char *string);
void ebi_text_add_integer(ebi_text *text, const fmpz_t n);
/* digits 10^tens. Unless it is `exact`, trailing zeros stay, as they tell the accuracy. */
void ebi_text_add_decimal(ebi_text *text, const fmpz_t digits, slong tens, bool exact);
/* A decimal if that is exact, else a fraction. */
void ebi_text_add_fraction(ebi_text *text, const fmpq_t q);
/* Whether that writes a fraction. */
bool ebi_needs_slash(const fmpq_t q);
/* Whether q is digits 10^tens for an integer `digits`. */
bool ebi_fraction_to_decimal(fmpz_t digits, slong *tens, const fmpq_t q);

/* Keeps the latest power of ten, which the entries of a matrix share. */
typedef struct {
    arb_t scale; /* 10^-tens, at `bits` bits */
    slong tens, bits;
} ebi_rounder;

void ebi_rounder_init(ebi_rounder *rounder);
void ebi_rounder_clear(ebi_rounder *rounder);

eb_status ebi_check_accuracy(const eb_accuracy *accuracy, eb_ctx *ctx);
/* How far printing may move a midpoint of this size in a ball of this radius. */
void ebi_print_tolerance(mag_t out, const mag_t size, const mag_t radius,
                         const eb_accuracy *accuracy);

/* Adds x in full, and returns true, if that takes few more digits than the tolerance asks for.
 * A tolerance of 0 asks for all. */
bool ebi_print_exactly(ebi_text *text, const arf_t x, const mag_t tolerance);
/* Adds x rounded to the tolerance, and bounds the change by `error`. That is at most the tolerance,
 * unless x or its count of digits is far past every limit of the library. */
void ebi_print_rounded(ebi_text *text, mag_t error, const arf_t x, const mag_t tolerance,
                       ebi_rounder *rounder);
/* Adds the midpoint of x; `radius` bounds its distance from every point of x. */
void ebi_print_midpoint(ebi_text *text, mag_t radius, const arb_t x, const eb_accuracy *accuracy,
                        ebi_rounder *rounder);
/* Adds three digits, rounded up; or "inf". */
void ebi_print_radius(ebi_text *text, const mag_t radius);

#endif
