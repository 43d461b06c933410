/* Unpacking deflated data, within a budget that stops a bomb after a fraction of a second. */
#ifndef EBI_IO_READ_GZIP_H
#define EBI_IO_READ_GZIP_H

#include "io/bytes.h"

/* What has been unpacked of one file. It starts as all zero bytes. */
typedef struct {
    size_t read, given;
    int layers; /* of packing that are off already */
} ebi_budget;

typedef enum { EBI_PACKED_GZIP, EBI_PACKED_ZLIB, EBI_PACKED_ZIP } ebi_packing;

/* The most that `size` packed bytes may give. */
size_t ebi_unpacked_limit(size_t size);
/* Appends the content of the `size` bytes at `data`. */
eb_status ebi_inflate(ebi_bytes *out, const char *data, size_t size, ebi_packing packing,
                      ebi_budget *used, eb_ctx *ctx);

#endif
