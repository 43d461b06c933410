/* The files of shares: whose they are, and what damage does to them. */
#include <sys/stat.h>
#include <unistd.h>

#include "io/parts/part.h"
#include "solve/shares/folder.h"

enum { MOST_BYTES = 4096, DIGEST = sizeof(ebi_digest) };

static eb_entry_kind nearly_one(acb_t ball, __attribute__((unused)) fmpq_t re,
                                __attribute__((unused)) fmpq_t im,
                                __attribute__((unused)) slong row,
                                __attribute__((unused)) slong col, slong bits, void *user)
{
    arb_const_pi(acb_realref(ball), bits);
    acb_mul_2exp_si(ball, ball, -*(const slong *)user);
    acb_add_ui(ball, ball, 1, bits);
    return EB_ENTRY_BALL;
}

static eb_exact *parse(const char *text)
{
    eb_exact *a = NULL;
    REQUIRE_OK(eb_read_memory(&a, text, strlen(text), "text", 0, ctx));
    return a;
}

static void add_job(ebi_share_job *jobs, int *count, ebi_share_question question)
{
    ebi_share_job again;
    REQUIRE_OK(ebi_share_job_init(jobs + *count, &question, 1, ctx));
    REQUIRE_OK(ebi_share_job_init(&again, &question, 1, ctx));
    for (int k = 0; k <= *count; k++) {
        REQUIRE((ebi_digest_compare(&jobs[k].digest, &again.digest) == 0) == (k == *count),
                "jobs %d and %d", k, *count);
    }
    ++*count;
}

TEST(jobs_that_differ_in_anything_have_different_digests)
{
    static const char *const texts[] = {"[2 1; 1 3]",
                                        "[2 -1; -1 3]",
                                        "[2 0; 0 3]",
                                        "[0 2; 2 3]",
                                        "[2 1; 1 1/3]",
                                        "[2, i; -i, 3]",
                                        "[2 1; 1 18446744073709551619]",
                                        "[[2, 1], [1, [3 +/- 1e-9]]]",
                                        "[[2, 1], [1, [3 +/- 2e-9]]]",
                                        "[[2, 1], [1, sqrt(2)]]",
                                        "[[2, 1], [1, sqrt(3)]]",
                                        "[[2, 1], [1, exp(3)]]",
                                        "[[2, 1], [1, sqrt(3) + exp(-9999)]]",
                                        "[[sqrt(3), 1], [1, 2]]"};
    static const fmpq one = {1, 1}, half = {1, 2};
    static const eb_query queries[] = {{.vectors = true},
                                       {EB_SELECT_INDEX, 0, .count = 1},
                                       {EB_SELECT_INDEX, 1, .count = 1},
                                       {EB_SELECT_INDEX, 0, .count = 2},
                                       {EB_SELECT_HIGHEST, .count = 1},
                                       {EB_SELECT_HIGHEST, .count = 2},
                                       {EB_SELECT_INTERVAL, .low = &one},
                                       {EB_SELECT_INTERVAL, .low = &half},
                                       {EB_SELECT_INTERVAL, .high = &one}};
    ebi_share_job jobs[64];
    int count = 0;
    eb_exact *a = parse(texts[0]);
    for (int k = 0; k < COUNT_OF(texts); k++) {
        eb_exact *other = parse(texts[k]);
        add_job(jobs, &count, (ebi_share_question){.a = other});
        add_job(jobs, &count, (ebi_share_question){a, .query.pencil = other});
        eb_exact_free(other);
    }
    for (int k = 0; k < COUNT_OF(queries); k++) {
        add_job(jobs, &count, (ebi_share_question){a, .query = queries[k]});
    }
    add_job(jobs, &count, (ebi_share_question){a, queries[6], .open_below = true});
    add_job(jobs, &count, (ebi_share_question){a, .query.pencil = a, .definite_a = true});
    for (slong tiny = 200; tiny < 202; tiny++) {
        eb_exact *function = NULL;
        REQUIRE_OK(eb_exact_from_function(&function, 1, 1, nearly_one, &tiny, 0, ctx));
        add_job(jobs, &count, (ebi_share_question){.a = function});
        eb_exact_free(function);
    }
    for (slong digits = 1; digits < EB_MAX_DIGITS; digits = 3 * digits + 1) {
        REQUIRE_OK(eb_ctx_set_goal_digits(ctx, digits));
        add_job(jobs, &count, (ebi_share_question){.a = a});
        ck_assert_int_eq(jobs[count - 1].digits, digits);
    }
    for (slong exponent = -9; exponent < -7; exponent++) {
        REQUIRE_OK(eb_ctx_set_goal_eps(ctx, &(mag_struct){exponent, MAG_ONE_HALF}));
        add_job(jobs, &count, (ebi_share_question){.a = a});
    }
    eb_exact_free(a);
}

/* All ones, plus pi 2^-t times diag(0, 1, 1). The second of its values is pi 2^-t. */
static eb_entry_kind nearly_singular(acb_t ball, fmpq_t re, fmpq_t im, slong row, slong col,
                                     slong bits, void *user)
{
    fmpq_one(re);
    return row != col || row == 0 ? EB_ENTRY_EXACT : nearly_one(ball, re, im, row, col, bits, user);
}

TEST(parts_of_a_function_are_kept_only_if_it_agrees_in_all_the_bits_that_they_took)
{
    const char *folder = empty_folder();
    const eb_query query = {.vectors = true};
    arb_t truth;
    arb_init(truth);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 5));
    for (slong tiny = 400; tiny < 402; tiny++) {
        eb_exact *a = NULL;
        eb_spectrum merged;
        REQUIRE_OK(eb_exact_from_function(&a, 3, 3, nearly_singular, &tiny, 0, ctx));
        eb_ctx_reset(ctx);
        REQUIRE_OK(eb_share_solve(folder, 0, 3, a, &query, 0, NULL, ctx));
        REQUIRE_STATUS(merge_folder(&merged, folder, true), EB_ERR_INPUT);
        REQUIRE_OK(solve_shares(folder, 3, a, &query, 0));
        ck_assert_uint_ge(eb_ctx_stage_count(ctx, "parts kept"), 1);
        REQUIRE_OK(merge_folder(&merged, folder, true));
        arb_const_pi(truth, tiny / 2);
        arb_mul_2exp_si(truth, truth, -tiny);
        REQUIRE(arb_overlaps(merged.values + 1, truth), "t = %ld", tiny);
        eb_spectrum_clear(&merged);
        eb_exact_free(a);
    }
    arb_clear(truth);
}

TEST(merge_warns_that_the_most_parts_may_be_of_an_input_that_has_changed)
{
    const char *folder = empty_folder();
    eb_exact *former = parse("1 0\n0 2\n");
    eb_exact *changed = parse("1 0\n0 3\n");
    eb_spectrum merged;
    REQUIRE_OK(solve_shares(folder, 4, former, &(eb_query){0}, 0));
    REQUIRE_OK(solve_shares(folder, 1, former, &(eb_query){0}, 0));
    REQUIRE_OK(solve_shares(folder, 2, changed, &(eb_query){0}, 0));
    REQUIRE_STATUS(merge_folder(&merged, folder, false), EB_ERR_INPUT);
    REQUIRE(strstr(faults, "1-of-1.part is foreign: it is of another number") &&
                strstr(faults, "1-of-2.part is foreign: it has another input") &&
                strstr(faults, "or the rest if they are out of date"),
            "%s", faults);
    REQUIRE_OK(eb_share_solve(folder, 1, 4, changed, &(eb_query){0}, 0, NULL, ctx));
    REQUIRE_STATUS(merge_folder(&merged, folder, false), EB_ERR_INPUT);
    ck_assert(strstr(eb_ctx_message(ctx), "if the input has changed, run all shares again"));
    eb_exact_free(former);
    eb_exact_free(changed);
}

static size_t load(uint8_t *bytes, const char *path)
{
    FILE *file = fopen(path, "r");
    REQUIRE(file, "cannot read %s", path);
    const size_t size = fread(bytes, 1, MOST_BYTES, file);
    ck_assert(fclose(file) == 0 && size < MOST_BYTES);
    return size;
}

static void save(const char *path, const uint8_t *bytes, size_t size)
{
    FILE *file = fopen(path, "w");
    REQUIRE(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0, "%s", path);
}

static void seal(uint8_t *bytes, size_t size)
{
    SHA2_CTX hash;
    SHA256Init(&hash);
    SHA256Update(&hash, bytes, size);
    SHA256Final(bytes + size, &hash);
}

/* Three shares of a complex matrix, and the bytes of the second. */
typedef struct {
    const char *folder;
    char *path;
    uint8_t bytes[MOST_BYTES];
    size_t size, head_size;
} sample;

static sample make_sample(void)
{
    sample s = {.folder = empty_folder()};
    eb_exact *a = gallery("random-complex", 3);
    REQUIRE_OK(eb_ctx_set_goal_digits(ctx, 3));
    REQUIRE_OK(solve_shares(s.folder, 3, a, &(eb_query){.vectors = true}, 0));
    eb_exact_free(a);
    s.path = ebi_part_path(s.folder, 1, 3);
    s.size = load(s.bytes, s.path);
    ebi_part_file part;
    ck_assert(ebi_part_read_head(&part, s.path, ctx) == EBI_PART_SOUND);
    s.head_size = (size_t)part.head_size;
    ebi_part_file_clear(&part);
    return s;
}

TEST(a_part_with_any_byte_changed_lost_or_added_is_named_as_damaged)
{
    sample s = make_sample();
    for (size_t k = 0; k <= 2 * s.size; k++) {
        const uint8_t change = (uint8_t)(k < s.size ? 1 << k % 8 : 0);
        s.bytes[k < s.size ? k : 0] ^= change;
        save(s.path, s.bytes, k < s.size ? s.size : k < 2 * s.size ? k - s.size : s.size + 1);
        s.bytes[k < s.size ? k : 0] ^= change;
        eb_spectrum merged;
        REQUIRE_STATUS(merge_folder(&merged, s.folder, k % 2), EB_ERR_INPUT);
        REQUIRE(merged.count == 0 && strstr(faults, "2-of-3.part is damaged") &&
                    !strchr(faults, '\n')[1],
                "%zu: %s", k, faults);
    }
    flint_free(s.path);
}

TEST(a_forged_part_with_true_checksums_does_no_harm)
{
    const sample s = make_sample();
    uint64_t seed = 1;
    int merges = 0;
    REQUIRE_OK(eb_ctx_set_max_memory(ctx, 100000000));
    for (int round = 0; round < 1500; round++) {
        sample forged = s;
        const slong last = (slong)(round % 4 ? s.head_size : s.size) - 1;
        uint8_t *at = forged.bytes + ebi_random_range(&seed, 45, last);
        /* A run of such bytes is a huge number. */
        memset(at, 0xfe, round % 3 ? 0 : ebi_random(&seed) % 9);
        at[ebi_random(&seed) % 9] = (uint8_t)(ebi_random(&seed) % (round % 2 ? 8 : 256));
        seal(forged.bytes, s.head_size);
        seal(forged.bytes, s.size - DIGEST);
        save(s.path, forged.bytes, s.size);
        eb_spectrum merged;
        const eb_status status = merge_folder(&merged, s.folder, true);
        REQUIRE(status == EB_ERR_INPUT ? merged.count == 0 : merged.count <= 3, "round %d", round);
        merges += status == EB_OK;
        eb_spectrum_clear(&merged);
    }
    ck_assert_int_gt(merges, 0);
    flint_free(s.path);
}

TEST(a_pipe_or_another_share_in_place_of_a_part_is_named)
{
    const sample s = make_sample();
    char *first = ebi_part_path(s.folder, 0, 3);
    char *stray = ebi_part_path(s.folder, 0, 2);
    ck_assert(rename(s.path, first) == 0 && mkfifo(s.path, 0600) == 0);
    save(stray, s.bytes, s.size);
    eb_spectrum merged;
    REQUIRE_STATUS(merge_folder(&merged, s.folder, true), EB_ERR_INPUT);
    REQUIRE(strstr(faults, "1-of-3.part holds another share; solve the share of index 0") &&
                strstr(faults, "2-of-3.part cannot be read") &&
                strstr(faults, "1-of-2.part is foreign"),
            "%s", faults);
    eb_exact *a = gallery("random", 3);
    REQUIRE_STATUS(eb_share_solve(s.folder, 1, 3, a, &(eb_query){0}, 0, NULL, ctx), EB_ERR_IO);
    eb_exact_free(a);
    flint_free(first);
    flint_free(stray);
    flint_free(s.path);
}

static bool cancel_writing(const char *stage, double fraction, __attribute__((unused)) void *user)
{
    return strcmp(stage, "write") != 0 || fraction == 0;
}

TEST(a_share_that_is_refused_or_cancelled_leaves_no_file)
{
    eb_exact *a = gallery("random", 4);
    const eb_query query = {.vectors = true};
    const char *folder = empty_folder();
    REQUIRE_STATUS(eb_share_solve(folder, 2, 2, a, &query, 0, NULL, ctx), EB_ERR_ARGUMENT);
    REQUIRE_STATUS(eb_share_solve(folder, 0, 0, a, &query, 0, NULL, ctx), EB_ERR_ARGUMENT);
    REQUIRE_STATUS(eb_share_solve(folder, 0, WORD_MAX, a, &query, 0, NULL, ctx), EB_ERR_LIMIT);
    REQUIRE_STATUS(eb_share_solve("", 0, 2, a, &query, 0, NULL, ctx), EB_ERR_ARGUMENT);
    for (unsigned flag = EB_SHARE_DEFINITE_A; flag <= EB_SHARE_COMPLEX; flag *= 2) {
        REQUIRE_STATUS(eb_share_solve(folder, 0, 2, a, &query, flag, NULL, ctx), EB_ERR_ARGUMENT);
    }
    REQUIRE_STATUS(eb_share_solve(folder, 0, 2, a, &(eb_query){.pencil = a}, 0, NULL, ctx),
                   EB_ERR_INPUT);
    eb_ctx_set_progress(ctx, cancel_writing, NULL);
    REQUIRE_STATUS(eb_share_solve(folder, 0, 2, a, &query, 0, NULL, ctx), EB_CANCELLED);
    eb_ctx_reset(ctx);
    eb_ctx_set_certify(ctx, false);
    REQUIRE_STATUS(eb_share_solve(folder, 0, 2, a, &query, 0, NULL, ctx), EB_ERR_ARGUMENT);
    eb_ctx_set_certify(ctx, true);
    REQUIRE_OK(eb_ctx_set_goal_bits(ctx, 53));
    REQUIRE_STATUS(eb_share_solve(folder, 0, 2, a, &query, 0, NULL, ctx), EB_ERR_ARGUMENT);
    ck_assert(rmdir(folder) == 0);
    eb_exact_free(a);
}

TEST(a_ball_reads_back_exactly)
{
    enum { COUNT = 200 };
    uint64_t seed = 1;
    arb_ptr balls = ebi_arb_vec(COUNT);
    arb_pos_inf(balls + 1);
    for (slong k = 2; k < COUNT; k++) {
        arb_sqrt_ui(balls + k, (ulong)k, ebi_random_range(&seed, 2, 6000));
        arb_mul_si(balls + k, balls + k, k % 3 - 1, 6000);
        arb_mul_2exp_si(balls + k, balls + k, ebi_random_range(&seed, INT32_MIN, 0) + EB_MAX_BITS);
        arb_add_error_2exp_si(balls + k, ebi_random_range(&seed, INT32_MIN, INT32_MAX));
    }
    mag_inf(arb_radref(balls + 2));
    mag_zero(arb_radref(balls + 3));
    FILE *file = tmpfile();
    ebi_stream s;
    ebi_stream_init(&s, file, 0);
    for (slong k = 0; k < COUNT; k++) {
        ebi_put_ball(&s, balls + k);
    }
    ebi_put_checksum(&s);
    ebi_stream_init(&s, file, ftell(file));
    ck_assert(fseek(file, 0, SEEK_SET) == 0);
    arb_t ball;
    arb_init(ball);
    for (slong k = 0; k < COUNT; k++) {
        ebi_get_ball(ball, &s);
        REQUIRE(arb_equal(ball, balls + k), "ball %ld", k);
    }
    ebi_get_checksum(&s);
    ck_assert(!s.failed && s.left == 0 && fclose(file) == 0);
    arb_clear(ball);
    _arb_vec_clear(balls, COUNT);
}
