/* The digest of a job. It covers all that a result is about, and nothing that differs between
 * machines. Of a Hermitian matrix that is the lower triangle. */
#include "io/parts/job.h"

#include "matrix/computed.h"

/* A caller's function has no form, so its balls stand for it, at so many bits beyond the goal's. */
enum { FUNCTION_BITS = 256 };

bool ebi_has_function(const eb_exact *a)
{
    return a && a->computed && a->computed->graph.function;
}

static void put_forms(ebi_stream *s, const ebi_graph *graph)
{
    ebi_put_integer(s, graph->count);
    for (ebi_node node = 1; node <= graph->count; node++) {
        const ebi_vertex *vertex = graph->vertex + node;
        const fmpq *parts = ebi_graph_parts(graph, node);
        ebi_put_integer(s, vertex->op);
        for (int k = 0; k < (parts ? 2 : EBI_MAX_ARITY); k++) {
            if (parts) {
                ebi_put_fmpq(s, parts + k);
            } else {
                ebi_put_integer(s, vertex->of[k]);
            }
        }
    }
}

static void put_entry(ebi_stream *s, const eb_exact *a, slong k)
{
    const ebi_node node = ebi_computed_node(a, k);
    if (a->computed) {
        ebi_put_integer(s, node);
    }
    if (node != EBI_NO_NODE) {
        return;
    }
    ebi_put_fmpq(s, a->re + k);
    if (a->im) {
        ebi_put_fmpq(s, a->im + k);
    }
    if (a->radius) {
        ebi_put_mag(s, a->radius + k);
    }
}

static void put_matrix(ebi_stream *s, const eb_exact *a)
{
    ebi_put_integer(s, a->rows);
    ebi_put_integer(s, a->im != NULL);
    ebi_put_integer(s, a->radius != NULL);
    ebi_put_integer(s, a->computed != NULL);
    if (a->computed) {
        put_forms(s, &a->computed->graph);
    }
    for (slong col = 0; col < a->cols; col++) {
        for (slong k = a->start[col], previous = col - 1; k < a->start[col + 1]; k++) {
            if (a->row[k] >= col) {
                ebi_put_integer(s, a->row[k] - previous);
                put_entry(s, a, k);
                previous = a->row[k];
            }
        }
        ebi_put_integer(s, 0);
    }
}

static eb_status put_input(ebi_stream *s, const eb_exact *a, eb_ctx *ctx)
{
    put_matrix(s, a);
    if (!ebi_has_function(a)) {
        return EB_OK;
    }
    eb_exact *balls = NULL;
    const eb_status status = eb_exact_evaluate(&balls, a, ctx->goal_bits + FUNCTION_BITS, ctx);
    if (status == EB_OK) {
        put_matrix(s, balls);
    }
    eb_exact_free(balls);
    return status;
}

static void put_selection(ebi_stream *s, const ebi_share_question *question)
{
    const eb_query *query = &question->query;
    ebi_put_integer(s, query->select);
    if (query->select == EB_SELECT_INDEX) {
        ebi_put_integer(s, query->first);
    }
    if (query->select == EB_SELECT_INDEX || query->select == EB_SELECT_HIGHEST) {
        ebi_put_integer(s, query->count);
    }
    for (int side = 0; side < 2 && query->select == EB_SELECT_INTERVAL; side++) {
        const fmpq *end = side ? query->high : query->low;
        ebi_put_integer(s, !end ? 0 : !side && question->open_below ? 2 : 1);
        if (end) {
            ebi_put_fmpq(s, end);
        }
    }
}

static unsigned flags_of(const ebi_share_question *question)
{
    const eb_exact *b = question->query.pencil;
    return (question->definite_a ? EB_SHARE_DEFINITE_A : 0U) | (b ? EB_SHARE_PENCIL : 0U) |
           (question->query.vectors ? EB_SHARE_VECTORS : 0U) |
           (question->a->im || (b && b->im) ? EB_SHARE_COMPLEX : 0U) |
           (ebi_has_function(question->a) || ebi_has_function(b) ? EBI_SHARE_FUNCTION : 0U);
}

eb_status ebi_share_job_init(ebi_share_job *out, const ebi_share_question *question, slong shares,
                             eb_ctx *ctx)
{
    *out =
        (ebi_share_job){.flags = flags_of(question), .order = question->a->rows, .shares = shares};
    if (ctx->goal == EBI_GOAL_DIGITS) {
        /* The tolerance is within a bit of 10^-digits / 4, and a digit has more than three. */
        out->digits = lround((double)(ctx->goal_bits - 2) * log10(2));
    } else {
        mag_mul_2exp_si(&out->eps, &ctx->tolerance, 2);
    }
    ebi_stream s;
    ebi_stream_init(&s, NULL, 0);
    ebi_put_integer(&s, out->digits);
    ebi_put_mag(&s, &out->eps);
    ebi_put_integer(&s, out->flags);
    put_selection(&s, question);
    eb_status status = put_input(&s, question->a, ctx);
    if (status == EB_OK && question->query.pencil) {
        status = put_input(&s, question->query.pencil, ctx);
    }
    out->digest = ebi_stream_digest(&s);
    return status == EB_OK && s.failed
               ? ebi_fail(ctx, EB_ERR_LIMIT, "the exponent of a radius is too large for shares")
               : status;
}

int ebi_share_job_compare(const ebi_share_job *x, const ebi_share_job *y)
{
    const slong differences[] = {ebi_digest_compare(&x->digest, &y->digest),
                                 x->shares - y->shares,
                                 x->order - y->order,
                                 (slong)x->flags - (slong)y->flags,
                                 x->digits - y->digits,
                                 mag_cmp(&x->eps, &y->eps)};
    for (size_t k = 0; k < sizeof differences / sizeof differences[0]; k++) {
        if (differences[k] != 0) {
            return differences[k] < 0 ? -1 : 1;
        }
    }
    return 0;
}
