#include "factor/sparse/layout.h"

#include <limits.h>
#include <stdio.h>

/* The two columns of a complex one are parent and child. */
static void lay_out(ebi_factor_layout *layout, int planes)
{
    const ebi_order *order = &layout->order;
    layout->start = ebi_alloc(layout->n + 1, sizeof(int));
    layout->parent = ebi_alloc(layout->n, sizeof(int));
    for (int j = 0; j < layout->n; j++) {
        const bool last = j % planes == planes - 1;
        const int parent = order->parent[j / planes];
        layout->start[j + 1] = layout->start[j] + planes * order->height[j / planes] + !last;
        layout->parent[j] = !last ? j + 1 : parent < 0 ? -1 : planes * parent;
    }
}

eb_status ebi_layout_new(ebi_factor_layout **out, const eb_exact *a, const eb_exact *b, eb_ctx *ctx)
{
    const ebi_pattern patterns[] = {{a->start, a->row}, {b ? b->start : NULL, b ? b->row : NULL}};
    const int planes = ebi_form_planes(&(ebi_form){.a = a, .b = b});
    ebi_factor_layout *layout = ebi_alloc(1, sizeof *layout);
    const eb_status status = ebi_order_find(&layout->order, a->rows, patterns, b ? 2 : 1, ctx);
    *out = status == EB_OK ? layout : NULL;
    if (status != EB_OK) {
        ebi_layout_free(layout);
        return status;
    }
    layout->n = planes * a->rows;
    layout->fill = planes * planes * layout->order.fill + (double)(layout->n - a->rows);
    layout->work = planes * planes * planes * layout->order.work;
    if (layout->fill <= INT_MAX) {
        lay_out(layout, planes);
    }
    return EB_OK;
}

void ebi_layout_free(ebi_factor_layout *layout)
{
    if (layout) {
        ebi_order_clear(&layout->order);
        flint_free(layout->start);
        flint_free(layout->parent);
        flint_free(layout);
    }
}

double ebi_layout_bytes(const ebi_form *form, slong bits)
{
    enum { BYTES_A_ROW = 96 }; /* the scale, sums and lists */
    const double n = (double)form->layout->n;
    const double entries = form->layout->fill + ebi_terms_count(form);
    return sizeof(int) * entries + ebi_numbers_bytes(entries + 2 * n, bits) + BYTES_A_ROW * n;
}

eb_status ebi_layout_check(const ebi_form *form, slong bits, eb_ctx *ctx)
{
    char what[96];
    (void)snprintf(what, sizeof what, "a sparse factor with %.3g entries of %ld bits",
                   form->layout->fill, bits);
    const eb_status status = ebi_check_memory(ctx, ebi_layout_bytes(form, bits), what);
    return status == EB_OK && !form->layout->start
               ? ebi_fail(ctx, EB_ERR_LIMIT, "%s is past the limit of %d entries", what, INT_MAX)
               : status;
}
