/* The tasks of the kernels. Each rounds its input to the context's precision, and returns the
 * numbers that the kernel computed as exact matrices. */
#include <eigball/arrowhead.h>
#include <eigball/factor.h>
#include <eigball/reduce.h>
#include <eigball/tridiagonal.h>

#include "request/request.h"

enum { MOST_MATRICES = 4 };

/* The working matrices of one task. After the first failure they are all empty. */
typedef struct {
    const eb_request *request;
    eb_ctx *ctx;
    eb_status status;
    eb_mat matrices[MOST_MATRICES];
    const char *parts[MOST_MATRICES]; /* NULL for one that is not returned */
    int count;
} workspace;

static eb_mat *allocate(workspace *w, const char *part, slong rows, slong cols, eb_field field)
{
    eb_mat *matrix = w->matrices + w->count;
    w->parts[w->count++] = part;
    if (w->status == EB_OK) {
        w->status = eb_mat_init(matrix, rows, cols, field, w->ctx->bits, w->ctx);
    }
    return matrix;
}

/* NULL unless the option "vectors" is set. */
static eb_mat *allocate_vectors(workspace *w, const char *part, slong n)
{
    return w->request->integer[EBI_OPTION_VECTORS]
               ? allocate(w, part, n, n, ebi_request_field(w->request))
               : NULL;
}

static eb_mat *round_input(workspace *w, ebi_option option)
{
    const eb_exact *a = w->request->matrix[option];
    const eb_field field = eb_exact_is_complex(a) ? EB_COMPLEX : EB_REAL;
    eb_mat *matrix = allocate(w, NULL, a->rows, a->cols, field);
    if (w->status == EB_OK) {
        w->status = eb_mat_set_exact(matrix, a, w->ctx);
    }
    return matrix;
}

/* The Hermitian A in band storage, with at least that room. */
static eb_band round_band(workspace *w, slong room)
{
    const eb_exact *a = w->request->matrix[EBI_OPTION_A];
    eb_band band = {0};
    w->status = eb_exact_check_hermitian(a, w->ctx);
    if (w->status == EB_OK) {
        w->status = eb_band_init(&band, a->rows, ebi_max(room, a->bandwidth),
                                 ebi_request_field(w->request), w->ctx->bits, w->ctx);
    }
    if (w->status == EB_OK) {
        w->status = eb_band_set_exact(&band, a, w->ctx);
    }
    return band;
}

/* Makes the band the part "a", and clears it. */
static void return_band(workspace *w, eb_band *band)
{
    const slong n = band->lower.rows;
    eb_mat *full = allocate(w, "a", n, n, ebi_request_field(w->request));
    if (w->status == EB_OK) {
        w->status = eb_mat_set_band(full, band, w->ctx);
    }
    eb_band_clear(band);
}

static eb_status finish(eb_result *out, workspace *w)
{
    for (int k = 0; k < w->count; k++) {
        if (w->status == EB_OK && w->parts[k]) {
            w->status = ebi_result_add_matrix(out, w->parts[k], w->matrices + k, w->ctx);
        }
        eb_mat_clear(w->matrices + k);
    }
    return w->status;
}

eb_status ebi_run_multiply(eb_result *out, const eb_request *request, eb_ctx *ctx)
{
    workspace w = {.request = request, .ctx = ctx};
    const eb_mat *a = round_input(&w, EBI_OPTION_A);
    const eb_mat *b = round_input(&w, EBI_OPTION_B);
    const eb_op op_a = request->integer[EBI_OPTION_ADJOINT_A] ? EB_ADJOINT : EB_PLAIN;
    const eb_op op_b = request->integer[EBI_OPTION_ADJOINT_B] ? EB_ADJOINT : EB_PLAIN;
    eb_mat *c = allocate(&w, "c", op_a == EB_PLAIN ? a->rows : a->cols,
                         op_b == EB_PLAIN ? b->cols : b->rows, ebi_request_field(request));
    if (w.status == EB_OK) {
        w.status = eb_mul(c, op_a, a, op_b, b, ctx);
    }
    return finish(out, &w);
}

eb_status ebi_run_qr(eb_result *out, const eb_request *request, eb_ctx *ctx)
{
    workspace w = {.request = request, .ctx = ctx};
    const eb_mat *a = round_input(&w, EBI_OPTION_A);
    const slong thin = ebi_min(a->rows, a->cols);
    eb_mat *q = allocate(&w, "q", a->rows, thin, ebi_request_field(request));
    eb_mat *r = allocate(&w, "r", thin, a->cols, ebi_request_field(request));
    if (w.status == EB_OK) {
        w.status = eb_qr(q, r, a, ctx);
    }
    return finish(out, &w);
}

typedef eb_status (*rotation)(eb_mat *q, eb_band *a, slong block, slong index, eb_ctx *ctx);

static eb_status run_rotation(eb_result *out, const eb_request *request, rotation rotate,
                              eb_ctx *ctx)
{
    workspace w = {.request = request, .ctx = ctx};
    const slong n = request->matrix[EBI_OPTION_A]->rows;
    const slong block = request->integer[EBI_OPTION_BLOCK];
    const slong index = request->integer[EBI_OPTION_INDEX];
    /* The kernel refuses a block row that does not exist. */
    const bool exists = block >= 1 && index >= 1 && index <= (n - 1) / block;
    const slong order = exists ? ebi_min(2 * block, n - index * block) : 0;
    eb_band band = round_band(&w, exists ? 4 * block - 1 : 0);
    eb_mat *q = allocate(&w, "q", order, order, ebi_request_field(request));
    if (w.status == EB_OK) {
        w.status = rotate(q, &band, block, index, ctx);
    }
    return_band(&w, &band);
    return finish(out, &w);
}

eb_status ebi_run_rotate(eb_result *out, const eb_request *request, eb_ctx *ctx)
{
    return run_rotation(out, request, eb_rotate, ctx);
}

eb_status ebi_run_rotate_bulge(eb_result *out, const eb_request *request, eb_ctx *ctx)
{
    return run_rotation(out, request, eb_rotate_bulge, ctx);
}

eb_status ebi_run_halve(eb_result *out, const eb_request *request, eb_ctx *ctx)
{
    workspace w = {.request = request, .ctx = ctx};
    const slong block = (request->matrix[EBI_OPTION_A]->bandwidth + 1) / 2;
    eb_band band = round_band(&w, 4 * block - 1);
    eb_mat *q = allocate_vectors(&w, "q", band.lower.rows);
    if (w.status == EB_OK) {
        w.status = eb_halve(q, &band, ctx);
    }
    return_band(&w, &band);
    return finish(out, &w);
}

eb_status ebi_run_reduce(eb_result *out, const eb_request *request, eb_ctx *ctx)
{
    workspace w = {.request = request, .ctx = ctx};
    eb_band band = round_band(&w, 0);
    const slong n = band.lower.rows;
    eb_mat *d = allocate(&w, "d", n, 1, EB_REAL);
    eb_mat *e = allocate(&w, "e", ebi_max(n - 1, 0), 1, EB_REAL);
    eb_mat *q = allocate_vectors(&w, "q", n);
    if (w.status == EB_OK) {
        w.status = eb_reduce_band(d, e, q, &band, ctx);
    }
    eb_band_clear(&band);
    return finish(out, &w);
}

eb_status ebi_run_bini_pan(eb_result *out, const eb_request *request, eb_ctx *ctx)
{
    workspace w = {.request = request, .ctx = ctx};
    const eb_mat *d = round_input(&w, EBI_OPTION_D);
    const eb_mat *e = round_input(&w, EBI_OPTION_E);
    eb_mat *values = allocate(&w, "values", d->rows, 1, EB_REAL);
    if (w.status == EB_OK) {
        w.status = eb_tridiagonal_bini_pan(values, d, e, ctx);
    }
    return finish(out, &w);
}

eb_status ebi_run_dc(eb_result *out, const eb_request *request, eb_ctx *ctx)
{
    workspace w = {.request = request, .ctx = ctx};
    const eb_mat *d = round_input(&w, EBI_OPTION_D);
    const eb_mat *e = round_input(&w, EBI_OPTION_E);
    eb_mat *values = allocate(&w, "values", d->rows, 1, EB_REAL);
    eb_mat *vectors = allocate_vectors(&w, "vectors", d->rows);
    const eb_secular secular = (eb_secular)request->integer[EBI_OPTION_SECULAR];
    if (w.status == EB_OK) {
        w.status = eb_tridiagonal_dc(values, vectors, d, e, secular, ctx);
    }
    return finish(out, &w);
}
