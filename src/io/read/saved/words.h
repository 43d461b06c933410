/* Scanning the headers of what programs save and print. Each scanner skips blanks first, and gives
 * the end of what it read, or NULL. Given NULL it gives NULL, so scanners can be chained. */
#ifndef EBI_IO_READ_SAVED_WORDS_H
#define EBI_IO_READ_SAVED_WORDS_H

#include "io/read/reader.h"

/* The lower-case `words`, in either case. */
static inline const char *ebi_after(const char *p, const char *words)
{
    return p ? ebi_match(ebi_skip(p, " \t"), words) : NULL;
}

/* Digits. A count that is past every limit stays at 10^17. */
static inline const char *ebi_after_count(slong *out, const char *p)
{
    p = ebi_after(p, "");
    if (!p || !ebi_is_digit(*p)) {
        return NULL;
    }
    for (*out = 0; ebi_is_digit(*p); p++) {
        *out = ebi_min(10 * *out + (*p - '0'), WORD(100000000000000000));
    }
    return p;
}

/* The end of the first `words` on the rest of the line. */
static inline const char *ebi_find_on_line(const char *p, const char *words)
{
    for (; p && *p && *p != '\n'; p++) {
        if (ebi_match(p, words)) {
            return ebi_match(p, words);
        }
    }
    return NULL;
}

/* Whether p is no NULL, and only blanks are left of its line. */
static inline bool ebi_ends_line(const char *p)
{
    p = ebi_after(p, "");
    return p && (*p == '\n' || *p == '\0');
}

/* The start of the line after that of p, be it blank or a comment; else the NUL. */
static inline const char *ebi_following_line(const char *p)
{
    p = ebi_line_end(p);
    return p + (*p == '\n');
}

static inline ebi_excerpt ebi_excerpt_of_line(const char *p)
{
    p = ebi_skip(p, " \t");
    return ebi_excerpt_of(p, (size_t)(ebi_line_end(p) - p));
}

#endif
