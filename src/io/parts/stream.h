/* Numbers as bytes that mean the same on every machine, under a running SHA-256:
 * docs/formats.md, "Parts". After a failure nothing more is written, and reads give zeros. */
#ifndef EBI_IO_PARTS_STREAM_H
#define EBI_IO_PARTS_STREAM_H

#include <sha2.h>

#include "core/context.h"

enum { EBI_STREAM_BUFFER = 1 << 14 };

typedef struct {
    uint8_t bytes[SHA256_DIGEST_LENGTH];
} ebi_digest;

static inline int ebi_digest_compare(const ebi_digest *x, const ebi_digest *y)
{
    return memcmp(x->bytes, y->bytes, sizeof x->bytes);
}

typedef struct {
    FILE *file; /* NULL where bytes are only hashed */
    slong left; /* to be read */
    bool failed;
    SHA2_CTX hash; /* of the bytes before buffer[hashed] */
    size_t hashed, used, filled;
    uint8_t buffer[EBI_STREAM_BUFFER];
} ebi_stream;

/* `size` is that of a file to read, and otherwise 0. */
void ebi_stream_init(ebi_stream *s, FILE *file, slong size);
/* Of all the bytes so far. */
ebi_digest ebi_stream_digest(ebi_stream *s);

void ebi_put_bytes(ebi_stream *s, const void *bytes, size_t size);
void ebi_put_integer(ebi_stream *s, slong x);
void ebi_put_text(ebi_stream *s, const char *text);
void ebi_put_fmpz(ebi_stream *s, const fmpz_t x);
void ebi_put_fmpq(ebi_stream *s, const fmpq_t x);
/* Of a finite x. */
void ebi_put_mag(ebi_stream *s, const mag_t x);
void ebi_put_ball(ebi_stream *s, const arb_t x);
/* Adds the digest, and hands everything to the file. */
void ebi_put_checksum(ebi_stream *s);

/* `bytes` may be NULL. No reader allocates more than a small multiple of what it reads. */
void ebi_get_bytes(ebi_stream *s, void *bytes, slong size);
/* Fails, and gives `least`, unless it is within the bounds. */
slong ebi_get_integer(ebi_stream *s, slong least, slong most);
/* For flint_free, also after a failure. */
char *ebi_get_text(ebi_stream *s, slong most_length);
void ebi_get_mag(mag_t out, ebi_stream *s);
void ebi_get_ball(arb_t out, ebi_stream *s);
/* Fails unless it is the digest of all before it. */
ebi_digest ebi_get_checksum(ebi_stream *s);

#endif
