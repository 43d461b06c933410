/* The lab's kernels, put together from the recurrences and from two fitted formulas. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../kernels/kernels.h"
#include "../results/text.h"
#include "cli/common/message.h"
#include "cost.h"

/* Fitted to runs on dense random matrices under --paper; docs/lab.md, "Counts". */
static const double bini_pan_constant = 110;
static const double dc_constant = 15;
/* What a step of the sign iteration multiplies the least eigenvalue by. */
static const double sign_gain = 2.4;

typedef struct {
    lab_model model;
    const lab_key *key;
    slong n, cols, bandwidth;
    lab_prediction total;
} problem;

slong lab_paper_bits(slong n, slong goal)
{
    return (slong)ceil((LAB_BETA + 4) * log2((double)n)) + goal;
}

double lab_multiplication_cost(slong bits)
{
    return (double)bits * ceil(log2((double)bits));
}

static void spend(problem *p, lab_cost cost, slong bits)
{
    p->total.flops += cost.sums + cost.products + cost.quotients;
    p->total.bitops += (double)cost.sums * (double)bits +
                       (double)(cost.products + 3 * cost.quotients) * lab_multiplication_cost(bits);
}

static bool is_variant(const problem *p, const char *name)
{
    return strcmp(p->key->variant, name) == 0;
}

static bool by_householder(const problem *p)
{
    return strcmp(p->key->reduction, "householder") == 0;
}

static void products(problem *p, slong m, slong k, slong n, int how, slong times)
{
    lab_cost one = {0};
    lab_cost all = {0};
    lab_cost_product(&one, &p->model, m, k, n, how);
    lab_charge(&all, one, times);
    spend(p, all, p->key->bits);
}

/* Shortcuts skip zeros, and where a bulge cancels, rounding decides which entries are zero. */
static void allow_for_shortcuts(problem *p)
{
    p->total.counted &= lab_key_is_paper(p->key) && p->model.rotation == 1;
}

static lab_cost reduction(problem *p, slong n, slong bandwidth, bool with_q)
{
    lab_cost cost = {0};
    if (by_householder(p)) {
        lab_cost_householder(&cost, &p->model, n, with_q);
    } else {
        lab_cost_schoenhage(&cost, &p->model, n, bandwidth, with_q);
        allow_for_shortcuts(p);
    }
    return cost;
}

/* A round evaluates at n points of b bits, through log n levels of products of n^2 b bits. */
static void integer_stage(problem *p, slong order, slong bits)
{
    const double n = (double)order;
    const double size = n * n * (double)bits;
    p->total.bitops += bini_pan_constant * size * log2(size) * log2(n);
}

static void values(problem *p, slong n, slong bandwidth, slong bits)
{
    spend(p, reduction(p, n, bandwidth, false), bits);
    integer_stage(p, n, bits);
}

static void vectors(problem *p, slong n, slong bandwidth)
{
    const lab_integer half = (lab_integer)(dc_constant / 2 * (double)p->key->bits) * n * n;
    spend(p, reduction(p, n, bandwidth, true), p->key->bits);
    spend(p, (lab_cost){half, half, 0}, p->key->bits);
    products(p, n, n, n, LAB_SET, bandwidth > 1);
    p->total.counted = false;
}

static void multiply(problem *p)
{
    products(p, p->n, p->cols, p->n, LAB_SET, 1);
}

static void qr(problem *p)
{
    lab_cost cost = {0};
    lab_cost_qr(&cost, &p->model, p->n, p->cols, FLINT_MIN(p->n, p->cols));
    spend(p, cost, p->key->bits);
}

/* On the band of lab_pentadiagonal. */
static void step(problem *p)
{
    const slong block = lab_block_order(p->n, p->bandwidth);
    const lab_halving h = {&p->model, FLINT_MIN(p->bandwidth, 2 * block), block, true};
    lab_cost cost = {0};
    if (strcmp(p->key->kernel, "halve") == 0) {
        lab_cost_halving(&cost, &h, p->n);
    } else {
        lab_cost_rotation(&cost, &h, p->n, strcmp(p->key->kernel, "chase") == 0);
    }
    allow_for_shortcuts(p);
    spend(p, cost, p->key->bits);
}

static void tridiagonalize(problem *p)
{
    spend(p, reduction(p, p->n, p->bandwidth, is_variant(p, "q")), p->key->bits);
}

static void bini_pan(problem *p)
{
    integer_stage(p, p->n, p->key->bits);
    p->total.counted = false;
}

static void eigvals(problem *p)
{
    if (is_variant(p, "vectors")) {
        vectors(p, p->n, p->bandwidth);
    } else {
        values(p, p->n, p->bandwidth, p->key->bits);
    }
}

static void svd(problem *p)
{
    const slong k = FLINT_MIN(p->n, p->cols);
    const slong m = FLINT_MAX(p->n, p->cols);
    products(p, k, m, k, LAB_LOWER, 1);
    vectors(p, k, k - 1);
    products(p, m, k, k, LAB_SET, 1);
}

/* Squares eps from 1/2 until it is 2^-bits, or the square of that on a Gramian. */
static void squaring(problem *p)
{
    const bool gramian = strcmp(p->key->kernel, "gap") != 0;
    const slong k = FLINT_MIN(p->n, p->cols);
    lab_cost round = reduction(p, k, gramian ? k - 1 : p->bandwidth, false);
    lab_cost_product(&round, &p->model, k, gramian ? FLINT_MAX(p->n, p->cols) : 0, k, LAB_LOWER);
    for (slong goal = 1; goal < (gramian ? 4 : 2) * p->key->bits; goal *= 2) {
        spend(p, round, lab_paper_bits(k, goal));
        integer_stage(p, k, lab_paper_bits(k, goal));
    }
    p->total.counted = false;
}

static void pencil(problem *p)
{
    lab_cost cost = {0};
    lab_cost_congruence(&cost, &p->model, p->n);
    spend(p, cost, p->key->bits);
    values(p, p->n, p->n - 1, p->key->bits);
}

/* For a gap of |A| / n. */
static void projector(problem *p)
{
    const double steps = log2((double)p->n) / log2(sign_gain) + log2((double)p->key->bits);
    values(p, p->n, p->bandwidth, p->key->bits);
    products(p, p->n, p->n, p->n, LAB_LOWER, 2 * (slong)ceil(steps));
    p->total.counted = false;
}

/* Without the tridiagonal solves, which take O(n^2). */
static void inverse(problem *p)
{
    spend(p, reduction(p, 2 * p->n, 2 * p->n - 1, true), p->key->bits);
    products(p, p->n, 2 * p->n, p->n, LAB_SET, 1);
    p->total.counted = false;
}

static const struct {
    const char *kernel;
    void (*count)(problem *p);
    const char *only; /* the one variant that has a model; NULL for all */
} models[] = {
    {"multiply", multiply, NULL},
    {"qr", qr, NULL},
    {"rotate", step, NULL},
    {"chase", step, NULL},
    {"halve", step, NULL},
    {"tridiagonalize", tridiagonalize, NULL},
    {"bini-pan", bini_pan, NULL},
    {"eigvals", eigvals, NULL},
    {"svd", svd, NULL},
    {"sigma", squaring, NULL},
    {"cond", squaring, NULL},
    {"gap", squaring, NULL},
    {"pencil", pencil, NULL},
    {"projector", projector, "sign"},
    {"inverse", inverse, "reduction"},
};

/* Whether the family is `name` or `name:K`, and then sets *k if there is one. */
static bool is_family(const char *family, const char *name, slong *k)
{
    const size_t length = strcspn(family, ":");
    const bool same = length == strlen(name) && strncmp(family, name, length) == 0;
    if (same && family[length]) {
        *k = strtol(family + length + 1, NULL, 10);
    }
    return same;
}

static eb_status find_shape(problem *p, const eb_exact *matrix)
{
    const char *family = p->key->family;
    const bool hermitian = lab_kernel_named(p->key->kernel)->shape == LAB_HERMITIAN;
    slong band = 4;
    if (matrix && !eb_exact_is_complex(matrix)) {
        p->cols = eb_exact_cols(matrix);
        p->bandwidth = eb_exact_bandwidth(matrix);
    } else if (hermitian && is_family(family, "random-banded", &band)) {
        p->bandwidth = FLINT_MIN(band, p->bandwidth);
    } else if (hermitian && is_family(family, "random-tridiagonal", &band)) {
        p->bandwidth = FLINT_MIN(1, p->bandwidth);
    } else if (!is_family(family, "random", &band) &&
               !is_family(family, "random-definite", &band) &&
               (hermitian || !is_family(family, "random-general", &p->cols))) {
        return cli_say(EB_ERR_ARGUMENT,
                       "%s has no model on %s: counts are for real matrices, "
                       "from a file or from a random family that suits the kernel",
                       p->key->kernel, family);
    }
    if (FLINT_MAX(p->n, p->cols) > LAB_MAX_MODEL_ORDER) {
        return cli_say(EB_ERR_LIMIT, "the size is past the limit of %d", LAB_MAX_MODEL_ORDER);
    }
    return p->cols < 1 ? cli_say(EB_ERR_ARGUMENT, "%s has no columns", family) : EB_OK;
}

/* What of the settings has no model; NULL if all have. */
static const char *unmodelled(const problem *p, const char *only)
{
    const lab_key *key = p->key;
    if (only && !is_variant(p, only)) {
        return "this variant";
    }
    if (*key->method && strcmp(key->method, lab_paper_method(key)) != 0) {
        return "a method other than the paper's";
    }
    if (strcmp(key->multiply, "strassen") != 0 && strcmp(key->multiply, "classical") != 0) {
        return "a product other than strassen and classical";
    }
    if (by_householder(p) && p->bandwidth < p->n - 1) {
        return "Householder's reduction of a band";
    }
    return p->model.rotation > LAB_MAX_PLANE_ROWS ? "a cutoff rotation above 64" : NULL;
}

eb_status lab_predict(lab_prediction *out, const lab_key *key, const eb_exact *matrix, double omega,
                      eb_ctx *ctx)
{
    size_t k = 0;
    while (k < LAB_COUNT(models) && strcmp(models[k].kernel, key->kernel) != 0) {
        k++;
    }
    if (k == LAB_COUNT(models)) {
        return cli_say(EB_ERR_ARGUMENT, "the count of %s depends on its data; run a sweep",
                       key->kernel);
    }
    problem p = {.key = key,
                 .n = key->n,
                 .cols = key->n,
                 .bandwidth = key->n - 1,
                 .total.counted = omega == 0};
    eb_status status = lab_apply_settings(ctx, key);
    p.model.strassen =
        strcmp(key->multiply, "strassen") == 0 ? eb_ctx_cutoff(ctx, "strassen") : WORD_MAX;
    p.model.rotation = eb_ctx_cutoff(ctx, "rotation");
    p.model.omega = omega;
    status = status != EB_OK ? status : find_shape(&p, matrix);
    if (status == EB_OK && unmodelled(&p, models[k].only)) {
        status = cli_say(EB_ERR_ARGUMENT, "there is no model for %s; run a sweep",
                         unmodelled(&p, models[k].only));
    }
    if (status == EB_OK) {
        models[k].count(&p);
    }
    *out = p.total;
    return status;
}
