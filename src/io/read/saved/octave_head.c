/* The heads of Octave's variables, and the choice among them. */
#include "io/read/formats.h"
#include "io/read/saved/octave.h"
#include "io/read/variables.h"

/* The value, if the line is a comment with this key. */
static const char *value_of(const char *line, const char *key)
{
    line = ebi_skip(line, " \t");
    return ebi_is_one_of(*line, "#%") ? ebi_after(ebi_after(line + 1, key), "") : NULL;
}

static const char *next_filled_line(const char *p)
{
    return ebi_skip(ebi_line_end(p), " \t\n");
}

static bool starts_variable(const char *line)
{
    return value_of(line, "name:") && value_of(next_filled_line(line), "type:");
}

const char *ebi_find_octave(const char *text)
{
    enum { MOST_LINES = 64 };
    const char *line = text;
    for (int k = 0; *line && k < MOST_LINES; k++, line = next_filled_line(line)) {
        if (starts_variable(line)) {
            return line;
        }
    }
    return NULL;
}

static bool take_word(const char **p, const char *word)
{
    const char *end = ebi_after(*p, word);
    const bool found = end && (*end == ' ' || ebi_ends_line(end));
    *p = found ? end : *p;
    return found;
}

/* [global] [sparse] [float] [complex | bool | int8 ...] and the noun. */
static void read_type(ebi_octave *v)
{
    static const char *const integers[] = {"bool",  "int8",   "int16",  "int32",  "int64",
                                           "uint8", "uint16", "uint32", "uint64", NULL};
    const char *p = v->type;
    take_word(&p, "global");
    v->type = ebi_skip(p, " ");
    const bool sparse = take_word(&p, "sparse");
    take_word(&p, "float");
    v->complex = take_word(&p, "complex");
    for (int k = 0; !v->whole && integers[k]; k++) {
        v->whole = take_word(&p, integers[k]);
    }
    v->layout = take_word(&p, "matrix")            ? (sparse ? EBI_OCTAVE_SPARSE : EBI_OCTAVE_FULL)
                : take_word(&p, "diagonal matrix") ? EBI_OCTAVE_DIAGONAL
                : take_word(&p, "permutation matrix")                     ? EBI_OCTAVE_PERMUTATION
                : take_word(&p, "range") || take_word(&p, "double_range") ? EBI_OCTAVE_RANGE
                : take_word(&p, "scalar") || v->whole                     ? EBI_OCTAVE_SCALAR
                                                                          : EBI_OCTAVE_OTHER;
    v->layout = ebi_ends_line(p) ? v->layout : EBI_OCTAVE_OTHER;
}

static void read_count(slong *out, const char *line, const char *key)
{
    const char *value = value_of(line, key);
    if (value && !ebi_ends_line(ebi_after_count(out, value))) {
        *out = -1;
    }
}

/* After "# ndims:" comes a line of sizes; `cols` takes the product of all but the first. */
static void read_dimensions(ebi_octave *v, const char *line)
{
    const char *p = ebi_after_count(&v->rows, line);
    v->cols = 1;
    for (slong axis = 1, size = 0; p && axis < v->rank; axis++) {
        p = ebi_after_count(&size, p);
        v->cols = (double)v->cols * (double)size < 1e18 ? v->cols * size : WORD_MAX;
    }
    v->rows = ebi_ends_line(p) ? v->rows : -1;
    v->by_columns = true;
}

static const char *read_keys(ebi_octave *v, const char *line)
{
    for (; value_of(line, "") && !starts_variable(line); line = next_filled_line(line)) {
        read_count(&v->rows, line, "rows:");
        read_count(&v->cols, line, "columns:");
        read_count(&v->rows, line, "size:");
        read_count(&v->cols, line, "size:");
        read_count(&v->stored, line, "nnz:");
        read_count(&v->rank, line, "ndims:");
        const char *orientation = value_of(line, "orient:");
        if (orientation) {
            v->oriented = ebi_is_one_of(*orientation, "rc");
            v->by_columns = *orientation == 'c';
        }
        if (value_of(line, "ndims:")) {
            line = next_filled_line(line);
            read_dimensions(v, line);
        }
    }
    return line;
}

ebi_octave ebi_octave_head(const char *line)
{
    ebi_octave v = {
        .name = value_of(line, "name:"), .rank = 2, .rows = -1, .cols = -1, .stored = -1};
    line = next_filled_line(line);
    const char *type = value_of(line, "type:");
    v.type = type ? type : "";
    read_type(&v);
    v.data = read_keys(&v, next_filled_line(line));
    if (v.layout == EBI_OCTAVE_SCALAR) {
        v.rows = v.cols = 1;
    }
    /* Structs, objects and anonymous functions count their members; strings, their characters. */
    const bool counted = v.layout == EBI_OCTAVE_OTHER && !ebi_find_on_line(v.type, "string");
    for (v.end = next_filled_line(line); *v.end && !starts_variable(v.end);) {
        if (counted) {
            read_count(&v.members, v.end, "length:");
        }
        v.end = next_filled_line(v.end);
    }
    if (ebi_match(v.type, "cell")) {
        v.members = (slong)fmin((double)v.rows * (double)v.cols, EB_MAX_INPUT_BYTES);
    }
    if (ebi_match(v.type, "lazy_index")) {
        v.members = 1;
    }
    return v;
}

/* Past the variable's members, and theirs. */
static const char *skip_members(const ebi_octave *v)
{
    const char *p = v->end;
    for (slong left = v->members; left > 0 && *p; left--) {
        const ebi_octave member = ebi_octave_head(p);
        left = ebi_min(left + ebi_max(member.members, 0), EB_MAX_INPUT_BYTES);
        p = member.end;
    }
    return p;
}

static ebi_variable describe(const ebi_octave *v, const char *parent, slong place)
{
    ebi_variable out = ebi_variable_named(parent, v->name, strcspn(v->name, " \t\n"), place);
    /* Sizes that only the data tells, or that are missing, make it a candidate. */
    out.rows = v->rows < 0 ? 2 : v->rows;
    out.cols = v->cols < 0 ? 2 : v->cols;
    if (v->layout == EBI_OCTAVE_OTHER) {
        (void)snprintf(out.obstacle, sizeof out.obstacle,
                       "has Octave's type \"%s\", which is not read",
                       ebi_excerpt_of_line(v->type).text);
    } else if (v->rank > 2) {
        ebi_variable_is(&out, "an array of more than two dimensions");
    }
    return out;
}

/* Offers the variable at p, or its fields if it is a struct at the top; returns its end. */
static const char *offer(ebi_choice *choice, const char *p, const char *parent, const ebi_reader *r)
{
    const ebi_octave v = ebi_octave_head(p);
    ebi_variable offered = describe(&v, parent, p - r->start);
    if (!parent && v.members > 0 && ebi_match(v.type, "scalar struct")) {
        p = v.end;
        for (slong k = 0; k < v.members && *p; k++) {
            p = offer(choice, p, offered.name, r);
        }
        return p;
    }
    if (*v.end && ebi_match(v.type, "lazy_index")) { /* what find returns: it wraps a matrix */
        ebi_octave inner = ebi_octave_head(v.end);
        inner.name = v.name;
        offered = describe(&inner, parent, v.end - r->start);
    }
    ebi_offer(choice, &offered, r);
    return skip_members(&v);
}

eb_status ebi_octave_choose(ebi_octave *out, ebi_reader *r, const char *first)
{
    ebi_choice choice = {.merit = 0};
    for (const char *p = first; *p;) {
        p = offer(&choice, p, NULL, r);
    }
    const eb_status status = ebi_choose(&choice, r);
    if (status == EB_OK) {
        *out = ebi_octave_head(r->start + choice.best.place);
    }
    return status;
}
