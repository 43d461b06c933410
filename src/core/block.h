/* Storage for large arrays. A fresh small page can cost more than the arithmetic done in it, so
 * these come in huge pages where the system offers them. */
#ifndef EBI_CORE_BLOCK_H
#define EBI_CORE_BLOCK_H

#include "core/compat.h"

/* Returns `bytes` uninitialised bytes, aligned to a cache line, and sets *handle for flint_free.
 * The EBI_BLOCK_NOTE bytes at *handle are the caller's too. */
enum { EBI_BLOCK_NOTE = 32 };
void *ebi_block_new(void **handle, size_t bytes);

/* Announces work that will allocate and free blocks of `bytes` in all, again and again. */
void ebi_block_expect(double bytes);

/* While a call is near its limit, blocks are not rounded up to huge pages, and freed memory goes
 * back to the system each time that `stride` more bytes are allocated. This holds for the whole
 * process, until each begin has had its end. */
void ebi_block_begin_thrift(double stride);
void ebi_block_end_thrift(void);
/* Counts `bytes` that are about to be allocated otherwise. */
void ebi_block_announce(double bytes);

/* Gives freed memory back to the system. */
void ebi_block_release(void);

#endif
