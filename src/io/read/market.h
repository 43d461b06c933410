/* The head of a Matrix Market file. */
#ifndef EBI_IO_READ_MARKET_H
#define EBI_IO_READ_MARKET_H

#include "io/read/reader.h"

typedef enum {
    EBI_MARKET_REAL,
    EBI_MARKET_INTEGER,
    EBI_MARKET_COMPLEX,
    EBI_MARKET_PATTERN
} ebi_market_field;

typedef struct {
    bool coordinate;
    ebi_market_field field;
    bool extended; /* values may be what other programs would misread */
    bool natural;  /* "unsigned-integer" */
    ebi_mirror symmetry;
    slong rows, cols, entries;
    ebi_extent extent; /* of every entry, from "% radius: R" */
    const char *sizes; /* the line */
} ebi_market;

/* The banner's words, by symmetry; the list ends in NULL. */
extern const char *const ebi_market_symmetries[];
/* The banner's word for the field. */
const char *ebi_market_field_name(const ebi_market *head);

/* Reads from the banner to the line of sizes. `head` starts as all zero bytes. */
eb_status ebi_market_head(ebi_market *head, ebi_reader *r, const char *banner);

/* Scans the next word of the line into r->number, and moves *p past it. `what` names the word in
 * case it is missing. */
eb_status ebi_market_number(ebi_reader *r, const char **p, const char *what);
/* The same for a size or an index. */
eb_status ebi_market_integer(slong *out, ebi_reader *r, const char **p, const char *what);
/* The same for the value of an entry, which may be two words or an expression. */
eb_status ebi_market_value(const ebi_market *head, ebi_reader *r, const char **p);

#endif
