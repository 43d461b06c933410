/* Matrices as programs print and spell them: [[1,2],[2,1]], {{1,2},{2,1}} and [1 2; 2 1].
 * The text is parsed twice, first for its shape. */
#include "io/read/brackets/call.h"

typedef struct {
    ebi_entries *entries;
    const ebi_call *call;
    const char *p;
    slong rows, cols;      /* finished rows, and the length of the first */
    slong count;           /* entries in the current row */
    char separator;        /* between the entries of that row: ',' or ' ' */
    bool flat;             /* the matrix is one list of numbers */
    slong fold;            /* unless 0, the one row is cut into rows of this length */
    const char *continued; /* a row ended here, after a comma */
    const char *joined;    /* a row went on here, after a comma */
    const char *hinge;     /* Julia's ;; before more entries */
} parser;

/* How the entries of one list are written. */
typedef struct {
    char closer;
    bool flat; /* semicolons and line ends part rows */
    unsigned syntax;
    ebi_parting parting;
} list;

/* In the second pass a parenthesis may also start an expression. */
static bool opens_row(const parser *s, const char *p)
{
    return ebi_opens_list(p) && (*p != '(' || !s->entries->second_pass || ebi_has_commas(p));
}

static eb_status end_row(parser *s)
{
    s->cols = s->rows == 0 ? s->count : s->cols;
    if (s->count != s->cols) {
        return ebi_refuse_ragged(s->entries->r, s->p, s->rows, s->count, s->cols);
    }
    s->rows++;
    s->count = 0;
    s->separator = '\0';
    return EB_OK;
}

/* `text` is what stands where an entry should. */
static eb_status refuse_here(const parser *s, ebi_span text)
{
    ebi_reader *r = s->entries->r;
    if (*s->p == '\0') {
        return ebi_refuse(r, r->end - 1, "the input is truncated: a bracket is not closed");
    }
    if (opens_row(s, s->p)) {
        return ebi_refuse(r, s->p,
                          "a matrix has two levels of brackets at most, the same in all rows");
    }
    if (ebi_is_one_of(*s->p, ",;]})")) {
        return ebi_refuse(r, s->p, "\"%c\" is out of place", *s->p);
    }
    return ebi_refuse_entry(r, text);
}

/* Scans the entry at s->p into the reader's number. *text gets it without quotes. Returns its end,
 * or NULL. */
static const char *scan_entry(ebi_span *text, const parser *s, const list *l)
{
    ebi_reader *r = s->entries->r;
    const char quote = (char)(ebi_is_one_of(*s->p, "\"'") ? *s->p : '\0');
    const char *start = s->p + (quote != '\0');
    const char *literal = ebi_scan_number(&r->number, start, l->syntax);
    *text = (ebi_span){start, literal ? literal : start};
    if (s->entries->second_pass) {
        const char stop[] = {quote, '\0'};
        text->end = ebi_entry_end(start, text->end,
                                  quote ? &(ebi_parting){stop, false, true} : &l->parting);
    }
    if (text->end != literal && !(s->entries->second_pass && ebi_scan_compound(r, *text))) {
        return NULL;
    }
    const char *end = quote ? ebi_match(text->end, (const char[]){quote, '\0'}) : text->end;
    return end && (ebi_is_one_of(*end, " \t,;]})") || ebi_at_line_end(end)) ? end : NULL;
}

static eb_status read_entry(parser *s, char separator, const list *l)
{
    ebi_reader *r = s->entries->r;
    ebi_span text;
    const char *end = scan_entry(&text, s, l);
    if (!end) {
        const ebi_span word = {s->p, s->p + strcspn(s->p, " \t\n,;]}")};
        return refuse_here(s, text.end > word.end ? text : word);
    }
    if (s->count > 1 && separator != s->separator) {
        return ebi_refuse(r, s->p,
                          "commas part some entries of row %ld and spaces others, which is "
                          "ambiguous; decimals need a point here",
                          s->rows + 1);
    }
    s->separator = separator;
    s->p = end;
    const slong k = s->count++;
    if (r->number.dry) {
        return ebi_cancelled(r->ctx) ? EB_CANCELLED : EB_OK;
    }
    return s->fold ? ebi_entries_put(s->entries, text, k / s->fold, k % s->fold)
                   : ebi_entries_put(s->entries, text, s->rows, k);
}

/* MATLAB continues a row after "...". */
static void skip_blanks_in_row(parser *s)
{
    s->p = ebi_skip(s->p, " \t");
    while (ebi_match(s->p, "...") && ebi_at_line_end(s->p + 3)) {
        s->p = ebi_skip_space(s->p + 3);
    }
}

/* In a flat list, after a row whose last entry `separator` followed. */
static eb_status break_row(parser *s, char separator, char closer)
{
    const char *next = ebi_skip_space(s->p + (*s->p == ';'));
    if (s->count > 0 && ebi_match(s->p, ";;") && *ebi_skip(s->p, "; \n") != closer) {
        s->hinge = s->hinge ? s->hinge : s->p;
    }
    if (*s->p != ';' && separator == ',' && *next != closer && s->count > 0) {
        s->continued = s->continued ? s->continued : s->p;
    }
    const eb_status status = s->count > 0 ? end_row(s) : EB_OK;
    s->p = next;
    return status;
}

static list describe_list(const parser *s, bool flat)
{
    list l = {.closer = ebi_closer_of(*s->p), .flat = flat};
    const bool python =
        !flat || (s->call->parenthesised && ebi_match(s->call->maker.start, "array"));
    l.syntax = l.closer == '}' ? EBI_SYNTAX_SPACES : python ? EBI_SYNTAX_NUMPY : EBI_SYNTAX_JULIA;
    const bool commas =
        l.closer == '}' || (!flat && s->entries->second_pass && ebi_has_commas(s->p));
    l.parting = (ebi_parting){",;]})", !commas, flat || !commas};
    return l;
}

/* A list of numbers: one row, unless it is `flat`. */
static eb_status read_numbers(parser *s, bool flat)
{
    const list l = describe_list(s, flat);
    eb_status status = EB_OK;
    s->p++;
    for (char separator = ' '; status == EB_OK;) {
        /* Within a call, as in Python, a list goes on past a line that ends in a comma. */
        if (flat && s->call->parenthesised && separator == ',' && s->separator == ',' &&
            s->count > 1 && ebi_at_line_end(s->p)) {
            s->joined = s->p;
            s->p = ebi_skip_space(s->p);
        } else if (!flat) {
            s->p = ebi_skip_space(s->p);
        } else {
            skip_blanks_in_row(s);
        }
        if (*s->p == l.closer) {
            status = s->count > 0 || !flat ? end_row(s) : EB_OK;
            s->p++;
            break;
        }
        if (flat && *s->p && (*s->p == ';' || ebi_at_line_end(s->p))) {
            status = break_row(s, separator, l.closer);
        } else if (*s->p == ',' && s->count > 0 && separator != ',') {
            separator = *s->p++;
        } else {
            status = read_entry(s, separator, &l);
            separator = ' ';
        }
    }
    return status;
}

/* With `spaced`, blank rows are passed over. */
static eb_status read_rows(parser *s, bool spaced)
{
    eb_status status = EB_OK;
    while (status == EB_OK && opens_row(s, s->p)) {
        const char *end = ebi_skip(s->p + 1, " ");
        if (spaced && end > s->p + 1 && *end == ']') {
            s->p = end + 1;
        } else {
            status = read_numbers(s, false);
        }
        s->p = ebi_skip_separator(s->p);
    }
    return status;
}

static eb_status read_nested(parser *s)
{
    const char closer = ebi_closer_of(*s->p);
    s->p = ebi_skip_space(s->p + 1);
    const eb_status status = read_rows(s, false);
    if (status != EB_OK || *s->p == closer) {
        s->p += status == EB_OK;
        return status;
    }
    const ebi_span word = {s->p, s->p + strcspn(s->p, " \t\n")};
    return ebi_is_one_of(*s->p, ",;]})") || *s->p == '\0'
               ? refuse_here(s, word)
               : ebi_refuse(s->entries->r, s->p, "a row in brackets is expected, not \"%s\"",
                            ebi_quote(word).text);
}

/* One list, or rows without outer brackets. */
static eb_status read_unnested(parser *s, bool vector)
{
    ebi_reader *r = s->entries->r;
    if (s->entries->second_pass && ebi_is_drawing(s->p)) {
        return ebi_refuse(r, s->p,
                          "an entry is drawn over several lines, as by SymPy's pprint; use print "
                          "in its place");
    }
    const eb_status status = read_numbers(s, !vector);
    if (status == EB_ERR_INPUT && s->rows > 0 && s->p[0] == ']' &&
        ebi_may_be_wrapped(s->call->opener, s->cols)) {
        return ebi_refuse(r, s->p, "%s; if NumPy wrapped one list, print it with tolist()",
                          eb_ctx_message(r->ctx));
    }
    const char *next = ebi_skip_separator(s->p);
    s->flat = s->rows != 1 || !opens_row(s, next);
    if (status != EB_OK || s->flat) {
        return status;
    }
    s->p = next;
    return read_rows(s, s->entries->second_pass);
}

static eb_status read_lists(parser *s, bool vector)
{
    return opens_row(s, ebi_skip_space(s->p + 1)) ? read_nested(s) : read_unnested(s, vector);
}

/* The length of the rows that a single list is to be cut into; else 0. */
static slong find_fold(const parser *s, bool transposed)
{
    const ebi_declared *d = &s->entries->declared;
    if (transposed) {
        return 1;
    }
    const bool sized = d->shape.start && d->shape.start < s->call->opener && d->rows > 0;
    return sized && s->flat && s->rows == 1 && s->cols % d->rows == 0 ? s->cols / d->rows : 0;
}

static void note_readings(const parser *s, bool vector)
{
    ebi_reader *r = s->entries->r;
    const bool bare = s->call->target.start == s->call->opener;
    if (vector) {
        ebi_note(r, s->call->opener,
                 "the list is read as NumPy prints a complex vector: a real and an imaginary part "
                 "with blanks between them are one entry");
    } else if (s->flat && s->rows > 1 && s->cols > 1 &&
               (s->continued || (bare && ebi_may_be_wrapped(s->call->opener, s->cols)))) {
        ebi_note(r, s->call->opener,
                 "each line is read as a row, as in MATLAB, and not as part of one long list");
    }
    if (s->joined && s->rows == 1 && !s->fold) {
        ebi_note(r, s->call->opener, "the lines are read as one list, as in Python, not as rows");
    }
    ebi_note_call(s->entries, s->call, s->p);
    ebi_entries_end(s->entries);
}

/* r->number.dry stays set unless the text is well formed. */
static eb_status read_pass(ebi_reader *r, const ebi_call *call, bool second_pass)
{
    ebi_entries entries = {.r = r, .second_pass = second_pass};
    const parser fresh = {.entries = &entries, .call = call, .p = call->opener};
    parser s = fresh;
    r->number.dry = true;
    const bool vector = *s.p == '[' && ebi_is_padded_vector(r, s.p);
    r->number.exponent_digits = 0;
    eb_status status = ebi_read_prefix(&entries, call);
    status = status == EB_OK ? read_lists(&s, vector) : status;
    const bool transposed = s.flat && s.rows == 1 && *s.p == '~'; /* PARI's column */
    status = status == EB_OK ? ebi_read_suffix(&entries, call, s.p + transposed) : status;
    if (status == EB_OK && s.hinge && s.cols == 1) {
        return ebi_refuse(r, s.hinge,
                          "\";;\" is ambiguous: it starts a column in Julia and a row in MATLAB; "
                          "write the matrix by rows");
    }
    if (status != EB_OK) {
        return status;
    }
    const slong fold = find_fold(&s, transposed);
    status = fold ? ebi_entries_begin(&entries, s.cols / fold, fold)
                  : ebi_entries_begin(&entries, s.rows, s.cols);
    s = fresh;
    s.fold = fold;
    status = status == EB_OK ? read_lists(&s, vector) : status;
    if (status == EB_OK) {
        note_readings(&s, vector);
    }
    return status;
}

eb_status ebi_read_brackets(ebi_reader *r)
{
    ebi_call call;
    ebi_find_call(&call, r->start);
    int depth = 0;
    for (const char *p = call.opener; ebi_closer_of(*p); p = ebi_skip_space(p + 1)) {
        if (++depth > EB_MAX_NESTING) {
            ebi_refuse(r, p, "brackets are nested past the limit of %d", EB_MAX_NESTING);
            return EB_ERR_LIMIT;
        }
    }
    const eb_status status = read_pass(r, &call, false);
    return status == EB_ERR_INPUT && r->number.dry ? read_pass(r, &call, true) : status;
}
