/* A search for an input with a large error: the worst of the gallery, and then random changes, each
 * kept if the error grows. */
#include <math.h>
#include <string.h>

#include "grid.h"
#include "kernels/kernels.h"

enum { MOST_STEPS = 1000000, NOISE_BITS = 3 };

typedef enum { SCALE_LINES, SHIFT_DIAGONAL, DROP_SIGNS, SHAKE_LAST_BITS, MOVES } move;

typedef struct {
    cli_job *job;
    const lab_kernel *kernel;
    lab_key key;
    eb_exact *best; /* it has b bits, so the kernel takes it as it is */
    lab_outcome outcome;
    uint64_t random;
} search;

/* From 0 to below `limit`, by the high bits of Knuth's congruential generator. */
static slong draw(search *s, slong limit)
{
    s->random = s->random * 6364136223846793005U + 1442695040888963407U;
    return (slong)(s->random >> 33) % limit;
}

/* A change of the lines from `first` to before `end`, by an amount from -2 to 2. */
typedef struct {
    move kind;
    slong first, end, amount;
} change;

/* Zeros stay, so a band remains one. */
static void change_entry(mpfr_ptr x, search *s, change c, slong i, slong j)
{
    const int lines = (i >= c.first && i < c.end) + (j >= c.first && j < c.end);
    if (!x || !mpfr_regular_p(x) || !lines) {
        return;
    }
    if (c.kind == SCALE_LINES || (c.kind == SHIFT_DIAGONAL && i == j)) {
        mpfr_mul_2si(x, x, lines * c.amount, MPFR_RNDN);
    }
    if (c.kind == DROP_SIGNS || (c.kind == SHIFT_DIAGONAL && i == j)) {
        mpfr_abs(x, x, MPFR_RNDN);
    }
    for (slong k = c.kind == SHAKE_LAST_BITS ? draw(s, 1 << NOISE_BITS) : 0; k > 0; k--) {
        (c.amount > 0 ? mpfr_nextabove : mpfr_nextbelow)(x);
    }
}

static void mutate(eb_mat *a, search *s)
{
    change c = {.kind = (move)draw(s, MOVES)};
    const slong length = FLINT_MAX(a->rows >> draw(s, (slong)FLINT_BIT_COUNT((ulong)a->rows)), 1);
    c.first = length * draw(s, a->rows / length);
    c.end = c.first + length;
    c.amount = draw(s, 4) - 2;
    c.amount += c.amount >= 0;
    const bool hermitian = s->kernel->shape == LAB_HERMITIAN;
    for (slong j = 0; j < a->cols; j++) {
        for (slong i = hermitian ? j : 0; i < a->rows; i++) {
            change_entry(eb_mat_re(a, i, j), s, c, i, j);
            change_entry(eb_mat_im(a, i, j), s, c, i, j);
            if (hermitian) {
                mpfr_set(eb_mat_re(a, j, i), eb_mat_re(a, i, j), MPFR_RNDN);
            }
            if (hermitian && a->im && i > j) {
                mpfr_neg(eb_mat_im(a, j, i), eb_mat_im(a, i, j), MPFR_RNDN);
            }
        }
    }
}

/* Runs the kernel on `from`, rounded and perhaps changed, and keeps that if it is the worst so far.
 * A breakdown has no error, and does not count. */
static eb_status try_matrix(search *s, const eb_exact *from, bool changed)
{
    eb_ctx *ctx = s->job->ctx;
    eb_mat a = {0};
    eb_exact *candidate = NULL;
    eb_status status =
        eb_mat_init(&a, eb_exact_rows(from), eb_exact_cols(from),
                    eb_exact_is_complex(from) ? EB_COMPLEX : EB_REAL, s->key.bits, ctx);
    status = status != EB_OK ? status : eb_mat_set_exact(&a, from, ctx);
    if (status == EB_OK && changed) {
        mutate(&a, s);
    }
    status =
        cli_check(status != EB_OK ? status : eb_exact_from_mat(&candidate, &a, ctx), NULL, ctx);
    eb_mat_clear(&a);
    lab_outcome outcome = {0};
    lab_show_progress(s->job, &s->key);
    status = status != EB_OK ? status : lab_run_trial(&outcome, &s->key, candidate);
    if (status == EB_OK && lab_worst(&outcome) < INFINITY &&
        (!s->best || lab_worst(&outcome) > lab_worst(&s->outcome))) {
        eb_exact_free(s->best);
        s->best = candidate;
        s->outcome = outcome;
    } else {
        eb_exact_free(candidate);
    }
    return status;
}

/* Sets *name to the worst of the named families, or of all that suit the kernel. */
static eb_status try_families(const char **name, search *s, const lab_grid *grid)
{
    const lab_words *named = &grid->setting[LAB_FAMILY];
    eb_ctx *ctx = s->job->ctx;
    eb_status status = EB_OK;
    for (size_t k = 0;
         status == EB_OK && (named->word[0] ? k < named->count : !!eb_gallery_name(k)); k++) {
        const char *family = named->word[0] ? named->word[k] : eb_gallery_name(k);
        const bool suits = named->word[0] || lab_family_suits(s->kernel, family, s->key.n, ctx);
        for (slong seed = 1; status == EB_OK && suits && seed <= grid->seeds; seed++) {
            const double before = s->best ? lab_worst(&s->outcome) : NAN;
            eb_exact *a = NULL;
            s->key.family = family;
            status = cli_check(eb_gallery(&a, family, s->key.n, (uint64_t)seed, ctx), NULL, ctx);
            status = status != EB_OK ? status : try_matrix(s, a, false);
            *name = s->best && lab_worst(&s->outcome) != before ? family : *name;
            eb_exact_free(a);
        }
    }
    return status;
}

static eb_status save(const search *s)
{
    cli_job *job = s->job;
    const char *path = lab_value(job, OPTION_SAVE);
    FILE *file = NULL;
    eb_status status = eb_output_open(&file, job->output, path, job->ctx);
    status = status != EB_OK ? status : eb_write_exact(file, path, s->best, NULL, 0, job->ctx);
    return status != EB_OK ? cli_check(status, NULL, job->ctx) : lab_commit(job);
}

static eb_status run_search(search *s, const lab_grid *grid, slong steps)
{
    cli_job *job = s->job;
    const char *start = s->key.family;
    job->total = (size_t)steps + 1;
    lab_grid_note_longer_numbers(grid);
    eb_status status =
        job->matrix ? try_matrix(s, job->matrix, false) : try_families(&start, s, grid);
    if (status != EB_OK || !s->best) {
        return status != EB_OK
                   ? status
                   : cli_say(EB_NOT_REACHED, "%s breaks down on every start at %ld bits",
                             s->key.kernel, s->key.bits);
    }
    const double first = lab_worst(&s->outcome);
    for (job->done = 1; status == EB_OK && job->done < job->total; job->done++) {
        status = try_matrix(s, s->best, true);
    }
    status = status != EB_OK ? status : save(s);
    if (status == EB_OK) {
        lab_string name = {0};
        lab_append_field(&name, start);
        cli_progress_erase();
        printf("kernel,start,n,bits,steps,start_loss,loss,error,orthogonality\n%s,%s,%ld,%ld,%ld,%"
               "s,%s,%s,%s\n",
               s->key.kernel, name.text, s->key.n, s->key.bits, steps,
               lab_power_of_two(first + (double)s->key.bits, 4).text,
               lab_power_of_two(lab_worst(&s->outcome) + (double)s->key.bits, 4).text,
               lab_power_of_two(s->outcome.error, 4).text,
               lab_power_of_two(s->outcome.orthogonality, 4).text);
        flint_free(name.text);
    }
    return status;
}

eb_status lab_search_worst(cli_job *job)
{
    const char *bits = lab_value(job, OPTION_BITS);
    const char *count = lab_value(job, OPTION_STEPS);
    lab_grid grid;
    search s = {.job = job, .random = 1};
    slong steps = 0;
    eb_status status = lab_grid_parse(&grid, job, "16");
    if (status == EB_OK) {
        s.kernel = lab_kernel_named(grid.kernel);
        s.key = lab_grid_key(&grid, 0);
        s.key.n = grid.n.value[0];
        s.key.seed = 1;
        s.key.input = "file"; /* so that a sweep of the saved matrix repeats the run */
        status = lab_number_parse(&s.key.bits, bits ? bits : "53", "--bits", 2, LAB_MAX_BITS);
    }
    if (status == EB_OK) {
        status = lab_number_parse(&steps, count ? count : "200", "--steps", 0, MOST_STEPS);
    }
    if (status == EB_OK && lab_grid_count(&grid) * grid.n.count > grid.setting[LAB_FAMILY].count) {
        status = cli_say(EB_ERR_ARGUMENT, "worst takes one value of each option but --family");
    }
    if (status == EB_OK && s.kernel->raises_precision) {
        status = cli_say(EB_ERR_ARGUMENT, "%s raises its own precision until the error is small",
                         grid.kernel);
    }
    if (status == EB_OK) {
        status = run_search(&s, &grid, steps);
    }
    eb_exact_free(s.best);
    lab_grid_clear(&grid);
    return status;
}
