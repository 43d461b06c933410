/* What the two halves of the parser share. Each step returns the index of a term, or EBI_NO_TERM
 * once the tree has a cause. */
#ifndef EBI_IO_EXPRESSION_PARSER_H
#define EBI_IO_EXPRESSION_PARSER_H

#include "io/expression/tree.h"

typedef struct {
    ebi_outline *tree;
    ebi_number *number;
    const char *p, *end;
    unsigned syntax;
    int depth;
    int brackets;     /* that are open */
    const int *bound; /* x, y and z within a definition; else NULL */
} ebi_parser;

/* The character at p, or NUL past the end. */
static inline char ebi_parser_peek(const ebi_parser *s, const char *p)
{
    return *(s->end && p >= s->end ? "" : p);
}

/* The end of `text` if it stands at p; else NULL. */
static inline const char *ebi_parser_match(const ebi_parser *s, const char *p, const char *text)
{
    for (; *text; p++, text++) {
        if (ebi_parser_peek(s, p) != *text) {
            return NULL;
        }
    }
    return p;
}

static inline const char *ebi_parser_skip(const ebi_parser *s, const char *p, const char *set)
{
    while (ebi_is_one_of(ebi_parser_peek(s, p), set)) {
        p++;
    }
    return p;
}

/* Past the spaces at p. A tab may part the cells of a file. */
static inline const char *ebi_parser_spaces(const ebi_parser *s, const char *p)
{
    const bool all = s->syntax & (EBI_EXPRESSION_LINES | EBI_EXPRESSION_ALONE);
    return ebi_parser_skip(s, p, all ? " \t\r\n" : " ");
}

/* The end of the name at p; p if there is none. */
const char *ebi_parser_name_end(const ebi_parser *s, const char *p);

/* Records the cause, unless there is one. A status of EB_OK is for malformed text. */
int ebi_parser_fail(ebi_parser *s, eb_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* The same for text at s->p that is not `what`. */
int ebi_parser_expect(ebi_parser *s, const char *what);

int ebi_parser_add(ebi_parser *s, ebi_outline_kind kind, ebi_op op, const int of[EBI_MAX_ARITY]);
/* The term of a definition, for the terms x, y and z that it uses. */
int ebi_parser_define(ebi_parser *s, const char *definition, const int of[EBI_MAX_ARITY]);

int ebi_parse_expression(ebi_parser *s);
/* A literal, a name, a call, or an expression in parentheses. */
int ebi_parse_primary(ebi_parser *s);

#endif
