/* Matrix Market: the banner, the comments and the sizes. */
#include "io/read/market.h"

/* The first of those that mean the same is the one to write. */
static const struct {
    const char *word;
    ebi_market_field field;
    bool extended, natural;
} fields[] = {
    {"real", EBI_MARKET_REAL, false, false},
    {"double", EBI_MARKET_REAL, false, false},
    {"integer", EBI_MARKET_INTEGER, false, false},
    {"unsigned-integer", EBI_MARKET_INTEGER, false, true},
    {"complex", EBI_MARKET_COMPLEX, false, false},
    {"pattern", EBI_MARKET_PATTERN, false, false},
    {"extended", EBI_MARKET_REAL, true, false},
    {"extended-complex", EBI_MARKET_COMPLEX, true, false},
    {0},
};

const char *const ebi_market_symmetries[] = {"general", "symmetric", "skew-symmetric", "hermitian",
                                             NULL};

static size_t word_length(const char *p)
{
    return strcspn(p, " \t\n");
}

static const char *next_word(const char *p)
{
    return ebi_skip(p + word_length(p), " \t");
}

/* A damaged banner counts too: as a comment it would let the rest pass for a table. */
static bool is_banner(const char *line)
{
    const char *word = ebi_skip(line, " \t%#\"");
    if (ebi_match(word, "matrixmarket")) {
        return true;
    }
    for (int k = 0; word > line && k < 3; k++, word = next_word(word)) {
        if (ebi_match(word, "matrix coordinate ") || ebi_match(word, "matrix array ")) {
            return true;
        }
    }
    return false;
}

const char *ebi_find_market(const char *text)
{
    for (const char *line = text; *line && !ebi_is_digit(*ebi_skip(line, " \t+-."));) {
        if (is_banner(line)) {
            return line;
        }
        line = ebi_line_end(line);
        line += *line == '\n';
    }
    return NULL;
}

static eb_status refuse_word(ebi_reader *r, const char *p, const char *expected)
{
    return ebi_refuse(r, p, "the Matrix Market banner has \"%s\" where it needs %s",
                      ebi_excerpt_of(p, word_length(p)).text, expected);
}

static eb_status choose(int *out, ebi_reader *r, const char **p, const char *const *words,
                        const char *expected)
{
    *out = ebi_find_word(*p, word_length(*p), words);
    if (*out < 0) {
        return refuse_word(r, *p, expected);
    }
    *p = next_word(*p);
    return EB_OK;
}

const char *ebi_market_field_name(const ebi_market *head)
{
    int k = 0;
    while (fields[k].word &&
           (fields[k].field != head->field || fields[k].extended != head->extended ||
            fields[k].natural != head->natural)) {
        k++;
    }
    return fields[k].word ? fields[k].word : "real";
}

static eb_status read_field(ebi_market *head, ebi_reader *r, const char **p)
{
    for (int k = 0; fields[k].word; k++) {
        if (ebi_match(*p, fields[k].word) == *p + word_length(*p)) {
            head->field = fields[k].field;
            head->extended = fields[k].extended;
            head->natural = fields[k].natural;
            *p = next_word(*p);
            return EB_OK;
        }
    }
    return refuse_word(r, *p, "real, integer, complex or pattern");
}

static eb_status read_banner(ebi_market *head, ebi_reader *r, const char *p)
{
    static const char *const title[] = {"matrixmarket", NULL};
    static const char *const objects[] = {"matrix", NULL};
    static const char *const layouts[] = {"array", "coordinate", NULL};
    int layout = 0;
    int symmetry = 0;
    p = ebi_skip(p, " \t%#");
    if (choose(&layout, r, &p, title, "%%MatrixMarket") != EB_OK ||
        choose(&layout, r, &p, objects, "matrix") != EB_OK ||
        choose(&layout, r, &p, layouts, "array or coordinate") != EB_OK ||
        read_field(head, r, &p) != EB_OK ||
        choose(&symmetry, r, &p, ebi_market_symmetries,
               "general, symmetric, skew-symmetric or hermitian") != EB_OK) {
        return EB_ERR_INPUT;
    }
    head->coordinate = layout == 1;
    head->symmetry = (ebi_mirror)symmetry;
    if (!ebi_at_line_end(p)) {
        return ebi_refuse(r, p, "the Matrix Market banner has a word too many: \"%s\"",
                          ebi_excerpt_of(p, word_length(p)).text);
    }
    if (head->field == EBI_MARKET_PATTERN && !head->coordinate) {
        return ebi_refuse(r, p, "a pattern needs the coordinate format, not array");
    }
    return EB_OK;
}

/* A line that gives no finite radius claims nothing, and is a comment like any other. */
static eb_status read_radius(ebi_market *head, ebi_reader *r, const char *line)
{
    const char *p = ebi_match(ebi_skip(line, " \t%"), "radius:");
    if (!p || head->coordinate || (r->number.flags & EB_READ_MIDPOINTS)) {
        return EB_OK;
    }
    p = ebi_skip(p, " \t");
    ebi_extent extent = {0};
    const char *end = ebi_scan_radius(&extent, &r->number, p, 0);
    if (end && ebi_at_line_end(end) && mag_cmp(extent.radius, head->extent.radius) > 0) {
        head->extent = extent;
        if (head->field == EBI_MARKET_COMPLEX) {
            mag_set(head->extent.imaginary_reach, extent.real_reach);
        }
    }
    return r->number.status == EB_OK ? EB_OK : ebi_refuse_number(r, p, ebi_line_end(p));
}

eb_status ebi_market_number(ebi_reader *r, const char **p, const char *what)
{
    const char *start = ebi_skip(*p, " \t");
    const char *end = ebi_scan_number(&r->number, start, 0);
    if (end && (*end == ' ' || *end == '\t' || ebi_at_line_end(end))) {
        *p = end;
        return EB_OK;
    }
    if (ebi_at_line_end(start)) {
        return ebi_refuse(r, start, "%s is missing", what);
    }
    return ebi_refuse_number(r, start,
                             *start == '[' ? ebi_line_end(start) : start + word_length(start));
}

eb_status ebi_market_integer(slong *out, ebi_reader *r, const char **p, const char *what)
{
    const char *start = ebi_skip(*p, " \t");
    const ebi_number *x = &r->number;
    const eb_status status = ebi_market_number(r, p, what);
    if (status != EB_OK) {
        return status;
    }
    const fmpz *value = fmpq_numref(x->re);
    if (!fmpz_is_one(fmpq_denref(x->re)) || fmpz_sgn(value) < 0 || !fmpq_is_zero(x->im) ||
        !mag_is_zero(x->extent.radius)) {
        return ebi_refuse(r, start, "%s must be a whole number, not \"%s\"", what,
                          ebi_excerpt_of(start, (size_t)(*p - start)).text);
    }
    *out = COEFF_IS_MPZ(*value) ? COEFF_MAX : *value;
    return EB_OK;
}

static eb_status read_sizes(ebi_market *head, ebi_reader *r, const char *p)
{
    eb_status status = ebi_market_integer(&head->rows, r, &p, "the count of rows");
    if (status == EB_OK) {
        status = ebi_market_integer(&head->cols, r, &p, "the count of columns");
    }
    if (status == EB_OK && head->coordinate) {
        status = ebi_market_integer(&head->entries, r, &p, "the count of entries");
    }
    if (status != EB_OK) {
        return status;
    }
    if (!ebi_at_line_end(p)) {
        return ebi_refuse(r, p, "the line of sizes must hold just %s",
                          head->coordinate ? "rows, columns and entries"
                                           : "rows and columns in an array file");
    }
    if (head->rows > EB_MAX_DIMENSION || head->cols > EB_MAX_DIMENSION) {
        ebi_refuse(r, p, "the size \"%s\" is past the limit of %d rows or columns",
                   ebi_excerpt_of(head->sizes, (size_t)(p - head->sizes)).text, EB_MAX_DIMENSION);
        return EB_ERR_LIMIT;
    }
    if (head->symmetry != EBI_MIRROR_NONE && head->rows != head->cols) {
        return ebi_refuse(r, p, "the matrix is %s but not square: it is %ld x %ld",
                          ebi_market_symmetries[head->symmetry], head->rows, head->cols);
    }
    if (!head->coordinate) {
        const slong n = head->rows;
        head->entries = head->symmetry == EBI_MIRROR_NONE      ? n * head->cols
                        : head->symmetry == EBI_MIRROR_NEGATED ? n * (n - 1) / 2
                                                               : n * (n + 1) / 2;
    }
    return EB_OK;
}

eb_status ebi_market_head(ebi_market *head, ebi_reader *r, const char *banner)
{
    eb_status status = read_banner(head, r, banner);
    ebi_note_preamble(r, banner);
    head->sizes = ebi_next_line(banner);
    for (const char *p = ebi_line_end(banner); status == EB_OK && p + 1 < head->sizes;) {
        status = read_radius(head, r, p + 1);
        p = ebi_line_end(p + 1);
    }
    if (status == EB_OK && *head->sizes == '\0') {
        return ebi_refuse(r, r->end - 1, "the file is truncated: it has no line of sizes");
    }
    return status == EB_OK ? read_sizes(head, r, head->sizes) : status;
}
