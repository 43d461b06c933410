/* Computed entries: their place in a matrix, and their balls at a precision. */
#include "matrix/computed.h"

#include "matrix/scalars.h"

enum { POLL_INTERVAL = 64, MPZ_BYTES = 64, GUARD_BITS = 16 };

ebi_draft *ebi_draft_new(void)
{
    ebi_draft *draft = ebi_alloc(1, sizeof *draft);
    draft->first = (ebi_evaluator){&draft->graph, .keeps_all = true};
    return draft;
}

void ebi_draft_free(ebi_draft *draft)
{
    if (draft) {
        ebi_evaluator_clear(&draft->first);
        ebi_graph_clear(&draft->graph);
        flint_free(draft);
    }
}

ebi_node ebi_draft_sum(ebi_draft *draft, ebi_node x, ebi_node y)
{
    const ebi_node sum = ebi_graph_node(&draft->graph, EBI_OP_ADD, x, y, EBI_NO_NODE);
    acb_t ball;
    acb_init(ball);
    acb_add(ball, ebi_evaluator_known(&draft->first, x), ebi_evaluator_known(&draft->first, y),
            EBI_FIRST_BITS);
    ebi_evaluator_keep(&draft->first, sum, ball, EBI_FIRST_BITS);
    acb_clear(ball);
    return sum;
}

ebi_node ebi_draft_given(ebi_draft *draft, const fmpq_t re, const fmpq_t im, mag_srcptr radius,
                         bool disc)
{
    ebi_graph *graph = &draft->graph;
    ebi_node node = ebi_graph_constant(graph, re, im);
    acb_t ball;
    acb_init(ball);
    arb_set_fmpq(acb_realref(ball), re, EBI_FIRST_BITS);
    arb_set_fmpq(acb_imagref(ball), im, EBI_FIRST_BITS);
    if (radius) {
        fmpq_t reach;
        fmpq_init(reach);
        mag_get_fmpq(reach, radius);
        const ebi_node corner = ebi_graph_constant(graph, reach, disc ? reach : NULL);
        const ebi_node box = ebi_graph_node(graph, EBI_OP_SPREAD, corner, EBI_NO_NODE, EBI_NO_NODE);
        node = ebi_graph_node(graph, EBI_OP_ADD, node, box, EBI_NO_NODE);
        fmpq_clear(reach);
        arb_add_error_mag(acb_realref(ball), radius);
    }
    if (radius && disc) {
        arb_add_error_mag(acb_imagref(ball), radius);
    }
    ebi_evaluator_keep(&draft->first, node, ball, EBI_FIRST_BITS);
    acb_clear(ball);
    return node;
}

/* A midpoint that its radius swamps would pass for a tiny entry, so it goes into the radius,
 * which arrives as zero. */
static void take_part(fmpq_t midpoint, mag_t radius, const arb_t x)
{
    if (arb_contains_zero(x)) {
        fmpq_set_si(midpoint, 0, 1);
        arf_get_mag(radius, arb_midref(x));
    } else {
        arf_get_fmpq(midpoint, arb_midref(x));
    }
    mag_add(radius, radius, arb_radref(x));
}

/* A stored entry is never exactly zero. */
static void take_ball(ebi_entry_ball *out, const acb_t x)
{
    EBI_MAGS(across, upward);
    take_part(&out->re, across, acb_realref(x));
    take_part(&out->im, upward, acb_imagref(x));
    mag_hypot(&out->radius, across, upward);
    if (acb_is_zero(x)) {
        mag_set_ui_2exp_si(&out->radius, 1, -EB_MAX_EXPONENT);
    }
}

static void free_balls(ebi_entry_ball *ball, slong count)
{
    for (slong k = 1; k <= count; k++) {
        fmpq_clear(&ball[k].re);
        fmpq_clear(&ball[k].im);
    }
    flint_free(ball);
}

static void lend_balls(eb_exact *to, const int32_t *which, const ebi_entry_ball *ball)
{
    for (slong k = 0; k < ebi_exact_entries(to); k++) {
        if (which[k]) {
            to->re[k] = ball[which[k]].re;
            to->radius[k] = ball[which[k]].radius;
        }
        if (which[k] && to->im) {
            to->im[k] = ball[which[k]].im;
        }
    }
}

/* Turns the entries' nodes into places in c->node. */
static void list_nodes(ebi_computed *c, slong entries)
{
    int32_t *place = ebi_alloc(c->graph.count + 1, sizeof *place);
    c->node = ebi_alloc(ebi_min(entries, c->graph.count) + 1, sizeof *c->node);
    for (slong k = 0; k < entries; k++) {
        const ebi_node node = c->which[k];
        if (node && !place[node]) {
            place[node] = (int32_t)++c->count;
            c->node[c->count] = node;
        }
        c->which[k] = place[node];
    }
    flint_free(place);
}

void ebi_computed_attach(eb_exact *a, ebi_draft *draft, ebi_node *nodes)
{
    const slong entries = ebi_exact_entries(a);
    ebi_computed *c = a->computed = ebi_alloc(1, sizeof *c);
    c->graph = draft->graph;
    c->which = nodes;
    draft->graph = (ebi_graph){0};
    list_nodes(c, entries);
    a->origin = a->radius ? EBI_RADII_MIXED : EBI_RADII_COMPUTED;
    for (ebi_node node = 1; node <= c->graph.count; node++) {
        acb_srcptr ball = ebi_evaluator_known(&draft->first, node);
        c->graph.vertex[node].real |= ball && acb_is_real(ball);
        a->origin = c->graph.vertex[node].op == EBI_OP_SPREAD ? EBI_RADII_MIXED : a->origin;
    }
    c->ball = ebi_alloc(c->count + 1, sizeof *c->ball);
    for (slong k = 1; k <= c->count; k++) {
        take_ball(c->ball + k, ebi_evaluator_known(&draft->first, c->node[k]));
        if (!a->im && !c->graph.vertex[c->node[k]].real) {
            a->im = _fmpq_vec_init(entries);
        }
    }
    a->radius = a->radius ? a->radius : ebi_mag_vec(entries);
    lend_balls(a, c->which, c->ball);
}

void ebi_computed_detach(eb_exact *a)
{
    ebi_computed *c = a->computed;
    for (slong k = 0; k < ebi_exact_entries(a); k++) {
        if (c->which[k]) {
            fmpq_init(a->re + k);
            fmpq_init(a->im ? a->im + k : a->re + k);
        }
    }
    free_balls(c->ball, c->count);
    ebi_graph_clear(&c->graph);
    flint_free(c->which);
    flint_free(c->node);
    flint_free(c);
    a->computed = NULL;
}

void ebi_snapshot_clear(ebi_snapshot *snapshot)
{
    free_balls(snapshot->ball, snapshot->count);
    flint_free(snapshot->matrix.re);
    flint_free(snapshot->matrix.im);
    flint_free(snapshot->matrix.radius);
    *snapshot = (ebi_snapshot){0};
}

static double snapshot_bytes(const eb_exact *a, slong bits)
{
    const ebi_computed *c = a->computed;
    const double planes = a->im ? 2 : 1;
    double bytes = (double)ebi_exact_entries(a) * (planes * sizeof(fmpq) + sizeof(mag_struct));
    for (slong k = 1; k <= c->count; k++) {
        const double first = (double)fmpq_height_bits(&c->ball[k].re) / 8;
        bytes += sizeof(ebi_entry_ball) + planes * (2 * MPZ_BYTES + first + (double)bits / 4);
    }
    for (ebi_node node = 1; node <= c->graph.count; node++) {
        const double kept = sizeof(acb_struct) + MPZ_BYTES + planes * (double)bits / 8;
        bytes += c->graph.vertex[node].uses > 1 ? kept : sizeof(void *);
    }
    return bytes;
}

/* Places are numbered in the order of the entries, so each is first met after all earlier ones. */
static eb_status evaluate_all(ebi_snapshot *out, const eb_exact *a, slong bits, eb_ctx *ctx)
{
    const ebi_computed *c = a->computed;
    ebi_evaluator evaluator = {.graph = &c->graph};
    acb_t ball;
    acb_init(ball);
    eb_status status = EB_OK;
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j]; status == EB_OK && k < a->start[j + 1]; k++) {
            if (c->which[k] <= out->count) {
                continue;
            }
            const ebi_node node = c->node[c->which[k]];
            status = ebi_evaluate(ball, &evaluator, node, bits, ctx);
            if (status != EB_OK) {
                status = ebi_fail(ctx, status, "entry (%ld, %ld) %s", a->row[k] + 1, j + 1,
                                  eb_ctx_message(ctx));
                break;
            }
            if (c->graph.vertex[node].real) {
                arb_zero(acb_imagref(ball));
            }
            take_ball(out->ball + ++out->count, ball);
            if (out->count % POLL_INTERVAL == 0) {
                status = ebi_poll(ctx, "entries", (double)out->count / (double)c->count);
            }
        }
    }
    acb_clear(ball);
    ebi_evaluator_clear(&evaluator);
    return status;
}

static slong size_of(const fmpq *x)
{
    return !x || fmpq_is_zero(x)
               ? -EB_MAX_EXPONENT
               : (slong)fmpz_bits(fmpq_numref(x)) - (slong)fmpz_bits(fmpq_denref(x));
}

static void find_wide_entry(ebi_snapshot *s, const int32_t *which, slong bits)
{
    const eb_exact *a = &s->matrix;
    slong top = -EB_MAX_EXPONENT;
    for (slong k = 0; k < ebi_exact_entries(a); k++) {
        top = ebi_max(top, ebi_max(size_of(a->re + k), size_of(a->im ? a->im + k : NULL)));
    }
    s->wide_row = -1;
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j]; s->wide_row < 0 && k < a->start[j + 1]; k++) {
            if (which[k] && mag_cmp_2exp_si(a->radius + k, top - bits + GUARD_BITS) > 0) {
                s->wide_row = a->row[k];
                s->wide_col = j;
            }
        }
    }
}

static void *copy_array(const void *from, slong count, size_t size)
{
    return from ? memcpy(ebi_alloc(count, size), from, (size_t)count * size) : NULL;
}

static eb_status take(ebi_snapshot *out, const eb_exact *a, slong bits, eb_ctx *ctx)
{
    const double start = ebi_now();
    const slong entries = ebi_exact_entries(a);
    ebi_snapshot_clear(out);
    eb_status status = ebi_check_memory(ctx, snapshot_bytes(a, bits), "the evaluated matrix");
    if (status == EB_OK) {
        out->ball = ebi_alloc(a->computed->count + 1, sizeof *out->ball);
        status = evaluate_all(out, a, bits, ctx);
    }
    if (status == EB_OK) {
        out->matrix = *a;
        out->matrix.computed = NULL;
        out->matrix.re = copy_array(a->re, entries, sizeof *a->re);
        out->matrix.im = copy_array(a->im, entries, sizeof *a->im);
        out->matrix.radius = copy_array(a->radius, entries, sizeof *a->radius);
        lend_balls(&out->matrix, a->computed->which, out->ball);
    }
    ebi_stage(ctx, "evaluation", start);
    return status;
}

eb_status ebi_snapshot_take(ebi_snapshot *out, const eb_exact *a, slong bits, slong most,
                            eb_ctx *ctx)
{
    for (slong aim = bits;; aim = ebi_min(4 * aim, most)) {
        const eb_status status = take(out, a, aim, ctx);
        if (status == EB_OK) {
            find_wide_entry(out, a->computed->which, bits);
        }
        if (status != EB_OK || out->wide_row < 0 || aim >= most) {
            return status;
        }
    }
}

eb_status ebi_snapshot_take_narrow(ebi_snapshot *out, const eb_exact *a, slong bits, eb_ctx *ctx)
{
    const eb_status status =
        ebi_snapshot_take(out, a, bits + 2L * GUARD_BITS, ebi_ctx_max_bits(ctx), ctx);
    return status == EB_OK && out->wide_row >= 0
               ? ebi_fail(ctx, EB_NOT_REACHED, "computed entry (%ld, %ld) is not found to %ld bits",
                          out->wide_row + 1, out->wide_col + 1, bits)
               : status;
}
