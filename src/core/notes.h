/* What a call that succeeded has to tell its caller, such as which of two readings it took. */
#ifndef EBI_CORE_NOTES_H
#define EBI_CORE_NOTES_H

#include "core/context.h"

/* Adds a note of one line. When too many are added, the last one says that there are more. */
void ebi_notes_add(eb_ctx *ctx, const char *format, ...) __attribute__((format(printf, 2, 3)));
void ebi_notes_clear(eb_ctx *ctx);
/* NULL past the last. */
const char *ebi_notes_get(const eb_ctx *ctx, size_t index);

#endif
