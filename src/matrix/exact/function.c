/* The public calls about computed entries, but for those that read text. */
#include "matrix/computed.h"

enum { POLL_INTERVAL = 256 };

static eb_status put_call(eb_builder *builder, slong i, slong j, bool mirrored, eb_ctx *ctx)
{
    ebi_graph *graph = ebi_builder_graph(builder);
    fmpq *parts = _fmpq_vec_init(2);
    acb_t ball;
    acb_init(ball);
    const eb_entry_kind kind =
        graph->function(ball, parts, parts + 1, i, j, EBI_FIRST_WORKING_BITS, graph->user);
    eb_status status = EB_OK;
    if (kind == EB_ENTRY_EXACT) {
        status = eb_builder_add(builder, i, j, parts, parts + 1, NULL, ctx);
        fmpq_neg(parts + 1, parts + 1);
        if (status == EB_OK && mirrored) {
            status = eb_builder_add(builder, j, i, parts, parts + 1, NULL, ctx);
        }
    } else if (kind == EB_ENTRY_BALL) {
        const ebi_node node =
            ebi_graph_node(graph, EBI_OP_CALL, (ebi_node)i, (ebi_node)j, EBI_NO_NODE);
        ebi_evaluator_offer(&ebi_builder_draft(builder)->first, node, ball);
        status = ebi_builder_put_node(builder, i, j, node, ctx);
        if (status == EB_OK && mirrored) {
            const ebi_node image =
                ebi_graph_node(graph, EBI_OP_CONJ, node, EBI_NO_NODE, EBI_NO_NODE);
            status = ebi_builder_put_node(builder, j, i, image, ctx);
        }
    } else {
        status = ebi_fail(ctx, EB_ERR_INPUT, "entry (%ld, %ld) is unknown: its function failed",
                          i + 1, j + 1);
    }
    acb_clear(ball);
    _fmpq_vec_clear(parts, 2);
    return status;
}

eb_status eb_exact_from_function(eb_exact **out, slong rows, slong cols, eb_entry_function function,
                                 void *user, unsigned flags, eb_ctx *ctx)
{
    const bool hermitian = flags & EB_FUNCTION_HERMITIAN;
    *out = NULL;
    if (!function || (hermitian && rows != cols)) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT,
                        function ? "a Hermitian matrix must be square" : "the function is NULL");
    }
    const ebi_caller caller = ebi_enter();
    eb_builder *builder = NULL;
    eb_status status = eb_builder_new(&builder, rows, cols, ctx);
    status = status == EB_OK ? ebi_check_dense_input(rows, cols, 0, ctx) : status;
    if (status == EB_OK) {
        ebi_builder_graph(builder)->function = function;
        ebi_builder_graph(builder)->user = user;
    }
    for (slong k = 0; status == EB_OK && k < rows * cols; k++) {
        const slong i = k % rows;
        const slong j = k / rows;
        if (i >= j || !hermitian) {
            status = put_call(builder, i, j, hermitian && i != j, ctx);
        }
        if (status == EB_OK && (k % POLL_INTERVAL == 0 || ebi_cancelled(ctx))) {
            status = ebi_poll(ctx, "entries", (double)k / (double)(rows * cols));
        }
    }
    return ebi_builder_end(out, builder, ebi_leave(caller, status, ctx));
}

bool eb_exact_is_computed(const eb_exact *a)
{
    return a->computed != NULL;
}

bool eb_exact_mirrors_are_proved(slong *row, slong *col, const eb_exact *a)
{
    for (slong j = 0; a->computed && j < a->cols; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            const slong i = a->row[k];
            const ebi_node own = ebi_computed_node(a, k);
            const ebi_node mirror = ebi_computed_node(a, ebi_exact_find(a, j, i));
            if (!own || (mirror && ebi_graph_conjugates(&a->computed->graph, own, mirror))) {
                continue;
            }
            if (row) {
                *row = ebi_max(i, j);
            }
            if (col) {
                *col = ebi_min(i, j);
            }
            return false;
        }
    }
    return true;
}

static eb_status copy(eb_exact **out, const eb_exact *a, eb_ctx *ctx)
{
    eb_builder *builder = NULL;
    eb_status status = ebi_builder_internal(&builder, a->rows, a->cols, ctx);
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j]; status == EB_OK && k < a->start[j + 1]; k++) {
            const ebi_extent extent = ebi_exact_extent(a, k);
            status = ebi_builder_put(builder, a->row[k], j, a->re + k, a->im ? a->im + k : NULL,
                                     &extent, ctx);
        }
    }
    return ebi_builder_end(out, builder, status);
}

eb_status eb_exact_evaluate(eb_exact **out, const eb_exact *a, slong bits, eb_ctx *ctx)
{
    *out = NULL;
    eb_ctx checked = *ctx;
    eb_status status = eb_ctx_set_bits(&checked, bits);
    const ebi_caller caller = ebi_enter();
    ebi_snapshot snapshot = {0};
    if (status == EB_OK && a->computed) {
        status = ebi_snapshot_take(&snapshot, a, bits, ebi_ctx_max_bits(ctx), ctx);
    }
    status = ebi_leave(caller, status, ctx);
    status = status == EB_OK ? copy(out, a->computed ? &snapshot.matrix : a, ctx) : status;
    ebi_snapshot_clear(&snapshot);
    return status;
}
