/* An independent check of what `eigball eig` wrote, on FLINT and Arb alone:
 *
 *     eigball eig A.mtx --vectors V.mtx >values && recheck A.mtx values V.mtx
 *
 * Printed numbers are rounded, so each is read as the exact decimal that it shows. This proves:
 * 1. The ball on line k of `values` holds the k-th smallest eigenvalue of A.
 * 2. If V is given: some exactly unitary U is within `% radius:` of V in every entry. The columns
 *    of U in a `% cluster:` span the invariant subspace of those eigenvalues, and any other column
 *    k is an eigenvector of the k-th.
 *
 * The exit status is 0 if all is proved, 1 if not, and 2 for input that is not understood. It needs
 * all the values of an exact Hermitian matrix. It is simple, not fast: for orders up to about 100.
 */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz_poly.h>
#if __FLINT_RELEASE >= 30000
#include <flint/acb.h>
#include <flint/acb_mat.h>
#include <flint/arb_fmpz_poly.h>
#else
#include <acb_mat.h>
#include <arb_fmpz_poly.h>
#endif

enum { PROVED, NOT_PROVED, NOT_UNDERSTOOD };
enum { MAX_ORDER = 1000, MAX_EXPONENT = 100000, MAX_BITS = 1 << 17, STEPS = 4, MAX_WORDS = 16 };

typedef struct {
    slong n;
    fmpq_mat_t entries; /* B + iC as the real matrix [B -C; C B], which has each eigenvalue twice */
    fmpq_t radius;
    bool has_radius;
    slong cluster[MAX_ORDER]; /* for each column, the first of its cluster */
} matrix;

/* ---- Reading. ---- */

/* The file being read, and the words of its latest line. */
static const char *name;
static FILE *file;
static char *word[MAX_WORDS];
static long line, words;

/* Prints the verdict and ends the program. Freeing memory is left to that. */
#define FINISH(status, ...) (printf(__VA_ARGS__), _Exit(fflush(stdout) ? NOT_UNDERSTOOD : (status)))

static void expect(bool found, const char *what)
{
    if (!found) {
        FINISH(NOT_UNDERSTOOD, "%s, line %ld: expected %s\n", name, line, what);
    }
}

static void open_file(const char *path)
{
    name = path;
    line = 0;
    file = fopen(path, "r");
    expect(file, "a readable file");
}

/* Splits the next line that is not blank into words. Returns their number, and 0 at the end. */
static long next_line(void)
{
    static char *text;
    static size_t room;
    ssize_t length = 0;
    for (words = 0; words == 0 && (length = getline(&text, &room, file)) > 0; line++) {
        expect(strlen(text) == (size_t)length, "text");
        while (words < MAX_WORDS && (word[words] = strtok(words ? NULL : text, " \t\r\n"))) {
            words++;
        }
    }
    return words;
}

static bool word_is(long k, const char *text)
{
    return k < words && strcmp(word[k], text) == 0;
}

static slong integer(const char *text, slong least, slong most)
{
    char *end = NULL;
    const slong value = strtol(text, &end, 10);
    expect(end != text && !*end && least <= value && value <= most, "an integer that is in range");
    return value;
}

/* Reads -12, 1.25e-3 or 1/3 exactly, and destroys the text. */
static void number(fmpq_t x, char *text)
{
    char *point = strchr(text, '.'), *e = strpbrk(text, "eE");
    expect(!strchr(text, '/') || (!point && !e), "a fraction of integers");
    slong exponent = e ? integer(e + 1, -MAX_EXPONENT, MAX_EXPONENT) : 0;
    if (e) {
        *e = '\0';
    }
    if (point) {
        exponent -= (slong)strlen(point + 1);
        expect(!strchr(point, '-'), "a number");
        memmove(point, point + 1, strlen(point));
    }
    const char *digits = text + (*text == '-');
    expect(*digits && strspn(digits, "0123456789/") == strlen(digits) &&
               fmpq_set_str(x, text, 10) == 0 && !fmpz_is_zero(fmpq_denref(x)),
           "a number");
    fmpz_t power = {10};
    fmpz_pow_ui(power, power, (ulong)labs(exponent));
    fmpq_canonicalise(x);
    (exponent < 0 ? fmpq_div_fmpz : fmpq_mul_fmpz)(x, x, power);
    fmpz_clear(power);
}

static void set_entry(matrix *a, slong i, slong j, const fmpq_t re, const fmpq_t im)
{
    fmpq_set(fmpq_mat_entry(a->entries, i, j), re);
    fmpq_set(fmpq_mat_entry(a->entries, a->n + i, a->n + j), re);
    fmpq_set(fmpq_mat_entry(a->entries, a->n + i, j), im);
    fmpq_neg(fmpq_mat_entry(a->entries, i, a->n + j), im);
}

/* A square Matrix Market file: an array or coordinates, whole or as its lower triangle. */
static void read_matrix(matrix *a, const char *path)
{
    open_file(path);
    expect(next_line() == 5 && word_is(0, "%%MatrixMarket") && word_is(1, "matrix"), "a banner");
    const bool sparse = word_is(2, "coordinate");
    const bool imaginary = word_is(3, "complex") || word_is(3, "extended-complex");
    const bool lower = word_is(4, "hermitian") || (word_is(4, "symmetric") && !imaginary);
    expect((sparse || word_is(2, "array")) && (lower || word_is(4, "general")) &&
               (imaginary || word_is(3, "real") || word_is(3, "integer") || word_is(3, "extended")),
           "another kind of matrix");
    for (slong k = 0; k < MAX_ORDER; k++) {
        a->cluster[k] = k;
    }
    slong clustered = 0;
    fmpq_init(a->radius);
    while (next_line() && *word[0] == '%') {
        if (word_is(1, "radius:")) {
            expect(words == 3 && !a->has_radius, "one radius");
            number(a->radius, word[2]);
            a->has_radius = true;
        } else if (word_is(1, "cluster:")) {
            expect(words == 15 && word_is(12, word[3]) && word_is(14, word[5]),
                   "columns I to J lie in the subspace of values I to J");
            const slong first = integer(word[3], clustered + 1, MAX_ORDER) - 1;
            clustered = integer(word[5], first + 1, MAX_ORDER);
            for (slong k = first; k < clustered; k++) {
                a->cluster[k] = first;
            }
        } else {
            const char *key = word[0] + strspn(word[0], "%");
            expect(strncasecmp(*key ? key : word[words > 1], "radius:", 7) != 0, "% radius: R");
        }
    }
    expect(words == 2 + sparse && word_is(1, word[0]), "the sizes of a square matrix");
    const slong n = a->n = integer(word[0], clustered ? clustered : 1, MAX_ORDER);
    slong left = sparse ? integer(word[2], 0, n * n) : lower ? n * (n + 1) / 2 : n * n;
    bool *seen = flint_calloc((size_t)(n * n), sizeof *seen);
    fmpq_t re = {{0, 1}}, im = {{0, 1}};
    fmpq_mat_init(a->entries, 2 * n, 2 * n);
    for (slong i = 0, j = 0; left > 0; left--) {
        expect(next_line() == (sparse ? 3 : 1) + imaginary, "an entry");
        if (sparse) {
            i = integer(word[0], 1, n) - 1;
            j = integer(word[1], 1, n) - 1;
        } else if (i == n) {
            j++;
            i = lower ? j : 0;
        }
        expect(!seen[i + j * n] && (i >= j || !lower), "a new entry, in the part that is stored");
        seen[i + j * n] = true;
        number(re, word[sparse ? 2 : 0]);
        if (imaginary) {
            number(im, word[words - 1]);
        }
        set_entry(a, i, j, re, im);
        if (lower && i != j) {
            fmpq_neg(im, im);
            set_entry(a, j, i, re, im);
        }
        i++;
    }
    expect(!next_line(), "the end of the file");
}

/* ---- Statement 1, in exact arithmetic. ---- */

/* How many roots of p lie above x (side = 1) or below it (side = -1). These are the positive roots
 * of p(x + side t). Descartes' rule of signs counts them exactly, since all roots are real. */
static slong count_roots(const fmpz_poly_t p, const fmpq_t x, int side)
{
    fmpq_poly_t q, shift;
    fmpq_poly_init(q);
    fmpq_poly_init(shift);
    fmpq_poly_set_fmpz_poly(q, p);
    fmpq_poly_set_fmpq(shift, x);
    fmpq_poly_set_coeff_si(shift, 1, side);
    fmpq_poly_compose(q, q, shift);
    slong changes = 0;
    for (slong k = 0, last = 0; k < q->length; k++) {
        const int sign = fmpz_sgn(q->coeffs + k);
        changes += sign * last < 0;
        last = sign ? sign : last;
    }
    fmpq_poly_clear(q);
    fmpq_poly_clear(shift);
    return changes;
}

/* Lines are `x`, `[x +/- r]` or `[+/- r]`. Eigenvalue k, from 0, is in such a ball exactly when at
 * most k eigenvalues lie below the ball and at most n - 1 - k above it. */
static void check_values(const fmpz_poly_t p, slong n, const char *path)
{
    fmpq_t mid = {{0, 1}}, radius = {{0, 1}}, low = {{0, 1}}, high = {{0, 1}};
    open_file(path);
    for (slong k = 0; k < n; k++) {
        expect(next_line(), "a value for each row of the matrix");
        fmpq_zero(mid);
        fmpq_zero(radius);
        if (words > 1) {
            char *end = strchr(word[words - 1], '\0') - 1;
            expect(*end == ']' && (words == 2 ? word_is(0, "[+/-")
                                              : words == 3 && *word[0] == '[' && word_is(1, "+/-")),
                   "a ball");
            *end = '\0';
            number(radius, word[words - 1]);
        }
        if (words != 2) {
            number(mid, word[0] + (words == 3));
        }
        fmpq_sub(low, mid, radius);
        fmpq_add(high, mid, radius);
        if (count_roots(p, low, -1) > k || count_roots(p, high, 1) > n - 1 - k) {
            FINISH(NOT_PROVED, "false: ball %ld does not hold eigenvalue %ld\n", k + 1, k + 1);
        }
    }
    expect(!next_line(), "the end of the file");
}

/* ---- Statement 2, in ball arithmetic. ---- */

static void get_balls(acb_mat_t out, const matrix *a, slong bits)
{
    acb_mat_init(out, a->n, a->n);
    for (slong k = 0; k < a->n * a->n; k++) {
        const slong i = k % a->n, j = k / a->n;
        acb_ptr z = acb_mat_entry(out, i, j);
        arb_set_fmpq(acb_realref(z), fmpq_mat_entry(a->entries, i, j), bits);
        arb_set_fmpq(acb_imagref(z), fmpq_mat_entry(a->entries, a->n + i, j), bits);
    }
}

/* Adds to Y = 0 each column of V, projected on the invariant subspace of its cluster.
 * Let s have each eigenvalue as a simple root r, and let q = s / (t - r). Then q(A) / s'(r) is the
 * projector for r. Horner's rule finds each q from the top, and applies it to V as it goes. */
static void project(acb_mat_t y, const acb_mat_t a, const acb_mat_t v, const slong *cluster,
                    const fmpz_poly_t p, slong bits)
{
    fmpz_poly_t s = {{0}}, derivative = {{0}};
    fmpz_poly_derivative(derivative, p);
    fmpz_poly_gcd(s, p, derivative);
    fmpz_poly_div(s, p, s);
    fmpz_poly_derivative(derivative, s);
    const slong n = fmpz_poly_degree(p), m = fmpz_poly_degree(s);
    arb_ptr slope = _arb_vec_init(m), q = _arb_vec_init(m), weight = _arb_vec_init(n);
    arb_ptr term = _arb_vec_init(1);
    acb_ptr root = _acb_vec_init(m);
    arb_fmpz_poly_complex_roots(root, s, 0, bits); /* real, ascending, in disjoint balls */
    slong owner[MAX_ORDER];                        /* the cluster of each root */
    arf_t upper;
    arf_init(upper);
    fmpq_t top = {{0, 1}};
    for (slong i = 0, first = 0; i < m; i++) {
        arb_fmpz_poly_evaluate_arb(slope + i, derivative, acb_realref(root + i), bits);
        arb_get_ubound_arf(upper, acb_realref(root + i), ARF_PREC_EXACT);
        arf_get_fmpq(top, upper);
        const slong end = n - count_roots(p, top, 1); /* it is eigenvalues first .. end - 1 */
        if (cluster[first] != cluster[end - 1]) {
            FINISH(NOT_PROVED, "not proved: values %ld to %ld are equal, but in no one cluster\n",
                   first + 1, end);
        }
        owner[i] = cluster[first];
        first = end;
    }
    for (slong k = m; k > 0; k--) {
        _arb_vec_zero(weight, n);
        for (slong i = 0; i < m; i++) {
            arb_mul(q + i, q + i, acb_realref(root + i), bits);
            arb_add_fmpz(q + i, q + i, s->coeffs + k, bits);
            arb_div(term, q + i, slope + i, bits);
            arb_add(weight + owner[i], weight + owner[i], term, bits);
        }
        acb_mat_mul(y, a, y, bits);
        for (slong e = 0; e < n * n; e++) {
            const slong i = e % n, j = e / n;
            acb_addmul_arb(acb_mat_entry(y, i, j), acb_mat_entry(v, i, j), weight + cluster[j],
                           bits);
        }
    }
}

/* Whether `bits` suffice for statement 2. Columns of different clusters of Y are orthogonal, so
 * Y (3I - Y*Y) / 2 stays in the same subspaces, and is closer to unitary. If |Y*Y - I| <= d < 1 at
 * the end, then U = Y (Y*Y)^(-1/2) stays there too, is unitary, and is within d of Y. */
static bool check_vectors(const matrix *exact_a, const matrix *exact_v, const fmpz_poly_t p,
                          slong bits)
{
    const slong n = exact_a->n;
    acb_mat_t a, v, y, defect;
    get_balls(a, exact_a, bits);
    get_balls(v, exact_v, bits);
    acb_mat_init(y, n, n);
    acb_mat_init(defect, n, n);
    project(y, a, v, exact_v->cluster, p, bits);
    for (int step = 0; step <= STEPS; step++) {
        acb_mat_scalar_mul_2exp_si(defect, defect, -1);
        acb_mat_mul(defect, y, defect, bits);
        acb_mat_sub(y, y, defect, bits); /* Y (I - defect / 2); the first defect is 0 */
        acb_mat_conjugate_transpose(defect, y);
        acb_mat_mul(defect, defect, y, bits);
        for (slong i = 0; i < n; i++) {
            acb_sub_ui(acb_mat_entry(defect, i, i), acb_mat_entry(defect, i, i), 1, bits);
        }
    }
    arb_ptr d = _arb_vec_init(1), excess = _arb_vec_init(1), radius = _arb_vec_init(1);
    acb_mat_frobenius_norm(d, defect, bits);
    arb_set_fmpq(radius, exact_v->radius, bits);
    acb_mat_sub(y, y, v, bits);
    arb_sub_ui(excess, d, 1, bits);
    bool proved = arb_is_negative(excess);
    for (slong e = 0; e < n * n; e++) {
        acb_abs(excess, acb_mat_entry(y, e % n, e / n), bits);
        arb_add(excess, excess, d, bits);
        arb_sub(excess, excess, radius, bits);
        if (arb_is_positive(excess)) {
            FINISH(NOT_PROVED, "not proved: found no orthonormal eigenvectors within the radius\n");
        }
        proved = proved && arb_is_nonpositive(excess);
    }
    return proved;
}

int main(int argc, char **argv)
{
    static matrix a, v;
    if (argc != 3 && argc != 4) {
        FINISH(NOT_UNDERSTOOD, "usage: recheck MATRIX VALUES [VECTORS]\n");
    }
    read_matrix(&a, argv[1]);
    fmpq_mat_t transpose;
    fmpq_mat_init(transpose, 2 * a.n, 2 * a.n);
    fmpq_mat_transpose(transpose, a.entries);
    expect(fmpq_is_zero(a.radius) && fmpq_mat_equal(transpose, a.entries),
           "an exact Hermitian matrix");
    if (argc == 4) {
        read_matrix(&v, argv[3]);
        expect(v.n == a.n && v.has_radius, "vectors of the size of the matrix, with a radius");
    }
    /* The characteristic polynomial of the real form is the square of A's, which p becomes. */
    fmpq_poly_t square;
    fmpz_poly_t p = {{0}};
    fmpq_poly_init(square);
    fmpq_mat_charpoly(square, a.entries);
    fmpq_poly_get_numerator(p, square);
    expect(fmpz_poly_sqrt(p, p), "a square polynomial");
    check_values(p, a.n, argv[2]);
    printf("proved: each of the %ld balls holds the eigenvalue of its index\n", a.n);
    for (slong bits = 256 + 8 * a.n; argc == 4 && !check_vectors(&a, &v, p, bits); bits *= 2) {
        if (bits > MAX_BITS) {
            FINISH(NOT_PROVED, "not proved: the vectors are undecided at %ld bits\n", bits);
        }
    }
    FINISH(PROVED, "%s\n",
           argc == 4 ? "proved: orthonormal eigenvectors lie within the radius"
                     : "no vectors were given");
}
