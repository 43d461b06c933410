#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/common/message.h"
#include "cli/common/process.h"

static eb_output *_Atomic files;
static eb_ctx *_Atomic context;
static atomic_bool committing;
static atomic_int postponed;

void cli_abandon(void)
{
    eb_output_discard(atomic_load(&files));
    cli_progress_erase();
}

/* Dying of the signal tells a calling shell to stop too. A reader that left is a failed write, and
 * not worth a message. */
static void die_of(int number)
{
    cli_abandon();
    if (number == SIGPIPE) {
        _exit(EB_ERR_INPUT);
    }
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

static void on_signal(int number)
{
    if (atomic_load(&committing) && number != SIGABRT) {
        atomic_store(&postponed, number);
        eb_ctx_cancel(atomic_load(&context));
    } else {
        die_of(number);
    }
}

/* A closed standard stream would give its number to the next file opened, and output would land
 * there. One opened the wrong way round fails as a closed one does. */
static void hold_standard_streams(void)
{
    for (int number = STDIN_FILENO; number <= STDERR_FILENO; number++) {
        if (fcntl(number, F_GETFD) < 0) {
            (void)open("/dev/null", number == STDIN_FILENO ? O_WRONLY : O_RDONLY);
        }
    }
}

void cli_signals_start(eb_output *output, eb_ctx *ctx)
{
    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU, SIGABRT};
    hold_standard_streams();
    atomic_store(&files, output);
    atomic_store(&context, ctx);
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < sizeof fatal / sizeof fatal[0]; i++) {
        struct sigaction former;
        sigaction(fatal[i], NULL, &former);
        /* nohup and a shell's background jobs ignore some. These two end the run regardless. */
        if (former.sa_handler != SIG_IGN || fatal[i] == SIGPIPE || fatal[i] == SIGABRT) {
            sigaction(fatal[i], &action, NULL);
        }
    }
    (void)signal(SIGXFSZ, SIG_IGN); /* the write fails, as on a full disk */
    (void)atexit(cli_abandon);      /* OpenMP exits when it cannot start a thread */
}

void cli_signals_end(void)
{
    cli_abandon();
    atomic_store(&files, NULL);
}

eb_status cli_commit(void)
{
    atomic_store(&committing, true);
    const eb_status status = eb_output_commit(atomic_load(&files), atomic_load(&context));
    atomic_store(&committing, false);
    if (atomic_load(&postponed)) {
        die_of(atomic_load(&postponed));
    }
    return status;
}
