#include "support/sparse.h"

#include <flint/fmpq_poly.h>

enum { BLOCK = 3 };

static void random_entry(fmpq_t out, test_entries entries, uint64_t *seed)
{
    const slong small = ebi_random_range(seed, -2, 2);
    const slong large = ebi_random_range(seed, -((slong)1 << 60), (slong)1 << 60);
    switch (entries) {
    case TEST_DYADIC:
        fmpq_set_si(out, large, (ulong)1 << 60);
        break;
    case TEST_FRACTION:
        fmpq_set_si(out, large % 100, (ulong)ebi_random_range(seed, 1, 12));
        break;
    case TEST_GRADED:
        fmpq_set_si(out, large % 16, (ulong)1 << 40);
        fmpq_mul_2exp(out, out, (ulong)ebi_random_range(seed, 0, 80));
        break;
    default:
        fmpq_set_si(out, small, 1);
        fmpq_div_2exp(out, out, entries == TEST_CLOSE ? 70 : 0);
    }
}

static void add_pair(eb_builder *builder, slong i, slong j, const fmpq_t re, fmpq_t im)
{
    REQUIRE_OK(eb_builder_add(builder, i, j, re, i == j ? NULL : im, NULL, ctx));
    if (i != j) {
        fmpq_neg(im, im);
        REQUIRE_OK(eb_builder_add(builder, j, i, re, im, NULL, ctx));
    }
}

eb_exact *test_sparse(const test_pattern *p, uint64_t *seed)
{
    eb_builder *builder = NULL;
    REQUIRE_OK(eb_builder_new(&builder, p->n, p->n, ctx));
    const uint64_t base = ebi_random(seed);
    const bool repeats = p->entries == TEST_REPEATED;
    fmpq *entry = _fmpq_vec_init(2);
    for (slong j = 0; j < p->n; j++) {
        for (slong i = j; i < (p->hub < 0 ? ebi_min(j + p->width + 1, p->n) : p->n); i++) {
            const bool joined = !repeats || i / BLOCK == j / BLOCK;
            if (p->hub < 0 ? !joined : i != j && i != p->hub && j != p->hub) {
                continue;
            }
            uint64_t periodic = base + (uint64_t)(i % BLOCK * BLOCK + j % BLOCK);
            random_entry(entry, p->entries, repeats ? &periodic : seed);
            fmpq_add_si(entry, entry, p->entries == TEST_CLOSE && i == j);
            if (p->field == EB_COMPLEX) {
                random_entry(entry + 1, p->entries, repeats ? &periodic : seed);
            }
            add_pair(builder, i, j, entry, entry + 1);
        }
    }
    _fmpq_vec_clear(entry, 2);
    return eb_builder_finish(builder);
}

eb_exact *test_tridiagonal(slong n, slong (*diagonal)(slong k, slong n),
                           slong (*off)(slong k, slong n))
{
    eb_builder *builder = NULL;
    REQUIRE_OK(eb_builder_new(&builder, n, n, ctx));
    fmpq *entry = _fmpq_vec_init(2);
    for (slong k = 0; k < n; k++) {
        for (slong i = k; i < ebi_min(k + 2, n); i++) {
            fmpq_set_si(entry, (i == k ? diagonal : off)(k, n), 1);
            add_pair(builder, i, k, entry, entry + 1);
        }
    }
    _fmpq_vec_clear(entry, 2);
    return eb_builder_finish(builder);
}

static slong two(__attribute__((unused)) slong k, __attribute__((unused)) slong n)
{
    return 2;
}

static slong minus_one(slong k, slong n)
{
    return 1 - two(k, n);
}

eb_exact *test_laplacian(slong n)
{
    return test_tridiagonal(n, two, minus_one);
}

/* A complex matrix stands as the real [Re -Im; Im Re], which has each eigenvalue twice. */
void test_characteristic(fmpz_poly_t out, const eb_exact *a)
{
    const slong n = a->rows;
    const slong size = a->im ? 2 * n : n;
    fmpq_mat_t real;
    fmpq_poly_t polynomial;
    fmpq_mat_init(real, size, size);
    fmpq_poly_init(polynomial);
    for (slong i = 0; i < size; i++) {
        for (slong j = 0; j < size; j++) {
            fmpq *entry = fmpq_mat_entry(real, i, j);
            const bool imaginary = i / n != j / n;
            eb_exact_get(imaginary ? NULL : entry, imaginary ? entry : NULL, NULL, a, i % n, j % n);
            fmpq_mul_si(entry, entry, i / n < j / n ? -1 : 1);
        }
    }
    fmpq_mat_charpoly(polynomial, real);
    fmpz_poly_init(out);
    fmpq_poly_get_numerator(out, polynomial);
    fmpq_mat_clear(real);
    fmpq_poly_clear(polynomial);
}

/* The roots beyond x on that side. Descartes' rule of signs is exact when all roots are real. */
static slong roots_beyond(const fmpz_poly_t p, const arf_t x, int side)
{
    fmpq_t point;
    fmpz_poly_t moved;
    fmpq_init(point);
    fmpz_poly_init(moved);
    arf_get_fmpq(point, x);
    const slong degree = fmpz_poly_degree(p);
    const slong twos = (slong)fmpz_val2(fmpq_denref(point));
    fmpz_poly_set(moved, p);
    for (slong k = 0; k <= degree; k++) {
        fmpz_mul_2exp(moved->coeffs + k, moved->coeffs + k, (ulong)(twos * (degree - k)));
    }
    fmpz_poly_taylor_shift_horner(moved, moved, fmpq_numref(point));
    slong changes = 0;
    int last = 0;
    for (slong k = 0; k <= degree; k++) {
        const int sign = fmpz_sgn(moved->coeffs + k) * (k % 2 ? side : 1);
        changes += sign * last < 0;
        last = sign ? sign : last;
    }
    fmpq_clear(point);
    fmpz_poly_clear(moved);
    return changes;
}

bool test_encloses(const arb_t ball, slong index, const fmpz_poly_t characteristic, slong n)
{
    if (!arb_is_finite(ball)) {
        return true;
    }
    const slong copies = fmpz_poly_degree(characteristic) > n ? 2 : 1;
    arf_t end;
    arf_init(end);
    arb_get_lbound_arf(end, ball, ARF_PREC_EXACT);
    const slong below = roots_beyond(characteristic, end, -1) / copies;
    arb_get_ubound_arf(end, ball, ARF_PREC_EXACT);
    const slong above = roots_beyond(characteristic, end, 1) / copies;
    arf_clear(end);
    return below <= index && index < n - above;
}

eb_exact *test_blur(const eb_exact *a)
{
    eb_builder *builder = NULL;
    REQUIRE_OK(eb_builder_new(&builder, a->rows, a->cols, ctx));
    const fmpq shift = {1, (slong)1 << 30};
    mag_t radius;
    mag_init(radius);
    mag_set_ui_2exp_si(radius, 1, -30);
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            const fmpq *im = a->im ? a->im + k : NULL;
            REQUIRE_OK(eb_builder_add(builder, a->row[k], j, a->re + k, im, NULL, ctx));
            REQUIRE_OK(eb_builder_add(builder, a->row[k], j, &shift, NULL, radius, ctx));
        }
    }
    return eb_builder_finish(builder);
}

/* A = G A G*, for a rotation of the rows i and j by a Pythagorean angle, and a phase of 1 or i. */
static void rotate(fmpq_mat_t re, fmpq_mat_t im, slong i, slong j, bool complex)
{
    const slong n = fmpq_mat_nrows(re);
    fmpq_mat_struct *const parts[] = {re, im};
    fmpq_t sum;
    fmpq_init(sum);
    for (int transposed = 0; transposed < 2; transposed++) {
        for (slong k = 0; k < n; k++) {
            fmpq *x[2][2];
            for (int p = 0; p < 2; p++) {
                x[p][0] =
                    transposed ? fmpq_mat_entry(parts[p], k, i) : fmpq_mat_entry(parts[p], i, k);
                x[p][1] =
                    transposed ? fmpq_mat_entry(parts[p], k, j) : fmpq_mat_entry(parts[p], j, k);
                fmpq_mul(sum, x[p][0], &(fmpq){3, 5});
                fmpq_addmul(sum, x[p][1], &(fmpq){4, 5});
                fmpq_mul(x[p][1], x[p][1], &(fmpq){3, 5});
                fmpq_submul(x[p][1], x[p][0], &(fmpq){4, 5});
                fmpq_swap(x[p][0], sum);
            }
            if (complex) {
                fmpq_swap(x[0][0], x[1][0]);
                fmpq_neg(x[transposed][0], x[transposed][0]);
            }
        }
    }
    fmpq_clear(sum);
}

eb_exact *test_rotated(const fmpq *values, slong n, eb_field field, uint64_t seed)
{
    fmpq_mat_t re, im;
    fmpq_mat_init(re, n, n);
    fmpq_mat_init(im, n, n);
    slong *row = ebi_alloc(n, sizeof *row);
    for (slong i = 0; i < n; i++) {
        const slong other = ebi_random_range(&seed, 0, i);
        row[i] = row[other];
        row[other] = i;
    }
    for (slong i = 0; i < n; i++) {
        fmpq_set(fmpq_mat_entry(re, row[i], row[i]), values + i);
    }
    for (slong i = 0; i < n; i++) {
        const slong other = ebi_random_range(&seed, 0, i);
        row[i] = row[other];
        row[other] = i;
    }
    for (slong layer = 0; layer < 2; layer++) {
        for (slong i = layer; i + 1 < n; i += 2) {
            rotate(re, im, row[i], row[i + 1], field == EB_COMPLEX && ebi_random(&seed) % 2);
        }
    }
    for (slong extra = 0; extra < n / 6; extra++) {
        const slong i = ebi_random_range(&seed, 0, n - 1);
        rotate(re, im, i, (i + ebi_random_range(&seed, 1, n - 1)) % n, false);
    }
    eb_exact *a = NULL;
    REQUIRE_OK(eb_exact_from_fmpq_mat(&a, re, im, ctx));
    fmpq_mat_clear(re);
    fmpq_mat_clear(im);
    flint_free(row);
    return a;
}
