#include "grid.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "cli/common/values.h"
#include "kernels/kernels.h"

enum { MAX_SEEDS = 1000000 };

/* The kernel whose variants are the choices: a list of choices takes no argument. */
static const lab_kernel *chosen;

const char *lab_kernel_name(size_t index)
{
    return lab_kernel_at(index) ? lab_kernel_at(index)->name : NULL;
}

static const char *variant_name(size_t index)
{
    return chosen->variants[index];
}

static eb_status parse_settings(lab_grid *grid, const cli_job *job)
{
    const struct {
        lab_option option;
        cli_words choices;
        bool applies;
    } settings[LAB_SETTINGS] = {
        [LAB_FAMILY] = {OPTION_FAMILY, NULL, true},
        [LAB_VARIANT] = {OPTION_VARIANT, variant_name, chosen->variants[0]},
        [LAB_METHOD] = {OPTION_METHOD, cli_method_name, chosen->method},
        [LAB_REDUCTION] = {OPTION_REDUCTION, cli_reduction_name, chosen->reduction},
        [LAB_MULTIPLY] = {OPTION_MULTIPLY, cli_multiply_name, true},
        [LAB_ROUNDING] = {OPTION_ROUNDING, cli_rounding_name, true},
    };
    eb_status status = EB_OK;
    for (size_t k = 0; status == EB_OK && k < LAB_SETTINGS; k++) {
        const char *text = lab_value(job, settings[k].option);
        const char *name = cli_this_program.options[settings[k].option].name;
        status = text && !settings[k].applies
                     ? cli_say(EB_ERR_ARGUMENT, "%s does not apply to %s", name, chosen->name)
                     : lab_words_parse(&grid->setting[k], text, settings[k].choices,
                                       name + strlen("--"));
    }
    return status;
}

/* Before any cell runs, so that a mistyped name does not end a long sweep halfway. */
static eb_status check_family(const char *family, eb_ctx *ctx)
{
    char name[64];
    size_t index = 0;
    eb_exact *empty = NULL;
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(family, ":"), family);
    eb_status status = cli_choose(&index, name, eb_gallery_name, "family");
    if (status == EB_OK) {
        status = cli_check(eb_gallery(&empty, family, 0, 1, ctx), NULL, ctx);
    }
    eb_exact_free(empty);
    return status;
}

/* The text that reads back as the matrix stands for it, whatever the form of its file. */
static eb_status add_checksum(lab_string *out, const eb_exact *a, eb_ctx *ctx)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream) {
        return cli_say(EB_ERR_LIMIT, "out of memory");
    }
    const eb_status status = eb_write_exact(stream, "memory", a, NULL, 0, ctx);
    (void)fclose(stream);
    lab_append(out, "crc32:%08lx", crc32_z(0, (const Bytef *)text, size));
    free(text);
    return cli_check(status, NULL, ctx);
}

static eb_status read_matrix(lab_grid *grid, cli_job *job, const char *path)
{
    if (lab_value(job, OPTION_FAMILY)) {
        return cli_say(EB_ERR_ARGUMENT, "give --family or --matrix, not both");
    }
    lab_append(&grid->file, "file:");
    lab_append_printable(&grid->file, path);
    if (grid->file.length > LAB_MAX_TEXT) {
        return cli_say(EB_ERR_LIMIT, "the path is past the limit of %d bytes", LAB_MAX_TEXT);
    }
    eb_status status =
        strcmp(path, "-") == 0
            ? eb_read_stream(&job->matrix, stdin, "standard input", EB_READ_MIDPOINTS, job->ctx)
            : eb_read_file(&job->matrix, path, EB_READ_MIDPOINTS, job->ctx);
    if (status != EB_OK) {
        return cli_check(status, NULL, job->ctx);
    }
    cli_say_notes(job->ctx);
    if (eb_exact_is_computed(job->matrix)) {
        return cli_say(EB_ERR_INPUT, "%s has computed entries, and the lab needs rational ones",
                       path);
    }
    grid->n.value[0] = eb_exact_rows(job->matrix);
    grid->n.count = 1;
    if (lab_value(job, OPTION_N)) {
        cli_say(EB_OK, "--n is ignored: the matrix has %ld rows", grid->n.value[0]);
    }
    status = lab_check_input(chosen, job->matrix, grid->file.text + strlen("file:"), job->ctx);
    return status != EB_OK ? status : add_checksum(&grid->input, job->matrix, job->ctx);
}

/* The user's cutoffs over the defaults, sorted by name, so that equal settings have one spelling.
 */
static eb_status spell_cutoffs(lab_grid *grid, const cli_job *job)
{
    lab_key usual = {.kernel = grid->kernel, .paper = grid->paper ? "yes" : NULL};
    lab_key_complete(&usual);
    lab_string all = {0};
    lab_append(&all, " %s", usual.cutoffs);
    eb_status status = EB_OK;
    for (size_t k = 0; status == EB_OK && k < job->arguments.repeats; k++) {
        status = cli_set_cutoff(job->ctx, job->arguments.repeated[k]);
        lab_append(&all, " %s", job->arguments.repeated[k]);
    }
    lab_string last = {0};
    for (size_t k = 0; status == EB_OK && eb_cutoff_name(k); k++) {
        char start[64];
        const size_t length = (size_t)snprintf(start, sizeof start, " %s=", eb_cutoff_name(k));
        slong value = 0;
        for (const char *at = strstr(all.text, start); at; at = strstr(at + 1, start)) {
            value = strtol(at + length, NULL, 10);
        }
        if (value) {
            lab_append(&last, "%s%s%ld", last.length ? "," : "", start + 1, value);
        }
    }
    lab_words sorted;
    (void)lab_words_parse(&sorted, last.text, NULL, "cutoff");
    for (size_t k = 0; last.text && k < sorted.count; k++) {
        lab_append(&grid->cutoffs, "%s%s", k ? " " : "", sorted.word[k]);
    }
    lab_words_clear(&sorted);
    flint_free(all.text);
    flint_free(last.text);
    return status;
}

static eb_status parse_sizes(lab_grid *grid, const cli_job *job, const char *usual_n)
{
    const char *n = lab_value(job, OPTION_N);
    const char *seeds = lab_value(job, OPTION_SEEDS);
    const eb_status status = lab_numbers_parse(&grid->n, n ? n : usual_n, "--n",
                                               FLINT_MAX(chosen->least_n, 1), EB_MAX_DIMENSION);
    return status != EB_OK
               ? status
               : lab_number_parse(&grid->seeds, seeds ? seeds : "1", "--seeds", 1, MAX_SEEDS);
}

eb_status lab_grid_parse(lab_grid *grid, cli_job *job, const char *usual_n)
{
    *grid = (lab_grid){.kernel = job->arguments.operand[0],
                       .paper = lab_value(job, OPTION_PAPER) != NULL};
    job->format = grid->paper || lab_value(job, OPTION_ROUNDING) ? 2 : 1;
    size_t index = 0;
    eb_status status = cli_choose(&index, grid->kernel, lab_kernel_name, "kernel");
    chosen = lab_kernel_at(index);
    if (status == EB_OK) {
        status = parse_settings(grid, job);
    }
    if (status == EB_OK) {
        status = parse_sizes(grid, job, usual_n);
    }
    if (status == EB_OK) {
        status = spell_cutoffs(grid, job);
    }
    for (size_t k = 0; status == EB_OK && k < lab_grid_count(grid); k++) {
        const lab_key key = lab_grid_key(grid, k);
        status = cli_check_rounding(key.rounding, key.method, key.multiply);
    }
    const lab_words *families = &grid->setting[LAB_FAMILY];
    for (size_t k = 0; status == EB_OK && k < families->count && families->word[k]; k++) {
        status = check_family(families->word[k], job->ctx);
    }
    const char *path = lab_value(job, OPTION_MATRIX);
    return status == EB_OK && path ? read_matrix(grid, job, path) : status;
}

void lab_grid_clear(lab_grid *grid)
{
    for (size_t k = 0; k < LAB_SETTINGS; k++) {
        lab_words_clear(&grid->setting[k]);
    }
    lab_numbers_clear(&grid->n);
    flint_free(grid->file.text);
    flint_free(grid->input.text);
    flint_free(grid->cutoffs.text);
}

size_t lab_grid_count(const lab_grid *grid)
{
    size_t count = 1;
    for (size_t k = 0; k < LAB_SETTINGS; k++) {
        count *= grid->setting[k].count;
    }
    return count;
}

lab_key lab_grid_key(const lab_grid *grid, size_t index)
{
    const char *word[LAB_SETTINGS];
    for (size_t k = LAB_SETTINGS; k-- > 0;) {
        word[k] = grid->setting[k].word[index % grid->setting[k].count];
        index /= grid->setting[k].count;
    }
    lab_key key = {.kernel = grid->kernel,
                   .family = grid->file.text ? grid->file.text : word[LAB_FAMILY],
                   .input = grid->input.text,
                   .variant = word[LAB_VARIANT],
                   .method = word[LAB_METHOD],
                   .reduction = word[LAB_REDUCTION],
                   .multiply = word[LAB_MULTIPLY],
                   .cutoffs = grid->cutoffs.text,
                   .rounding = word[LAB_ROUNDING],
                   .paper = grid->paper ? "yes" : NULL};
    lab_key_complete(&key);
    return key;
}

void lab_grid_note_longer_numbers(const lab_grid *grid)
{
    for (size_t k = 0; k < grid->setting[LAB_METHOD].count; k++) {
        cli_note_longer_numbers(grid->setting[LAB_METHOD].word[k], NULL);
    }
    for (size_t k = 0; k < grid->setting[LAB_MULTIPLY].count; k++) {
        cli_note_longer_numbers(NULL, grid->setting[LAB_MULTIPLY].word[k]);
    }
}

eb_status lab_open_results(cli_job *job)
{
    const char *path = lab_value(job, OPTION_RESULTS);
    return path && strcmp(path, "-") != 0 ? lab_store_open(&job->store, path, job->format) : EB_OK;
}
