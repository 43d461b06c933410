/* One solve as independent shares, for a scheduler to run on many machines.
 *
 * A *job* is a matrix, a query, a goal and a number of shares. Each share solves a run of the
 * selected indices, and stores its *part* as a file in the job's directory. Merging the parts gives
 * what eb_spectrum_solve would, with the same guarantees. docs/formats.md describes the files. */
#ifndef EIGBALL_DISTRIBUTED_SHARE_H
#define EIGBALL_DISTRIBUTED_SHARE_H

#include <eigball/eig.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { EB_MAX_SHARES = 100000 };

/* What a job is, to be joined with |. eb_share_solve takes the first alone. */
enum {
    EB_SHARE_DEFINITE_A = 1, /* as for eb_spectrum_solve_definite_a */
    EB_SHARE_PENCIL = 2,
    EB_SHARE_VECTORS = 4,
    EB_SHARE_COMPLEX = 8
};

/* Solves share `index`, from 0, of `count`, and stores its part, whole or not at all. The directory
 * is made if need be. A part of this job that is sound, met the goal and fits its neighbours is
 * kept, and nothing is solved; the stage "parts kept" counts that. Any other file of its name is
 * replaced, and "parts replaced" counts those of another job.
 *
 * `command`, unless NULL, is a list of words that ends in NULL. With --shard I/N --parts DIRECTORY
 * after it, it is to run any share of the job, and eb_parts_fault quotes it.
 *
 * The statuses are the driver's, and EB_ERR_IO. After EB_NOT_REACHED the part is stored too.
 * EB_ERR_ARGUMENT under a bits goal, or without certificates. */
eb_status eb_share_solve(const char *directory, slong index, slong count, const eb_exact *a,
                         const eb_query *query, unsigned flags, const char *const *command,
                         eb_ctx *ctx);

/* The share of this process: its rank under mpirun or srun, within its task of a Slurm array.
 * EB_ERR_ARGUMENT if the environment names none, or is ambiguous. */
eb_status eb_share_from_environment(slong *index, slong *count, eb_ctx *ctx);

/* The parts in a directory. Their job is the one that most of them belong to. */
typedef struct eb_parts eb_parts;

/* Sets *out to the parts, for eb_parts_free, or to NULL: EB_ERR_IO if the directory cannot be read,
 * and EB_ERR_INPUT if no part in it can. */
eb_status eb_parts_open(eb_parts **out, const char *directory, eb_ctx *ctx);
void eb_parts_free(eb_parts *parts);

unsigned eb_parts_flags(const eb_parts *parts);
/* Returns the digits of the job's goal; or 0, and sets `eps`. */
slong eb_parts_goal(mag_t eps, const eb_parts *parts);

/* Checks every part, and joins them. The context's goal plays no role. EB_ERR_INPUT if a part is
 * missing, damaged or of another job, or if `vectors` are asked for and the job has none.
 * EB_NOT_REACHED if a share missed the goal, or has to run again because its clusters do not fit
 * the next one's; in that case the vectors have infinite radii. */
eb_status eb_parts_merge(eb_spectrum *out, eb_parts *parts, bool vectors, eb_ctx *ctx);

/* What the latest merge found wrong, from index 0; NULL past the last. Each text names one file,
 * and how to make it again. It is valid until the next call with these parts. */
const char *eb_parts_fault(eb_parts *parts, size_t index);

#ifdef __cplusplus
}
#endif

#endif
