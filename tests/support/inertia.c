#include "support/inertia.h"

/* A - shift B, with each entry x + iy as the block [x -y; y x] if `size` is 2. */
static void real_form(fmpq_mat_t m, const eb_exact *a, const eb_exact *b, const fmpq_t shift,
                      slong size)
{
    const slong n = a->rows;
    fmpq *z = _fmpq_vec_init(4);
    fmpq_mat_init(m, size * n, size * n);
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < n; j++) {
            eb_exact_get(z, z + 1, NULL, a, i, j);
            fmpq_set_si(z + 2, i == j, 1);
            fmpq_zero(z + 3);
            if (b) {
                eb_exact_get(z + 2, z + 3, NULL, b, i, j);
            }
            fmpq_submul(z, shift, z + 2);
            fmpq_submul(z + 1, shift, z + 3);
            fmpq_set(fmpq_mat_entry(m, i, j), z);
            if (size == 2) {
                fmpq_set(fmpq_mat_entry(m, n + i, n + j), z);
                fmpq_set(fmpq_mat_entry(m, n + i, j), z + 1);
                fmpq_neg(fmpq_mat_entry(m, i, n + j), z + 1);
            }
        }
    }
    _fmpq_vec_clear(z, 4);
}

/* Adds row and column `from` to row and column `to`, from index `first` on. */
static void add_line(fmpz_mat_t m, slong to, slong from, slong first)
{
    for (slong k = first; k < fmpz_mat_nrows(m); k++) {
        fmpz_add(fmpz_mat_entry(m, to, k), fmpz_mat_entry(m, to, k), fmpz_mat_entry(m, from, k));
    }
    fmpz_add(fmpz_mat_entry(m, to, to), fmpz_mat_entry(m, to, to), fmpz_mat_entry(m, to, from));
    for (slong k = first; k < fmpz_mat_nrows(m); k++) {
        fmpz_set(fmpz_mat_entry(m, k, to), fmpz_mat_entry(m, to, k));
    }
}

/* Congruences keep the inertia. A zero pivot with a nonzero row takes in another line first. The
 * elimination is Bareiss's, so what is left is the Schur complement times the last pivot. */
test_inertia test_exact_inertia(const eb_exact *a, const eb_exact *b, const fmpq_t shift)
{
    const slong size = a->im || (b && b->im) ? 2 : 1;
    const slong n = size * a->rows;
    test_inertia counts = {0};
    fmpq_mat_t fractions;
    fmpz_mat_t m;
    fmpz_t last;
    fmpz_init(last);
    fmpz_mat_init(m, n, n);
    real_form(fractions, a, b, shift, size);
    fmpq_mat_get_fmpz_mat_matwise(m, last, fractions);
    fmpz_one(last);
    for (slong j = 0; j < n; j++) {
        const fmpz *pivot = fmpz_mat_entry(m, j, j);
        for (slong i = 2 * j + 2; i < 2 * n && fmpz_is_zero(pivot); i++) {
            if (!fmpz_is_zero(fmpz_mat_entry(m, i / 2, j))) {
                add_line(m, j, i / 2, j);
            }
        }
        counts.below += fmpz_sgn(pivot) * fmpz_sgn(last) < 0;
        counts.at += fmpz_is_zero(pivot);
        for (slong i = j + 1; i < n && !fmpz_is_zero(pivot); i++) {
            for (slong k = j + 1; k <= i; k++) {
                fmpz *entry = fmpz_mat_entry(m, i, k);
                fmpz_mul(entry, entry, pivot);
                fmpz_submul(entry, fmpz_mat_entry(m, i, j), fmpz_mat_entry(m, k, j));
                fmpz_divexact(entry, entry, last);
                fmpz_set(fmpz_mat_entry(m, k, i), entry);
            }
        }
        fmpz_set(last, fmpz_is_zero(pivot) ? last : pivot);
    }
    fmpz_clear(last);
    fmpz_mat_clear(m);
    fmpq_mat_clear(fractions);
    return (test_inertia){counts.below / size, counts.at / size};
}

bool test_ball_has_index(const arb_t ball, slong index, const eb_exact *a, const eb_exact *b)
{
    if (!arb_is_finite(ball)) {
        return true;
    }
    arf_t end;
    fmpq_t point;
    arf_init(end);
    fmpq_init(point);
    arb_get_lbound_arf(end, ball, ARF_PREC_EXACT);
    arf_get_fmpq(point, end);
    const test_inertia low = test_exact_inertia(a, b, point);
    arb_get_ubound_arf(end, ball, ARF_PREC_EXACT);
    arf_get_fmpq(point, end);
    const test_inertia high = test_exact_inertia(a, b, point);
    arf_clear(end);
    fmpq_clear(point);
    return low.below <= index && index < high.below + high.at;
}

eb_exact *test_diagonal_of(const fmpq *values, slong n)
{
    eb_builder *builder = NULL;
    REQUIRE_OK(eb_builder_new(&builder, n, n, ctx));
    for (slong i = 0; i < n; i++) {
        REQUIRE_OK(eb_builder_add(builder, i, i, values + i, NULL, NULL, ctx));
    }
    return eb_builder_finish(builder);
}

eb_exact *test_scaled(eb_exact *a, const slong *exponent)
{
    const slong n = a->rows;
    fmpq *powers = _fmpq_vec_init(n);
    for (slong i = 0; i < n; i++) {
        fmpq_set_si(powers + i, 10, 1);
        fmpq_pow_si(powers + i, powers + i, exponent[i]);
    }
    eb_exact *s = test_diagonal_of(powers, n);
    eb_exact *scaled = test_sandwich(s, a, s);
    eb_exact_free(s);
    _fmpq_vec_clear(powers, n);
    return scaled;
}

/* With W = U S V*, each matrix is a product of V, U and diagonals. */
test_pencil test_pencil_with(const fmpq *values, slong n, slong bits, eb_field field,
                             uint64_t *seed)
{
    eb_exact *v = test_unitary(n, field, seed);
    if (bits < 0) {
        return (test_pencil){test_sandwich(v, test_diagonal_of(values, n), v), NULL, v};
    }
    fmpq *sigma = _fmpq_vec_init(2 * n);
    for (slong i = 0; i < n; i++) {
        fmpq_one(sigma + i);
        fmpq_div_2exp(sigma + i, sigma + i, (ulong)(bits * i / ebi_max(n - 1, 1)));
        fmpq_inv(sigma + n + i, sigma + i);
    }
    eb_exact *u = test_unitary(n, field, seed);
    eb_exact *adjoint = test_sandwich(v, test_diagonal_of(sigma, n), u);
    test_pencil pencil = {.a = test_sandwich(adjoint, test_diagonal_of(values, n), adjoint),
                          .x = test_sandwich(v, test_diagonal_of(sigma + n, n), u)};
    for (slong i = 0; i < n; i++) {
        fmpq_one(sigma + i);
    }
    pencil.b = test_sandwich(adjoint, test_diagonal_of(sigma, n), adjoint);
    eb_exact_free(u);
    eb_exact_free(v);
    eb_exact_free(adjoint);
    _fmpq_vec_clear(sigma, 2 * n);
    return pencil;
}

/* Initialises out = L* R. */
static void adjoint_times(acb_mat_t out, const acb_mat_t left, const acb_mat_t right, slong bits)
{
    acb_mat_t adjoint;
    acb_mat_init(adjoint, acb_mat_ncols(left), acb_mat_nrows(left));
    acb_mat_conjugate_transpose(adjoint, left);
    acb_mat_init(out, acb_mat_ncols(left), acb_mat_ncols(right));
    acb_mat_mul_classical(out, adjoint, right, bits);
    acb_mat_clear(adjoint);
}

bool test_vectors_hold(const eb_spectrum *spectrum, const test_pencil *pencil)
{
    enum { BITS = 4000 };
    const slong n = pencil->a->rows;
    acb_mat_t x, b, mid, b_mid, weights, b_balls, gram, projected;
    test_acb_from_exact(x, pencil->x, BITS);
    test_acb_from_exact(b, pencil->b ? pencil->b : pencil->a, BITS);
    if (!pencil->b) {
        acb_mat_one(b);
    }
    acb_mat_init(mid, n, spectrum->count);
    acb_mat_init(projected, n, spectrum->count);
    acb_mat_get_mid(mid, spectrum->vectors);
    adjoint_times(b_mid, b, mid, BITS);
    adjoint_times(weights, x, b_mid, BITS);
    for (slong k = 0; k < spectrum->count; k++) {
        slong end = k;
        while (end < spectrum->count && spectrum->cluster[end] == spectrum->cluster[k]) {
            end++;
        }
        end = end == spectrum->count ? spectrum->cluster_end : spectrum->first + end;
        for (slong i = 0; i < n; i++) {
            if (i < spectrum->cluster[k] || i >= end) {
                acb_zero(acb_mat_entry(weights, i, k));
            }
        }
    }
    acb_mat_mul_classical(projected, x, weights, BITS);
    adjoint_times(b_balls, b, spectrum->vectors, BITS);
    adjoint_times(gram, spectrum->vectors, b_balls, BITS);
    bool holds = acb_mat_overlaps(spectrum->vectors, projected);
    for (slong k = 0; k < spectrum->count * spectrum->count; k++) {
        const slong i = k / spectrum->count;
        const slong j = k % spectrum->count;
        holds = holds && arb_contains_si(acb_realref(acb_mat_entry(gram, i, j)), i == j) &&
                arb_contains_zero(acb_imagref(acb_mat_entry(gram, i, j)));
    }
    acb_mat_struct *const all[] = {x, b, mid, b_mid, weights, b_balls, gram, projected};
    for (int k = 0; k < COUNT_OF(all); k++) {
        acb_mat_clear(all[k]);
    }
    return holds;
}
