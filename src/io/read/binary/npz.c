/* .npz: a zip archive of .npy arrays. They are either variables, from numpy.savez, or the parts of
 * one matrix, from scipy.sparse.save_npz. */
#include "io/read/binary/npy.h"
#include "io/read/binary/zip.h"
#include "io/read/formats.h"
#include "io/read/variables.h"

enum { SUFFIX = sizeof ".npy" - 1, MOST_PARTS = 5 };

typedef struct {
    ebi_reader *r;
    ebi_zip zip;
    ebi_bytes parts[MOST_PARTS]; /* extracted */
    int part_count;
} archive;

static bool ends_with(const ebi_zip_member *m, const char *end)
{
    const size_t length = strlen(end);
    return m->name_length >= length && memcmp(m->name + m->name_length - length, end, length) == 0;
}

static slong find_array(const archive *a, const char *name)
{
    for (slong k = 0; k < a->zip.count; k++) {
        const ebi_zip_member *m = a->zip.members + k;
        if (m->name_length == strlen(name) + SUFFIX && memcmp(m->name, name, strlen(name)) == 0) {
            return k;
        }
    }
    return -1;
}

static eb_status refuse_other_archives(const archive *a)
{
    static const char *const kinds[][2] = {
        {"xl/workbook.xml", "an Excel workbook (.xlsx); save the matrix as CSV"},
        {"xl/workbook.bin", "an Excel workbook (.xlsb); save the matrix as CSV"},
        {"content.xml", "an OpenDocument file (.ods); save the matrix as CSV"},
        {"data.pkl", "a PyTorch pickle; save the matrix with numpy.save"},
    };
    bool arrays = true;
    for (const ebi_zip_member *m = a->zip.members; m < a->zip.members + a->zip.count; m++) {
        arrays = arrays && ends_with(m, ".npy");
        for (size_t k = 0; k < sizeof kinds / sizeof kinds[0]; k++) {
            if (ends_with(m, kinds[k][0])) {
                return ebi_refuse(a->r, NULL, "the data is %s", kinds[k][1]);
            }
        }
    }
    return arrays ? EB_OK
                  : ebi_refuse(a->r, NULL,
                               "the data is a zip archive, and no .npz; extract the "
                               "matrix first");
}

/* Extracts member k as the next part. */
static eb_status hold(const ebi_bytes **out, archive *a, slong k)
{
    ebi_bytes *bytes = a->parts + a->part_count++;
    const eb_status status = ebi_zip_extract(bytes, &a->zip, k, a->r);
    a->r->unpacked += (double)bytes->capacity;
    *out = bytes;
    return status;
}

static void release(archive *a)
{
    for (; a->part_count > 0; a->part_count--) {
        ebi_bytes_clear(a->parts + a->part_count - 1);
    }
    a->r->unpacked = 0;
}

/* An array of objects or text is an obstacle, and not an error. */
static eb_status describe(ebi_variable *v, archive *a)
{
    const ebi_bytes *bytes = NULL;
    ebi_npy head = {.rank = 0};
    eb_status status = hold(&bytes, a, v->place);
    if (status == EB_OK) {
        status = ebi_npy_head(&head, a->r, bytes->data, (slong)bytes->size, 2);
    }
    v->rows = head.shape[0];
    v->cols = head.shape[1];
    if (status == EB_ERR_INPUT && head.array.re) {
        (void)snprintf(v->obstacle, sizeof v->obstacle, "is no matrix: %.80s",
                       eb_ctx_message(a->r->ctx));
        status = EB_OK;
    }
    release(a);
    return status;
}

static eb_status read_variable(archive *a)
{
    ebi_choice choice = {.merit = 0};
    eb_status status = EB_OK;
    for (slong k = 0; status == EB_OK && k < a->zip.count; k++) {
        const ebi_zip_member *m = a->zip.members + k;
        ebi_variable v = ebi_variable_named(NULL, m->name, m->name_length - SUFFIX, k);
        status = a->zip.count > 1 && !a->r->variable ? describe(&v, a) : EB_OK;
        ebi_offer(&choice, &v, a->r);
    }
    const ebi_bytes *bytes = NULL;
    a->zip.budget = (ebi_budget){0};
    status = status == EB_OK ? ebi_choose(&choice, a->r) : status;
    status = status == EB_OK ? hold(&bytes, a, choice.best.place) : status;
    return status == EB_OK ? ebi_npy_matrix(a->r, bytes->data, (slong)bytes->size) : status;
}

static eb_status load_part(ebi_npy *out, archive *a, const char *name, int rank)
{
    const slong k = find_array(a, name);
    const ebi_bytes *bytes = NULL;
    if (k < 0) {
        return ebi_refuse(a->r, NULL, "the sparse matrix is damaged: it lacks %s.npy", name);
    }
    eb_status status = hold(&bytes, a, k);
    if (status == EB_OK) {
        status = ebi_npy_head(out, a->r, bytes->data, (slong)bytes->size, EBI_NPY_RANK);
    }
    if (status == EB_OK && out->rank != rank) {
        return ebi_refuse(a->r, NULL, "the sparse matrix is damaged: %s.npy has %d axes, not %d",
                          name, out->rank, rank);
    }
    return status == EB_OK ? ebi_npy_entries(out, a->r) : status;
}

/* Puts the entries of the latest part in the order of C. */
static eb_status order_by_rows(ebi_npy *part, archive *a)
{
    ebi_array *x = &part->array;
    if (!part->by_columns || part->rank < 2 || x->count == 0) {
        return EB_OK;
    }
    ebi_bytes ordered = {0};
    const slong *n = part->shape;
    const eb_status status = ebi_bytes_reserve(&ordered, (size_t)(x->count * x->stride), a->r->ctx);
    for (slong k = 0; status == EB_OK && k < x->count; k++) {
        const slong from = k / n[2] / n[1] + n[0] * (k / n[2] % n[1] + n[1] * (k % n[2]));
        memcpy(ordered.data + k * x->stride, x->re + from * x->stride, (size_t)x->stride);
    }
    ebi_bytes_clear(a->parts + a->part_count - 1);
    a->parts[a->part_count - 1] = ordered;
    x->re = ordered.data;
    x->im = x->im && status == EB_OK ? x->re + x->size : NULL;
    return status;
}

typedef enum { CSR, CSC, BSR, COO, DIA } layout;

/* The name is the last three characters of the array, in bytes or in UTF-32. */
static eb_status read_layout(layout *out, archive *a)
{
    static const char *const names[] = {"csr", "csc", "bsr", "coo", "dia", NULL};
    const ebi_bytes *bytes = NULL;
    const eb_status status = hold(&bytes, a, find_array(a, "format"));
    char name[4] = "";
    for (size_t k = bytes->size, length = 3; status == EB_OK && k > 0 && length > 0; k--) {
        name[length - 1] = bytes->data[k - 1];
        length -= bytes->data[k - 1] != '\0';
    }
    const int index = ebi_find_word(name, 3, names);
    *out = index < 0 ? CSR : (layout)index;
    return status == EB_OK && index < 0
               ? ebi_refuse(a->r, NULL, "the sparse format is not csr, csc, bsr, coo or dia")
               : status;
}

static eb_status read_compressed(archive *a, layout format, const ebi_npy *values)
{
    ebi_npy pointers = {.rank = 0};
    ebi_npy indices = {.rank = 0};
    eb_status status = load_part(&pointers, a, "indptr", 1);
    status = status == EB_OK ? load_part(&indices, a, "indices", 1) : status;
    const ebi_compressed c = {pointers.array, indices.array,    values->array,
                              format == CSC,  values->shape[1], values->shape[2]};
    return status == EB_OK ? ebi_read_compressed(a->r, &c) : status;
}

static eb_status read_triplets(archive *a, const ebi_npy *values)
{
    ebi_npy rows = {.rank = 0};
    ebi_npy cols = {.rank = 0};
    eb_status status = EB_OK;
    if (find_array(a, "coords") < 0) {
        status = load_part(&rows, a, "row", 1);
        status = status == EB_OK ? load_part(&cols, a, "col", 1) : status;
    } else {
        status = load_part(&rows, a, "coords", 2);
        status = status == EB_OK ? order_by_rows(&rows, a) : status;
        if (status != EB_OK || rows.shape[0] != 2) {
            return status != EB_OK ? status : ebi_refuse(a->r, NULL, "coords.npy lacks two rows");
        }
        rows.array.count /= 2;
        cols = rows;
        cols.array.re += rows.array.count * rows.array.stride;
    }
    return status == EB_OK ? ebi_read_triplets(a->r, &rows.array, &cols.array, &values->array, 0)
                           : status;
}

static eb_status read_diagonals(archive *a, const ebi_npy *values)
{
    ebi_npy offsets = {.rank = 0};
    const eb_status status = load_part(&offsets, a, "offsets", 1);
    return status == EB_OK
               ? ebi_read_diagonals(a->r, &offsets.array, &values->array, values->shape[1])
               : status;
}

static eb_status begin_sparse(archive *a)
{
    ebi_npy shape = {.rank = 0};
    const eb_status status = load_part(&shape, a, "shape", 1);
    if (status != EB_OK) {
        return status;
    }
    if (shape.array.count != 2) {
        return ebi_refuse(a->r, NULL, "the sparse array has %ld dimensions, not two",
                          shape.array.count);
    }
    const slong rows = ebi_array_index(&shape.array, 0);
    const slong cols = ebi_array_index(&shape.array, 1);
    return rows < 0 || cols < 0 ? ebi_refuse(a->r, NULL, "the sparse matrix has no valid shape")
                                : ebi_reader_begin(a->r, NULL, rows, cols, 0);
}

static eb_status read_sparse(archive *a)
{
    layout format = CSR;
    ebi_npy values = {.rank = 0};
    eb_status status = read_layout(&format, a);
    status = status == EB_OK ? begin_sparse(a) : status;
    const int rank = format == BSR ? 3 : format == DIA ? 2 : 1;
    status = status == EB_OK ? load_part(&values, a, "data", rank) : status;
    status = status == EB_OK ? order_by_rows(&values, a) : status;
    if (status != EB_OK) {
        return status;
    }
    /* To SciPy, True + True is True. */
    a->r->distinct = values.array.kind == EBI_ARRAY_BOOLEAN;
    return format == COO   ? read_triplets(a, &values)
           : format == DIA ? read_diagonals(a, &values)
                           : read_compressed(a, format, &values);
}

bool ebi_is_zip(const ebi_reader *r)
{
    return strncmp(r->start, "PK\3\4", 4) == 0 || strncmp(r->start, "PK\5\6", 4) == 0;
}

eb_status ebi_read_npz(ebi_reader *r)
{
    archive a = {.r = r};
    eb_status status = ebi_zip_list(&a.zip, r);
    status = status == EB_OK ? refuse_other_archives(&a) : status;
    if (status == EB_OK) {
        const bool sparse = find_array(&a, "format") >= 0 && find_array(&a, "shape") >= 0;
        status = sparse && !r->variable ? read_sparse(&a) : read_variable(&a);
    }
    release(&a);
    flint_free(a.zip.members);
    return status;
}
