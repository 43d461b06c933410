/* Harwell-Boeing and Rutherford-Boeing files. The lines of the head are
 *
 *     a title
 *     the counts of lines: in all, of pointers, of indices, of values and perhaps of the rest
 *     the type, such as RSA; rows, columns and entries
 *     the Fortran formats of pointers, indices and values
 *     the kind of the right-hand sides, if there are any
 *
 * and the matrix follows in compressed columns. */
#include "io/read/formats.h"
#include "io/read/saved/fortran.h"

typedef struct {
    char field, symmetry, storage; /* the letters of the type */
    slong rows, cols, entries;
    const char *line; /* of these */
    slong extra_lines;
    ebi_fortran_list pointers, indices, values;
} head;

/* Whether the line is whole numbers alone, from `least` to `most` of them. */
static bool scan_counts(slong *counts, const char *p, int least, int most)
{
    int found = 0;
    for (; p && found < most && !ebi_ends_line(p); found++) {
        p = ebi_after_count(counts + found, p);
    }
    return ebi_ends_line(p) && found >= least;
}

static bool scan_head(head *h, const char *line)
{
    slong lines[5] = {0};
    slong sizes[4] = {0};
    const char *type = ebi_skip(ebi_following_line(line), " ");
    if (!scan_counts(lines, line, 4, 5) || !ebi_is_one_of(type[0], "RCPIQrcpiq") ||
        !ebi_is_one_of(type[1], "SUHZRsuhzr") || !ebi_is_one_of(type[2], "AEae") ||
        !scan_counts(sizes, type + 3, 3, 4)) {
        return false;
    }
    *h = (head){(char)ebi_lower(type[0]),
                (char)ebi_lower(type[1]),
                (char)ebi_lower(type[2]),
                sizes[0],
                sizes[1],
                sizes[2],
                type,
                .extra_lines = lines[4]};
    const char *formats = ebi_after(ebi_following_line(type), "");
    return *formats == '(' || *formats == '\0';
}

const char *ebi_find_boeing(const char *text)
{
    enum { MOST_LINES = 16 };
    head h;
    for (int k = 0; *text && k < MOST_LINES; k++, text = ebi_following_line(text)) {
        if (scan_head(&h, text)) {
            return text;
        }
    }
    return NULL;
}

static eb_status check_type(const head *h, ebi_reader *r)
{
    if (h->storage == 'e') {
        return ebi_refuse(r, h->line,
                          "the Boeing matrix is elemental; only assembled ones are read");
    }
    if (h->field == 'q') {
        return ebi_refuse(r, h->line, "the values of this Boeing matrix are in another file");
    }
    if (ebi_is_one_of(h->symmetry, "shz") && h->rows != h->cols) {
        return ebi_refuse(r, h->line, "the type has a symmetry, but the matrix is %ld x %ld",
                          h->rows, h->cols);
    }
    return EB_OK;
}

static eb_status place_lists(head *h, ebi_reader *r)
{
    const char *p = ebi_following_line(h->line);
    h->pointers.next = ebi_following_line(h->extra_lines ? ebi_following_line(p) : p);
    h->pointers.left = h->cols + 1;
    h->indices.left = h->entries;
    h->values.left = h->entries * (h->field == 'p' ? 0 : h->field == 'c' ? 2 : 1);
    eb_status status = ebi_fortran_scan_format(&h->pointers.format, r, &p);
    status = status == EB_OK ? ebi_fortran_scan_format(&h->indices.format, r, &p) : status;
    if (status == EB_OK && h->values.left > 0) {
        status = ebi_fortran_scan_format(&h->values.format, r, &p);
    }
    if (status == EB_OK) {
        h->indices.next = ebi_fortran_end(&h->pointers);
        h->values.next = ebi_fortran_end(&h->indices);
    }
    return status;
}

static eb_status read_entry(head *h, ebi_reader *r, slong j)
{
    ebi_number *x = &r->number;
    slong i = 0;
    eb_status status = ebi_fortran_count(&i, &h->indices, r);
    if (status == EB_OK && (i < 1 || i > h->rows)) {
        return ebi_refuse(r, h->indices.at, "the row index %ld is not from 1 to %ld", i, h->rows);
    }
    fmpq_one(x->re);
    if (status == EB_OK && h->field != 'p') {
        status = ebi_fortran_real(x->re, &h->values, r);
    }
    if (status == EB_OK && h->field == 'c') {
        status = ebi_fortran_real(x->im, &h->values, r);
    }
    if (status == EB_OK && h->field == 'i' && !fmpz_is_one(fmpq_denref(x->re))) {
        return ebi_refuse(r, h->values.at, "the type says integer, but a value is not");
    }
    const char *at = h->field == 'p' ? h->indices.at : h->values.at;
    return status == EB_OK ? ebi_reader_put(r, at, i - 1, j) : status;
}

static eb_status read_columns(head *h, ebi_reader *r)
{
    eb_status status = EB_OK;
    for (slong j = 0, k = 1, pointer = 0; status == EB_OK && j <= h->cols; j++) {
        status = ebi_fortran_count(&pointer, &h->pointers, r);
        const slong least = j == h->cols ? h->entries + 1 : k;
        const slong most = j == 0 ? 1 : h->entries + 1;
        if (status == EB_OK && (pointer < least || pointer > most)) {
            return ebi_refuse(r, h->pointers.at,
                              "the pointers must rise from 1 to %ld, but number %ld is %ld",
                              h->entries + 1, j + 1, pointer);
        }
        for (; status == EB_OK && k < pointer; k++) {
            status = read_entry(h, r, j - 1);
        }
    }
    return status;
}

eb_status ebi_read_boeing(ebi_reader *r, const char *counts)
{
    head h = {.line = counts};
    (void)scan_head(&h, counts);
    eb_status status = check_type(&h, r);
    status = status == EB_OK ? ebi_reader_begin(r, h.line, h.rows, h.cols, 0) : status;
    status = status == EB_OK ? place_lists(&h, r) : status;
    if (status != EB_OK) {
        return status;
    }
    r->matrix.mirror = h.symmetry == 's'   ? EBI_MIRROR_SAME
                       : h.symmetry == 'h' ? EBI_MIRROR_CONJUGATE
                       : h.symmetry == 'z' ? EBI_MIRROR_NEGATED
                                           : EBI_MIRROR_NONE;
    r->distinct = true;
    if (h.field == 'i') {
        r->number.flags &= ~(unsigned)EB_READ_AS_DOUBLE;
    }
    status = read_columns(&h, r);
    const char *rest = status == EB_OK ? ebi_content_line(h.values.next) : "";
    if (*rest && h.extra_lines == 0) {
        return ebi_refuse(r, rest, "more data follows the %ld entries that the head declares",
                          h.entries);
    }
    if (*rest) {
        ebi_note(r, rest, "the right-hand sides are left out");
    }
    const char *title = counts - (counts > r->start);
    while (title > r->start && title[-1] != '\n') {
        title--;
    }
    ebi_note_preamble(r, title);
    return status;
}
