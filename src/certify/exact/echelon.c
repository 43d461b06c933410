/* Gaussian elimination modulo a prime, a row at a time, in envelope storage. */
#include "certify/exact/rows.h"

/* The hub is an aligned pair, which is one column of a complex matrix. */
enum { HUB_WIDTH = 2 };

slong ebi_echelon_place(const ebi_echelon *echelon, slong col)
{
    if (col < echelon->hub) {
        return col;
    }
    const slong offset = col - echelon->hub - echelon->hub_width;
    return offset < 0 ? echelon->cols + offset : col - echelon->hub_width;
}

static slong fullest_column(const ebi_rows *m)
{
    slong *count = ebi_alloc(m->cols, sizeof *count);
    slong best = 0;
    for (slong k = 0; k < m->start[m->rows]; k++) {
        if (++count[m->col[k]] > count[best]) {
            best = m->col[k];
        }
    }
    flint_free(count);
    return best;
}

static slong fullest_row(const ebi_rows *m)
{
    slong best = 0;
    for (slong i = 1; i < m->rows; i++) {
        if (m->start[i + 1] - m->start[i] > m->start[best + 1] - m->start[best]) {
            best = i;
        }
    }
    return best;
}

/* Moves the row, zero before `lead` and from `end` to the hub, into the form. */
static void store_pivot(ebi_echelon *form, ulong *row, slong lead, slong end)
{
    const slong body = form->cols - form->hub_width;
    while (end > lead && row[end - 1] == 0) {
        end--;
    }
    const slong length = ebi_max(end - lead, 0);
    const ulong inverse = n_invmod(row[lead], form->mod.n);
    ulong *entry = ebi_alloc(length + form->hub_width, sizeof *entry);
    _nmod_vec_scalar_mul_nmod(entry, row + lead, length, inverse, form->mod);
    _nmod_vec_scalar_mul_nmod(entry + length, row + body, form->hub_width, inverse, form->mod);
    _nmod_vec_zero(row + lead, length);
    _nmod_vec_zero(row + body, form->hub_width);
    form->pivot[lead] = (ebi_pivot){entry, length};
    form->rank++;
    form->stored += (double)(length + form->hub_width);
}

/* `row` is zero before and after. */
static void eliminate(ebi_echelon *form, ulong *row, const ebi_rows *m, slong i)
{
    const slong body = form->cols - form->hub_width;
    slong lead = body;
    slong end = 0;
    for (slong k = m->start[i]; k < m->start[i + 1]; k++) {
        const slong place = ebi_echelon_place(form, m->col[k]);
        row[place] = fmpz_fdiv_ui(m->value + k, form->mod.n);
        if (place < body) {
            lead = ebi_min(lead, place);
            end = place + 1;
        }
    }
    for (; lead < form->cols; lead = lead + 1 < end ? lead + 1 : ebi_max(lead + 1, body)) {
        const ebi_pivot *pivot = form->pivot + lead;
        if (row[lead] == 0) {
            continue;
        }
        if (!pivot->entry) {
            store_pivot(form, row, lead, end);
            return;
        }
        const ulong factor = nmod_neg(row[lead], form->mod);
        _nmod_vec_scalar_addmul_nmod(row + lead, pivot->entry, pivot->length, factor, form->mod);
        _nmod_vec_scalar_addmul_nmod(row + body, pivot->entry + pivot->length, form->hub_width,
                                     factor, form->mod);
        end = lead < body ? ebi_max(end, lead + pivot->length) : end;
        form->work += (double)(pivot->length + form->hub_width);
    }
}

eb_status ebi_echelon_init(ebi_echelon *out, const ebi_rows *m, ulong prime, eb_ctx *ctx)
{
    const slong hub = fullest_column(m) / HUB_WIDTH * HUB_WIDTH;
    const slong hub_rows = fullest_row(m) / HUB_WIDTH;
    *out = (ebi_echelon){.cols = m->cols,
                         .hub = hub,
                         .hub_width = ebi_min(HUB_WIDTH, m->cols - hub),
                         .pivot = ebi_alloc(m->cols, sizeof(ebi_pivot))};
    nmod_init(&out->mod, prime);
    ulong *row = ebi_alloc(m->cols, sizeof *row);
    eb_status status = EB_OK;
    double checked = 0;
    for (int last = 0; last < 2; last++) {
        for (slong i = 0; i < m->rows && status == EB_OK; i++) {
            if ((i / HUB_WIDTH == hub_rows) == last) {
                eliminate(out, row, m, i);
            }
            if (out->stored > 1.25 * checked) {
                checked = out->stored;
                status = ebi_check_memory(ctx, 1.25 * checked * sizeof *row, "the exact rank");
            }
            status = ebi_cancelled(ctx) ? EB_CANCELLED : status;
        }
    }
    flint_free(row);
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
    const slong body = echelon->cols - echelon->hub_width;
    _nmod_vec_zero(x, echelon->cols);
    x[free_place] = 1;
    for (slong lead = free_place - 1; lead >= 0; lead--) {
        const ebi_pivot *pivot = echelon->pivot + lead;
        ulong sum = 0;
        for (slong k = 0; pivot->entry && k < pivot->length + echelon->hub_width; k++) {
            const ulong known = x[k < pivot->length ? lead + k : body + k - pivot->length];
            if (known != 0) {
                sum = nmod_add(sum, nmod_mul(pivot->entry[k], known, echelon->mod), echelon->mod);
            }
        }
        x[lead] = nmod_neg(sum, echelon->mod);
    }
}
