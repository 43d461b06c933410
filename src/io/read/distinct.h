/* For formats in which two entries at one position do not add up, but mean a mistake. */
#ifndef EBI_IO_READ_DISTINCT_H
#define EBI_IO_READ_DISTINCT_H

#include "io/read/reader.h"

/* Notes that entry (i, j), which is inside the matrix, stands at `at`. ebi_reader_put does so once
 * r->distinct is set. */
void ebi_record_position(ebi_reader *r, const char *at, slong i, slong j);
/* Unless `status` is a failure, refuses a position that was given twice, be it as its mirror image.
 * Frees the record. */
eb_status ebi_check_distinct(ebi_reader *r, eb_status status);

#endif
