/* docs/proofs.md, "Vectors". */
#include "certify/counts/vectors.h"

#include "certify/ball.h"
#include "certify/dense/eigen.h"

/* mid(A) in balls: diagonal[i] = A(i, i) and lower[i] = A(i + 1, i). */
typedef struct {
    slong n, bits;
    arb_ptr diagonal;
    acb_ptr lower;
} tridiagonal;

static tridiagonal enclose_entries(const eb_exact *a, slong bits)
{
    const tridiagonal t = {a->rows, bits, ebi_arb_vec(a->rows), _acb_vec_init(a->rows)};
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            if (a->row[k] >= j) {
                arb_set_fmpq(a->row[k] == j ? t.diagonal + j : acb_realref(t.lower + j), a->re + k,
                             bits);
            }
            if (a->row[k] > j && a->im) {
                arb_set_fmpq(acb_imagref(t.lower + j), a->im + k, bits);
            }
        }
    }
    return t;
}

static void get_entry(acb_t out, const eb_mat *x, slong i, slong j)
{
    ebi_arb_set_mpfr(acb_realref(out), eb_mat_re(x, i, j));
    if (x->im) {
        ebi_arb_set_mpfr(acb_imagref(out), eb_mat_im(x, i, j));
    }
}

/* sum += |A x - value x|^2 for column j of x. */
static void add_squared_residual(mag_t sum, const tridiagonal *t, const arb_t value,
                                 const eb_mat *x, slong j)
{
    acb_t previous, current, next, upper, row;
    acb_init(previous);
    acb_init(current);
    acb_init(next);
    acb_init(upper);
    acb_init(row);
    EBI_ARBS(shifted);
    EBI_MAGS(size);
    get_entry(next, x, 0, j);
    for (slong i = 0; i < t->n; i++) {
        acb_swap(previous, current);
        acb_swap(current, next);
        arb_sub(shifted, t->diagonal + i, value, t->bits);
        acb_mul_arb(row, current, shifted, t->bits);
        if (i > 0) {
            acb_addmul(row, t->lower + i - 1, previous, t->bits);
        }
        if (i + 1 < t->n) {
            get_entry(next, x, i + 1, j);
            acb_conj(upper, t->lower + i);
            acb_addmul(row, upper, next, t->bits);
        }
        acb_get_mag(size, row);
        mag_addmul(sum, size, size);
    }
    acb_clear(previous);
    acb_clear(current);
    acb_clear(next);
    acb_clear(upper);
    acb_clear(row);
}

/* Sets the group's residual and its gap. Eigenvalues ascend, so the next one on each side, which is
 * NULL if there is none, stands for all on that side. */
static void measure(ebi_group *group, mag_t gap, arb_srcptr below, arb_srcptr above,
                    const tridiagonal *t, const eb_mat *d, const eb_mat *x)
{
    EBI_ARBS(value);
    mag_inf(gap);
    for (slong j = group->first; j < group->end; j++) {
        ebi_arb_set_mpfr(value, d->re + j);
        add_squared_residual(&group->residual, t, value, x, j);
        if (below) {
            ebi_narrow_gap(gap, below, value);
        }
        if (above) {
            ebi_narrow_gap(gap, value, above);
        }
    }
    mag_sqrt(&group->residual, &group->residual);
}

static arb_srcptr ball_at(const ebi_enclosure *enclosure, arb_srcptr outside, slong k, slong n)
{
    if (enclosure->first + k < 0 || enclosure->first + k >= n) {
        return NULL;
    }
    return k < 0 ? outside : k < enclosure->count ? enclosure->values + k : outside + 1;
}

eb_status ebi_certify_selected(ebi_enclosure *out, arb_srcptr outside, const eb_exact *a,
                               const mag_t a_error, const eb_mat *d, const eb_mat *x, eb_ctx *ctx)
{
    const double start = ebi_now();
    const tridiagonal t = enclose_entries(a, ctx->bits);
    EBI_MAGS(gap);
    eb_status status = EB_OK;
    for (slong first = 0, end = 0; first < out->count && status == EB_OK; first = end) {
        end = ebi_enclosure_cluster_end(out, out->first + first + 1) - out->first;
        ebi_group group = {.first = first, .end = end, .proved = true};
        const eb_mat columns = ebi_mat_columns(x, first, end - first);
        measure(&group, gap, ball_at(out, outside, first - 1, t.n), ball_at(out, outside, end, t.n),
                &t, d, x);
        ebi_certify_orthogonality(&group.defect, &columns, ctx);
        ebi_group_set_radius(&group, NULL, a_error);
        for (slong j = first; j < end; j++) {
            ebi_vector_radius(out->vector_radius + j, &group, gap);
        }
        ebi_group_clear(&group);
        status = ebi_poll(ctx, "certify", (double)end / (double)out->count);
    }
    _arb_vec_clear(t.diagonal, t.n);
    _acb_vec_clear(t.lower, t.n);
    ebi_stage(ctx, "certify", start);
    return status;
}

/* The balls of A take less than five vectors; the Gramian packs both of its operands. */
double ebi_certify_selected_bytes(slong n, slong count, eb_field field, slong bits)
{
    return ebi_mat_bytes(n, 5 + 2 * count, field, bits);
}

void ebi_enclosure_trim(ebi_enclosure *enclosure, arb_ptr outside, slong first, slong stop,
                        const mag_t norm, const eb_ctx *ctx)
{
    const slong neighbour[] = {first - 1 - enclosure->first, stop - enclosure->first};
    for (int side = 0; side < 2; side++) {
        arb_zero_pm_inf(outside + side);
        if (neighbour[side] >= 0 && neighbour[side] < enclosure->count) {
            arb_set(outside + side, enclosure->values + neighbour[side]);
        }
    }
    ebi_enclosure_move(enclosure, first, stop);
    for (slong k = 1; k < enclosure->count; k++) {
        const bool joined = ebi_values_join(enclosure, first + k, norm, ctx);
        enclosure->cluster[k] = joined ? enclosure->cluster[k - 1] : first + k;
    }
}
