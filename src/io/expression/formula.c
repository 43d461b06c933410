/* The matrix of a formula in its indices. */
#include "io/expression/tree.h"
#include "matrix/computed.h"

enum { GRID = 4, SAMPLES = GRID * GRID, POLL_INTERVAL = 256 };

typedef struct {
    ebi_outline tree;
    ebi_folder folder;
    ebi_value value;
    slong rows, cols;
} maker;

static eb_status fold(maker *m, slong i, slong j, eb_ctx *ctx)
{
    ebi_outline_fold(&m->value, &m->tree, &m->folder, i + 1, j + 1);
    return *m->folder.cause
               ? ebi_fail(ctx, EB_ERR_INPUT, "entry (%ld, %ld) %s", i + 1, j + 1, m->folder.cause)
               : EB_OK;
}

/* The middles of a grid of blocks tell how long the exact entries are. */
static eb_status check_lengths(maker *m, eb_ctx *ctx)
{
    double bytes = 0;
    for (slong k = 0; k < SAMPLES; k++) {
        ebi_outline_fold(&m->value, &m->tree, &m->folder,
                         (2 * (k / GRID) + 1) * m->rows / GRID / 2 + 1,
                         (2 * (k % GRID) + 1) * m->cols / GRID / 2 + 1);
        const bool exact = !*m->folder.cause && !m->value.node;
        bytes += exact ? (double)ebi_rational_bits(m->value.factor) / 8 : 0;
    }
    return ebi_check_dense_input(m->rows, m->cols, bytes / SAMPLES, ctx);
}

static eb_status fill(eb_builder *builder, maker *m, eb_ctx *ctx)
{
    const fmpq *parts = m->value.factor;
    const slong count = m->rows * m->cols;
    eb_status status = count > SAMPLES ? check_lengths(m, ctx) : EB_OK;
    for (slong k = 0; status == EB_OK && k < count; k++) {
        const slong i = k % m->rows;
        const slong j = k / m->rows;
        status = fold(m, i, j, ctx);
        if (status == EB_OK && m->value.node) {
            const ebi_node node = ebi_value_node(m->folder.graph, &m->value);
            status = ebi_builder_put_node(builder, i, j, node, ctx);
        } else if (status == EB_OK) {
            status = eb_builder_add(builder, i, j, parts, parts + 1, NULL, ctx);
        }
        if (status == EB_OK && (k % POLL_INTERVAL == 0 || ebi_cancelled(ctx))) {
            status = ebi_poll(ctx, "formula", (double)k / (double)count);
        }
    }
    return status;
}

eb_status eb_exact_from_formula(eb_exact **out, slong rows, slong cols, const char *formula,
                                eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    maker m = {.folder.remembers = true, .rows = rows, .cols = cols};
    ebi_value_init(&m.value);
    eb_builder *builder = NULL;
    eb_status status = ebi_outline_parse_text(&m.tree, formula, EBI_EXPRESSION_INDICES, ctx);
    status = status == EB_OK ? eb_builder_new(&builder, rows, cols, ctx) : status;
    status = status == EB_OK ? ebi_check_dense_input(rows, cols, 0, ctx) : status;
    if (status == EB_OK) {
        m.folder.graph = ebi_builder_graph(builder);
        status = fill(builder, &m, ctx);
    }
    ebi_outline_clear(&m.tree);
    ebi_folder_clear(&m.folder);
    ebi_value_clear(&m.value);
    return ebi_builder_end(out, builder, ebi_leave(caller, status, ctx));
}
