#include "approximate/sparse/sight.h"

#include "core/process/blas.h"

enum {
    LOCK_BITS = 40,    /* a pair has converged when its residual is this far below its value */
    CLEAR_BITS = 14,   /* a round blurs what is further below its largest value, */
    VISIBLE_BITS = 30, /* and no round sees what is this far below the largest of all */
    TIE_BITS = 32,
    NOISE_TIE = 16,   /* times the noise */
    HOPEFUL_BITS = 7, /* that a first round should reach in about the cost of another shift */
    STRIDE = 4,       /* steps between looks at the pairs */
    LEAST_STEPS = 8,
    MOST_STEPS = 48 /* and three more for each wanted value */
};

void ebi_sight_clear(ebi_sight *s)
{
    ebi_lanczos_clear(&s->lanczos);
    flint_free(s->view[0].pairs);
    flint_free(s->view[1].pairs);
}

double ebi_sight_noise(const ebi_sight *s, double mu)
{
    const ebi_shifted *f = s->lanczos.op->f;
    const double of_factors = exp2((double)(f->lost - f->accuracy)) * mu / s->top;
    return mu * (of_factors + exp2(CLEAR_BITS - EBI_DOUBLES));
}

bool ebi_sight_ties(const ebi_sight *s, double mu, double lower)
{
    return mu - lower <= ldexp(mu, -TIE_BITS) + NOISE_TIE * ebi_sight_noise(s, mu);
}

static int descending(const void *x, const void *y)
{
    const ebi_ritz_pair *p = x;
    const ebi_ritz_pair *q = y;
    return p->mu != q->mu ? (p->mu < q->mu) - (p->mu > q->mu)
                          : (p->column > q->column) - (p->column < q->column);
}

/* Lists those of the first `count` pairs that are on the side. */
static void list_pairs(ebi_sight *s, int side, slong count)
{
    ebi_view *v = s->view + (side > 0);
    flint_free(v->pairs);
    v->pairs = ebi_alloc(count, sizeof *v->pairs);
    v->count = 0;
    for (slong k = 0; k < count; k++) {
        v->pairs[v->count] = s->lanczos.pairs[k];
        v->pairs[v->count].mu *= side;
        v->count += v->pairs[v->count].mu > 0;
    }
    qsort(v->pairs, (size_t)v->count, sizeof *v->pairs, descending);
}

/* The least value that is wanted, as far as the locked pairs and the round's tell. */
static double find_threshold(ebi_sight *s, int side)
{
    const ebi_view *v = s->view + (side > 0);
    if (v->wanted == 0) {
        return HUGE_VAL;
    }
    list_pairs(s, side, s->lanczos.locked + s->lanczos.steps);
    slong last = v->wanted - 1;
    while (last + 1 < v->count && ebi_sight_ties(s, v->pairs[last].mu, v->pairs[last + 1].mu)) {
        last++;
    }
    return fmax(last < v->count ? v->pairs[last].mu : 0, ldexp(s->top, -VISIBLE_BITS));
}

static void update_view(ebi_sight *s, int side)
{
    const ebi_lanczos *l = &s->lanczos;
    ebi_view *v = s->view + (side > 0);
    list_pairs(s, side, l->locked);
    v->edge = l->steps > 0 ? side * l->pairs[l->locked + (side > 0 ? l->steps - 1 : 0)].mu : 0;
    v->horizon =
        v->count >= v->total ? 0 : fmax(ebi_lanczos_horizon(l, side), ldexp(s->top, -VISIBLE_BITS));
    for (slong k = 1, run = 1; k < v->count; k++) {
        run = ebi_sight_ties(s, v->pairs[k - 1].mu, v->pairs[k].mu) ? run + 1 : 1;
        s->crowded = s->crowded || (run >= s->crowd && k + 1 - run < v->wanted);
    }
}

/* What the round has reached on the two sides. */
typedef struct {
    bool complete; /* nothing else is wanted */
    bool pending;  /* a wanted pair can still converge in this round */
    bool gained;   /* locking would help */
    bool hopeful;
} verdict;

static void judge_side(verdict *out, const bool *converged, double clear, ebi_sight *s, int side)
{
    const ebi_lanczos *l = &s->lanczos;
    const ebi_view *v = s->view + (side > 0);
    const double threshold = find_threshold(s, side);
    update_view(s, side);
    const double halfway = (threshold + fmax(v->edge, 0)) / 2;
    if (v->horizon == 0 || v->wanted == 0 ||
        (v->horizon < halfway && !ebi_sight_ties(s, threshold, v->horizon))) {
        return;
    }
    out->complete = false;
    for (slong k = 0; k < l->steps; k++) {
        const ebi_ritz_pair *pair = l->pairs + l->locked + k;
        const double mu = side * pair->mu;
        out->pending = out->pending || (mu >= fmax(threshold, clear) && !converged[k]);
        /* A value that blurs the wanted ones is in the way too. */
        out->gained = out->gained || (converged[k] && (mu == v->edge || v->edge < clear));
        out->hopeful = out->hopeful || (mu == v->edge && pair->error < ldexp(mu, -HOPEFUL_BITS));
    }
}

static verdict judge(bool *converged, ebi_sight *s)
{
    const ebi_lanczos *l = &s->lanczos;
    const ebi_ritz_pair *round = l->pairs + l->locked;
    const double largest = l->steps > 0 ? fmax(-round[0].mu, round[l->steps - 1].mu) : 0;
    s->top = fmax(s->top, largest);
    const double clear = fmax(ldexp(largest, -CLEAR_BITS), ldexp(s->top, -VISIBLE_BITS));
    for (slong k = 0; k < l->steps; k++) {
        const double size = fabs(round[k].mu);
        converged[k] = size >= clear && size > 0 && round[k].error <= ldexp(size, -LOCK_BITS);
    }
    verdict v = {.complete = true};
    judge_side(&v, converged, clear, s, -1);
    judge_side(&v, converged, clear, s, 1);
    return v;
}

/* What has not converged in a whole round is left to another shift. */
static void want_only_locked(ebi_sight *s, const double horizon[2])
{
    for (int side = -1; side <= 1; side += 2) {
        ebi_view *v = s->view + (side > 0);
        list_pairs(s, side, s->lanczos.locked);
        slong reached = 0;
        while (reached < v->count && v->pairs[reached].mu > horizon[side > 0]) {
            reached++;
        }
        v->wanted = ebi_min(v->wanted, reached);
    }
}

/* The largest value on the side that the round has seen and not converged to. */
static double first_open(const ebi_lanczos *l, const bool *converged, int side)
{
    double largest = 0;
    for (slong k = 0; k < l->steps; k++) {
        largest = converged[k] ? largest : fmax(largest, side * l->pairs[l->locked + k].mu);
    }
    return largest;
}

/* Sets *again if it has locked pairs, so that the views await another round. */
static eb_status run_round(bool *again, ebi_sight *s, eb_ctx *ctx)
{
    ebi_lanczos *l = &s->lanczos;
    const slong wanted = s->view[0].wanted + s->view[1].wanted;
    const double patience = l->locked > 0 ? HUGE_VAL : fmax(s->cost, 2 * LEAST_STEPS);
    eb_status status = ebi_lanczos_begin(l, MOST_STEPS + 3 * wanted, ctx);
    bool *converged = ebi_alloc(l->most_steps, sizeof *converged);
    *again = false;
    for (bool more = true; more && status == EB_OK;) {
        const bool room = ebi_lanczos_advance(l, l->steps == 0 ? LEAST_STEPS : STRIDE, ctx);
        const verdict v = judge(converged, s);
        const bool ended = v.complete || s->crowded;
        *again = !ended && v.gained && (!v.pending || !room);
        more = !ended && !*again && room && (v.hopeful || (double)l->steps < patience);
        if (*again) {
            const double open[] = {first_open(l, converged, -1), first_open(l, converged, 1)};
            ebi_lanczos_lock(l, converged);
            if (v.pending) {
                want_only_locked(s, open);
            }
        }
        status = ebi_poll(ctx, "search", fmin((double)l->locked / (double)(wanted + 1), 1));
    }
    flint_free(converged);
    return status;
}

/* Every round but the last locks a pair. */
eb_status ebi_sight_look(ebi_sight *s, eb_ctx *ctx)
{
    const slong most = 2 * (s->view[0].wanted + s->view[1].wanted + s->crowd) + MOST_STEPS;
    eb_status status = ebi_blas_check(ctx);
    if (status != EB_OK) {
        return status;
    }
    bool again = true;
    ebi_blas_begin();
    while (again && status == EB_OK) {
        s->crowded = s->lanczos.locked > most;
        status = run_round(&again, s, ctx);
        ebi_tally(ctx, "lanczos rounds", 1);
    }
    ebi_blas_end();
    return status;
}
