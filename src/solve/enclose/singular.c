/* One attempt at an SVD, through the Gramian. */
#include "solve/enclose/singular.h"

#include "approximate/svd.h"
#include "certify/applications/singular.h"

void ebi_singular_init(ebi_singular *s, const eb_exact *a)
{
    *s = (ebi_singular){.a = a, .end = ebi_min(a->rows, a->cols), .zeros = -1};
    ebi_enclosure_init(&s->enclosure, 0, s->end);
    s->v_radius = ebi_mag_vec(s->end);
    for (slong k = 0; k < s->end; k++) {
        mag_inf(s->v_radius + k);
    }
}

void ebi_singular_clear(ebi_singular *s)
{
    _mag_vec_clear(s->v_radius, s->enclosure.count);
    ebi_enclosure_clear(&s->enclosure);
    eb_mat_clear(&s->u);
    eb_mat_clear(&s->v);
    eb_mat_clear(&s->d);
    eb_mat_clear(&s->x);
}

/* A random square matrix has a condition number of about n, which the Gramian squares. */
slong ebi_singular_guard_bits(const ebi_singular *s)
{
    return (s->vectors ? 5 : 4) * ebi_log2_ceil(s->enclosure.count) + 14;
}

/* Checks the memory, and forgets the vectors of the last attempt. */
static eb_status begin(ebi_singular *s, eb_ctx *ctx)
{
    eb_mat_clear(&s->u);
    eb_mat_clear(&s->v);
    const slong bits = ebi_certifier_bits(ctx);
    return ebi_check_memory(ctx, ebi_svd_bytes(s->a->rows, s->a->cols, ebi_exact_field(s->a), bits),
                            "the SVD");
}

static ebi_ball tall_ball(const eb_exact *a, const eb_ctx *ctx)
{
    ebi_ball ball = ebi_ball_from_exact(a, EBI_GENERAL, ctx);
    ebi_make_tall(&ball.mid, ctx);
    return ball;
}

static eb_status enclose_values(ebi_singular *s, mag_t rounding, const ebi_ball *a, eb_ctx *ctx)
{
    const double start = ebi_now();
    ebi_ball gramian = ebi_ball_gramian(a, ctx);
    ebi_stage(ctx, "gramian", start);
    ebi_problem problem = {.enclosure = s->enclosure, .d = s->d, .x = s->x};
    const eb_status status =
        ebi_enclose_ball(&problem, &gramian, s->vectors, EBI_CERTIFY_VALUES, ctx);
    s->enclosure = problem.enclosure;
    s->d = problem.d;
    s->x = problem.x;
    ebi_certify_singular_values(&s->enclosure, rounding, a->error.radii, ctx->bits + 8);
    ebi_ball_clear(&gramian);
    return status;
}

static eb_mat midpoints(const ebi_enclosure *e, slong bits)
{
    eb_mat sigma = ebi_mat_new(e->count, 1, EB_REAL, bits);
    for (slong k = 0; k < e->count; k++) {
        arf_get_mpfr(sigma.re + k, arb_midref(e->values + k), MPFR_RNDN);
    }
    return sigma;
}

static void enclose_vectors(ebi_singular *s, mag_t rounding, const ebi_ball *a, eb_ctx *ctx)
{
    eb_mat sigma = midpoints(&s->enclosure, ctx->bits);
    s->v = ebi_reversed_columns(&s->x, ctx->bits, ctx);
    s->u = ebi_left_vectors(&a->mid, &sigma, &s->v, ctx);
    ebi_join_singular_ties(&s->enclosure, ctx);
    eb_ctx certifier = ebi_ctx_certifier(ctx, ctx->bits);
    ebi_certify_singular_vectors(&s->enclosure, s->v_radius, rounding, a, &sigma, &s->u, &s->v,
                                 &certifier);
    eb_mat_clear(&sigma);
}

static slong measure_deficit(const ebi_singular *s, const eb_ctx *ctx)
{
    const ebi_enclosure *e = &s->enclosure;
    mag_ptr norm = ebi_mag_vec(2);
    mag_ptr one = norm + 1;
    arb_get_mag_lower(norm, e->values);
    mag_one(one);
    slong deficit = 0;
    for (slong k = s->first; k < s->end; k++) {
        /* Near 0 the root of a ball narrows by only half a bit for each bit. */
        const slong rate = arb_is_positive(e->values + k) ? 1 : 2;
        deficit = ebi_max(deficit, rate * ebi_value_deficit(e->values + k, norm, ctx));
        if (s->vectors) {
            deficit = ebi_max(deficit, ebi_deficit(e->vector_radius + k, one, ctx));
        }
    }
    _mag_vec_clear(norm, 2);
    return ebi_min(deficit, EBI_DEFICIT_UNKNOWN);
}

eb_status ebi_singular_attempt(void *state, slong *deficit, eb_ctx *ctx)
{
    ebi_singular *s = state;
    eb_status status = begin(s, ctx);
    if (status != EB_OK) {
        return status;
    }
    mag_t rounding;
    mag_init(rounding);
    ebi_ball a = tall_ball(s->a, ctx);
    status = enclose_values(s, rounding, &a, ctx);
    if (status == EB_OK) {
        status = ebi_certify_singular_zeros(&s->enclosure, &s->zeros, s->a,
                                            s->vectors ? s->enclosure.count : s->end, ctx);
    }
    if (status == EB_OK && s->vectors) {
        enclose_vectors(s, rounding, &a, ctx);
    }
    if (status == EB_OK) {
        *deficit = measure_deficit(s, ctx);
        status = *deficit > 0 ? ebi_check_radii(rounding, a.error.radii, ctx) : EB_OK;
    }
    ebi_ball_clear(&a);
    mag_clear(rounding);
    return status;
}

/* The run's vectors, in its clusters, are judged against the proved values, which beat its own. */
static void certify_run(ebi_singular *s, arb_ptr proved, eb_ctx *ctx)
{
    eb_ctx certifier = ebi_ctx_certifier(ctx, ebi_certifier_bits(ctx));
    ebi_ball a = tall_ball(s->a, &certifier);
    ebi_enclosure e = s->enclosure;
    e.values = proved;
    eb_mat sigma = midpoints(&e, certifier.bits);
    EBI_MAGS(rounding);
    ebi_certify_singular_vectors(&e, s->v_radius, rounding, &a, &sigma, &s->u, &s->v, &certifier);
    eb_mat_clear(&sigma);
    ebi_ball_clear(&a);
}

eb_status ebi_singular_run(void *state, slong *deficit, eb_ctx *ctx)
{
    ebi_singular *s = state;
    eb_status status = begin(s, ctx);
    if (status != EB_OK) {
        return status;
    }
    ebi_enclosure *e = &s->enclosure;
    ebi_ball a = tall_ball(s->a, ctx);
    eb_mat sigma = ebi_mat_new(e->count, 1, EB_REAL, ctx->bits);
    if (s->vectors) {
        s->u = ebi_mat_new(a.mid.rows, e->count, eb_mat_field(&a.mid), ctx->bits);
        s->v = ebi_mat_new(e->count, e->count, eb_mat_field(&a.mid), ctx->bits);
    }
    status =
        eb_gramian_svd(&sigma, s->vectors ? &s->u : NULL, s->vectors ? &s->v : NULL, &a.mid, ctx);
    arb_ptr proved = ebi_arb_vec(e->count);
    _arb_vec_set(proved, e->values, e->count);
    ebi_recentre_values(e, &sigma);
    ebi_enclosure_group(e);
    if (status == EB_OK && s->vectors && ctx->certify) {
        certify_run(s, proved, ctx);
    }
    *deficit = measure_deficit(s, ctx);
    _arb_vec_clear(proved, e->count);
    eb_mat_clear(&sigma);
    ebi_ball_clear(&a);
    return status;
}
