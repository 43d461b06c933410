/* Brackets never look at each other, so neither the order in which threads take them nor the
 * company in which they are read changes anything. */
#include "tridiagonal/slicing/slice.h"

#include "tridiagonal/slicing/bracket.h"

/* A crew has so many times the probe's width, as its readings differ in accuracy. It returns for
 * new brackets once this share of them has stopped. */
enum { CREW_WIDTHS = 4, STOPPED_SHARE = 4 };

/* Brackets whose readings are taken together, by one thread. */
typedef struct {
    ebi_bracket **members; /* followed by room for as many that split off */
    slong size, split_off;
    slong values; /* of all brackets, in any crew or none */
    uint64_t cuts, cuts_in_lanes;
} crew;

typedef struct {
    ebi_bracket **pending; /* a stack; no index has two brackets */
    slong size;
    slong first, count, finished;
} agenda;

/* One bracket for each run of guesses that overlap, or that are not finite. */
static void push_guesses(agenda *work, const ebi_probe *probe, slong count, arb_srcptr guesses,
                         slong target)
{
    arb_t hull;
    arb_init(hull);
    for (slong start = 0, stop = 0; start < count; start = stop) {
        arb_set(hull, guesses + start);
        for (stop = start + 1; stop < count && arb_overlaps(hull, guesses + stop) &&
                               arb_is_finite(hull) == arb_is_finite(guesses + stop);) {
            stop++;
        }
        if (stop > start + 1) {
            arb_union(hull, hull, guesses + stop - 1, probe->accuracy);
        }
        work->pending[work->size++] =
            ebi_bracket_new(probe, target, work->first + start, work->first + stop, hull);
    }
    arb_clear(hull);
}

/* One reading for each of the first `active` members. Returns how many of them have neither split
 * nor finished, and moves those to the front. */
static slong take_step(crew *c, slong active, ebi_reading **readings, const eb_ctx *ctx)
{
    const ebi_probe *probe = c->members[0]->probe;
    for (slong i = 0; i < active; i++) {
        ebi_bracket *bracket = c->members[i];
        readings[i] = ebi_bracket_ask(bracket);
        readings[i]->in_company = EBI_SLICE_PEERS * (bracket->stop - bracket->first) <= c->values;
    }
    c->cuts += (uint64_t)active;
    c->cuts_in_lanes += (uint64_t)probe->read(probe->owner, readings, active);
    slong going = 0;
    for (slong i = 0; i < active; i++) {
        ebi_count(ctx, EB_COUNT_MUL, probe->work, readings[i]->accuracy);
        ebi_count(ctx, EB_COUNT_ADD, probe->work, readings[i]->accuracy);
        ebi_bracket *bracket = c->members[i];
        ebi_bracket *part = ebi_bracket_learn(bracket);
        if (part) {
            c->members[c->size + c->split_off++] = part;
        } else if (!bracket->done) {
            c->members[i] = c->members[going];
            c->members[going++] = bracket;
        }
    }
    return going;
}

static void pursue(slong index, const void *crews, eb_ctx *ctx)
{
    crew *c = *(crew *const *)crews + index;
    ebi_reading **readings = ebi_alloc(c->size, sizeof(ebi_reading *));
    for (slong active = c->size;
         STOPPED_SHARE * (c->size - active) < c->size && !ebi_cancelled(ctx);) {
        active = take_step(c, active, readings, ctx);
    }
    flint_free(readings);
}

/* Puts the bracket back, unless it is done. */
static void file_bracket(agenda *work, ebi_bracket *bracket)
{
    if (bracket->done) {
        work->finished += bracket->stop - bracket->first;
        ebi_bracket_free(bracket);
    } else {
        work->pending[work->size++] = bracket;
    }
}

/* Takes enough brackets off the stack to last until the next poll, and pursues them in crews. */
static void run_batch(agenda *work, const ebi_probe *probe, eb_ctx *ctx)
{
    const slong largest = probe->width > 1 ? CREW_WIDTHS * probe->width : 1;
    const slong most =
        ebi_max(ebi_probe_batch(probe->work, probe->accuracy, ctx), ctx->threads * largest);
    const slong size = ebi_min(most, work->size);
    const slong count = ebi_max(size / largest, ebi_min(ctx->threads, size));
    crew *crews = ebi_alloc(count, sizeof *crews);
    ebi_bracket **places = ebi_alloc(2 * size, sizeof(ebi_bracket *));
    for (slong j = 0; j < count; j++) {
        const slong start = size * j / count;
        crews[j] = (crew){.members = places + 2 * start,
                          .size = size * (j + 1) / count - start,
                          .values = work->count};
        for (slong i = 0; i < crews[j].size; i++) {
            crews[j].members[i] = work->pending[--work->size];
        }
    }
    ebi_probe_run(pursue, &crews, count, size / count * probe->work, probe->accuracy, ctx);
    uint64_t cuts = 0;
    uint64_t cuts_in_lanes = 0;
    for (const crew *c = crews; c < crews + count; c++) {
        cuts += c->cuts;
        cuts_in_lanes += c->cuts_in_lanes;
        for (slong i = 0; i < c->size + c->split_off; i++) {
            file_bracket(work, c->members[i]);
        }
    }
    ebi_tally(ctx, "cut", cuts);
    if (cuts_in_lanes > 0) {
        ebi_tally(ctx, "cut in lanes", cuts_in_lanes);
    }
    flint_free(places);
    flint_free(crews);
}

eb_status ebi_slice(const ebi_probe *probe, slong first, slong count, arb_srcptr guesses,
                    slong target, eb_ctx *ctx)
{
    const double start = ebi_now();
    agenda work = {ebi_alloc(count, sizeof(ebi_bracket *)), 0, first, count, 0};
    push_guesses(&work, probe, count, guesses, target);
    eb_status status = EB_OK;
    while (work.size > 0 && status == EB_OK) {
        run_batch(&work, probe, ctx);
        status = ebi_poll(ctx, "slice", (double)work.finished / (double)count);
    }
    while (work.size > 0) {
        ebi_bracket_free(work.pending[--work.size]);
    }
    flint_free(work.pending);
    ebi_stage(ctx, "slice", start);
    return status;
}

double ebi_slice_bytes(slong count, slong target)
{
    const double number = (double)target / 8 + 32;
    return (double)count * ((double)(sizeof(ebi_bracket) + 8 * sizeof(arf_struct)) + 16 * number);
}
