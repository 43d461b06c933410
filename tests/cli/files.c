/* What the commands write, checked in Arb's arithmetic from the files alone. */
#include "cli/shell.h"

/* Replaces A by A B, or by A B* . */
static void multiply_by_file(acb_mat_t a, const char *path, bool adjoint)
{
    acb_mat_t b, factor, product;
    read_balls(b, path);
    if (adjoint) {
        acb_mat_init(factor, acb_mat_ncols(b), acb_mat_nrows(b));
        acb_mat_conjugate_transpose(factor, b);
        acb_mat_swap(b, factor);
        acb_mat_clear(factor);
    }
    ck_assert_int_eq(acb_mat_ncols(a), acb_mat_nrows(b));
    acb_mat_init(product, acb_mat_nrows(a), acb_mat_ncols(b));
    acb_mat_mul(product, a, b, ORACLE_BITS);
    acb_mat_swap(a, product);
    acb_mat_clear(product);
    acb_mat_clear(b);
}

/* A product of files, each named by a letter, with * for an adjoint; "I" is the identity. */
static void evaluate(acb_mat_t a, const char *formula, slong rows)
{
    acb_mat_init(a, rows, rows);
    acb_mat_one(a);
    for (const char *c = formula; *c; c++) {
        const char path[] = {'F', '-', *c, '.', 'm', 't', 'x', '\0'};
        if (*c != '*' && *c != 'I') {
            multiply_by_file(a, path, c[1] == '*');
        }
    }
}

/* An upper bound on the Frobenius distance of two products, whose balls must overlap if asked. */
static double distance(const char *left, const char *right, slong rows, bool overlap)
{
    acb_mat_t a, b;
    evaluate(a, left, rows);
    evaluate(b, right, rows);
    REQUIRE(!overlap || acb_mat_overlaps(a, b), "%s is not %s", left, right);
    acb_mat_sub(a, a, b, ORACLE_BITS);
    mag_t norm;
    mag_init(norm);
    acb_mat_bound_frobenius_norm(norm, a);
    const double result = mag_get_d(norm);
    mag_clear(norm);
    acb_mat_clear(a);
    acb_mat_clear(b);
    return result;
}

static void require_equal(const char *left, const char *right, slong rows)
{
    ck_assert_double_lt(distance(left, right, rows, true), 1e-27);
}

/* The Frobenius norm is at most sqrt(rows) times the 2-norm, and |A|_2 <= |A|_F. */
static void require_bound(const char *left, const char *right, slong rows, double bound)
{
    ck_assert_double_le(distance(left, right, rows, false), sqrt((double)rows) * bound);
}

static double norm_of_a(slong rows)
{
    acb_mat_t a;
    evaluate(a, "A", rows);
    mag_t norm;
    mag_init(norm);
    acb_mat_bound_frobenius_norm(norm, a);
    const double result = mag_get_d(norm);
    mag_clear(norm);
    acb_mat_clear(a);
    return result;
}

/* Makes the printed values the diagonal of the file D. */
#define TO_DIAGONAL                                                                                \
    " >w && n=$(wc -l <w) && { echo '%%%%MatrixMarket matrix coordinate real general';"            \
    "echo $n $n $n; awk '{ print NR, NR, $0 }' w; } >F-D.mtx"

static const char *const families[] = {"random", "random-complex", "hadamard"};

TEST_LOOP(eigenvectors_are_orthonormal_and_diagonalize, COUNT_OF(families))
{
    EXPECT(0, "eigball gallery %s 4 >F-A.mtx; eigball eig F-A.mtx --vectors F-V.mtx" TO_DIAGONAL,
           families[_i]);
    require_equal("AV", "VD", 4);
    require_equal("V*V", "I", 4);
    EXPECT(0, "eigball verify F-A.mtx --values w --vectors F-V.mtx; cat F-V.mtx");
    ck_assert_double_lt(strtod(out, NULL), 1e-28);
    REQUIRE_IN(out, "matrix array");
    REQUIRE_IN(out, "\n% radius: ");
    ck_assert_double_le(strtod(strstr(out, "radius: ") + strlen("radius: "), NULL), 1e-30);
    const char *cluster =
        strstr(out, "% cluster: columns 3 to 4 lie in the subspace of values 3 to 4");
    ck_assert((cluster != NULL) == (strcmp(families[_i], "hadamard") == 0));
}

TEST(singular_vectors_rebuild_the_matrix)
{
    EXPECT(0, "echo '[1 2i 3; 4 5 6.5]' >F-A.mtx;"
              "eigball svd F-A.mtx --left F-U.mtx --right F-V.mtx" TO_DIAGONAL);
    require_equal("UDV*", "A", 2);
    require_equal("V*V", "I", 2);
}

TEST_LOOP(the_inverse_inverts, 2)
{
    EXPECT(0, "echo '[1 2i 3; 4 5 6.5; 0 1 0]' >F-A.mtx; eigball inverse F-A.mtx -o F-Y.mtx %s",
           _i ? "--route paper" : "");
    ck_assert_str_eq(out, "");
    require_equal("AY", "I", 3);
}

TEST(the_projector_of_a_pencil_is_its_density_matrix_times_b)
{
    EXPECT(0, "eigball gallery random 4 >F-A.mtx; eigball gallery laplacian 4 >F-B.mtx;"
              "eigball projector F-A.mtx --pencil F-B.mtx --index 2 -o F-P.mtx &&"
              "eigball projector F-A.mtx --pencil F-B.mtx --index 2 -o F-D.mtx --density &&"
              "eigball eig F-A.mtx --pencil F-B.mtx --index 1:2 --vectors F-X.mtx >w");
    ck_assert_str_eq(out, "");
    require_equal("XX*", "D", 4);
    require_equal("DB", "P", 4);
}

static const struct {
    const char *options;
    double goal;
} goals[] = {{"", 1e-30}, {"--digits 3", 1e-3}, {"--bits 20", 1e-3}};

TEST_LOOP(the_bounds_of_a_reduction_hold_for_its_files, COUNT_OF(goals))
{
    EXPECT(0,
           "eigball gallery random-complex 5 >F-A.mtx;"
           "eigball tridiagonalize F-A.mtx -o F-T.mtx --transform F-Q.mtx %s",
           goals[_i].options);
    ck_assert_int_eq(count_lines(out), 2);
    char *second = NULL;
    const double residual = strtod(out, &second);
    const double loss = strtod(second, NULL);
    ck_assert_double_le(fmax(residual, loss), goals[_i].goal);
    require_bound("QTQ*", "A", 5, residual * norm_of_a(5));
    require_bound("Q*Q", "I", 5, loss);
    EXPECT(0, "cat F-T.mtx");
    REQUIRE_IN(out, "matrix array real general\n");
    REQUIRE_IN(out, "\n% radius: 0\n");
}

TEST_LOOP(the_bound_of_a_factorization_holds_for_its_files, 3 * COUNT_OF(goals))
{
    static const char *const kinds[][3] = {
        {"qr", "QR", "A"}, {"lu", "LU", "PA"}, {"cholesky", "LL*", "A"}};
    const char *const *kind = kinds[_i % 3];
    EXPECT(0, "echo '[1/3 1 1i; 1 9 2; -1i 2 30]' >F-A.mtx; eigball factor %s F-A.mtx -o F %s",
           kind[0], goals[_i / 3].options);
    ck_assert_int_eq(count_lines(out), 1);
    ck_assert_double_le(strtod(out, NULL), goals[_i / 3].goal);
    require_bound(kind[1], kind[2], 3, strtod(out, NULL) * norm_of_a(3));
}

TEST_LOOP(a_cluster_that_the_selection_cuts_is_reported, 2)
{
    EXPECT(0, "eigball gallery multiple:3 6 | eigball %s - - --index 4",
           _i ? "svd --left" : "eig --vectors");
    REQUIRE_IN(out, "% cluster: columns 1 to 1 lie in the subspace of values 4 to 6\n");
}

TEST_LOOP(verify_takes_the_values_that_eig_prints, 3)
{
    static const char *const formats[] = {"text", "csv", "json"};
    EXPECT(0,
           "eigball eig examples/hilbert12.mtx --vectors V --format %s >values && "
           "eigball verify examples/hilbert12.mtx --values values --vectors V",
           formats[_i]);
    ck_assert_int_eq(count_lines(out), 12);
    for (const char *line = out; *line; line = strchr(line, '\n') + 1) {
        ck_assert_double_lt(strtod(line, NULL), 1e-25);
    }
}

TEST(the_gallery_writes_fractions_or_decimals)
{
    EXPECT(0, "eigball gallery hilbert 2");
    REQUIRE_IN(out, "array extended symmetric");
    REQUIRE_IN(out, "\n1/3\n");
    EXPECT(0, "eigball gallery hilbert 2 --digits 5");
    REQUIRE_IN(out, "array real symmetric");
    REQUIRE_IN(out, "\n0.33333\n");
    EXPECT(2, "eigball gallery hilbert 2 --digits 0");
}

TEST(symmetrize_is_not_suggested_far_from_hermitian)
{
    EXPECT(1, "echo '[1 2; 0 4]' | eigball eigvals -");
    REQUIRE_IN(err, "not Hermitian");
    ck_assert_ptr_null(strstr(err, "--symmetrize"));
}

TEST(notes_on_the_input_go_to_standard_error)
{
    EXPECT(0, "printf 'Run 5 of 7\\n0 sqrt(2)\\nsqrt(2) 1\\n' | eigball eigvals - --digits 20");
    ck_assert_int_eq(count_lines(out), 2);
    require_digits(0, "-1", 20);
    require_digits(1, "2", 20);
    ck_assert_int_eq(count_lines(err), 1);
    REQUIRE_IN(err, "note: standard input: line 1: \"Run 5 of 7\" is left out");
}
