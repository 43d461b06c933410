#include "tridiagonal/bini_pan/bracket.h"

/* Bits of a trial point below the width of its bracket. */
enum { TRIAL_BITS = 16 };

static void round_down(fmpz_t x, slong zeros)
{
    fmpz_fdiv_q_2exp(x, x, (ulong)zeros);
    fmpz_mul_2exp(x, x, (ulong)zeros);
}

/* Every other root is farther than this from every point of [low, high]. */
static void clearance(fmpz_t out, const ebi_bracket *bracket, const fmpz_t low, const fmpz_t high)
{
    fmpz_t other;
    fmpz_init(other);
    fmpz_sub(out, low, bracket->left);
    fmpz_sub(other, bracket->right, high);
    if (fmpz_cmp(other, out) < 0) {
        fmpz_swap(out, other);
    }
    fmpz_clear(other);
}

/* The multiple of 2^(bits - 1) whose distance from an end has exactly `bits` bits. */
static void point_at_exponent(fmpz_t x, const ebi_bracket *bracket, bool from_left, slong bits)
{
    if (from_left) {
        fmpz_cdiv_q_2exp(x, bracket->left, (ulong)(bits - 1));
        fmpz_add_ui(x, x, 1);
    } else {
        fmpz_fdiv_q_2exp(x, bracket->right, (ulong)(bits - 1));
        fmpz_sub_ui(x, x, 1);
    }
    fmpz_mul_2exp(x, x, (ulong)(bits - 1));
}

ebi_step ebi_bracket_trial(fmpz_t x, const ebi_bracket *bracket, slong n, slong least_bits)
{
    fmpz_t width;
    fmpz_t near;
    fmpz_init(width);
    fmpz_init(near);
    fmpz_sub(width, bracket->high, bracket->low);
    clearance(near, bracket, bracket->low, bracket->high);
    fmpz_add(x, near, width);
    const slong inner = ebi_max(ebi_integer_bits(near), least_bits);
    const slong outer = ebi_integer_bits(x);
    /* The first halving tells which end is the nearer. */
    const bool halved =
        !fmpz_equal(bracket->low, bracket->left) || !fmpz_equal(bracket->high, bracket->right);

    ebi_step step = EBI_STEP_EXPONENT;
    if (halved && outer - inner > 2) {
        fmpz_sub(x, bracket->low, bracket->left);
        point_at_exponent(x, bracket, fmpz_equal(x, near), (inner + outer + 1) / 2);
    } else {
        fmpz_add(x, bracket->low, bracket->high);
        fmpz_fdiv_q_2exp(x, x, 1);
        round_down(x, ebi_max(ebi_integer_bits(width) - TRIAL_BITS, 0));
        fmpz_mul_si(width, width, n);
        step = fmpz_cmp(width, near) <= 0 ? EBI_STEP_NEWTON : EBI_STEP_BISECT;
    }
    fmpz_clear(width);
    fmpz_clear(near);
    return step;
}

/* With N = p(x) / p'(x), 1 / N = 1 / (x - root) + s, where s sums 1 / (x - other root), so that
 * |s| < n / clearance. Hence x - N - root = N^2 s / (1 - N s), at most 2 N^2 |s| if |N s| <= 1/2.
 */
void ebi_bracket_newton(ebi_bracket *bracket, const fmpz_t x, const fmpz_t step, slong n)
{
    fmpz *v = _fmpz_vec_init(3);
    fmpz *size = v;
    fmpz *radius = v + 1;
    fmpz *end = v + 2;
    clearance(end, bracket, x, x);
    fmpz_abs(size, step);
    fmpz_add_ui(size, size, 1);
    fmpz_mul_si(radius, size, 2 * n);
    if (fmpz_cmp(radius, end) <= 0) {
        fmpz_mul(radius, radius, size);
        fmpz_cdiv_q(radius, radius, end);
        fmpz_add_ui(radius, radius, 1);
        fmpz_sub(end, x, step);
        fmpz_sub(end, end, radius);
        if (fmpz_cmp(end, bracket->low) > 0) {
            fmpz_set(bracket->low, end);
        }
        fmpz_addmul_ui(end, radius, 2);
        if (fmpz_cmp(end, bracket->high) < 0) {
            fmpz_set(bracket->high, end);
        }
    }
    _fmpz_vec_clear(v, 3);
}
