/* What the writers of Matrix Market share. */
#ifndef EBI_IO_WRITE_WRITER_H
#define EBI_IO_WRITE_WRITER_H

#include "io/number/print.h"
#include "io/read/market.h"

typedef struct {
    FILE *stream;
    const char *name;
    ebi_text text;    /* not yet written */
    eb_status status; /* after a failure nothing more is written */
    eb_ctx *ctx;
} ebi_writer;

/* Whether a matrix whose largest part has this size survives being read as doubles. */
bool ebi_suits_doubles(const mag_t largest);

/* Adds the banner, the comment, the radius unless NULL, and the sizes. */
void ebi_write_head(ebi_writer *w, const ebi_market *head, const char *comment, mag_srcptr radius);
/* Adds the count and a space. */
void ebi_write_index(ebi_writer *w, slong count);
/* Ends a line, `fraction` of the way through. */
void ebi_write_line(ebi_writer *w, double fraction);
/* Flushes and frees; returns the status. */
eb_status ebi_write_end(ebi_writer *w);

#endif
