/* Brackets never look at each other, so the order in which threads take them changes nothing. */
#include "tridiagonal/slicing/slice.h"

#include "tridiagonal/slicing/bracket.h"

typedef struct {
    ebi_bracket **pending; /* a stack; no index has two brackets */
    slong size;
    slong first, finished;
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

/* Works on bracket 2 index of a batch until it is done or splits; the part split off follows it. */
static void pursue(slong index, const void *batch, eb_ctx *ctx)
{
    ebi_bracket **pair = *(ebi_bracket * *const *)batch + 2 * index;
    while (!pair[1] && !ebi_bracket_done(pair[0]) && !ebi_cancelled(ctx)) {
        pair[1] = ebi_bracket_step(pair[0], ctx);
    }
}

/* Puts the bracket back, unless it is done. */
static void file_bracket(agenda *work, ebi_bracket *bracket)
{
    if (ebi_bracket_done(bracket)) {
        work->finished += bracket->stop - bracket->first;
        ebi_bracket_free(bracket);
    } else {
        work->pending[work->size++] = bracket;
    }
}

/* Takes up to `most` brackets off the stack and pursues them side by side. */
static void run_batch(agenda *work, slong most, eb_ctx *ctx)
{
    const slong size = ebi_min(most, work->size);
    ebi_bracket **batch = ebi_alloc(2 * size, sizeof(ebi_bracket *));
    for (slong i = 0; i < size; i++) {
        batch[2 * i] = work->pending[--work->size];
    }
    ebi_probe_run(pursue, &batch, size, batch[0]->probe->work, batch[0]->probe->accuracy, ctx);
    uint64_t cuts = 0;
    for (slong i = 0; i < 2 * size; i++) {
        if (batch[i]) {
            cuts += batch[i]->cuts;
            batch[i]->cuts = 0;
            file_bracket(work, batch[i]);
        }
    }
    ebi_tally(ctx, "cut", cuts);
    flint_free(batch);
}

eb_status ebi_slice(const ebi_probe *probe, slong first, slong count, arb_srcptr guesses,
                    slong target, eb_ctx *ctx)
{
    const double start = ebi_now();
    agenda work = {ebi_alloc(count, sizeof(ebi_bracket *)), 0, first, 0};
    push_guesses(&work, probe, count, guesses, target);
    eb_status status = EB_OK;
    while (work.size > 0 && status == EB_OK) {
        run_batch(&work, ebi_probe_batch(probe->work, probe->accuracy, ctx), ctx);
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
    return (double)count * ((double)(sizeof(ebi_bracket) + 2 * sizeof(arf_struct)) + 8 * number);
}
