#include "solve/known.h"

enum { MOST_ROWS = 4, POOL = 7, BITS = 600 };

typedef struct {
    const fmpq *value;
    slong column;
    bool reversed;
} pair;

static int compare(const void *x, const void *y)
{
    const pair *one = x, *other = y;
    if (!one->reversed) {
        return fmpq_cmp(one->value, other->value);
    }
    static const int rank[] = {0, 2, 1};
    const int sides = rank[fmpq_sgn(one->value) + 1] - rank[fmpq_sgn(other->value) + 1];
    return sides ? sides : fmpq_cmp(other->value, one->value);
}

/* As balls of radius 2^exponent, unless that is 0. Frees the block. */
static void scatter(eb_builder *to, eb_exact *block, const slong *rows, slong exponent)
{
    const bool balls = exponent != 0;
    eb_exact *from = balls ? test_blurred(block, exponent) : block;
    for (slong j = 0; j < from->cols; j++) {
        for (slong k = from->start[j]; k < from->start[j + 1]; k++) {
            REQUIRE_OK(eb_builder_add(to, rows[from->row[k]], rows[j], from->re + k,
                                      from->im ? from->im + k : NULL,
                                      balls ? from->radius + k : NULL, ctx));
        }
    }
    eb_exact_free(balls ? from : NULL);
    eb_exact_free(block);
}

static test_pencil draw_block(pair *pairs, slong m, const fmpq *pool, known_kind kind,
                              uint64_t *seed)
{
    char text[MOST_ROWS * 200];
    size_t used = 0;
    for (slong j = 0; j < m; j++) {
        pairs[j] = (pair){pool + ebi_random(seed) % POOL, .reversed = kind.reversed};
        used += strlen(fmpq_get_str(text + used, 10, pairs[j].value));
        text[used++] = j + 1 < m ? ' ' : ';';
    }
    text[used] = '\0';
    test_setting setting = {.field = ebi_random(seed) % 4 ? EB_REAL : EB_COMPLEX,
                            .seed = ebi_random(seed)};
    return test_pencil_new(m, text, kind.pencil, &setting);
}

/* The inverse of a matrix of B-orthonormal columns X is X* B. */
static void set_answers(known_problem *p, pair *pairs, eb_exact *basis)
{
    acb_mat_t x, inverse;
    test_acb_from_exact(x, basis, BITS);
    acb_mat_init(inverse, p->n, p->n);
    ck_assert(acb_mat_inv(inverse, x, BITS));
    qsort(pairs, (size_t)p->n, sizeof *pairs, compare);
    p->values = _fmpq_vec_init(p->n);
    acb_mat_init(p->dual, p->n, p->n);
    for (slong k = 0; k < p->n; k++) {
        const bool finite = !pairs[k].reversed || !fmpq_is_zero(pairs[k].value);
        (pairs[k].reversed && finite ? fmpq_inv : fmpq_set)(p->values + k, pairs[k].value);
        p->finite += finite;
        for (slong i = 0; i < p->n; i++) {
            acb_set(acb_mat_entry(p->dual, k, i), acb_mat_entry(inverse, pairs[k].column, i));
        }
    }
    acb_mat_clear(x);
    acb_mat_clear(inverse);
    eb_exact_free(basis);
}

known_problem known_new(known_kind kind, uint64_t *seed)
{
    known_problem p = {0};
    slong *sizes = ebi_alloc(kind.blocks, sizeof *sizes);
    for (slong b = 0; b < kind.blocks; b++) {
        p.n += sizes[b] = ebi_random_range(seed, kind.blocks > 1 ? 1 : 3, MOST_ROWS);
    }
    slong *rows = ebi_alloc(p.n, sizeof *rows);
    for (slong i = 0; i < p.n; i++) {
        const slong other = ebi_random_range(seed, 0, i);
        rows[i] = rows[other];
        rows[other] = i;
    }
    fmpq *pool = test_hard_spectrum(POOL, seed);
    fmpq_zero(pool + POOL / 2);
    const slong exponent = !kind.balls ? 0 : ebi_random(seed) % 3 ? -230 : -40;
    pair *pairs = ebi_alloc(p.n, sizeof *pairs);
    eb_builder *a = NULL, *b = NULL, *x = NULL;
    REQUIRE_OK(eb_builder_new(&a, p.n, p.n, ctx));
    REQUIRE_OK(eb_builder_new(&b, p.n, p.n, ctx));
    REQUIRE_OK(eb_builder_new(&x, p.n, p.n, ctx));
    for (slong k = 0, at = 0; k < kind.blocks; at += sizes[k++]) {
        const test_pencil block = draw_block(pairs + at, sizes[k], pool, kind, seed);
        bool singular = false;
        for (slong j = at; j < at + sizes[k]; j++) {
            pairs[j].column = rows[j];
            singular = singular || fmpq_is_zero(pairs[j].value);
        }
        scatter(a, block.a, rows + at, singular ? 0 : exponent);
        if (kind.pencil) {
            scatter(b, block.b, rows + at, k % 2 ? 0 : exponent);
        }
        scatter(x, block.x, rows + at, 0);
    }
    p.a = eb_builder_finish(kind.reversed ? b : a);
    p.b = eb_builder_finish(kind.reversed ? a : b);
    if (!kind.pencil) {
        eb_exact_free(p.b);
        p.b = NULL;
    }
    set_answers(&p, pairs, eb_builder_finish(x));
    _fmpq_vec_clear(pool, POOL);
    flint_free(pairs);
    flint_free(rows);
    flint_free(sizes);
    return p;
}

void known_clear(known_problem *p)
{
    eb_exact_free(p->a);
    eb_exact_free(p->b);
    _fmpq_vec_clear(p->values, p->n);
    acb_mat_clear(p->dual);
}

eb_query known_query(slong *first, slong *end, fmpq ends[2], const known_problem *p, uint64_t *seed)
{
    eb_query query = {(eb_select)(ebi_random(seed) % 4), .vectors = ebi_random(seed) % 2,
                      .pencil = p->b};
    *first = query.first = ebi_random_range(seed, 0, p->n - 1);
    *end = ebi_random_range(seed, *first + 1, ebi_min(*first + 4, p->n));
    query.count = *end - *first;
    if (query.select == EB_SELECT_ALL) {
        *first = 0;
        *end = p->n;
    } else if (query.select == EB_SELECT_HIGHEST) {
        query.count = ebi_min(query.count, p->finite);
        *first = p->finite - query.count;
        *end = p->finite;
    } else if (query.select == EB_SELECT_INTERVAL) {
        const bool off = p->a->radius || (p->b && p->b->radius) || ebi_random(seed) % 3 == 0;
        const fmpq step = {off, off ? 101 : 1};
        const bool swapped = fmpq_cmp(p->values + *first, p->values + *end - 1) > 0;
        fmpq_sub(ends, p->values + (swapped ? *end - 1 : *first), &step);
        fmpq_add(ends + 1, p->values + (swapped ? *first : *end - 1), &step);
        query.low = ebi_random(seed) % 5 ? ends : NULL;
        query.high = ebi_random(seed) % 5 ? ends + 1 : NULL;
        *first = *end = 0;
        for (slong k = 0; k < p->finite; k++) {
            *first += query.low && fmpq_cmp(p->values + k, query.low) < 0;
            *end += !query.high || fmpq_cmp(p->values + k, query.high) <= 0;
        }
    }
    return query;
}

static slong cluster_end(const eb_spectrum *s, slong k)
{
    while (k + 1 < s->count && s->cluster[k + 1] == s->cluster[k]) {
        k++;
    }
    return k + 1 < s->count ? s->first + k + 1 : s->cluster_end;
}

static void require_vectors(const known_problem *p, const eb_spectrum *s, bool tight)
{
    acb_mat_t along, adjoint, gram;
    acb_mat_init(along, p->n, s->count);
    acb_mat_init(adjoint, s->count, p->n);
    acb_mat_init(gram, s->count, s->count);
    acb_mat_mul(along, p->dual, s->vectors, BITS);
    acb_mat_conjugate_transpose(adjoint, along);
    acb_mat_mul(gram, adjoint, along, BITS);
    for (slong k = 0; k < s->count; k++) {
        const slong start = s->cluster[k], stop = cluster_end(s, k);
        REQUIRE(start <= s->first + k && s->first + k < stop, "%ld is not in its cluster", k);
        REQUIRE(start == 0 || !fmpq_equal(p->values + start - 1, p->values + start),
                "a cluster starts within a multiple value");
        REQUIRE(stop == p->n || !fmpq_equal(p->values + stop - 1, p->values + stop),
                "a cluster ends within a multiple value");
        acb_sub_ui(acb_mat_entry(gram, k, k), acb_mat_entry(gram, k, k), 1, BITS);
        for (slong i = 0; i < p->n; i++) {
            REQUIRE((i >= start && i < stop) || acb_contains_zero(acb_mat_entry(along, i, k)),
                    "vector %ld has a part along %ld", s->first + k, i);
            REQUIRE(i >= s->count || acb_contains_zero(acb_mat_entry(gram, i, k)),
                    "vectors %ld and %ld are not orthonormal", i, k);
            acb_srcptr entry = acb_mat_entry(s->vectors, i, k);
            REQUIRE(!tight || mag_cmp(arb_radref(acb_realref(entry)), &ctx->tolerance) <= 0,
                    "vector %ld is wide", k);
        }
        /* A vector that meets the goal mixes only values that agree with its own. */
        const double own = fmpq_get_d(p->values + s->first + k);
        for (slong i = start; tight && ctx->goal == EBI_GOAL_DIGITS && i < stop; i++) {
            REQUIRE(fabs(fmpq_get_d(p->values + i) - own) <= 1e-12 * fabs(own) ||
                        acb_contains_zero(acb_mat_entry(along, i, k)),
                    "vector %ld has a part along the distant %ld", s->first + k, i);
        }
    }
    acb_mat_clear(along);
    acb_mat_clear(adjoint);
    acb_mat_clear(gram);
}

void known_require(const known_problem *p, const eb_spectrum *s, bool vectors, bool tight)
{
    double norm = 0;
    for (slong k = 0; k < p->n; k++) {
        norm = fmax(norm, fabs(fmpq_get_d(p->values + k)));
    }
    for (slong k = 0; k < s->count; k++) {
        arb_srcptr ball = s->values + k;
        const fmpq *truth = p->values + s->first + k;
        if (s->first + k >= p->finite) {
            REQUIRE(arf_is_pos_inf(arb_midref(ball)) || (!tight && !arb_is_finite(ball)),
                    "value %ld is not infinite", s->first + k);
            continue;
        }
        const double scale = ctx->goal == EBI_GOAL_DIGITS ? fabs(fmpq_get_d(truth)) : norm;
        REQUIRE(arb_contains_fmpq(ball, truth), "value %ld is false", s->first + k);
        REQUIRE(!tight || (arb_is_exact(ball) || mag_get_d(arb_radref(ball)) <=
                                                     1.01 * mag_get_d(&ctx->tolerance) * scale),
                "value %ld is wide", s->first + k);
    }
    if (vectors) {
        require_vectors(p, s, tight);
    }
}
