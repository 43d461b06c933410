/* Sharp tests feed a certificate a tiny case in which one term of its bound is the whole error, so
 * that no other term's slack can hide its loss. These declare such cases from text, in any input
 * format, and free them when their block ends. */
#ifndef TESTS_CERTIFY_SHARP_SHARP_H
#define TESTS_CERTIFY_SHARP_SHARP_H

#include "certify/ball.h"
#include "certify/enclosure.h"
#include "support/test.h"

enum { SHARP_BITS = 200 };

#define OWNED(clear) __attribute__((cleanup(clear)))
#define EXACT(name, text) OWNED(free_exact) eb_exact *(name) = read_exact(text)
#define MAT(name, text) OWNED(eb_mat_clear) eb_mat name = read_mat(text, SHARP_BITS)
#define BALL(name, text) OWNED(ebi_ball_clear) ebi_ball name = read_ball(text)
#define SHARES(name) OWNED(ebi_error_clear) ebi_error name = {0}
/* From a row of balls, for the indices from `first` on. */
#define ENCLOSURE(name, first, text)                                                               \
    OWNED(ebi_enclosure_clear) ebi_enclosure name = read_enclosure(first, text)

/* The truth is a double, which may be off in its last bits. */
#define REQUIRE_COVERS(bound, truth)                                                               \
    REQUIRE(mag_get_d(bound) >= (truth) * (1 - 1e-13), "%s is %.12g, below %.12g", #bound,         \
            mag_get_d(bound), (double)(truth))

static inline eb_exact *read_exact(const char *text)
{
    eb_exact *a = NULL;
    if (text) {
        REQUIRE_OK(eb_read_memory(&a, text, strlen(text), text, 0, ctx));
    }
    return a;
}

static inline void free_exact(eb_exact **a)
{
    eb_exact_free(*a);
}

static inline eb_mat read_mat(const char *text, slong bits)
{
    EXACT(a, text);
    eb_mat x = ebi_mat_new(a->rows, a->cols, ebi_exact_field(a), bits);
    ebi_exact_round(&x, NULL, a, EBI_GENERAL, ctx);
    return x;
}

/* The radii of the text count as rounding. */
static inline ebi_ball read_ball(const char *text)
{
    EXACT(a, text);
    ebi_ball ball = {.mid = read_mat(text, SHARP_BITS)};
    ebi_exact_bound_radii(ball.error.rounding, a, EBI_GENERAL);
    return ball;
}

static inline ebi_enclosure read_enclosure(slong first, const char *text)
{
    EXACT(row, text);
    MAT(midpoints, text);
    ebi_enclosure e;
    ebi_enclosure_init(&e, first, row->cols);
    for (slong k = 0; k < e.count; k++) {
        ebi_arb_set_mpfr(e.values + k, eb_mat_re(&midpoints, 0, k));
        eb_exact_get(NULL, NULL, arb_radref(e.values + k), row, 0, k);
    }
    ebi_enclosure_group(&e);
    return e;
}

/* Valid until the next call. */
static inline mag_srcptr total(const ebi_error *shares)
{
    static mag_t sum;
    ebi_error_total(sum, shares);
    return sum;
}

static inline bool holds(const arb_t ball, double truth)
{
    EBI_ARBS(point);
    arb_set_d(point, truth);
    return arb_contains(ball, point);
}

#endif
