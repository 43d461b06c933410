/* The text and tables of report.html. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../report/html.h"
#include "finding.h"

static const char method[] =
    "<h2 id=\"method\">How to read a verdict</h2>\n"
    "<p>A bound O(B) says only that measured/B stays bounded, so no finite experiment proves or "
    "refutes it. What is tested is the growth of that ratio, the <em>excess</em>. For a cost it is "
    "the "
    "exponent of the ratio between the last two sizes. For errors and bits it is the exponent over "
    "the upper half of the sizes, or the "
    "difference of slopes where the bound is a line, and ± is half its 95% interval.</p>\n<ul>\n"
    "<li><span class=\"consistent\">consistent</span> A cost: the excess is at most half of what "
    "one more factor "
    "log(size) would add, and the <em>control</em>, an algorithm known to break the bound, comes "
    "out "
    "inconsistent. Otherwise: the whole interval is at most 0.1, and its ± at most 0.5.</li>\n"
    "<li><span class=\"inconsistent\">inconsistent</span> The excess is above that limit, it is "
    "not falling as "
    "the size grows, and logarithms that the bound leaves open do not explain it.</li>\n"
    "<li><span class=\"inconclusive\">inconclusive</span> Anything else.</li>\n</ul>\n"
    "<p>A claim gets the worst verdict of its series; those for comparison are no part of it. A "
    "series "
    "over several families of matrices takes the worst at each size. Constants are unknown, so a "
    "dashed line starts "
    "at the first measurement of the deciding series.</p>\n"
    "<p><em>Counted</em> operations are exact: they come from the counters of a run, or from "
    "recurrences that equal them. "
    "<em>Modelled</em> figures rest on a price for each operation, a fitted constant or a supposed "
    "product. "
    "<em>Measured</em> figures are errors, bits and CPU times of runs.</p>\n";

static void add_processor(lab_string *page)
{
    FILE *file = fopen("/proc/cpuinfo", "r");
    char line[256];
    while (file && fgets(line, sizeof line, file)) {
        const char *colon = strstr(line, ": ");
        if (colon && strncmp(line, "model name", strlen("model name")) == 0) {
            line[strcspn(line, "\n")] = '\0';
            lab_append(page, "; this machine has the processor ");
            lab_append_html(page, colon + 2);
            break;
        }
    }
    if (file) {
        (void)fclose(file);
    }
}

static void add_formula(lab_string *page, const char *tag, const char *text)
{
    lab_append(page, "<%s>", tag);
    lab_append_formula(page, text);
    lab_append(page, "</%s>", tag);
}

static void add_verdict(lab_string *page, lab_verdict verdict)
{
    const char *name = lab_verdict_name(verdict);
    lab_append(page, "<span class=\"%s\">%s</span>", name, name);
}

static void add_overview(lab_string *page, const lab_store *store, const lab_finding *findings,
                         size_t count)
{
    size_t tally[LAB_INCONSISTENT + 1] = {0};
    double seconds = 0;
    for (size_t k = 0; k < count; k++) {
        tally[findings[k].judgement.verdict]++;
    }
    for (size_t k = 0; k < store->count; k++) {
        seconds += store->cells[k]->outcome.seconds;
    }
    lab_append(page,
               "<p>Experiments on the bounds of A. Sobczyk, “Deterministic Complexity "
               "Analysis of Hermitian Eigenproblems”, ICALP 2025, numbered as in its version with "
               "appendices.</p>\n<p>Of %zu claims: ",
               count);
    for (lab_verdict v = LAB_CONSISTENT; v <= LAB_INCONSISTENT; v++) {
        lab_append(page, "%zu ", tally[v]);
        add_verdict(page, v);
        lab_append(page, v == LAB_INCONSISTENT ? ".</p>\n" : ", ");
    }
    lab_append(page,
               "<p class=\"note\">Made by <code>eigball-lab claims --%s</code>, version %s. The "
               "%zu runs in <a href=\"cells.csv\">cells.csv</a> took %.0f s of CPU time without "
               "their checks",
               findings->effort == LAB_FULL ? "full" : "quick", eb_version(), store->count,
               seconds);
    add_processor(page);
    lab_append(page, ". The fits are in <a href=\"claims.csv\">claims.csv</a>.%s</p>\n",
               findings->effort == LAB_FULL
                   ? ""
                   : " These sizes are small, and <code>--full</code> decides more claims.");
}

void lab_page_summary(lab_string *page, const lab_store *store, const lab_finding *findings,
                      size_t count)
{
    add_overview(page, store, findings, count);
    lab_append(page,
               "<p class=\"note\">A cost has its exponent at the last size, and others a fit to "
               "the whole range. The verdict rests on the excess, "
               "the growth past the bound at the larger sizes: see <a href=\"#method\">how to read "
               "it</a>.</p>\n");
    lab_append(page, "<div class=\"scroll\"><table>\n<tr><th>Verdict</th><th>Claim</th>"
                     "<th>Bound</th><th>Found</th><th>Range</th><th>Excess</th></tr>\n");
    for (const lab_finding *f = findings; f < findings + count; f++) {
        const lab_claim *claim = f->claim;
        if (f == findings || f->group != f[-1].group) {
            lab_append(page, "<tr><th colspan=\"6\">%s</th></tr>\n", f->group->title);
        }
        lab_append(page, "<tr><td>");
        add_verdict(page, f->judgement.verdict);
        lab_append(
            page,
            "</td><td class=\"wrap\"><a href=\"#%s\">%s</a> <span class=\"note\">%s</span></td>",
            claim->id, claim->title, lab_basis(claim, f->decisive));
        add_formula(page, "td", claim->bound);
        add_formula(page, "td", lab_phrase_fit(claim, claim->scale, f->decisive->growth).text);
        add_formula(page, "td", lab_phrase_range(claim, f->decisive).text);
        add_formula(page, "td", lab_phrase_estimate(f->judgement.excess).text);
        lab_append(page, "</tr>\n");
    }
    lab_append(page, "</table></div>\n%s", method);
}

static lab_point last_mean(const lab_point *points, size_t count)
{
    size_t start = 0;
    while (lab_next_size(points, count, start) < count) {
        start = lab_next_size(points, count, start);
    }
    return lab_mean(points, start, count);
}

static void add_number(lab_string *page, double value)
{
    if (value < 1000 || !isfinite(value)) {
        lab_append(page, "%.3g", value);
    } else {
        const lab_number number = lab_power_of_two(log2(value), 3);
        lab_append(page, "%.4s×10<sup>%ld</sup>", number.text, strtol(number.text + 5, NULL, 10));
    }
}

static void add_series(lab_string *page, const lab_claim *claim, const lab_record *r)
{
    lab_append(page, "<tr><td>%s", r->series->label);
    if (r->series->role != LAB_CLAIMED) {
        lab_append(page, " <span class=\"note\">(%s)</span>", lab_role_name(r->series->role));
    }
    lab_append(page, "</td>");
    add_formula(page, "td", lab_phrase_range(claim, r).text);
    add_formula(page, "td", lab_phrase_fit(claim, claim->scale, r->growth).text);
    lab_append(page, "<td>");
    add_number(page, lab_natural(claim, last_mean(r->measured, r->count)).y);
    lab_append(page, ", %s%s%s", lab_basis(claim, r), *r->worst ? " on " : "", r->worst);
    if (lab_is_cost(claim) && !claim->unrun) {
        lab_append(page, "</td><td>%.2g s, ", exp2(last_mean(r->seconds, r->count).y));
        lab_append_formula(page, lab_phrase_fit(claim, LAB_POWER, r->time_fit).text);
    }
    lab_append(page, "</td><td>%s</td><td>", lab_phrase_estimate(r->judgement.excess).text);
    add_verdict(page, r->judgement.verdict);
    lab_append(page, "</td></tr>\n");
}

static void add_looseness(lab_string *page, const lab_finding *f)
{
    const lab_record *r = f->decisive;
    const lab_point measured = lab_natural(f->claim, last_mean(r->measured, r->count));
    const bool cost = lab_is_cost(f->claim);
    lab_append(page, "<dt>%s</dt><dd>At %s = %.0f %s is ", cost ? "The constant" : "How loose",
               lab_x_label(f->claim), measured.x, cost ? "the cost" : "the dashed line");
    add_number(page, cost ? exp2(last_mean(r->ratio, r->count).y)
                          : lab_natural(f->claim, last_mean(f->guide, r->count)).y / measured.y);
    lab_append(page, " times the %s for “%s”.</dd>\n", cost ? "bound" : "value", r->series->label);
}

static void add_description(lab_string *page, const lab_finding *f)
{
    const lab_claim *claim = f->claim;
    lab_append(page, "<div><dl>\n<dt>%s</dt>", claim->source);
    add_formula(page, "dd", claim->statement);
    lab_append(page, "\n<dt>Tested</dt><dd>Growth against ");
    lab_append_formula(page, claim->bound);
    lab_append(page, ", with ");
    lab_append_formula(page, lab_phrase_setup(f).text);
    lab_append(page, ". ");
    lab_append_formula(page, claim->reading ? claim->reading : "");
    lab_append(page, "</dd>\n<dt>Verdict</dt><dd>");
    add_verdict(page, f->judgement.verdict);
    lab_append(page, " For “%s”, %s.</dd>\n", f->decisive->series->label, f->judgement.reason);
    if (*f->judgement.remedy) {
        lab_append(page, "<dt>What would settle it</dt><dd>A run with %s.</dd>\n",
                   f->judgement.remedy);
    }
    add_looseness(page, f);
    lab_append(page, "</dl></div>\n");
}

void lab_page_finding(lab_string *page, const lab_finding *finding, const char *plot,
                      const char *time_plot)
{
    const lab_claim *claim = finding->claim;
    lab_append(page, "<section id=\"%s\">\n<h3>%s</h3>\n<div class=\"panels\">\n", claim->id,
               claim->title);
    add_description(page, finding);
    lab_append(page, "%s%s%s</div>\n", time_plot ? "</div>\n<div class=\"panels\">\n" : "",
               plot ? plot : "", time_plot ? time_plot : "");
    lab_append(page,
               "<div class=\"scroll\"><table>\n<tr><th>Series</th><th>Range</th><th>Growth</th>"
               "<th>Last value</th>%s<th>Excess</th><th>Verdict</th></tr>\n",
               lab_is_cost(claim) && !claim->unrun ? "<th>CPU time: last, fit</th>" : "");
    for (size_t k = 0; k < finding->count; k++) {
        add_series(page, claim, &finding->record[k]);
    }
    lab_append(page, "</table></div>\n</section>\n");
}
