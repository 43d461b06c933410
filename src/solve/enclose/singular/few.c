#include "solve/enclose/singular/few.h"

#include "approximate/svd.h"
#include "certify/applications/singular.h"
#include "core/process/memory.h"
#include "matrix/exact/bytes.h"
#include "solve/enclose/definite.h"
#include "solve/enclose/way.h"

/* The wanted values, and the largest. */
enum { WANTED, TOP };

/* The descending indices first .. end - 1. Neighbours on each side show where clusters end. */
static void wanted_indices(slong *first, slong *end, const ebi_singular *s)
{
    const slong n = ebi_min(s->a->rows, s->a->cols);
    *first = s->extremes ? n - 1 : ebi_max(s->first - s->before, 0);
    *end = ebi_min(s->end + s->after, n);
}

/* Unless A is plainly definite, its exact Gramian must be sparse too. */
eb_status ebi_singular_choose_storage(ebi_singular *s, eb_ctx *ctx)
{
    const eb_exact *a = s->a;
    const slong n = ebi_min(a->rows, a->cols);
    slong first = 0;
    slong end = 0;
    wanted_indices(&first, &end, s);
    if (s->paper || s->first == s->end || end - first > ebi_selection_limit(n, ctx) ||
        !ebi_sparse_suits(a, ctx)) {
        return EB_OK;
    }
    if (!a->radius && eb_exact_check_hermitian(a, ctx) == EB_OK &&
        ebi_is_plainly_definite(a, ctx)) {
        s->sparse = true;
        s->source = EBI_SINGULAR_DEFINITE;
        s->zeros = 0;
        return EB_OK;
    }
    s->sparse = ctx->cutoff[EBI_CUTOFF_SPARSE] == 1 ||
                4 * ebi_exact_gramian_work(a) <= (double)n * (double)n;
    s->source = s->sparse ? EBI_SINGULAR_GRAMIAN : s->source;
    return s->sparse ? ebi_exact_gramian(&s->gramian, a, ctx) : EB_OK;
}

eb_status ebi_singular_choose_source(ebi_singular *s, eb_ctx *ctx)
{
    if (s->source != EBI_SINGULAR_UNCHOSEN) {
        return EB_OK;
    }
    slong first = 0;
    slong end = 0;
    wanted_indices(&first, &end, s);
    bool few = !s->paper && !ebi_exact_has_given_radii(s->a) &&
               end - first <= ebi_selection_limit(s->enclosure.count, ctx);
    /* At few bits the whole spectrum comes first, and stays unless it loses a wanted value. */
    if (few && s->d.rows == 0 && !ebi_selection_has_bits(2, ctx)) {
        return EB_OK;
    }
    few = few && !arb_is_positive(s->enclosure.values + s->end - 1);
    s->source = few ? EBI_SINGULAR_GRAMIAN : EBI_SINGULAR_ALL;
    /* The radii count from the midpoints, so those must be Hermitian: an overlap is not enough. */
    eb_exact midpoints = *s->a;
    midpoints.radius = NULL;
    if (!few || eb_exact_check_hermitian(&midpoints, ctx) != EB_OK) {
        return EB_OK;
    }
    ebi_definite definite = {0};
    const eb_status status = ebi_prove_definite(&definite, &(ebi_form){.a = s->a}, 0, ctx);
    ebi_definite_clear(&definite);
    s->source = status == EB_OK ? EBI_SINGULAR_DEFINITE : s->source;
    return status == EB_CANCELLED ? status : EB_OK;
}

static eb_status enclose_part(ebi_problem *part, const eb_exact *m, slong first, slong end,
                              bool vectors, eb_ctx *ctx)
{
    part->a = m;
    part->query = (eb_query){EB_SELECT_INDEX, m->rows - end, end - first, .vectors = vectors};
    part->coarse = true;
    return ebi_problem_enclose(part, ctx);
}

/* The Gramian of a complex A may be real, and its vectors with it. */
static void take_right_vectors(ebi_singular *s, const eb_mat *x, eb_ctx *ctx)
{
    eb_mat reversed = ebi_reversed_columns(x, ctx->bits, ctx);
    eb_mat_clear(&s->v);
    s->v = ebi_mat_new(x->rows, x->cols, ebi_exact_field(s->a), ctx->bits);
    ebi_mat_set(&s->v, &reversed, ctx);
    eb_mat_clear(&reversed);
}

/* The eigenvalues of `m`, which is A or within `error` of its Gramian, give the enclosure. */
static eb_status enclose_parts(ebi_singular *s, const eb_exact *m, const ebi_error *error,
                               ebi_error *shares, eb_ctx *ctx)
{
    slong first = 0;
    slong end = 0;
    wanted_indices(&first, &end, s);
    ebi_problem *part = s->parts;
    eb_status status = enclose_part(part + WANTED, m, first, end, s->vectors, ctx);
    const slong stop = part[WANTED].enclosure.first + part[WANTED].enclosure.count;
    const bool top = stop < m->rows && (s->extremes || ctx->goal != EBI_GOAL_DIGITS);
    if (status == EB_OK && top) {
        status = enclose_part(part + TOP, m, 0, 1, false, ctx);
    }
    if (status != EB_OK) {
        return status;
    }
    const ebi_enclosure *const found[] = {&part[WANTED].enclosure, &part[TOP].enclosure};
    ebi_certify_singular_parts(&s->enclosure, shares, found, top ? 2 : 1, error, ctx->bits + 8);
    if (s->vectors) {
        take_right_vectors(s, &part[WANTED].x, ctx);
        s->from = m->rows - stop;
    }
    return EB_OK;
}

static void forget_parts(ebi_singular *s)
{
    for (int k = WANTED; k <= TOP; k++) {
        ebi_problem_clear(s->parts + k);
        s->parts[k] = (ebi_problem){0};
    }
}

static eb_status enclose_gramian(ebi_singular *s, const ebi_ball *a, ebi_error *shares, eb_ctx *ctx)
{
    const double start = ebi_now();
    ebi_ball gramian = ebi_ball_gramian(a, ctx);
    eb_exact *midpoint = NULL;
    eb_status status = ebi_exact_from_working(&midpoint, &gramian.mid, ctx);
    eb_mat_clear(&gramian.mid);
    ebi_stage(ctx, "gramian", start);
    if (status == EB_OK) {
        eb_ctx beside = ebi_ctx_holding(ctx, ebi_exact_bytes(midpoint));
        status = enclose_parts(s, midpoint, &gramian.error, shares, &beside);
    }
    forget_parts(s);
    eb_exact_free(midpoint);
    ebi_ball_clear(&gramian);
    return status;
}

/* A cluster must end among the values found. The left vectors of values that may be 0 are found
 * from all the others. */
static bool serves(ebi_singular *s, const eb_ctx *ctx)
{
    ebi_enclosure *e = &s->enclosure;
    if (s->extremes) {
        return true;
    }
    if (s->vectors) {
        ebi_join_singular_ties(e, ctx);
    }
    const slong first = e->cluster[s->first];
    const slong end = ebi_enclosure_cluster_end(e, s->end);
    return _arb_vec_is_finite(e->values + first, end - first) &&
           (!s->vectors || (arb_is_positive(e->values + end - 1) && s->from <= first &&
                            end <= s->from + s->v.cols));
}

/* Asks for one more value beyond each end of what was found. Returns whether there is one. */
static bool widen(ebi_singular *s, const eb_ctx *ctx)
{
    const ebi_enclosure *found = &s->parts[WANTED].enclosure;
    const slong n = s->enclosure.count;
    const slong before = s->first - (n - found->first - found->count) + s->before;
    const slong after = n - found->first - s->end + s->after;
    const bool more = s->first > s->before || s->end + s->after < n;
    s->before = ebi_min(before, s->first);
    s->after = ebi_min(after, n - s->end);
    forget_parts(s);
    return more && s->end + s->after - s->first + s->before <= ebi_selection_limit(n, ctx);
}

/* Without vectors, a cluster that is not seen to end only looks larger than it is. */
static eb_status enclose_sparse(ebi_singular *s, ebi_error *shares, eb_ctx *ctx)
{
    enum { WIDENINGS = 3 };
    const ebi_error exact = {0};
    eb_ctx beside = ebi_ctx_holding(ctx, ebi_exact_bytes(s->gramian));
    for (int widenings = 0;; widenings++) {
        const eb_status status = s->gramian ? enclose_parts(s, s->gramian, &exact, shares, &beside)
                                            : enclose_parts(s, s->a, NULL, shares, ctx);
        if (status != EB_OK || serves(s, ctx)) {
            return status;
        }
        arb_srcptr least = s->enclosure.values + s->end - 1;
        if (!arb_is_positive(least)) {
            const eb_status ranked = ebi_certify_singular_zeros(
                &s->enclosure, &s->zeros, ebi_singular_ranked(s), s->end, ctx);
            s->source = s->vectors && arb_is_zero(least) ? EBI_SINGULAR_ALL : s->source;
            return ranked;
        }
        const slong before = s->before;
        const slong after = s->after;
        if (widenings == WIDENINGS || !widen(s, ctx)) {
            s->before = before;
            s->after = after;
            s->source = s->vectors ? EBI_SINGULAR_ALL : s->source;
            return EB_OK;
        }
    }
}

eb_status ebi_singular_enclose_few(ebi_singular *s, const ebi_ball *a, ebi_error *shares,
                                   eb_ctx *ctx)
{
    const eb_status status = s->sparse ? enclose_sparse(s, shares, ctx)
                             : s->source == EBI_SINGULAR_DEFINITE
                                 ? enclose_parts(s, s->a, NULL, shares, ctx)
                                 : enclose_gramian(s, a, shares, ctx);
    if (status == EB_OK && !s->sparse && !serves(s, ctx)) {
        s->source = EBI_SINGULAR_ALL;
    }
    if (s->source == EBI_SINGULAR_ALL) {
        eb_mat_clear(&s->v);
    }
    return status;
}
