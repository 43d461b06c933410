/* The certificate of a graded spectrum, on sound and on damaged offers. */
#include "certify/graded/graded.h"
#include "approximate/graded/factor.h"
#include "refine/graded.h"
#include "support/problems.h"

enum { N = 7, BITS = 160, TARGET = 140 };

typedef enum {
    NONE,
    OTHER_MATRIX,
    SMALL_INVERSE, /* which would hide that the matrix is another */
    BALLS,
    FACTOR_ENTRY,
    VALUE,
    LENGTH, /* of a vector, with a value to match */
    TURN,   /* of two neighbouring vectors */
    SHEAR,  /* of one vector towards its neighbour */
    ORDER,
    SIGN,
    SCALE, /* past that for which the rounding of S B S is bounded */
    DAMAGES
} damage;

/* -1, -2^-50, 2^-150, and two close pairs at 2^-100 and 2^-20. Value `moved` grows by a relative
 * 2^-depth. */
static fmpq *spectrum(slong moved, slong depth)
{
    static const slong numerator[N] = {-1024, -1024, 1024, 1024, 1025, 1024, 1088};
    static const ulong exponent[N] = {10, 60, 160, 110, 110, 30, 30};
    fmpq *values = _fmpq_vec_init(N);
    for (slong k = 0; k < N; k++) {
        fmpq_one(values + k);
        if (k == moved) {
            fmpq_div_2exp(values + k, values + k, (ulong)depth);
            fmpq_add_si(values + k, values + k, 1);
        }
        fmpq_mul_si(values + k, values + k, numerator[k]);
        fmpq_div_2exp(values + k, values + k, exponent[k]);
    }
    return values;
}

/* to += sign 2^-depth from. */
static void add_small(eb_mat to, const eb_mat *from, slong sign, slong depth)
{
    eb_mat small = ebi_mat_copy(from, from->bits, ctx);
    ebi_mat_scale_2exp(&small, -depth);
    (sign > 0 ? ebi_mat_add : ebi_mat_sub)(&to, &to, &small, ctx);
    eb_mat_clear(&small);
}

static void spoil(ebi_graded_factor *f, ebi_graded_pairs *p, damage kind, slong j, slong depth)
{
    const slong next = j + 1 < N ? j + 1 : j - 1;
    const eb_mat value = eb_mat_view(&p->d, j, 0, 1, 1);
    const eb_mat vector = ebi_mat_columns(&p->y, j, 1);
    const eb_mat neighbour = ebi_mat_columns(&p->y, next, 1);
    const eb_mat entry = eb_mat_view(&f->g, f->order[N - 1], j, 1, 1);
    slong order[N] = {0, 1, 2, 3, 4, 5, 6};
    eb_mat row = ebi_mat_transposed(&p->d);
    switch (kind) {
    case SMALL_INVERSE:
        ebi_mat_scale_2exp(&f->inverse, -BITS);
        break;
    case FACTOR_ENTRY:
        add_small(entry, &entry, 1, depth);
        break;
    case LENGTH:
        add_small(vector, &vector, 1, depth);
        add_small(value, &value, -1, depth - 1);
        break;
    case VALUE:
        add_small(value, &value, 1, depth);
        break;
    case TURN:
        add_small(vector, &neighbour, 1, depth);
        add_small(neighbour, &vector, -1, depth);
        break;
    case SHEAR:
        add_small(vector, &neighbour, 1, depth);
        break;
    case ORDER:
        order[j] = next;
        order[next] = j;
        ebi_mat_permute_columns(&p->y, order, ctx);
        ebi_mat_permute_columns(&row, order, ctx);
        break;
    case SIGN: /* G J G* and V* J V stay what they were, but J is no longer its own inverse */
        ebi_mat_scale_2exp(&f->sign, 2);
        ebi_mat_scale_2exp(&f->g, -1);
        ebi_mat_scale_2exp(&f->inverse, 1);
        ebi_mat_scale_2exp(&p->y, 1);
        ebi_mat_scale_2exp(&p->d, -4);
        break;
    case SCALE:
        for (slong i = 0; i < N; i++) {
            f->scale[i] -= 1 << 27;
        }
        ebi_mat_scale_2exp(&f->g, -(1 << 27));
        ebi_mat_scale_2exp(&f->inverse, 1 << 27);
        break;
    default:
        break;
    }
}

/* No vector has more than its radius along an eigenvector outside its cluster. */
static void require_vectors(const ebi_enclosure *e, const eb_mat *x, const eb_exact *basis)
{
    acb_mat_t q, vectors, parts;
    mag_t part;
    mag_init(part);
    test_acb_from_exact(q, basis, TEST_ORACLE_BITS);
    test_acb_from_mat(vectors, x);
    acb_mat_init(parts, N, N);
    acb_mat_conjugate_transpose(q, q);
    acb_mat_mul(parts, q, vectors, TEST_ORACLE_BITS);
    for (slong j = 0; j < x->cols; j++) {
        for (slong k = 0; k < N; k++) {
            acb_get_mag_lower(part, acb_mat_entry(parts, k, j));
            REQUIRE(e->cluster[k] == e->cluster[j] || mag_cmp(part, e->vector_radius + j) <= 0,
                    "vector %ld leans on %ld", j, k);
        }
    }
    mag_clear(part);
    acb_mat_clear(q);
    acb_mat_clear(vectors);
    acb_mat_clear(parts);
}

/* Requires true balls, and returns the bits of the least accurate. */
static slong certify(damage kind, slong depth, eb_field field, bool inverse, uint64_t seed)
{
    const slong j = ebi_random_range(&seed, 0, N - 1);
    uint64_t same_seed = seed;
    fmpq *truth = spectrum(-1, 0);
    fmpq *believed = spectrum(kind == OTHER_MATRIX || kind == SMALL_INVERSE ? j : -1, depth);
    eb_exact *basis = NULL;
    eb_exact *a = test_with_spectrum(&basis, truth, N, field, &seed);
    eb_exact *solved = kind == BALLS ? test_blurred(a, -150 - depth)
                                     : test_with_spectrum(NULL, believed, N, field, &same_seed);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 1));
    eb_ctx run = ebi_ctx_at(ctx, BITS);
    eb_ctx beyond = ebi_ctx_at(ctx, 4 * (slong)BITS);
    ebi_graded_factor f;
    REQUIRE(ebi_graded_factor_init(&f, solved, 0, BITS, &run), "no factor");
    ebi_graded_pairs p = {ebi_graded_factor_columns(&f, 2 * (slong)BITS, ctx), &f.sign,
                          .size = f.size};
    REQUIRE(ebi_graded_start(&p, &run) && ebi_graded_refine(&p, TARGET, true, &run), "no pairs");
    ebi_graded_factor_finish(&f, &p.d, inverse ? &beyond : &run);
    REQUIRE(!inverse || f.inverse.rows == N, "no inverse");
    spoil(&f, &p, kind, j, depth);

    const ebi_graded_offer offer = {f.shift,    f.scale, &f.g, &f.sign, f.bits,
                                    &f.inverse, f.size,  &p.d, &p.y};
    ebi_enclosure e = {0};
    eb_mat x = {0};
    ebi_certify_graded(&e, &x, kind == BALLS ? solved : a, &offer, EBI_CERTIFY_VECTORS, &run);
    slong accuracy = WORD_MAX;
    for (slong k = 0; k < N; k++) {
        REQUIRE(arb_contains_fmpq(e.values + k, truth + k), "damage %d at 2^-%ld: value %ld",
                (int)kind, depth, k);
        accuracy = ebi_min(accuracy, arb_rel_accuracy_bits(e.values + k));
    }
    if (x.cols > 0) {
        require_vectors(&e, &x, basis);
    }
    ebi_enclosure_clear(&e);
    eb_mat_clear(&x);
    eb_mat_clear(&p.l);
    eb_mat_clear(&p.d);
    eb_mat_clear(&p.y);
    ebi_graded_factor_clear(&f);
    eb_exact_free(a);
    eb_exact_free(solved);
    eb_exact_free(basis);
    _fmpq_vec_clear(truth, N);
    _fmpq_vec_clear(believed, N);
    return accuracy;
}

TEST_LOOP(a_damaged_graded_offer_gives_true_balls, DAMAGES)
{
    uint64_t seed = 900 + (uint64_t)_i;
    for (int round = 0; round < 32; round++) {
        const slong depth = ebi_random_range(&seed, _i == BALLS ? 30 : 4, round < 16 ? 40 : 130);
        certify((damage)_i, depth, round % 2 ? EB_COMPLEX : EB_REAL, round / 2 % 2,
                ebi_random(&seed));
    }
}

TEST_LOOP(the_graded_certificate_is_relative_and_quadratic, 4)
{
    const eb_field field = _i % 2 ? EB_COMPLEX : EB_REAL;
    ck_assert_int_ge(certify(NONE, 0, field, _i / 2, (uint64_t)_i), TARGET);
    ck_assert_int_ge(certify(LENGTH, 70, field, _i / 2, (uint64_t)_i), 120);
    ck_assert_int_ge(certify(BALLS, 100, field, _i / 2, (uint64_t)_i), 80);
    ck_assert_int_lt(certify(SCALE, 0, field, _i / 2, (uint64_t)_i), 0);
}
