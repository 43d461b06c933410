#include "certify/blocks.h"

/* `weight` eigenvalues of one block that lie in [low, high]: an enclosed one, or all those that its
 * enclosure leaves out on one side. */
typedef struct {
    arf_t low, high;
    slong weight;
    ebi_origin origin;
    arb_srcptr ball;         /* NULL unless enclosed */
    const arf_struct *key;   /* about where they lie */
    const arf_struct *floor; /* the `low` of the first value of their cluster in the block */
    bool parted;             /* in the order of the keys, a cluster of the whole starts here */
} item;

typedef struct {
    item *items;
    item **order;
    slong count;
    slong bits;
} pool;

void ebi_fence_interval(ebi_enclosure *enclosure, const eb_query *query)
{
    if (query->select == EB_SELECT_INTERVAL) {
        ebi_fence_set(&enclosure->under, query->low);
        ebi_fence_set(&enclosure->over, query->high);
    }
}

static item *add_item(pool *p, slong weight, slong block, slong entry)
{
    item *it = p->order[p->count] = p->items + p->count;
    p->count++;
    *it = (item){.weight = weight, .origin = {block, entry}, .floor = it->low};
    arf_neg_inf(it->low);
    arf_pos_inf(it->high);
    return it;
}

static void add_block(pool *p, const ebi_part *part, slong block)
{
    const ebi_enclosure *e = part->enclosure;
    const slong later = part->n - e->first - e->count;
    item *under = e->first > 0 ? add_item(p, e->first, block, -1) : NULL;
    item *own = p->items + p->count;
    for (slong k = 0; k < e->count; k++) {
        item *it = add_item(p, 1, block, k);
        it->ball = e->values + k;
        it->key = it->low;
        if (arb_is_finite(it->ball)) {
            arb_get_lbound_arf(it->low, it->ball, p->bits);
            arb_get_ubound_arf(it->high, it->ball, p->bits);
            it->key = arb_midref(it->ball);
        }
        it->floor = own[ebi_max(e->cluster[k] - e->first, -1)].low;
    }
    if (under) {
        under->key = under->low;
        if (e->under.known) {
            arf_set_fmpq(under->high, e->under.point, p->bits, ARF_RND_CEIL);
        }
        if (e->count > 0) {
            arf_min(under->high, under->high, own->high);
        }
    }
    if (later > 0) {
        item *over = add_item(p, later, block, -1);
        over->key = over->high;
        if (e->over.known) {
            arf_set_fmpq(over->low, e->over.point, p->bits, ARF_RND_FLOOR);
        }
        if (e->count > 0) {
            arf_max(over->low, over->low, own[e->count - 1].low);
        }
    }
}

static int by_low(const void *x, const void *y)
{
    return arf_cmp((*(item *const *)x)->low, (*(item *const *)y)->low);
}

static int by_high(const void *x, const void *y)
{
    return arf_cmp((*(item *const *)x)->high, (*(item *const *)y)->high);
}

/* Equal keys keep their order, so that the columns are the same on every machine. */
static int by_key(const void *x, const void *y)
{
    const item *one = *(item *const *)x;
    const item *other = *(item *const *)y;
    const int sign = arf_cmp(one->key, other->key);
    return sign ? sign : (one > other) - (one < other);
}

static void sort(pool *p, int (*compare)(const void *, const void *))
{
    qsort((void *)p->order, (size_t)p->count, sizeof(item *), compare);
}

/* The k-th value lies between the k-th smallest lower end and the k-th smallest upper end. */
static void merge_values(ebi_enclosure *out, pool *p)
{
    arf_ptr ends = ebi_alloc(2 * out->count, sizeof *ends);
    for (slong upper = 0; upper < 2; upper++) {
        sort(p, upper ? by_high : by_low);
        for (slong k = 0, at = 0, passed = 0; k < out->count; k++) {
            while (passed + p->order[at]->weight <= out->first + k) {
                passed += p->order[at++]->weight;
            }
            arf_set(ends + upper * out->count + k, upper ? p->order[at]->high : p->order[at]->low);
        }
    }
    ebi_enclosure_set_ends(out, ends, p->bits);
}

/* The items part where all before lie under the floors of all that follow. */
static void find_clusters(pool *p, mag_srcptr norm, const eb_ctx *ctx)
{
    sort(p, by_key);
    for (slong i = p->count - 2; i >= 0; i--) {
        if (arf_cmp(p->order[i + 1]->floor, p->order[i]->floor) < 0) {
            p->order[i]->floor = p->order[i + 1]->floor;
        }
    }
    const arf_struct *ceiling = p->order[0]->high;
    p->order[0]->parted = true;
    for (slong i = 1; i < p->count; i++) {
        item *it = p->order[i];
        arb_srcptr before = p->order[i - 1]->ball;
        it->parted = arf_cmp(ceiling, it->floor) < 0 &&
                     !(norm && before && it->ball && ebi_values_tie(before, it->ball, norm, ctx));
        ceiling = arf_cmp(it->high, ceiling) > 0 ? it->high : ceiling;
    }
}

static void grow_to_clusters(slong *first, slong *end, const pool *p, slong n)
{
    slong start = 0;
    slong stop = n;
    for (slong i = 0, index = 0; i < p->count; index += p->order[i++]->weight) {
        if (p->order[i]->parted) {
            start = index <= *first ? index : start;
            stop = index >= *end ? ebi_min(stop, index) : stop;
        }
    }
    *first = start;
    *end = stop;
}

/* A merged ball can be narrower than that of the block whose vector it gets. It then takes that in,
 * so that the two meet the goal together. */
static ebi_origin *assign_vectors(ebi_enclosure *out, pool *p, const ebi_part *parts)
{
    sort(p, by_key);
    ebi_origin *origin = ebi_alloc(out->count, sizeof *origin);
    for (slong i = 0, index = 0, cluster = 0; i < p->count; index += p->order[i++]->weight) {
        const item *it = p->order[i];
        const slong stop = ebi_min(index + it->weight - out->first, out->count);
        cluster = it->parted ? index : cluster;
        for (slong k = ebi_max(index - out->first, 0); k < stop; k++) {
            origin[k] = it->origin;
            out->cluster[k] = cluster;
            if (it->ball) {
                const ebi_enclosure *own = parts[it->origin.block].enclosure;
                mag_set(out->vector_radius + k, own->vector_radius + it->origin.entry);
                if (!arb_contains(out->values + k, it->ball)) {
                    arb_union(out->values + k, out->values + k, it->ball, p->bits);
                }
            }
        }
    }
    return origin;
}

/* For an interval, all but as many values as the blocks prove to lie on either side of it. */
static void select_indices(slong *first, slong *end, const ebi_part *parts, slong count,
                           const eb_query *query)
{
    *first = query->select == EB_SELECT_INDEX ? query->first : 0;
    *end = query->select == EB_SELECT_INDEX ? query->first + query->count : 0;
    for (slong b = 0; query->select == EB_SELECT_INTERVAL && b < count; b++) {
        slong own_first = 0;
        slong own_end = 0;
        ebi_indices_within(&own_first, &own_end, parts[b].enclosure, query->low, query->high);
        *first += own_first;
        *end += own_end;
    }
}

ebi_origin *ebi_merge_blocks(ebi_enclosure *out, const ebi_part *parts, slong count,
                             const eb_query *query, mag_srcptr norm, const eb_ctx *ctx)
{
    slong n = 0;
    slong enclosed = 0;
    slong items = 0;
    for (slong b = 0; b < count; b++) {
        n += parts[b].n;
        enclosed += parts[b].enclosure->count;
        items += ebi_min(parts[b].enclosure->count + 2, parts[b].n);
    }
    pool p = {ebi_alloc(items, sizeof(item)), (item **)ebi_alloc(items, sizeof(item *)), 0,
              ctx->bits + FLINT_BITS};
    for (slong b = 0; b < count; b++) {
        add_block(&p, parts + b, b);
    }
    slong first = 0;
    slong end = n;
    if (enclosed < n && query->select != EB_SELECT_ALL) {
        select_indices(&first, &end, parts, count, query);
    }
    if (query->vectors) {
        find_clusters(&p, norm, ctx);
    }
    if (query->vectors && first < end) {
        grow_to_clusters(&first, &end, &p, n);
    }
    ebi_enclosure_clear(out);
    ebi_enclosure_init(out, first, end - first);
    merge_values(out, &p);
    ebi_origin *origin = query->vectors ? assign_vectors(out, &p, parts) : NULL;
    if (!query->vectors) {
        ebi_enclosure_group(out);
    }
    ebi_fence_interval(out, query);
    for (slong i = 0; i < p.count; i++) {
        arf_clear(p.items[i].low);
        arf_clear(p.items[i].high);
    }
    flint_free(p.items);
    flint_free((void *)p.order);
    return origin;
}

void ebi_point_add(ebi_point *sum, const ebi_point *part)
{
    sum->below += part->below;
    sum->at += part->at;
    sum->nullity += part->placed ? part->at : part->nullity;
    sum->covered = sum->covered && part->covered;
    sum->placed = sum->placed && part->placed;
}

/* A selection goes by the merged balls, so these must leave no more indices open than the sum. */
void ebi_point_merge(ebi_point *point, const ebi_point *sum, const ebi_enclosure *merged)
{
    slong below = 0;
    slong end = 0;
    ebi_open_indices(&below, &end, merged, point->value);
    const bool agreed = below >= end || (below >= sum->below && end <= sum->below + sum->at);
    point->covered = sum->covered;
    point->placed = sum->covered && sum->placed && agreed;
    point->nullity = sum->nullity;
    point->below = sum->covered ? sum->below : below;
    point->at = sum->covered ? sum->at : ebi_max(end - below, 0);
}
