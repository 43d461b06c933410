#include "expression/entry.h"

eb_status read_entry(eb_exact **out, const char *text)
{
    eb_builder *builder = NULL;
    REQUIRE_OK(eb_builder_new(&builder, 1, 1, ctx));
    return ebi_builder_end(out, builder, eb_builder_add_expression(builder, 0, 0, text, ctx));
}

void evaluate_entry(acb_t out, const eb_exact *a, slong row, slong col, slong bits)
{
    eb_exact *balls = NULL;
    REQUIRE_OK(eb_exact_evaluate(&balls, a, bits, ctx));
    ck_assert(!eb_exact_is_computed(balls));
    fmpq *parts = _fmpq_vec_init(2);
    mag_t radius;
    mag_init(radius);
    eb_exact_get(parts, parts + 1, radius, balls, row, col);
    arb_set_fmpq(acb_realref(out), parts, ENTRY_BITS);
    arb_set_fmpq(acb_imagref(out), parts + 1, ENTRY_BITS);
    arb_add_error_mag(acb_realref(out), radius);
    if (eb_exact_is_complex(balls)) {
        arb_add_error_mag(acb_imagref(out), radius);
    }
    _fmpq_vec_clear(parts, 2);
    eb_exact_free(balls);
}
