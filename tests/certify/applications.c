/* The certificates of the applications, fed approximations that are damaged or plain wrong. */
#include "certify/applications/definite.h"
#include "certify/applications/linear.h"
#include "certify/applications/pencil.h"
#include "certify/applications/projector.h"
#include "certify/applications/singular.h"
#include "certify/dense/eigen.h"
#include "support/problems.h"

enum { BITS = 160, ROUNDS = 24 };

/* The damage of round i is about 2^-damage(i): from none that matters to as large as the entries.
 */
static slong damage(int round)
{
    return (const slong[]){120, 40, 12, 6, 3, 0}[round % 6];
}

/* A, which is freed, plus noise. */
static eb_mat damaged(eb_exact *a, int round, bool hermitian, test_setting *setting)
{
    eb_mat x = ebi_mat_new(a->rows, a->cols, setting->field, BITS);
    eb_mat noise = test_random_mat(a->rows, a->cols, setting->field, BITS, &setting->seed);
    ebi_exact_round(&x, NULL, a, EBI_GENERAL, ctx);
    ebi_mat_scale_2exp(&noise, -damage(round));
    ebi_mat_add(&x, &x, &noise, ctx);
    if (hermitian) {
        ebi_mat_mirror_lower(&x, ctx);
    }
    eb_mat_clear(&noise);
    eb_exact_free(a);
    return x;
}

static test_setting begin(int round)
{
    REQUIRE_OK(eb_ctx_set_bits(ctx, BITS));
    return (test_setting){.field = round / 6 % 2 ? EB_COMPLEX : EB_REAL, .seed = (uint64_t)round};
}

/* The progress half: slight damage must cost about as much as it is. */
static void require_tight(const mag_t radius, int round)
{
    REQUIRE(damage(round) < 40 || mag_cmp_2exp_si(radius, 20 - damage(round)) < 0,
            "a radius of %g for a damage of 2^-%ld", mag_get_d(radius), damage(round));
}

static void set_values(arb_ptr values, const char *row, slong count)
{
    eb_exact *entries = test_exact(row);
    fmpq_t value;
    fmpq_init(value);
    for (slong k = 0; k < count; k++) {
        eb_exact_get(value, NULL, NULL, entries, 0, k);
        arb_set_fmpq(values + k, value, BITS);
    }
    fmpq_clear(value);
    eb_exact_free(entries);
}

static eb_exact *columns(const eb_exact *q, slong count)
{
    eb_exact *identity = test_diagonal(count, count, "1 1 1 1 1;");
    eb_exact *result = test_sandwich(q, test_diagonal(q->cols, count, "1 1 1 1 1;"), identity);
    eb_exact_free(identity);
    return result;
}

/* Whether column j of X, times the adjoint of that of Y, holds `exact`. */
static bool pair_holds(const eb_mat *x, const eb_mat *y, mag_srcptr radius, slong j,
                       eb_exact *exact)
{
    const eb_mat sides[2] = {ebi_mat_columns(x, j, 1), ebi_mat_columns(y, j, 1)};
    acb_mat_t balls[2];
    for (int s = 0; s < 2; s++) {
        acb_mat_init(balls[s], sides[s].rows, 1);
        ebi_mat_get_balls(balls[s], sides + s, radius + j, ctx);
    }
    const bool holds = test_product_holds(EB_PLAIN, balls[0], EB_ADJOINT, balls[1], exact);
    acb_mat_clear(balls[0]);
    acb_mat_clear(balls[1]);
    return holds;
}

TEST_LOOP(singular_vectors_survive_damage, 2 * ROUNDS)
{
    static const char *const masks[] = {"1;", "0 1;", "0 0 1;"};
    const char *values = "3 1 1/64;";
    test_setting setting = begin(_i);
    eb_exact *p = test_unitary(5, setting.field, &setting.seed);
    eb_exact *q = test_unitary(3, setting.field, &setting.seed);
    eb_exact *a = test_sandwich(p, test_diagonal(5, 3, values), q);
    eb_mat u = damaged(columns(p, 3), _i, false, &setting);
    eb_mat v = damaged(columns(q, 3), _i, false, &setting);
    if (_i >= ROUNDS) {
        /* A wrong sign, or a unit vector that A* annihilates, leaves one of the residuals small. */
        eb_mat all = damaged(columns(p, 5), _i, false, &setting);
        eb_mat last = ebi_mat_columns(&u, 2, 1);
        const eb_mat wrong = ebi_mat_columns(&all, _i % 4 < 2 ? 2 : 4, 1);
        ebi_mat_set(&last, &wrong, ctx);
        ebi_mat_neg(&last);
        eb_mat_clear(&all);
    }
    ebi_ball ball = ebi_ball_from_exact(a, EBI_GENERAL, ctx);
    ebi_enclosure e;
    ebi_enclosure_init(&e, 0, 3);
    set_values(e.values, values, 3);
    ebi_enclosure_group(&e);
    eb_mat sigma = ebi_mat_new(3, 1, EB_REAL, BITS);
    for (slong j = 0; j < 3; j++) {
        arf_get_mpfr(sigma.re + j, arb_midref(e.values + j), MPFR_RNDN);
    }
    mag_t rounding;
    mag_init(rounding);
    ebi_certify_singular_vectors(&e, e.vector_radius, rounding, &ball,
                                 &(ebi_triples){0, &sigma, &u, &v, NULL}, ctx);
    for (slong j = 0; j < 3; j++) {
        eb_exact *outer = test_sandwich(p, test_diagonal(5, 3, masks[j]), q);
        ck_assert(pair_holds(&u, &v, e.vector_radius, j, outer));
        require_tight(e.vector_radius + (_i < ROUNDS ? j : 0), _i);
    }
    ck_assert(_i < ROUNDS || mag_cmp_2exp_si(e.vector_radius + 2, 0) > 0);
    mag_clear(rounding);
    ebi_enclosure_clear(&e);
    ebi_ball_clear(&ball);
    eb_mat_clear(&sigma);
    eb_mat_clear(&u);
    eb_mat_clear(&v);
    eb_exact_free(a);
    eb_exact_free(p);
    eb_exact_free(q);
}

TEST_LOOP(pencil_certificate_survives_damage, ROUNDS)
{
    static const char *const masks[] = {"1;", "0 1;", "0 0 1;"};
    const char *values = "-2 1/8 5;";
    test_setting setting = begin(_i);
    test_pencil p = test_pencil_new(3, values, true, &setting);
    eb_mat m = damaged(columns(p.x, 3), _i, false, &setting);
    ebi_error defect = {0};
    if (ebi_certify_definite(&defect, p.b, &m, ctx)) {
        ebi_ball c = ebi_congruence(p.a, &m, ctx);
        eb_mat x = ebi_mat_new(3, 3, setting.field, BITS);
        ebi_mat_identity(&x);
        ebi_enclosure e = {0};
        ebi_certify_eigen(&e, &c.mid, c.error.rounding, &x, true, ctx);
        ebi_certify_pencil(&e, &x, &m, &defect, ctx);
        for (slong j = 0; j < 3; j++) {
            ck_assert(test_holds_entry(e.values + j, values, j));
            require_tight(arb_radref(e.values + j), _i);
            require_tight(e.vector_radius + j, _i);
            if (e.cluster[j] == j && (j == 2 || e.cluster[j + 1] == j + 1)) {
                eb_exact *outer = test_sandwich(p.x, test_diagonal(3, 3, masks[j]), p.x);
                ck_assert(pair_holds(&x, &x, e.vector_radius, j, outer));
            }
        }
        ebi_enclosure_clear(&e);
        ebi_ball_clear(&c);
        eb_mat_clear(&x);
    } else {
        ck_assert_int_lt(damage(_i), 12);
    }
    /* No M shows the indefinite A to be definite, and no vector shows B not to be. */
    ebi_error_clear(&defect);
    ck_assert(!ebi_certify_definite(&defect, p.a, &m, ctx));
    ck_assert(!ebi_certify_not_definite(p.b, &m, BITS));
    ck_assert(damage(_i) < 12 || ebi_certify_not_definite(p.a, &m, BITS));
    ebi_mat_zero(&m);
    ck_assert(!ebi_certify_not_definite(p.b, &m, BITS));
    ebi_error_clear(&defect);
    eb_mat_clear(&m);
    test_pencil_clear(&p);
}

/* The wrong masks give projectors that commute with A, some of them of the right rank. */
TEST_LOOP(projector_certificate_survives_damage, 3 * ROUNDS)
{
    static const char *const masks[] = {"1 1;", "1 1;", "1 0 1;", "1 1 1;", "1;", "0 0 1 1;"};
    const char *values = "-1 1/2 5/8 3;";
    const bool honest = _i / 12 < 2;
    test_setting setting = begin(_i);
    test_pencil p = test_pencil_new(4, values, false, &setting);
    eb_exact *offered = test_sandwich(p.x, test_diagonal(4, 4, masks[_i / 12]), p.x);
    ebi_ball q = {.mid = damaged(offered, _i, true, &setting)};
    ebi_ball h = ebi_ball_from_exact(p.a, EBI_HERMITIAN, ctx);
    arb_ptr spectrum = ebi_arb_vec(4);
    set_values(spectrum, values, 4);
    const bool proved = ebi_certify_projector(&q, &h, spectrum, 2, ctx);
    ck_assert(honest ? proved || damage(_i) < 12 : !proved);
    if (proved) {
        mag_ptr radius = ebi_mag_vec(4);
        for (slong j = 0; j < 4; j++) {
            ebi_error_total(radius + j, &q.error);
        }
        acb_mat_t balls;
        acb_mat_init(balls, 4, 4);
        ebi_mat_get_balls(balls, &q.mid, radius, ctx);
        ck_assert(test_holds_matrix(balls, test_sandwich(p.x, test_diagonal(4, 4, masks[0]), p.x)));
        require_tight(radius, _i);
        acb_mat_clear(balls);
        _mag_vec_clear(radius, 4);
    }
    _arb_vec_clear(spectrum, 4);
    ebi_ball_clear(&q);
    ebi_ball_clear(&h);
    test_pencil_clear(&p);
}

TEST_LOOP(inverse_certificate_survives_damage, ROUNDS)
{
    test_setting setting = begin(_i);
    test_pencil p = test_pencil_new(3, "1 1 1;", true, &setting);
    eb_mat y = damaged(test_sandwich(p.x, test_diagonal(3, 3, "1 1 1;"), p.x), _i, false, &setting);
    acb_mat_t balls;
    acb_mat_init(balls, 3, 3);
    ebi_error residual = {0};
    const bool proved = ebi_certify_inverse(balls, &residual, p.b, &y, ctx);
    ck_assert(proved == (bool)acb_mat_is_finite(balls));
    ck_assert(test_holds_matrix(balls, test_sandwich(p.x, test_diagonal(3, 3, "1 1 1;"), p.x)));
    test_largest_radius(residual.radii, balls);
    require_tight(residual.radii, _i);
    ebi_error_clear(&residual);
    acb_mat_clear(balls);
    eb_mat_clear(&y);
    test_pencil_clear(&p);
}

TEST_LOOP(factor_certificate_sees_damage, ROUNDS)
{
    test_setting setting = begin(_i);
    eb_exact *a = test_unitary(3, setting.field, &setting.seed);
    eb_factors f;
    eb_factors_init(&f);
    f.left = damaged(columns(a, 3), _i, false, &setting);
    f.right = ebi_mat_new(3, 3, setting.field, BITS);
    ebi_mat_identity(&f.right);
    f.row = ebi_alloc(3, sizeof *f.row);
    const bool swapped = _i >= ROUNDS / 2;
    memcpy(f.row, (slong[]){swapped, !swapped, 2}, 3 * sizeof *f.row);
    ebi_error shares = {0};
    ebi_certify_factors(&f, &shares, a, EB_FACTOR_QR, ctx);
    /* The Frobenius norm is at most sqrt(3) times the 2-norm, and |A| is 1. */
    acb_mat_t exact, left;
    test_acb_from_exact(exact, a, TEST_ORACLE_BITS);
    test_acb_from_mat(left, &f.left);
    acb_mat_swap_rows(exact, NULL, 0, swapped);
    ck_assert(test_log2_distance(exact, left) <= log2(1.74 * mag_get_d(f.residual)));
    ck_assert(test_log2_orthogonality(&f.left) <= log2(1.74 * mag_get_d(f.orthogonality)));
    require_tight(swapped ? f.orthogonality : f.residual, _i);
    acb_mat_clear(exact);
    acb_mat_clear(left);
    ebi_error_clear(&shares);
    eb_factors_clear(&f);
    eb_exact_free(a);
}
