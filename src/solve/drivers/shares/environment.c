/* The share of a process, from the variables that its scheduler sets. */
#include <eigball/distributed/share.h>

#include "core/context.h"

/* The innermost launcher comes first: mpirun may start its daemons by srun. A batch script has
 * SLURM_PROCID and SLURM_NTASKS too, though it is one process; only srun sets the step's size. */
static const struct {
    const char *rank, *size;
} launchers[] = {{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
                 {"PMI_RANK", "PMI_SIZE"},
                 {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"}};

/* One of `count`, from 0; a count of 0 for none. */
typedef struct {
    slong index, count;
} place;

static const char *variable(const char *name)
{
    return getenv(name); /* NOLINT(concurrency-mt-unsafe): the library never sets one */
}

static eb_status read_number(slong *out, const char *name, eb_ctx *ctx)
{
    enum { MOST_DIGITS = 9 };
    const char *text = variable(name) ? variable(name) : "";
    const size_t digits = strspn(text, "0123456789");
    *out = strtol(text, NULL, 10);
    return digits > 0 && digits <= MOST_DIGITS && !text[digits]
               ? EB_OK
               : ebi_fail(ctx, EB_ERR_ARGUMENT, "%s is '%s', which is no count", name, text);
}

static eb_status read_rank(place *out, eb_ctx *ctx)
{
    for (size_t k = 0; k < sizeof launchers / sizeof launchers[0]; k++) {
        if (variable(launchers[k].size)) {
            if (read_number(&out->index, launchers[k].rank, ctx) != EB_OK ||
                read_number(&out->count, launchers[k].size, ctx) != EB_OK) {
                return EB_ERR_ARGUMENT;
            }
            return out->index < out->count ? EB_OK
                                           : ebi_fail(ctx, EB_ERR_ARGUMENT, "%s is not below %s",
                                                      launchers[k].rank, launchers[k].size);
        }
    }
    return EB_OK;
}

/* An array of some tasks, as for running them again, does not tell how many shares there are. */
static eb_status read_task(place *out, eb_ctx *ctx)
{
    slong task = 0;
    slong least = 0;
    slong most = 0;
    if (!variable("SLURM_ARRAY_TASK_ID")) {
        return EB_OK;
    }
    if (read_number(&task, "SLURM_ARRAY_TASK_ID", ctx) != EB_OK ||
        read_number(&least, "SLURM_ARRAY_TASK_MIN", ctx) != EB_OK ||
        read_number(&most, "SLURM_ARRAY_TASK_MAX", ctx) != EB_OK ||
        read_number(&out->count, "SLURM_ARRAY_TASK_COUNT", ctx) != EB_OK) {
        return EB_ERR_ARGUMENT;
    }
    out->index = task - least;
    return least <= 1 && most - least + 1 == out->count && least <= task && task <= most
               ? EB_OK
               : ebi_fail(ctx, EB_ERR_ARGUMENT,
                          "the Slurm array is neither 1-N nor 0-(N-1), so it does not tell the "
                          "number of shares");
}

eb_status eb_share_from_environment(slong *index, slong *count, eb_ctx *ctx)
{
    place rank = {0};
    place task = {0};
    if (read_rank(&rank, ctx) != EB_OK || read_task(&task, ctx) != EB_OK) {
        return EB_ERR_ARGUMENT;
    }
    if (rank.count == 0 && task.count == 0) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT,
                        "this process was started neither by mpirun or srun, nor as a task of a "
                        "Slurm array");
    }
    const slong ranks = ebi_max(rank.count, 1);
    *index = task.index * ranks + rank.index;
    *count = ebi_max(task.count, 1) * ranks;
    return EB_OK;
}
