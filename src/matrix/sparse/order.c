/* Minimum degree by AMD and, where the factor is costly, nested dissection by METIS. CXSparse
 * predicts the factor for each. */
#include "matrix/sparse/order.h"

#define NCOMPLEX /* else cs.h brings in complex.h, and with it the macro `complex` */
#include <limits.h>
#include <metis.h>
#include <pthread.h>
#include <signal.h>
#include <suitesparse/amd.h>
#include <suitesparse/cs.h>

enum {
    DISSECTION_WORK = 2000, /* products of a factorization for each edge, from which METIS pays */
    BYTES_AN_ENTRY = 48,    /* of the graph, for its copies and the libraries' work */
    BYTES_A_ROW = 160
};

/* Both directions of every edge, once, in ascending order, and no loops. */
typedef struct {
    int n;
    int *start, *row;
} graph;

static int ascending(const void *x, const void *y)
{
    return (*(const int *)x > *(const int *)y) - (*(const int *)x < *(const int *)y);
}

/* Counts the edges of each vertex in next[], or with `row` stores them there. */
static void list_edges(int *row, int *next, int n, const ebi_pattern *pattern)
{
    for (int j = 0; j < n; j++) {
        for (slong k = pattern->start[j]; k < pattern->start[j + 1]; k++) {
            const int i = (int)pattern->row[k];
            if (i != j && row) {
                row[next[i]] = j;
                row[next[j]] = i;
            }
            next[i] += i != j;
            next[j] += i != j;
        }
    }
}

static graph graph_new(int n, const ebi_pattern *patterns, int count)
{
    graph g = {n, .start = ebi_alloc(n + 1, sizeof(int))};
    int *end = ebi_alloc(n + 1, sizeof *end);
    for (int p = 0; p < count; p++) {
        list_edges(NULL, end + 1, n, patterns + p);
    }
    for (int j = 0; j < n; j++) {
        end[j + 1] += end[j];
    }
    g.row = ebi_alloc(end[n], sizeof *g.row);
    for (int p = 0; p < count; p++) {
        list_edges(g.row, end, n, patterns + p);
    }
    for (int j = 0, k = 0, kept = 0; j < n; j++) {
        qsort(g.row + k, (size_t)(end[j] - k), sizeof *g.row, ascending);
        for (; k < end[j]; k++) {
            if (kept == g.start[j] || g.row[kept - 1] != g.row[k]) {
                g.row[kept++] = g.row[k];
            }
        }
        g.start[j + 1] = kept;
    }
    flint_free(end);
    return g;
}

/* Takes over `place`. Returns false if memory ran out. */
static bool predict(ebi_order *out, const graph *g, int *place)
{
    *out = (ebi_order){g->n, place, ebi_alloc(g->n, sizeof(int)), .fill = 0};
    out->height = ebi_alloc(g->n, sizeof *out->height);
    const cs_di whole = {g->start[g->n], g->n, g->n, g->start, g->row, NULL, -1};
    cs_di *upper = cs_di_symperm(&whole, place, 0);
    int *parent = cs_di_etree(upper, 0);
    int *visit = cs_di_post(parent, g->n);
    int *counts = cs_di_counts(upper, parent, visit, 0);
    for (int j = 0; counts && j < g->n; j++) {
        const double height = out->height[j] = counts[j] - 1;
        out->parent[j] = parent[j];
        out->fill += height;
        out->work += height * (height + 3) / 2;
    }
    const bool done = counts != NULL;
    cs_di_spfree(upper);
    cs_di_free(parent);
    cs_di_free(visit);
    cs_di_free(counts);
    return done;
}

static bool by_minimum_degree(ebi_order *out, const graph *g)
{
    int *row = ebi_alloc(g->n, sizeof *row);
    const bool ordered = amd_order(g->n, g->start, g->row, row, NULL, NULL) == AMD_OK;
    int *place = ebi_alloc(g->n, sizeof *place);
    for (int k = 0; k < g->n; k++) {
        place[ordered ? row[k] : k] = k;
    }
    flint_free(row);
    return predict(out, g, place) && ordered;
}

/* METIS reseeds the C library's generator, and replaces two signal handlers. So calls take turns,
 * and leave all three as they were. */
static int call_metis(idx_t n, idx_t *start, idx_t *row, idx_t *order, idx_t *place)
{
    static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
    static char generator[128];
    struct sigaction on_abort;
    struct sigaction on_termination;
    sigset_t termination;
    sigset_t mask;
    sigemptyset(&termination);
    sigaddset(&termination, SIGTERM);
    pthread_mutex_lock(&turn);
    pthread_sigmask(SIG_BLOCK, &termination, &mask);
    sigaction(SIGABRT, NULL, &on_abort);
    sigaction(SIGTERM, NULL, &on_termination);
    char *callers = initstate(1, generator, sizeof generator);
    const int status = METIS_NodeND(&n, start, row, NULL, NULL, order, place);
    setstate(callers);
    sigaction(SIGABRT, &on_abort, NULL);
    sigaction(SIGTERM, &on_termination, NULL);
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
    pthread_mutex_unlock(&turn);
    return status;
}

static bool by_dissection(ebi_order *out, const graph *g)
{
    const slong n = g->n;
    idx_t *start = ebi_alloc(3 * n + 1 + g->start[n], sizeof *start);
    idx_t *found = start + n + 1;
    idx_t *row = found + 2 * n;
    for (slong j = 0; j <= n; j++) {
        start[j] = g->start[j];
    }
    for (slong k = 0; k < g->start[n]; k++) {
        row[k] = g->row[k];
    }
    const bool ordered = call_metis(g->n, start, row, found + n, found) == METIS_OK;
    int *place = ebi_alloc(n, sizeof *place);
    for (slong i = 0; i < n; i++) {
        place[i] = (int)(ordered ? found[i] : i);
    }
    flint_free(start);
    const bool predicted = predict(out, g, place);
    out->nested = true;
    return predicted && ordered;
}

static eb_status choose(ebi_order *out, const graph *g, eb_ctx *ctx)
{
    if (!by_minimum_degree(out, g)) {
        return ebi_fail(ctx, EB_ERR_LIMIT, "the ordering of the sparse matrix ran out of memory");
    }
    const double edges = (double)g->start[g->n] / 2;
    const bool forced = ctx->cutoff[EBI_CUTOFF_SPARSE] == 1;
    ebi_order nested = {0};
    if (out->work > (forced ? 4 : DISSECTION_WORK) * edges &&
        ebi_poll(ctx, "ordering", 0.5) == EB_OK && by_dissection(&nested, g) &&
        nested.work < out->work) {
        const ebi_order worse = *out;
        *out = nested;
        nested = worse;
    }
    ebi_order_clear(&nested);
    return ebi_poll(ctx, "ordering", 1);
}

eb_status ebi_order_find(ebi_order *out, slong n, const ebi_pattern *patterns, int count,
                         eb_ctx *ctx)
{
    *out = (ebi_order){0};
    double entries = 0;
    for (int p = 0; p < count; p++) {
        entries += (double)patterns[p].start[n];
    }
    if (4 * (entries + (double)n) > INT_MAX) {
        return ebi_fail(ctx, EB_ERR_LIMIT, "a sparse matrix with %.0f entries is past the limit",
                        entries);
    }
    eb_status status = ebi_check_memory(ctx, BYTES_AN_ENTRY * entries + BYTES_A_ROW * (double)n,
                                        "the ordering of the sparse matrix");
    if (status == EB_OK) {
        const double start = ebi_now();
        graph g = graph_new((int)n, patterns, count);
        status = choose(out, &g, ctx);
        flint_free(g.start);
        flint_free(g.row);
        ebi_stage(ctx, "ordering", start);
    }
    return status;
}

void ebi_order_clear(ebi_order *order)
{
    flint_free(order->place);
    flint_free(order->parent);
    flint_free(order->height);
    *order = (ebi_order){0};
}
