/* The dense certificate, fed exact eigenvectors with all kinds of damage. */
#include "certify/dense/eigen.h"

#include "support/test.h"

enum { BITS = 300, EXACT = 900 };

typedef enum { NONE, NOISE, ROTATED, REPEATED, ZEROED, SCALED, NOT_FINITE, DAMAGES } damage;

static void spoil(eb_mat *x, damage kind, uint64_t *seed)
{
    const slong n = x->rows, level = ebi_random_range(seed, 0, 120);
    eb_mat one = ebi_mat_columns(x, ebi_random_range(seed, 0, n - 1), 1);
    const eb_mat other = ebi_mat_columns(x, ebi_random_range(seed, 0, n - 1), 1);
    eb_mat noise = kind == ROTATED ? ebi_mat_copy(&other, BITS, ctx)
                                   : test_random_mat(n, n, eb_mat_field(x), BITS, seed);
    ebi_mat_scale_2exp(&noise, -level / (kind == ROTATED ? 20 : 1));
    if (kind == NOISE) {
        ebi_mat_add(x, x, &noise, ctx);
    } else if (kind == ROTATED) {
        ebi_mat_add(&one, &one, &noise, ctx);
    } else if (kind == REPEATED) {
        ebi_mat_set(&one, &other, ctx);
    } else if (kind == ZEROED) {
        ebi_mat_zero(&one);
    } else if (kind == SCALED) {
        ebi_mat_scale_2exp(&one, level - 60);
    } else if (kind == NOT_FINITE) {
        mpfr_set_nan(one.re);
    }
    eb_mat_clear(&noise);
}

/* The part of each column outside its cluster's exact subspace is a lower bound on its error. */
static void require_vectors(const ebi_enclosure *e, const eb_mat *x, const eb_exact *basis)
{
    const slong n = x->rows;
    acb_mat_t q, columns;
    test_acb_from_exact(q, basis, EXACT);
    test_acb_from_mat(columns, x);
    acb_mat_conjugate_transpose(q, q);
    acb_mat_mul(q, q, columns, EXACT);
    mag_ptr size = _mag_vec_init(2);
    for (slong j = 0; j < n; j++) {
        mag_zero(size);
        for (slong i = 0; i < n; i++) {
            acb_get_mag_lower(size + 1, acb_mat_entry(q, i, j));
            mag_mul_lower(size + 1, size + 1, size + 1);
            if (e->cluster[i] != e->cluster[j]) {
                mag_add_lower(size, size, size + 1);
            }
        }
        mag_sqrt_lower(size, size);
        REQUIRE(mag_cmp(size, e->vector_radius + j) <= 0, "false radius of vector %ld", j);
    }
    _mag_vec_clear(size, 2);
    acb_mat_clear(q);
    acb_mat_clear(columns);
}

TEST_LOOP(damage_costs_width_never_truth, DAMAGES)
{
    for (uint64_t round = 0; round < (getenv("EIGBALL_LONG_TESTS") ? 3000 : 90); round++) {
        uint64_t seed = 100 * round + (uint64_t)_i;
        const slong n = ebi_random_range(&seed, 1, 7);
        const slong bits = _i == NONE || round % 4 ? BITS : ebi_random_range(&seed, 2, 60);
        const eb_field field = (eb_field)(round % 2);
        fmpq *values = test_hard_spectrum(n, &seed);
        eb_exact *basis = NULL;
        eb_exact *exact = test_with_spectrum(&basis, values, n, field, &seed);
        eb_mat a = ebi_mat_new(n, n, field, round % 5 || _i == NONE ? bits : bits / 4 + 2);
        eb_mat x = ebi_mat_new(n, n, field, bits);
        eb_mat d = test_random_mat(n, 1, EB_REAL, bits, &seed);
        mag_t error;
        mag_init(error);
        ebi_exact_round(&a, error, exact, EBI_HERMITIAN, ctx);
        ebi_exact_round(&x, NULL, basis, EBI_GENERAL, ctx);
        spoil(&x, (damage)_i, &seed);

        ebi_enclosure e = {0};
        eb_ctx certifier = ebi_ctx_certifier(ctx, bits);
        ebi_certify_pairs(&e, &a, error, NULL, _i != NONE && round % 7 == 0 ? &d : NULL, &x,
                          (ebi_certify_goal)(round % 3), &certifier);
        for (slong k = 0; k < n; k++) {
            REQUIRE(arb_contains_fmpq(e.values + k, values + k), "false ball, round %lu", round);
            REQUIRE(_i != NONE || mag_cmp_2exp_si(arb_radref(e.values + k), 16 - BITS) < 0,
                    "wide ball, round %lu", round);
        }
        require_vectors(&e, &x, basis);
        ebi_enclosure_clear(&e);
        eb_mat_clear(&a);
        eb_mat_clear(&x);
        eb_mat_clear(&d);
        eb_exact_free(exact);
        eb_exact_free(basis);
        _fmpq_vec_clear(values, n);
    }
}

TEST(half_length_vectors_give_full_length_values)
{
    const fmpq values[] = {{-2, 1}, {1, 3}, {1, 1}, {7, 2}};
    uint64_t seed = 1;
    eb_exact *basis = NULL;
    eb_exact *exact = test_with_spectrum(&basis, values, 4, EB_COMPLEX, &seed);
    eb_mat a = ebi_mat_new(4, 4, EB_COMPLEX, BITS), x = ebi_mat_new(4, 4, EB_COMPLEX, BITS / 2);
    mag_t error;
    mag_init(error);
    ebi_exact_round(&a, error, exact, EBI_HERMITIAN, ctx);
    ebi_exact_round(&x, NULL, basis, EBI_GENERAL, ctx);
    ebi_enclosure e = {0};
    eb_ctx certifier = ebi_ctx_certifier(ctx, BITS);
    ebi_certify_eigen(&e, &a, error, &x, false, &certifier);
    for (slong k = 0; k < 4; k++) {
        ck_assert(arb_contains_fmpq(e.values + k, values + k));
        ck_assert_int_gt(arb_rel_accuracy_bits(e.values + k), BITS - 14);
    }
    ebi_enclosure_clear(&e);
    eb_mat_clear(&a);
    eb_mat_clear(&x);
    eb_exact_free(exact);
    eb_exact_free(basis);
}
