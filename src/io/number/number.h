/* Scanning numbers exactly. Text ends in a NUL; a scanner returns the end of what it read, or NULL.
 * docs/formats.md, "Numbers", gives the syntax. */
#ifndef EBI_IO_NUMBER_NUMBER_H
#define EBI_IO_NUMBER_NUMBER_H

#include <eigball/io.h>

#include "core/context.h"
#include "matrix/extent.h"

/* What the surroundings of a number allow. */
enum {
    EBI_SYNTAX_COMMA = 1,  /* a decimal comma */
    EBI_SYNTAX_SPACES = 2, /* spaces part nothing, so "2 -3 i" is one number */
    EBI_SYNTAX_NUMPY = 4,  /* "2. -3.j" is one number */
    EBI_SYNTAX_PAIR = 8,   /* "(2,-3)" is a complex number */
    EBI_SYNTAX_JULIA = 16  /* "1 // 2" is a fraction, unless words follow */
};

/* How a number was written. */
enum {
    EBI_MARK_POINT = 1,
    EBI_MARK_COMMA = 2,     /* a comma that can only be decimal */
    EBI_MARK_THOUSANDS = 4, /* a comma that could also group thousands: 1,234 */
    EBI_MARK_COMPLEX = 8,
    EBI_MARK_BARE_EXPONENT = 16,   /* 1.5-101 */
    EBI_MARK_SPACED_FRACTION = 32, /* 1 // 2 */
    EBI_MARK_COMPUTED = 256        /* the value is in `expression` */
};

/* The latest number, and what a scanner keeps between numbers. */
typedef struct {
    fmpq *re, *im;
    ebi_extent extent;
    unsigned marks;
    unsigned flags;        /* EB_READ_... */
    bool dry;              /* only the syntax and the limits matter, so values are not computed */
    slong tens;            /* every decimal is multiplied by 10 to this power */
    slong exponent_digits; /* so far, against EB_MAX_EXPONENT_DIGITS */
    eb_status status;      /* not EB_OK when a well-formed number was refused */
    const char *cause;     /* why, in words that follow the number */
    int limit;             /* ends those words, unless 0 */
    struct ebi_expression *expression; /* what ebi_scan_expression keeps */
} ebi_number;

void ebi_number_init(ebi_number *x, unsigned flags);
void ebi_number_clear(ebi_number *x);

/* The longest number at p, real or complex, exact or a ball. */
const char *ebi_scan_number(ebi_number *x, const char *p, unsigned syntax);
/* A signed decimal, hexadecimal or fraction, into `value`. */
const char *ebi_scan_real(fmpq_t value, ebi_number *x, const char *p, unsigned syntax);
/* A real that is not negative, as the radius of a real interval. */
const char *ebi_scan_radius(ebi_extent *extent, ebi_number *x, const char *p, unsigned syntax);

/* Whether p is at PARI's exponent, which follows a blank: the " E-10" of "1.5 E-10". */
bool ebi_is_spaced_exponent(const char *p);

/* Sets the status, cause and limit of a well-formed number that is refused; returns NULL. */
const char *ebi_reject_number(ebi_number *x, eb_status status, const char *cause, int limit);
/* Records why the `length` characters at p are no number, and returns the status. */
eb_status ebi_explain_number(const ebi_number *x, const char *p, size_t length, eb_ctx *ctx);
/* Whether the word spells nan, an infinity or a missing value, as programs print these. */
bool ebi_is_not_finite(const char *p, size_t length);

/* q = q 2^twos 5^fives for an integer q, in lowest terms without a gcd. */
void ebi_scale_integer(fmpq_t q, slong twos, slong fives);

/* The tests of ctype.h depend on the caller's locale. */
static inline bool ebi_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline int ebi_lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static inline bool ebi_is_letter(char c)
{
    return ebi_lower(c) >= 'a' && ebi_lower(c) <= 'z';
}

static inline bool ebi_is_one_of(char c, const char *set)
{
    while (*set && *set != c) {
        set++;
    }
    return *set != '\0';
}

static inline const char *ebi_skip(const char *p, const char *set)
{
    while (ebi_is_one_of(*p, set)) {
        p++;
    }
    return p;
}

/* The end of the lower-case `word` if p starts with it in either case; else NULL. */
static inline const char *ebi_match(const char *p, const char *word)
{
    for (; *word; p++, word++) {
        if (ebi_lower(*p) != *word) {
            return NULL;
        }
    }
    return p;
}

/* The index of the `length` characters at p in a list of lower-case words that ends in NULL; else
 * -1. */
static inline int ebi_find_word(const char *p, size_t length, const char *const *words)
{
    for (int k = 0; words[k]; k++) {
        if (ebi_match(p, words[k]) == p + length) {
            return k;
        }
    }
    return -1;
}

/* The end of a plus-or-minus sign at p; else NULL. */
static inline const char *ebi_match_plus_minus(const char *p)
{
    return *p == '+' ? ebi_match(p, "+/-") : ebi_match(p, "\u00b1");
}

/* Text for a message: shortened, and free of control characters. */
typedef struct {
    char text[48];
} ebi_excerpt;

ebi_excerpt ebi_excerpt_of(const char *p, size_t length);

#endif
