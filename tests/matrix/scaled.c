#include "matrix/scaled.h"

#include "support/test.h"

/* S (A - shift B) S in Arb. */
static void scaled_oracle(acb_mat_t out, const ebi_form *form, const slong *scale)
{
    enum { BITS = 600 };
    acb_mat_t b;
    arb_t shift;
    arb_init(shift);
    test_acb_from_exact(out, form->a, BITS);
    test_acb_from_exact(b, form->b ? form->b : form->a, BITS);
    if (!form->b) {
        acb_mat_one(b);
    }
    arb_set_fmpq(shift, form->shift, BITS);
    for (slong i = 0; i < form->a->rows; i++) {
        for (slong j = 0; j < form->a->rows; j++) {
            acb_ptr entry = acb_mat_entry(out, i, j);
            acb_submul_arb(entry, acb_mat_entry(b, i, j), shift, BITS);
            acb_mul_2exp_si(entry, entry, scale[i] + scale[j]);
            acb_mul_si(entry, entry, form->negated ? -1 : 1, BITS);
        }
    }
    arb_clear(shift);
    acb_mat_clear(b);
}

TEST(a_balanced_form_is_near_one_and_within_its_rounding_bound)
{
    uint64_t seed = 3;
    for (int round = 0; round < 40; round++) {
        const slong n = ebi_random_range(&seed, 1, 7);
        fmpq *values = test_hard_spectrum(n, &seed);
        eb_exact *a = test_with_spectrum(NULL, values, n, round % 2 ? EB_COMPLEX : EB_REAL, &seed);
        eb_exact *b = test_with_spectrum(NULL, values, n, round % 3 ? EB_REAL : EB_COMPLEX, &seed);
        fmpq_t shift;
        mag_t error;
        fmpq_init(shift);
        mag_init(error);
        fmpq_set_si(shift, round - 20, 7);
        fmpq_mul_2exp(shift, shift, 50 * (ulong)(round % 5));
        const ebi_form form = {a, round % 4 ? b : NULL, shift, round % 8 == 1, NULL};
        slong *scale = ebi_form_balance(&form);
        eb_mat m = ebi_mat_new(n, n, ebi_form_field(&form), 8 + 5 * round);
        ebi_form_round(&m, error, &form, scale, ctx);
        acb_mat_t exact, rounded;
        scaled_oracle(exact, &form, scale);
        test_acb_from_mat(rounded, &m);
        REQUIRE(ebi_mat_exponent(&m) <= 6, "round %d is not balanced", round);
        REQUIRE(mag_cmp_2exp_si(error, 12 - m.bits) < 0, "round %d has a loose bound", round);
        REQUIRE(test_log2_distance(exact, rounded) <=
                    (mag_is_zero(error) ? -1e8 : log2(mag_get_d(error))),
                "round %d has a false bound", round);
        acb_mat_clear(exact);
        acb_mat_clear(rounded);
        eb_mat_clear(&m);
        flint_free(scale);
        mag_clear(error);
        fmpq_clear(shift);
        eb_exact_free(a);
        eb_exact_free(b);
        _fmpq_vec_clear(values, n);
    }
}
