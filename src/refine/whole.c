/* Lifting a whole spectrum: its clusters, and how far lifting pays. */
#include <float.h>

#include "core/process/blas.h"
#include "multiply/kernel.h"
#include "refine/lift/lift.h"
#include "refine/step.h"

enum {
    LEAST_GAIN = 25, /* values that would gain less a step share a cluster */
    MEAN_SIZE = 8    /* with larger clusters than this on average, refinement is the faster */
};

/* Lists the clusters, and returns how many there are; 0 if they are too large. */
static slong find_clusters(ebi_lift_cluster *out, const eb_mat *d, slong scale)
{
    slong count = 0;
    slong squares = 0;
    slong below = EBI_LIFT_GAIN;
    for (slong first = 0, j = 0; j < d->rows; j++) {
        const slong above =
            EBI_LIFT_GAIN - (j + 1 < d->rows ? scale - ebi_refine_gap_exponent(d, j) : 0);
        const slong size = j + 1 - first;
        if (size > EBI_LIFT_MOST_SIZE) {
            return 0;
        }
        if (above >= LEAST_GAIN) {
            out[count++] = (ebi_lift_cluster){first, size, ebi_min(below, above), false};
            squares += size * size;
            below = above;
            first = j + 1;
        }
    }
    return squares <= MEAN_SIZE * d->rows ? count : 0;
}

/* A step costs in proportion to the planes of the matrices and of the residual, and one of
 * refinement doubles the bits. So lifting stops where such steps end near `bits`, and sooner where
 * they have IFMA.
 */
static slong bits_that_pay(const eb_mat *a, const eb_mat *b, slong bits, bool ifma)
{
    enum { STEP_LOSS = 44, MANY_PLANES = 5 };
    const slong always = ifma ? 200 : 1000;
    const slong for_one_plane = ifma ? 3000 : 10000;
    const slong planes = bits <= always ? 1 : ebi_lift_slices(a, b, bits);
    const slong most =
        ifma && planes >= MANY_PLANES ? always : ebi_max(for_one_plane / planes, always);
    while (bits > most) {
        bits = (bits + STEP_LOSS) / 2;
    }
    return bits;
}

bool ebi_refine_lift(eb_mat *d, eb_mat *x, const eb_mat *a, const eb_mat *b, ebi_refine_goal goal,
                     eb_ctx *ctx)
{
    const slong n = x->cols;
    const slong lost = b ? ebi_refine_pencil_loss(x, b, ctx) : 0;
    const slong wanted = ebi_refine_bits(d, x, lost, goal, ctx);
    const bool ifma = ebi_multiplies_by_ifma(ctx);
    if ((ifma && ebi_blas_is_outdated()) || x->bits != DBL_MANT_DIG || wanted <= x->bits ||
        ebi_mat_exponent(d) == EBI_NO_EXPONENT) {
        return false;
    }
    /* Refinement would hold a residual and a correction. */
    ebi_lift_task task = {a,
                          b,
                          d,
                          x,
                          ebi_alloc(n, sizeof *task.clusters),
                          .spare = 2 * ebi_mat_bytes(n, n, eb_mat_field(x), ctx->bits)};
    task.count = find_clusters(task.clusters, d, ebi_mat_exponent(d) + lost / 2);
    task.bits = bits_that_pay(a, b, wanted, ifma);
    /* Vectors whose values are g apart fail to be orthogonal by their residuals over g. */
    for (slong c = 0; goal == EBI_REFINE_BASIS && c < task.count; c++) {
        task.beyond = ebi_max(task.beyond, EBI_LIFT_GAIN - task.clusters[c].gain);
    }
    eb_mat values = {0};
    eb_mat vectors = {0};
    const bool ran = task.count > 0 && ebi_lift(&values, &vectors, &task, ctx);
    bool lifted = ran;
    for (slong c = 0; lifted && c < task.count; c++) {
        lifted = task.clusters[c].lifted;
    }
    if (ran) {
        eb_mat_clear(d);
        *d = values;
        *x = vectors;
    }
    if (ran && !lifted) {
        ebi_tally(ctx, "lift failed", 1);
        eb_mat_clear(d);
        eb_mat_clear(x);
    }
    flint_free(task.clusters);
    return lifted && task.bits == wanted;
}
