#include "solve/enclose/counter.h"

#include "certify/counts/counts.h"
#include "certify/counts/slicers.h"
#include "matrix/shape.h"
#include "solve/enclose/tridiagonal_form.h"

/* Whether so few values cost less by counts on the band than by its reduction. Two more values'
 * worth of cuts go into finding them. */
static bool counting_pays(const eb_exact *a, slong count, const eb_ctx *ctx)
{
    return (count + 2) * a->bandwidth <= a->rows / ctx->cutoff[EBI_CUTOFF_BAND_COUNTS];
}

/* The first index not proved under `end`, or one past the last not proved above it. */
static slong index_at(const ebi_model *m, const ebi_problem *problem, const fmpq_t end, int side)
{
    if (!end) {
        return side < 0 ? 0 : m->slicer.n;
    }
    arb_t point;
    arb_init(point);
    arb_set_fmpq(point, end, m->slicer.accuracy + MAG_BITS);
    arb_add_error_mag(point, problem->radii);
    const slong index = ebi_certify_index(&m->slicer, point, m->distance, side);
    arb_clear(point);
    return index;
}

void ebi_model_select(ebi_model *m, const ebi_problem *problem)
{
    const eb_query *query = &problem->query;
    if (query->select == EB_SELECT_INDEX) {
        m->first = query->first;
        m->stop = query->first + query->count;
    } else {
        const bool interval = query->select == EB_SELECT_INTERVAL;
        m->first = index_at(m, problem, interval ? query->low : NULL, -1);
        m->stop = ebi_max(index_at(m, problem, interval ? query->high : NULL, 1), m->first);
    }
}

/* A tridiagonal or arrowhead matrix, rounded so finely that the slicer's last limb is of use. */
static eb_status model_directly(ebi_model *m, const eb_exact *a, slong hub, eb_ctx *ctx)
{
    const slong accuracy = ctx->bits + EBI_ACCURACY_GUARD;
    const slong bits = accuracy + FLINT_BITS;
    const double bytes =
        ebi_mat_bytes(a->rows, 2, EB_REAL, bits) + ebi_slicer_bytes(a->rows, accuracy);
    const eb_status status = ebi_check_memory(ctx, bytes, "the Sturm count");
    if (status != EB_OK) {
        return status;
    }
    eb_mat d;
    eb_mat joints;
    ebi_exact_split(&d, &joints, a, hub, bits);
    (hub == EBI_NO_HUB ? ebi_slicer_tridiagonal : ebi_slicer_arrowhead)(&m->slicer, &d, &joints,
                                                                        accuracy);
    /* The slicer's bound on the norm holds for the moduli of the entries too. */
    mag_mul_2exp_si(m->distance, m->slicer.norm, 2 - bits);
    eb_mat_clear(&d);
    eb_mat_clear(&joints);
    return EB_OK;
}

static eb_status model_reduction(ebi_model *m, const eb_exact *a, eb_ctx *ctx)
{
    /* In band storage, however wide; and on whole limbs, less the bit that MPFR likes spare. */
    eb_ctx reduction = *ctx;
    reduction.cutoff[EBI_CUTOFF_CHASE] = 1;
    reduction.bits = (ctx->bits + ebi_tridiagonal_form_guard_bits(a, &reduction)) | 63;
    eb_mat d = {0};
    eb_mat e = {0};
    const eb_status status = ebi_tridiagonal_form(&d, &e, m->distance, a, &reduction);
    if (status == EB_OK) {
        ebi_slicer_tridiagonal(&m->slicer, &d, &e, ctx->bits + EBI_ACCURACY_GUARD);
    }
    if (!ctx->certify) {
        mag_zero(m->distance);
    }
    eb_mat_clear(&d);
    eb_mat_clear(&e);
    return status;
}

eb_status ebi_model_choose(ebi_model *m, const ebi_problem *problem, eb_ctx *ctx)
{
    const eb_exact *a = problem->a;
    const slong hub = a->bandwidth > 1 ? ebi_exact_hub(a) : EBI_NO_HUB;
    eb_status status = EB_OK;
    if (a->bandwidth <= 1 || hub != EBI_NO_HUB) {
        status = model_directly(m, a, hub, ctx);
    } else {
        ebi_slicer_band(&m->slicer, a, ctx->bits + EBI_ACCURACY_GUARD);
        const slong size = a->bandwidth + 1;
        const double window = ebi_mat_bytes(size, size, ebi_exact_field(a), 2 * ctx->bits + 128);
        status = ebi_check_memory(ctx, window * ctx->threads, "the band count");
        if (status == EB_OK && counting_pays(a, 0, ctx)) {
            ebi_model_select(m, problem);
            if (counting_pays(a, m->stop - m->first, ctx)) {
                ebi_tally(ctx, "band counts", 1);
                return EB_OK;
            }
        }
        ebi_slicer_clear(&m->slicer);
        status = status == EB_OK ? model_reduction(m, a, ctx) : status;
    }
    if (status == EB_OK) {
        ebi_model_select(m, problem);
    }
    return status;
}
