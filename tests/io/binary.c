#define ZLIB_CONST
#include <zlib.h>

#include "io/io.h"

typedef struct {
    unsigned char data[512];
    size_t size;
} blob;

static blob npy(int version, const char *type, const char *order, const char *shape,
                const char *hex)
{
    blob b = {"\x93NUMPY", version == 1 ? 10 : 12};
    const int length =
        snprintf((char *)b.data + b.size, 200,
                 "{'descr': %s, 'fortran_order': %s, 'shape': %s, }   \n", type, order, shape);
    b.data[6] = (unsigned char)version;
    b.data[8] = (unsigned char)length;
    for (b.size += (size_t)length; *hex; hex += 2 + (hex[2] == ' ')) {
        b.data[b.size++] = (unsigned char)strtol((const char[]){hex[0], hex[1], '\0'}, NULL, 16);
    }
    return b;
}

static void require_blob(blob b, const char *expected)
{
    eb_exact *a = NULL;
    REQUIRE_OK(eb_read_memory(&a, b.data, b.size, "text", 0, ctx));
    require_matrix(a, expected, "the binary input");
}

static void require_blob_refused(blob b, eb_status status, const char *message)
{
    require_bytes_refused(b.data, b.size, status, message);
}

TEST(npy_types_and_orders)
{
    static const char *const cases[][3] = {
        {"'|b1'", "01 00", "1; 0;"},
        {"'|i1'", "80 7f", "-128; 127;"},
        {"'>i2'", "fffe 0100", "-2; 256;"},
        {"'<u4'", "ffffffff 01000000", "4294967295; 1;"},
        {"'<i8'", "0000000000000080 ffffffffffffffff", "-9223372036854775808; -1;"},
        {"'<u8'", "ffffffffffffffff 0000000000000000", "18446744073709551615; 0;"},
        {"'<f2'", "00c1 0100", "-5/2; 1/16777216;"},
        {"'>f4'", "3dcccccd 80000000", "13421773/134217728; 0;"},
        {"'<f8'", "9a9999999999b93f 00000000000008c0", "3602879701896397/36028797018963968; -3;"},
        {"'<c8'", "0000803f000000c0 000000000000003f", "1,-2; 0,1/2;"},
        {"'>c16'", "3ff0000000000000 4008000000000000 c000000000000000 0000000000000000",
         "1,3; -2;"},
        {"'<f16'", "0100000000000080ff3f a1b2c3d4e5f6 00000000000000c000c0 000000000000",
         "9223372036854775809/9223372036854775808; -3;"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        require_blob(npy(1 + k % 3, cases[k][0], "False", "(2,)", cases[k][1]), cases[k][2]);
    }
    require_blob(npy(1, "'|u1'", "False", "(2, 3)", "01 02 03 04 05 06"), "1 2 3; 4 5 6;");
    require_blob(npy(1, "'|u1'", "True", "(2L, 3L)", "01 02 03 04 05 06"), "1 3 5; 2 4 6;");
    require_blob(npy(1, "'|u1'", "False", "()", "07"), "7;");
}

/* One name, f16, stands for three formats. */
TEST(long_doubles_are_told_apart_or_refused)
{
    /* x87, with the ends of old doubles for padding: 3, 0 and -1/2. */
    require_blob(npy(1, "'<f16'", "False", "(3,)",
                     "00000000000000c00040 b66ddbb60d40 00000000000000000000 000000002cc0 "
                     "0000000000000080febf dbb66ddbe63f"),
                 "3; 0; -1/2;");
    /* binary128: 1 + 2^-49, which is no x87, and -3. */
    require_blob(npy(1, "'<f16'", "False", "(2,)",
                     "0000000000000080 000000000000ff3f 0000000000000000 00000000008000c0"),
                 "562949953421313/562949953421312; -3;");
    static const char *const unclear[] = {
        "00000000000000a0 999999999999fb3f", /* the double 0.1 in binary128; also an x87 */
        "000000000000f03f 0000000000000000", /* 1 as a double-double; also a subnormal x87 */
        "9a9999999999b93f 9a999999999959bc", /* 0.1 as a double-double; also a binary128 */
    };
    for (int k = 0; k < COUNT_OF(unclear); k++) {
        require_blob_refused(npy(1, "'<f16'", "False", "()", unclear[k]), EB_ERR_INPUT,
                             "long double");
    }
}

TEST(npy_faults)
{
    static const char *const cases[][4] = {
        {"'<f4'", "(1, 2)", "00000000 0000c07f", "entry (1, 2) is not finite"},
        {"'<c8'", "(1,)", "00000000 000080ff", "entry (1, 1) is not finite"},
        {"'<f16'", "(1,)", "0000000000000000000000000000ff3f", "long double"},
        {"'|u1'", "(2, 2)", "01 02 03", "truncated"},
        {"'|u1'", "(1, 1)", "01 02", "too long"},
        {"'|u1'", "(1, 1, 1)", "01", "dimensions"},
        {"'|u1'", "(-1,)", "01", "'shape'"},
        {"'|O'", "(1,)", "01", "'|O'"},
        {"'<U1'", "(1,)", "01", "'<U1'"},
        {"[('x', '<f8')]", "(1,)", "01", "records"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        require_blob_refused(npy(1, cases[k][0], "False", cases[k][1], cases[k][2]), EB_ERR_INPUT,
                             cases[k][3]);
    }
    require_blob_refused(npy(4, "'|u1'", "False", "()", "01"), EB_ERR_INPUT, "version");
    require_blob_refused(npy(1, "'|u1'", "1", "()", "01"), EB_ERR_INPUT, "fortran_order");
    require_blob_refused(npy(1, "'<f8'", "False", "(1000000000, 1)", ""), EB_ERR_LIMIT, "limit");
    require_blob_refused(npy(1, "'<f8'", "False", "(9999999, 9999999)", ""), EB_ERR_LIMIT,
                         "memory");
    const blob whole = npy(1, "'|u1'", "False", "()", "01");
    for (size_t size = 6; size < whole.size; size++) {
        require_bytes_refused(whole.data, size, EB_ERR_INPUT, "truncated");
    }
}

/* Appends a gzip member at out + *size. */
static void pack(unsigned char *out, size_t *size, size_t room, const void *data, size_t length)
{
    z_stream z = {.next_in = data, .avail_in = (uInt)length};
    z.next_out = out + *size;
    z.avail_out = (uInt)(room - *size);
    ck_assert_int_eq(deflateInit2(&z, 9, Z_DEFLATED, 31, 8, Z_DEFAULT_STRATEGY), Z_OK);
    ck_assert_int_eq(deflate(&z, Z_FINISH), Z_STREAM_END);
    *size += z.total_out;
    deflateEnd(&z);
}

static blob gzip(blob before, const void *data, size_t length)
{
    pack(before.data, &before.size, sizeof before.data, data, length);
    return before;
}

TEST(gzip_of_any_format)
{
    const blob none = {"", 0};
    const blob array = npy(1, "'|u1'", "False", "(1, 2)", "01 02");
    blob b = gzip(none, "1,2\n", 4);
    require_blob(gzip(none, array.data, array.size), "1 2;");
    require_blob(gzip(none, b.data, b.size), "1 2;");
    require_blob(gzip(b, "3,4\n", 4), "1 2; 3 4;");
    require_blob_refused(gzip(b, "3,x\n", 4), EB_ERR_INPUT, "line 2");
    require_blob_refused(gzip(none, "", 0), EB_ERR_INPUT, "empty");
    for (size_t size = 2; size < b.size; size++) {
        require_bytes_refused(b.data, size, EB_ERR_INPUT, "truncated");
    }
    b.size += 3;
    require_blob(b, "1 2;");
    b.data[b.size - 1] = '5';
    require_blob_refused(b, EB_ERR_INPUT, "follows");
    b.data[b.size - 10] ^= 1;
    require_blob_refused(b, EB_ERR_INPUT, "damaged");
}

TEST(gzip_bombs_are_past_the_limit)
{
    enum { MEMBER = 1000000, MEMBERS = 200, ROOM = 2000 * MEMBERS };
    unsigned char *zeros = calloc(MEMBER, 1);
    unsigned char *bomb = malloc(ROOM);
    size_t size = 0;
    pack(bomb, &size, ROOM, zeros, MEMBER);
    for (size_t k = 1; k < MEMBERS; k++) {
        memcpy(bomb + k * size, bomb, size);
    }
    require_bytes_refused(bomb, MEMBERS * size, EB_ERR_LIMIT, "unpacked size");

    size = 1;
    bomb[0] = '1';
    for (int layer = 0; layer <= EB_MAX_NESTING; layer++) {
        const size_t length = size;
        memcpy(zeros, bomb, length);
        size = 0;
        pack(bomb, &size, ROOM, zeros, length);
    }
    require_bytes_refused(bomb, size, EB_ERR_LIMIT, "nested");
    free(zeros);
    free(bomb);
}
