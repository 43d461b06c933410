/* Building an exact matrix from entries in any order. */
#include "core/process/memory.h"
#include "matrix/computed.h"

typedef struct {
    int32_t row, col;
    fmpq re, im;
    ebi_extent *extent; /* NULL for an exact entry */
    ebi_node node;      /* of a computed entry, whose other parts are zero */
} triplet;

struct eb_builder {
    slong rows, cols;
    triplet *entries;
    slong count, capacity;
    double limb_bytes; /* held by long numerators and denominators, and by extents */
    double checked_bytes;
    bool internal; /* no input, so its exponents have no limit */
    bool discs;    /* some ball is complex, whatever its midpoint */
    ebi_draft *draft;
};

/* The least that any driver needs for a row. Asking at once refuses a vast, nearly empty matrix
 * before the seconds that it takes to build. */
enum { ROW_BYTES = 256 };

eb_status ebi_builder_internal(eb_builder **out, slong rows, slong cols, eb_ctx *ctx)
{
    const eb_status status =
        ebi_check_memory(ctx, (double)ebi_max(rows, cols) * ROW_BYTES, "the input matrix");
    *out = NULL;
    if (status == EB_OK) {
        *out = ebi_alloc(1, sizeof **out);
        **out = (eb_builder){.rows = rows, .cols = cols, .internal = true};
    }
    return status;
}

eb_status eb_builder_new(eb_builder **out, slong rows, slong cols, eb_ctx *ctx)
{
    *out = NULL;
    if (rows < 0 || cols < 0) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "a matrix cannot be %ld x %ld", rows, cols);
    }
    if (rows > EB_MAX_DIMENSION || cols > EB_MAX_DIMENSION) {
        return ebi_fail(ctx, EB_ERR_LIMIT, "%ld x %ld is past the limit of %d rows or columns",
                        rows, cols, EB_MAX_DIMENSION);
    }
    const eb_status status = ebi_builder_internal(out, rows, cols, ctx);
    if (status == EB_OK) {
        (*out)->internal = false;
    }
    return status;
}

static void clear_triplet(triplet *entry)
{
    fmpq_clear(&entry->re);
    fmpq_clear(&entry->im);
    flint_free(entry->extent);
}

void eb_builder_free(eb_builder *builder)
{
    if (!builder) {
        return;
    }
    for (slong k = 0; k < builder->count; k++) {
        clear_triplet(builder->entries + k);
    }
    ebi_draft_free(builder->draft);
    flint_free(builder->entries);
    flint_free(builder);
}

static bool is_short(const fmpq *q)
{
    return !q || (!COEFF_IS_MPZ(*fmpq_numref(q)) && !COEFF_IS_MPZ(*fmpq_denref(q)));
}

static bool in_range(const fmpq *q)
{
    return is_short(q) || labs((slong)fmpz_bits(fmpq_numref(q)) -
                               (slong)fmpz_bits(fmpq_denref(q))) <= EB_MAX_EXPONENT;
}

static double limb_bytes(const fmpq *q)
{
    const double overhead = 64;
    return is_short(q)
               ? 0
               : overhead + 8.0 * (double)(fmpz_size(fmpq_numref(q)) + fmpz_size(fmpq_denref(q)));
}

enum { FINISHED_BYTES = 3 * sizeof(slong) + sizeof(fmpq) };

eb_status ebi_check_dense_input(slong rows, slong cols, double limbs, eb_ctx *ctx)
{
    const double entry = sizeof(triplet) + FINISHED_BYTES + limbs;
    return ebi_check_memory(ctx, (double)rows * (double)cols * entry, "the input matrix");
}

/* With the arrays that the finished matrix has for its computed entries. */
static double draft_bytes(const eb_builder *builder)
{
    const ebi_draft *draft = builder->draft;
    return !draft || draft->graph.count == 0
               ? 0
               : ebi_graph_bytes(&draft->graph) + 2 * draft->first.bytes +
                     (double)builder->count * (sizeof(ebi_node) + sizeof(mag_struct));
}

/* Makes room for one more entry. The estimate includes the finished matrix, and is checked each
 * time it has grown by an eighth. */
static eb_status reserve(eb_builder *builder, eb_ctx *ctx)
{
    const slong capacity =
        builder->count < builder->capacity ? builder->capacity : builder->capacity * 3 / 2 + 16;
    const double bytes = builder->limb_bytes + (double)(builder->count + 1) * sizeof(triplet) +
                         (double)builder->count * FINISHED_BYTES + draft_bytes(builder);
    if (bytes > builder->checked_bytes) {
        const eb_status status = ebi_check_further_memory(ctx, 1.125 * bytes, "the input matrix");
        if (status != EB_OK) {
            return status;
        }
        builder->checked_bytes = 1.125 * bytes;
    }
    if (capacity != builder->capacity) {
        builder->entries = flint_realloc(builder->entries, (size_t)capacity * sizeof(triplet));
        builder->capacity = capacity;
    }
    return EB_OK;
}

/* What is below the limit on exponents is rounded to it, or to 0. */
static ebi_extent *copy_extent(const ebi_extent *extent)
{
    ebi_extent *copy = ebi_alloc(1, sizeof *copy);
    mag_set_ui_2exp_si(copy->radius, 1, -EB_MAX_EXPONENT);
    if (mag_cmp(extent->real_reach, copy->radius) >= 0) {
        mag_set(copy->real_reach, extent->real_reach);
    }
    if (mag_cmp(extent->imaginary_reach, copy->radius) >= 0) {
        mag_set(copy->imaginary_reach, extent->imaginary_reach);
    }
    mag_max(copy->radius, copy->radius, extent->radius);
    return copy;
}

static eb_status check_position(const eb_builder *builder, slong row, slong col, eb_ctx *ctx)
{
    if (row < 0 || row >= builder->rows || col < 0 || col >= builder->cols) {
        return ebi_fail(ctx, EB_ERR_INPUT, "entry (%ld, %ld) lies outside the %ld x %ld matrix",
                        row + 1, col + 1, builder->rows, builder->cols);
    }
    return EB_OK;
}

eb_status ebi_builder_put(eb_builder *builder, slong row, slong col, const fmpq_t re,
                          const fmpq_t im, const ebi_extent *extent, eb_ctx *ctx)
{
    mag_srcptr radius = extent->radius;
    if (check_position(builder, row, col, ctx) != EB_OK) {
        return EB_ERR_INPUT;
    }
    const bool ball = !mag_is_zero(radius);
    if (ball && mag_is_inf(radius)) {
        return ebi_fail(ctx, EB_ERR_INPUT, "entry (%ld, %ld) is not finite", row + 1, col + 1);
    }
    if (!builder->internal && (!in_range(re) || !in_range(im) ||
                               (ball && mag_cmp_2exp_si(radius, EB_MAX_EXPONENT) > 0))) {
        return ebi_fail(ctx, EB_ERR_LIMIT, "the exponent of entry (%ld, %ld) is past 2^+-%d",
                        row + 1, col + 1, EB_MAX_EXPONENT);
    }
    if (fmpq_is_zero(re) && (!im || fmpq_is_zero(im)) && !ball) {
        return EB_OK;
    }
    builder->limb_bytes += limb_bytes(re) + limb_bytes(im) + (ball ? 2.0 * sizeof *extent : 0);
    const eb_status status = reserve(builder, ctx);
    if (status != EB_OK) {
        return status;
    }
    triplet *entry = builder->entries + builder->count++;
    *entry = (triplet){(int32_t)row, (int32_t)col, {0, 1}, {0, 1}, NULL, EBI_NO_NODE};
    fmpq_set(&entry->re, re);
    if (im) {
        fmpq_set(&entry->im, im);
    }
    if (ball) {
        builder->discs = builder->discs || im;
        entry->extent = copy_extent(extent);
    }
    return EB_OK;
}

eb_status eb_builder_add(eb_builder *builder, slong row, slong col, const fmpq_t re,
                         const fmpq_t im, const mag_t radius, eb_ctx *ctx)
{
    const mag_struct zero = {0, 0};
    const mag_struct reach = radius ? *radius : zero;
    const ebi_extent borrowed = {{reach}, {reach}, {im ? reach : zero}};
    return ebi_builder_put(builder, row, col, re, im, &borrowed, ctx);
}

ebi_draft *ebi_builder_draft(eb_builder *builder)
{
    builder->draft = builder->draft ? builder->draft : ebi_draft_new();
    return builder->draft;
}

/* A ball without a radius is the number itself. */
static eb_status put_ball(eb_builder *builder, slong row, slong col, ebi_node node,
                          const acb_t ball, eb_ctx *ctx)
{
    const bool exact = acb_is_exact(ball);
    eb_status status = reserve(builder, ctx);
    if (status == EB_OK && exact) {
        fmpq *parts = _fmpq_vec_init(2);
        arf_get_fmpq(parts, arb_midref(acb_realref(ball)));
        arf_get_fmpq(parts + 1, arb_midref(acb_imagref(ball)));
        status = eb_builder_add(builder, row, col, parts, parts + 1, NULL, ctx);
        _fmpq_vec_clear(parts, 2);
    } else if (status == EB_OK) {
        builder->entries[builder->count++] =
            (triplet){(int32_t)row, (int32_t)col, {0, 1}, {0, 1}, NULL, node};
    }
    return status;
}

eb_status ebi_builder_put_node(eb_builder *builder, slong row, slong col, ebi_node node,
                               eb_ctx *ctx)
{
    if (check_position(builder, row, col, ctx) != EB_OK) {
        return EB_ERR_INPUT;
    }
    if (builder->draft->graph.count + builder->count > EBI_MAX_NODES) {
        return ebi_fail(ctx, EB_ERR_LIMIT, "the matrix is past the limit of %d operations",
                        EBI_MAX_NODES);
    }
    acb_t ball;
    acb_init(ball);
    eb_status status = ebi_evaluate(ball, &builder->draft->first, node, EBI_FIRST_BITS, ctx);
    if (status == EB_OK) {
        status = put_ball(builder, row, col, node, ball, ctx);
    } else {
        (void)ebi_fail(ctx, status, "entry (%ld, %ld) %s", row + 1, col + 1, eb_ctx_message(ctx));
    }
    acb_clear(ball);
    return status;
}

/* One stable counting sort of `order` (NULL for the order of arrival) by row or by column. */
static slong *sort_by(const eb_builder *builder, const slong *order, bool by_column)
{
    const triplet *entries = builder->entries;
    const slong keys = by_column ? builder->cols : builder->rows;
    slong *next = ebi_alloc(keys + 1, sizeof *next);
    slong *sorted = ebi_alloc(builder->count, sizeof *sorted);
    for (slong k = 0; k < builder->count; k++) {
        next[(by_column ? entries[k].col : entries[k].row) + 1]++;
    }
    for (slong key = 0; key < keys; key++) {
        next[key + 1] += next[key];
    }
    for (slong k = 0; k < builder->count; k++) {
        const slong index = order ? order[k] : k;
        sorted[next[by_column ? entries[index].col : entries[index].row]++] = index;
    }
    flint_free(next);
    return sorted;
}

/* Makes the entry a computed one, if it is not. */
static ebi_node node_of(triplet *entry, const eb_builder *builder)
{
    if (!entry->node) {
        const ebi_node node =
            ebi_draft_given(builder->draft, &entry->re, &entry->im,
                            entry->extent ? entry->extent->radius : NULL, builder->discs);
        clear_triplet(entry);
        *entry = (triplet){entry->row, entry->col, {0, 1}, {0, 1}, NULL, node};
    }
    return entry->node;
}

/* Adds the entries order[0 .. count - 1] into the first and clears the rest. By halves, since one
 * long running sum would take quadratic time. */
static void add_up(eb_builder *builder, const slong *order, slong count)
{
    if (count < 2) {
        return;
    }
    add_up(builder, order, count / 2);
    add_up(builder, order + count / 2, count - count / 2);
    triplet *entry = builder->entries + order[0];
    triplet *other = builder->entries + order[count / 2];
    if (entry->node || other->node) {
        const ebi_node first = node_of(entry, builder);
        entry->node = ebi_draft_sum(builder->draft, first, node_of(other, builder));
    }
    fmpq_add(&entry->re, &entry->re, &other->re);
    fmpq_add(&entry->im, &entry->im, &other->im);
    if (!entry->extent) {
        entry->extent = other->extent;
        other->extent = NULL;
    } else if (other->extent) {
        ebi_extent_add(entry->extent, other->extent);
    }
    clear_triplet(other);
}

/* Adds up equal positions and drops zeros; returns how many indices stay in `order`. */
static slong merge_duplicates(eb_builder *builder, slong *order)
{
    slong kept = 0;
    for (slong k = 0; k < builder->count;) {
        const slong first = k;
        const slong index = order[k];
        triplet *entry = builder->entries + index;
        for (k++; k < builder->count; k++) {
            triplet *other = builder->entries + order[k];
            if (other->row != entry->row || other->col != entry->col) {
                break;
            }
        }
        add_up(builder, order + first, k - first);
        if (!fmpq_is_zero(&entry->re) || !fmpq_is_zero(&entry->im) || entry->extent ||
            entry->node) {
            order[kept++] = index;
        }
    }
    return kept;
}

eb_exact *eb_builder_finish(eb_builder *builder)
{
    slong *by_row = sort_by(builder, NULL, false);
    slong *order = sort_by(builder, by_row, true);
    flint_free(by_row);
    const slong count = merge_duplicates(builder, order);

    eb_exact *a = ebi_alloc(1, sizeof *a);
    a->rows = builder->rows;
    a->cols = builder->cols;
    a->start = ebi_alloc(a->cols + 1, sizeof *a->start);
    a->row = order; /* overwritten entry by entry */
    a->re = ebi_alloc(count, sizeof *a->re);
    a->im = builder->discs ? _fmpq_vec_init(count) : NULL;
    ebi_node *nodes = NULL;
    for (slong k = 0; k < count; k++) {
        /* The numbers move; those left behind are zero and hold no memory. */
        const triplet *entry = builder->entries + order[k];
        a->row[k] = entry->row;
        a->start[entry->col + 1]++;
        a->bandwidth = ebi_max(a->bandwidth, labs(entry->row - entry->col));
        a->re[k] = entry->re;
        if (!fmpq_is_zero(&entry->im)) {
            a->im = a->im ? a->im : _fmpq_vec_init(count);
            a->im[k] = entry->im;
        }
        if (entry->node) {
            nodes = nodes ? nodes : ebi_alloc(count, sizeof *nodes);
            nodes[k] = entry->node;
        }
        if (entry->extent) {
            a->radius = a->radius ? a->radius : ebi_mag_vec(count);
            a->reach = a->reach ? a->reach : ebi_alloc(2 * count, sizeof *a->reach);
            a->radius[k] = *entry->extent->radius;
            a->reach[2 * k] = *entry->extent->real_reach;
            a->reach[2 * k + 1] = *entry->extent->imaginary_reach;
            flint_free(entry->extent);
        }
    }
    for (slong j = 0; j < a->cols; j++) {
        a->start[j + 1] += a->start[j];
    }
    if (nodes) {
        ebi_computed_attach(a, builder->draft, nodes);
    }
    builder->count = 0;
    eb_builder_free(builder);
    return a;
}

eb_status ebi_builder_end(eb_exact **out, eb_builder *builder, eb_status status)
{
    *out = NULL;
    if (status == EB_OK) {
        *out = eb_builder_finish(builder);
    } else {
        eb_builder_free(builder);
    }
    return status;
}
