/* The driver that joins the parts of a job. */
#include "matrix/exact/bytes.h"
#include "solve/drivers/shares/parts.h"
#include "solve/loop/goal.h"

static slong working_bits(const eb_parts *parts)
{
    slong bits = 0;
    for (slong p = 0; p < parts->model->job.shares; p++) {
        bits = ebi_max(bits, parts->slot[p]->part.bits);
    }
    return bits;
}

static eb_status make_room(eb_spectrum *out, const eb_parts *parts, eb_ctx *ctx)
{
    const ebi_share_job *job = &parts->model->job;
    const eb_field field = job->flags & EB_SHARE_COMPLEX ? EB_COMPLEX : EB_REAL;
    const eb_status status =
        ebi_check_memory(ctx, ebi_balls_bytes(job->order, out->count, field, working_bits(parts)),
                         "the matrix of eigenvectors");
    if (status == EB_OK) {
        acb_mat_clear(out->vectors);
        acb_mat_init(out->vectors, job->order, out->count);
    }
    return status;
}

/* Once the input has changed, running one share again only adds a part of the new job. */
static bool has_other_input(const eb_parts *parts)
{
    const ebi_share_job *job = &parts->model->job;
    for (slong p = 0; p < job->shares; p++) {
        const ebi_listed_part *file = parts->slot[p];
        if (file && file->state == EBI_PART_SOUND && ebi_share_goals_agree(&file->part.job, job) &&
            ebi_digest_compare(&file->part.job.digest, &job->digest) != 0) {
            return true;
        }
    }
    return false;
}

/* Samples can be compared where they have the same bits. */
static eb_status check_samples(const eb_parts *parts, eb_ctx *ctx)
{
    for (slong p = 1; p < parts->model->job.shares; p++) {
        const ebi_sample *own = &parts->slot[p]->part.sample;
        slong q = p - 1;
        while (q >= 0 && parts->slot[q]->part.sample.bits != own->bits) {
            q--;
        }
        if (q >= 0 && ebi_digest_compare(&own->digest, &parts->slot[q]->part.sample.digest) != 0) {
            return ebi_fail(ctx, EB_ERR_INPUT,
                            "the parts in %s are of functions that differ at %ld bits; run all "
                            "shares again",
                            parts->directory, own->bits);
        }
    }
    return EB_OK;
}

/* Every file is checked to its end, so that one merge names all that are wrong. */
static eb_status read_parts(const ebi_part_sink *sink, eb_parts *parts, eb_ctx *ctx)
{
    const slong shares = parts->model->job.shares;
    for (slong p = 0; p < shares && ebi_poll(ctx, "merge", (double)p / (double)shares) == EB_OK;
         p++) {
        ebi_listed_part *file = parts->slot[p];
        if (ebi_parts_belongs(parts, file)) {
            char *path = ebi_part_path(parts->directory, p, shares);
            const ebi_part_state state = ebi_part_read_rest(sink, &file->part, path, ctx);
            file->state = ebi_cancelled(ctx) ? file->state : state;
            flint_free(path);
        }
    }
    ebi_parts_find_faults(parts);
    if (parts->fault_count > 0) {
        return ebi_fail(
            ctx, EB_ERR_INPUT, "%s is not merged: %ld part%s missing or wrong%s", parts->directory,
            parts->fault_count, parts->fault_count == 1 ? " is" : "s are",
            has_other_input(parts) ? "; if the input has changed, run all shares again" : "");
    }
    return ebi_cancelled(ctx) ? EB_CANCELLED : check_samples(parts, ctx);
}

/* A share sees only its own values, so under an eps goal it may have asked too much of itself. */
static bool meets_goal(const eb_spectrum *merged, const ebi_share_job *job, const eb_ctx *ctx)
{
    eb_ctx aimed = *ctx;
    const eb_status status = job->digits ? eb_ctx_set_goal_digits(&aimed, job->digits)
                                         : eb_ctx_set_goal_eps(&aimed, &job->eps);
    return status == EB_OK && ebi_spectrum_deficit(merged, &aimed) == 0;
}

static eb_status judge(const eb_spectrum *merged, const ebi_share_plan *plan, eb_parts *parts,
                       eb_ctx *ctx)
{
    const ebi_share_job *job = &parts->model->job;
    if (plan->contradicted >= 0) {
        return ebi_fail(ctx, EB_ERR_INPUT,
                        "the parts in %s contradict each other at value %ld; remove them, and run "
                        "all shares again",
                        parts->directory, plan->contradicted + 1);
    }
    const ebi_part_file *missed = NULL;
    bool ends_known = false;
    for (slong p = 0; p < job->shares; p++) {
        const ebi_part_file *part = &parts->slot[p]->part;
        missed = !missed && *part->shortfall ? part : missed;
        ends_known = ends_known || part->placed;
        if (plan->extend[p]) {
            ebi_parts_add_fault(parts, p, "does not fit the next part, and has to take in more");
        }
    }
    if (missed && !(plan->joined && ends_known && meets_goal(merged, job, ctx))) {
        return ebi_fail(ctx, EB_NOT_REACHED, "%s (share %ld of %ld)", missed->shortfall,
                        missed->index + 1, job->shares);
    }
    return plan->joined ? EB_OK
                        : ebi_fail(ctx, EB_NOT_REACHED,
                                   "the goal is not reached: neighbouring shares told their values "
                                   "apart differently, so their vectors are not of one basis");
}

eb_status eb_parts_merge(eb_spectrum *out, eb_parts *parts, bool vectors, eb_ctx *ctx)
{
    eb_spectrum_clear(out);
    parts->fault_count = 0;
    if (vectors && !(eb_parts_flags(parts) & EB_SHARE_VECTORS)) {
        return ebi_fail(ctx, EB_ERR_INPUT, "the parts in %s hold values alone, and no vectors",
                        parts->directory);
    }
    const ebi_caller caller = ebi_enter();
    const double start = ebi_now();
    ebi_share_plan plan = {0};
    const bool planned = ebi_parts_plan(out, &plan, parts, vectors);
    eb_status status = planned && vectors ? make_room(out, parts, ctx) : EB_OK;
    if (status == EB_OK) {
        const ebi_part_sink sink = {out->vectors, out->first, plan.source};
        status = read_parts(planned && vectors ? &sink : NULL, parts, ctx);
    }
    if (status == EB_OK && planned) {
        ebi_merge_vectors(out->vectors, &plan);
        ebi_used_method(ctx, "merge");
        ebi_used_bits(ctx, working_bits(parts));
        status = judge(out, &plan, parts, ctx);
    }
    ebi_share_plan_clear(&plan);
    ebi_stage(ctx, "merge", start);
    status = ebi_leave(caller, status, ctx);
    if (!ebi_answered(status)) {
        eb_spectrum_clear(out);
    }
    return status;
}
