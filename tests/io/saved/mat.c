#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "io/read/mat/mat.h"
#include "io/saved/saved.h"

enum {
    INT8 = 1,
    UINT8 = 2,
    INT16 = 3,
    INT32 = 5,
    UINT32 = 6,
    DOUBLE = 9,
    MATRIX = 14,
    PACKED = 15
};
enum {
    CLASS_STRUCT = 2,
    CLASS_TEXT = 4,
    CLASS_SPARSE = 5,
    CLASS_DOUBLE = 6,
    CLASS_SINGLE = 7,
    CLASS_UINT8 = 9,
    CLASS_INT16 = 10,
    LOGICAL = 0x200,
    COMPLEX = 0x800
};

static void put_numbers(test_bytes *out, int type, const char *numbers)
{
    char *end = NULL;
    for (const char *p = numbers; *p; p = end) {
        const double x = strtod(p, &end);
        if (type == DOUBLE) {
            test_put(out, &x, sizeof x);
        } else {
            test_put_word(out, (uint64_t)(int64_t)x, type <= UINT8 ? 1 : type == INT16 ? 2 : 4);
        }
    }
}

static void put_variable4(test_bytes *out, const char *head, const char *name, const char *numbers)
{
    put_numbers(out, INT32, head);
    test_put_word(out, strlen(name) + 1, 4);
    test_put(out, name, strlen(name) + 1);
    put_numbers(out, DOUBLE, numbers);
}

static test_bytes version4(const char *head, const char *numbers)
{
    test_bytes file = {0};
    put_variable4(&file, head, "A", numbers);
    return file;
}

TEST(mat_files_of_version_4_need_no_library)
{
    require_file(version4("0 2 2 0", "1 2 3 4.5"), "1 3; 2 9/2;");
    require_file(version4("0 1 2 1", "1 2 3 4"), "1,3 2,4;");
    /* The entries are in the order of rows, as from SciPy. */
    require_file(version4("2 3 3 0", "1 2 2  2 1 3  5 6 0"), "0 5 0; 6 0 0;");
    require_file(version4("2 2 4 0", "1 1  2 2  5 0  6 0"), "0 5,6;");
    test_bytes big_endian = {0};
    test_put(&big_endian, "\0\0\4\6\0\0\0\1\0\0\0\2\0\0\0\0\0\0\0\2A\0\377\376\1\0", 26);
    require_file(big_endian, "-2 256;");
    require_file_refused(version4("0 2 2 0", "1 2 3"), EB_ERR_INPUT, "truncated");
    require_file_refused(version4("1 1 2 0", "65 66"), EB_ERR_INPUT, "A is text");
    require_file_refused(version4("2 2 3 0", "3 2  1 2  5 0"), EB_ERR_INPUT, "outside");
    test_bytes two = version4("0 1 2 0", "1 2");
    put_variable4(&two, "0 1 2 0", "B", "3 4");
    require_matrix(read_named(two.data, two.size, "B"), "3 4;", "B");
    require_file_refused(two, EB_ERR_INPUT, "several matrices (A, B)");
}

/* Frees the content. */
static void put_element(test_bytes *out, int type, test_bytes content)
{
    test_put_word(out, (uint64_t)type, 4);
    test_put_word(out, content.size, 4);
    test_put(out, content.data, content.size);
    test_put_word(out, 0, type == PACKED ? 0 : (int)(-content.size % 8));
    free(content.data);
}

static void put_array(test_bytes *out, int type, const char *numbers)
{
    test_bytes content = {0};
    put_numbers(&content, type, numbers);
    put_element(out, type, content);
}

typedef struct {
    int flags, type;
    const char *shape, *indices, *pointers, *re, *im;
    const char *expected;
} variable;

static test_bytes begin_variable(int flags, const char *shape, const char *name)
{
    test_bytes body = {0};
    test_bytes part = {0};
    test_put_word(&part, (uint64_t)flags | UINT64_C(2) << 32, 8);
    put_element(&body, UINT32, part);
    put_array(&body, INT32, shape);
    part = (test_bytes){0};
    test_put(&part, name, strlen(name));
    put_element(&body, INT8, part);
    return body;
}

static void put_variable(test_bytes *out, const variable *v, const char *name, bool packed)
{
    test_bytes body = begin_variable(v->flags, v->shape, name);
    if (v->pointers) {
        put_array(&body, INT32, v->indices);
        put_array(&body, INT32, v->pointers);
    }
    put_array(&body, v->type, v->re);
    if (v->im) {
        put_array(&body, v->type, v->im);
    }
    test_bytes plain = {0};
    put_element(packed ? &plain : out, MATRIX, body);
    if (packed) {
        test_bytes content = {0};
        test_put_packed(&content, &plain, true);
        put_element(out, PACKED, content);
    }
    free(plain.data);
}

static test_bytes header(int version)
{
    char text[125];
    test_bytes file = {0};
    (void)snprintf(text, sizeof text, "%-124s", "MATLAB 5.0 MAT-file");
    test_put(&file, text, 124);
    test_put_word(&file, (uint64_t)version, 2);
    test_put(&file, "IM", 2);
    return file;
}

static test_bytes version5(const variable *v, bool packed)
{
    test_bytes file = header(0x100);
    put_variable(&file, v, "A", packed);
    return file;
}

static const variable row = {CLASS_DOUBLE, DOUBLE, "1 2", .re = "1 2.5"};

static void need_matio(void)
{
#ifndef EBI_MATIO
    require_file_refused(version5(&row, false), EB_ERR_INPUT, "built without it");
    test_skip("eigball was configured without matio");
#endif
}

TEST_LOOP(mat_files_hold_dense_and_sparse_matrices, 2)
{
    static const variable examples[] = {
        {CLASS_DOUBLE, UINT8, "2 3", .re = "1 2 3 4 5 200", .expected = "1 3 5; 2 4 200;"},
        {CLASS_SINGLE | COMPLEX, INT8, "1 2", .re = "1 2", .im = "-3 0", "1,-3 2;"},
        {CLASS_INT16, INT16, "2 1", .re = "-300 7", .expected = "-300; 7;"},
        {CLASS_UINT8 | LOGICAL, UINT8, "1 2", .re = "0 1", .expected = "0 1;"},
        {CLASS_SPARSE, DOUBLE, "3 2", "2 0", "0 1 2", "0.5 6", NULL, "0 6; 0 0; 1/2 0;"},
        {CLASS_SPARSE | COMPLEX, DOUBLE, "1 2", "0", "0 0 1", "3", "4", "0 3,4;"},
        {CLASS_SPARSE | LOGICAL, UINT8, "2 2", "1 0", "0 1 2", "1 1", NULL, "0 1; 1 0;"},
        {CLASS_SPARSE | LOGICAL, DOUBLE, "2 2", "1 0", "0 1 2", "1 1", NULL, "0 1; 1 0;"},
    };
    need_matio();
    for (int k = 0; k < COUNT_OF(examples); k++) {
        require_file(version5(examples + k, _i), examples[k].expected);
    }
    ck_assert_int_eq(waitpid(-1, NULL, WNOHANG), -1); /* no child is left */
}

TEST(a_mat_variable_may_be_named_or_in_a_struct)
{
    need_matio();
    test_bytes file = header(0x100);
    test_bytes body = begin_variable(CLASS_STRUCT, "1 1", "S");
    test_put(&body, "\5\0\4\0\2\0\0\0", 8); /* the length of a field's name */
    put_array(&body, INT8, "75 0");
    put_variable(&body, &row, "", false);
    put_element(&file, MATRIX, body);
    put_variable(&file, &(variable){CLASS_TEXT, UINT8, "1 2", .re = "65 66"}, "t", true);
    eb_exact *a = NULL;
    REQUIRE_OK(eb_read_memory(&a, file.data, file.size, "text", 0, ctx));
    require_matrix(a, "1 5/2;", "S.K");
    require_latest_note("of the variables S.K, t, only S.K is read");
    put_variable(&file, &(variable){CLASS_DOUBLE, UINT8, "1 2", .re = "3 4"}, "B", true);
    require_matrix(read_named(file.data, file.size, "B"), "3 4;", "B");
    require_file_refused(file, EB_ERR_INPUT, "several matrices (S.K, B)");
}

TEST(damaged_mat_files_are_refused)
{
    static const variable examples[] = {
        {CLASS_DOUBLE, DOUBLE, "2 2", .re = "1 2 3", .expected = "damaged in variable 1"},
        {CLASS_DOUBLE | COMPLEX, DOUBLE, "1 1", .re = "1", .expected = "damaged in variable 1"},
        {CLASS_DOUBLE, DOUBLE, "1 1 2", .re = "1 2", .expected = "more than two dimensions"},
        {CLASS_DOUBLE, DOUBLE, "1 1", .re = "nan", .expected = "not finite"},
        {CLASS_UINT8 | LOGICAL, DOUBLE, "2 1", "1", "0 1", "1", NULL, "Octave"},
        {CLASS_SPARSE, DOUBLE, "2 1", "2", "0 1", "5", NULL, "outside"},
        {CLASS_SPARSE, DOUBLE, "2 1", "1", "0 2", "5", NULL, "pointers"},
    };
    need_matio();
    for (int k = 0; k < COUNT_OF(examples); k++) {
        require_file_refused(version5(examples + k, k % 2), EB_ERR_INPUT, examples[k].expected);
    }
    test_bytes file = version5(&row, true);
    for (size_t size = 20; size < file.size; size++) {
        require_bytes_refused(file.data, size, EB_ERR_INPUT,
                              size == 128 ? "no variables" : "truncated");
    }
    file.data[file.size - 1] ^= 1;
    require_file_refused(file, EB_ERR_INPUT, "damaged");
}

TEST(the_death_of_the_child_is_a_refusal)
{
    const test_bytes file = version5(&row, false);
    const char *start = (const char *)file.data;
    ebi_reader r = {.start = start, .end = start + file.size, .ctx = ctx};
    ebi_mat_child child;
    ebi_mat_listing listings[2]; /* more than it ever sends unasked */
    REQUIRE_OK(ebi_mat_start(&child, 1, &r));
    char *copy = strdup(child.path);
    ck_assert_int_eq(kill(child.id, SIGKILL), 0);
    REQUIRE_STATUS(ebi_mat_receive(listings, sizeof listings, &child, &r), EB_ERR_INPUT);
    REQUIRE_MESSAGE("crashed");
    ebi_mat_stop(&child);
    ck_assert(copy && access(copy, F_OK) != 0 && waitpid(-1, NULL, WNOHANG) == -1);
    free(copy);
    free(file.data);
}

#ifdef EBI_MATIO

#include <dlfcn.h>
#include <matio.h>

#define BIND(name)                                                                                 \
    __typeof__(name) *const name##_ = __extension__(__typeof__(name) *) dlsym(library, #name)

/* matio writes the file, in a process of its own so that this one stays without HDF5. */
static void write_version73(const char *path)
{
    void *library = dlopen(EBI_MATIO, RTLD_LAZY);
    BIND(Mat_CreateVer);
    BIND(Mat_VarCreate);
    BIND(Mat_VarWrite);
    BIND(Mat_Close);
    enum { ORDER = 1000 };
    static double zeros[ORDER * ORDER];
    double re[] = {1, 2, 3, 4, 5, 6.5};
    mat_complex_split_t parts = {re, re + 2};
    mat_sparse_t sparse = {2,     (mat_uint32_t[]){1, 0}, 2, (mat_uint32_t[]){0, 1, 1, 2}, 4, 2,
                           &parts};
    size_t shape[] = {2, 3};
    matvar_t *variables[] = {
        Mat_VarCreate_("D", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, shape, re, 0),
        Mat_VarCreate_("S", MAT_C_SPARSE, MAT_T_DOUBLE, 2, shape, &sparse, MAT_F_COMPLEX),
        Mat_VarCreate_("Z", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, (size_t[]){ORDER, ORDER}, zeros, 0)};
    mat_t *file = Mat_CreateVer_(path, NULL, MAT_FT_MAT73);
    for (int k = 0; file && k < COUNT_OF(variables); k++) {
        Mat_VarWrite_(file, variables[k], MAT_COMPRESSION_ZLIB);
    }
    _exit(file ? Mat_Close_(file) : 1);
}

TEST(mat_files_of_version_7_3_are_read_in_silence)
{
    char path[] = "/tmp/eigball-test-XXXXXX";
    FILE *stream = fdopen(mkstemp(path), "r");
    REQUIRE(stream, "no temporary file");
    int status = 0;
    const pid_t writer = fork();
    if (writer == 0) {
        write_version73(path);
    }
    ck_assert(waitpid(writer, &status, 0) == writer && WIFEXITED(status));
    static char data[200000];
    const size_t size = fread(data, 1, sizeof data, stream);
    ck_assert(fclose(stream) == 0 && unlink(path) == 0 && size < sizeof data);
    if (WEXITSTATUS(status) != 0) {
        test_skip("this matio has no HDF5");
    }
    require_matrix(read_named(data, size, "D"), "1 3 5; 2 4 13/2;", "dense");
    require_matrix(read_named(data, size, "S"), "0 0 2,4; 1,3 0 0;", "sparse");
    require_bytes_refused(data, size, EB_ERR_INPUT, "several matrices (D, S, Z)");
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 4000000));
    ck_assert_ptr_null(read_named(data, size, "Z"));
    REQUIRE_MESSAGE("memory");

    /* HDF5 prints a stack of errors for such a file. */
    FILE *printed = tmpfile();
    REQUIRE(printed, "no temporary file");
    const int former = dup(STDERR_FILENO);
    ck_assert_int_ge(dup2(fileno(printed), STDERR_FILENO), 0);
    require_bytes_refused(data, size / 2, EB_ERR_INPUT, "damaged");
    ck_assert_int_eq(lseek(STDERR_FILENO, 0, SEEK_END), 0);
    ck_assert(dup2(former, STDERR_FILENO) >= 0 && fclose(printed) == 0);
}

#endif
