/* What the commands print under --format csv and --format json: a record for each result. A record
 * is a row of the matrix. Its entry is the ball of `mid` and `rad`, or `bound`, or inertia's
 * counts. */
#include "io/read/formats.h"
#include "io/read/pasted/entry.h"
#include "io/read/saved/words.h"

typedef enum {
    MID,
    BOUND,
    BELOW,
    AT,
    ABOVE,
    UNDECIDED,
    RAD,
    STATUS,
    INDEX,
    NAME,
    CLUSTER,
    KEYS
} key;

static const char *const keys[] = {"mid", "bound",  "below", "at",   "above",   "undecided",
                                   "rad", "status", "index", "name", "cluster", NULL};

typedef struct {
    ebi_span cell[KEYS]; /* NULL where it is absent */
} record;

typedef struct {
    ebi_reader *r;
    const char *p;
    slong rows, cols;
    bool counting; /* the first of the two passes */
    bool bare;     /* the status says that nothing is certified */
    unsigned syntax;
} parser;

static bool spells(ebi_span s, const char *word)
{
    return s.start && ebi_match(s.start, word) == s.end;
}

static int key_of(ebi_span s)
{
    return ebi_find_word(s.start, (size_t)(s.end - s.start), keys);
}

/* A word up to one of the `stops`, or a quoted one. Returns the next character that is not blank.
 */
static const char *scan_cell(ebi_span *out, const char *p, const char *stops)
{
    p = ebi_skip(p, " ");
    const bool quoted = *p == '"';
    out->start = p += quoted;
    while (*p && *p != '\n' && !ebi_is_one_of(*p, quoted ? "\"" : stops)) {
        p += *p == '\\' && p[1] ? 2 : 1;
    }
    for (out->end = p; !quoted && out->end > out->start && out->end[-1] == ' ';) {
        out->end--;
    }
    return ebi_skip(p + (quoted && *p == '"'), " ");
}

/* An infinite radius marks an approximation, which is read as written, or a failure to prove. */
static eb_status read_radius(parser *s, ebi_span radius)
{
    ebi_number *x = &s->r->number;
    if (!spells(radius, "inf")) {
        return ebi_scan_radius(&x->extent, x, radius.start, s->syntax) == radius.end
                   ? EB_OK
                   : ebi_refuse_number(s->r, radius.start, radius.end);
    }
    return s->bare || (x->flags & EB_READ_MIDPOINTS)
               ? EB_OK
               : ebi_refuse(s->r, radius.start,
                            "the radius is infinite: this value was not proved");
}

static eb_status take_record(parser *s, const record *row)
{
    ebi_reader *r = s->r;
    eb_status status = EB_OK;
    slong col = 0;
    for (int k = MID; status == EB_OK && k <= UNDECIDED; k++) {
        const ebi_span cell = row->cell[k];
        if (cell.start && !s->counting && col < s->cols) {
            status = ebi_scan_number(&r->number, cell.start, s->syntax) == cell.end
                         ? EB_OK
                         : ebi_refuse_number(r, cell.start, cell.end);
            status = status == EB_OK && k == MID ? read_radius(s, row->cell[RAD]) : status;
            status = status == EB_OK ? ebi_reader_put(r, cell.start, s->rows, col) : status;
        }
        col += cell.start != NULL;
    }
    s->cols = s->rows++ == 0 && s->counting ? col : s->cols;
    if (status == EB_OK && (col != s->cols || !row->cell[MID].start != !row->cell[RAD].start)) {
        return ebi_refuse(r, s->p, "result %ld lacks a field", s->rows);
    }
    return status;
}

enum { MOST_COLUMNS = 32 };

typedef struct {
    int count;
    key keys[MOST_COLUMNS]; /* NAME for a column that the user added */
    char delimiter[2];
} columns;

/* Whether the line is the header of a table of results, perhaps after a spreadsheet's edits. */
static bool scan_columns(columns *c, const char *p)
{
    bool has[KEYS] = {false};
    bool more = true;
    *c = (columns){.delimiter = {p[strcspn(p, ",;\t|\n")]}};
    while (more && c->count < MOST_COLUMNS && ebi_is_one_of(*c->delimiter, ",;\t|")) {
        ebi_span word;
        p = scan_cell(&word, p, c->delimiter);
        const int found = key_of(word);
        const key k = found < 0 ? NAME : (key)found;
        if (has[k] && k != NAME) {
            return false;
        }
        has[k] = true;
        c->keys[c->count++] = k;
        more = *p == *c->delimiter && !ebi_ends_line(ebi_skip(p, c->delimiter));
        p += more;
    }
    return has[MID] && has[RAD] ? has[STATUS] || has[CLUSTER]
                                : has[STATUS] && (has[BOUND] || has[UNDECIDED]);
}

static eb_status walk_csv(parser *s)
{
    columns c;
    (void)scan_columns(&c, s->p);
    s->syntax = *c.delimiter == ',' ? 0 : EBI_SYNTAX_COMMA;
    eb_status status = EB_OK;
    for (s->p = ebi_next_line(s->p); status == EB_OK && *s->p; s->p = ebi_next_line(s->p)) {
        record row = {0};
        for (int k = 0; k < c.count; k++) {
            s->p = scan_cell(row.cell + c.keys[k], s->p, c.delimiter);
            if (k + 1 < c.count ? *s->p != *c.delimiter
                                : !ebi_ends_line(ebi_skip(s->p, c.delimiter))) {
                return ebi_refuse(s->r, s->p, "the row does not have the header's %d cells",
                                  c.count);
            }
            s->p += k + 1 < c.count;
        }
        s->bare = spells(row.cell[STATUS], "not-certified");
        status = take_record(s, &row);
    }
    return status;
}

static bool take(parser *s, char c)
{
    s->p = ebi_skip(s->p, " \t\n");
    const bool found = *s->p == c;
    s->p += found;
    return found;
}

static ebi_span take_scalar(parser *s)
{
    ebi_span word;
    s->p = scan_cell(&word, ebi_skip(s->p, " \t\n"), " \t,:[]{}");
    return word;
}

static eb_status expect(parser *s, char c)
{
    return take(s, c)
               ? EB_OK
               : ebi_refuse(s->r, s->p, "the JSON is truncated or damaged: '%c' is missing", c);
}

/* A list of flat objects, which are records if they are `wanted`. */
static eb_status walk_list(parser *s, bool wanted)
{
    eb_status status = EB_OK;
    for (bool more = take(s, '{'); status == EB_OK && more; more = take(s, ',') && take(s, '{')) {
        record row = {0};
        do {
            const int k = key_of(take_scalar(s));
            status = expect(s, ':');
            const ebi_span value = take_scalar(s);
            if (status == EB_OK && wanted && (k < 0 || row.cell[k].start)) {
                return ebi_refuse(s->r, s->p, "a result has an unknown or repeated field");
            }
            row.cell[k < 0 ? NAME : k] = value;
        } while (status == EB_OK && take(s, ','));
        status = status == EB_OK ? expect(s, '}') : status;
        status = status == EB_OK && wanted ? take_record(s, &row) : status;
    }
    return status == EB_OK ? expect(s, ']') : status;
}

static eb_status walk_json(parser *s)
{
    eb_status status = expect(s, '{');
    do {
        const ebi_span name = take_scalar(s);
        status = status == EB_OK ? expect(s, ':') : status;
        if (status == EB_OK && take(s, '[')) {
            status = walk_list(s, spells(name, "values"));
        } else if (spells(take_scalar(s), "not-certified") && spells(name, "status")) {
            s->bare = true;
        }
    } while (status == EB_OK && take(s, ','));
    status = status == EB_OK ? expect(s, '}') : status;
    if (status == EB_OK && *ebi_content_line(s->p)) {
        return ebi_refuse(s->r, ebi_content_line(s->p), "more text follows the JSON object");
    }
    return status;
}

const char *ebi_find_results(const char *text)
{
    const char *first = ebi_skip(ebi_content_line(text), " \t");
    columns c;
    const bool json = *first == '{' && *ebi_skip(first + 1, " \t\n") == '"' &&
                      strstr(first, "\"command\"") && strstr(first, "\"status\"");
    return json || scan_columns(&c, first) ? first : NULL;
}

eb_status ebi_read_results(ebi_reader *r, const char *first)
{
    eb_status (*const walk)(parser *) = *first == '{' ? walk_json : walk_csv;
    parser s = {r, first, .counting = true};
    eb_status status = walk(&s);
    if (status == EB_OK && (s.rows == 0 || s.cols == 0)) {
        return ebi_refuse(r, NULL, "this output of eigball holds no values");
    }
    status = status == EB_OK ? ebi_reader_begin(r, NULL, s.rows, s.cols, 0) : status;
    ebi_note(r, NULL,
             "read as output of eigball: a row for each result, without its index, cluster or "
             "other labels");
    s = (parser){r, first, .cols = s.cols, .bare = s.bare};
    return status == EB_OK ? walk(&s) : status;
}
