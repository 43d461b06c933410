#include "cli/common/message.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

eb_status cli_say(eb_status status, const char *format, ...)
{
    cli_progress_erase();
    va_list arguments;
    va_start(arguments, format);
    (void)fprintf(stderr, "%s: ", cli_this_program.name);
    (void)vfprintf(stderr, format, arguments);
    (void)fputc('\n', stderr);
    va_end(arguments);
    return status;
}

eb_status cli_check(eb_status status, const char *subject, const eb_ctx *ctx)
{
    if (status == EB_OK) {
        return EB_OK;
    }
    return cli_say(status, "%s%s%s", subject ? subject : "", subject ? ": " : "",
                   eb_ctx_message(ctx));
}

void cli_say_notes(const eb_ctx *ctx)
{
    for (size_t k = 0; eb_read_note(ctx, k); k++) {
        cli_say(EB_OK, "note: %s", eb_read_note(ctx, k));
    }
}

eb_status cli_flush_stdout(void)
{
    if (fflush(stdout) != 0 || ferror(stdout)) {
        return cli_say(EB_ERR_IO, "standard output: %s", strerror(errno));
    }
    return EB_OK;
}
