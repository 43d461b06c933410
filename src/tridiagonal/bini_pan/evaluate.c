/* Counted polynomial arithmetic, and multipoint evaluation by subproduct and remainder trees. */
#include "tridiagonal/bini_pan/bini_pan.h"

static slong height(const fmpz_poly_t p)
{
    return labs(fmpz_poly_max_bits(p));
}

void ebi_poly_count_pass(const fmpz_poly_t p, const eb_ctx *ctx)
{
    ebi_count_integer(ctx, (double)p->length * (double)height(p));
}

/* Kronecker substitution turns a product of polynomials into one of integers. */
static double product_cost(const fmpz_poly_t x, const fmpz_poly_t y)
{
    const slong slot = height(x) + height(y) + ebi_log2_ceil(ebi_min(x->length, y->length));
    return x->length && y->length ? ebi_cost_integer_product(x->length * slot, y->length * slot)
                                  : 0;
}

void ebi_poly_mul(fmpz_poly_t out, const fmpz_poly_t x, const fmpz_poly_t y, const eb_ctx *ctx)
{
    ebi_count_integer(ctx, product_cost(x, y));
    fmpz_poly_mul(out, x, y);
}

static void horner(fmpz_t value, const fmpz_poly_t p, const fmpz_t x, const eb_ctx *ctx)
{
    slong bits = 0;
    fmpz_zero(value);
    for (slong i = p->length - 1; i >= 0; i--) {
        fmpz_mul(value, value, x);
        fmpz_add(value, value, p->coeffs + i);
        bits += ebi_integer_bits(value);
    }
    ebi_count_integer(ctx, ebi_cost_integer_product(bits, ebi_integer_bits(x)) + (double)bits);
}

/* A run of points and the product of x - point over it. */
typedef struct node {
    slong first, count;
    fmpz_poly_t product;
    struct node *children; /* two, or NULL in a leaf */
} node;

typedef struct {
    fmpz *values;
    const fmpz *points;
    slong count, number;
} evaluation;

static void leaf_product(node *leaf, const fmpz *points, const eb_ctx *ctx)
{
    fmpz_poly_t factor;
    fmpz_poly_init(factor);
    fmpz_poly_set_coeff_ui(factor, 1, 1);
    fmpz_poly_one(leaf->product);
    for (slong i = 0; i < leaf->count; i++) {
        fmpz_neg(factor->coeffs, points + leaf->first + i);
        ebi_poly_mul(leaf->product, leaf->product, factor, ctx);
    }
    fmpz_poly_clear(factor);
}

/* Nothing is divided by the product at the root, so it is left out. */
static void build(node *tree, const evaluation *job, slong first, slong count, const eb_ctx *ctx)
{
    *tree = (node){.first = first, .count = count};
    fmpz_poly_init(tree->product);
    if (count > ctx->cutoff[EBI_CUTOFF_HORNER]) {
        tree->children = ebi_alloc(2, sizeof(node));
        build(tree->children, job, first, count / 2, ctx);
        build(tree->children + 1, job, first + count / 2, count - count / 2, ctx);
    }
    if (count == job->count) {
        return;
    }
    if (tree->children) {
        ebi_poly_mul(tree->product, tree->children[0].product, tree->children[1].product, ctx);
    } else {
        leaf_product(tree, job->points, ctx);
    }
}

static void destroy(node *tree)
{
    if (tree->children) {
        destroy(tree->children);
        destroy(tree->children + 1);
        flint_free(tree->children);
    }
    fmpz_poly_clear(tree->product);
}

/* out = p mod q for a monic q, given the series 1 / reverse(q) to the length of the quotient. */
static void reduce(fmpz_poly_t out, const fmpz_poly_t p, const fmpz_poly_t q,
                   const fmpz_poly_t inverse, const eb_ctx *ctx)
{
    const slong degree = q->length - 1;
    const slong terms = p->length - degree;
    fmpz_poly_t quotient;
    fmpz_poly_init(quotient);
    if (terms > 0) {
        fmpz_poly_shift_right(quotient, p, degree);
        fmpz_poly_reverse(quotient, quotient, terms);
        ebi_count_integer(ctx, product_cost(quotient, inverse));
        fmpz_poly_mullow(quotient, quotient, inverse, terms);
        fmpz_poly_reverse(quotient, quotient, terms);
        fmpz_poly_truncate(quotient, degree);
        ebi_count_integer(ctx, product_cost(quotient, q));
        fmpz_poly_mullow(quotient, quotient, q, degree);
    }
    fmpz_poly_sub(out, p, quotient);
    fmpz_poly_truncate(out, degree);
    ebi_poly_count_pass(out, ctx);
    fmpz_poly_clear(quotient);
}

static void remainders(fmpz_poly_struct *out, const fmpz_poly_struct *polys, slong number,
                       const fmpz_poly_t q, eb_ctx *ctx)
{
    slong terms = 1;
    for (slong k = 0; k < number; k++) {
        terms = ebi_max(terms, polys[k].length - q->length + 1);
    }
    fmpz_poly_t inverse;
    fmpz_poly_init(inverse);
    fmpz_poly_reverse(inverse, q, q->length);
    fmpz_poly_inv_series(inverse, inverse, terms);
    ebi_count_integer(ctx, 3 * product_cost(inverse, inverse));
    for (slong k = 0; k < number; k++) {
        reduce(out + k, polys + k, q, inverse, ctx);
    }
    fmpz_poly_clear(inverse);
    ebi_tally(ctx, "bini-pan remainders", (uint64_t)number);
}

static void descend(const evaluation *job, const node *tree, const fmpz_poly_struct *polys,
                    eb_ctx *ctx)
{
    if (!tree->children) {
        for (slong k = 0; k < job->number; k++) {
            for (slong i = tree->first; i < tree->first + tree->count; i++) {
                horner(job->values + k * job->count + i, polys + k, job->points + i, ctx);
            }
        }
        return;
    }
    fmpz_poly_struct *reduced = ebi_alloc(job->number, sizeof *reduced);
    for (slong k = 0; k < job->number; k++) {
        fmpz_poly_init(reduced + k);
    }
    for (int side = 0; side < 2 && !ebi_cancelled(ctx); side++) {
        remainders(reduced, polys, job->number, tree->children[side].product, ctx);
        descend(job, tree->children + side, reduced, ctx);
    }
    for (slong k = 0; k < job->number; k++) {
        fmpz_poly_clear(reduced + k);
    }
    flint_free(reduced);
}

void ebi_poly_evaluate(fmpz *values, const fmpz_poly_struct *polys, slong number,
                       const fmpz *points, slong count, eb_ctx *ctx)
{
    evaluation job = {.points = points, .count = count, .number = number};
    job.values = values;
    node tree;
    build(&tree, &job, 0, count, ctx);
    descend(&job, &tree, polys, ctx);
    destroy(&tree);
}
