/* What the experiment of a claim measured, and the report on it. */
#ifndef LAB_FINDING_H
#define LAB_FINDING_H

#include "../analysis/verdict.h"
#include "../job.h"
#include "claim.h"

enum { LAB_MAX_SAMPLES = 64 };

typedef struct {
    const lab_series *series;
    size_t count;
    /* Sorted, and in the coordinates of the claim's scale. */
    lab_point measured[LAB_MAX_SAMPLES], bound[LAB_MAX_SAMPLES], seconds[LAB_MAX_SAMPLES];
    lab_point ratio[LAB_MAX_SAMPLES]; /* of a cost to its bound, on logarithmic axes */
    lab_fit fit, time_fit;
    lab_fit growth; /* the fit; but for a cost, the exponent between the last two sizes */
    char worst[32]; /* of several families, the worst at the last size; else "" */
    bool estimated; /* the model behind it holds a fitted or a supposed part */
    lab_judgement judgement;
} lab_record;

typedef struct {
    const lab_claim *claim;
    const lab_group *group;
    lab_effort effort;
    slong seeds;
    lab_record record[LAB_MAX_SERIES];
    size_t count;
    const lab_record *decisive;       /* the series with the worst verdict */
    lab_judgement judgement;          /* of that series, in the light of the controls */
    lab_point guide[LAB_MAX_SAMPLES]; /* the bound, through the first size of that series */
} lab_finding;

/* Runs the cells that the store lacks, and judges. A failure has been reported. */
eb_status lab_investigate(lab_finding *out, cli_job *job, size_t claim, lab_effort effort);

/* wording.c: the numbers of a finding as text. */

typedef struct {
    char text[96];
} lab_phrase;

const char *lab_x_label(const lab_claim *claim);
const char *lab_y_label(const lab_claim *claim);
const char *lab_role_name(lab_role role);
/* "counted", "modelled" or "measured". */
const char *lab_basis(const lab_claim *claim, const lab_record *record);
/* The x and y that a point stands for. */
lab_point lab_natural(const lab_claim *claim, lab_point point);
/* "2.81 ± 0.03", or "2.808" without a margin. */
lab_phrase lab_phrase_estimate(lab_estimate estimate);
/* "n^(2.81 ± 0.03)", or a line. */
lab_phrase lab_phrase_fit(const lab_claim *claim, lab_scale scale, lab_fit fit);
/* "n = 8–256" */
lab_phrase lab_phrase_range(const lab_claim *claim, const lab_record *record);
/* What the experiment holds fixed. */
lab_phrase lab_phrase_setup(const lab_finding *finding);

/* report.c: a failure has been reported. */

/* Writes report.html, claims.csv and plots/ID.svg. Without gnuplot it writes the first two, and
 * fails. */
eb_status lab_write_report(cli_job *job, const char *folder, const lab_finding *findings,
                           size_t count);

/* page.c: the parts of report.html. */

void lab_page_summary(lab_string *page, const lab_store *store, const lab_finding *findings,
                      size_t count);
/* Either plot may be NULL. */
void lab_page_finding(lab_string *page, const lab_finding *finding, const char *plot,
                      const char *time_plot);

#endif
