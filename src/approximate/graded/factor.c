#include "approximate/graded/factor.h"

#include "core/block.h"
#include "core/input/need.h"
#include "core/random.h"
#include "factor/dense/factor.h"
#include "factor/dense/pivoted.h"

/* All in bits. */
enum {
    NOISE = 24,  /* a pivot that is less far above the last place means nothing */
    MARGIN = 32, /* for the norms in the certificate, and for a loss that is underestimated */
    CLIFF = 64,  /* pivots that end this much more steeply than they fell suggest a zero */
    BELOW = 16,  /* how far the shift of a singular matrix is below its last pivot */
    COPIES = 8   /* matrices in memory at once, here and in the certificate */
};

/* How the loss grows over the leading blocks of G, as far as they can be trusted. */
typedef struct {
    slong rank;
    slong loss, steepest_step;
    double slope; /* to expect of the rest */
} decay;

/* For G z = b with a random b, entry k of z is about as large as row k of the inverse. */
static decay measure_decay(const eb_mat *g, slong pivots, eb_ctx *ctx)
{
    const eb_mat leading = eb_mat_view(g, 0, 0, pivots, pivots);
    eb_mat z = ebi_mat_new(pivots, 1, eb_mat_field(g), ctx->bits);
    uint64_t seed = 1;
    for (slong k = 0; k < pivots; k++) {
        mpfr_set_si_2exp(z.re + k, (long)ebi_random(&seed), 1 - FLINT_BITS, MPFR_RNDN);
    }
    eb_ctx for_vectors = ebi_ctx_for_vectors(ctx);
    ebi_solve_triangular(&z, EB_LEFT, EB_LOWER, EB_PLAIN, &leading, &for_vectors);
    decay d = {0};
    for (; d.rank < pivots; d.rank++) {
        const eb_mat entry = eb_mat_view(&z, d.rank, 0, 1, 1);
        const slong loss = ebi_max(2 * ebi_mat_exponent(&entry), d.loss);
        if (loss > ctx->bits - NOISE) {
            break;
        }
        d.steepest_step = ebi_max(d.steepest_step, loss - d.loss);
        d.loss = loss;
    }
    /* A decay that has steepened from its first half to its second is taken to do so again. */
    const eb_mat first_half = eb_mat_view(&z, 0, 0, (d.rank + 1) / 2, 1);
    const double early = (double)ebi_max(2 * ebi_mat_exponent(&first_half), 1);
    const double late = (double)d.loss - early;
    d.slope = late / (double)ebi_max(d.rank / 2, 1) * fmin(fmax(late / early, 1), 2);
    eb_mat_clear(&z);
    return d;
}

/* One factorisation at ctx->bits. It leaves G triangular, and takes the sizes from its diagonal. */
static decay attempt(ebi_graded_factor *f, const ebi_form *form, eb_ctx *ctx)
{
    const slong n = form->a->rows;
    eb_mat_clear(&f->g);
    f->g = ebi_mat_new_large(n, n, ebi_form_field(form), ctx->bits, ctx);
    ebi_form_round(&f->g, NULL, form, f->scale, ctx);
    const slong pivots =
        ebi_pivoted_cholesky(&f->g, &f->sign, f->order, f->scale, NOISE - ctx->bits, ctx);
    for (slong k = 0; k < pivots; k++) {
        f->size[k] = mpfr_get_exp(eb_mat_re(&f->g, k, k)) - f->scale[f->order[k]];
    }
    return measure_decay(&f->g, pivots, ctx);
}

/* The largest of `count` numbers for sign 1, and the least for -1. */
static slong extreme(const slong *x, slong count, slong sign)
{
    slong best = x[0];
    for (slong i = 1; i < count; i++) {
        best = sign * x[i] > sign * best ? x[i] : best;
    }
    return best;
}

/* The bits that the radii of A leave of the scaled matrix. */
static slong input_bits(const ebi_form *form, const slong *scale)
{
    mag_t radii;
    mag_init(radii);
    ebi_form_bound_radii(radii, form, scale);
    const slong bits = mag_is_zero(radii) || !ebi_exact_has_given_radii(form->a)
                           ? WORD_MAX
                           : -(slong)mag_get_d_log2_approx(radii);
    mag_clear(radii);
    return bits;
}

/* Makes the zeros of A into eigenvalues below all its pivots. Returns the loss to expect. */
static slong shift_zeros(ebi_graded_factor *f, const ebi_form *form, slong least_size)
{
    const slong exponent = 2 * least_size - BELOW;
    fmpq_set_si(f->shift, -1, 1);
    (exponent < 0 ? fmpq_div_2exp : fmpq_mul_2exp)(f->shift, f->shift, (ulong)labs(exponent));
    flint_free(f->scale);
    f->scale = ebi_form_balance(form);
    return ebi_max(-2 * extreme(f->scale, form->a->rows, -1) - exponent, 0) + MARGIN;
}

/* Raises the precision, each time to what the decay so far predicts, until G is complete. */
static bool factor(ebi_graded_factor *f, const ebi_form *form, slong least_range, slong first_bits,
                   eb_ctx *ctx)
{
    const slong n = form->a->rows;
    const slong base = ctx->bits + MARGIN;
    const slong cap = ebi_ctx_max_bits(ctx);
    const slong most_loss = ebi_min(input_bits(form, f->scale), cap) - ctx->goal_bits;
    for (slong bits = 0, next = first_bits + 2 * (slong)MARGIN; bits < cap && most_loss > 0;) {
        bits = ebi_min(next, cap);
        eb_ctx run = ebi_ctx_at(ctx, bits);
        const double bytes = COPIES * ebi_mat_bytes(n, n, ebi_form_field(form), bits);
        if (ebi_check_memory(ctx, bytes, "the graded eigenproblem") != EB_OK) {
            return false;
        }
        ebi_block_expect(bytes);
        ebi_need_bits(ctx, bits);
        const decay d = attempt(f, form, &run);
        const bool singular =
            d.rank < n && fmpq_is_zero(f->shift) && bits - d.loss > 2 * d.steepest_step + CLIFF;
        const slong least_size = extreme(f->size, d.rank, -1);
        const bool narrow = 2 * (extreme(f->size, d.rank, 1) - least_size) < least_range;
        if (ebi_cancelled(ctx) || d.loss > most_loss || (narrow && (singular || d.rank == n)) ||
            (singular && form->a->radius)) {
            return false;
        }
        if (d.rank == n) {
            f->loss = d.loss + 2 * ebi_max(ebi_mat_exponent(&f->g), 0);
            if (base + f->loss <= bits) {
                return true;
            }
            next = base + f->loss + NOISE / 2;
        } else if (singular) {
            next = base + shift_zeros(f, form, least_size);
        } else {
            /* Too many bits cost less than one more attempt. */
            const double rest = fmin(1.1 * d.slope * (double)(n - d.rank), (double)cap);
            next = base + ebi_max(d.loss + (slong)rest + NOISE, bits);
        }
    }
    return false;
}

/* Column order[k] of X becomes its former column k. */
static void restore_columns(eb_mat *x, const slong *order, const eb_ctx *ctx)
{
    slong *position = ebi_alloc(x->cols, sizeof *position);
    for (slong k = 0; k < x->cols; k++) {
        position[order[k]] = k;
    }
    ebi_mat_permute_columns(x, position, ctx);
    flint_free(position);
}

bool ebi_graded_factor_init(ebi_graded_factor *f, const eb_exact *a, slong least_range,
                            slong first_bits, eb_ctx *ctx)
{
    const slong n = a->rows;
    const ebi_form form = {.a = a, .shift = f->shift};
    *f = (ebi_graded_factor){.sign = ebi_mat_new(n, 1, EB_REAL, 2),
                             .size = ebi_alloc(n, sizeof(slong)),
                             .order = ebi_alloc(n, sizeof(slong))};
    fmpq_init(f->shift);
    f->scale = ebi_form_balance(&form);
    if (!factor(f, &form, least_range, first_bits, ctx)) {
        return false;
    }
    eb_mat rows = ebi_mat_transposed(&f->g);
    restore_columns(&rows, f->order, ctx);
    return true;
}

void ebi_graded_factor_clear(ebi_graded_factor *f)
{
    fmpq_clear(f->shift);
    flint_free(f->scale);
    flint_free(f->size);
    flint_free(f->order);
    eb_mat_clear(&f->g);
    eb_mat_clear(&f->sign);
    eb_mat_clear(&f->inverse);
}

eb_mat ebi_graded_factor_columns(const ebi_graded_factor *f, slong bits, const eb_ctx *ctx)
{
    eb_mat l = ebi_mat_copy(&f->g, bits, ctx);
    ebi_mat_scale_sides(&l, f->scale, -1, f->size, -1);
    return l;
}

void ebi_graded_factor_finish(ebi_graded_factor *f, const eb_mat *d, eb_ctx *ctx)
{
    const slong n = d->rows;
    slong least = mpfr_get_exp(d->re);
    for (slong j = 1; j < n; j++) {
        least = ebi_min(least, mpfr_get_exp(d->re + j));
    }
    const slong unscaled_loss = -2 * extreme(f->scale, n, -1) - least;
    f->bits = ctx->bits + MARGIN + ebi_max(unscaled_loss, f->loss);
    if (f->bits <= f->g.bits && unscaled_loss <= f->loss + ctx->bits) {
        return;
    }
    f->bits = ctx->bits + MARGIN + f->loss;
    eb_ctx rough = ebi_ctx_at(ctx, f->loss / 2 + 2 * (slong)MARGIN);
    eb_mat triangle = ebi_mat_copy(&f->g, rough.bits, ctx);
    eb_mat rows = ebi_mat_transposed(&triangle);
    ebi_mat_permute_columns(&rows, f->order, ctx);
    f->inverse = ebi_mat_new(n, n, eb_mat_field(&f->g), rough.bits);
    ebi_mat_identity(&f->inverse);
    ebi_solve_triangular(&f->inverse, EB_LEFT, EB_LOWER, EB_PLAIN, &triangle, &rough);
    restore_columns(&f->inverse, f->order, ctx);
    eb_mat_clear(&triangle);
}
