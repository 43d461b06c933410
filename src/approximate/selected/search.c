/* What a search knows, and its upkeep. */
#include "approximate/selected/search.h"

/* Vectors carry this many bits beyond the goal's and the lost ones. */
enum { WORKING_GUARD = 56, SPARSE_GUARD = 8, SHIFT_TRIES = 8, OPERATOR_COPIES = 5 };

static eb_field field_of(const ebi_search *s)
{
    return ebi_form_field(&(ebi_form){.a = s->a, .b = s->b});
}

void ebi_search_init(ebi_search *s, const ebi_form *pencil, const ebi_shifted *b_factor, slong most)
{
    const eb_exact *a = pencil->a;
    *s = (ebi_search){a, pencil->b, b_factor, pencil->layout, most, .seed = 1};
    s->owner = ebi_alloc(a->rows, sizeof(ebi_cluster *));
    s->guess = ebi_mat_new(a->rows, 1, EB_REAL, FLINT_BITS);
    s->aim = ebi_alloc(a->rows, sizeof *s->aim);
    for (slong i = 0; i < a->rows; i++) {
        mpfr_set_nan(s->guess.re + i);
        s->aim[i] = NAN;
    }
    s->lost = s->lost_lately = b_factor ? b_factor->lost : 0;
}

void ebi_search_forget(ebi_search *s)
{
    for (slong i = 0; i < s->guess.rows; i++) {
        if (s->owner[i]) {
            ebi_search_drop(s, s->owner[i]);
        }
    }
}

void ebi_search_clear(ebi_search *s)
{
    ebi_search_forget(s);
    flint_free(s->owner);
    flint_free(s->aim);
    eb_mat_clear(&s->guess);
    eb_mat_clear(&s->start.d);
    eb_mat_clear(&s->start.u);
    flint_free(s->start.entries);
    flint_free(s->start.root);
    ebi_operator_clear(&s->op);
}

slong ebi_search_bits(const ebi_search *s, const eb_ctx *ctx)
{
    const slong guard = s->layout ? SPARSE_GUARD : WORKING_GUARD;
    return ebi_min((s->goal_bits + s->extra + s->lost + guard) | (FLINT_BITS - 1),
                   ebi_ctx_max_bits(ctx));
}

eb_status ebi_search_enter(eb_ctx *working, ebi_search *s, const slong *scale, eb_ctx *ctx)
{
    *working = ebi_ctx_at(ctx, ebi_search_bits(s, ctx));
    const double bytes = ebi_mat_bytes(s->a->rows, s->a->rows, field_of(s), working->bits);
    const eb_status status =
        s->layout ? EB_OK : ebi_check_memory(ctx, OPERATOR_COPIES * bytes, "the selection");
    if (status == EB_OK) {
        ebi_operator_prepare(&s->op, s->a, s->b, scale, working);
    }
    return status;
}

slong ebi_search_first_missing(const ebi_search *s)
{
    slong i = s->first;
    while (i < s->stop && s->owner[i]) {
        i++;
    }
    return i;
}

slong ebi_search_missing_among(const ebi_search *s, slong first, slong stop)
{
    slong count = 0;
    for (slong i = ebi_max(first, s->first); i < ebi_min(stop, s->stop); i++) {
        count += !s->owner[i];
    }
    return count;
}

slong ebi_search_missing(const ebi_search *s)
{
    return ebi_search_missing_among(s, s->first, s->stop);
}

/* The quadratic bound makes a full-length value of a half-length vector. */
double ebi_search_target(const ebi_search *s, slong size)
{
    return (double)(s->extra + (s->vectors || size > 1 ? s->goal_bits : s->goal_bits / 2 + 2));
}

void ebi_search_ask_more(ebi_search *s, slong excess)
{
    double reached = ebi_search_target(s, 1);
    for (slong i = s->first; i < s->stop; i++) {
        reached = fmax(reached, s->owner[i]->accuracy);
    }
    s->extra = ebi_min((slong)reached + ebi_max(excess, 0), EB_MAX_BITS);
}

ebi_cluster *ebi_search_add(ebi_search *s, slong first, const eb_mat *x, const eb_mat *theta,
                            const slong *scale, const eb_ctx *ctx)
{
    for (slong i = first; i < first + x->cols; i++) {
        if (i < 0 || i >= s->a->rows || s->owner[i]) {
            return NULL;
        }
    }
    ebi_cluster *cluster = ebi_alloc(1, sizeof *cluster);
    *cluster = (ebi_cluster){.first = first,
                             .x = ebi_mat_copy(x, x->bits, ctx),
                             .theta = ebi_mat_copy(theta, theta->bits, ctx)};
    if (scale) {
        ebi_mat_scale_rows(&cluster->x, scale, 1);
    }
    for (slong i = first; i < first + x->cols; i++) {
        s->owner[i] = cluster;
    }
    return cluster;
}

void ebi_cluster_take(ebi_cluster *cluster, const ebi_block *block, const slong *scale,
                      const eb_ctx *ctx)
{
    cluster->raw = false;
    eb_mat_clear(&cluster->x);
    eb_mat_clear(&cluster->theta);
    cluster->x = ebi_mat_copy(&block->x, ctx->bits, ctx);
    cluster->theta = ebi_mat_copy(&block->theta, ctx->bits, ctx);
    if (scale) {
        ebi_mat_scale_rows(&cluster->x, scale, 1);
    }
}

void ebi_search_drop(ebi_search *s, ebi_cluster *cluster)
{
    for (slong i = cluster->first; i < ebi_cluster_stop(cluster); i++) {
        s->owner[i] = s->owner[i] == cluster ? NULL : s->owner[i];
    }
    eb_mat_clear(&cluster->x);
    eb_mat_clear(&cluster->theta);
    flint_free(cluster);
}

void ebi_search_collect(eb_mat *theta, eb_mat *x, const ebi_search *s, slong first, slong stop,
                        slong bits, const eb_ctx *ctx)
{
    *theta = ebi_mat_new(stop - first, 1, EB_REAL, bits);
    *x = ebi_mat_new(s->a->rows, stop - first, field_of(s), bits);
    for (slong i = first; i < stop; i = ebi_cluster_stop(s->owner[i])) {
        const ebi_cluster *cluster = s->owner[i];
        eb_mat values = eb_mat_view(theta, i - first, 0, cluster->theta.rows, 1);
        eb_mat columns = ebi_mat_columns(x, i - first, cluster->theta.rows);
        ebi_mat_set(&values, &cluster->theta, ctx);
        ebi_mat_set(&columns, &cluster->x, ctx);
    }
}

void ebi_step_aside(mpfr_ptr out, mpfr_srcptr x, int sign, double exponent)
{
    const double whole = floor(fmax(fmin(exponent, -EBI_NO_EXPONENT / 4.0), EBI_NO_EXPONENT / 4.0));
    MPFR_DECL_INIT(step, MAG_BITS);
    mpfr_set_d(step, sign * 0.98696 * exp2(fmin(fmax(exponent - whole, 0), 1)), MPFR_RNDN);
    mpfr_mul_2si(step, step, (slong)whole, MPFR_RNDN);
    mpfr_add(out, x, step, MPFR_RNDN);
}

void ebi_fmpq_set_mpfr(fmpq_t out, mpfr_srcptr x)
{
    arf_t point;
    arf_init(point);
    arf_set_mpfr(point, x);
    arf_get_fmpq(out, point);
    arf_clear(point);
}

ebi_shifted *ebi_search_shifted(const ebi_search *s, mpfr_srcptr shift, int side)
{
    if (!mpfr_number_p(shift)) {
        return NULL;
    }
    fmpq_t exact;
    fmpq_init(exact);
    ebi_fmpq_set_mpfr(exact, shift);
    ebi_shifted *f =
        ebi_shifted_new(&(ebi_form){s->a, s->b, exact, .layout = s->layout}, side ? side : 1);
    fmpq_clear(exact);
    if (side) {
        ebi_shifted_for_count(f);
    }
    return f;
}

eb_status ebi_search_factor(ebi_shifted **out, ebi_search *s, mpfr_srcptr shift, int side,
                            slong nearness, slong spare, eb_ctx *ctx)
{
    *out = ebi_search_shifted(s, shift, side);
    if (!*out) {
        return EB_NOT_REACHED;
    }
    const eb_status status =
        ebi_shifted_resolve(*out, s->lost_lately + nearness, spare, SHIFT_TRIES, ctx);
    if (status == EB_OK) {
        s->lost_lately = ebi_max((*out)->lost - nearness, 0);
        s->lost = ebi_max(s->lost, s->lost_lately);
    }
    return status;
}
