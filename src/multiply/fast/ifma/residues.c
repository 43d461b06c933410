/* The IFMA kernel for long numbers. Each entry is transformed once, so that the product falls apart
 * into independent products of 50-bit matrices, one for each *plane*: a prime and a point. */
#include "multiply/fast/ifma/modular.h"

#ifdef EBI_HAVE_IFMA

/* Terms that 64-bit sums can take; vectors prefetched; bytes of transformed rows of A that are held
 * at once. */
enum { MOST_TERMS = 2048, AHEAD = 128, SLAB_BYTES = 48 << 20 };

typedef struct {
    slong primes, points, piece, pieces;
    double cost;
} plan;

/* Panel i is lines first + 8 i .. first + 8 i + 7. Inner index l of plane s of its part p (re, im,
 * re + im) is value[((i parts + p) planes + s) stride + l]. */
typedef struct {
    const ebi_operand *from;
    slong width, parts, panel_size;
    slong first, panels;
    ebi_lanes *value;
} packed;

typedef struct {
    ebi_modular transform;
    ebi_sums sums;
    packed a, b;
    slong pieces, planes, stride;
    slong side, group; /* a block has side x group tiles; a step takes `group` panels of B */
    slong column_size, tile_size; /* the planes of one column of a tile, and of all, padded */
    slong spare_size, room_size;
    ebi_lanes *room;
} work;

static slong digits_of(const ebi_job *job, const ebi_operand *x)
{
    return ebi_ceil_div(ebi_exact_width(job, x), EBI_DIGIT);
}

/* The plan with the fewest primes for this many points. */
static plan plan_for(const ebi_job *job, slong points)
{
    const slong a = digits_of(job, &job->a);
    const slong b = digits_of(job, &job->b);
    slong piece = ebi_max((a + b) / (points + 1), 1);
    while (piece < 2L * EBI_PRIMES &&
           ebi_ceil_div(a, piece) + ebi_ceil_div(b, piece) - 1 > points) {
        piece++;
    }
    const slong k = ebi_job_inner(job);
    const slong bits = ebi_min(piece * EBI_DIGIT, ebi_exact_width(job, &job->a)) +
                       ebi_min(piece * EBI_DIGIT, ebi_exact_width(job, &job->b)) +
                       ebi_log2_ceil(2 * k * ebi_ceil_div(ebi_min(a, b), piece));
    plan p = {ebi_ceil_div(bits + 3, EBI_PRIME_BITS), points, piece,
              ebi_ceil_div(a, piece) + ebi_ceil_div(b, piece) - 1, HUGE_VAL};
    /* A few lines, padded to a panel, can take far more memory than they did. */
    const double panel_bytes = (double)(p.primes * points * k) * (double)sizeof(ebi_lanes);
    const bool padding = ebi_max(job->c.rows, job->c.cols) < EBI_LANES && panel_bytes > SLAB_BYTES;
    /* At the least it holds a panel of A, one of B, and a tile. */
    const double least = panel_bytes * ((job->a.lines.im ? 3 : 1) + (job->b.lines.im ? 3 : 1) +
                                        2.0 * EBI_LANES / (double)k);
    if (p.primes <= EBI_PRIMES && p.pieces <= points && !padding && least <= job->workspace) {
        const double rows = (double)ebi_ceil_div(job->c.rows, EBI_LANES);
        const double cols = (double)ebi_ceil_div(job->c.cols, EBI_LANES);
        const double tiles = rows * cols * ebi_job_share(job);
        const double primes = (double)p.primes;
        const double butterflies =
            primes * (double)points * (5 + 0.6 * (double)ebi_log2_ceil(points));
        const double forward = butterflies + (double)(a + b) * (3 + 0.2 * primes);
        const double back =
            butterflies + 0.35 * primes * primes * (double)p.pieces + 5 * (double)(a + b);
        p.cost = primes * (900 + 3 * (double)points) +
                 forward * (double)k *
                     (rows * ebi_mat_planes(&job->a.lines) + cols * ebi_mat_planes(&job->b.lines)) +
                 back * rows * (double)job->c.cols * ebi_job_share(job) * ebi_mat_planes(&job->c) +
                 tiles * ebi_real_products(job) * primes * (double)points *
                     (2 * EBI_TILE_STEP_NS * (double)k + 20);
        p.cost *= rows * panel_bytes > 1e6 ? 1.3 : 0.9; /* beyond the cache, or within */
    }
    return p;
}

static plan make_plan(const ebi_job *job)
{
    const slong digits = digits_of(job, &job->a) + digits_of(job, &job->b);
    plan best = plan_for(job, 1);
    for (slong points = 4; points <= digits; points *= 2) {
        const plan p = plan_for(job, points);
        best = p.cost < best.cost ? p : best;
    }
    return best;
}

/* Inner index l of one panel. */
static EBI_IFMA void pack_entries(const work *w, const packed *x, slong panel, slong l,
                                  ebi_lanes *spare)
{
    const slong i = x->first + panel * EBI_LANES;
    const slong digits = ebi_ceil_div(x->width, EBI_DIGIT);
    const slong part_size = w->planes * w->stride;
    const ebi_lanes unit = ebi_line_tops(x->from, i) - x->width;
    ebi_lanes *out = x->value + panel * x->panel_size + l;
    for (int part = 0; part < ebi_mat_planes(&x->from->lines); part++) {
        const eb_mat a = ebi_mat_plane(&x->from->lines, part);
        ebi_numbers entries = ebi_read_numbers(eb_mat_re(&a, i, l), a.row_step, a.rows - i);
        entries.negative ^= part && x->from->conjugate ? 0xff : 0;
        ebi_prefetch_numbers(&a, i, l);
        for (slong d = 0; d < digits; d += EBI_LANES) {
            ebi_read_digits(spare + d, &entries, unit + d * EBI_DIGIT);
        }
        ebi_modular_forward(out + part * part_size, w->stride, spare, digits, entries.negative,
                            &w->transform, spare + digits);
    }
    for (slong s = 0; x->parts == 3 && s < part_size; s += w->stride) {
        out[2 * part_size + s] = out[s] + out[part_size + s];
    }
}

static void pack_a(const void *data, slong index, int thread)
{
    const work *w = data;
    const slong k = ebi_job_inner(w->sums.job);
    pack_entries(w, &w->a, index / k, index % k, w->room + thread * w->room_size);
}

/* out[j] = column j of a tile of one plane. */
EBI_IFMA_INLINE void dot(ebi_lanes *out, const ebi_lanes *a, const ebi_lanes *b, slong k,
                         const ebi_prime *prime)
{
    for (slong first = 0; first < k; first += MOST_TERMS) {
        ebi_lanes low[EBI_LANES] = {0};
        ebi_lanes high[EBI_LANES] = {0};
        ebi_tile_dot(low, high, a + first, b + first, ebi_min(k - first, MOST_TERMS), AHEAD);
#pragma GCC unroll 8
        for (int j = 0; j < EBI_LANES; j++) {
            const ebi_lanes sum = ebi_mod_reduce(low[j], high[j], prime);
            out[j] = first ? ebi_mod_fold(out[j] + sum, ebi_all(2 * prime->p)) : sum;
        }
    }
}

static EBI_IFMA void multiply_plane(ebi_lanes *tile, const work *w, const ebi_lanes *a,
                                    const ebi_lanes *b, const ebi_prime *prime)
{
    const ebi_job *job = w->sums.job;
    const slong part_size = w->planes * w->stride;
    const ebi_lanes twice_p = ebi_all(2 * prime->p);
    ebi_lanes real[3][EBI_LANES];
    for (slong r = 0; r < ebi_real_products(job); r++) {
        dot(real[r], a + (w->a.parts == 3 ? r * part_size : 0),
            b + (w->b.parts == 3 ? r * part_size : 0), ebi_job_inner(job), prime);
    }
    for (slong j = 0; ebi_real_products(job) == 3 && j < EBI_LANES; j++) {
        const ebi_lanes both = ebi_mod_fold(real[0][j] + real[1][j], twice_p);
        real[0][j] = ebi_mod_fold(real[0][j] + twice_p - real[1][j], twice_p);
        real[1][j] = ebi_mod_fold(real[2][j] + twice_p - both, twice_p);
    }
    for (slong part = 0; part < ebi_mat_planes(&job->c); part++) {
        for (slong j = 0; j < EBI_LANES; j++) {
            tile[(part * EBI_LANES + j) * w->column_size] = real[part][j];
        }
    }
}

static EBI_IFMA slong store_tile(const work *w, ebi_lanes *tile, slong row, slong col,
                                 ebi_lanes *spare)
{
    const ebi_job *job = w->sums.job;
    const ebi_lanes tops = ebi_line_tops(&job->a, row);
    slong worst = EBI_EXACT;
    for (int part = 0; part < ebi_mat_planes(&job->c); part++, tile += EBI_LANES * w->column_size) {
        for (slong j = col; j < ebi_min(col + EBI_LANES, job->c.cols); j++) {
            ebi_modular_back(spare, tile + (j - col) * w->column_size, w->pieces, &w->transform);
            worst = ebi_max(
                worst, ebi_lanes_store(&w->sums, spare, tops, row, j, part, spare + w->sums.size));
        }
    }
    return worst;
}

/* Panels top .. top + side - 1 of A times the panels of `b`; a last pass stores the tiles. */
static EBI_IFMA slong multiply_block(const work *w, slong top, const packed *b, ebi_lanes *spare)
{
    slong rounding = EBI_EXACT;
    for (slong s = 0; s <= w->planes; s++) {
        const ebi_prime *prime = w->transform.prime + s / w->transform.points;
        ebi_lanes *tile = spare + w->spare_size;
        for (slong i = top; i < ebi_min(top + w->side, w->a.panels); i++) {
            for (slong j = 0; j < b->panels; j++, tile += w->tile_size) {
                const slong row = w->a.first + i * EBI_LANES;
                const slong col = b->first + j * EBI_LANES;
                if (w->sums.job->lower && row < col) {
                    continue;
                }
                if (s < w->planes) {
                    multiply_plane(tile + s, w, w->a.value + i * w->a.panel_size + s * w->stride,
                                   b->value + j * b->panel_size + s * w->stride, prime);
                } else {
                    rounding = ebi_max(rounding, store_tile(w, tile, row, col, spare));
                }
            }
        }
    }
    return rounding;
}

static slong multiply_group(const void *data, slong index, int thread)
{
    const work *w = data;
    const ebi_job *job = w->sums.job;
    ebi_lanes *spare = w->room + thread * w->room_size;
    packed b = w->b;
    b.first = index * w->group * EBI_LANES;
    b.panels = ebi_min(w->group, w->b.panels - index * w->group);
    b.value = spare + w->spare_size + w->side * w->group * w->tile_size;
    if (job->lower && b.first >= w->a.first + w->a.panels * EBI_LANES) {
        return EBI_EXACT;
    }
    for (slong j = 0; j < b.panels; j++) {
        for (slong l = 0; l < ebi_job_inner(job); l++) {
            pack_entries(w, &b, j, l, spare);
        }
    }
    slong rounding = EBI_EXACT;
    for (slong top = 0; top < w->a.panels && !ebi_cancelled(job->ctx); top += w->side) {
        rounding = ebi_max(rounding, multiply_block(w, top, &b, spare));
    }
    return rounding;
}

static packed describe(const work *w, const ebi_job *job, const ebi_operand *x)
{
    const slong parts = x->lines.im ? 3 : 1;
    return (packed){x,     ebi_exact_width(job, x),
                    parts, parts * w->planes * w->stride,
                    0,     ebi_ceil_div(x->lines.rows, EBI_LANES),
                    NULL};
}

static slong room_size(const work *w)
{
    return w->spare_size + w->group * (w->side * w->tile_size + w->b.panel_size);
}

/* Odd strides keep the planes of an entry in different cache sets. */
static void prepare(work *w, const ebi_job *job, int threads)
{
    const plan p = make_plan(job);
    ebi_modular_init(&w->transform, p.primes, p.points, p.piece);
    w->pieces = p.pieces;
    w->planes = p.primes * p.points;
    w->stride = ebi_job_inner(job) | 1;
    w->a = describe(w, job, &job->a);
    w->b = describe(w, job, &job->b);
    w->sums =
        (ebi_sums){job, ebi_modular_size(&w->transform, p.pieces), 1, w->a.width + w->b.width};
    w->column_size = w->planes | 1;
    w->tile_size = w->column_size * EBI_LANES * ebi_mat_planes(&job->c);
    const slong side = w->planes <= 2L * EBI_PRIMES ? 4 : 2;
    w->side = ebi_min(side, w->a.panels);
    w->group = ebi_max(ebi_min(side, w->b.panels / (2L * threads)), 1);
    w->spare_size = w->sums.size + ebi_lanes_spare(&w->sums) + p.points;
    w->room_size = room_size(w);
}

/* Returns the panels of A to hold at once. Rooms shrink, and threads get fewer, until they leave
 * half of the workspace for those. */
static slong fit(work *w, int *threads, double workspace)
{
    const double lanes = workspace / sizeof(ebi_lanes);
    if ((double)(*threads * w->room_size) > lanes / 2) {
        w->side = w->group = 1;
        w->room_size = room_size(w);
        *threads = (int)fmax(1, fmin(*threads, lanes / 2 / (double)w->room_size));
    }
    const slong wanted = ebi_max(SLAB_BYTES / (slong)sizeof(ebi_lanes) / w->a.panel_size, 4);
    const double fitting = (lanes - (double)(*threads * w->room_size)) / (double)w->a.panel_size;
    return (slong)fmax(1, fmin((double)wanted, fitting));
}

static ebi_loss run(const ebi_job *job, int threads)
{
    work w;
    threads = (int)ebi_min(threads, ebi_ceil_div(job->c.cols, EBI_LANES));
    prepare(&w, job, threads);
    const slong panels = w.a.panels;
    const slong most = fit(&w, &threads, job->workspace);
    const slong slab = ebi_ceil_div(panels, ebi_ceil_div(panels, most));
    ebi_scratch scratch;
    w.room =
        ebi_scratch_init(&scratch, threads * w.room_size + slab * w.a.panel_size, sizeof *w.room);
    w.a.value = w.room + threads * w.room_size;
    slong rounding = EBI_EXACT;
    for (slong first = 0; first < panels; first += slab) {
        w.a.first = first * EBI_LANES;
        w.a.panels = ebi_min(slab, panels - first);
        ebi_for_each(pack_a, &w, w.a.panels * ebi_job_inner(job), threads, job->ctx);
        const slong groups = ebi_ceil_div(w.b.panels, w.group);
        rounding =
            ebi_max(rounding, ebi_for_each_rounding(multiply_group, &w, groups, threads, job->ctx));
    }
    ebi_scratch_clear(&scratch);
    ebi_modular_clear(&w.transform);
    ebi_tally_operations(job->ctx, "ifma multiply-adds",
                         (double)ebi_job_entries(job) *
                             (double)(2 * w.planes * ebi_job_inner(job) * ebi_real_products(job)));
    return ebi_exact_loss(job, rounding);
}

static double cost(const ebi_job *job)
{
    const slong digits = ebi_min(digits_of(job, &job->a), digits_of(job, &job->b));
    if (digits < ebi_min(job->ctx->cutoff[EBI_CUTOFF_IFMA_DIGITS], 4)) {
        return HUGE_VAL; /* residues take two products for each digit of either operand */
    }
    return make_plan(job).cost;
}

const ebi_algorithm ebi_algorithm_residues = {EB_KERNEL_IFMA, "product ifma residues", 8000, cost,
                                              run};

#endif
