#include "io/parts/sample.h"

static void put_call(ebi_stream *s, const ebi_graph *graph, const ebi_vertex *vertex, slong bits)
{
    fmpq *parts = _fmpq_vec_init(2);
    acb_t ball;
    acb_init(ball);
    const eb_entry_kind kind =
        graph->function(ball, parts, parts + 1, vertex->of[0], vertex->of[1], bits, graph->user);
    ebi_put_integer(s, kind);
    if (kind == EB_ENTRY_BALL) {
        ebi_put_ball(s, acb_realref(ball));
        ebi_put_ball(s, acb_imagref(ball));
    } else if (kind == EB_ENTRY_EXACT) {
        ebi_put_fmpq(s, parts);
        ebi_put_fmpq(s, parts + 1);
    }
    acb_clear(ball);
    _fmpq_vec_clear(parts, 2);
}

static void put_calls(ebi_stream *s, const eb_exact *a, slong bits, eb_ctx *ctx)
{
    const ebi_graph *graph = &a->computed->graph;
    for (ebi_node node = 1; node <= graph->count; node++) {
        if (ebi_poll(ctx, "entries", (double)(node - 1) / (double)graph->count) != EB_OK) {
            return;
        }
        if (graph->vertex[node].op == EBI_OP_CALL) {
            put_call(s, graph, graph->vertex + node, bits);
        }
    }
}

ebi_sample ebi_sample_take(const ebi_share_question *question, slong bits, eb_ctx *ctx)
{
    const eb_exact *const inputs[] = {question->a, question->query.pencil};
    ebi_stream s;
    ebi_stream_init(&s, NULL, 0);
    for (int k = 0; k < 2 && bits > 0; k++) {
        if (ebi_has_function(inputs[k])) {
            put_calls(&s, inputs[k], bits, ctx);
        }
    }
    return (ebi_sample){bits, ebi_stream_digest(&s)};
}

static eb_entry_kind call_watched(acb_t ball, fmpq_t re, fmpq_t im, slong row, slong col,
                                  slong bits, void *user)
{
    const ebi_watched *watched = user;
    *watched->most_bits = ebi_max(*watched->most_bits, bits);
    return watched->graph->function(ball, re, im, row, col, bits, watched->graph->user);
}

const eb_exact *ebi_watch_function(ebi_watched *room, const eb_exact *a, slong *most_bits)
{
    if (!ebi_has_function(a)) {
        return a;
    }
    *room = (ebi_watched){*a, *a->computed, .graph = &a->computed->graph};
    room->most_bits = most_bits;
    room->matrix.computed = &room->computed;
    room->computed.graph.function = call_watched;
    room->computed.graph.user = room;
    return &room->matrix;
}
