/* A plane rotation in fixed point.
 *
 * docs/proofs.md, "Plane rotations in fixed point", bounds the error of exactly these operations: a
 * change to the arithmetic here or in limbs/limbs.h must be made there too. */
#include "reduce/fixed.h"

enum { MAX_PARTS = 4, MAX_LIMBS = EBI_FIXED_MAX_LIMBS };

/* Of the parts Re x, Re y, Im x, Im y, part k of (x, y) G is the sum over l of part l times part
 * k xor l of (c, s), negated as follows. */
static const bool negated[MAX_PARTS][MAX_PARTS] = {{0, 0, 1, 1}, {1, 0, 1, 0}, {0}, {0, 1, 1, 0}};

/* G, or its conjugate. */
typedef struct {
    const ebi_fixed_band *a;
    const mp_limb_t *offset;              /* 1/2 - the sum of the moduli / 2, modulo 1 */
    mp_limb_t flip[MAX_PARTS][MAX_PARTS]; /* all ones for a negative term */
} rotation;

EBI_LIMB_FUNCTION mp_limb_t *part_of(mp_limb_t *x, mp_limb_t *y, slong part, slong length)
{
    return (part % 2 ? y : x) + part / 2 * length;
}

EBI_LIMB_FUNCTION bool is_zero(const mp_limb_t *x, slong planes, slong length)
{
    for (slong i = planes * length - 1; i >= 0; i--) {
        if (x[i] != (i % length + 1 < length ? 0 : EBI_TOP_BIT)) {
            return false;
        }
    }
    return true;
}

/* Part k of the rotated pair: the offset plus a short product for each part. */
EBI_LIMB_FUNCTION void combine(mp_limb_t *restrict out, const mp_limb_t *pair, const rotation *g,
                               slong k, slong parts, slong length)
{
    ebi_column sum = {0, 0};
    EBI_EACH_LIMB(slong c = 0; c < length; c++)
    {
        EBI_EACH_LIMB(slong l = 0; l < parts; l++)
        {
            ebi_column_add(&sum, g->a->modulus[k ^ l], pair + l * length, g->flip[k][l], c, length);
        }
        ebi_column_end(out, &sum, c);
        sum.low += g->offset[c];
    }
    ebi_column_end(out, &sum, length);
}

/* `count` pairs, `step` limbs apart. Returns how many of them were not zero. */
EBI_LIMB_FUNCTION slong rotate_run(mp_limb_t *x, mp_limb_t *y, slong step, slong count,
                                   const rotation *g, slong parts, slong length)
{
    slong rotated = 0;
    for (slong at = 0; at < count * step; at += step) {
        if (is_zero(x + at, parts / 2, length) && is_zero(y + at, parts / 2, length)) {
            continue;
        }
        mp_limb_t pair[MAX_PARTS * MAX_LIMBS];
        EBI_EACH_LIMB(slong l = 0; l < parts; l++)
        {
            memcpy(pair + l * length, part_of(x + at, y + at, l, length),
                   (size_t)length * sizeof *x);
        }
        EBI_EACH_LIMB(slong k = 0; k < parts; k++)
        {
            combine(part_of(x + at, y + at, k, length), pair, g, k, parts, length);
        }
        rotated++;
    }
    return rotated;
}

EBI_LIMB_FUNCTION slong rotate_field(mp_limb_t *x, mp_limb_t *y, slong step, slong count,
                                     const rotation *g, slong length)
{
    return g->a->planes == 1 ? rotate_run(x, y, step, count, g, 2, length)
                             : rotate_run(x, y, step, count, g, 4, length);
}

static slong rotate_pairs(mp_limb_t *x, mp_limb_t *y, slong step, slong count, const rotation *g)
{
    switch (g->a->length) {
    case 2:
        return rotate_field(x, y, step, count, g, 2);
    case 3:
        return rotate_field(x, y, step, count, g, 3);
    case 4:
        return rotate_field(x, y, step, count, g, 4);
    case 5:
        return rotate_field(x, y, step, count, g, 5);
    default:
        return rotate_field(x, y, step, count, g, g->a->length);
    }
}

/* Splits a number into its modulus, which is below 1/2, and its sign, which is returned. */
static bool split(mp_limb_t *modulus, const mp_limb_t *x, slong length)
{
    const bool negative = x[length - 1] < EBI_TOP_BIT;
    if (negative) {
        mpn_neg(modulus, x, length);
    } else {
        mpn_copyi(modulus, x, length);
    }
    modulus[length - 1] &= ~EBI_TOP_BIT;
    return negative;
}

/* Sets (c, s) = (x, y) / floor(r), r = |(x, y)|, with the pair first scaled so that its largest
 * part is in [1/4, 1/2). Quotients round down, and 1 gives way to the fraction below it. */
static void generate(ebi_fixed_band *a, mp_limb_t *x, mp_limb_t *y)
{
    const slong length = a->length;
    const slong parts = 2 * a->planes;
    /* Each part stands above enough zero limbs to be scaled, and divided, where it is. */
    mp_limb_t wide[MAX_PARTS][3 * MAX_LIMBS];
    mp_limb_t all[MAX_LIMBS];
    mpn_zero(all, length);
    for (slong l = 0; l < parts; l++) {
        mpn_zero(wide[l], 2 * length);
        a->negative[l] = split(wide[l] + 2 * length, part_of(x, y, l, length), length);
        mpn_ior_n(all, all, wide[l] + 2 * length, length);
    }
    slong top = length - 1;
    while (top > 0 && all[top] == 0) {
        top--;
    }
    const slong shift = (length - 1 - top) * FLINT_BITS + __builtin_clzl(all[top] | 1) - 1;
    const slong skip = length - shift / FLINT_BITS;
    mp_limb_t sum[2 * MAX_LIMBS], spare[2 * MAX_LIMBS], r[MAX_LIMBS], quotient[MAX_LIMBS + 1];
    mpn_zero(sum, 2 * length);
    for (slong l = 0; l < parts; l++) {
        mp_limb_t *scaled = wide[l] + skip + length;
        if (shift % FLINT_BITS != 0) {
            mpn_lshift(scaled, scaled, length, (unsigned)(shift % FLINT_BITS));
        }
        mpn_sqr(spare, scaled, length);
        mpn_add_n(sum, sum, spare, 2 * length);
    }
    mpn_sqrtrem(r, NULL, sum, 2 * length);
    for (slong l = 0; l < parts; l++) {
        mpn_tdiv_qr(quotient, spare, 0, wide[l] + skip, 2 * length, r, length);
        for (slong i = 0; i < length; i++) {
            a->modulus[l][i] = quotient[length] ? ~(mp_limb_t)0 : quotient[i];
        }
    }
}

/* The latest rotation as it acts from the right, and from the left. */
static void prepare(rotation *right, rotation *left, mp_limb_t *offset, const ebi_fixed_band *a)
{
    mp_limb_t half[MAX_LIMBS];
    right->a = left->a = a;
    right->offset = left->offset = offset;
    ebi_limbs_set_half(offset, a->length);
    for (slong k = 0; k < 2 * a->planes; k++) {
        mpn_rshift(half, a->modulus[k], a->length, 1);
        mpn_sub_n(offset, offset, half, a->length);
        for (slong l = 0; l < 2 * a->planes; l++) {
            right->flip[k][l] = ebi_limb_mask(negated[k][l] != a->negative[k ^ l]);
            left->flip[k][l] = (k ^ l) < 2 ? right->flip[k][l] : ~right->flip[k][l];
        }
    }
}

/* B = G* (B G) for the diagonal block at index i. */
static slong rotate_diagonal(ebi_fixed_band *a, slong i, const rotation *right,
                             const rotation *left)
{
    const slong length = a->length;
    mp_limb_t *first = ebi_fixed_band_entry(a, i, i);
    mp_limb_t *lower = ebi_fixed_band_entry(a, i + 1, i);
    mp_limb_t *second = ebi_fixed_band_entry(a, i + 1, i + 1);
    mp_limb_t upper[2 * MAX_LIMBS];
    mpn_copyi(upper, lower, length);
    if (a->planes == 2) {
        mpn_neg(upper + length, lower + length, length);
    }
    slong pairs = rotate_pairs(first, upper, 1, 1, right);
    pairs += rotate_pairs(lower, second, 1, 1, right);
    pairs += rotate_pairs(first, lower, 1, 1, left);
    pairs += rotate_pairs(upper, second, 1, 1, left);
    if (a->planes == 2) {
        ebi_limbs_set_half(first + length, length);
        ebi_limbs_set_half(second + length, length);
    }
    return pairs;
}

bool ebi_fixed_band_rotate(ebi_fixed_band *a, ebi_window w, const eb_ctx *ctx)
{
    const slong size = a->planes * a->length;
    mp_limb_t *x = ebi_fixed_band_entry(a, w.first, w.left);
    mp_limb_t *y = x + size;
    if (is_zero(y, a->planes, a->length)) {
        return false;
    }
    rotation right, left;
    mp_limb_t offset[MAX_LIMBS];
    generate(a, x, y);
    prepare(&right, &left, offset, a);
    slong pairs = rotate_pairs(x, y, a->room * size, w.first - w.left, &left);
    for (slong p = 0; p < a->planes; p++) {
        ebi_limbs_set_half(y + p * a->length, a->length);
    }
    pairs += rotate_diagonal(a, w.first, &right, &left);
    if (w.end > w.last) {
        pairs += rotate_pairs(ebi_fixed_band_entry(a, w.last, w.first),
                              ebi_fixed_band_entry(a, w.last, w.first + 1), size, w.end - w.last,
                              &right);
    }
    const slong parts = 2 * a->planes;
    ebi_count(ctx, EB_COUNT_MUL, (pairs * parts + 1) * parts, ctx->bits);
    ebi_count(ctx, EB_COUNT_ADD, (pairs * parts + 1) * (parts - 1), ctx->bits);
    ebi_count(ctx, EB_COUNT_DIV, parts, ctx->bits);
    ebi_count(ctx, EB_COUNT_SQRT, 1, ctx->bits);
    a->rotations++;
    return true;
}
