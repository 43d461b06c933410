/* Names and commands as text. */
#ifndef EBI_IO_PARTS_QUOTE_H
#define EBI_IO_PARTS_QUOTE_H

#include "io/number/print.h"

/* For flint_free. */
static inline char *ebi_text_copy(const char *text)
{
    const size_t size = strlen(text) + 1;
    return memcpy(flint_malloc(size), text, size);
}

/* Adds the word, in quotes if a POSIX shell would otherwise read it as something else. */
void ebi_text_add_quoted(ebi_text *text, const char *word);

#endif
