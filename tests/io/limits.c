#include <unistd.h>

#include "io/io.h"

#define COORDINATE "%%MatrixMarket matrix coordinate real general\n"

static void require_limit(char *text, const char *message)
{
    require_bytes_refused(text, strlen(text), EB_ERR_LIMIT, message);
    free(text);
}

TEST(input_past_a_limit_is_refused)
{
    static const example examples[] = {
        {COORDINATE "1000000000 1000000000 1\n1 1 1\n", "line 2: the size"},
        {COORDINATE "1 99999999999999999999999 1\n1 1 1\n", "line 2: the size"},
        {COORDINATE "2 2 1000000000000000\n1 1 1\n", "memory"},
        {"%%MatrixMarket matrix array real general\n9999999 9999999\n1\n", "memory"},
        {COORDINATE "1 1 1\n1 1 1e999999999999\n", "line 3: \"1e999999999999\" has an exponent"},
        {"1e-1000001 1\n1 1\n", "line 1: \"1e-1000001\" has an exponent"},
        {"[[1, 1 +/- 1e99999999]]", "exponent"},
    };
    require_refused(examples, COUNT_OF(examples), EB_ERR_LIMIT);
    require_limit(repeat("0.", "1", EB_MAX_NUMBER_LENGTH, "\n"), "more digits");
    require_limit(repeat("", "[", 100000, "1"), "nested");
    require_limit(repeat("", "0x1p4000000 ", 100, "\n"), "sum of the file's exponents");
    require_limit(repeat("[", "1e-999999,", 1000, "]"), "sum of the file's exponents");
}

/* The first 30 numbers use up all but 30,060 of the sum. */
TEST(exponents_are_free_up_to_the_digits_written)
{
    char *head = repeat("", "0e999999 ", 30, "0.");
    require_limit(repeat(head, "7", 1, "e40000\n"), "sum of the file's exponents");
    char *text = repeat(head, "7", 40000, "e40000\n");
    eb_exact *a = read_text(text, 0);
    ck_assert_int_eq(eb_exact_cols(a), 31);
    eb_exact_free(a);
    free(head);
    free(text);
}

TEST(the_memory_setting_holds_while_reading)
{
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 1000000));
    require_limit(repeat("", "1\n", 50000, ""), "memory");
    require_limit(repeat("1", "\n", 2000000, ""), "memory");
}

TEST(an_oversized_file_is_refused_unread)
{
    FILE *stream = tmpfile();
    eb_exact *a = NULL;
    ck_assert_int_eq(ftruncate(fileno(stream), (off_t)EB_MAX_INPUT_BYTES + 1), 0);
    REQUIRE_STATUS(eb_read_stream(&a, stream, "hole", 0, ctx), EB_ERR_LIMIT);
    REQUIRE_MESSAGE("hole: the input is past the limit");
    ck_assert_int_eq(ftell(stream), 0);
    (void)fclose(stream);
}

TEST(endless_zeros_are_refused)
{
    eb_exact *a = NULL;
    REQUIRE_STATUS(eb_read_file(&a, "/dev/zero", 0, ctx), EB_ERR_INPUT);
    REQUIRE_MESSAGE("binary");
}

TEST(numbers_just_inside_the_limits_are_exact)
{
    eb_exact *a = read_text("1e1000000 1e-1000000", 0);
    fmpq_t product;
    fmpq_init(product);
    fmpq_mul(product, a->re, a->re + 1);
    ck_assert(fmpq_is_one(product) && fmpz_bits(fmpq_numref(a->re)) == 3321929);
    fmpq_clear(product);
    eb_exact_free(a);
}

static bool stop_halfway(const char *stage, double fraction, void *user)
{
    *(double *)user = fraction;
    return strcmp(stage, "read") != 0 || fraction < 0.5;
}

TEST(a_stream_is_read_to_its_end_unless_cancelled)
{
    char *text = repeat("", "1 2\n", 20000, "");
    FILE *stream = fmemopen(text, strlen(text), "r");
    eb_exact *a = NULL;
    REQUIRE_OK(eb_read_stream(&a, stream, "stream", 0, ctx));
    ck_assert(a->rows == 20000 && a->cols == 2);
    eb_exact_free(a);
    double reached = 0;
    ck_assert_int_eq(fseek(stream, 0, SEEK_SET), 0);
    eb_ctx_set_progress(ctx, stop_halfway, &reached);
    REQUIRE_STATUS(eb_read_stream(&a, stream, "stream", 0, ctx), EB_CANCELLED);
    ck_assert(!a && reached < 0.7);
    (void)fclose(stream);
    free(text);
}
