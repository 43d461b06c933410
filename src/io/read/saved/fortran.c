#include "io/read/saved/fortran.h"

enum { WIDEST = 1000, MOST_REPEATS = 100000 };

/* After the letter: ES and EN, the width, the places, and the digits of the exponent. */
static const char *scan_descriptor(ebi_fortran_format *f, const char *p)
{
    slong width = 0;
    slong ignored = 0;
    f->integer = ebi_lower(*p) == 'i';
    p = ebi_after_count(&width, p + 1 + (ebi_match(p, "es") || ebi_match(p, "en")));
    f->width += width;
    if (ebi_after(p, ".")) {
        p = ebi_after_count(f->integer ? &ignored : &f->places, ebi_after(p, "."));
    }
    return ebi_after(p, "e") ? ebi_after_count(&ignored, ebi_after(p, "e")) : p;
}

/* One kind of field, under any scale factor, repeat counts and groups. Blanks (nX) count as part of
 * the field if they come with each. */
static const char *scan_items(ebi_fortran_format *f, const char *p)
{
    bool described = false;
    slong depth = 0;
    do {
        slong count = 1;
        p = ebi_skip(p, " ,");
        const bool negative = *p == '-';
        p += negative;
        p = ebi_skip(ebi_is_digit(*p) ? ebi_after_count(&count, p) : p, " ");
        const char letter = (char)ebi_lower(*p);
        if (letter == ')') {
            depth--;
        } else if (described || count > MOST_REPEATS || f->repeat > MOST_REPEATS ||
                   !ebi_is_one_of(letter, "(pxiedfg") || (letter != 'p' && negative) ||
                   (f->width > 0 && count > 1)) {
            return NULL;
        } else if (letter == 'p') {
            f->scale = negative ? -count : count;
        } else if (letter == 'x') {
            f->width = count;
        } else {
            f->repeat *= count;
            depth += letter == '(';
            described = letter != '(';
        }
        p = described && letter != ')' ? scan_descriptor(f, p) : p + 1;
    } while (p && depth > 0);
    return described ? p : NULL;
}

eb_status ebi_fortran_scan_format(ebi_fortran_format *out, ebi_reader *r, const char **p)
{
    const char *start = ebi_skip(*p, " \t");
    *out = (ebi_fortran_format){.repeat = 1};
    *p = *start == '(' ? scan_items(out, start) : NULL;
    if (!*p || out->repeat < 1 || out->width < 1 || out->width > WIDEST || out->places > WIDEST) {
        return ebi_refuse(r, start,
                          "\"%s\" is no Fortran format of one kind of field, such as (4E20.12)",
                          ebi_excerpt_of_line(start).text);
    }
    return EB_OK;
}

const char *ebi_fortran_end(const ebi_fortran_list *list)
{
    const char *line = list->next;
    for (slong left = list->left; left > 0 && *line; left -= list->format.repeat) {
        line = ebi_following_line(line);
    }
    return line;
}

static slong count_words(const char *p)
{
    slong count = 0;
    for (; !ebi_ends_line(p); count++) {
        p = ebi_skip(p, " \t");
        p += strcspn(p, " \t\n");
    }
    return count;
}

/* Fields have the declared width, and may touch. Programs in other languages part them by blanks,
 * or, as SciPy does, make them one narrower. */
static eb_status start_line(ebi_fortran_list *list, ebi_reader *r)
{
    const char *line = list->next;
    const slong width = list->format.width;
    const slong count = ebi_min(list->left, list->format.repeat);
    const char *end = ebi_line_end(line);
    slong length = end - line;
    while (length > 0 && ebi_is_one_of(line[length - 1], " \t")) {
        length--;
    }
    list->at = line;
    list->next = ebi_following_line(line);
    list->on_line = count;
    /* A short last line without its line end may have lost the end of a number. */
    if (*end == '\0' && length != count * width) {
        return ebi_refuse(r, r->end - 1, "the file is truncated, or lacks its last line end");
    }
    const bool parted = count_words(line) == count;
    list->width = parted ? 0 : length / count;
    if (!parted && length != count * width &&
        (list->format.integer || length != count * (width - 1))) {
        return ebi_refuse(
            r, line,
            "the line does not hold the %ld fields of %ld characters that its format calls for",
            count, width);
    }
    return EB_OK;
}

/* Copies the next field, without the blanks around it. */
static eb_status next_field(char text[WIDEST + 1], ebi_fortran_list *list, ebi_reader *r)
{
    const eb_status status = list->on_line == 0 ? start_line(list, r) : EB_OK;
    if (status != EB_OK) {
        return status;
    }
    const char *start = ebi_skip(list->at, " \t");
    list->at = list->width ? list->at + list->width : start + strcspn(start, " \t\n");
    list->on_line--;
    list->left--;
    slong length = ebi_max(list->at - start, 0);
    while (length > 0 && start[length - 1] == ' ') {
        length--;
    }
    if (length > WIDEST) {
        return ebi_refuse(r, start, "a field is longer than %d characters", WIDEST);
    }
    memcpy(text, start, (size_t)length);
    text[length] = '\0';
    return EB_OK;
}

static eb_status refuse_field(const ebi_fortran_list *list, ebi_reader *r, const char *text)
{
    r->fault = list->at;
    return *text ? ebi_explain_number(&r->number, text, strlen(text), r->ctx)
                 : ebi_refuse(r, list->at, "a field is blank");
}

eb_status ebi_fortran_count(slong *out, ebi_fortran_list *list, ebi_reader *r)
{
    char text[WIDEST + 1] = "";
    const eb_status status = next_field(text, list, r);
    if (status == EB_OK && !ebi_ends_line(ebi_after_count(out, text))) {
        return ebi_refuse(r, list->at, "\"%s\" is no index or pointer",
                          ebi_excerpt_of_line(text).text);
    }
    return status;
}

/* The exponent is a letter, a sign or both, and digits. Old compilers wrote a blank for +. */
static const char *scan_exponent(slong *out, const char *p)
{
    p += ebi_is_one_of(*p, "eEdDqQ");
    const bool negative = *p == '-';
    p = ebi_after_count(out, p + ebi_is_one_of(*p, "+-"));
    *out = negative ? -*out : *out;
    return p;
}

eb_status ebi_fortran_real(fmpq_t out, ebi_fortran_list *list, ebi_reader *r)
{
    enum { EXPONENT_TEXT = 24 };
    char text[WIDEST + 1] = "";
    const eb_status status = next_field(text, list, r);
    if (status != EB_OK) {
        return status;
    }
    const ebi_fortran_format *f = &list->format;
    const char *point = ebi_skip(text + ebi_is_one_of(*text, "+-"), "0123456789");
    const char *end = *point == '.' ? ebi_skip(point + 1, "0123456789") : point;
    slong tens = f->integer ? 0 : -f->scale;
    if (*end && (*end == ' ' || !ebi_ends_line(scan_exponent(&tens, end)))) {
        return refuse_field(list, r, text);
    }
    const bool implied = *point != '.' && f->places > 0;
    char literal[WIDEST + EXPONENT_TEXT];
    (void)snprintf(literal, sizeof literal, "%.*se%ld", (int)(end - text), text,
                   implied ? tens - f->places : tens);
    if (!ebi_ends_line(ebi_scan_real(out, &r->number, literal, 0))) {
        return refuse_field(list, r, text);
    }
    if (implied && !fmpq_is_zero(out) && !list->noted) {
        list->noted = true;
        ebi_note(r, list->at,
                 "\"%s\" has no point, so by its Fortran format its last %ld places are decimals",
                 ebi_excerpt_of_line(text).text, f->places);
    }
    return EB_OK;
}
