/* The least precision for each n and eps, and the plane through them. */
#include <math.h>
#include <stdlib.h>

#include "analysis/fit.h"
#include "cli/common/values.h"
#include "grid.h"
#include "kernels/kernels.h"

typedef struct {
    lab_grid grid;
    lab_point *goals; /* x = log2(1 / eps), ascending */
    size_t goal_count;
    slong most;        /* 0 for the default */
    lab_point *points; /* x = log2 n, z = log2(1 / eps), y = bits or infinity; by n, then eps */
    size_t missed;
} search;

static eb_status parse_goal(double *goal, const char *text, eb_ctx *ctx)
{
    fmpq_t eps;
    fmpq_init(eps);
    MPFR_DECL_INIT(rounded, 53);
    eb_status status = cli_parse_real(eps, text, "--eps", ctx);
    fmpq_get_mpfr(rounded, eps, MPFR_RNDN);
    *goal = -lab_size(rounded);
    if (status == EB_OK && (fmpq_sgn(eps) <= 0 || *goal <= 0)) {
        status = cli_say(EB_ERR_ARGUMENT, "--eps must lie between 0 and 1, not %s", text);
    } else if (status == EB_OK && *goal > LAB_MAX_BITS) {
        status = cli_say(EB_ERR_LIMIT, "--eps %s is past the limit of %d bits", text, LAB_MAX_BITS);
    }
    fmpq_clear(eps);
    return status;
}

static eb_status parse_goals(search *s, cli_job *job)
{
    const char *text = lab_value(job, OPTION_EPS);
    const char *most = lab_value(job, OPTION_MAX_BITS);
    lab_words words;
    eb_status status = lab_words_parse(&words, text ? text : "1e-6,1e-12,1e-24", NULL, "eps");
    s->goals = flint_calloc(words.count, sizeof *s->goals);
    s->goal_count = words.count;
    for (size_t k = 0; status == EB_OK && k < words.count; k++) {
        status = parse_goal(&s->goals[k].x, words.word[k], job->ctx);
    }
    lab_sort_points(s->goals, s->goal_count);
    lab_words_clear(&words);
    return status == EB_OK && most ? lab_number_parse(&s->most, most, "--max-bits", 2, LAB_MAX_BITS)
                                   : status;
}

/* The most that a seed needs. */
static eb_status find_point(lab_point *out, search *s, cli_job *job, lab_key key, double goal)
{
    const slong most = s->most ? s->most : FLINT_MIN(4096 + 8 * (slong)goal, LAB_MAX_BITS);
    *out = (lab_point){.x = log2((double)key.n), .z = goal};
    eb_status status = EB_OK;
    for (key.seed = 1; status == EB_OK && key.seed <= s->grid.seeds; key.seed++, job->done++) {
        const lab_cell *cell = NULL;
        status = lab_least_bits(&cell, job, key, goal, most);
        out->y = fmax(out->y, cell ? (double)cell->key.bits : INFINITY);
    }
    s->missed += status == EB_OK && isinf(out->y);
    return status;
}

/* With one eps, gamma cannot be fitted and is taken as 1. */
static lab_fit fit_plane(const lab_point *points, size_t count, bool one_goal)
{
    lab_point *found = flint_calloc(count, sizeof *found);
    size_t kept = 0;
    for (size_t k = 0; k < count; k++) {
        if (isfinite(points[k].y)) {
            found[kept] = points[k];
            found[kept++].y -= one_goal ? points[k].z : 0;
        }
    }
    lab_fit fit = lab_fit_points(found, kept);
    fit.z.value = one_goal ? 1 : fit.z.value;
    flint_free(found);
    return fit;
}

static void add_term(lab_string *columns, lab_string *formula, lab_estimate term, const char *name)
{
    if (isnan(term.value)) {
        lab_append(columns, ",,");
        return;
    }
    lab_append(formula, formula->length ? " + " : "b = ");
    lab_append(formula, isfinite(term.margin) ? "(%.2f +/- %.2f)" : "%.2f", term.value,
               term.margin);
    lab_append(formula, "%s", name);
    lab_append(columns, isfinite(term.margin) ? ",%.4f,%.4f" : ",%.4f,", term.value, term.margin);
}

static void print_points(const search *s, const lab_key *key, size_t count, bool more_settings)
{
    const lab_fit fit = fit_plane(s->points, count, s->goal_count == 1);
    lab_string columns = {0};
    lab_string formula = {0};
    lab_string family = {0};
    add_term(&columns, &formula, fit.x, " log2(n)");
    add_term(&columns, &formula, fit.z, " log2(1/eps)");
    add_term(&columns, &formula, fit.constant, "");
    lab_append_field(&family, key->family);
    cli_progress_erase();
    for (size_t k = 0; k < count; k++) {
        printf("%s,%s,%ld,%s,%.0f%s,%s,%s,%s,%s", key->kernel, family.text,
               s->grid.n.value[k / s->goal_count], lab_power_of_two(-s->points[k].z, 4).text,
               s->points[k].y, columns.text, key->variant, key->method, key->reduction,
               key->multiply);
        printf(more_settings ? ",%s,%s\n" : "\n", key->rounding, key->paper);
    }
    (void)fflush(stdout);
    if (!isnan(fit.constant.value)) {
        cli_say(EB_OK, "%s, %s: %s", key->kernel, key->family, formula.text);
    }
    flint_free(columns.text);
    flint_free(formula.text);
    flint_free(family.text);
}

static eb_status run_searches(search *s, cli_job *job)
{
    const size_t count = s->grid.n.count * s->goal_count;
    s->points = flint_calloc(count, sizeof *s->points);
    job->total = lab_grid_count(&s->grid) * count * (size_t)s->grid.seeds;
    lab_grid_note_longer_numbers(&s->grid);
    printf(
        "kernel,family,n,eps,bits,alpha,alpha_margin,gamma,gamma_margin,c,c_margin,variant,method,"
        "reduction,multiply%s\n",
        job->format > 1 ? ",rounding,paper" : "");
    eb_status status = EB_OK;
    for (size_t index = 0; status == EB_OK && index < lab_grid_count(&s->grid); index++) {
        lab_key key = lab_grid_key(&s->grid, index);
        for (size_t k = 0; status == EB_OK && k < count; k++) {
            key.n = s->grid.n.value[k / s->goal_count];
            status = find_point(s->points + k, s, job, key, s->goals[k % s->goal_count].x);
        }
        if (status == EB_OK) {
            print_points(s, &key, count, job->format > 1);
        }
    }
    return status;
}

eb_status lab_minbits(cli_job *job)
{
    search s = {0};
    eb_status status = lab_grid_parse(&s.grid, job, "8:32:x2");
    if (status == EB_OK && lab_kernel_named(s.grid.kernel)->raises_precision) {
        status = cli_say(EB_ERR_ARGUMENT,
                         "%s raises its own precision; a sweep shows how far, as used_bits",
                         s.grid.kernel);
    }
    if (status == EB_OK) {
        status = parse_goals(&s, job);
    }
    if (status == EB_OK) {
        status = lab_open_results(job);
    }
    if (status == EB_OK) {
        status = run_searches(&s, job);
    }
    if (status == EB_OK && s.missed) {
        status =
            cli_say(EB_NOT_REACHED,
                    "rows where --max-bits does not reach eps, left out of the fit: %zu", s.missed);
    }
    flint_free(s.goals);
    flint_free(s.points);
    lab_grid_clear(&s.grid);
    return status;
}
