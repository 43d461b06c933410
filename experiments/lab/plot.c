/* Plots of a user's own results. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "job.h"
#include "report/figure.h"
#include "report/html.h"

typedef enum { X_N, X_BITS } abscissa;
enum {
    Y_ERROR,
    Y_ORTHOGONALITY,
    Y_LOSS,
    Y_FLOPS,
    Y_BITOPS,
    Y_SECONDS,
    Y_STEPS,
    Y_USED_BITS,
    ORDINATES
};
/* Of the name of a curve. */
enum {
    KERNEL,
    FAMILY,
    VARIANT,
    METHOD,
    REDUCTION,
    MULTIPLY,
    ROUNDING,
    PAPER,
    CUTOFFS,
    INPUT,
    FIXED,
    PARTS
};
enum { LONGEST_FAMILY = 44 };

static const struct {
    const char *name, *label;
} ordinates[ORDINATES] = {
    {"error", "relative error"},
    {"orthogonality", "loss of orthogonality"},
    {"loss", "error, in units of 2⁻ᵇ"},
    {"flops", "b-bit operations"},
    {"bitops", "bit operations, modelled"},
    {"seconds", "CPU seconds, measured"},
    {"steps", "steps"},
    {"used_bits", "bits used"},
};

const char *lab_abscissa_name(size_t index)
{
    return index == X_N ? "n" : index == X_BITS ? "bits" : NULL;
}

const char *lab_ordinate_name(size_t index)
{
    return index < ORDINATES ? ordinates[index].name : NULL;
}

static double ordinate(const lab_cell *cell, size_t y)
{
    const lab_outcome *o = &cell->outcome;
    const double logarithms[ORDINATES] = {
        [Y_ERROR] = o->error,
        [Y_ORTHOGONALITY] = o->orthogonality,
        [Y_LOSS] = o->error + (double)cell->key.bits,
        [Y_FLOPS] = log2((double)o->flops),
        [Y_BITOPS] = log2(o->bitops),
        [Y_SECONDS] = log2(o->seconds),
        [Y_STEPS] = log2((double)o->steps),
        [Y_USED_BITS] = log2((double)o->used_bits),
    };
    return logarithms[y];
}

/* The cells of one curve differ in x and in their seed alone. */
static lab_key curve_key(const lab_cell *cell, abscissa x)
{
    lab_key key = cell->key;
    *(x == X_N ? &key.n : &key.bits) = 0;
    key.seed = 0;
    return key;
}

/* Returns their number, or LAB_MAX_CURVES + 1 if there are more. */
static size_t find_curves(lab_key keys[LAB_MAX_CURVES + 1], const lab_store *store, abscissa x)
{
    size_t count = 0;
    for (size_t k = 0; k < store->count && count <= LAB_MAX_CURVES; k++) {
        keys[count] = curve_key(store->cells[k], x);
        size_t same = 0;
        while (lab_key_compare(&keys[same], &keys[count]) != 0) {
            same++;
        }
        count += same == count;
    }
    return count;
}

/* A long path keeps its end, from the start of a character. */
static void add_part(lab_string *out, const lab_key *key, size_t part)
{
    const char *const texts[] = {
        key->kernel,    key->family,   key->variant,  key->method,
        key->reduction, key->multiply, key->rounding, lab_key_is_paper(key) ? "paper" : "",
        key->cutoffs,   key->input};
    if (part == FIXED) {
        lab_append(out, key->n ? "n = %ld" : "%ld bits", key->n ? key->n : key->bits);
        return;
    }
    const char *text = texts[part];
    const char *end = strlen(text) > LONGEST_FAMILY ? text + strlen(text) - LONGEST_FAMILY : text;
    while (((unsigned char)*end & 0xc0) == 0x80) {
        end++;
    }
    lab_append(out, "%s%s", end == text ? "" : "…", end);
}

/* Whether a part tells curves apart. A checksum does so only between files of one name. */
static bool distinguishes(const lab_string *text, const lab_key *keys, size_t count, size_t part)
{
    for (size_t k = 1; k < count; k++) {
        if (strcmp(text[k].text, text[k - 1].text) != 0 &&
            (part != INPUT || strcmp(keys[k].family, keys[k - 1].family) == 0)) {
            return true;
        }
    }
    return part == FIXED;
}

/* A kernel and a family that all curves share go to the title. */
static void name_curves(lab_string *title, lab_string *labels, const lab_key *keys, size_t count)
{
    for (size_t part = 0; part < PARTS; part++) {
        lab_string text[LAB_MAX_CURVES] = {0};
        for (size_t k = 0; k < count; k++) {
            add_part(&text[k], &keys[k], part);
        }
        const bool labelled = distinguishes(text, keys, count, part);
        for (size_t k = 0; k < count; k++) {
            lab_string *to = labelled ? &labels[k] : part <= FAMILY && k == 0 ? title : NULL;
            if (to && text[k].length) {
                lab_append(to, "%s%s", to->length ? ", " : "", text[k].text);
            }
            flint_free(text[k].text);
        }
    }
    lab_append(title, "%s", title->length ? "" : "sweeps");
}

typedef struct {
    const lab_store *store;
    abscissa x;
    lab_key keys[LAB_MAX_CURVES + 1];
    size_t count;
    lab_string title, labels[LAB_MAX_CURVES];
    lab_point *points;
} drawing;

/* An error falls by half with each bit, so it is straight against a linear axis of bits. */
static lab_figure make_figure(const drawing *d, size_t y)
{
    const bool log_x = d->x == X_N || y > Y_ORTHOGONALITY;
    lab_figure figure = {d->title.text,
                         {lab_abscissa_name(d->x), log_x},
                         {ordinates[y].label, true},
                         .count = d->count};
    lab_point *next = d->points;
    for (size_t c = 0; c < d->count; c++) {
        lab_point *first = next;
        for (size_t k = 0; k < d->store->count; k++) {
            const lab_cell *cell = d->store->cells[k];
            const lab_key key = curve_key(cell, d->x);
            const double x = (double)(d->x == X_N ? cell->key.n : cell->key.bits);
            if (lab_key_compare(&key, &d->keys[c]) == 0 && isfinite(ordinate(cell, y))) {
                *next++ = (lab_point){.x = log_x ? log2(x) : x, .y = ordinate(cell, y)};
            }
        }
        figure.curve[c] = (lab_curve){d->labels[c].text, first, (size_t)(next - first), false};
    }
    return figure;
}

/* Adds the plots of ordinates `first` to before `end` that have something to show. */
static eb_status add_plots(lab_string *out, const drawing *d, size_t first, size_t end)
{
    const size_t before = out->length;
    for (size_t y = first; y < end; y++) {
        const lab_figure figure = make_figure(d, y);
        if (lab_figure_has_points(&figure)) {
            char *svg = lab_figure_draw(&figure);
            if (!svg) {
                return EB_ERR_IO;
            }
            lab_append(out, "%s", svg);
            flint_free(svg);
        }
    }
    return out->length > before
               ? EB_OK
               : cli_say(EB_ERR_INPUT, "no cell has a positive and finite value of %s to draw",
                         ordinates[first].name);
}

static eb_status draw(lab_string *out, const drawing *d, const cli_job *job)
{
    const char *path = lab_value(job, OPTION_OUTPUT);
    const char *suffix = path ? strrchr(path, '.') : NULL;
    const char *named = lab_value(job, OPTION_Y);
    size_t y = Y_ERROR;
    eb_status status = named ? cli_choose(&y, named, lab_ordinate_name, "axis") : EB_OK;
    if (status != EB_OK || !suffix || strcasecmp(suffix, ".html") != 0) {
        return status != EB_OK ? status : add_plots(out, d, y, y + 1);
    }
    lab_page_begin(out, d->title.text);
    lab_append(out, "<p>Small marks are single seeds, and lines join their geometric means. Errors "
                    "of 0 and failed runs are left out.</p>\n<div class=\"panels\">\n");
    status = add_plots(out, d, y, named ? y + 1 : Y_USED_BITS);
    lab_append(out, "</div>\n");
    lab_page_end(out);
    return status;
}

static eb_status choose_curves(drawing *d, const char *named)
{
    size_t x =
        find_curves(d->keys, d->store, X_BITS) < find_curves(d->keys, d->store, X_N) ? X_BITS : X_N;
    const eb_status status = named ? cli_choose(&x, named, lab_abscissa_name, "axis") : EB_OK;
    d->x = (abscissa)x;
    d->count = find_curves(d->keys, d->store, d->x);
    if (status == EB_OK && d->count == 0) {
        return cli_say(EB_ERR_INPUT, "there is no cell to draw");
    }
    if (status == EB_OK && d->count > LAB_MAX_CURVES) {
        return cli_say(EB_ERR_LIMIT, "the plot is past the limit of %d curves; select rows by grep",
                       LAB_MAX_CURVES);
    }
    return status;
}

eb_status lab_plot(cli_job *job)
{
    lab_damage damage = {0};
    lab_store_read(&job->store, &damage, job->arguments.operand, job->arguments.operands);
    drawing d = {&job->store, .points = flint_calloc(job->store.count + 1, sizeof(lab_point))};
    lab_string text = {0};
    FILE *out = NULL;
    eb_status status = damage.foreign ? EB_ERR_INPUT : choose_curves(&d, lab_value(job, OPTION_X));
    if (status == EB_OK) {
        name_curves(&d.title, d.labels, d.keys, d.count);
        status = draw(&text, &d, job);
    }
    if (status == EB_OK) {
        status = lab_open_output(&out, job);
    }
    if (status == EB_OK) {
        (void)fputs(text.text, out);
        status = lab_commit(job);
    }
    if (status == EB_OK && damage.damaged) {
        status = cli_say(EB_ERR_INPUT, "the plot shows the %zu good cells", job->store.count);
    }
    for (size_t k = 0; k < LAB_MAX_CURVES; k++) {
        flint_free(d.labels[k].text);
    }
    flint_free(d.title.text);
    flint_free(d.points);
    flint_free(text.text);
    return status;
}
