/* Pencils whose A is the positive definite matrix. */
#include <eigball/gap.h>

#include "certify/applications/reciprocal.h"
#include "solve/known.h"
#include "solve/spectra.h"

enum { ROUNDS = 30 };

typedef enum { DIGITS, EPS, BITS, CAPPED, MODES } mode;

static void set_mode(mode which, int round)
{
    mag_t eps = {{0}};
    mag_set_ui_2exp_si(eps, 1, -60);
    REQUIRE_OK(which == EPS    ? eb_ctx_set_goal_eps(ctx, eps)
               : which == BITS ? eb_ctx_set_goal_bits(ctx, 20 + 10 * round)
                               : eb_ctx_set_goal_digits(ctx, 20));
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, which == CAPPED ? 20 + 2 * round : 0));
}

TEST_LOOP(selections_with_a_definite_a_hold_the_known_pairs, 2 * MODES)
{
    uint64_t seed = 400 + (uint64_t)_i;
    const mode which = (mode)(_i / 2);
    const bool balls = _i % 2;
    fmpq *ends = _fmpq_vec_init(2);
    eb_spectrum s;
    eb_spectrum_init(&s);
    int reached = 0;
    for (int round = 0; round < ROUNDS; round++) {
        known_problem p = known_new((known_kind){1 + round % 3, true, balls, true}, &seed);
        set_mode(which, round);
        for (int k = 0; k < 4; k++) {
            slong first = 0, end = 0;
            const eb_query query = known_query(&first, &end, ends, &p, &seed);
            const eb_status status = eb_spectrum_solve_definite_a(&s, p.a, &query, ctx);
            REQUIRE(status == EB_OK || (status == EB_NOT_REACHED && (balls || which >= BITS)),
                    "round %d: %s", round, eb_ctx_message(ctx));
            const bool tight = status == EB_OK && which != BITS;
            REQUIRE(!tight || (s.count == end - first && (!s.count || s.first == first)),
                    "round %d selects %ld from %ld", round, s.count, s.first);
            REQUIRE(query.select != EB_SELECT_INTERVAL || first == end ||
                        (s.first <= first && s.first + s.count >= end),
                    "round %d leaves out a value of the interval", round);
            known_require(&p, &s, query.vectors, tight);
            reached += status == EB_OK;
        }
        known_clear(&p);
    }
    ck_assert(which == CAPPED || reached > 2 * ROUNDS);
    eb_spectrum_clear(&s);
    _fmpq_vec_clear(ends, 2);
}

/* For a positive x, A - xB has as many negative eigenvalues as the pencil has in (0, x). */
static slong negatives(const eb_exact *a, const eb_exact *b, const arf_t x)
{
    const slong n = a->rows;
    fmpq_mat_t m;
    fmpq *term = _fmpq_vec_init(2);
    fmpq_mat_init(m, n, n);
    arf_get_fmpq(term, x);
    for (slong k = 0; k < n * n; k++) {
        eb_exact_get(fmpq_mat_entry(m, k / n, k % n), NULL, NULL, a, k / n, k % n);
        eb_exact_get(term + 1, NULL, NULL, b, k / n, k % n);
        fmpq_submul(fmpq_mat_entry(m, k / n, k % n), term, term + 1);
    }
    slong count = 0;
    for (slong j = 0; j < n; j++) {
        ck_assert(!fmpq_is_zero(fmpq_mat_entry(m, j, j)));
        count += fmpq_sgn(fmpq_mat_entry(m, j, j)) < 0;
        for (slong i = j + 1; i < n; i++) {
            fmpq_div(term, fmpq_mat_entry(m, i, j), fmpq_mat_entry(m, j, j));
            for (slong k = j + 1; k <= i && !fmpq_is_zero(term); k++) {
                fmpq_submul(fmpq_mat_entry(m, i, k), term, fmpq_mat_entry(m, k, j));
            }
        }
    }
    fmpq_mat_clear(m);
    _fmpq_vec_clear(term, 2);
    return count;
}

/* Value k is the `rank`-th from 0 on its side, by exact elimination at both ends of its ball. */
static void require_rank(const eb_exact *a, const eb_exact *b, const arb_t ball, slong rank)
{
    arf_t inner, outer;
    arf_init(inner);
    arf_init(outer);
    arb_get_lbound_arf(arb_is_positive(ball) ? inner : outer, ball, 100);
    arb_get_ubound_arf(arb_is_positive(ball) ? outer : inner, ball, 100);
    ck_assert(negatives(a, b, inner) <= rank && negatives(a, b, outer) > rank);
    arf_clear(inner);
    arf_clear(outer);
}

TEST_LOOP(values_for_an_indefinite_b_agree_with_exact_inertia, 3)
{
    static const char *const names[] = {"random", "graded:60", "arrowhead"};
    eb_exact *a = gallery(_i == 2 ? "hilbert" : "random-definite", 9);
    eb_exact *b = gallery(names[_i], 9);
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_OK(eb_spectrum_solve_definite_a(&s, a, &(eb_query){.pencil = b}, ctx));
    slong p = 0;
    for (slong k = 0; k < s.count; k++) {
        p += arb_is_negative(s.values + k);
    }
    ck_assert(s.count == 9 && p > 0 && p < 9);
    for (slong k = 0; k < s.count; k++) {
        require_rank(a, b, s.values + k, k < p ? p - 1 - k : k - p);
    }
    eb_spectrum_clear(&s);
    eb_exact_free(a);
    eb_exact_free(b);
}

TEST(a_mass_matrix_with_massless_nodes_gives_infinite_values)
{
    eb_exact *a = test_data_matrix("eigen/bcsstk01.mtx");
    eb_exact *b = test_data_matrix("pencil/bcsstm01.mtx");
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_OK(eb_spectrum_solve_definite_a(&s, a, &(eb_query){.pencil = b}, ctx));
    ck_assert_int_eq(s.count, 48);
    for (slong k = 0; k < 48; k++) {
        ck_assert(k < 24 ? arb_rel_accuracy_bits(s.values + k) > 99
                         : arf_is_pos_inf(arb_midref(s.values + k)));
    }
    require_rank(a, b, s.values, 0);
    require_rank(a, b, s.values + 23, 23);
    eb_spectrum_clear(&s);
    eb_exact_free(a);
    eb_exact_free(b);
}

TEST(what_cannot_be_asked_of_a_definite_a_is_refused)
{
    eb_exact *definite = test_exact("2 1; 1 2;");
    eb_exact *singular = test_exact("1 1; 1 1;");
    eb_exact *blurred = test_blurred(singular, -40);
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_STATUS(eb_spectrum_solve_definite_a(&s, definite, &(eb_query){0}, ctx),
                   EB_ERR_ARGUMENT);
    const eb_query highest = {EB_SELECT_HIGHEST, .count = 2, .pencil = singular};
    REQUIRE_STATUS(eb_spectrum_solve_definite_a(&s, definite, &highest, ctx), EB_ERR_INPUT);
    REQUIRE_MESSAGE("1 finite");
    for (slong k = 0; k < 2; k++) {
        const eb_query one = {EB_SELECT_INDEX, k, 1, .pencil = singular};
        REQUIRE_STATUS(eb_spectrum_solve_definite_a(&s, singular, &one, ctx), EB_ERR_INPUT);
        REQUIRE_MESSAGE("A of the pencil is not positive definite");
    }
    /* One value is near 3/2, but the other may be below or above it. */
    const eb_query all = {.pencil = blurred};
    REQUIRE_STATUS(eb_spectrum_solve_definite_a(&s, definite, &all, ctx), EB_NOT_REACHED);
    ck_assert(s.count == 2 && mag_is_inf(arb_radref(s.values)) &&
              mag_is_inf(arb_radref(s.values + 1)));
    eb_spectrum_clear(&s);
    eb_exact_free(definite);
    eb_exact_free(singular);
    eb_exact_free(blurred);
}

TEST(no_value_is_infinite_until_a_is_proved_definite)
{
    eb_exact *a = gallery("hilbert", 20);
    eb_exact *b = test_diagonal(20, 20, "1;");
    const eb_query last = {EB_SELECT_INDEX, 19, 1, .pencil = b};
    eb_spectrum s;
    eb_spectrum_init(&s);
    REQUIRE_OK(eb_spectrum_solve_definite_a(&s, a, &last, ctx));
    ck_assert(arf_is_pos_inf(arb_midref(s.values)));
    REQUIRE_OK(eb_ctx_set_max_bits(ctx, 20));
    REQUIRE_STATUS(eb_spectrum_solve_definite_a(&s, a, &last, ctx), EB_NOT_REACHED);
    REQUIRE_MESSAGE("A of the pencil is not proved");
    ck_assert(mag_is_inf(arb_radref(s.values)));
    eb_spectrum_clear(&s);
    eb_exact_free(a);
    eb_exact_free(b);
}

/* Of the values -1, 1 and 2 of mu, one solve finds the first and another the last. If each saw a
 * single cluster, both may have returned the same vector. */
TEST_LOOP(vectors_of_two_solves_are_proved_only_if_their_clusters_are_apart, 2)
{
    const eb_inertia_counts signs = {.below = 1, .above = 2};
    const eb_query query = {EB_SELECT_INDEX, 0, 2, .vectors = true};
    ebi_reversal reversal;
    ebi_reversal_init(&reversal, NULL, &query, &signs);
    for (slong side = 0; side < 2; side++) {
        eb_spectrum *found = reversal.found + side;
        ck_assert(reversal.asked[side].first == 2 * side && reversal.asked[side].count == 1);
        acb_mat_clear(found->vectors);
        *found = (eb_spectrum){2 * side, 1, ebi_arb_vec(1), ebi_alloc(1, sizeof(slong)),
                               .cluster_end = _i ? 3 : 2 * side + 1};
        found->cluster[0] = _i ? 0 : 2 * side;
        arb_set_si(found->values, 3 * side - 1);
        acb_mat_init(found->vectors, 3, 1);
    }
    eb_spectrum s;
    eb_spectrum_init(&s);
    ebi_certify_reciprocals(&s, &reversal, &query, &signs, true, 53);
    ck_assert(arb_equal_si(s.values, -1) && arf_equal_d(arb_midref(s.values + 1), 0.5));
    ck_assert(acb_is_finite(acb_mat_entry(s.vectors, 0, 1)) == !_i);
    ck_assert(s.cluster[1] == (_i ? 0 : 1) && s.cluster_end == (_i ? 3 : 2));
    eb_spectrum_clear(&s);
    ebi_reversal_clear(&reversal);
}
