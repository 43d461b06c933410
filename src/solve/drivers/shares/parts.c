/* Listing the parts in a directory, and saying what is wrong with them. */
#include "solve/drivers/shares/parts.h"

#include <dirent.h>
#include <errno.h>

#include "io/bytes.h"
#include "io/parts/quote.h"

static const char *const state_words[] = {
    [EBI_PART_MISSING] = "is missing",
    [EBI_PART_UNREADABLE] = "cannot be read",
    [EBI_PART_DAMAGED] = "is damaged",
    [EBI_PART_NEWER] = "is damaged, or of a later format than this release reads"};

static eb_status add_file(eb_parts *parts, slong index, slong shares, eb_ctx *ctx)
{
    if ((parts->count & (parts->count - 1)) == 0) {
        const size_t room = (size_t)ebi_max(2 * parts->count, 1);
        parts->listed = flint_realloc(parts->listed, room * sizeof *parts->listed);
    }
    ebi_listed_part *file = parts->listed + parts->count++;
    char *path = ebi_part_path(parts->directory, index, shares);
    *file = (ebi_listed_part){.index = index, .shares = shares};
    file->state = ebi_part_read_head(&file->part, path, ctx);
    flint_free(path);
    return file->state == EBI_PART_TOO_LARGE ? EB_ERR_LIMIT
           : ebi_cancelled(ctx)              ? EB_CANCELLED
                                             : EB_OK;
}

static eb_status list_files(eb_parts *parts, eb_ctx *ctx)
{
    struct dirent **names = NULL;
    const int count = scandir(parts->directory, &names, NULL, NULL);
    eb_status status = count < 0 ? ebi_fail_system(ctx, "read", parts->directory, errno) : EB_OK;
    for (int k = 0; k < count; k++) {
        slong index = 0;
        slong shares = 0;
        if (status == EB_OK && ebi_part_parse_name(&index, &shares, names[k]->d_name)) {
            status = add_file(parts, index, shares, ctx);
        }
        free(names[k]);
    }
    free((void *)names);
    return status;
}

static bool has_its_name(const ebi_listed_part *file)
{
    return file->state == EBI_PART_SOUND && file->part.index == file->index &&
           file->part.job.shares == file->shares;
}

static int by_name(const ebi_listed_part *x, const ebi_listed_part *y)
{
    const slong difference = x->shares != y->shares ? x->shares - y->shares : x->index - y->index;
    return (difference > 0) - (difference < 0);
}

/* Files that have their own name come first, job by job. */
static int by_job(const void *one, const void *other)
{
    const ebi_listed_part *x = one;
    const ebi_listed_part *y = other;
    const int order = has_its_name(x) && has_its_name(y)
                          ? ebi_share_job_compare(&x->part.job, &y->part.job)
                          : has_its_name(y) - has_its_name(x);
    return order ? order : by_name(x, y);
}

/* The first file of the job with the most; among equals, the first by name. NULL for none. */
static ebi_listed_part *find_majority(slong *size, const eb_parts *parts)
{
    ebi_listed_part *best = NULL;
    const ebi_listed_part *end = parts->listed + parts->count;
    *size = 0;
    for (ebi_listed_part *first = parts->listed, *next = first; first < end && has_its_name(first);
         first = next) {
        while (next < end && has_its_name(next) &&
               ebi_share_job_compare(&first->part.job, &next->part.job) == 0) {
            next++;
        }
        if (!best || next - first > *size || (next - first == *size && by_name(first, best) < 0)) {
            best = first;
            *size = next - first;
        }
    }
    return best;
}

static const char *describe(const eb_parts *parts, const ebi_listed_part *file)
{
    if (!file || file->state != EBI_PART_SOUND) {
        return state_words[file ? file->state : EBI_PART_MISSING];
    }
    if (!has_its_name(file)) {
        return "holds another share";
    }
    return ebi_share_goals_agree(&file->part.job, &parts->model->job)
               ? "is foreign: it has another input or selection than the rest"
               : "is foreign: it has another goal than the rest";
}

/* Of a file with another number of shares. The rest may be what is out of date. */
static const char *describe_stray(const eb_parts *parts, const ebi_listed_part *file)
{
    return has_its_name(file) &&
                   ebi_digest_compare(&file->part.job.digest, &parts->model->job.digest) != 0
               ? "is foreign: it has another input, selection or goal than the rest, and another "
                 "number of shares; move it away, or the rest if they are out of date"
               : "is foreign: it is of another number of shares than the rest; move it away";
}

static eb_status choose_job(eb_parts *parts, eb_ctx *ctx)
{
    if (parts->count == 0) {
        return ebi_fail(ctx, EB_ERR_INPUT, "%s holds no part, such as 1-of-8.part",
                        parts->directory);
    }
    qsort(parts->listed, (size_t)parts->count, sizeof *parts->listed, by_job);
    slong size = 0;
    const ebi_listed_part *majority = find_majority(&size, parts);
    if (!majority) {
        const ebi_listed_part *file = parts->listed;
        char *path = ebi_part_path(parts->directory, file->index, file->shares);
        (void)ebi_fail(ctx, EB_ERR_INPUT,
                       "%s %s, and no sound part tells the command; run --shard %ld/%ld again%s",
                       path, describe(parts, file), file->index + 1, file->shares,
                       file->shares > 1 ? ", and all other shares" : "");
        flint_free(path);
        return EB_ERR_INPUT;
    }
    parts->model = &majority->part;
    for (slong k = 1; k < size && !*parts->model->command; k++) {
        parts->model = &majority[k].part;
    }
    const slong shares = majority->shares;
    parts->slot = (ebi_listed_part **)ebi_alloc(shares, sizeof(ebi_listed_part *));
    parts->faults = ebi_alloc(shares + parts->count, sizeof *parts->faults);
    for (ebi_listed_part *file = parts->listed; file < parts->listed + parts->count; file++) {
        if (file->shares == shares) {
            parts->slot[file->index] = file;
        }
    }
    return EB_OK;
}

eb_status eb_parts_open(eb_parts **out, const char *directory, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    eb_parts *parts = ebi_alloc(1, sizeof *parts);
    parts->directory = ebi_text_copy(directory);
    eb_status status = list_files(parts, ctx);
    status = ebi_leave(caller, status == EB_OK ? choose_job(parts, ctx) : status, ctx);
    *out = status == EB_OK ? parts : NULL;
    if (status != EB_OK) {
        eb_parts_free(parts);
    }
    return status;
}

void eb_parts_free(eb_parts *parts)
{
    if (!parts) {
        return;
    }
    for (slong k = 0; k < parts->count; k++) {
        ebi_part_file_clear(&parts->listed[k].part);
    }
    flint_free(parts->directory);
    flint_free(parts->listed);
    flint_free((void *)parts->slot);
    flint_free(parts->faults);
    flint_free(parts->line.data);
    flint_free(parts);
}

unsigned eb_parts_flags(const eb_parts *parts)
{
    return parts->model->job.flags & ~(unsigned)EBI_SHARE_FUNCTION;
}

slong eb_parts_goal(mag_t eps, const eb_parts *parts)
{
    if (parts->model->job.digits == 0) {
        mag_set(eps, &parts->model->job.eps);
    }
    return parts->model->job.digits;
}

bool ebi_parts_belongs(const eb_parts *parts, const ebi_listed_part *file)
{
    return file && has_its_name(file) &&
           ebi_share_job_compare(&file->part.job, &parts->model->job) == 0;
}

void ebi_parts_add_fault(eb_parts *parts, slong index, const char *words)
{
    parts->faults[parts->fault_count++] = (ebi_part_fault){index, parts->model->job.shares, words};
}

void ebi_parts_find_faults(eb_parts *parts)
{
    const slong shares = parts->model->job.shares;
    parts->fault_count = 0;
    for (slong p = 0; p < shares; p++) {
        if (!ebi_parts_belongs(parts, parts->slot[p])) {
            ebi_parts_add_fault(parts, p, describe(parts, parts->slot[p]));
        }
    }
    for (const ebi_listed_part *file = parts->listed; file < parts->listed + parts->count; file++) {
        if (file->shares != shares) {
            parts->faults[parts->fault_count++] =
                (ebi_part_fault){file->index, file->shares, describe_stray(parts, file)};
        }
    }
}

const char *eb_parts_fault(eb_parts *parts, size_t index)
{
    if (index >= (size_t)parts->fault_count) {
        return NULL;
    }
    const ebi_part_fault *fault = parts->faults + index;
    const char *command = parts->model->command;
    ebi_text *line = &parts->line;
    char *path = ebi_part_path(parts->directory, fault->index, fault->shares);
    char share[128];
    line->size = 0;
    ebi_text_add(line, path);
    ebi_text_add(line, " ");
    ebi_text_add(line, fault->words);
    flint_free(path);
    if (fault->shares != parts->model->job.shares) {
        return line->data;
    }
    if (*command) {
        (void)snprintf(share, sizeof share, " --shard %ld/%ld --parts ", fault->index + 1,
                       fault->shares);
        ebi_text_add(line, "; run: ");
        ebi_text_add(line, command);
        ebi_text_add(line, share);
        ebi_text_add_quoted(line, parts->directory);
    } else {
        (void)snprintf(share, sizeof share, "; solve the share of index %ld, from 0, of %ld again",
                       fault->index, fault->shares);
        ebi_text_add(line, share);
    }
    return line->data;
}

bool ebi_parts_plan(eb_spectrum *out, ebi_share_plan *plan, const eb_parts *parts, bool vectors)
{
    const slong count = parts->model->job.shares;
    ebi_share *shares = ebi_alloc(count, sizeof *shares);
    slong p = 0;
    for (; p < count && ebi_parts_belongs(parts, parts->slot[p]); p++) {
        const ebi_part_file *part = &parts->slot[p]->part;
        shares[p] = (ebi_share){part->first, part->stop, &part->spectrum};
    }
    if (p == count) {
        ebi_merge_shares(out, plan, shares, count, vectors);
    }
    flint_free(shares);
    return p == count;
}
