#include "io/read/brackets/call.h"

const char *ebi_skip_space(const char *p)
{
    for (p = ebi_skip(p, " \t\n"); *p && ebi_at_line_end(p);) {
        p = ebi_skip(ebi_line_end(p), " \t\n");
    }
    return p;
}

const char *ebi_skip_separator(const char *p)
{
    p = ebi_skip_space(p);
    return ebi_skip_space(p + ebi_is_one_of(*p, ",;"));
}

bool ebi_opens_list(const char *p)
{
    if (!ebi_closer_of(*p)) {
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

/* The end of the argument or element at p. */
static const char *argument_end(const char *p, bool on_one_line)
{
    return ebi_entry_end(p, p, &(ebi_parting){",)]}", false, on_one_line});
}

bool ebi_has_commas(const char *p)
{
    return *ebi_skip_space(argument_end(ebi_skip_space(p + 1), false)) == ',';
}

static bool is_maker(ebi_span name)
{
    static const char *const makers[] = {"array",
                                         "asarray",
                                         "matrix",
                                         "mat",
                                         "tensor",
                                         "sparsematrix",
                                         "immutablematrix",
                                         "mutabledensematrix",
                                         "immutabledensematrix",
                                         "mutablesparsematrix",
                                         "immutablesparsematrix",
                                         "single",
                                         "double",
                                         "logical",
                                         NULL};
    ebi_type type;
    return ebi_find_word(name.start, (size_t)(name.end - name.start), makers) >= 0 ||
           (ebi_find_type(&type, name.start, name.end) && ebi_is_digit(name.end[-1]));
}

/* The list among the arguments that start at p, if it is on their first line; else p. */
static const char *skip_arguments(const char *p)
{
    const char *next = p;
    while (!ebi_closer_of(*next)) {
        const char *comma = ebi_skip(argument_end(next, true), " \t");
        if (*comma != ',') {
            return p;
        }
        next = ebi_skip(comma + 1, " \t");
        next = *next == '\n' ? ebi_skip(next, " \t\n") : next;
    }
    return next;
}

/* The bracket after Julia's type of entries, as in "Rational{Int64}["; else NULL. Mathematica's
 * Rational[1, 2] and Complex[1, 2] are numbers. */
static const char *skip_element_type(const char *name)
{
    ebi_type type;
    const char *end = ebi_name_end(name);
    if (!ebi_find_type(&type, name, end) || ebi_match(name, "rational[") ||
        ebi_match(name, "complex[")) {
        return NULL;
    }
    if (*end == '{') {
        end = ebi_entry_end(end, end, &(ebi_parting){"[", true, true});
    }
    return *end == '[' ? end : NULL;
}

static ebi_call split_line(const char *line)
{
    const char *name = ebi_skip_prompt(ebi_skip(line, " \t"));
    ebi_call call = {.line = line, .target = {name, name}, .opener = name};
    const char *p = name;
    for (; ebi_is_letter(*p) || ebi_is_digit(*p) || ebi_is_one_of(*p, "_.:= \t"); p++) {
        name = ebi_is_one_of(*p, ".:= \t") ? p + 1 : name;
        call.opener = *p == '=' ? ebi_skip(p + 1, " \t") : call.opener;
    }
    const char *typed = name == call.opener ? skip_element_type(name) : NULL;
    if (*p == '(' && is_maker((ebi_span){name, p})) {
        call.maker = (ebi_span){name, p};
        call.parenthesised = true;
        call.arguments.start = ebi_skip(p + 1, " \t\n");
        call.opener = call.arguments.end = skip_arguments(call.arguments.start);
    } else if (typed) {
        call.maker = (ebi_span){name, p};
        call.opener = typed;
    }
    call.target.end = call.maker.start ? call.maker.start : call.opener;
    return call;
}

/* One parenthesis starts a complex number in a table, and two may start an expression. "[," is R's
 * header, and "[2 rows x" the footer of pandas. */
static bool opens_matrix(const char *p)
{
    if (!ebi_opens_list(p) || p[1] == ',' || ebi_match(ebi_skip(p + 1, "0123456789"), " rows x ")) {
        return false;
    }
    const char *inner = ebi_skip_space(p + 1);
    if (*p != '(' || !ebi_closer_of(*inner)) {
        return *p != '(';
    }
    const char *end =
        ebi_skip_space(ebi_entry_end(inner, inner + 1, &(ebi_parting){")", false, false}));
    return *inner != '(' || *end != ')' || !ebi_is_one_of(*ebi_skip_space(end + 1), "+-*/^");
}

bool ebi_find_call(ebi_call *call, const char *text)
{
    const char *line = ebi_content_line(text);
    /* PARI's result, "%1 = [1, 2]", looks like a comment. */
    line = *line ? line : ebi_skip(text, " \t\n");
    for (int k = 0; *line && k < EBI_MOST_TITLE_LINES; k++, line = ebi_next_line(line)) {
        *call = split_line(line);
        if (opens_matrix(call->opener)) {
            return true;
        }
        if (!ebi_is_letter(*ebi_skip(line, " \t"))) {
            break;
        }
    }
    return false;
}

const char *ebi_find_brackets(const char *text)
{
    ebi_call call;
    return ebi_find_call(&call, text) ? call.opener : NULL;
}

eb_status ebi_read_prefix(ebi_entries *e, const ebi_call *call)
{
    ebi_declared *d = &e->declared;
    slong sizes[2] = {-1, -1};
    int count = 0;
    ebi_declare_type(d, call->maker);
    for (const char *p = call->arguments.start; p < call->arguments.end;) {
        const ebi_span argument = {p, argument_end(p, true)};
        if (count < 2 && ebi_scan_count(sizes + count, p) == argument.end) {
            d->shape = (ebi_span){count++ ? d->shape.start : p, argument.end};
        } else if (p != call->arguments.start ||
                   !ebi_declare_type(d, (ebi_span){p, ebi_name_end(p)})) {
            return ebi_refuse(e->r, p,
                              "\"%s\" is neither a size nor a type of real or complex numbers",
                              ebi_quote(argument).text);
        }
        p = ebi_skip(ebi_skip(argument.end, " \t") + 1, " \t\n");
    }
    d->rows = sizes[0];
    d->cols = count == 1 && !d->type_name.start ? sizes[0] : sizes[1];
    if (count > 0 && *call->opener == '{') {
        return ebi_refuse(
            e->r, call->opener,
            "a set of indexed entries is not read; print the matrix as lists of rows");
    }
    return EB_OK;
}

/* NumPy's "shape=(2, 3)". */
static bool declare_shape(ebi_declared *d, ebi_span option)
{
    slong rows = 0;
    slong cols = 0;
    const char *p = ebi_scan_count(&rows, ebi_match(option.start, "shape=("));
    p = p && *p == ',' ? ebi_scan_count(&cols, ebi_skip(p + 1, " ")) : NULL;
    if (!p || *p != ')') {
        return false;
    }
    d->shape = option;
    d->rows = rows;
    d->cols = cols;
    return true;
}

/* Whether "key=value" is obeyed, or says nothing about the entries. */
static bool read_option(ebi_declared *d, ebi_span option)
{
    static const char *const idle[] = {"order",  "sparse",        "immutable", "copy", "storage",
                                       "device", "requires_grad", "ndmin",     NULL};
    const char *key_end = ebi_name_end(option.start);
    const char *value = ebi_skip(key_end, " =");
    if (ebi_match(option.start, "dtype") || ebi_match(option.start, "datatype")) {
        ebi_declare_type(d, (ebi_span){value, option.end});
        return true;
    }
    if (ebi_match(option.start, "shape")) {
        return ebi_match(value, "[]") == option.end || declare_shape(d, option);
    }
    /* Maple's other kinds of storage fill in or drop entries. */
    return ebi_find_word(option.start, (size_t)(key_end - option.start), idle) >= 0 &&
           (!ebi_match(option.start, "storage") || ebi_match(value, "rectangular"));
}

eb_status ebi_read_suffix(ebi_entries *e, const ebi_call *call, const char *p)
{
    bool typed = false; /* after NumPy's dtype, no option changes an entry */
    for (p = ebi_skip_separator(p); ebi_is_letter(*p);) {
        const ebi_span option = {p, argument_end(p, true)};
        typed = typed || ebi_match(p, "dtype");
        if (!(typed || call->parenthesised) || !(read_option(&e->declared, option) || typed)) {
            break;
        }
        p = ebi_skip_space(option.end);
        if (*p != ',') {
            break;
        }
        p = ebi_skip_space(p + 1);
    }
    p = ebi_skip_separator(p + (*p == ')'));
    p = call->parenthesised && *p == ':' ? ebi_skip_space(p + 1) : p; /* Maple's silent end */
    if (*p != '\0') {
        return ebi_refuse(e->r, p, "\"%s\" follows the matrix",
                          ebi_quote(ebi_rest_of_line(p)).text);
    }
    return EB_OK;
}

void ebi_note_call(const ebi_entries *e, const ebi_call *call, const char *p)
{
    static const char *const forms[] = {"matrixform", "tableform", "inputform", "grid", NULL};
    ebi_reader *r = e->r;
    ebi_note_titles(e, r->start, call->line);
    if (ebi_holds_number(call->target)) {
        ebi_note(r, call->line, "\"%s\" is left out as the name of the matrix",
                 ebi_quote(call->target).text);
    }
    const char *slashes = *call->opener == '{' ? ebi_match(ebi_skip(p, " "), "//") : NULL;
    const ebi_span word = slashes ? ebi_rest_of_line(slashes) : (ebi_span){p, p};
    if (word.start < word.end && ebi_name_end(word.start) == word.end &&
        ebi_find_word(word.start, (size_t)(word.end - word.start), forms) < 0) {
        ebi_note(r, p, "\"// %s\" is read as a comment, and is not applied to the matrix",
                 ebi_quote(word).text);
    }
}
