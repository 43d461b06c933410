/* The roots of one block from its interlacing set. All of them advance together, in rounds. */
#include "tridiagonal/bini_pan/bracket.h"

typedef struct {
    const ebi_interlacing *block;
    slong n;
    fmpz *roots;
    ebi_bracket *brackets;
    slong active; /* the first brackets are those still open */
    fmpz *points; /* two for each root at most */
    fmpz *values; /* p at each point, then p' */
    uint64_t steps[EBI_STEP_KINDS];
    uint64_t root_rounds, max_rounds;
} search;

/* Evaluates at `count` points, which it leaves unchanged. Their common trailing zeros are dropped,
 * so a round costs what its accuracy needs: the values are those of 2^(k n) p(y / 2^k) and its
 * derivative at y = x / 2^zeros, for k = scale - zeros. Returns `zeros`. */
static slong evaluate(search *s, slong count, bool derivative, eb_ctx *ctx)
{
    slong zeros = s->block->scale;
    for (slong i = 0; i < count; i++) {
        if (!fmpz_is_zero(s->points + i)) {
            zeros = ebi_min(zeros, (slong)fmpz_val2(s->points + i));
        }
    }
    fmpz *points = _fmpz_vec_init(count);
    _fmpz_vec_scalar_fdiv_q_2exp(points, s->points, count, (ulong)zeros);
    fmpz_poly_struct polys[2];
    fmpz_poly_init(polys);
    fmpz_poly_init(polys + 1);
    fmpz_poly_set(polys, s->block->p);
    for (slong i = 0; i < s->n; i++) {
        fmpz_mul_2exp(polys->coeffs + i, polys->coeffs + i,
                      (ulong)((s->block->scale - zeros) * (s->n - i)));
    }
    ebi_poly_count_pass(polys, ctx);
    if (derivative) {
        fmpz_poly_derivative(polys + 1, polys);
        ebi_poly_count_pass(polys + 1, ctx);
    }
    ebi_poly_evaluate(s->values, polys, derivative ? 2 : 1, points, count, ctx);
    fmpz_poly_clear(polys);
    fmpz_poly_clear(polys + 1);
    _fmpz_vec_clear(points, count);
    ebi_tally(ctx, "bini-pan rounds", 1);
    return zeros;
}

/* The sign of x - root, from p(x) at a point of [left, right]: n - 1 - index roots lie above. */
static int side(const search *s, const ebi_bracket *bracket, const fmpz_t value)
{
    return (s->n - 1 - bracket->index) % 2 ? -fmpz_sgn(value) : fmpz_sgn(value);
}

static void midpoint(fmpz_t out, const fmpz_t x, const fmpz_t y)
{
    fmpz_add(out, x, y);
    fmpz_fdiv_q_2exp(out, out, 1);
}

/* Where two poles are within twice their error, their midpoint serves. Elsewhere the interval
 * between their guards can hold no other root, and opens a bracket. */
static void open_brackets(search *s, const fmpz_t error)
{
    const fmpz *poles = s->block->poles;
    for (slong i = 0; i < s->n; i++) {
        ebi_bracket *bracket = s->brackets + s->active;
        fmpz_add(bracket->left, poles + i, error);
        fmpz_sub(bracket->right, poles + i + 1, error);
        midpoint(s->roots + i, poles + i, poles + i + 1);
        if (fmpz_cmp(bracket->left, bracket->right) < 0) {
            fmpz_set(bracket->low, bracket->left);
            fmpz_set(bracket->high, bracket->right);
            bracket->index = i;
            s->active++;
        }
    }
}

/* The first round: a root that lies in a guard is as good as found at its pole. */
static void test_guards(search *s, eb_ctx *ctx)
{
    for (slong k = 0; k < s->active; k++) {
        fmpz_set(s->points + 2 * k, s->brackets[k].left);
        fmpz_set(s->points + 2 * k + 1, s->brackets[k].right);
    }
    evaluate(s, 2 * s->active, false, ctx);
    for (slong k = 0; k < s->active; k++) {
        ebi_bracket *bracket = s->brackets + k;
        const bool in_left = side(s, bracket, s->values + 2 * k) >= 0;
        if (in_left || side(s, bracket, s->values + 2 * k + 1) <= 0) {
            fmpz_set(bracket->low, s->block->poles + bracket->index + !in_left);
            fmpz_set(bracket->high, bracket->low);
        }
    }
}

static void newton(ebi_bracket *bracket, const search *s, slong k, slong zeros, const eb_ctx *ctx)
{
    fmpz *step = s->values + k;
    const fmpz *slope = s->values + s->active + k;
    if (!fmpz_is_zero(slope)) {
        fmpz_mul_2exp(step, step, (ulong)zeros);
        fmpz_tdiv_q(step, step, slope);
        const slong bits = ebi_integer_bits(step);
        /* The division, then the square and the division of the error bound. */
        ebi_count_integer(ctx, 3 * ebi_cost_integer_product(ebi_integer_bits(slope), bits) +
                                   4 * ebi_cost_multiply(bits));
        ebi_bracket_newton(bracket, s->points + k, step, s->n);
    }
}

/* Each round moves an end of every bracket to its trial point, so the search ends. */
static void advance(search *s, eb_ctx *ctx)
{
    bool derivative = false;
    for (slong k = 0; k < s->active; k++) {
        const ebi_step step =
            ebi_bracket_trial(s->points + k, s->brackets + k, s->n, s->block->error_bits);
        derivative = derivative || step == EBI_STEP_NEWTON;
        s->steps[step]++;
    }
    const slong zeros = evaluate(s, s->active, derivative, ctx);
    for (slong k = 0; k < s->active; k++) {
        ebi_bracket *bracket = s->brackets + k;
        const int sign = side(s, bracket, s->values + k);
        if (sign >= 0) {
            fmpz_set(bracket->high, s->points + k);
        }
        if (sign <= 0) {
            fmpz_set(bracket->low, s->points + k);
        }
        if (sign != 0 && derivative) {
            newton(bracket, s, k, zeros, ctx);
        }
    }
}

/* Ends a round: a bracket narrower than twice the poles' error yields its midpoint. */
static void close_brackets(search *s, const eb_ctx *ctx)
{
    slong open = 0;
    for (slong k = 0; k < s->active; k++) {
        const ebi_bracket bracket = s->brackets[k];
        fmpz *root = s->roots + bracket.index;
        /* About ten sums and comparisons went into the bracket this round. */
        ebi_count_integer(ctx, 10 * (double)ebi_integer_bits(bracket.high));
        fmpz_sub(root, bracket.high, bracket.low);
        if (fmpz_sgn(root) > 0 && ebi_integer_bits(root) > s->block->error_bits + 1) {
            s->brackets[k] = s->brackets[open];
            s->brackets[open++] = bracket;
        } else {
            midpoint(root, bracket.low, bracket.high);
        }
    }
    s->root_rounds += (uint64_t)s->active;
    s->max_rounds++;
    s->active = open;
}

static void tally(const search *s, eb_ctx *ctx)
{
    /* Tallies add up, so a maximum is kept by adding only its growth. */
    const uint64_t most = eb_ctx_stage_count(ctx, "bini-pan max rounds");
    ebi_tally(ctx, "bini-pan max rounds", s->max_rounds > most ? s->max_rounds - most : 0);
    ebi_tally(ctx, "bini-pan root rounds", s->root_rounds);
    ebi_tally(ctx, "bini-pan exponent", s->steps[EBI_STEP_EXPONENT]);
    ebi_tally(ctx, "bini-pan bisect", s->steps[EBI_STEP_BISECT]);
    ebi_tally(ctx, "bini-pan newton", s->steps[EBI_STEP_NEWTON]);
}

void ebi_interlaced_roots(fmpz *roots, const ebi_interlacing *block, eb_ctx *ctx)
{
    const slong n = fmpz_poly_degree(block->p);
    search s = {.block = block,
                .n = n,
                .brackets = ebi_alloc(n, sizeof(ebi_bracket)),
                .points = _fmpz_vec_init(2 * n),
                .values = _fmpz_vec_init(2 * n)};
    s.roots = roots;
    fmpz_t error;
    fmpz_init(error);
    fmpz_setbit(error, (ulong)block->error_bits);

    open_brackets(&s, error);
    ebi_tally(ctx, "bini-pan roots", (uint64_t)s.active);
    if (s.active > 0) {
        test_guards(&s, ctx);
        close_brackets(&s, ctx);
    }
    while (s.active > 0 && ebi_poll(ctx, "bini-pan", block->progress) == EB_OK) {
        advance(&s, ctx);
        close_brackets(&s, ctx);
    }
    tally(&s, ctx);

    for (slong i = 0; i < n; i++) {
        fmpz_clear(s.brackets[i].left);
        fmpz_clear(s.brackets[i].low);
        fmpz_clear(s.brackets[i].high);
        fmpz_clear(s.brackets[i].right);
    }
    flint_free(s.brackets);
    _fmpz_vec_clear(s.points, 2 * n);
    _fmpz_vec_clear(s.values, 2 * n);
    fmpz_clear(error);
}
