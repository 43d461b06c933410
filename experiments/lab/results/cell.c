#include "cell.h"

#include <errno.h>
#include <math.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "text.h"

enum { CHECK_LENGTH = 8, SIZE_DIGITS = 4, MAX_ROW = 3 * LAB_MAX_TEXT, MAX_KERNEL = 32 };

typedef enum { TEXT, WHOLE, SIZE, REAL, TIME } kind;

#define SHARED_COLUMNS                                                                             \
    "kernel,family,n,bits,seed,error,orthogonality,flops,bitops,seconds,status,condition,steps,"   \
    "used_bits,variant,method,reduction,multiply,cutoffs,input,version,"

const char *lab_header(slong format)
{
    return format == 1 ? SHARED_COLUMNS "format,check"
                       : SHARED_COLUMNS "rounding,paper,format,check";
}

/* The columns before the check. Users hold files in every format, so a new column needs a new one.
 */
static const struct {
    kind kind;
    size_t offset;
    slong since; /* the first format that has it */
} columns[] = {
    {TEXT, offsetof(lab_cell, key.kernel), 1},
    {TEXT, offsetof(lab_cell, key.family), 1},
    {WHOLE, offsetof(lab_cell, key.n), 1},
    {WHOLE, offsetof(lab_cell, key.bits), 1},
    {WHOLE, offsetof(lab_cell, key.seed), 1},
    {SIZE, offsetof(lab_cell, outcome.error), 1},
    {SIZE, offsetof(lab_cell, outcome.orthogonality), 1},
    {WHOLE, offsetof(lab_cell, outcome.flops), 1},
    {REAL, offsetof(lab_cell, outcome.bitops), 1},
    {TIME, offsetof(lab_cell, outcome.seconds), 1},
    {TEXT, offsetof(lab_cell, outcome.status), 1},
    {SIZE, offsetof(lab_cell, outcome.condition), 1},
    {WHOLE, offsetof(lab_cell, outcome.steps), 1},
    {WHOLE, offsetof(lab_cell, outcome.used_bits), 1},
    {TEXT, offsetof(lab_cell, key.variant), 1},
    {TEXT, offsetof(lab_cell, key.method), 1},
    {TEXT, offsetof(lab_cell, key.reduction), 1},
    {TEXT, offsetof(lab_cell, key.multiply), 1},
    {TEXT, offsetof(lab_cell, key.cutoffs), 1},
    {TEXT, offsetof(lab_cell, key.input), 1},
    {TEXT, offsetof(lab_cell, version), 1},
    {TEXT, offsetof(lab_cell, key.rounding), 2},
    {TEXT, offsetof(lab_cell, key.paper), 2},
    {WHOLE, offsetof(lab_cell, format), 1},
};

static void format_value(lab_string *row, kind type, const void *value)
{
    if (type == TEXT) {
        lab_append_field(row, *(const char *const *)value);
    } else if (type == WHOLE) {
        lab_append(row, "%ld", *(const slong *)value);
    } else if (type == SIZE) {
        lab_append(row, "%s", lab_power_of_two(*(const double *)value, SIZE_DIGITS).text);
    } else {
        lab_append(row, type == TIME ? "%.3e" : "%.6e", *(const double *)value);
    }
    lab_append(row, ",");
}

static bool parse_value(void *value, kind type, const char *field)
{
    char *end = NULL;
    errno = 0;
    if (type == TEXT) {
        *(const char **)value = field;
        return lab_is_plain(field);
    }
    if (type == SIZE) {
        return lab_parse_power_of_two(value, field);
    }
    if (type == WHOLE) {
        *(slong *)value = strtol(field, &end, 10);
    } else {
        *(double *)value = strtod(field, &end);
    }
    return *field >= '0' && *field <= '9' && !*end && errno == 0;
}

/* The check covers each field as written, with its comma, but for the time. */
static uLong add_to_check(uLong check, kind type, const char *from, const char *end)
{
    return type == TIME ? check : crc32(check, (const Bytef *)from, (uInt)(end - from));
}

/* For flint_free. */
static lab_string make_row(lab_cell cell, slong format)
{
    lab_string row = {0};
    uLong check = 0;
    cell.format = format;
    for (size_t k = 0; k < LAB_COUNT(columns); k++) {
        const size_t start = row.length;
        if (columns[k].since <= format) {
            format_value(&row, columns[k].kind, (const char *)&cell + columns[k].offset);
            check = add_to_check(check, columns[k].kind, row.text + start, row.text + row.length);
        }
    }
    lab_append(&row, "%08lx", check);
    return row;
}

lab_cell *lab_cell_new(const lab_key *key, const lab_outcome *outcome, slong format)
{
    const lab_string row =
        make_row((lab_cell){.key = *key, .outcome = *outcome, .version = eb_version()}, format);
    lab_cell *parsed = lab_cell_parse(row.text, row.length);
    flint_free(row.text);
    return parsed;
}

bool lab_cell_write(FILE *out, const lab_cell *cell, slong format)
{
    const lab_string other = format == cell->format ? (lab_string){0} : make_row(*cell, format);
    const bool written = fprintf(out, "%s\n", other.text ? other.text : cell->row) >= 0;
    flint_free(other.text);
    return written;
}

/* Copies a field without its quotes, and returns what follows its comma; NULL if it has none. */
static const char *take_field(char *out, const char *from)
{
    bool quoted = false;
    for (; *from && (quoted || *from != ','); from++) {
        if (*from != '"') {
            *out++ = *from;
        } else if (quoted && from[1] == '"') {
            *out++ = *from++;
        } else {
            quoted = !quoted;
        }
    }
    *out = '\0';
    return *from ? from + 1 : NULL;
}

/* Fills the cell from `row`, which is cut after the check. `fields` has as much room. */
static bool parse_row(lab_cell *cell, char *row, char *fields, slong format)
{
    const char *from = row;
    uLong check = 0;
    *cell = (lab_cell){.key = {.rounding = "nearest", .paper = "no"}};
    for (size_t k = 0; k < LAB_COUNT(columns); k++) {
        if (columns[k].since > format) {
            continue;
        }
        const char *next = take_field(fields, from);
        if (!next || !parse_value((char *)cell + columns[k].offset, columns[k].kind, fields)) {
            return false;
        }
        check = add_to_check(check, columns[k].kind, from, next);
        cell->digest = columns[k].offset == offsetof(lab_cell, version) ? check : cell->digest;
        fields += strlen(fields) + 1;
        from = next;
    }
    char expected[CHECK_LENGTH + 1];
    (void)snprintf(expected, sizeof expected, "%08x", (unsigned)check);
    if (strncmp(from, expected, CHECK_LENGTH) != 0 || cell->format != format) {
        return false;
    }
    row[from - row + CHECK_LENGTH] = '\0';
    cell->row = row;
    return true;
}

/* A quick refusal, since a damaged line is tried from each of its bytes. */
static bool begins_with_kernel(const char *text, size_t length)
{
    return length > 0 && *text >= 'a' && *text <= 'z' &&
           memchr(text, ',', FLINT_MIN(length, MAX_KERNEL));
}

lab_cell *lab_cell_parse(const char *text, size_t length)
{
    if (!begins_with_kernel(text, length)) {
        return NULL;
    }
    length = FLINT_MIN(length, MAX_ROW);
    lab_cell *cell = flint_calloc(sizeof *cell + 2 * (length + 1), 1);
    char *row = memcpy(cell + 1, text, length);
    for (slong format = 1; format <= LAB_FORMAT; format++) {
        if (parse_row(cell, row, row + length + 1, format)) {
            return cell;
        }
    }
    flint_free(cell);
    return NULL;
}

slong lab_row_format(const char *text, size_t length)
{
    if (length <= CHECK_LENGTH || text[length - CHECK_LENGTH - 1] != ',') {
        return 0;
    }
    slong format = 0;
    slong weight = 1;
    for (size_t i = length - CHECK_LENGTH - 1; i-- > 0 && weight <= 1000; weight *= 10) {
        if (text[i] < '0' || text[i] > '9') {
            return text[i] == ',' && begins_with_kernel(text, length) ? format : 0;
        }
        format += weight * (text[i] - '0');
    }
    return 0;
}

bool lab_key_is_paper(const lab_key *key)
{
    return strcmp(key->paper, "yes") == 0;
}

int lab_key_compare(const lab_key *a, const lab_key *b)
{
    const char *const texts[][2] = {
        {a->kernel, b->kernel},     {a->family, b->family},     {a->input, b->input},
        {a->variant, b->variant},   {a->method, b->method},     {a->reduction, b->reduction},
        {a->multiply, b->multiply}, {a->rounding, b->rounding}, {a->paper, b->paper},
        {a->cutoffs, b->cutoffs},
    };
    const slong numbers[][2] = {{a->n, b->n}, {a->bits, b->bits}, {a->seed, b->seed}};
    int order = 0;
    for (size_t k = 0; order == 0 && k < LAB_COUNT(texts); k++) {
        order = strcmp(texts[k][0], texts[k][1]);
    }
    for (size_t k = 0; order == 0 && k < LAB_COUNT(numbers); k++) {
        order = (numbers[k][0] > numbers[k][1]) - (numbers[k][0] < numbers[k][1]);
    }
    return order;
}

double lab_worst(const lab_outcome *outcome)
{
    return fmax(outcome->error, outcome->orthogonality);
}
