/* Zip archives in memory, with zip64. */
#ifndef EBI_IO_READ_BINARY_ZIP_H
#define EBI_IO_READ_BINARY_ZIP_H

#include "io/read/gzip.h"
#include "io/read/reader.h"

typedef struct {
    const char *name; /* no NUL ends it */
    size_t name_length;
    uint64_t flags, method, checksum, size;
    const char *data;
    size_t packed_size;
} ebi_zip_member;

typedef struct {
    ebi_zip_member *members; /* for flint_free, whatever the status */
    slong count;
    ebi_budget budget;
} ebi_zip;

/* Lists the archive that is the reader's content. */
eb_status ebi_zip_list(ebi_zip *zip, ebi_reader *r);
/* Fills the empty `out` with member k, and checks its size and checksum. */
eb_status ebi_zip_extract(ebi_bytes *out, ebi_zip *zip, slong k, ebi_reader *r);

#endif
