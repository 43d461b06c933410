/* The lines around a displayed table that say what it holds: Julia's "2×2 Matrix{Int64}:", MATLAB's
 * "1.0e+03 *", and the footers of pandas. */
#include "io/read/pasted/pasted.h"
#include "io/read/table/layout.h"

/* The end of the first `word` in the text; else NULL. */
static const char *search(ebi_span text, const char *word)
{
    for (const char *p = text.start; p < text.end; p++) {
        if (ebi_match(p, word)) {
            return ebi_match(p, word);
        }
    }
    return NULL;
}

/* "×3" or " x 3" after a size. */
static const char *scan_next_size(slong *size, const char *p)
{
    p = p ? ebi_skip(p, " ") : "";
    p = *p == 'x' ? p + 1 : ebi_match(p, "\u00d7");
    return p ? ebi_scan_count(size, ebi_skip(p, " ")) : NULL;
}

/* "2×3 Matrix{Int64}:", "3-element Vector{Int64}:" or "2x3 int8 matrix". The sizes of a "block
 * matrix" may count blocks. */
static bool declare_shape(ebi_declared *d, ebi_span line)
{
    slong rows = 0;
    slong cols = 1;
    const char *p = ebi_scan_count(&rows, line.start);
    p = p && ebi_match(p, "-element") ? ebi_match(p, "-element") : scan_next_size(&cols, p);
    if (!p || *p != ' ') {
        return false;
    }
    const ebi_span rest = {p, line.end};
    const char *noun = search(rest, "matrix") ? search(rest, "matrix") : search(rest, "array");
    const char *parameters = line.end[-1] == ':' ? search(rest, "{") : NULL;
    if (!parameters && (!noun || search(rest, "block"))) {
        return false;
    }
    ebi_declare_type(d, parameters ? (ebi_span){parameters, line.end} : (ebi_span){p, noun});
    /* Further numbers make it a title too. */
    d->shape = parameters || !ebi_holds_number(rest) ? line : (ebi_span){line.start, p};
    d->rows = rows;
    d->cols = cols;
    return true;
}

/* A power of ten, such as 1.0e+03 or 1000, whose exponent goes to *tens. */
static const char *scan_power_of_ten(slong *tens, const char *p)
{
    if (*p != '1') {
        return NULL;
    }
    const char *end = ebi_skip(p + 1, "0");
    *tens = end - p - 1;
    end = *end == '.' ? ebi_skip(end + 1, "0") : end;
    slong exponent = 0;
    if (ebi_lower(*end) == 'e') {
        const bool negative = end[1] == '-';
        end = ebi_scan_count(&exponent, end + 1 + (negative || end[1] == '+'));
        *tens += negative ? -exponent : exponent;
    }
    return end;
}

static bool declare_scale(ebi_declared *d, ebi_span line)
{
    slong tens = 0;
    const char *worded = ebi_match(line.start, "common scale factor is ");
    const char *end = scan_power_of_ten(&tens, worded ? ebi_skip(worded, " ") : line.start);
    end = end && !worded ? ebi_match(ebi_skip(end, " \t"), "*") : end;
    if (end != line.end) {
        return false;
    }
    d->scale = line;
    d->tens = tens;
    return true;
}

static eb_status read_preamble(ebi_layout *layout, ebi_declared *d, ebi_reader *r)
{
    const char *line = layout->start;
    for (int k = 0; *line && k < EBI_MOST_TITLE_LINES; k++, line = ebi_next_line(line)) {
        const ebi_span text = ebi_rest_of_line(line);
        if ((!d->shape.start && declare_shape(d, text)) ||
            (!d->scale.start && declare_scale(d, text))) {
            layout->start = ebi_next_line(line);
        } else if (ebi_match(text.start, "common scale factor")) {
            return ebi_refuse(r, line, "a table may have one scale factor, a power of ten");
        } else if (ebi_is_digit(*ebi_skip(text.start, "\"+-.")) ||
                   ebi_match(text.start, "column")) {
            break;
        }
    }
    return EB_OK;
}

/* NULL if the last lines are all blank or comments. */
static const char *last_line(const ebi_layout *layout)
{
    const char *p = layout->end;
    for (int k = 0; k < EBI_MOST_TITLE_LINES && p > layout->start; k++) {
        for (p--; p > layout->start && p[-1] != '\n';) {
            p--;
        }
        if (ebi_content_line(p) == p) {
            return p;
        }
    }
    return NULL;
}

/* "[2 rows x 3 columns]" under a frame, or "Name: s, dtype: float64" under a series. */
static void read_footer(ebi_layout *layout, ebi_declared *d, const char *line)
{
    const ebi_span text = ebi_rest_of_line(line);
    slong rows = 0;
    slong cols = 0;
    const char *p = ebi_scan_count(&rows, ebi_match(text.start, "["));
    p = ebi_scan_count(&cols, p ? ebi_match(p, " rows x ") : NULL);
    const bool series = ebi_match(text.start, "dtype: ") || ebi_match(text.start, "name: ") ||
                        ebi_match(text.start, "freq: ");
    const char *type = series ? search(text, "dtype: ") : NULL;
    if (type) {
        ebi_declare_type(d, (ebi_span){type, text.end});
        layout->any_label = true;
    } else if (!p || ebi_match(p, " columns]") != text.end) {
        return;
    }
    d->shape = text;
    d->rows = type ? -1 : rows;
    d->cols = type ? 1 : cols;
    layout->end = line;
}

/* Octave prints a 1 by 1 matrix as "A = 5". */
static void read_scalar(ebi_layout *layout, ebi_declared *d)
{
    const char *name = ebi_skip(layout->start, " \t");
    const char *value = ebi_skip_prompt(name);
    const char *equals = ebi_skip(ebi_name_end(value), " ");
    value = ebi_is_letter(*value) && *equals == '=' ? ebi_skip(equals + 1, " ") : value;
    if (value > name && *value != '(' && !ebi_at_line_end(value)) {
        d->shape = ebi_rest_of_line(name);
        d->rows = d->cols = 1;
        layout->start = value;
    }
}

/* The start of the digits and points that end at p. */
static const char *numeral_start(const char *start, const char *p)
{
    while (p > start && (ebi_is_digit(p[-1]) || p[-1] == '.')) {
        p--;
    }
    return p;
}

/* MATLAB leaves no blank after the sign of an imaginary part of 10 or more: "1.0000 -20.0000i".
 * Returns the first such sign, if every imaginary part follows a real one as in its displays. */
static const char *find_cramped(const ebi_layout *layout)
{
    enum { LEAST_DECIMALS = 4 };
    const char *start = layout->start;
    const char *cramped = NULL;
    for (const char *p = start; (p = memchr(p, 'i', (size_t)(layout->end - p))) != NULL; p++) {
        const char *numeral = numeral_start(start, p);
        if (numeral == p || !ebi_is_digit(p[-1])) {
            continue;
        }
        const char *point = ebi_skip(numeral, "0123456789");
        const bool tight = numeral > start && numeral[-1] != ' ';
        const slong gap = tight ? 1 : 2;
        const char *sign = numeral - start > gap + 1 ? numeral - gap : NULL;
        if (!sign || !ebi_is_one_of(*sign, "+-") || sign[-1] != ' ' || !ebi_is_digit(sign[-2]) ||
            (tight && (point - numeral < 2 || p - point <= LEAST_DECIMALS))) {
            return NULL;
        }
        cramped = !cramped && tight ? sign : cramped;
    }
    return cramped;
}

eb_status ebi_read_display(ebi_layout *layout, ebi_declared *declared, ebi_reader *r)
{
    *layout = (ebi_layout){.start = ebi_content_line(r->start), .end = r->end};
    const eb_status status = read_preamble(layout, declared, r);
    const char *last = declared->shape.start ? NULL : last_line(layout);
    if (last == layout->start) {
        read_scalar(layout, declared);
    } else if (last) {
        read_footer(layout, declared, last);
    }
    layout->body = layout->start;
    layout->cramped = find_cramped(layout);
    layout->shaped = declared->shape.start || declared->scale.start;
    return status;
}
