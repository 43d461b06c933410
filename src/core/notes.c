#include "core/notes.h"

#include <stdarg.h>

#include "core/report.h"

void ebi_notes_add(eb_ctx *ctx, const char *format, ...)
{
    ebi_report *report = ctx->report;
    if (report->notes + 1 >= EBI_MAX_NOTES) {
        report->notes = EBI_MAX_NOTES;
        (void)snprintf(report->note[EBI_MAX_NOTES - 1], EBI_MESSAGE_SIZE, "there are more notes");
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(report->note[report->notes++], EBI_MESSAGE_SIZE, format, arguments);
    va_end(arguments);
}

void ebi_notes_clear(eb_ctx *ctx)
{
    ctx->report->notes = 0;
}

const char *ebi_notes_get(const eb_ctx *ctx, size_t index)
{
    return index < ctx->report->notes ? ctx->report->note[index] : NULL;
}
