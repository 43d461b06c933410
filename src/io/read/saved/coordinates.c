/* Sparse matrices as programs print them, an entry a line. Each may have a line with its shape.
 *
 *     SciPy    (0, 0)<tab>2.0     from 0      MATLAB   (1,1)    2         from 1
 *     Octave   (1, 1) -> 2        from 1      Julia    [1, 1]  =  2.0     from 1              */
#include "io/read/formats.h"
#include "io/read/saved/words.h"

enum { MOST_HEAD_LINES = 16, UNKNOWN = -1 };

typedef struct {
    slong i, j;
    slong base; /* as far as the spelling tells */
    const char *value;
} item;

typedef struct {
    slong rows, cols, count, base;
    bool diagonals;    /* the count is of SciPy's DIA, which stores zeros and does not print them */
    const char *scale; /* MATLAB's "1.0e+03 *" */
    const char *stray; /* a line with a digit that says none of these */
    const char *entries; /* the first line after the head */
} head;

static bool scan_item(item *out, const char *line)
{
    const bool julia = ebi_after(line, "[") != NULL;
    const char *comma =
        ebi_after(ebi_after_count(&out->i, ebi_after(line, julia ? "[" : "(")), ",");
    const char *p = ebi_after(ebi_after_count(&out->j, comma), julia ? "]" : ")");
    const char *arrow = ebi_after(p, julia ? "=" : "->");
    if (!arrow && (!p || julia || !ebi_is_one_of(*p, " \t"))) {
        return false;
    }
    out->base = arrow || *comma != ' ' ? 1 : *p == '\t' ? 0 : UNKNOWN;
    out->value = ebi_after(arrow ? arrow : p, "");
    return true;
}

static const char *scan_value(ebi_number *x, const char *p)
{
    const char *truth = ebi_match(p, "true");
    const char *word = truth ? truth : ebi_match(p, "false");
    const char *end = ebi_scan_number(x, word ? (truth ? "1" : "0") : p, 0);
    return word ? word : end;
}

/* A spreadsheet may have added its delimiter. */
static bool ends_item(const char *p)
{
    return ebi_at_line_end(ebi_skip(p, " \t,;"));
}

/* "2x2 sparse double matrix (4 nonzeros)", "2x2 SparseMatrixCSC{...} with 4 stored entries:",
 * "All zero sparse: 2x2", and the "<2x2 sparse matrix of type" of SciPy's older repr. */
static bool scan_product(head *h, const char *line)
{
    const char *zero = ebi_after(line, "all zero sparse:");
    slong rows = 0;
    slong cols = 0;
    const char *p = ebi_after_count(&rows, zero ? zero : ebi_skip(line, " \t<"));
    const char *times = ebi_after(p, "\u00d7");
    times = times ? times : ebi_after(p, "x");
    p = ebi_after_count(&cols, times ? times : ebi_after(p, "-by-"));
    if (!p || !(zero || ebi_find_on_line(p, "sparse"))) {
        return false;
    }
    h->rows = rows;
    h->cols = cols;
    h->count = zero ? 0 : h->count;
    const char *with = ebi_find_on_line(p, " with ");
    (void)ebi_after_count(&h->count, with ? with : ebi_find_on_line(p, " ("));
    return true;
}

/* Returns whether the line belongs to a head. */
static bool scan_head_line(head *h, const char *line)
{
    const char *octave = ebi_after(line, "compressed column sparse (rows =");
    if (octave) {
        const char *p = ebi_after(ebi_after_count(&h->rows, octave), ", cols =");
        return ebi_after_count(&h->count, ebi_after(ebi_after_count(&h->cols, p), ", nnz ="));
    }
    const char *with = ebi_after(line, "with ");
    if (with && ebi_find_on_line(with, "stored element")) {
        const char *p = ebi_after_count(&h->rows, ebi_find_on_line(with, "shape ("));
        (void)ebi_after_count(&h->cols, ebi_after(p, ","));
        h->base = 0;
        h->diagonals = ebi_find_on_line(with, " diagonals)");
        return ebi_after_count(&h->count, with);
    }
    const char *first = ebi_skip(line, " \t");
    if (ebi_is_digit(*first) && ebi_ends_line(ebi_after(ebi_skip(first, "0123456789.eE+-"), "*"))) {
        h->scale = first;
        return true;
    }
    return scan_product(h, line) || (*first == '<' && ebi_find_on_line(first, " sparse "));
}

static bool starts_like_a_row(const char *line)
{
    return ebi_is_digit(*ebi_skip(line, " \t+-.([{\""));
}

static head scan_head(const char *line)
{
    head h = {UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN, .entries = line};
    item entry;
    for (int k = 0; *h.entries && k < MOST_HEAD_LINES && !scan_item(&entry, h.entries); k++) {
        if (!scan_head_line(&h, h.entries)) {
            if (starts_like_a_row(h.entries)) {
                break;
            }
            const char *digit = h.entries + strcspn(h.entries, "0123456789\n");
            h.stray = ebi_is_digit(*digit) ? h.entries : h.stray;
        }
        h.entries = ebi_next_line(h.entries);
    }
    return h;
}

/* A table of complex pairs starts alike, but has rows of another form. */
static bool is_table(const char *line)
{
    ebi_number x;
    ebi_number_init(&x, 0);
    x.dry = true;
    bool table = false;
    for (item entry; *line && !table; line = ebi_next_line(line)) {
        if (scan_item(&entry, line)) {
            const char *end = scan_value(&x, entry.value);
            table = end ? !ends_item(end) : *entry.value == '(' || ebi_at_line_end(entry.value);
        } else {
            table = starts_like_a_row(line);
        }
    }
    ebi_number_clear(&x);
    return table;
}

/* Julia draws a large sparse matrix in Braille. */
static bool is_drawn(const char *text)
{
    return strstr(text, "\xe2\xa0") || strstr(text, "\xe2\xa3");
}

const char *ebi_find_coordinates(const char *text)
{
    const char *first = ebi_content_line(text);
    const head h = scan_head(first);
    item entry;
    if (scan_item(&entry, h.entries)) {
        return h.rows != UNKNOWN || !is_table(h.entries) ? first : NULL;
    }
    /* A head alone has no entries or hides them. Julia's may also stand over a table. */
    return h.rows != UNKNOWN && (!*h.entries || is_drawn(first)) ? first : NULL;
}

static eb_status refuse_line(ebi_reader *r, const char *line)
{
    const char *p = ebi_skip(line, " \t");
    if (*p == ':' || ebi_match(p, "...") || ebi_match(p, "\u22ee") || ebi_match(p, "\u2026") ||
        is_drawn(line)) {
        return ebi_refuse(r, line, "the matrix was printed with entries left out; save it instead");
    }
    return ebi_refuse(r, line, "\"%s\" is no entry of the list of coordinates",
                      ebi_excerpt_of_line(line).text);
}

/* Checks the count, and completes the base and the shape. */
static eb_status survey(head *h, ebi_reader *r)
{
    item first = {.base = UNKNOWN};
    item most = {.i = 0};
    bool has_zero = false;
    slong count = 0;
    for (const char *line = h->entries; *line; line = ebi_next_line(line), count++) {
        item entry;
        if (!scan_item(&entry, line)) {
            return refuse_line(r, line);
        }
        first = count ? first : entry;
        has_zero = has_zero || entry.i == 0 || entry.j == 0;
        most = (item){ebi_max(most.i, entry.i), ebi_max(most.j, entry.j), .base = 0};
    }
    if (count == 0 && h->count != 0) {
        return ebi_refuse(r, NULL, "the sparse matrix was printed with its entries left out");
    }
    if (h->diagonals && count < h->count) {
        ebi_note(r, NULL, "%ld of the %ld stored elements are not printed, and are taken as zeros",
                 h->count - count, h->count);
    } else if (h->count != UNKNOWN && h->count != count) {
        return ebi_refuse(r, NULL, "the head declares %ld entries, but %ld follow", h->count,
                          count);
    }
    h->base = h->base != UNKNOWN      ? h->base
              : first.base != UNKNOWN ? first.base
              : has_zero              ? 0
                                      : UNKNOWN;
    if (count > 0 && h->base == UNKNOWN) {
        return ebi_refuse(r, h->entries,
                          "the coordinates could count from 0 or from 1; write "
                          "\"(1, 1) -> 5\" to count from 1, or put a tab before each value for 0");
    }
    if (h->rows == UNKNOWN) {
        h->rows = most.i + 1 - h->base;
        h->cols = most.j + 1 - h->base;
        ebi_note(r, NULL,
                 "read as coordinates that count from %ld; no shape is given, so the last "
                 "row and column with an entry make it %ld x %ld",
                 h->base, h->rows, h->cols);
    }
    return h->cols == UNKNOWN ? ebi_refuse(r, NULL, "the shape does not have two dimensions")
                              : EB_OK;
}

static eb_status read_item(ebi_reader *r, const head *h, const fmpq_t scale, const char *line)
{
    item entry = {.value = line};
    (void)scan_item(&entry, line);
    const slong i = entry.i - h->base;
    const slong j = entry.j - h->base;
    if (i < 0 || j < 0 || i >= h->rows || j >= h->cols) {
        return ebi_refuse(
            r, line, "entry (%ld, %ld) is outside the %ld x %ld matrix, whose indices start at %ld",
            entry.i, entry.j, h->rows, h->cols, h->base);
    }
    const char *end = scan_value(&r->number, entry.value);
    if (!end || !ends_item(end)) {
        return ebi_refuse_number(r, entry.value, ebi_line_end(line));
    }
    if (h->scale && !mag_is_zero(r->number.extent.radius)) {
        return ebi_refuse(r, line, "a ball cannot stand under a scale factor");
    }
    if (h->scale) {
        fmpq_mul(r->number.re, r->number.re, scale);
        fmpq_mul(r->number.im, r->number.im, scale);
    }
    return ebi_reader_put(r, line, i, j);
}

eb_status ebi_read_coordinates(ebi_reader *r, const char *first)
{
    enum { SCALE_BITS = 1100 }; /* it is a double */
    head h = scan_head(first);
    fmpq_t scale;
    fmpq_init(scale);
    eb_status status = survey(&h, r);
    if (status == EB_OK && h.scale &&
        (!ebi_after(ebi_scan_real(scale, &r->number, h.scale, 0), "*") ||
         fmpq_height_bits(scale) > SCALE_BITS)) {
        status =
            ebi_refuse(r, h.scale, "\"%s\" is no scale factor", ebi_excerpt_of_line(h.scale).text);
    }
    if (h.stray) {
        ebi_note(r, h.stray, "\"%s\" is left out", ebi_excerpt_of_line(h.stray).text);
    }
    status = status == EB_OK ? ebi_reader_begin(r, NULL, h.rows, h.cols, 0) : status;
    /* Under SciPy's head, repeats are those of a COO matrix. Elsewhere they are two printouts. */
    r->distinct = h.base != 0 || h.count == UNKNOWN || strstr(first, "'bool'");
    for (const char *line = h.entries; status == EB_OK && *line; line = ebi_next_line(line)) {
        status = read_item(r, &h, scale, line);
    }
    fmpq_clear(scale);
    return status;
}
