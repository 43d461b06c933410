#include "io/saved/saved.h"

/* Values are bytes, written as numbers; for "format" they are letters. */
typedef struct {
    const char *name, *type, *shape, *values;
    bool by_columns;
} member;

enum { MOST_MEMBERS = 6 };

/* Bit 0 of the style deflates, and bit 1 asks for zip64. */
static test_bytes npz(const member *members, int style)
{
    test_archive archive = {.deflated = style & 1, .zip64 = style & 2};
    for (const member *m = members; m->name; m++) {
        char text[128];
        const int length =
            snprintf(text, sizeof text, "{'descr': '%s', 'fortran_order': %s, 'shape': (%s)}\n",
                     m->type, m->by_columns ? "True" : "False", m->shape);
        test_bytes array = {0};
        test_put(&array, "\x93NUMPY\1", 8);
        test_put_word(&array, (uint64_t)length, 2);
        test_put(&array, text, (size_t)length);
        char *end = NULL;
        for (const char *p = m->values; *p && m->type[1] != 'S'; p = end) {
            test_put_word(&array, (uint64_t)strtol(p, &end, 10), m->type[2] - '0');
        }
        test_put(&array, m->values, m->type[1] == 'S' ? strlen(m->values) : 0);
        (void)snprintf(text, sizeof text, "%s%s", m->name, strchr(m->name, '.') ? "" : ".npy");
        test_archive_add(&archive, text, &array);
        free(array.data);
    }
    return test_archive_end(&archive);
}

#define ARRAY(name, shape, values)                                                                 \
    {                                                                                              \
        name, "<i4", shape, values, false                                                          \
    }
#define SPARSE(format, shape)                                                                      \
    {"format", "|S3", "", format, false},                                                          \
    {                                                                                              \
        "shape", "<i8", "2,", shape, false                                                         \
    }

typedef struct {
    member members[MOST_MEMBERS];
    const char *expected;
} archive_example;

TEST_LOOP(npz_holds_dense_and_sparse_matrices, 4)
{
    static const archive_example examples[] = {
        {{ARRAY("arr_0", "2, 2", "1 2 3 4")}, "1 2; 3 4;"},
        {{ARRAY("n", "", "2"), {"s", "|S1", "", "x", false}, ARRAY("A", "2,", "1 2")}, "1; 2;"},
        {{SPARSE("csr", "2 3"), ARRAY("indptr", "3,", "0 2 3"), ARRAY("indices", "3,", "2 0 1"),
          ARRAY("data", "3,", "5 6 7")},
         "6 0 5; 0 7 0;"},
        {{SPARSE("csc", "3 2"), ARRAY("indptr", "3,", "0 2 2"), ARRAY("indices", "2,", "2 0"),
          ARRAY("data", "2,", "5 6")},
         "6 0; 0 0; 5 0;"},
        {{SPARSE("bsr", "2 4"), ARRAY("indptr", "2,", "0 1"), ARRAY("indices", "1,", "1"),
          ARRAY("data", "1, 2, 2", "1 2 3 4")},
         "0 0 1 2; 0 0 3 4;"},
        {{SPARSE("bsr", "2 4"),
          ARRAY("indptr", "2,", "0 2"),
          ARRAY("indices", "2,", "0 1"),
          {"data", "<i4", "2, 2, 2", "1 5 3 7 2 6 4 8", true}},
         "1 2 5 6; 3 4 7 8;"},
        {{SPARSE("coo", "2 2"), ARRAY("row", "3,", "1 0 1"), ARRAY("col", "3,", "0 1 0"),
          ARRAY("data", "3,", "5 6 -7")},
         "0 6; -2 0;"},
        {{SPARSE("coo", "2 3"), ARRAY("coords", "2, 2", "0 1 2 0"), ARRAY("data", "2,", "5 6")},
         "0 0 5; 6 0 0;"},
        {{SPARSE("dia", "3 3"), ARRAY("offsets", "2,", "-1 1"),
          ARRAY("data", "2, 3", "1 2 9 9 3 4")},
         "0 3 0; 1 0 4; 0 2 0;"},
    };
    for (int k = 0; k < COUNT_OF(examples); k++) {
        require_file(npz(examples[k].members, _i), examples[k].expected);
    }
}

TEST(npz_faults_name_the_cause)
{
    static const archive_example examples[] = {
        {{ARRAY("A", "2,", "1 2"), ARRAY("B", "2,", "3 4")}, "several matrices (A, B)"},
        {{ARRAY("xl/workbook.xml", "", "1")}, ".xlsx"},
        {{ARRAY("A.csv", "", "1")}, "no .npz"},
        {{SPARSE("lil", "2 2")}, "not csr"},
        {{SPARSE("csr", "2 2"), ARRAY("data", "1,", "5")}, "lacks indptr.npy"},
        {{SPARSE("csr", "-2 2")}, "shape"},
        {{SPARSE("csr", "1 2"), ARRAY("indptr", "2,", "0 2"), ARRAY("indices", "1,", "0"),
          ARRAY("data", "1,", "5")},
         "pointers"},
        {{SPARSE("coo", "2 2"), ARRAY("row", "1,", "-1"), ARRAY("col", "1,", "0"),
          ARRAY("data", "1,", "5")},
         "outside"},
        {{SPARSE("coo", "1 1"),
          ARRAY("row", "2,", "0 0"),
          ARRAY("col", "2,", "0 0"),
          {"data", "|b1", "2,", "1 1", false}},
         "twice"},
    };
    for (int k = 0; k < COUNT_OF(examples); k++) {
        require_file_refused(npz(examples[k].members, 1), EB_ERR_INPUT, examples[k].expected);
    }
    test_bytes two = npz(examples[0].members, 0);
    require_matrix(read_named(two.data, two.size, "B"), "3; 4;", "B");
    for (size_t size = 4; size < two.size; size++) {
        require_bytes_refused(two.data, size, EB_ERR_INPUT, "truncated");
    }
    two.data[50] ^= 1;
    require_file_refused(two, EB_ERR_INPUT, "checksum");
}

TEST(a_sparse_npz_stays_sparse)
{
    static const member members[] = {SPARSE("coo", "200000 200000"),
                                     ARRAY("row", "1,", "199999"),
                                     ARRAY("col", "1,", "0"),
                                     ARRAY("data", "1,", "5"),
                                     {0}};
    const test_bytes file = npz(members, 3);
    eb_exact *a = NULL;
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 100000000));
    REQUIRE_OK(eb_read_memory(&a, file.data, file.size, "text", 0, ctx));
    ck_assert(a->cols == 200000 && ebi_exact_entries(a) == 1 && a->row[0] == 199999);
    eb_exact_free(a);
    free(file.data);
}
