/* The entries of a table or of bracketed lists, and what the text around them declares.
 *
 * Text is read in up to two passes. The first knows literals alone. The second, which runs where
 * the first fails or would leave out what is plainly part of the matrix, also knows typed numbers
 * and expressions. So no expression changes the meaning of a file of literals. */
#ifndef EBI_IO_READ_PASTED_ENTRY_H
#define EBI_IO_READ_PASTED_ENTRY_H

#include "io/number/type.h"
#include "io/read/reader.h"

typedef struct {
    const char *start, *end; /* start is NULL for none */
} ebi_span;

static inline ebi_excerpt ebi_quote(ebi_span span)
{
    return ebi_excerpt_of(span.start, (size_t)(span.end - span.start));
}

/* The line from p on, without the blanks around it. */
ebi_span ebi_rest_of_line(const char *p);
/* Whether a digit starts a word of the text, as in "n=5" but not in "V5". */
bool ebi_holds_number(ebi_span text);
/* A count of up to nine digits at p, into *count; returns its end, or NULL. p may be NULL. */
const char *ebi_scan_count(slong *count, const char *p);

/* All zero bytes declare nothing. */
typedef struct {
    ebi_span shape;   /* the words that give the sizes */
    slong rows, cols; /* -1 for a size that they leave open */
    ebi_span type_name;
    ebi_type type;
    ebi_span scale; /* a common factor of 10^tens */
    slong tens;
} ebi_declared;

/* Takes the first name of a type in the text, if it has one. */
bool ebi_declare_type(ebi_declared *declared, ebi_span text);

/* What can be read in two ways. */
typedef enum {
    EBI_DOUBT_COMMENT,    /* 1 // 2 or 3!/2, taken for a number and a comment */
    EBI_DOUBT_FRACTION,   /* 1 // 2, taken for a fraction */
    EBI_DOUBT_ARITHMETIC, /* 1-2 in a table */
    EBI_DOUBT_EXPONENT,   /* 1.5-100 among expressions */
    EBI_DOUBT_DOT,        /* Julia's zero, without its header */
    EBI_DOUBT_COUNT
} ebi_doubt;

/* One pass over the entries. */
typedef struct {
    ebi_reader *r;
    ebi_declared declared;
    bool second_pass;
    ebi_span doubt[EBI_DOUBT_COUNT]; /* the first of each kind */
} ebi_entries;

/* What ends an entry of the second pass, outside its own brackets. */
typedef struct {
    const char *stops;
    bool blanks; /* unless an operator joins their two sides */
    bool lines;
} ebi_parting;

/* The end of an entry that goes on at least to `from`. */
const char *ebi_entry_end(const char *start, const char *from, const ebi_parting *parting);
/* Whether the whole text is a typed number or an expression, which then is in r->number. */
bool ebi_scan_compound(ebi_reader *r, ebi_span text);
/* Whether the text is a name alone, such as pi, i or E-1, which may as well head a column. */
bool ebi_is_bare_name(ebi_span text);
/* Refuses text that is no entry, with the cause that the latest scan left. */
eb_status ebi_refuse_entry(ebi_reader *r, ebi_span text);

void ebi_record_doubt(ebi_entries *e, ebi_doubt kind, ebi_span text);
/* Starts a matrix of that shape, or refuses it for the declared one. */
eb_status ebi_entries_begin(ebi_entries *e, slong rows, slong cols);
/* Collects r->number, which was scanned from `text`, or refuses it for the declared type. */
eb_status ebi_entries_put(ebi_entries *e, ebi_span text, slong i, slong j);
/* Leaves a note for each doubt. */
void ebi_entries_end(const ebi_entries *e);

/* The next character of UTF-8 text. It stays at the end of the line. */
static inline const char *ebi_next_character(const char *p)
{
    for (p += *p != '\n' && *p != '\0'; (*p & 0xc0) == 0x80;) {
        p++;
    }
    return p;
}

#endif
