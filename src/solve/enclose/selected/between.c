/* Values of a sparse matrix or pencil from counts alone, where their vectors would be too many or
 * cannot be found. */
#include "solve/enclose/selected/state.h"

enum {
    COUNT_SPARE = 2,
    RETREATS = 40 /* doublings of the distance from the value, until a count clears it */
};

/* A count beside `point`, outward on that side, 0 for below. It leaves the eigenvalue of that index
 * on its inner side, or as a fence it stands with whatever count it has. */
static eb_status count_beside(ebi_inertia_proof **out, mpfr_ptr point, int side, bool fence,
                              ebi_selection *s, slong index, double width, eb_ctx *ctx)
{
    const ebi_search *search = &s->search;
    const int outward = side ? 1 : -1;
    eb_status status = EB_OK;
    for (int tries = 0; status == EB_OK && !*out; tries++) {
        ebi_shifted *f = ebi_search_shifted(search, point, fence ? outward : -outward);
        if (!f) {
            return EB_NOT_REACHED;
        }
        const double near = fmin(s->range.top - width, (double)f->most_accuracy);
        status = ebi_shifted_factor(f, (slong)near + search->lost + COUNT_SPARE, false, ctx);
        if (status == EB_OK && (fence || (f->negatives > index) == side)) {
            *out = ebi_prove_count(f, ctx);
        }
        if (!*out) {
            width = fmax(width + 1, s->range.top - (double)f->accuracy - 2);
            ebi_step_aside(point, point, outward, width);
        }
        ebi_shifted_free(f);
        status = status == EB_OK && !*out && tries == RETREATS ? EB_NOT_REACHED : status;
    }
    return status;
}

/* Proves the ball of one index, and of all that share it, by the two counts in `proofs`. */
static eb_status enclose_one(ebi_inertia_proof **proofs, ebi_selection *s, slong index,
                             double width, eb_ctx *ctx)
{
    ebi_search *search = &s->search;
    eb_mat ends = ebi_mat_new(2, 1, EB_REAL, ebi_search_bits(search, ctx));
    eb_status status = ebi_search_squeeze(&ends, search, &s->range, index, width, ctx);
    for (int side = 0; side < 2 && status == EB_OK; side++) {
        mpfr_ptr end = ends.re + side;
        ebi_step_aside(end, end, side ? 1 : -1, width - 1);
        status = count_beside(proofs + side, end, side, false, s, index, width, ctx);
        if (status == EB_OK &&
            (side ? ebi_inertia_proof_count(proofs[1]) >= search->stop : index == search->first)) {
            ebi_inertia_proof_free(s->fence[side]);
            s->fence[side] = NULL;
            status = count_beside(s->fence + side, end, side, true, s, index, width, ctx);
        }
    }
    eb_mat_clear(&ends);
    return status;
}

eb_status ebi_selection_enclose_between(ebi_selection *s, ebi_problem *problem, eb_ctx *ctx)
{
    ebi_search *search = &s->search;
    ebi_search_forget(search);
    const double top = ebi_selection_range(s)->top;
    const double width = top - (double)ebi_min(ctx->bits, ebi_search_bits(search, ctx) - 4);
    const slong most = 2 * (search->stop - search->first);
    ebi_inertia_proof **proofs = ebi_alloc(most, sizeof(ebi_inertia_proof *));
    eb_status status = EB_OK;
    for (slong index = search->first, used = 0; status == EB_OK && index < search->stop;
         used += 2) {
        status = enclose_one(proofs + used, s, index, width, ctx);
        index = status == EB_OK ? ebi_inertia_proof_count(proofs[used + 1]) : index;
    }
    if (status == EB_OK) {
        const ebi_fencing fencing = ebi_selection_fencing(s->fence, s, problem);
        const ebi_fencing ends = ebi_selection_fencing(s->end, s, problem);
        ebi_certify_between(&problem->enclosure, &fencing, proofs, most,
                            ebi_search_bits(search, ctx));
        ebi_fence_also(&problem->enclosure, &ends);
        ebi_tally(ctx, "balls between counts", 1);
    }
    for (slong k = 0; k < most; k++) {
        ebi_inertia_proof_free(proofs[k]);
    }
    flint_free(proofs);
    return status;
}
