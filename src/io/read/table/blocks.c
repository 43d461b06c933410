/* Tables too wide for a screen, printed in blocks of columns. MATLAB and Octave head each block by
 * "Columns 1 through 8"; pandas and R by the names of its columns, and repeat the labels. */
#include "io/read/pasted/pasted.h"
#include "io/read/table/layout.h"

/* Whether the line is "Column 9", "Columns 1 through 8:" or "Columns 8 and 9:". */
static bool scan_range(slong *first, slong *last, const char *line)
{
    static const char *const links[] = {"through", "and", "to", NULL};
    const char *p = ebi_match(ebi_skip(line, " \t"), "column");
    p = p ? ebi_scan_count(first, ebi_skip(p + (*p == 's'), " \t")) : NULL;
    if (!p) {
        return false;
    }
    const char *link = ebi_skip(p, " \t");
    const char *link_end = ebi_name_end(link);
    *last = *first;
    if (ebi_find_word(link, (size_t)(link_end - link), links) >= 0) {
        p = ebi_scan_count(last, ebi_skip(link_end, " \t"));
    }
    return p && ebi_at_line_end(p + (*p == ':'));
}

static bool is_range(const char *line)
{
    slong first = 0;
    slong last = 0;
    return scan_range(&first, &last, line);
}

static ebi_span first_word(const char *line)
{
    const char *start = ebi_skip(line, " ");
    return (ebi_span){start, start + strcspn(start, " \n")};
}

/* The first row under a frame's names, past the name of its index. */
static const char *first_row(const char *names)
{
    const char *line = ebi_next_line(names);
    return ebi_at_line_end(first_word(line).end) ? ebi_next_line(line) : line;
}

static bool is_frame_heading(const char *line)
{
    return *line == ' ' && ebi_aligned_columns(line, first_row(line)) > 0;
}

static bool is_continued(const char *heading)
{
    return ebi_rest_of_line(heading).end[-1] == '\\';
}

/* The next heading of the same kind after the rows from `line` on, or the end of the table. */
static const char *next_heading(slong *rows, const ebi_layout *whole, const char *line, bool frame)
{
    for (*rows = 0; line < whole->end; line = ebi_next_line(line), ++*rows) {
        if (frame ? is_frame_heading(line) : is_range(line)) {
            return line;
        }
    }
    return whole->end;
}

const char *ebi_find_blocks(const ebi_layout *whole)
{
    const char *line = whole->start;
    for (int k = 0; line < whole->end && k < EBI_MOST_TITLE_LINES; k++) {
        const bool frame = is_frame_heading(line);
        if (frame || is_range(line)) {
            slong rows = 0;
            const char *body = frame ? first_row(line) : ebi_next_line(line);
            const bool several = next_heading(&rows, whole, body, frame) < whole->end;
            /* "Column 2" alone is a title. */
            const bool wrapped =
                frame ? is_continued(line) : ebi_match(ebi_skip(line, " \t"), "columns") != NULL;
            return several || wrapped ? line : NULL;
        }
        if (ebi_is_digit(*ebi_skip(line, " \t\"+-."))) {
            break;
        }
        line = ebi_next_line(line);
    }
    return NULL;
}

static eb_status check_labels(const ebi_layout *block, const char *first_body, ebi_reader *r)
{
    const char *line = block->body;
    for (slong i = 0; i < block->rows; i++) {
        const ebi_span label = first_word(line);
        const ebi_span expected = first_word(first_body);
        if (label.end - label.start != expected.end - expected.start ||
            memcmp(label.start, expected.start, (size_t)(label.end - label.start)) != 0) {
            return ebi_refuse(r, line, "the label \"%s\" is not \"%s\", as in the first block",
                              ebi_quote(label).text, ebi_quote(expected).text);
        }
        line = ebi_next_line(line);
        first_body = ebi_next_line(first_body);
    }
    return EB_OK;
}

/* Moves *block on to the one under `heading`. `first` is the first block, or has no body yet. */
static eb_status next_block(ebi_layout *block, const ebi_layout *first, const ebi_layout *whole,
                            const char *heading, ebi_reader *r)
{
    const bool frame = block->labelled;
    block->offset += block->cols;
    block->header = heading;
    block->body = frame ? first_row(heading) : ebi_next_line(heading);
    block->end = next_heading(&block->rows, whole, block->body, frame);
    slong from = block->offset + 1;
    slong to = 0;
    if (frame) {
        to = block->offset + ebi_aligned_columns(heading, block->body);
    } else {
        scan_range(&from, &to, heading);
    }
    block->cols = to - block->offset;
    if (from != block->offset + 1 || to < from) {
        return ebi_refuse(r, heading, "\"%s\" stands where column %ld is next",
                          ebi_quote(ebi_rest_of_line(heading)).text, block->offset + 1);
    }
    if (block->rows == 0 || (frame && block->end == whole->end && is_continued(heading))) {
        return ebi_refuse(r, heading, "the input is truncated: a block of columns is missing");
    }
    if (first->body && block->rows != first->rows) {
        return ebi_refuse(r, heading, "this block of columns has %ld rows, but the first has %ld",
                          block->rows, first->rows);
    }
    return frame && first->body ? check_labels(block, first->body, r) : EB_OK;
}

/* Goes through the blocks, and leaves the first and the last. With `e`, it collects them. */
static eb_status walk(ebi_layout *first, ebi_layout *last, const ebi_layout *whole,
                      const char *heading, ebi_reader *r, ebi_entries *e)
{
    const bool frame = !is_range(heading);
    eb_status status = EB_OK;
    *first = (ebi_layout){0};
    *last = (ebi_layout){.delimiter = ' ',
                         .second_pass = whole->second_pass,
                         .cramped = whole->cramped,
                         .labelled = frame,
                         .any_label = frame};
    for (; status == EB_OK && heading < whole->end; heading = last->end) {
        status = next_block(last, first, whole, heading, r);
        status = status == EB_OK && e ? ebi_read_rows(last, e) : status;
        *first = first->body ? *first : *last;
    }
    return status;
}

eb_status ebi_read_blocks(const ebi_layout *whole, const char *heading, ebi_entries *e)
{
    ebi_reader *r = e->r;
    ebi_layout first;
    ebi_layout last;
    eb_status status = walk(&first, &last, whole, heading, r, NULL);
    status = status == EB_OK ? ebi_entries_begin(e, first.rows, last.offset + last.cols) : status;
    status = status == EB_OK ? walk(&first, &last, whole, heading, r, e) : status;
    if (status != EB_OK) {
        return status;
    }
    ebi_note_titles(e, r->start, heading);
    if (first.labelled) {
        ebi_note(r, heading,
                 "the header and the first column of each block of columns are left out as labels");
    } else if (last.offset == 0) {
        ebi_note(r, heading, "this block of columns is read as the whole matrix, as none follows");
    }
    ebi_entries_end(e);
    return EB_OK;
}
