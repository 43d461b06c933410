/* A small matrix with its slicer and its exact characteristic polynomial. */
#ifndef TESTS_CERTIFY_SAMPLE_H
#define TESTS_CERTIFY_SAMPLE_H

#include "certify/counts/ledger.h"
#include "matrix/shape.h"
#include "support/sparse.h"
#include "tridiagonal/slicing/slice.h"

enum { TRIDIAGONAL, ARROWHEAD, SHAPES };

typedef struct {
    eb_exact *a;
    fmpz_poly_t polynomial;
    eb_mat d, joints;
    ebi_slicer slicer;
} sample;

/* Entries are real and dyadic, so d and joints are exact. */
static inline void sample_init(sample *s, int shape, slong n, int kind, slong accuracy,
                               uint64_t *seed)
{
    test_pattern pattern = {n, 1, -1, EB_REAL, kind};
    if (kind == TEST_FRACTION) {
        pattern.entries = TEST_SMALL;
    }
    if (shape == ARROWHEAD) {
        pattern.hub = ebi_random_range(seed, 0, pattern.n - 1);
    }
    *s = (sample){.a = test_sparse(&pattern, seed)};
    test_characteristic(s->polynomial, s->a);
    ebi_exact_split(&s->d, &s->joints, s->a, pattern.hub, 100);
    (shape == ARROWHEAD ? ebi_slicer_arrowhead : ebi_slicer_tridiagonal)(&s->slicer, &s->d,
                                                                         &s->joints, accuracy);
}

static inline void sample_clear(sample *s)
{
    ebi_slicer_clear(&s->slicer);
    eb_mat_clear(&s->d);
    eb_mat_clear(&s->joints);
    fmpz_poly_clear(s->polynomial);
    eb_exact_free(s->a);
}

/* Slices from the balls at hand, and checks the new ones. */
static inline void slice_and_check(ebi_enclosure *out, const sample *s)
{
    const slong target = s->slicer.accuracy - EBI_SLICE_GUARD;
    ebi_probe probe;
    ebi_ledger *ledger = ebi_ledger_open(&probe, &s->slicer, out, target + 8);
    REQUIRE_OK(ebi_slice(&probe, out->first, out->count, out->values, target, ctx));
    ebi_ledger_close(out, ledger);
    for (slong k = 0; k < out->count; k++) {
        arb_srcptr ball = out->values + k;
        REQUIRE(mag_cmp_2exp_si(arb_radref(ball), s->slicer.scale - target) <= 0, "wide ball");
        REQUIRE(test_encloses(ball, out->first + k, s->polynomial, s->slicer.n), "false ball");
    }
}

/* A cut says that the value before its count is at most x + error, and the next at least x - error.
 */
static inline void check_cut(const ebi_cut *cut, const sample *s)
{
    arb_t half_line;
    arf_t reach;
    arb_init(half_line);
    arf_init(reach);
    for (int side = -1; side <= 1; side += 2) {
        const slong index = side < 0 ? cut->below - 1 : cut->below;
        mag_set_ui_2exp_si(arb_radref(half_line), 1, s->slicer.scale + 1);
        arf_set_mag(reach, cut->error);
        ebi_arf_step(reach, -1, s->slicer.scale + 1);
        arf_set(arb_midref(half_line), cut->x);
        arf_submul_si(arb_midref(half_line), reach, side, ARF_PREC_EXACT, ARF_RND_DOWN);
        REQUIRE(index < 0 || index == s->slicer.n ||
                    test_encloses(half_line, index, s->polynomial, s->slicer.n),
                "false count");
    }
    arb_clear(half_line);
    arf_clear(reach);
}

#endif
