/* The parent's side. A damaged file may have corrupted the child, so its words are checked too. */
#include "io/read/mat/mat.h"

#include <sys/socket.h>

#include "io/bytes.h"
#include "io/read/formats.h"

enum { VERSION_AT = 124, ORDER_AT = 126, VERSION_5 = 0x100, VERSION_7_3 = 0x200 };

static eb_status explain(ebi_reader *r, ebi_mat_outcome outcome)
{
    switch (outcome) {
    case EBI_MAT_OK:
        return EB_OK;
    case EBI_MAT_NO_LIBRARY:
#ifdef EBI_MATIO
        return ebi_refuse(r, NULL,
                          "a MAT-file needs the library " EBI_MATIO ", which cannot be loaded; "
                          "install matio, or save the matrix with -v4 or as text");
#else
        return ebi_refuse(r, NULL,
                          "a MAT-file needs matio, and this eigball was built without it; save the "
                          "matrix with -v4 or as text");
#endif
    case EBI_MAT_NO_MEMORY:
        return ebi_fail(r->ctx, EB_ERR_LIMIT, "the MAT-file is past the limit of memory");
    default:
        return ebi_refuse(r, NULL, "the MAT-file is truncated or damaged: matio cannot read it");
    }
}

static eb_status choose(ebi_mat_listing *listing, ebi_reader *r)
{
    ebi_choice *c = &listing->choice;
    c->best.name[sizeof c->best.name - 1] = c->best.obstacle[sizeof c->best.obstacle - 1] = '\0';
    c->all.text[sizeof c->all.text - 1] = c->tied.text[sizeof c->tied.text - 1] = '\0';
    if (listing->outcome != EBI_MAT_OK) {
        return explain(r, listing->outcome);
    }
    const bool named = r->variable && strcmp(r->variable, c->best.name) == 0;
    if (c->all.count == 0 && (listing->unread > 0 || r->end - r->start > EBI_MAT_HEAD)) {
        return explain(r, EBI_MAT_DAMAGED);
    }
    if (listing->unread > 0 && !named) {
        return ebi_refuse(r, NULL,
                          "matio cannot read the variables after %s; name one of these, or save "
                          "the matrix alone",
                          c->all.text);
    }
    return ebi_choose(c, r);
}

static eb_status collect(ebi_reader *r, const ebi_mat_matrix *m, const char *data)
{
    const bool big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
    const size_t part = (size_t)m->values * m->size;
    const ebi_array values = {
        m->kind, m->size, big_endian, data, m->parts == 2 ? data + part : NULL, m->size, m->values};
    if (m->pointers == 0) {
        const bool whole = values.count == r->matrix.rows * r->matrix.cols;
        return whole ? ebi_read_dense(r, &values, true) : explain(r, EBI_MAT_DAMAGED);
    }
    ebi_compressed c = {.values = values, .by_columns = true, .block_rows = 1, .block_cols = 1};
    c.indices =
        (ebi_array){EBI_ARRAY_UNSIGNED, 4, big_endian, data + m->parts * part, NULL, 4, m->indices};
    c.pointers = c.indices;
    c.pointers.re += c.indices.count * c.indices.size;
    c.pointers.count = m->pointers;
    r->distinct = true;
    return ebi_read_compressed(r, &c);
}

static bool is_sane(const ebi_mat_matrix *m)
{
    const bool size = m->size == 1 || m->size == 2 || m->size == 4 || m->size == 8;
    return size && m->kind <= EBI_ARRAY_IEEE && (m->kind != EBI_ARRAY_IEEE || m->size >= 4) &&
           (m->parts == 1 || m->parts == 2);
}

/* While it is sent, both processes hold the data. */
static eb_status check_memory(ebi_reader *r, double bytes)
{
    return ebi_check_memory(r->ctx, ebi_reader_held(r) + 2 * bytes, "the MAT-file's matrix");
}

static eb_status fetch(ebi_bytes *data, ebi_mat_matrix *m, ebi_mat_child *child, ebi_reader *r)
{
    (void)send(child->socket, "", 1, MSG_NOSIGNAL);
    eb_status status = ebi_mat_receive(m, sizeof *m, child, r);
    status = status == EB_OK ? explain(r, m->outcome) : status;
    if (status != EB_OK || !is_sane(m)) {
        return status != EB_OK ? status : explain(r, EBI_MAT_DAMAGED);
    }
    const size_t size = (size_t)m->values * m->size * m->parts +
                        ((size_t)m->indices + m->pointers) * sizeof(uint32_t);
    status = check_memory(r, (double)size);
    status = status == EB_OK ? ebi_bytes_reserve(data, size, r->ctx) : status;
    r->unpacked = (double)size;
    return status == EB_OK ? ebi_mat_receive(data->data, size, child, r) : status;
}

static eb_status read_through_matio(ebi_reader *r, slong count)
{
    ebi_mat_child child;
    ebi_mat_listing listing = {.outcome = EBI_MAT_DAMAGED};
    ebi_mat_matrix matrix = {.outcome = EBI_MAT_DAMAGED};
    ebi_bytes data = {0};
    eb_status status = ebi_mat_start(&child, count, r);
    status = status == EB_OK ? ebi_mat_receive(&listing, sizeof listing, &child, r) : status;
    status = status == EB_OK ? choose(&listing, r) : status;
    if (status == EB_OK) {
        status = ebi_reader_begin(r, NULL, listing.choice.best.rows, listing.choice.best.cols, 0);
    }
    status = status == EB_OK ? check_memory(r, listing.bytes) : status;
    status = status == EB_OK ? fetch(&data, &matrix, &child, r) : status;
    ebi_mat_stop(&child);
    status = status == EB_OK ? collect(r, &matrix, data.data) : status;
    ebi_bytes_clear(&data);
    return status;
}

/* 0 if the header is cut, or is something else. */
static uint64_t version(const ebi_reader *r)
{
    if (r->end - r->start < EBI_MAT_HEAD) {
        return 0;
    }
    const char *order = r->start + ORDER_AT;
    const bool marked = memcmp(order, "IM", 2) == 0 || memcmp(order, "MI", 2) == 0;
    const uint64_t word = ebi_load(r->start + VERSION_AT, 2, *order == 'M');
    return marked && (word == VERSION_5 || word == VERSION_7_3) ? word : 0;
}

bool ebi_is_mat(const ebi_reader *r)
{
    return version(r) || ebi_match(r->start, "matlab 5.0 mat-file") ||
           ebi_match(r->start, "matlab 7.3 mat-file");
}

eb_status ebi_read_mat(ebi_reader *r)
{
    if (!version(r)) {
        return ebi_refuse(r, NULL, "the MAT-file's header is truncated or damaged");
    }
    slong count = -1;
    const eb_status status = version(r) == VERSION_5
                                 ? ebi_mat_check_frames(&count, r, r->start[ORDER_AT] == 'M')
                                 : EB_OK;
    return status == EB_OK ? read_through_matio(r, count) : status;
}
