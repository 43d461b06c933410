#include "expression/graph.h"

/* Pairs of nodes that one comparison of forms may visit. */
enum { COMPARISONS = 4 * EB_MAX_EXPRESSION_SIZE };

void ebi_graph_clear(ebi_graph *graph)
{
    for (slong k = 0; k < 2 * graph->constants; k++) {
        fmpq_clear(graph->parts + k);
    }
    flint_free(graph->parts);
    flint_free(graph->vertex);
    flint_free(graph->table);
    *graph = (ebi_graph){0};
}

double ebi_graph_bytes(const ebi_graph *graph)
{
    return (double)graph->capacity * (sizeof(ebi_vertex) + 2 * sizeof(ebi_node)) +
           (double)graph->constant_capacity * 2 * sizeof(fmpq) + graph->limb_bytes;
}

static uint64_t mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ (hash >> 29);
}

static uint64_t hash_vertex(const ebi_graph *graph, const ebi_vertex *vertex)
{
    const ulong prime = UWORD(2305843009213693951);
    uint64_t hash = mix(1, vertex->op);
    for (int k = 0; vertex->op != EBI_OP_CONSTANT && k < EBI_MAX_ARITY; k++) {
        hash = mix(hash, (uint64_t)vertex->of[k]);
    }
    for (int k = 0; vertex->op == EBI_OP_CONSTANT && k < 2; k++) {
        const fmpq *part = graph->parts + 2 * (slong)vertex->of[0] + k;
        hash = mix(hash, fmpz_fdiv_ui(fmpq_numref(part), prime));
        hash = mix(hash, fmpz_fdiv_ui(fmpq_denref(part), prime));
    }
    return hash;
}

static bool same_vertex(const ebi_graph *graph, const ebi_vertex *x, const ebi_vertex *y)
{
    if (x->op != y->op || x->op != EBI_OP_CONSTANT) {
        return x->op == y->op && memcmp(x->of, y->of, sizeof x->of) == 0;
    }
    const fmpq *one = graph->parts + 2 * (slong)x->of[0];
    const fmpq *other = graph->parts + 2 * (slong)y->of[0];
    return fmpq_equal(one, other) && fmpq_equal(one + 1, other + 1);
}

/* The slot that holds the vertex, or the empty one where it belongs. */
static ebi_node *find_slot(const ebi_graph *graph, const ebi_vertex *vertex)
{
    const uint64_t mask = 2 * (uint64_t)graph->capacity - 1;
    uint64_t at = hash_vertex(graph, vertex) & mask;
    while (graph->table[at] && !same_vertex(graph, graph->vertex + graph->table[at], vertex)) {
        at = (at + 1) & mask;
    }
    return graph->table + at;
}

static void grow(ebi_graph *graph)
{
    graph->capacity = ebi_max(2 * graph->capacity, 8);
    graph->vertex = flint_realloc(graph->vertex, (size_t)graph->capacity * sizeof(ebi_vertex));
    flint_free(graph->table);
    graph->table = ebi_alloc(2 * graph->capacity, sizeof(ebi_node));
    for (ebi_node node = 1; node <= graph->count; node++) {
        *find_slot(graph, graph->vertex + node) = node;
    }
}

static bool is_defined(const ebi_graph *graph, const ebi_vertex *vertex)
{
    const ebi_op_facts *facts = ebi_facts_of(vertex->op);
    const fmpq *first = facts->arity > 0 ? ebi_graph_parts(graph, vertex->of[0]) : NULL;
    bool defined = facts->traits & EBI_OP_TOTAL;
    if (first &&
        (vertex->op == EBI_OP_LOG || vertex->op == EBI_OP_POW || vertex->op == EBI_OP_GAMMA)) {
        defined = fmpq_sgn(first) > 0;
    }
    for (int k = 0; k < facts->arity; k++) {
        defined = defined && graph->vertex[vertex->of[k]].defined;
    }
    return defined;
}

static ebi_node intern(ebi_graph *graph, const ebi_vertex *vertex)
{
    if (graph->count + 1 >= graph->capacity) {
        grow(graph);
    }
    ebi_node *slot = find_slot(graph, vertex);
    if (*slot == EBI_NO_NODE) {
        *slot = (ebi_node)++graph->count;
        graph->vertex[*slot] = *vertex;
        graph->vertex[*slot].defined = is_defined(graph, vertex);
        for (int k = 0; k < ebi_facts_of(vertex->op)->arity; k++) {
            ebi_vertex *argument = graph->vertex + vertex->of[k];
            argument->uses = argument->uses ? 2 : 1;
        }
    }
    return *slot;
}

ebi_node ebi_graph_constant(ebi_graph *graph, const fmpq_t re, const fmpq_t im)
{
    if (graph->constants == graph->constant_capacity) {
        graph->constant_capacity = 2 * graph->constants + 4;
        graph->parts =
            flint_realloc(graph->parts, (size_t)graph->constant_capacity * 2 * sizeof(fmpq));
    }
    /* The numbers are borrowed for the search, and copied if they are new. */
    fmpq *parts = graph->parts + 2 * graph->constants;
    const fmpq given[2] = {*re, im ? *im : (fmpq){0, 1}};
    memcpy(parts, given, sizeof given);
    const slong before = graph->count;
    const ebi_node node = intern(graph, &(ebi_vertex){{(ebi_node)graph->constants},
                                                      EBI_OP_CONSTANT,
                                                      .real = fmpq_is_zero(given + 1)});
    graph->constants += graph->count - before;
    for (int k = 0; node > before && k < 2; k++) {
        fmpq_init(parts + k);
        fmpq_set(parts + k, given + k);
        graph->limb_bytes += (double)fmpq_height_bits(parts + k) / 4;
    }
    return node;
}

ebi_node ebi_graph_node(ebi_graph *graph, ebi_op op, ebi_node x, ebi_node y, ebi_node z)
{
    const bool swap = (ebi_facts_of(op)->traits & EBI_OP_COMMUTES) && y < x;
    return intern(graph, &(ebi_vertex){{swap ? y : x, swap ? x : y, z}, .op = (uint8_t)op});
}

ebi_node ebi_graph_import(ebi_graph *to, const ebi_graph *from, ebi_node node, ebi_node *copies)
{
    if (copies[node] != EBI_NO_NODE) {
        return copies[node];
    }
    ebi_vertex vertex = from->vertex[node];
    const fmpq *parts = ebi_graph_parts(from, node);
    for (int k = 0; k < ebi_facts_of(vertex.op)->arity; k++) {
        vertex.of[k] = ebi_graph_import(to, from, vertex.of[k], copies);
    }
    if (vertex.op == EBI_OP_CALL) {
        to->function = from->function;
        to->user = from->user;
    }
    copies[node] = parts ? ebi_graph_constant(to, parts, parts + 1)
                         : ebi_graph_node(to, vertex.op, vertex.of[0], vertex.of[1], vertex.of[2]);
    return copies[node];
}

static bool conjugate_parts(const fmpq *x, const fmpq *y)
{
    fmpq_t sum;
    fmpq_init(sum);
    fmpq_add(sum, x + 1, y + 1);
    const bool opposite = fmpq_is_zero(sum);
    fmpq_clear(sum);
    return opposite && fmpq_equal(x, y);
}

/* A power has no cut if its exponent is an integer or its base is positive. */
static bool reflects(const ebi_graph *graph, const ebi_vertex *vertex)
{
    if (vertex->op != EBI_OP_POW) {
        return ebi_facts_of(vertex->op)->traits & EBI_OP_REFLECTS;
    }
    const fmpq *base = ebi_graph_parts(graph, vertex->of[0]);
    const fmpq *exponent = ebi_graph_parts(graph, vertex->of[1]);
    return (base && fmpq_sgn(base) > 0) ||
           (exponent && fmpz_is_one(fmpq_denref(exponent)) && fmpq_is_zero(exponent + 1));
}

static bool conjugates(const ebi_graph *graph, ebi_node x, ebi_node y, slong *left)
{
    const ebi_vertex *one = graph->vertex + x;
    const ebi_vertex *other = graph->vertex + y;
    if ((x == y && one->real) || (one->op == EBI_OP_CONJ && one->of[0] == y) ||
        (other->op == EBI_OP_CONJ && other->of[0] == x)) {
        return true;
    }
    if (one->op != other->op || --*left < 0) {
        return false;
    }
    if (one->op == EBI_OP_CONSTANT) {
        return conjugate_parts(ebi_graph_parts(graph, x), ebi_graph_parts(graph, y));
    }
    const ebi_op_facts *operation = ebi_facts_of(one->op);
    bool all = reflects(graph, one);
    for (int k = 0; all && k < operation->arity; k++) {
        all = conjugates(graph, one->of[k], other->of[k], left);
    }
    return all || ((operation->traits & EBI_OP_COMMUTES) && reflects(graph, one) &&
                   conjugates(graph, one->of[0], other->of[1], left) &&
                   conjugates(graph, one->of[1], other->of[0], left));
}

bool ebi_graph_conjugates(const ebi_graph *graph, ebi_node x, ebi_node y)
{
    slong left = COMPARISONS;
    return conjugates(graph, x, y, &left);
}
