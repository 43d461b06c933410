/* The scalar kernel: each term by GMP, straight from the limbs of its factors. It packs nothing and
 * skips every zero, which suits tiny and sparse operands. */
#include "multiply/fast/fast.h"

typedef struct {
    const ebi_job *job;
    const ebi_operand *outer, *other; /* a step takes one line of the sparser operand */
    slong bits, size; /* sums have `size` limbs, `bits` bits of them below the top */
    slong room_size;
    mp_limb_t *room;
} work;

static slong fraction_bits(const ebi_job *job)
{
    return ebi_min(job->accuracy + 4, job->a.bits + job->b.bits);
}

/* sum += x y, or -= it, in units of 2^unit. Three truncations lose less than a unit each. */
static inline void add_term(mp_limb_t *sum, slong size, slong unit, mpfr_srcptr x, mpfr_srcptr y,
                            bool negate)
{
    if (!mpfr_regular_p(x) || !mpfr_regular_p(y)) {
        return;
    }
    const slong bits = mpfr_get_exp(x) + mpfr_get_exp(y) - unit;
    if (bits <= 0) {
        return;
    }
    const ebi_mantissa u = ebi_mantissa_leading(x, ebi_ceil_div(bits, FLINT_BITS));
    const ebi_mantissa v = ebi_mantissa_leading(y, ebi_ceil_div(bits, FLINT_BITS));
    mp_limb_t *term = sum + size;
    if (u.size >= v.size) {
        mpn_mul(term, u.limb, u.size, v.limb, v.size);
    } else {
        mpn_mul(term, v.limb, v.size, u.limb, u.size);
    }
    ebi_fixed_add(sum, size, term, u.size + v.size, (u.size + v.size) * FLINT_BITS - bits,
                  (mpfr_signbit(x) != mpfr_signbit(y)) != negate);
}

/* A matrix times a few vectors waits for memory, as it uses each entry once. This asks for one
 * number's head, and for the leading limbs of a nearer one, whose head has come. */
enum { AHEAD = 4 };

static inline void prefetch(mpfr_srcptr far, mpfr_srcptr near)
{
    const mp_limb_t *limbs = mpfr_custom_get_significand(near);
    __builtin_prefetch(far);
    for (slong l = ebi_limb_count(near) - 1, lines = 0; l >= 0 && lines < 4; l -= 8, lines++) {
        __builtin_prefetch(limbs + l);
    }
    __builtin_prefetch(limbs);
}

/* One part of C(i, j), from the inner indices index[0 .. count - 1]. */
static slong entry(const work *w, slong i, slong j, int part, const slong *index, slong count,
                   mp_limb_t *sum)
{
    const ebi_job *job = w->job;
    const slong top = job->a.line[i].top + job->b.line[j].top;
    memset(sum, 0, (size_t)w->size * sizeof *sum);
    for (int p = 0; p < ebi_mat_planes(&job->a.lines); p++) {
        ebi_term term;
        for (slong t = 0, terms = ebi_job_term(&term, job, part, p) ? count : 0; t < terms; t++) {
            if (t + 2L * AHEAD < terms) {
                prefetch(eb_mat_re(&term.a, i, index[t + 2L * AHEAD]),
                         eb_mat_re(&term.a, i, index[t + AHEAD]));
            }
            add_term(sum, w->size, top - w->bits, eb_mat_re(&term.a, i, index[t]),
                     eb_mat_re(&term.b, j, index[t]), term.negative);
        }
    }
    mpfr_ptr c = part ? eb_mat_im(&job->c, i, j) : eb_mat_re(&job->c, i, j);
    return ebi_fixed_store(c, job->update, sum, w->size, top - w->bits, sum + w->size) - top;
}

static slong multiply_line(const void *data, slong r, int thread)
{
    const work *w = data;
    const ebi_job *job = w->job;
    const eb_mat *a = &w->outer->lines;
    slong *index = (slong *)(w->room + thread * w->room_size);
    slong count = 0;
    for (slong l = w->outer->line[r].first; l <= w->outer->line[r].last; l++) {
        if (mpfr_regular_p(eb_mat_re(a, r, l)) || (a->im && mpfr_regular_p(eb_mat_im(a, r, l)))) {
            index[count++] = l;
        }
    }
    mp_limb_t *sum = (mp_limb_t *)index + w->outer->most_terms;
    slong rounding = EBI_EXACT;
    for (slong s = 0; s < w->other->lines.rows; s++) {
        const slong i = w->outer == &job->a ? r : s;
        const slong j = w->outer == &job->a ? s : r;
        for (int part = 0; (i >= j || !job->lower) && part < ebi_mat_planes(&job->c); part++) {
            rounding = ebi_max(rounding, entry(w, i, j, part, index, count, sum));
        }
    }
    return rounding;
}

static ebi_loss run(const ebi_job *job, int threads)
{
    const bool by_rows = job->a.terms * job->c.cols < job->b.terms * job->c.rows;
    work w = {job, by_rows ? &job->a : &job->b, by_rows ? &job->b : &job->a,
              .bits = fraction_bits(job)};
    w.size = (w.bits + ebi_log2_ceil(w.outer->most_terms) + 1) / FLINT_BITS + 1;
    w.room_size = w.outer->most_terms + 2 * w.size + ebi_fixed_spare(w.size, job->c.bits) + 8;
    ebi_scratch scratch;
    w.room = ebi_scratch_init(&scratch, threads * w.room_size, sizeof *w.room);
    const slong rounding =
        ebi_for_each_rounding(multiply_line, &w, w.outer->lines.rows, threads, job->ctx);
    ebi_scratch_clear(&scratch);
    const slong weight = ebi_real_products(job) == 3 ? 6 : 3;
    return (ebi_loss){w.bits < job->a.bits + job->b.bits ? weight : 0, w.bits, rounding};
}

static double cost(const ebi_job *job)
{
    const slong bits = fraction_bits(job);
    const double size = (double)ebi_ceil_div(bits, FLINT_BITS);
    const double terms = (double)ebi_min(job->a.terms * job->c.cols, job->b.terms * job->c.rows) *
                         ebi_job_share(job) * ebi_mat_planes(&job->a.lines) *
                         ebi_mat_planes(&job->b.lines);
    const double term = ebi_gmp_ns(ebi_min(ebi_min(job->a.bits, job->a.lines.bits), bits),
                                   ebi_min(ebi_min(job->b.bits, job->b.lines.bits), bits));
    return terms * (6 + 1.5 * size + term) +
           (double)(ebi_job_entries(job) * ebi_mat_planes(&job->c)) * (20 + 3 * size);
}

const ebi_algorithm ebi_algorithm_scalar = {EB_KERNEL_SCALAR, "product scalar", 0, cost, run};
