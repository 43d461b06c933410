/* The files of a report. */
#include <math.h>

#include "../report/figure.h"
#include "../report/html.h"
#include "finding.h"

typedef struct {
    cli_job *job;
    const char *folder;
    eb_status status; /* of writing */
    bool plotting;    /* until gnuplot fails */
} writer;

static void write_file(writer *w, const char *name, const char *suffix, const char *text)
{
    lab_string path = {0};
    lab_append(&path, "%s/%s%s", w->folder, name, suffix);
    FILE *stream = NULL;
    if (w->status == EB_OK) {
        w->status = cli_check(eb_output_open(&stream, w->job->output, path.text, w->job->ctx), NULL,
                              w->job->ctx);
    }
    if (w->status == EB_OK) {
        (void)fputs(text, stream);
    }
    flint_free(path.text);
}

/* Of the time; or of a cost over its bound, or of another quantity beside its bound. For
 * flint_free; NULL if there is none. */
static char *draw(writer *w, const lab_finding *f, bool time)
{
    const lab_claim *claim = f->claim;
    const bool cost = lab_is_cost(claim);
    lab_string text = {0};
    lab_string labels[LAB_MAX_SERIES] = {0};
    lab_append(&text, cost ? "cost over %s" : "growth of the bound, %s", claim->bound);
    lab_figure figure = {time ? "The same runs, timed" : claim->title,
                         {lab_x_label(claim), claim->scale != LAB_LINEAR},
                         {time   ? "CPU seconds, measured"
                          : cost ? text.text
                                 : lab_y_label(claim),
                          claim->scale == LAB_POWER},
                         .count = f->count};
    for (size_t k = 0; k < f->count; k++) {
        const lab_record *r = &f->record[k];
        lab_append(labels + k, "%s%s%s%s", r->series->label,
                   r->series->role == LAB_CONTROL ? " (control)" : "",
                   *r->worst ? "; worst on " : "", r->worst);
        figure.curve[k] = (lab_curve){labels[k].text,
                                      time   ? r->seconds
                                      : cost ? r->ratio
                                             : r->measured,
                                      r->count, false};
    }
    if (!cost) {
        figure.curve[figure.count++] = (lab_curve){text.text, f->guide, f->decisive->count, true};
    }
    char *svg = NULL;
    if (w->plotting && lab_figure_has_points(&figure)) {
        svg = lab_figure_draw(&figure);
        w->plotting = svg != NULL;
    }
    text.length = 0;
    lab_append(&text, "plots/%s", claim->id);
    if (svg) {
        write_file(w, text.text, time ? "-time.svg" : ".svg", svg);
    }
    flint_free(text.text);
    for (size_t k = 0; k < f->count; k++) {
        flint_free(labels[k].text);
    }
    return svg;
}

static void add_rows(lab_string *table, const lab_finding *f)
{
    static const char *const scales[] = {"log2(y)~log2(x)", "y~log2(x)", "y~x"};
    const lab_claim *claim = f->claim;
    for (const lab_record *r = f->record; r < f->record + f->count; r++) {
        const char *const texts[] = {claim->id,
                                     lab_verdict_name(f->judgement.verdict),
                                     claim->source,
                                     claim->bound,
                                     r->series->label,
                                     lab_role_name(r->series->role),
                                     lab_verdict_name(r->judgement.verdict),
                                     r->judgement.reason,
                                     lab_x_label(claim),
                                     lab_y_label(claim),
                                     scales[claim->scale]};
        for (size_t k = 0; k < LAB_COUNT(texts); k++) {
            lab_append_field(table, texts[k]);
            lab_append(table, ",");
        }
        const lab_point last = lab_natural(claim, r->measured[r->count ? r->count - 1 : 0]);
        lab_append(table, "%.5g,%.5g,%.4f,%.4f,%.4f,%.4f,%.4f,",
                   lab_natural(claim, r->measured[0]).x, last.x, r->fit.x.value, r->fit.x.margin,
                   r->fit.constant.value, r->judgement.excess.value, r->judgement.excess.margin);
        const size_t end = r->count ? r->count - 1 : 0;
        lab_append(table, "%s,%s,%.5g,", lab_basis(claim, r), r->worst, last.y);
        lab_append(table, lab_is_cost(claim) ? "%.5g,%.4f," : ",,", exp2(r->ratio[end].y),
                   r->growth.x.value);
        lab_append_field(table, (r == f->decisive ? f->judgement : r->judgement).remedy);
        lab_append(table, "\n");
    }
}

eb_status lab_write_report(cli_job *job, const char *folder, const lab_finding *findings,
                           size_t count)
{
    writer w = {job, folder, EB_OK, true};
    lab_string page = {0};
    lab_string table = {0};
    lab_page_begin(&page, "Do the bounds hold, and how loose are they?");
    lab_page_summary(&page, &job->store, findings, count);
    lab_append(&table, "claim,verdict,source,bound,series,role,series_verdict,reason,x,y,model,"
                       "x_first,x_last,slope,slope_margin,constant,excess,excess_margin,"
                       "basis,worst_family,y_last,ratio_last,exponent_last,remedy\n");
    for (const lab_finding *f = findings; f < findings + count; f++) {
        if (f == findings || f->group != f[-1].group) {
            lab_append(&page, "<h2>%s</h2>\n", f->group->title);
        }
        char *plot = draw(&w, f, false);
        char *time_plot =
            f->claim->quantity == LAB_BITOPS && !f->claim->unrun ? draw(&w, f, true) : NULL;
        lab_page_finding(&page, f, plot, time_plot);
        add_rows(&table, f);
        flint_free(plot);
        flint_free(time_plot);
    }
    lab_page_end(&page);
    write_file(&w, "report", ".html", page.text);
    write_file(&w, "claims", ".csv", table.text);
    flint_free(page.text);
    flint_free(table.text);
    const eb_status status = w.status != EB_OK ? w.status : lab_commit(job);
    return status != EB_OK || w.plotting
               ? status
               : cli_say(EB_ERR_IO, "%s/report.html lacks plots; another run adds them", folder);
}
