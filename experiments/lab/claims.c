#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "claims/finding.h"
#include "lists.h"

/* With its parents. The last attempt alone says whether it is there. */
static eb_status make_folder(char *path)
{
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path, 0777);
        *slash = '/';
    }
    return mkdir(path, 0777) == 0 || errno == EEXIST
               ? EB_OK
               : cli_say(EB_ERR_IO, "%s: %s", path, strerror(errno));
}

static bool is_wanted(const lab_words *only, size_t claim)
{
    bool wanted = !only->word[0];
    for (size_t k = 0; !wanted && k < only->count; k++) {
        wanted = strcmp(only->word[k], lab_claim_name(claim)) == 0;
    }
    return wanted;
}

static eb_status print_verdict(const lab_finding *f)
{
    const lab_claim *claim = f->claim;
    cli_progress_erase();
    printf("%-17s %-13s bound %s; %s %s for %s%s%s\n", claim->id,
           lab_verdict_name(f->judgement.verdict), claim->bound, lab_basis(claim, f->decisive),
           lab_phrase_fit(claim, claim->scale, f->decisive->growth).text,
           lab_phrase_range(claim, f->decisive).text, *f->decisive->worst ? "; worst on " : "",
           f->decisive->worst);
    return cli_flush_stdout();
}

static eb_status run_claims(cli_job *job, const char *folder, const lab_words *only)
{
    const lab_effort effort = lab_value(job, OPTION_FULL) ? LAB_FULL : LAB_QUICK;
    for (size_t k = 0; lab_claim_at(k); k++) {
        job->total += is_wanted(only, k);
    }
    if (job->store.count) {
        cli_say(EB_OK, "%s has %zu cells, which do not run again", job->store.path,
                job->store.count);
    }
    lab_finding *findings = flint_calloc(job->total, sizeof *findings);
    eb_status status = EB_OK;
    for (size_t k = 0; status == EB_OK && lab_claim_at(k); k++) {
        if (is_wanted(only, k)) {
            status = lab_investigate(&findings[job->done], job, k, effort);
            status = status != EB_OK ? status : print_verdict(&findings[job->done++]);
        }
    }
    if (status == EB_OK) {
        status = lab_write_report(job, folder, findings, job->done);
    }
    flint_free(findings);
    return status != EB_OK ? status : cli_say(EB_OK, "wrote %s/report.html", folder);
}

eb_status lab_claims(cli_job *job)
{
    if (lab_value(job, OPTION_QUICK) && lab_value(job, OPTION_FULL)) {
        return cli_say(EB_ERR_ARGUMENT, "give --quick or --full, not both");
    }
    const char *folder = lab_value(job, OPTION_FOLDER);
    lab_string plots = {0};
    lab_string cells = {0};
    lab_append(&plots, "%s/plots", folder);
    lab_append(&cells, "%s/cells.csv", folder);
    job->format = LAB_FORMAT;
    lab_words only;
    eb_status status = lab_words_parse(&only, lab_value(job, OPTION_ONLY), lab_claim_name, "claim");
    if (status == EB_OK) {
        status = make_folder(plots.text);
    }
    if (status == EB_OK) {
        status = lab_store_open(&job->store, cells.text, job->format);
    }
    if (status == EB_OK) {
        status = run_claims(job, folder, &only);
    }
    lab_words_clear(&only);
    flint_free(plots.text);
    flint_free(cells.text);
    return status;
}
