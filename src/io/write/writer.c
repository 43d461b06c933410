#include "io/write/writer.h"

#include <errno.h>
#include <float.h>

#include "io/bytes.h"

enum { BLOCK = 1 << 16 };

static void add_comment(ebi_text *text, const char *comment)
{
    bool fresh = true;
    for (const char *p = comment; p && *p; p++) {
        ebi_text_add(text, fresh ? "% " : "");
        fresh = ebi_is_one_of(*p, "\n\r\f\v");
        ebi_text_add(text, fresh ? "\n" : (const char[]){*p, '\0'});
    }
    ebi_text_add(text, fresh ? "" : "\n");
}

bool ebi_suits_doubles(const mag_t largest)
{
    return mag_is_zero(largest) || (mag_cmp_2exp_si(largest, DBL_MIN_EXP) >= 0 &&
                                    mag_cmp_2exp_si(largest, DBL_MAX_EXP - 1) <= 0);
}

void ebi_write_index(ebi_writer *w, slong count)
{
    ebi_text_add_integer(&w->text, &count);
    ebi_text_add(&w->text, " ");
}

void ebi_write_head(ebi_writer *w, const ebi_market *head, const char *comment, mag_srcptr radius)
{
    char line[96];
    (void)snprintf(line, sizeof line, "%%%%MatrixMarket matrix %s %s %s\n",
                   head->coordinate ? "coordinate" : "array", ebi_market_field_name(head),
                   ebi_market_symmetries[head->symmetry]);
    ebi_text_add(&w->text, line);
    add_comment(&w->text, comment);
    if (radius) {
        ebi_text_add(&w->text, "% radius: ");
        ebi_print_radius(&w->text, radius);
        ebi_text_add(&w->text, "\n");
    }
    ebi_write_index(w, head->rows);
    if (head->coordinate) {
        ebi_write_index(w, head->cols);
    }
    ebi_text_add_integer(&w->text, head->coordinate ? &head->entries : &head->cols);
    ebi_write_line(w, 0);
}

static void drain(ebi_writer *w, bool flush)
{
    errno = 0;
    if (w->status == EB_OK && (fwrite(w->text.data, 1, w->text.size, w->stream) != w->text.size ||
                               (flush && fflush(w->stream) != 0))) {
        w->status = ebi_fail_system(w->ctx, "write", w->name ? w->name : "the output", errno);
    }
    w->text.size = 0;
}

void ebi_write_line(ebi_writer *w, double fraction)
{
    ebi_text_add(&w->text, "\n");
    if (w->text.size >= BLOCK) {
        drain(w, false);
        w->status = w->status == EB_OK ? ebi_poll(w->ctx, "write", fraction) : w->status;
    }
}

eb_status ebi_write_end(ebi_writer *w)
{
    drain(w, true);
    flint_free(w->text.data);
    return w->status;
}
