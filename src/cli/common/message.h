/* Standard error: messages, suggestions and the progress bar. */
#ifndef CLI_MESSAGE_H
#define CLI_MESSAGE_H

#include "cli/common/program.h"

/* Prints one line after the program's name, and returns `status`. */
eb_status cli_say(eb_status status, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Passes on a status of the library, saying its message, after `subject` unless NULL, on failure.
 */
eb_status cli_check(eb_status status, const char *subject, const eb_ctx *ctx);

/* Says the notes of the latest read. */
void cli_say_notes(const eb_ctx *ctx);

/* EB_ERR_IO, with the cause said, if some output was lost. */
eb_status cli_flush_stdout(void);

/* The candidate for what a mistyped word meant: `best` so far, or NULL. */
typedef struct {
    const char *word, *best;
    size_t distance;
} cli_guess;

void cli_guess_consider(cli_guess *guess, const char *candidate);
/* Says that there is no such `kind` of thing, with the guess if there is one. EB_ERR_ARGUMENT. */
eb_status cli_guess_refuse(const cli_guess *guess, const char *kind);
/* Finds a word in a list, or refuses it with a guess or else the whole list. */
eb_status cli_choose(size_t *index, const char *word, cli_words words, const char *kind);

/* Draws a bar during the context's long calls, if standard error is a terminal. */
void cli_progress_start(eb_ctx *ctx);
/* Draws it now, for work of the program's own. False if there is no bar. */
bool cli_progress_show(const char *stage, double fraction);
/* Erases the bar until its next update. Safe in a signal handler. */
void cli_progress_erase(void);

/* Seconds on a monotonic clock. */
double cli_now(void);

#endif
