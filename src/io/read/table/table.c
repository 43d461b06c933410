/* Plain text, CSV and TSV: one row a line. */
#include "io/read/pasted/pasted.h"
#include "io/read/table/layout.h"

/* What the attempts at one table share. */
typedef struct {
    ebi_layout whole;
    ebi_entries entries;
    const char *model;
    ebi_omission omitted; /* by the first pass */
} table;

/* Tabs may only align, and commas be decimal, in a table parted by blanks. That is the lesser
 * reading, so it must give a bare square matrix. */
static bool is_bare_square(const ebi_layout *layout)
{
    return !layout->labelled && layout->rows == layout->cols && layout->rows > 1;
}

static eb_status attempt(table *t, char delimiter, bool lesser)
{
    ebi_entries entries = t->entries;
    ebi_reader *r = entries.r;
    ebi_layout layout = t->whole;
    layout.delimiter = delimiter;
    eb_status status = ebi_find_layout(&layout, r, t->model);
    if (status != EB_OK || (lesser && !is_bare_square(&layout))) {
        return EB_ERR_INPUT;
    }
    const ebi_omission omitted = ebi_find_omission(&layout, r);
    if (omitted != EBI_OMITS_NOTHING) {
        t->omitted = omitted;
        return ebi_refuse(r, layout.start,
                          "the entries before line %ld are not laid out as the rows from there on",
                          ebi_line_number(r, layout.body));
    }
    if (layout.cols <= 0) {
        return ebi_refuse(r, layout.body, "the row holds no numbers");
    }
    status = ebi_entries_begin(&entries, layout.rows, layout.cols);
    status = status == EB_OK ? ebi_read_rows(&layout, &entries) : status;
    if (status == EB_OK) {
        ebi_note_layout(&layout, t->omitted, &entries);
        ebi_entries_end(&entries);
    }
    return status;
}

static eb_status read_pass(table *t, bool second_pass)
{
    ebi_reader *r = t->entries.r;
    t->whole.second_pass = t->entries.second_pass = second_pass;
    const char *heading = ebi_find_blocks(&t->whole);
    if (heading) {
        ebi_entries entries = t->entries;
        return ebi_read_blocks(&t->whole, heading, &entries);
    }
    eb_status status = attempt(t, t->whole.delimiter, false);
    if (status != EB_ERR_INPUT || !ebi_is_one_of(t->whole.delimiter, ",\t")) {
        return status;
    }
    char message[512] = "";
    const char *fault = r->fault;
    (void)snprintf(message, sizeof message, "%s", eb_ctx_message(r->ctx));
    status = attempt(t, ' ', true);
    return status == EB_ERR_INPUT ? ebi_refuse(r, fault, "%s", message) : status;
}

eb_status ebi_read_table(ebi_reader *r)
{
    table t = {.entries = {.r = r}};
    eb_status status = ebi_read_display(&t.whole, &t.entries.declared, r);
    if (status != EB_OK) {
        return status;
    }
    t.model = ebi_model_line(&t.whole.delimiter, (ebi_span){t.whole.start, t.whole.end});
    if (!t.model) {
        return ebi_refuse(r, NULL, "the input is empty: it holds no matrix");
    }
    status = read_pass(&t, false);
    status = status == EB_ERR_INPUT ? read_pass(&t, true) : status;
    if (status == EB_OK && t.whole.cramped && t.whole.delimiter == ' ') {
        ebi_note(r, t.whole.cramped,
                 "each imaginary part is read with the real part before it, as MATLAB displays "
                 "them, and not as an entry of its own");
    }
    return status;
}
