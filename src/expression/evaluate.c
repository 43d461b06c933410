/* docs/proofs.md, "Computed entries". */
#include "expression/evaluate.h"

enum {
    GUARD_BITS = EBI_FIRST_WORKING_BITS - EBI_FIRST_BITS,
    CANCELLED_BITS = 512, /* a finite ball is worked on to twice its accuracy and this many more */
    POLE_BITS = 1 << 15,  /* one that is not finite, to this many more, if the work allows */
    POLE_WORK = 100000000 /* in the units of an operation's cost */
};

typedef struct ebi_known_ball {
    acb_t ball;
    slong bits;
} known_ball;

/* One walk through the graph, at one working precision. */
typedef struct {
    ebi_evaluator *e;
    slong bits;
    double cost;
    const char *culprit; /* the operation that first gave no finite ball */
    bool unreal;         /* for want of arguments that are proved real */
    eb_ctx *ctx;
} walk;

void ebi_evaluator_clear(ebi_evaluator *e)
{
    for (slong k = 0; k < e->capacity; k++) {
        if (e->known[k]) {
            acb_clear(e->known[k]->ball);
            flint_free(e->known[k]);
        }
    }
    flint_free(e->known);
}

acb_srcptr ebi_evaluator_known(const ebi_evaluator *e, ebi_node node)
{
    return node < e->capacity && e->known[node] ? e->known[node]->ball : NULL;
}

void ebi_evaluator_keep(ebi_evaluator *e, ebi_node node, const acb_t ball, slong bits)
{
    if (node >= e->capacity) {
        const slong more = e->graph->capacity - e->capacity;
        e->known = flint_realloc(e->known, (size_t)e->graph->capacity * sizeof(known_ball *));
        memset(e->known + e->capacity, 0, (size_t)more * sizeof(known_ball *));
        e->capacity += more;
        e->bytes += (double)more * sizeof(known_ball *);
    }
    if (!e->known[node]) {
        e->known[node] = ebi_alloc(1, sizeof(known_ball));
        e->bytes += sizeof(known_ball) + 2 * sizeof(slong);
    }
    known_ball *known = e->known[node];
    e->bytes -= (double)acb_allocated_bytes(known->ball);
    acb_set(known->ball, ball);
    e->bytes += (double)acb_allocated_bytes(known->ball);
    known->bits = bits;
}

static void set_parts(acb_t out, const fmpq *parts, slong bits)
{
    arb_set_fmpq(acb_realref(out), parts, bits);
    arb_set_fmpq(acb_imagref(out), parts + 1, bits);
}

static eb_status call(acb_t out, const walk *w, const ebi_vertex *vertex)
{
    const ebi_graph *graph = w->e->graph;
    fmpq *parts = _fmpq_vec_init(2);
    const eb_entry_kind kind =
        graph->function(out, parts, parts + 1, vertex->of[0], vertex->of[1], w->bits, graph->user);
    if (kind == EB_ENTRY_EXACT) {
        set_parts(out, parts, w->bits);
    }
    _fmpq_vec_clear(parts, 2);
    return kind == EB_ENTRY_BALL || kind == EB_ENTRY_EXACT
               ? EB_OK
               : ebi_fail(w->ctx, EB_ERR_INPUT, "is unknown: its function failed at %ld bits",
                          w->bits);
}

/* Whether every number in the ball is above 2^exponent in size; whether some may be. */
static bool exceeds(const acb_t x, slong exponent, bool surely)
{
    mag_t size;
    mag_init(size);
    (surely ? acb_get_mag_lower : acb_get_mag)(size, x);
    const bool above = mag_cmp_2exp_si(size, exponent + !surely) > 0;
    mag_clear(size);
    return above;
}

/* Sets *usable unless more bits are needed to tell. */
static eb_status check_arguments(bool *usable, walk *w, ebi_op op, acb_srcptr x)
{
    const ebi_op_facts *operation = ebi_facts_of(op);
    *usable = true;
    for (int k = 0; k < operation->arity; k++) {
        const bool real = operation->traits & EBI_OP_REAL;
        const int limit = op == EBI_OP_POW && k == 0 ? 0 : operation->argument_bits;
        if (real && !arb_contains_zero(acb_imagref(x + k))) {
            return ebi_fail(w->ctx, EB_ERR_INPUT, "needs real numbers for %s", operation->name);
        }
        if (limit && exceeds(x + k, limit, true)) {
            return ebi_fail(w->ctx, EB_ERR_LIMIT, "gives %s an %s past the limit of 2^%d",
                            operation->name, op == EBI_OP_POW ? "exponent" : "argument", limit);
        }
        w->unreal = w->unreal || (real && !w->culprit && !acb_is_real(x + k));
        *usable = *usable && acb_is_finite(x + k) && (!real || acb_is_real(x + k)) &&
                  !(limit && exceeds(x + k, limit, false));
    }
    return EB_OK;
}

/* A part below the limit on exponents becomes a ball about 0. */
static void flush_part(arb_t x)
{
    if (!arf_is_zero(arb_midref(x)) && arf_cmpabs_2exp_si(arb_midref(x), -EB_MAX_EXPONENT) < 0) {
        arb_add_error_2exp_si(x, -EB_MAX_EXPONENT);
        arf_zero(arb_midref(x));
    }
    if (!arb_is_exact(x) && mag_cmp_2exp_si(arb_radref(x), -EB_MAX_EXPONENT) < 0) {
        mag_set_ui_2exp_si(arb_radref(x), 1, -EB_MAX_EXPONENT);
    }
}

static eb_status confine(acb_t x, walk *w, const char *name)
{
    if (acb_is_finite(x) && exceeds(x, EB_MAX_EXPONENT, true)) {
        return ebi_fail(w->ctx, EB_ERR_LIMIT, "is too large: %s is past the limit of 2^%d", name,
                        EB_MAX_EXPONENT);
    }
    if (!acb_is_finite(x) || exceeds(x, EB_MAX_EXPONENT, false)) {
        acb_indeterminate(x);
        w->culprit = w->culprit ? w->culprit : name;
    } else {
        flush_part(acb_realref(x));
        flush_part(acb_imagref(x));
    }
    return EB_OK;
}

void ebi_evaluator_offer(ebi_evaluator *e, ebi_node node, acb_t ball)
{
    if (acb_is_finite(ball) && !exceeds(ball, EB_MAX_EXPONENT, false)) {
        flush_part(acb_realref(ball));
        flush_part(acb_imagref(ball));
        ebi_evaluator_keep(e, node, ball, EBI_FIRST_WORKING_BITS);
    }
}

static eb_status visit(acb_t out, walk *w, ebi_node node);

/* x has room for the arguments. */
static eb_status choose(acb_t out, walk *w, const ebi_vertex *vertex, acb_ptr x)
{
    eb_status status = visit(x, w, vertex->of[0]);
    if (status != EB_OK || !acb_is_finite(x)) {
        acb_indeterminate(out);
        return status;
    }
    if (acb_is_zero(x) || !acb_contains_zero(x)) {
        return visit(out, w, vertex->of[acb_is_zero(x) ? 2 : 1]);
    }
    for (int k = 1; k < 3 && status == EB_OK; k++) {
        status = visit(x + k, w, vertex->of[k]);
    }
    acb_union(out, x + 1, x + 2, w->bits);
    return status;
}

static eb_status apply(acb_t out, walk *w, const ebi_vertex *vertex, acb_ptr x)
{
    const ebi_op_facts *operation = ebi_facts_of(vertex->op);
    eb_status status = EB_OK;
    for (int k = 0; k < operation->arity && status == EB_OK; k++) {
        status = visit(x + k, w, vertex->of[k]);
    }
    bool usable = false;
    status = status == EB_OK ? check_arguments(&usable, w, vertex->op, x) : status;
    if (status == EB_OK && usable) {
        operation->ball(out, x, w->bits);
    } else {
        acb_indeterminate(out);
    }
    return status;
}

/* `out` arrives as zero. */
static eb_status visit(acb_t out, walk *w, ebi_node node)
{
    ebi_evaluator *e = w->e;
    const ebi_vertex *vertex = e->graph->vertex + node;
    const ebi_op_facts *operation = ebi_facts_of(vertex->op);
    if (ebi_evaluator_known(e, node) && e->known[node]->bits >= w->bits) {
        acb_set(out, e->known[node]->ball);
        return EB_OK;
    }
    w->cost += operation->cost;
    eb_status status = ebi_cancelled(w->ctx) ? EB_CANCELLED : EB_OK;
    /* One number without a finite ball leaves the whole without one. */
    if (status != EB_OK || w->culprit) {
        acb_indeterminate(out);
        return status;
    }
    if (vertex->op == EBI_OP_CONSTANT) {
        set_parts(out, ebi_graph_parts(e->graph, node), w->bits);
    } else if (vertex->op == EBI_OP_CALL) {
        status = call(out, w, vertex);
    } else {
        acb_ptr x = ebi_alloc(operation->arity, sizeof *x);
        status = (vertex->op == EBI_OP_IF ? choose : apply)(out, w, vertex, x);
        _acb_vec_clear(x, operation->arity);
    }
    status = status == EB_OK ? confine(out, w, operation->name) : status;
    if (status == EB_OK && acb_is_finite(out) && (e->keeps_all || vertex->uses > 1)) {
        ebi_evaluator_keep(e, node, out, w->bits);
    }
    return status;
}

/* The working precision of the next walk, or 0 if there is to be none. */
static slong next_bits(const acb_t ball, const walk *w, slong bits)
{
    if (!acb_is_finite(ball)) {
        const double limbs = 2.0 * (double)w->bits / FLINT_BITS;
        const bool affordable = w->cost * limbs * limbs <= POLE_WORK || w->bits < 2 * bits;
        return affordable && w->bits < 2 * bits + POLE_BITS ? 2 * w->bits : 0;
    }
    const slong accuracy = ebi_max(acb_rel_accuracy_bits(ball), 0);
    const slong most = 2 * bits + CANCELLED_BITS;
    if (accuracy >= bits || w->bits >= most || !exceeds(ball, 1 - EB_MAX_EXPONENT, false)) {
        return 0;
    }
    const slong wanted = accuracy > 0 ? w->bits + bits - accuracy + GUARD_BITS : 2 * w->bits;
    return ebi_min(ebi_max(wanted, w->bits + w->bits / 4), most);
}

eb_status ebi_evaluate(acb_t out, ebi_evaluator *e, ebi_node node, slong bits, eb_ctx *ctx)
{
    walk w = {0};
    for (slong working = bits + GUARD_BITS; working > 0; working = next_bits(out, &w, bits)) {
        w = (walk){e, working, .ctx = ctx};
        acb_zero(out);
        const eb_status status = visit(out, &w, node);
        if (status != EB_OK) {
            return status;
        }
    }
    if (w.unreal) {
        return ebi_fail(ctx, EB_ERR_INPUT, "needs numbers that are proved real for %s", w.culprit);
    }
    return acb_is_finite(out)
               ? EB_OK
               : ebi_fail(ctx, EB_ERR_INPUT,
                          "is not proved finite: %s has no finite enclosure at %ld bits", w.culprit,
                          w.bits);
}
