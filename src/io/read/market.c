/* Matrix Market: the entries, one a line. */
#include "io/read/market.h"

static eb_status read_position(slong *i, slong *j, ebi_reader *r, const char **p)
{
    const eb_status status = ebi_market_integer(i, r, p, "the row index");
    return status == EB_OK ? ebi_market_integer(j, r, p, "the column index") : status;
}

/* Reads the rest of the line as entry (i, j), from 0, and stores it. */
static eb_status read_entry(const ebi_market *head, ebi_reader *r, const char **p, slong i, slong j)
{
    ebi_number *x = &r->number;
    const eb_status status = ebi_market_value(head, r, p);
    if (status == EB_OK && !ebi_at_line_end(*p)) {
        const char *rest = ebi_skip(*p, " \t");
        return ebi_refuse(r, rest, "\"%s\" follows the entry; the banner says %s, one entry a line",
                          ebi_excerpt_of(rest, (size_t)(ebi_line_end(rest) - rest)).text,
                          ebi_market_field_name(head));
    }
    if (!mag_is_zero(head->extent.radius)) {
        ebi_extent_add(&x->extent, &head->extent);
    }
    return status == EB_OK ? ebi_reader_put(r, *p, i, j) : status;
}

/* Moves *p to the line of entry k, from 0; past the last there must be none. */
static eb_status advance(const ebi_market *head, ebi_reader *r, const char **p, slong k)
{
    *p = ebi_next_line(*p);
    if (k < head->entries && **p == '\0') {
        return ebi_refuse(r, r->end - 1, "the file is truncated: it ends after %ld of %ld entries",
                          k, head->entries);
    }
    if (k == head->entries && **p != '\0') {
        const bool triangle = !head->coordinate && head->symmetry != EBI_MIRROR_NONE;
        return ebi_refuse(r, *p, "more entries follow the %ld that the sizes call for%s", k,
                          triangle ? "; the banner's symmetry means one triangle only" : "");
    }
    return EB_OK;
}

static eb_status read_array(const ebi_market *head, ebi_reader *r)
{
    const char *p = head->sizes;
    eb_status status = advance(head, r, &p, 0);
    for (slong j = 0, k = 0; status == EB_OK && k < head->entries; j++) {
        const slong first =
            head->symmetry == EBI_MIRROR_NONE ? 0 : j + (head->symmetry == EBI_MIRROR_NEGATED);
        for (slong i = first; status == EB_OK && i < head->rows; i++) {
            status = read_entry(head, r, &p, i, j);
            status = status == EB_OK ? advance(head, r, &p, ++k) : status;
        }
    }
    return status;
}

typedef struct {
    slong low, high; /* the indices, in order */
    bool upper;
    const char *line;
} position;

static int compare_positions(const void *left, const void *right)
{
    const position *a = left;
    const position *b = right;
    const slong difference = a->low != b->low     ? a->low - b->low
                             : a->high != b->high ? a->high - b->high
                                                  : a->line - b->line;
    return (difference > 0) - (difference < 0);
}

/* For a valid file with entries in both triangles: refuses it if two are mirror images. */
static eb_status check_triangles(const ebi_market *head, ebi_reader *r)
{
    position *all = ebi_alloc(head->entries, sizeof *all);
    const char *p = head->sizes;
    for (slong k = 0; k < head->entries; k++) {
        slong i = 0;
        slong j = 0;
        p = ebi_next_line(p);
        (void)read_position(&i, &j, r, &p);
        all[k] = (position){ebi_min(i, j), ebi_max(i, j), i < j, p};
    }
    qsort(all, (size_t)head->entries, sizeof *all, compare_positions);
    eb_status status = EB_OK;
    for (const position *b = all + 1; status == EB_OK && b < all + head->entries; b++) {
        const position *a = b - 1;
        if (a->low == b->low && a->high == b->high && a->upper != b->upper) {
            const slong i = b->upper ? b->low : b->high;
            const slong j = b->upper ? b->high : b->low;
            status = ebi_refuse(
                r, b->line,
                "a %s file gives both (%ld, %ld) and, on line %ld, (%ld, %ld); keep "
                "one triangle, or make the banner say general",
                ebi_market_symmetries[head->symmetry], i, j, ebi_line_number(r, a->line), j, i);
        }
    }
    flint_free(all);
    return status;
}

static eb_status read_coordinates(const ebi_market *head, ebi_reader *r)
{
    bool lower = false;
    bool upper = false;
    const char *p = head->sizes;
    eb_status status = advance(head, r, &p, 0);
    for (slong k = 0; status == EB_OK && k < head->entries; k++) {
        slong i = 0;
        slong j = 0;
        status = read_position(&i, &j, r, &p);
        if (status == EB_OK && (i == 0 || j == 0)) {
            return ebi_refuse(r, p, "entry (%ld, %ld) is out of range: indices start at 1", i, j);
        }
        lower = lower || i > j;
        upper = upper || i < j;
        status = status == EB_OK ? read_entry(head, r, &p, i - 1, j - 1) : status;
        status = status == EB_OK ? advance(head, r, &p, k + 1) : status;
    }
    const bool suspect = lower && upper && head->symmetry != EBI_MIRROR_NONE;
    return status == EB_OK && suspect ? check_triangles(head, r) : status;
}

eb_status ebi_read_market(ebi_reader *r, const char *banner)
{
    ebi_market head = {0};
    eb_status status = ebi_market_head(&head, r, banner);
    if (status == EB_OK) {
        /* An array that fits in its file may be mostly zeros, which take no memory. */
        const bool counted = head.coordinate || head.entries > r->end - r->start;
        status = ebi_reader_begin(r, head.sizes, head.rows, head.cols,
                                  counted ? (double)head.entries : 0);
        r->matrix.mirror = head.symmetry;
    }
    if (head.field == EBI_MARKET_INTEGER) {
        r->number.flags &= ~(unsigned)EB_READ_AS_DOUBLE;
    }
    if (status == EB_OK) {
        status = head.coordinate ? read_coordinates(&head, r) : read_array(&head, r);
    }
    return status;
}
