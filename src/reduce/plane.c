/* Plane rotations G = [c -s*; s c*] of a band, in floating point.
 *
 * docs/proofs.md, "Plane rotations", bounds the error of exactly these operations: a change to the
 * arithmetic here must be made there too. */
#include "reduce/steps.h"

/* A pair (x, y) is the real numbers Re x, Re y and, if complex, Im x, Im y. */
enum { MAX_PARTS = 4 };

/* The scratch space. Conjugation exchanges each imaginary part with its neighbour. */
enum {
    C_IM,
    MINUS_C_IM,
    S_IM,
    MINUS_S_IM,
    C_RE,
    S_RE,
    MINUS_S_RE,
    UPPER_RE,
    UPPER_IM,
    TERMS,
    SCRATCH_SIZE = TERMS + MAX_PARTS * MAX_PARTS
};

/* (x, y) G as a real orthogonal matrix; its leading quarter is the real case. */
static const int coefficient[MAX_PARTS][MAX_PARTS] = {
    {C_RE, S_RE, MINUS_C_IM, MINUS_S_IM},
    {MINUS_S_RE, C_RE, MINUS_S_IM, C_IM},
    {C_IM, S_IM, C_RE, S_RE},
    {S_IM, MINUS_C_IM, MINUS_S_RE, C_RE},
};

/* The parts of (c, s). */
static const int quotient[MAX_PARTS] = {C_RE, S_RE, C_IM, S_IM};

typedef struct {
    mpfr_ptr part[MAX_PARTS];
    int parts;
} pair;

ebi_rotator ebi_rotator_new(eb_band *a, const ebi_reduce_options *options, eb_ctx *ctx)
{
    return (ebi_rotator){.a = a,
                         .scratch = ebi_mat_new(SCRATCH_SIZE, 1, EB_REAL, a->lower.bits),
                         .observer = options ? options->observer : NULL,
                         .ctx = ctx,
                         .transform_ctx =
                             options && options->transform_ctx ? options->transform_ctx : ctx};
}

/* Row i of a matrix of two columns. */
static pair pair_at(const eb_mat *a, slong i)
{
    return (pair){{eb_mat_re(a, i, 0), eb_mat_re(a, i, 1), eb_mat_im(a, i, 0), eb_mat_im(a, i, 1)},
                  a->im ? 4 : 2};
}

/* (x, y) becomes (x, y) G on the right, or its transpose becomes G* times itself on the left. */
static void rotate_pair(mpfr_ptr scratch, const pair *z, eb_side side, const eb_ctx *ctx)
{
    mpfr_ptr term = scratch + TERMS;
    int terms = 0;
    for (int l = 0; l < z->parts; l++) {
        if (mpfr_zero_p(z->part[l])) {
            continue;
        }
        for (int k = 0; k < z->parts; k++) {
            const int index = coefficient[k][l];
            mpfr_srcptr factor = scratch + (side == EB_LEFT && index < C_RE ? index ^ 1 : index);
            ebi_rounded(mpfr_mul, term + (k * MAX_PARTS + terms), factor, z->part[l], ctx);
        }
        terms++;
    }
    if (terms == 0) {
        return;
    }
    for (int k = 0; k < z->parts; k++, term += MAX_PARTS) {
        if (terms == 1) {
            mpfr_set(z->part[k], term, MPFR_RNDN);
        }
        for (int l = 1; l < terms; l++) {
            ebi_rounded(mpfr_add, z->part[k], l == 1 ? term : z->part[k], term + l, ctx);
        }
    }
    ebi_count(ctx, EB_COUNT_MUL, (slong)z->parts * terms, mpfr_get_prec(scratch));
    ebi_count(ctx, EB_COUNT_ADD, (slong)z->parts * (terms - 1), mpfr_get_prec(scratch));
}

static void rotate_rows(mpfr_ptr scratch, const eb_mat *a, slong first, eb_side side,
                        const eb_ctx *ctx)
{
    for (slong i = first; i < a->rows; i++) {
        const pair z = pair_at(a, i);
        rotate_pair(scratch, &z, side, ctx);
    }
}

/* B = G* (B G) for the diagonal block, whose upper entry is held in the scratch space. */
static void rotate_diagonal(mpfr_ptr scratch, const eb_mat *b, const eb_ctx *ctx)
{
    const pair bottom = pair_at(b, 1);
    const int parts = bottom.parts;
    const pair top = {{b->re, scratch + UPPER_RE, b->im, scratch + UPPER_IM}, parts};
    const pair left = {{top.part[0], bottom.part[0], top.part[2], bottom.part[2]}, parts};
    const pair right = {{top.part[1], bottom.part[1], top.part[3], bottom.part[3]}, parts};
    mpfr_set(top.part[1], bottom.part[0], MPFR_RNDN);
    if (b->im) {
        mpfr_neg(top.part[3], bottom.part[2], MPFR_RNDN);
    }
    rotate_pair(scratch, &top, EB_RIGHT, ctx);
    rotate_pair(scratch, &bottom, EB_RIGHT, ctx);
    rotate_pair(scratch, &left, EB_LEFT, ctx);
    rotate_pair(scratch, &right, EB_LEFT, ctx);
    if (b->im) {
        mpfr_set_zero(top.part[2], 1);
        mpfr_set_zero(bottom.part[3], 1);
    }
}

static void negate_coefficients(mpfr_ptr scratch)
{
    mpfr_neg(scratch + MINUS_S_RE, scratch + S_RE, MPFR_RNDN);
    mpfr_neg(scratch + MINUS_C_IM, scratch + C_IM, MPFR_RNDN);
    mpfr_neg(scratch + MINUS_S_IM, scratch + S_IM, MPFR_RNDN);
}

/* Sets (c, s) = (x, y) / r for r = |(x, y)|, and x = r. */
static void generate(mpfr_ptr scratch, const pair *z, const eb_ctx *ctx)
{
    mpfr_ptr r = scratch + TERMS;
    ebi_fl_mul(r, z->part[0], z->part[0], ctx);
    for (int l = 1; l < z->parts; l++) {
        ebi_fl_mul(r + 1, z->part[l], z->part[l], ctx);
        ebi_fl_add(r, r, r + 1, ctx);
    }
    ebi_fl_sqrt(r, r, ctx);
    for (int l = 0; l < z->parts; l++) {
        ebi_fl_div(scratch + quotient[l], z->part[l], r, ctx);
        mpfr_set_zero(z->part[l], 1);
    }
    mpfr_set(z->part[0], r, MPFR_RNDN);
    negate_coefficients(scratch);
}

static bool rotate_floating(ebi_rotator *rotator, ebi_window window)
{
    const eb_band *a = rotator->a;
    eb_mat target = ebi_mat_entry(&a->lower, window.first + 1, window.left);
    const slong exponent = ebi_mat_exponent(&target);
    if (exponent == EBI_NO_EXPONENT) {
        return false;
    }
    if (rotator->observer) {
        rotator->observer->plane_rotations += rotator->ctx->rounding == EB_ROUNDING_NEAREST ? 1 : 2;
    }
    if (exponent < EBI_NEGLIGIBLE) {
        ebi_mat_zero(&target);
        return false;
    }
    mpfr_ptr scratch = rotator->scratch.re;
    const eb_mat rows = ebi_window_left(a, window);
    const eb_mat left = ebi_mat_transposed(&rows);
    const eb_mat diagonal = eb_mat_view(&a->lower, window.first, window.first, 2, 2);
    const eb_mat below = ebi_window_below(a, window);
    const pair pivot = pair_at(&left, 0);
    generate(scratch, &pivot, rotator->ctx);
    rotate_rows(scratch, &left, 1, EB_LEFT, rotator->ctx);
    rotate_diagonal(scratch, &diagonal, rotator->ctx);
    rotate_rows(scratch, &below, 0, EB_RIGHT, rotator->ctx);
    return true;
}

bool ebi_rotate_plane(ebi_rotator *rotator, ebi_window window, const eb_mat *q)
{
    ebi_fixed_band *fixed = &rotator->fixed;
    mpfr_ptr scratch = rotator->scratch.re;
    const bool rotated = fixed->limbs ? ebi_fixed_band_rotate(fixed, window, rotator->ctx)
                                      : rotate_floating(rotator, window);
    if (rotated && q && fixed->limbs) {
        for (int l = 0; l < 2 * fixed->planes; l++) {
            ebi_fixed_band_coefficient(scratch + quotient[l], fixed, l);
        }
        negate_coefficients(scratch);
    }
    if (rotated && q) {
        rotate_rows(scratch, q, 0, EB_RIGHT, rotator->transform_ctx);
    }
    return rotated;
}
