/* The entries of a .npy array. */
#include "io/read/binary/npy.h"

#include "io/read/formats.h"

static double declared_entries(const ebi_npy *head)
{
    return (double)head->shape[0] * (double)head->shape[1] * (double)head->shape[2];
}

static double excess_bytes(const ebi_npy *head)
{
    return (double)(head->end - head->array.re) -
           declared_entries(head) * (double)head->array.stride;
}

eb_status ebi_npy_entries(ebi_npy *head, ebi_reader *r)
{
    ebi_array *a = &head->array;
    if (excess_bytes(head) != 0) {
        return ebi_refuse(r, NULL, "the .npy data %s: %.0f entries take %.0f bytes, not %ld",
                          excess_bytes(head) < 0 ? "is truncated" : "is too long",
                          declared_entries(head), declared_entries(head) * (double)a->stride,
                          (slong)(head->end - a->re));
    }
    a->count = (slong)declared_entries(head);
    a->im = a->stride > a->size && a->count > 0 ? a->re + a->size : NULL;
    return a->size == 16 ? ebi_settle_long_double(a, r) : EB_OK;
}

eb_status ebi_npy_matrix(ebi_reader *r, const char *start, slong size)
{
    ebi_npy head;
    eb_status status = ebi_npy_head(&head, r, start, size, 2);
    if (status == EB_OK) {
        status = ebi_reader_begin(r, NULL, head.shape[0], head.shape[1],
                                  excess_bytes(&head) < 0 ? declared_entries(&head) : 0);
    }
    status = status == EB_OK ? ebi_npy_entries(&head, r) : status;
    return status == EB_OK ? ebi_read_dense(r, &head.array, head.by_columns) : status;
}

bool ebi_is_npy(const ebi_reader *r)
{
    return strncmp(r->start, "\x93NUMPY", 6) == 0;
}

eb_status ebi_read_npy(ebi_reader *r)
{
    return ebi_npy_matrix(r, r->start, r->end - r->start);
}
