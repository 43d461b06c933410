/* The types of numbers that programs name in what they print: Int64, np.float32, QQ, mpf. */
#ifndef EBI_IO_NUMBER_TYPE_H
#define EBI_IO_NUMBER_TYPE_H

#include "io/number/number.h"

typedef enum { EBI_TYPE_COMPLEX, EBI_TYPE_REAL, EBI_TYPE_RATIONAL, EBI_TYPE_INTEGER } ebi_domain;

/* All zero bytes hold every number. A floating-point type holds a decimal as it is written. */
typedef struct {
    ebi_domain domain;
    bool natural; /* not negative */
    slong bits;   /* of an integer, with its sign; 0 for any */
} ebi_type;

/* The end of the name at p: letters, digits and underscores. */
const char *ebi_name_end(const char *p);
/* Whether the name is that of a type, which then goes to *type. */
bool ebi_find_type(ebi_type *type, const char *name, const char *end);
/* Whether the type holds x. A dry scan has no values, so any type holds its numbers. */
bool ebi_type_holds(const ebi_type *type, const ebi_number *x);

/* A number in the name of its type, such as np.float64(1.5), mpc(real='1', imag='2'),
 * Fraction(1, 3) or big"0.1"; or a truth value, as 1 or 0. */
const char *ebi_scan_typed(ebi_number *x, const char *p);

#endif
