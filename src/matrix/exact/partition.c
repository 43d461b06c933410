#include "matrix/partition.h"

/* The rows form a forest, in which each tree's root is its least row. */
static slong root_of(slong *parent, slong i)
{
    while (parent[i] != i) {
        i = parent[i] = parent[parent[i]];
    }
    return i;
}

/* Joins the trees that A couples, and returns how many are left. */
static slong couple(slong *parent, slong trees, const eb_exact *a)
{
    for (slong j = 0; a && j < a->cols && trees > 1; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            const slong one = root_of(parent, a->row[k]);
            const slong other = root_of(parent, j);
            parent[ebi_max(one, other)] = ebi_min(one, other);
            trees -= one != other;
        }
    }
    return trees;
}

static void list_rows(ebi_partition *out, const slong *parent, slong n)
{
    slong *block = ebi_alloc(n, sizeof *block);
    for (slong i = 0, found = 0; i < n; i++) {
        block[i] = parent[i] == i ? found++ : block[parent[i]];
        out->place[i] = out->start[block[i] + 1]++;
    }
    for (slong k = 0; k < out->count; k++) {
        out->start[k + 1] += out->start[k];
    }
    for (slong i = 0; i < n; i++) {
        out->row[out->start[block[i]] + out->place[i]] = i;
    }
    flint_free(block);
}

bool ebi_partition_find(ebi_partition *out, const eb_exact *a, const eb_exact *b)
{
    const slong n = a->rows;
    slong *parent = ebi_alloc(n, sizeof *parent);
    for (slong i = 0; i < n; i++) {
        parent[i] = i;
    }
    const slong count = couple(parent, couple(parent, n, a), b);
    *out = (ebi_partition){0};
    if (count > 1) {
        *out = (ebi_partition){count, ebi_alloc(count + 1, sizeof(slong)),
                               ebi_alloc(n, sizeof(slong)), ebi_alloc(n, sizeof(slong))};
        list_rows(out, parent, n);
    }
    flint_free(parent);
    return count > 1;
}

void ebi_partition_clear(ebi_partition *partition)
{
    flint_free(partition->start);
    flint_free(partition->row);
    flint_free(partition->place);
    *partition = (ebi_partition){0};
}

/* The arrays for these columns of A, with only the parts that they use. A ball of a complex A
 * holds complex numbers, whatever its midpoint is. */
static eb_exact allocate(const eb_exact *a, const slong *columns, slong n)
{
    slong entries = 0;
    bool imaginary = false;
    bool radii = false;
    for (slong j = 0; j < n; j++) {
        for (slong k = a->start[columns[j]]; k < a->start[columns[j] + 1]; k++, entries++) {
            imaginary = imaginary || (a->im && !fmpq_is_zero(a->im + k));
            radii = radii || (a->radius && !mag_is_zero(a->radius + k));
        }
    }
    return (eb_exact){.rows = n,
                      .cols = n,
                      .start = ebi_alloc(n + 1, sizeof(slong)),
                      .row = ebi_alloc(entries, sizeof(slong)),
                      .re = ebi_alloc(entries, sizeof(fmpq)),
                      .im = imaginary || (a->im && radii) ? ebi_alloc(entries, sizeof(fmpq)) : NULL,
                      .radius = radii ? ebi_mag_vec(entries) : NULL,
                      .reach = radii && a->reach ? ebi_mag_vec(2 * entries) : NULL,
                      .origin = radii ? a->origin : EBI_RADII_GIVEN};
}

eb_exact ebi_exact_block(const eb_exact *a, const ebi_partition *partition, slong k)
{
    const slong *columns = partition->row + partition->start[k];
    eb_exact block = allocate(a, columns, ebi_partition_size(partition, k));
    for (slong j = 0, to = 0; j < block.cols; block.start[++j] = to) {
        for (slong from = a->start[columns[j]]; from < a->start[columns[j] + 1]; from++, to++) {
            block.row[to] = partition->place[a->row[from]];
            block.bandwidth = ebi_max(block.bandwidth, labs(block.row[to] - j));
            block.re[to] = a->re[from];
            if (block.im) {
                block.im[to] = a->im[from];
            }
            if (block.radius) {
                block.radius[to] = a->radius[from];
            }
            if (block.reach) {
                memcpy(block.reach + 2 * to, a->reach + 2 * from, 2 * sizeof *block.reach);
            }
        }
    }
    return block;
}

void ebi_exact_block_clear(eb_exact *block)
{
    flint_free(block->start);
    flint_free(block->row);
    flint_free(block->re);
    flint_free(block->im);
    flint_free(block->radius);
    flint_free(block->reach);
}
