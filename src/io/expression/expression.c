/* One expression as one entry. */
#include "io/expression/tree.h"
#include "matrix/computed.h"

struct ebi_expression {
    ebi_outline tree;
    ebi_graph graph;
    ebi_folder folder;
    ebi_value value;
};

static struct ebi_expression *new_expression(void)
{
    struct ebi_expression *e = ebi_alloc(1, sizeof *e);
    e->folder.graph = &e->graph;
    ebi_value_init(&e->value);
    return e;
}

void ebi_expression_free(struct ebi_expression *expression)
{
    if (expression) {
        ebi_outline_clear(&expression->tree);
        ebi_graph_clear(&expression->graph);
        ebi_folder_clear(&expression->folder);
        ebi_value_clear(&expression->value);
        flint_free(expression);
    }
}

const char *ebi_scan_expression(ebi_number *x, const char *p, const char *end, unsigned syntax)
{
    struct ebi_expression *e = x->expression = x->expression ? x->expression : new_expression();
    x->marks = 0;
    x->extent = (ebi_extent){0};
    p = ebi_outline_parse(&e->tree, x, p, end, syntax);
    x->status = e->tree.status;
    x->cause = e->tree.cause;
    x->limit = 0;
    ebi_value_set_si(&e->value, 1, 0);
    if (p && !x->dry) {
        ebi_graph_clear(&e->graph);
        ebi_outline_fold(&e->value, &e->tree, &e->folder, 0, 0);
        x->cause = e->folder.cause;
        x->status = *x->cause ? EB_ERR_INPUT : EB_OK;
    }
    if (e->value.node) {
        x->marks |= EBI_MARK_COMPUTED;
        fmpq_zero(x->re);
        fmpq_zero(x->im);
    } else {
        fmpq_swap(x->re, e->value.factor);
        fmpq_swap(x->im, e->value.factor + 1);
        x->marks |= fmpq_is_zero(x->im) ? 0 : EBI_MARK_COMPLEX;
    }
    return x->status == EB_OK ? p : NULL;
}

void ebi_expression_transform(ebi_number *x, const fmpq_t factor, bool conjugate)
{
    struct ebi_expression *e = x->expression;
    for (int k = 0; factor && k < 2; k++) {
        fmpq_mul(e->value.factor + k, e->value.factor + k, factor);
    }
    if (conjugate) {
        const ebi_node node = ebi_value_node(&e->graph, &e->value);
        ebi_value_set_si(&e->value, 1, 0);
        e->value.node = ebi_graph_node(&e->graph, EBI_OP_CONJ, node, EBI_NO_NODE, EBI_NO_NODE);
    }
}

static eb_status put(eb_builder *builder, slong row, slong col, struct ebi_expression *e,
                     eb_ctx *ctx)
{
    if (!e->value.node) {
        return eb_builder_add(builder, row, col, e->value.factor, e->value.factor + 1, NULL, ctx);
    }
    const ebi_node node = ebi_value_node(&e->graph, &e->value);
    ebi_node *copies = ebi_alloc(e->graph.count + 1, sizeof *copies);
    const ebi_node own = ebi_graph_import(ebi_builder_graph(builder), &e->graph, node, copies);
    flint_free(copies);
    return ebi_builder_put_node(builder, row, col, own, ctx);
}

eb_status ebi_expression_put(eb_builder *builder, slong row, slong col, ebi_number *x, eb_ctx *ctx)
{
    return put(builder, row, col, x->expression, ctx);
}

eb_status eb_builder_add_expression(eb_builder *builder, slong row, slong col, const char *text,
                                    eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    struct ebi_expression *e = new_expression();
    eb_status status = ebi_outline_parse_text(&e->tree, text, 0, ctx);
    if (status == EB_OK) {
        ebi_outline_fold(&e->value, &e->tree, &e->folder, 0, 0);
    }
    if (*e->folder.cause) {
        status = ebi_fail(ctx, EB_ERR_INPUT, "\"%s\" %s", ebi_excerpt_of(text, strlen(text)).text,
                          e->folder.cause);
    }
    if (status == EB_OK) {
        status = put(builder, row, col, e, ctx);
    }
    ebi_expression_free(e);
    return ebi_leave(caller, status, ctx);
}
