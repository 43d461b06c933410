/* MAT-files of version 4. A variable is five words (type, rows, columns, whether it is complex, the
 * length of its name), the name, the real parts by columns, and the imaginary parts.
 *
 * These do not go through matio, which takes the entries of a sparse matrix to be sorted by
 * columns. SciPy writes them in any order. */
#include "io/read/binary/array.h"
#include "io/read/formats.h"
#include "io/read/variables.h"

enum { HEAD_SIZE = 20, LONGEST_NAME = 4096 };

typedef enum { FULL, TEXT, SPARSE } content;

typedef struct {
    content content;
    slong rows, cols;
    const char *name;
    ebi_array array;
    const char *end; /* NULL if the file ends too soon */
} variable;

/* The digits of the type are the byte order, 0, the kind of number, and the content. */
static bool read_head(variable *v, const char *p, const char *end)
{
    static const slong sizes[] = {8, 4, 4, 2, 2, 1};
    if (end - p <= HEAD_SIZE) {
        return false;
    }
    const bool big_endian = p[3] != 0;
    slong word[5];
    for (slong k = 0; k < 5; k++) {
        word[k] = (slong)ebi_load(p + 4 * k, 4, big_endian);
    }
    const slong number = word[0] / 10 % 10;
    const slong name_length = word[4];
    if (word[0] / 100 != (big_endian ? 10 : 0) || number > 5 || word[0] % 10 > SPARSE ||
        word[3] > 1 || name_length < 1 || name_length > LONGEST_NAME ||
        name_length > end - p - HEAD_SIZE || p[HEAD_SIZE + name_length - 1] != '\0') {
        return false;
    }
    *v = (variable){(content)(word[0] % 10), word[1], word[2], .name = p + HEAD_SIZE};
    ebi_array *a = &v->array;
    a->kind = number < 2 ? EBI_ARRAY_IEEE : number < 4 ? EBI_ARRAY_SIGNED : EBI_ARRAY_UNSIGNED;
    a->size = a->stride = sizes[number];
    a->big_endian = big_endian;
    a->re = v->name + name_length;
    const slong parts = 1 + word[3];
    if ((double)v->rows * (double)v->cols * (double)(a->size * parts) <= (double)(end - a->re)) {
        a->count = v->rows * v->cols;
        a->im = parts == 2 ? a->re + a->count * a->size : NULL;
        v->end = a->re + parts * a->count * a->size;
    }
    return true;
}

static ebi_array column(const variable *v, slong j)
{
    ebi_array a = v->array;
    a.re += j * v->rows * a.size;
    a.count = v->rows - 1;
    return a;
}

/* A sparse matrix is a table of rows, columns, real and maybe imaginary parts. Its last line is the
 * shape. */
static bool find_shape(ebi_variable *out, const variable *v)
{
    if (v->content != SPARSE) {
        out->rows = v->rows;
        out->cols = v->cols;
        return true;
    }
    if (v->rows < 1 || v->cols < 3 || v->cols > 4 || v->array.im) {
        return false;
    }
    out->rows = ebi_array_index(&v->array, v->rows - 1);
    out->cols = ebi_array_index(&v->array, 2 * v->rows - 1);
    return out->rows >= 0 && out->cols >= 0;
}

static eb_status read_sparse(ebi_reader *r, const variable *v)
{
    const ebi_array rows = column(v, 0);
    const ebi_array cols = column(v, 1);
    ebi_array values = column(v, 2);
    values.im = v->cols == 4 ? column(v, 3).re : NULL;
    return ebi_read_triplets(r, &rows, &cols, &values, 1);
}

bool ebi_is_mat4(const ebi_reader *r)
{
    variable v;
    return read_head(&v, r->start, r->end);
}

eb_status ebi_read_mat4(ebi_reader *r)
{
    ebi_choice choice = {.merit = 0};
    variable best = {.content = FULL};
    for (const char *p = r->start; p < r->end;) {
        variable v;
        if (!read_head(&v, p, r->end) || !v.end) {
            return ebi_refuse(r, NULL, "the MAT-file is truncated or damaged");
        }
        ebi_variable offered = ebi_variable_named(NULL, v.name, strlen(v.name), 0);
        if (!find_shape(&offered, &v) || v.content == TEXT) {
            ebi_variable_is(&offered, v.content == TEXT ? "text" : "a damaged sparse table");
        }
        best = ebi_offer(&choice, &offered, r) ? v : best;
        p = v.end;
    }
    eb_status status = ebi_choose(&choice, r);
    if (status == EB_OK) {
        status = ebi_reader_begin(r, NULL, choice.best.rows, choice.best.cols, 0);
    }
    if (status != EB_OK) {
        return status;
    }
    return best.content == SPARSE ? read_sparse(r, &best) : ebi_read_dense(r, &best.array, true);
}
