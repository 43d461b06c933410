#include "fmm/tree.h"

#include "core/context.h"

/* The root's left edge is a multiple of 2^-GRID_BITS times its radius. */
enum { GRID_BITS = 8 };

/* Cutoffs are stated for 64 bits and grow like the order. A cutoff of 1 stays 1. */
static double scaled_cutoff(ebi_cutoff name, slong accuracy, const eb_ctx *ctx)
{
    return 1 + (double)(ctx->cutoff[name] - 1) * (double)(ebi_max(accuracy, 32) + 8) / 72;
}

bool ebi_fmm_pays(slong sources, slong accuracy, const eb_ctx *ctx)
{
    return sources > 1 && (double)sources >= scaled_cutoff(EBI_CUTOFF_FMM, accuracy, ctx);
}

slong ebi_fmm_near_limit(slong sources, slong accuracy, ebi_fmm_use use, const eb_ctx *ctx)
{
    if (!ebi_fmm_pays(sources, accuracy, ctx)) {
        return sources;
    }
    const double limit = scaled_cutoff(EBI_CUTOFF_FMM_NEAR, accuracy, ctx) * (1 << use);
    return (slong)fmin(limit, 0.75 * (double)sources);
}

static ebi_point centre_of(const ebi_fmm_box *box)
{
    return (ebi_point){box->centre, NULL};
}

static ebi_fmm_box new_box(slong exponent, slong centre_bits, slong parent)
{
    ebi_fmm_box box = {.exponent = exponent, .parent = parent};
    box.child = box.neighbour[0] = box.neighbour[1] = box.multipole = box.local = EBI_FMM_NONE;
    mpfr_init2(box.centre, centre_bits);
    return box;
}

static slong exponent_of(mpfr_srcptr x)
{
    return x && mpfr_regular_p(x) ? mpfr_get_exp(x) : EBI_NO_EXPONENT;
}

/* A box that holds [low, high], for low < high. */
static ebi_fmm_box covering_box(ebi_point low, ebi_point high)
{
    MPFR_DECL_INIT(width, 32);
    ebi_point_sub(width, high, low, NULL);
    mpfr_mul_d(width, width, 1.01, MPFR_RNDU);
    const slong exponent = mpfr_get_exp(width) - 1;
    const slong top = ebi_max(ebi_max(exponent_of(low.pole), exponent_of(low.offset)), exponent);
    ebi_fmm_box box = new_box(exponent, top - exponent + GRID_BITS + 8, EBI_FMM_NONE);
    if (low.offset) {
        mpfr_add(box.centre, low.pole, low.offset, MPFR_RNDD);
    } else {
        mpfr_set(box.centre, low.pole, MPFR_RNDD);
    }
    mpfr_mul_2si(box.centre, box.centre, GRID_BITS - exponent, MPFR_RNDN);
    mpfr_floor(box.centre, box.centre);
    mpfr_add_ui(box.centre, box.centre, 1 << GRID_BITS, MPFR_RNDN);
    mpfr_mul_2si(box.centre, box.centre, exponent - GRID_BITS, MPFR_RNDN);
    return box;
}

static ebi_fmm_box root_box(const ebi_fmm_tree *tree, slong sources, slong targets)
{
    ebi_point low = tree->sources[0];
    ebi_point high = tree->sources[sources - 1];
    if (targets > 0 && ebi_point_cmp(tree->targets[0], low) < 0) {
        low = tree->targets[0];
    }
    if (targets > 0 && ebi_point_cmp(tree->targets[targets - 1], high) > 0) {
        high = tree->targets[targets - 1];
    }
    return covering_box(low, high);
}

/* The part of a run on one side of a box's centre. */
static ebi_run half_of(ebi_run run, const ebi_point *points, const ebi_fmm_box *box, int side)
{
    ebi_run open = run;
    while (open.first < open.end) {
        const slong middle = open.first + ebi_run_length(open) / 2;
        if (ebi_point_cmp(points[middle], centre_of(box)) < 0) {
            open.first = middle + 1;
        } else {
            open.end = middle;
        }
    }
    return side ? (ebi_run){open.first, run.end} : (ebi_run){run.first, open.first};
}

static void add_child(ebi_fmm_tree *tree, slong index, int side)
{
    const ebi_fmm_box *parent = tree->box + index;
    ebi_fmm_box box = new_box(parent->exponent - 1, mpfr_get_prec(parent->centre) + 1, index);
    mpfr_set_si_2exp(box.centre, side ? 1 : -1, box.exponent, MPFR_RNDN);
    mpfr_add(box.centre, box.centre, parent->centre, MPFR_RNDN);
    box.sources = half_of(parent->sources, tree->sources, parent, side);
    box.targets = half_of(parent->targets, tree->targets, parent, side);
    const bool inside = box.sources.end > 0 && box.sources.first < tree->box->sources.end;
    box.wanted = parent->refined && (tree->targets ? ebi_run_length(box.targets) > 0 : inside);
    /* The top two levels have nothing far from them. */
    if (index > 0 && ebi_run_length(box.sources) > 0) {
        box.multipole = tree->multipoles++;
    }
    if (index > 0 && box.wanted) {
        box.local = tree->locals++;
    }
    const slong left = parent->neighbour[0];
    if (side || (left != EBI_FMM_NONE && tree->box[left].child != EBI_FMM_NONE)) {
        box.neighbour[0] = tree->boxes - 1;
        tree->box[tree->boxes - 1].neighbour[1] = tree->boxes;
    }
    tree->box[tree->boxes++] = box;
}

/* A neighbour, or the box itself where there is none. */
static const ebi_fmm_box *beside(const ebi_fmm_tree *tree, const ebi_fmm_box *box, int side)
{
    return box->neighbour[side] == EBI_FMM_NONE ? box : tree->box + box->neighbour[side];
}

static bool crowded(const ebi_fmm_tree *tree, ebi_run near, slong limit)
{
    return ebi_run_length(near) > limit &&
           ebi_point_cmp(tree->sources[near.first], tree->sources[near.end - 1]) != 0;
}

/* Appends the level below the given one. */
static void grow(ebi_fmm_tree *tree, ebi_run level, slong limit)
{
    const slong room = level.end + 2 * ebi_run_length(level);
    tree->box = flint_realloc(tree->box, (size_t)room * sizeof *tree->box);
    for (slong i = level.first; i < level.end; i++) {
        ebi_fmm_box *box = tree->box + i;
        box->near.first = beside(tree, box, 0)->sources.first;
        box->near.end = beside(tree, box, 1)->sources.end;
        box->refined = box->wanted && crowded(tree, box->near, limit);
    }
    for (slong i = level.first; i < level.end; i++) {
        ebi_fmm_box *box = tree->box + i;
        if (box->refined || beside(tree, box, 0)->refined || beside(tree, box, 1)->refined) {
            box->child = tree->boxes;
            add_child(tree, i, 0);
            add_child(tree, i, 1);
        }
    }
}

void ebi_fmm_tree_init(ebi_fmm_tree *tree, const ebi_point *sources, slong source_count,
                       const ebi_point *targets, slong target_count, const ebi_fmm_tables *tables,
                       ebi_fmm_use use, const eb_ctx *ctx)
{
    *tree = (ebi_fmm_tree){tables, sources, targets, ebi_alloc(1, sizeof *tree->box), 1, 0, 0};
    const slong limit = ebi_fmm_near_limit(source_count, tables->accuracy, use, ctx);
    const ebi_run all = {0, source_count};
    const bool expand = crowded(tree, all, limit);
    *tree->box = expand ? root_box(tree, source_count, target_count) : new_box(0, 2, EBI_FMM_NONE);
    tree->box->sources = tree->box->near = all;
    tree->box->targets = (ebi_run){0, target_count};
    tree->box->wanted = true;
    /* Deflation keeps poles 2^-b apart. Anything far closer than that is summed directly. */
    const slong max_depth = 1024 + 4 * ctx->bits;
    ebi_run level = {0, 1};
    for (slong depth = 0; expand && level.first < level.end; depth++) {
        grow(tree, level, depth < max_depth ? limit : source_count);
        level = (ebi_run){level.end, tree->boxes};
    }
}

void ebi_fmm_tree_clear(ebi_fmm_tree *tree)
{
    for (slong i = 0; i < tree->boxes; i++) {
        mpfr_clear(tree->box[i].centre);
    }
    flint_free(tree->box);
}

const ebi_fmm_box *ebi_fmm_leaf_of(const ebi_fmm_tree *tree, ebi_point x)
{
    const ebi_fmm_box *box = tree->box;
    while (box->refined) {
        box = tree->box + box->child + (ebi_point_cmp(x, centre_of(box)) >= 0);
    }
    return box;
}
