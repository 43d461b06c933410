/* Matrices as programs print and spell them: [[1,2],[2,1]], {{1,2},{2,1}} and [1 2; 2 1].
 * The text is parsed twice, first for its shape. */
#include "io/read/reader.h"

enum { MOST_TITLE_LINES = 16 };

typedef struct {
    ebi_reader *r;
    const char *p;
    slong rows, cols; /* finished rows, and the length of the first */
    slong count;      /* entries in the current row */
    char separator;   /* between the entries of that row: ',' or ' ' */
} parser;

static char closer_of(char c)
{
    return (char)(c == '[' ? ']' : c == '{' ? '}' : c == '(' ? ')' : '\0');
}

/* Past blanks, line ends and comments. */
static const char *skip_space(const char *p)
{
    for (p = ebi_skip(p, " \t\n"); *p && ebi_at_line_end(p);) {
        p = ebi_skip(ebi_line_end(p), " \t\n");
    }
    return p;
}

/* Whether p opens a list, rather than a ball or a complex number. */
static bool opens_list(const char *p)
{
    if (!closer_of(*p)) {
        return false;
    }
    const char *end = p + 1 + strcspn(p + 1, "[]{}(),;\n");
    if (*p == '(') {
        return *end != ')' || !ebi_is_one_of(end[-1], "ijIJm");
    }
    if (*p != '[' || *end != ']') {
        return true;
    }
    const char *mid = ebi_skip(p + 1, " ");
    while (mid < end && *mid != ' ' && !ebi_match_plus_minus(mid)) {
        mid++;
    }
    return !ebi_match_plus_minus(ebi_skip(mid, " "));
}

/* Past "A =" and a call that only makes a matrix, such as "np.array(". */
static const char *skip_prefix(const char *p)
{
    static const char *const makers[] = {"array", "asarray", "matrix", "mat", "tensor", NULL};
    const char *name = p = ebi_skip(p, " \t");
    for (const char *q = p; ebi_is_letter(*q) || ebi_is_digit(*q) || ebi_is_one_of(*q, "_.:= \t(");
         q++) {
        if (*q == '(') {
            const bool maker = ebi_find_word(name, (size_t)(q - name), makers) >= 0;
            return maker ? ebi_skip(q + 1, " \t\n") : p;
        }
        name = ebi_is_one_of(*q, ".:= \t") ? q + 1 : name;
        p = *q == '=' ? ebi_skip(q + 1, " \t") : p;
    }
    return p;
}

const char *ebi_find_brackets(const char *text)
{
    const char *line = ebi_content_line(text);
    for (int k = 0; *line && k < MOST_TITLE_LINES; k++, line = ebi_next_line(line)) {
        const char *p = skip_prefix(line);
        /* One parenthesis starts a complex number in a table, and "[," is R's header. */
        if (opens_list(p) && (*p != '(' || closer_of(*skip_space(p + 1))) && p[1] != ',') {
            return p;
        }
        if (!ebi_is_letter(*ebi_skip(line, " \t"))) {
            break;
        }
    }
    return NULL;
}

static eb_status end_row(parser *s)
{
    s->cols = s->rows == 0 ? s->count : s->cols;
    if (s->count != s->cols) {
        return ebi_refuse_ragged(s->r, s->p, s->rows, s->count, s->cols);
    }
    s->rows++;
    s->count = 0;
    s->separator = '\0';
    return EB_OK;
}

static eb_status refuse_here(parser *s)
{
    ebi_reader *r = s->r;
    if (*s->p == '\0') {
        return ebi_refuse(r, r->end - 1, "the input is truncated: a bracket is not closed");
    }
    if (opens_list(s->p)) {
        return ebi_refuse(r, s->p,
                          "a matrix has two levels of brackets at most, the same in all rows");
    }
    if (ebi_is_one_of(*s->p, ",;]})")) {
        return ebi_refuse(r, s->p, "\"%c\" is out of place", *s->p);
    }
    return ebi_refuse_number(r, s->p,
                             s->p + strcspn(s->p, closer_of(*s->p) ? ",;\n" : " \t\n,;]}"));
}

static eb_status read_entry(parser *s, char separator, unsigned syntax)
{
    const char quote = (char)(ebi_is_one_of(*s->p, "\"'") ? *s->p : '\0');
    const char *end = ebi_scan_number(&s->r->number, s->p + (quote != '\0'), syntax);
    end = end && quote ? ebi_match(end, (const char[]){quote, '\0'}) : end;
    if (!end || !(ebi_is_one_of(*end, " \t,;]})") || ebi_at_line_end(end))) {
        return refuse_here(s);
    }
    if (s->count > 1 && separator != s->separator) {
        return ebi_refuse(s->r, s->p,
                          "commas part some entries of row %ld and spaces others, which is "
                          "ambiguous; decimals need a point here",
                          s->rows + 1);
    }
    s->separator = separator;
    s->p = end;
    s->count++;
    if (s->r->number.dry) {
        return ebi_cancelled(s->r->ctx) ? EB_CANCELLED : EB_OK;
    }
    return ebi_reader_put(s->r, end, s->rows, s->count - 1);
}

/* MATLAB continues a row after "...". */
static void skip_blanks_in_row(parser *s)
{
    s->p = ebi_skip(s->p, " \t");
    while (ebi_match(s->p, "...") && ebi_at_line_end(s->p + 3)) {
        s->p = skip_space(s->p + 3);
    }
}

/* A list of numbers. In a `flat` one, semicolons and line ends part rows; any other is one row. */
static eb_status read_numbers(parser *s, bool flat)
{
    const char closer = closer_of(*s->p++);
    const unsigned syntax = closer == '}' ? EBI_SYNTAX_SPACES : flat ? 0 : EBI_SYNTAX_NUMPY;
    eb_status status = EB_OK;
    for (char separator = ' '; status == EB_OK;) {
        if (flat) {
            skip_blanks_in_row(s);
        } else {
            s->p = skip_space(s->p);
        }
        if (*s->p == closer) {
            status = s->count > 0 || !flat ? end_row(s) : EB_OK;
            s->p++;
            break;
        }
        if (flat && *s->p && (*s->p == ';' || ebi_at_line_end(s->p))) {
            status = s->count > 0 ? end_row(s) : EB_OK;
            s->p = skip_space(s->p + (*s->p == ';'));
        } else if (*s->p == ',' && s->count > 0 && separator != ',') {
            separator = *s->p++;
        } else {
            status = read_entry(s, separator, syntax);
            separator = ' ';
        }
    }
    return status;
}

static const char *skip_row_separator(const char *p)
{
    p = skip_space(p);
    return skip_space(p + ebi_is_one_of(*p, ",;"));
}

static eb_status read_rows(parser *s)
{
    eb_status status = EB_OK;
    while (status == EB_OK && opens_list(s->p)) {
        status = read_numbers(s, false);
        s->p = skip_row_separator(s->p);
    }
    return status;
}

static eb_status read_nested(parser *s)
{
    const char closer = closer_of(*s->p);
    s->p = skip_space(s->p + 1);
    const eb_status status = read_rows(s);
    if (status != EB_OK || *s->p == closer) {
        s->p += status == EB_OK;
        return status;
    }
    return ebi_is_one_of(*s->p, ",;]})") || *s->p == '\0'
               ? refuse_here(s)
               : ebi_refuse(s->r, s->p, "a row in brackets is expected, not \"%s\"",
                            ebi_excerpt_of(s->p, strcspn(s->p, " \t\n")).text);
}

/* What may follow the matrix: ", dtype=float)" and ";". */
static eb_status read_suffix(parser *s)
{
    const char *p = skip_row_separator(s->p);
    if (ebi_match(p, "dtype")) {
        p += strcspn(p, ")\n");
    }
    p = skip_row_separator(p + (*p == ')'));
    if (*p != '\0') {
        return ebi_refuse(s->r, p, "\"%s\" follows the matrix",
                          ebi_excerpt_of(p, (size_t)(ebi_line_end(p) - p)).text);
    }
    return EB_OK;
}

static eb_status read_matrix(parser *s)
{
    const bool nested = opens_list(skip_space(s->p + 1));
    eb_status status = nested ? read_nested(s) : read_numbers(s, true);
    if (status == EB_OK && !nested && s->rows == 1) {
        s->p = skip_row_separator(s->p);
        status = read_rows(s); /* rows without outer brackets */
    }
    return status == EB_OK ? read_suffix(s) : status;
}

eb_status ebi_read_brackets(ebi_reader *r, const char *opener)
{
    int depth = 0;
    for (const char *p = opener; closer_of(*p); p = skip_space(p + 1)) {
        if (++depth > EB_MAX_NESTING) {
            ebi_refuse(r, p, "brackets are nested past the limit of %d", EB_MAX_NESTING);
            return EB_ERR_LIMIT;
        }
    }
    parser s = {.r = r, .p = opener};
    r->number.dry = true;
    eb_status status = read_matrix(&s);
    status = status == EB_OK ? ebi_reader_begin(r, NULL, s.rows, s.cols, 0) : status;
    s = (parser){.r = r, .p = opener};
    return status == EB_OK ? read_matrix(&s) : status;
}
