#include "multiply/oracle.h"

void test_use_kernel(int kernel)
{
#ifndef EBI_IFMA_STAND_IN
    if (kernel == EB_KERNEL_IFMA && !eb_kernel_available(EB_KERNEL_IFMA)) {
        test_skip("this CPU has no IFMA; test_ifma runs the same test on plain C");
    }
#endif
    REQUIRE_OK(eb_ctx_set_kernel(ctx, (eb_kernel)kernel));
}

static void shape_entry(mpfr_ptr x, fill kind, slong offset, uint64_t *seed)
{
    if (kind == FILL_ONES || kind == FILL_NEGATIVE) {
        mpfr_set_ui(x, 1, MPFR_RNDN);
        mpfr_nextbelow(x);
        mpfr_setsign(x, x, kind == FILL_NEGATIVE, MPFR_RNDN);
    } else if (kind == FILL_GRADED) {
        mpfr_mul_2si(x, x, ebi_random_range(seed, -300, 300), MPFR_RNDN);
    } else if (kind == FILL_INTEGERS) {
        mpfr_set_si(x, ebi_random_range(seed, -3, 3), MPFR_RNDN);
    } else if ((kind == FILL_SPARSE && ebi_random(seed) % 8) ||
               (kind == FILL_BANDED && labs(offset) > 1)) {
        mpfr_set_zero(x, 1);
    }
}

eb_mat test_operand(slong rows, slong cols, eb_field field, slong bits, fill kind, uint64_t *seed)
{
    eb_mat a = test_random_mat(rows, cols, field, bits, seed);
    for (slong k = 0; k < rows * cols * ebi_mat_planes(&a); k++) {
        shape_entry(a.re + k, kind, k % rows - k / rows % cols, seed);
    }
    return a;
}

static void apply(acb_mat_t out, eb_op op, const eb_mat *a)
{
    const eb_mat view = op == EB_ADJOINT ? ebi_mat_transposed(a) : *a;
    test_acb_from_mat(out, &view);
    if (op == EB_ADJOINT) {
        acb_mat_conjugate(out, out);
    }
}

void test_exact_product(acb_mat_t out, eb_op op_a, const eb_mat *a, eb_op op_b, const eb_mat *b)
{
    acb_mat_t x, y;
    apply(x, op_a, a);
    apply(y, op_b, b);
    acb_mat_init(out, acb_mat_nrows(x), acb_mat_ncols(y));
    acb_mat_mul_classical(out, x, y, a->bits + b->bits + 2000);
    REQUIRE(acb_mat_is_exact(out), "the oracle rounded");
    acb_mat_clear(x);
    acb_mat_clear(y);
}

static slong row_exponent(const eb_mat *a, bool transpose, slong i)
{
    const eb_mat rows = transpose ? ebi_mat_transposed(a) : *a;
    const eb_mat row = eb_mat_view(&rows, i, 0, 1, rows.cols);
    return ebi_mat_exponent(&row);
}

void test_product(eb_mat *c, const eb_mat *a, const eb_mat *b, ebi_product how, ulong slack)
{
    const ulong k = (ulong)(how.op_a == EB_ADJOINT ? a->rows : a->cols);
    const slong accuracy = how.accuracy ? ebi_min(how.accuracy, c->bits) : c->bits;
    const bool fast = ebi_ctx_multiply(ctx) == EB_MULTIPLY_FAST;
    acb_mat_t truth, before, after;
    test_exact_product(truth, how.op_a, a, how.op_b, b);
    test_acb_from_mat(before, c);
    if (how.update != EBI_SET) {
        (how.update == EBI_ADD ? acb_mat_add : acb_mat_sub)(truth, before, truth, ARF_PREC_EXACT);
    }
    mag_ptr mags = ebi_mag_vec(c->rows + c->cols + 3);
    mag_ptr error = mags, allowed = mags + 1, bound = mags + 2;
    if (fast && how.update == EBI_SET) {
        how.row_error = mags + 3;
        how.col_error = how.row_error + c->rows;
    }
    ebi_multiply(c, a, b, &how, ctx);
    test_acb_from_mat(after, c);
    for (slong j = 0; j < c->cols; j++) {
        const slong column = fast ? row_exponent(b, how.op_b == EB_PLAIN, j) : ebi_mat_exponent(b);
        for (slong i = how.lower ? j : 0; i < c->rows; i++) {
            const slong row =
                fast ? row_exponent(a, how.op_a == EB_ADJOINT, i) : ebi_mat_exponent(a);
            acb_ptr entry = acb_mat_entry(after, i, j);
            acb_sub(entry, entry, acb_mat_entry(truth, i, j), 64);
            acb_get_mag_lower(error, entry);
            mag_set_ui_2exp_si(allowed, slack * k, row + column - accuracy);
            if (how.row_error) {
                mag_mul(bound, how.row_error + i, how.col_error + j);
                REQUIRE(acb_is_finite(entry) && mag_cmp(error, bound) <= 0, "a false bound");
                REQUIRE(mag_cmp(bound, allowed) <= 0, "a weak bound");
            } else if (how.update != EBI_SET) {
                acb_get_mag(bound, acb_mat_entry(before, i, j));
                mag_mul_2exp_si(bound, bound, (fast ? 1 : 4) - c->bits);
                mag_add(allowed, allowed, bound);
            }
            REQUIRE(acb_is_finite(entry) && mag_cmp(error, allowed) <= 0,
                    "entry (%ld, %ld) of %ld x %lu x %ld at %ld bits", i, j, c->rows, k, c->cols,
                    c->bits);
        }
    }
    _mag_vec_clear(mags, c->rows + c->cols + 3);
    acb_mat_clear(truth);
    acb_mat_clear(before);
    acb_mat_clear(after);
}

/* A rows x cols view, plain or transposed, inside a larger matrix that `*whole` owns. */
static eb_mat random_view(eb_mat *whole, slong rows, slong cols, eb_field field, slong bits,
                          uint64_t *seed)
{
    const bool transpose = ebi_random(seed) % 2;
    /* Lengths cluster at the ends of limbs and digits. */
    const slong unit = ebi_random(seed) % 2 ? 52 : 64;
    slong length = ebi_random_range(seed, 2, bits);
    if (ebi_random(seed) % 2) {
        length = ebi_max(length / unit * unit + ebi_random_range(seed, -5, 1), 2);
    }
    *whole = test_operand((transpose ? cols : rows) + 1, (transpose ? rows : cols) + 1, field,
                          length, (fill)(ebi_random(seed) % FILL_COUNT), seed);
    const eb_mat turned = transpose ? ebi_mat_transposed(whole) : *whole;
    return eb_mat_view(&turned, 1, 1, rows, cols);
}

void test_random_product(slong side, slong bits, ulong slack, uint64_t *seed)
{
    const slong m = ebi_random_range(seed, 0, side);
    const slong k = ebi_random_range(seed, 0, side);
    const slong n = ebi_random_range(seed, 0, side);
    const uint64_t coin = ebi_random(seed);
    const ebi_product how = {.op_a = coin & 1 ? EB_ADJOINT : EB_PLAIN,
                             .op_b = coin & 2 ? EB_ADJOINT : EB_PLAIN,
                             .update = coin & 4   ? EBI_SET
                                       : coin & 8 ? EBI_ADD
                                                  : EBI_SUB,
                             .accuracy = coin & 16 ? ebi_random_range(seed, 2, bits) : 0,
                             .lower = (coin & 96) == 0};
    eb_mat whole[3];
    const eb_mat a = random_view(whole, coin & 1 ? k : m, coin & 1 ? m : k,
                                 coin & 128 ? EB_COMPLEX : EB_REAL, bits, seed);
    const eb_mat b = random_view(whole + 1, coin & 2 ? n : k, coin & 2 ? k : n,
                                 coin & 256 ? EB_COMPLEX : EB_REAL, bits, seed);
    eb_mat c = random_view(whole + 2, m, n, coin & 896 ? EB_COMPLEX : EB_REAL, bits, seed);
    test_product(&c, &a, &b, how, slack);
    for (int i = 0; i < 3; i++) {
        eb_mat_clear(whole + i);
    }
}
