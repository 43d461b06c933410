/* Sparse Gaussian elimination modulo a prime, a row at a time. */
#include "certify/exact/rows.h"
#include "matrix/sparse/order.h"
#include "matrix/sparse/terms.h"

/* A matrix that is not square, or is nearly full, keeps its own order. */
eb_status ebi_echelon_order(int **place, const ebi_rows *m, eb_ctx *ctx)
{
    ebi_order order = {0};
    const bool sparse =
        m->rows == m->cols && m->bandwidth > 1 && 4 * m->start[m->rows] < m->rows * m->cols;
    const eb_status status =
        sparse ? ebi_order_find(&order, m->cols, &(ebi_pattern){m->start, m->col}, 1, ctx) : EB_OK;
    const bool found = sparse && status == EB_OK && ebi_is_permutation(order.place, m->cols);
    *place = ebi_alloc(m->cols, sizeof **place);
    for (int j = 0; j < m->cols; j++) {
        (*place)[j] = found ? order.place[j] : j;
    }
    ebi_order_clear(&order);
    return status;
}

/* A row, by places. A binary heap lists those where it may not be zero. */
typedef struct {
    ulong *entry;
    bool *listed;
    int *heap;
    slong size;
} work_row;

static void list_place(work_row *row, int place)
{
    slong at = row->size++;
    for (; at > 0 && row->heap[(at - 1) / 2] > place; at = (at - 1) / 2) {
        row->heap[at] = row->heap[(at - 1) / 2];
    }
    row->heap[at] = place;
    row->listed[place] = true;
}

/* Takes the first listed place off the row, and returns its entry. */
static ulong take_first(int *place, work_row *row)
{
    *place = row->heap[0];
    const int last = row->heap[--row->size];
    slong at = 0;
    for (slong child = 1; child < row->size; at = child, child = 2 * at + 1) {
        child += child + 1 < row->size && row->heap[child + 1] < row->heap[child];
        if (row->heap[child] > last) {
            break;
        }
        row->heap[at] = row->heap[child];
    }
    row->heap[at] = last;
    const ulong entry = row->entry[*place];
    row->entry[*place] = 0;
    row->listed[*place] = false;
    return entry;
}

/* Moves what is left of the row, over its leading entry, into the form. */
static void store_pivot(ebi_echelon *form, work_row *row, int lead, ulong leading)
{
    const ulong inverse = n_invmod(leading, form->mod.n);
    ebi_pivot *pivot = form->pivot + lead;
    pivot->entry = ebi_alloc(row->size, sizeof *pivot->entry + sizeof *pivot->place);
    pivot->place = (int *)(pivot->entry + row->size);
    while (row->size > 0) {
        const ulong entry = take_first(pivot->place + pivot->length, row);
        pivot->entry[pivot->length] = nmod_mul(entry, inverse, form->mod);
        pivot->length += entry != 0;
    }
    form->rank++;
    form->stored += (double)pivot->length + 1;
}

static void add_multiple(work_row *row, const ebi_pivot *pivot, ulong factor, ulong prime)
{
    const ulong quotient = n_mulmod_precomp_shoup(factor, prime);
    ulong *restrict entry = row->entry;
    const slong length = pivot->length;
    for (slong k = 0; k < length; k++) {
        const int place = pivot->place[k];
        const ulong sum = entry[place] + n_mulmod_shoup(factor, pivot->entry[k], quotient, prime);
        entry[place] = sum >= prime ? sum - prime : sum;
        if (!row->listed[place]) {
            list_place(row, place);
        }
    }
}

/* `row` is zero before and after. */
static void eliminate(ebi_echelon *form, work_row *row, const ebi_rows *m, slong i)
{
    for (slong k = m->start[i]; k < m->start[i + 1]; k++) {
        row->entry[form->place[m->col[k]]] = fmpz_fdiv_ui(m->value + k, form->mod.n);
        list_place(row, form->place[m->col[k]]);
    }
    while (row->size > 0) {
        int lead = 0;
        const ulong leading = take_first(&lead, row);
        const ebi_pivot *pivot = form->pivot + lead;
        if (leading != 0 && !pivot->entry) {
            store_pivot(form, row, lead, leading);
        } else if (leading != 0) {
            add_multiple(row, pivot, nmod_neg(leading, form->mod), form->mod.n);
            form->work += (double)pivot->length + 1;
        }
    }
}

eb_status ebi_echelon_init(ebi_echelon *out, const ebi_rows *m, const int *place, ulong prime,
                           eb_ctx *ctx)
{
    enum { POLL_WORK = 1 << 24 };
    *out = (ebi_echelon){
        .cols = m->cols, .place = place, .pivot = ebi_alloc(m->cols, sizeof(ebi_pivot))};
    nmod_init(&out->mod, prime);
    work_row row = {ebi_alloc(m->cols, sizeof(ulong)), ebi_alloc(m->cols, sizeof(bool)),
                    ebi_alloc(m->cols, sizeof(int)), 0};
    slong *turn = ebi_alloc(m->rows, sizeof *turn);
    for (slong i = 0; i < m->rows; i++) {
        turn[m->rows == m->cols ? place[i] : i] = i;
    }
    eb_status status = EB_OK;
    double checked = 0;
    double polled = 0;
    for (slong i = 0; i < m->rows && status == EB_OK; i++) {
        eliminate(out, &row, m, turn[i]);
        if (out->stored > 1.25 * checked) {
            checked = out->stored;
            status = ebi_check_memory(ctx, 1.25 * checked * (sizeof(ulong) + sizeof(int)),
                                      "the exact rank");
        }
        if (status == EB_OK && out->work > polled + POLL_WORK) {
            polled = out->work;
            status = ebi_poll(ctx, "exact rank", (double)i / (double)m->rows);
        }
        status = ebi_cancelled(ctx) ? EB_CANCELLED : status;
    }
    flint_free(turn);
    flint_free(row.entry);
    flint_free(row.listed);
    flint_free(row.heap);
    return status;
}

void ebi_echelon_clear(ebi_echelon *echelon)
{
    for (slong place = 0; place < echelon->cols; place++) {
        flint_free(echelon->pivot[place].entry);
    }
    flint_free(echelon->pivot);
}

void ebi_echelon_null_vector(ulong *x, const ebi_echelon *echelon, slong free_place)
{
    _nmod_vec_zero(x, echelon->cols);
    x[free_place] = 1;
    for (slong lead = free_place - 1; lead >= 0; lead--) {
        const ebi_pivot *pivot = echelon->pivot + lead;
        ulong sum = 0;
        for (slong k = 0; k < pivot->length; k++) {
            const ulong known = x[pivot->place[k]];
            if (known != 0) {
                sum = nmod_add(sum, nmod_mul(pivot->entry[k], known, echelon->mod), echelon->mod);
            }
        }
        x[lead] = nmod_neg(sum, echelon->mod);
    }
}
