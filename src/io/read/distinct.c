#include "io/read/distinct.h"

typedef struct ebi_position {
    int32_t row, col;
    const char *at;
} position;

void ebi_record_position(ebi_reader *r, const char *at, slong i, slong j)
{
    if (r->seen == r->position_capacity) {
        r->position_capacity = r->position_capacity * 3 / 2 + 16;
        r->positions = flint_realloc(r->positions, (size_t)r->position_capacity * sizeof(position));
    }
    const bool mirrored = r->matrix.mirror != EBI_MIRROR_NONE && i < j;
    r->positions[r->seen] =
        (position){(int32_t)(mirrored ? j : i), (int32_t)(mirrored ? i : j), at};
}

static int compare(const void *left, const void *right)
{
    const position *a = left;
    const position *b = right;
    const slong difference = a->col != b->col   ? a->col - b->col
                             : a->row != b->row ? a->row - b->row
                                                : a->at - b->at;
    return (difference > 0) - (difference < 0);
}

eb_status ebi_check_distinct(ebi_reader *r, eb_status status)
{
    position *all = r->positions;
    const slong count = all && status == EB_OK ? r->seen : 0;
    slong sorted = 1;
    while (sorted < count && compare(all + sorted - 1, all + sorted) <= 0) {
        sorted++;
    }
    if (sorted < count) {
        qsort(all, (size_t)count, sizeof *all, compare);
    }
    for (slong k = 1; status == EB_OK && k < count; k++) {
        if (all[k].row == all[k - 1].row && all[k].col == all[k - 1].col) {
            status =
                ebi_refuse(r, all[k].at, "the entry in row %d and column %d is given twice%s",
                           all[k].row + 1, all[k].col + 1,
                           r->matrix.mirror == EBI_MIRROR_NONE ? "" : ", or in both triangles");
        }
    }
    flint_free(all);
    r->positions = NULL;
    r->position_capacity = 0;
    return status;
}
