#include "matrix/balls/packed.h"

#include "core/jobs.h"

enum { PIECE_ROWS = 16 };

/* What stands before the limbs of a number. */
typedef struct {
    int32_t kind, exponent;
} head;

_Static_assert(sizeof(head) == sizeof(mp_limb_t), "a head takes the place of a limb");

typedef struct {
    eb_mat from; /* only its shape, once it is packed */
    int planes;
    slong limbs; /* of one number, with its head */
    mp_limb_t **piece;
    acb_mat_struct *out;
    mag_srcptr radius;
} packing;

static slong rows_of(const packing *p, slong k)
{
    return ebi_min(PIECE_ROWS, p->from.rows - k * PIECE_ROWS);
}

static void pack(const void *data, slong k, int thread)
{
    (void)thread;
    const packing *p = data;
    const slong rows = rows_of(p, k);
    mp_limb_t *to = p->piece[k] =
        flint_malloc((size_t)(rows * p->from.cols * p->planes * p->limbs + 1) * sizeof *to);
    for (slong j = 0; j < p->from.cols; j++) {
        for (int plane = 0; plane < p->planes; plane++) {
            const eb_mat part = ebi_mat_plane(&p->from, plane);
            for (slong i = 0; i < rows; i++, to += p->limbs) {
                mpfr_srcptr x = eb_mat_re(&part, k * PIECE_ROWS + i, j);
                const head h = {mpfr_custom_get_kind(x),
                                mpfr_regular_p(x) ? (int32_t)mpfr_get_exp(x) : 0};
                memcpy(to, &h, sizeof h);
                memcpy(to + 1, mpfr_custom_get_significand(x), (size_t)(p->limbs - 1) * sizeof *to);
            }
        }
    }
}

static void unpack(const void *data, slong k, int thread)
{
    (void)thread;
    const packing *p = data;
    mp_limb_t *from = p->piece[k];
    for (slong j = 0; j < p->from.cols; j++) {
        for (int plane = 0; plane < p->planes; plane++) {
            for (slong i = 0; i < rows_of(p, k); i++, from += p->limbs) {
                head h;
                mpfr_t x;
                memcpy(&h, from, sizeof h);
                mpfr_custom_init_set(x, h.kind, h.exponent, p->from.bits, from + 1);
                acb_ptr entry = acb_mat_entry(p->out, k * PIECE_ROWS + i, j);
                ebi_arb_set_ball(plane ? acb_imagref(entry) : acb_realref(entry), x,
                                 p->radius ? p->radius + j : NULL);
            }
        }
    }
    flint_free(p->piece[k]);
}

void ebi_mat_become_balls(acb_mat_t out, eb_mat *a, slong first, slong count, mag_srcptr radius,
                          const eb_ctx *ctx)
{
    packing p = {ebi_mat_columns(a, first, count), ebi_mat_planes(a),
                 (slong)(mpfr_custom_get_size(a->bits) / sizeof(mp_limb_t)) + 1, .out = out,
                 .radius = radius};
    const slong rows = a->rows;
    const slong pieces = (rows + PIECE_ROWS - 1) / PIECE_ROWS;
    const int threads = ebi_threads_for(ctx, rows * count, a->bits);
    p.piece = ebi_alloc(pieces, sizeof(mp_limb_t *));
    ebi_for_each(pack, &p, pieces, threads, NULL);
    eb_mat_clear(a);
    acb_mat_init(out, rows, count);
    ebi_for_each(unpack, &p, pieces, threads, NULL);
    flint_free((void *)p.piece);
}
