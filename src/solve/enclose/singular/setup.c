/* The state of a search for singular values: its query, its storage and its memory. */
#include "approximate/svd.h"
#include "matrix/exact/bytes.h"
#include "solve/enclose/singular/few.h"
#include "solve/enclose/way.h"

static eb_status check_query(const eb_svd_query *query, slong n, eb_ctx *ctx)
{
    if (query->by_index &&
        (query->first < 0 || query->count < 0 || query->first > n - query->count)) {
        const slong last = (slong)((ulong)query->first + (ulong)query->count);
        return ebi_fail(ctx, EB_ERR_INPUT,
                        "index %ld is out of range: the matrix has %ld singular values",
                        query->first < 0 ? query->first + 1 : last, n);
    }
    if (query->vectors && ctx->method == EB_METHOD_BINI_PAN) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT,
                        "method bini-pan finds values only; dc is the paper's method for singular "
                        "vectors");
    }
    return EB_OK;
}

/* Vectors take two of each side in their certificate, and at the end one, with the Gramian's,
 * beside their balls. */
static double dense_bytes(const ebi_singular *s, slong bits)
{
    const slong m = s->a->rows;
    const slong n = s->a->cols;
    const slong count = s->end - s->first;
    const eb_field field = ebi_exact_field(s->a);
    double bytes = ebi_svd_bytes(m, n, field, bits);
    if (s->vectors) {
        const double sides = ebi_mat_bytes(m + n, count, field, bits);
        bytes = fmax(bytes, 2 * ebi_mat_bytes(m, n, field, bits) + 2 * sides);
        bytes = fmax(bytes, ebi_mat_bytes(count, count, field, bits) + sides +
                                ebi_balls_bytes(m + n, count, field, bits));
    }
    return bytes;
}

/* The balls of all values, the matrix and its adjoint, and the vectors of both sides with their
 * residuals and their balls. */
static double sparse_bytes(const ebi_singular *s, slong bits)
{
    enum { BYTES_A_VALUE = 160, VECTOR_COPIES = 6 };
    const eb_exact *a = s->a;
    const slong columns = s->end - s->first + s->before + s->after;
    const double vectors =
        VECTOR_COPIES * ebi_mat_bytes(a->rows + a->cols, columns, ebi_exact_field(a), bits);
    return BYTES_A_VALUE * (double)ebi_min(a->rows, a->cols) +
           (s->vectors ? vectors + 2 * ebi_sparse_bytes(a, bits) : 0);
}

eb_status ebi_singular_check_memory(const ebi_singular *s, slong bits, eb_ctx *ctx)
{
    return ebi_check_memory(ctx, s->sparse ? sparse_bytes(s, bits) : dense_bytes(s, bits),
                            "the SVD");
}

eb_status ebi_singular_init(ebi_singular *s, const eb_exact *a, const eb_svd_query *query,
                            bool extremes, eb_ctx *ctx)
{
    const slong n = ebi_min(a->rows, a->cols);
    *s = (ebi_singular){.a = a,
                        .extremes = extremes,
                        .vectors = query->vectors,
                        .zeros = -1,
                        .before = 1,
                        .after = 1};
    eb_route route = query->route;
    eb_status status = check_query(query, n, ctx);
    if (status == EB_OK) {
        status = ebi_route_choose(&route, ctx);
    }
    if (status == EB_OK) {
        s->paper = route == EB_ROUTE_PAPER;
        s->first = query->by_index ? query->first : 0;
        s->end = query->by_index ? query->first + query->count : n;
        status = ebi_singular_choose_storage(s, ctx);
    }
    if (status == EB_OK) {
        status = ebi_singular_check_memory(s, ctx->goal_bits, ctx);
    }
    if (status != EB_OK) {
        return status;
    }
    ebi_enclosure_init(&s->enclosure, 0, n);
    s->v_radius = ebi_mag_vec(n);
    for (slong k = 0; k < n; k++) {
        mag_inf(s->v_radius + k);
    }
    return EB_OK;
}

void ebi_singular_clear(ebi_singular *s)
{
    _mag_vec_clear(s->v_radius, s->enclosure.count);
    _arb_vec_clear(s->reference, s->reference ? s->enclosure.count : 0);
    ebi_enclosure_clear(&s->enclosure);
    eb_mat_clear(&s->u);
    eb_mat_clear(&s->v);
    eb_mat_clear(&s->d);
    eb_mat_clear(&s->x);
    ebi_problem_clear(s->parts);
    ebi_problem_clear(s->parts + 1);
    eb_exact_free(s->gramian);
}
