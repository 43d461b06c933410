/* Lists of numbers under a Fortran format such as (16I5) or (1P,4D20.12). */
#ifndef EBI_IO_READ_SAVED_FORTRAN_H
#define EBI_IO_READ_SAVED_FORTRAN_H

#include "io/read/saved/words.h"

typedef struct {
    slong repeat, width; /* fields a line, and their characters */
    slong places;        /* after the point, in a field that has none */
    slong scale;         /* kP divides a field without an exponent by 10^k */
    bool integer;
} ebi_fortran_format;

/* Reads the format that *p opens, and moves past it. */
eb_status ebi_fortran_scan_format(ebi_fortran_format *out, ebi_reader *r, const char **p);

/* Set `format`, `left` and `next`; the rest starts as zeros. */
typedef struct {
    ebi_fortran_format format;
    slong left;       /* numbers that are still to come */
    const char *next; /* the line after the current one */
    const char *at;   /* the next field */
    slong on_line;    /* numbers left of the current line */
    slong width;      /* of its fields; 0 where blanks part them */
    bool noted;
} ebi_fortran_list;

/* The next number of the list. */
eb_status ebi_fortran_count(slong *out, ebi_fortran_list *list, ebi_reader *r);
eb_status ebi_fortran_real(fmpq_t out, ebi_fortran_list *list, ebi_reader *r);
/* The line after a list that has not been started. */
const char *ebi_fortran_end(const ebi_fortran_list *list);

#endif
