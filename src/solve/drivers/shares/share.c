/* The driver for one share of a spectrum. */
#include "solve/drivers/shares/share.h"

#include "io/parts/quote.h"
#include "matrix/exact/multiple.h"
#include "matrix/sparse/product.h"
#include "solve/drivers/shares/parts.h"
#include "solve/drivers/shares/selection.h"
#include "solve/drivers/spectrum.h"
#include "solve/enclose/problem.h"
#include "solve/loop/proving.h"

enum { SHORT_BITS = 128 }; /* of an entry, once it is cleared of its denominator */

/* The indices first .. stop - 1. */
typedef struct {
    slong first, stop;
} window;

static char *quote_command(const char *const *words)
{
    ebi_text text = {0};
    for (size_t k = 0; words && words[k]; k++) {
        ebi_text_add(&text, k ? " " : "");
        ebi_text_add_quoted(&text, words[k]);
    }
    char *command = ebi_text_copy(text.data && text.size <= EBI_MOST_PART_TEXT ? text.data : "");
    flint_free(text.data);
    return command;
}

static eb_status check(const char *directory, slong index, slong count,
                       const ebi_share_question *question, eb_ctx *ctx)
{
    if (count > EB_MAX_SHARES) {
        return ebi_fail(ctx, EB_ERR_LIMIT, "%ld shares are past the limit of %d", count,
                        EB_MAX_SHARES);
    }
    if (index < 0 || index >= count) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "there is no share of index %ld, from 0, among %ld",
                        index, count);
    }
    if (!*directory) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "the directory of the parts has no name");
    }
    if (!ebi_is_proving(ctx)) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT,
                        "shares are merged by their proofs, so they need certificates and a goal "
                        "of digits or eps");
    }
    if (question->definite_a && !question->query.pencil) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "the query lacks the B of the pencil");
    }
    ebi_problem problem;
    const eb_status status = ebi_problem_init(&problem, question->a, &question->query, ctx);
    ebi_problem_clear(&problem);
    return status;
}

/* The index up to which a merge would have this part go; 0 if it fits, or if nobody can tell yet.
 */
static slong wanted_end(const char *directory, const ebi_part_file *own, eb_ctx *ctx)
{
    eb_parts *parts = NULL;
    eb_spectrum merged;
    eb_spectrum_init(&merged);
    ebi_share_plan plan = {0};
    const bool planned = eb_parts_open(&parts, directory, ctx) == EB_OK &&
                         ebi_share_job_compare(&parts->model->job, &own->job) == 0 &&
                         ebi_parts_plan(&merged, &plan, parts, own->job.flags & EB_SHARE_VECTORS);
    const slong end = planned ? plan.extend[own->index] : 0;
    ebi_share_plan_clear(&plan);
    eb_spectrum_clear(&merged);
    eb_parts_free(parts);
    return end;
}

static bool has_same_functions(const ebi_part_file *found, const ebi_share_question *question,
                               eb_ctx *ctx)
{
    const ebi_sample now = ebi_sample_take(question, found->sample.bits, ctx);
    return now.bits == 0 || ebi_digest_compare(&now.digest, &found->sample.digest) == 0;
}

/* Whether the file is this share's finished part. If it is an unfinished one, *w is set to the
 * indices that the next has to hold: never fewer, so that running again comes to an end. */
static bool is_finished(window *w, const char *directory, const char *path,
                        const ebi_part_file *wanted, const ebi_share_question *question,
                        eb_ctx *ctx)
{
    ebi_part_file found;
    const bool has_head = ebi_part_read_head(&found, path, ctx) == EBI_PART_SOUND;
    const bool ours = has_head && found.index == wanted->index &&
                      ebi_share_job_compare(&found.job, &wanted->job) == 0 &&
                      has_same_functions(&found, question, ctx);
    bool finished = false;
    if (has_head && !ours) {
        ebi_tally(ctx, "parts replaced", 1);
    }
    if (ours) {
        const slong end = wanted_end(directory, &found, ctx);
        *w = (window){found.spectrum.first,
                      ebi_max(found.spectrum.first + found.spectrum.count, end)};
        finished = end == 0 && !*found.shortfall &&
                   ebi_part_read_rest(NULL, &found, path, ctx) == EBI_PART_SOUND;
    }
    ebi_part_file_clear(&found);
    return finished;
}

/* A share would rather not take the whole spectrum, even where that costs the same, as it needs
 * more memory. Lifting keeps a selection of short dense entries ahead for longer than any other.
 * The caller's own cutoffs stay. */
static eb_ctx widen_cutoffs(slong count, const eb_exact *a, const eb_ctx *ctx)
{
    slong usual[EBI_CUTOFF_COUNT];
    ebi_cutoff_defaults(usual);
    const bool lifts =
        !ebi_exact_is_sparse(a) && ebi_exact_multiple_bits(a, SHORT_BITS + 1) <= SHORT_BITS;
    const ebi_cutoff names[] = {EBI_CUTOFF_SELECTION, EBI_CUTOFF_FEW_VECTORS};
    const slong least_shares[] = {lifts ? 2 : 3, 2};
    eb_ctx copy = *ctx;
    for (int k = 0; k < 2; k++) {
        if (ctx->cutoff[names[k]] == usual[names[k]] && (count - 1) * least_shares[k] < a->rows) {
            copy.cutoff[names[k]] =
                ebi_min(usual[names[k]], ebi_max(a->rows / (count + count / 2), 1));
        }
    }
    return copy;
}

/* Solves for the window, and for the rest of each cluster that it touches within the selection. */
static eb_status solve_clusters(eb_spectrum *out, window w, const ebi_share_range *range,
                                const ebi_share_question *question, eb_ctx *ctx)
{
    const slong within[] = {range->first, range->stop};
    out->first = out->cluster_end = w.first;
    eb_status status = EB_OK;
    while (ebi_answered(status) && w.stop - w.first > out->count) {
        const eb_query query = {EB_SELECT_INDEX, w.first, w.stop - w.first,
                                .vectors = question->query.vectors,
                                .pencil = question->query.pencil};
        eb_ctx own = widen_cutoffs(query.count, question->a, ctx);
        status = question->definite_a
                     ? eb_spectrum_solve_definite_a(out, question->a, &query, &own)
                     : ebi_spectrum_solve_clusters(out, question->a, &query, within, &own);
        if (ebi_answered(status) && out->count < query.count) {
            /* An attempt that leaves no balls, not even infinite ones, has nothing to store. */
            return ebi_fail(ctx, EB_ERR_INPUT, "%s; no part was stored", eb_ctx_message(ctx));
        }
        if (ebi_answered(status) && query.vectors) {
            w = (window){ebi_max(out->cluster[0], range->first),
                         ebi_min(out->cluster_end, range->stop)};
        }
    }
    return status;
}

/* Sets all of the part but its job, its index and its command. `former` may be empty. */
static eb_status solve(ebi_part_file *part, window former, const ebi_share_question *question,
                       eb_ctx *ctx)
{
    ebi_share_range range;
    eb_status status = ebi_share_range_find(&range, question, ctx);
    if (!ebi_answered(status)) {
        return status;
    }
    *part = (ebi_part_file){part->job,
                            part->index,
                            part->command,
                            range.first,
                            range.stop,
                            range.placed,
                            ebi_text_copy(status == EB_OK ? "" : eb_ctx_message(ctx)),
                            .spectrum = part->spectrum};
    window w = {ebi_share_start(range.first, range.stop, part->index, part->job.shares),
                ebi_share_start(range.first, range.stop, part->index + 1, part->job.shares)};
    if (former.first < former.stop) {
        w.first = ebi_max(ebi_min(w.first, former.first), range.first);
        w.stop = ebi_min(ebi_max(w.stop, former.stop), range.stop);
    }
    status = solve_clusters(&part->spectrum, w, &range, question, ctx);
    if (!ebi_answered(status)) {
        return status;
    }
    part->bits = part->spectrum.count > 0 ? eb_ctx_used_bits(ctx) : 0;
    ebi_pin_ends(&part->spectrum, range.ends, ebi_max(part->bits, ctx->goal_bits + FLINT_BITS));
    if (status == EB_NOT_REACHED && range.placed) {
        flint_free(part->shortfall);
        part->shortfall = ebi_text_copy(*eb_ctx_message(ctx) ? eb_ctx_message(ctx) : "not proved");
    }
    return EB_OK;
}

static eb_status solve_and_sample(ebi_part_file *part, window former,
                                  const ebi_share_question *question, eb_ctx *ctx)
{
    slong most_bits = 0;
    ebi_watched room[2];
    ebi_share_question watched = *question;
    watched.a = ebi_watch_function(room, question->a, &most_bits);
    watched.query.pencil = ebi_watch_function(room + 1, question->query.pencil, &most_bits);
    const eb_status status = solve(part, former, &watched, ctx);
    if (status != EB_OK) {
        return status;
    }
    part->sample = ebi_sample_take(question, most_bits, ctx);
    return ebi_cancelled(ctx) ? EB_CANCELLED : EB_OK;
}

static eb_status make_part(ebi_part_file *part, const char *directory, const char *path,
                           const ebi_share_question *question, eb_ctx *ctx)
{
    window former = {0};
    if (is_finished(&former, directory, path, part, question, ctx)) {
        ebi_tally(ctx, "parts kept", 1);
        return EB_OK;
    }
    eb_status status = ebi_part_prepare(path, ctx);
    status = status == EB_OK ? solve_and_sample(part, former, question, ctx) : status;
    if (status != EB_OK) {
        return status;
    }
    const double start = ebi_now();
    status = ebi_part_write(path, part, ctx);
    ebi_stage(ctx, "write part", start);
    return status == EB_OK && *part->shortfall
               ? ebi_fail(ctx, EB_NOT_REACHED, "%s", part->shortfall)
               : status;
}

eb_status ebi_share_solve(const char *directory, slong index, slong count,
                          const ebi_share_question *question, const char *const *command,
                          eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    ebi_part_file part = {.index = index, .command = quote_command(command)};
    eb_spectrum_init(&part.spectrum);
    eb_status status = check(directory, index, count, question, ctx);
    status = status == EB_OK ? ebi_share_job_init(&part.job, question, count, ctx) : status;
    if (status == EB_OK) {
        char *path = ebi_part_path(directory, index, count);
        status = make_part(&part, directory, path, question, ctx);
        flint_free(path);
    }
    ebi_part_file_clear(&part);
    return ebi_leave(caller, status, ctx);
}

eb_status eb_share_solve(const char *directory, slong index, slong count, const eb_exact *a,
                         const eb_query *query, unsigned flags, const char *const *command,
                         eb_ctx *ctx)
{
    if (flags & ~(unsigned)EB_SHARE_DEFINITE_A) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "a share takes no flag but EB_SHARE_DEFINITE_A");
    }
    const ebi_share_question question = {a, *query, .definite_a = flags != 0};
    return ebi_share_solve(directory, index, count, &question, command, ctx);
}
