/* Output that is recognised but not read. Only text that was refused already comes here. */
#include "io/read/pasted/pasted.h"

static const char elided[] =
    "the matrix was printed with entries left out; print or save all of it";

/* Two or three dots that stand for entries or rows. At the end of a row, MATLAB's continue it. */
static bool are_eliding_dots(const char *line, const char *p)
{
    if (p[1] != '.' || (p > line && !ebi_is_one_of(p[-1], " \t,[|"))) {
        return false;
    }
    const char *end = p + 2 + (p[2] == '.');
    return ebi_at_line_end(end) ? p == ebi_skip(line, " \t") : ebi_is_one_of(*end, " \t,]|");
}

/* Mathematica's <<12>>. */
static bool is_skeleton(const char *p)
{
    slong count = 0;
    const char *end = ebi_scan_count(&count, ebi_match(p, "<<"));
    return end && ebi_match(end, ">>");
}

static const char *cause_at(const char *line, const char *p)
{
    static const char latex[] = "LaTeX is not read; print the matrix as lists or as a table";
    static const char wrapped[] = "SymPy's pprint has wrapped the rows; use print in its place";
    static const char pages[] = "the array has more than two dimensions";
    static const struct {
        const char *sign, *cause;
    } kinds[] = {
        {"\u2026", elided},
        {"\u22ee", elided},
        {"\u22ef", elided},
        {"\u22f1", elided},
        {"[+++]", elided},
        {"[ reached ", elided},
        {"\u21aa", wrapped},
        {"\\begin{", latex},
        {"\\pmatrix", latex},
        {"(:,:,", pages},
        {"[:, :, ", pages},
        {"cell array", "a cell array is not read; make it a matrix with cell2mat"},
        {"sparsearray[", "Mathematica's SparseArray is not read; apply Normal to it"},
        {"empty dataframe", "the data frame is empty"},
    };
    if ((*p == '.' && are_eliding_dots(line, p)) || is_skeleton(p)) {
        return elided;
    }
    if (*line == '[' && ebi_match(p, " >\n")) {
        return wrapped;
    }
    for (size_t k = 0; k < sizeof kinds / sizeof kinds[0]; k++) {
        if (ebi_match(p, kinds[k].sign)) {
            return kinds[k].cause;
        }
    }
    return NULL;
}

eb_status ebi_name_unread(ebi_reader *r)
{
    for (const char *line = ebi_content_line(r->start); *line; line = ebi_next_line(line)) {
        for (const char *p = line; *p && !ebi_is_one_of(*p, "\n#%"); p++) {
            const char *cause = ebi_is_digit(*p) ? NULL : cause_at(line, p);
            if (cause) {
                return ebi_refuse(r, p, "%s", cause);
            }
        }
    }
    return EB_ERR_INPUT;
}
