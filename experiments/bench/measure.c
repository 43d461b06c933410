/* One measurement a child process: it has its own time limit and its own peak of memory. */
#include <math.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "bench.h"

enum { LEAST_RUNS = 3, MOST_RUNS = 1000, MOST_RECORDS = 1024, SEED = 1 };

static double seconds_of(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double cpu_seconds(void)
{
    struct rusage children;
    getrusage(RUSAGE_CHILDREN, &children);
    return seconds_of(CLOCK_PROCESS_CPUTIME_ID) +
           (double)(children.ru_utime.tv_sec + children.ru_stime.tv_sec) +
           1e-6 * (double)(children.ru_utime.tv_usec + children.ru_stime.tv_usec);
}

/* SIGALRM ends the process after that long; 0 is never. */
static void set_deadline(double seconds)
{
    const struct itimerval timer = {
        .it_value = {(time_t)seconds, (suseconds_t)(1e6 * fmod(seconds, 1))}};
    setitimer(ITIMER_REAL, &timer, NULL);
}

stopwatch stopwatch_new(result *r, const settings *s)
{
    r->cpu = r->wall = HUGE_VAL;
    return (stopwatch){.result = r, .settings = s};
}

bool stopwatch_again(stopwatch *w)
{
    if (w->runs > 0) {
        const double wall = seconds_of(CLOCK_MONOTONIC) - w->wall;
        w->result->cpu = fmin(w->result->cpu, cpu_seconds() - w->cpu);
        w->result->wall = fmin(w->result->wall, wall);
        w->total += wall;
    }
    /* The first run of a short task is mostly page faults. */
    const bool cold = w->runs == 0 || (w->runs < LEAST_RUNS && w->total < 1);
    if (!cold && (w->total >= w->settings->repeat || w->runs == MOST_RUNS)) {
        set_deadline(0);
        return false;
    }
    w->runs++;
    set_deadline(w->settings->limit);
    w->cpu = cpu_seconds();
    w->wall = seconds_of(CLOCK_MONOTONIC);
    return true;
}

void set_outcome(result *r, outcome what, const char *note)
{
    r->outcome = what;
    (void)snprintf(r->note, sizeof r->note, "%s", note);
}

static result run(const task *t, const settings *s)
{
    result r = {0};
    eb_exact *a = NULL;
    eb_ctx *ctx = eb_ctx_new();
    eb_status status = eb_gallery(&a, t->matrix, t->n, SEED, ctx);
    if (status == EB_OK) {
        status = (t->job < JOB_ARB_EIG ? run_eigball : run_peer)(&r, t, a, s, ctx);
    }
    if (status != EB_OK) {
        set_outcome(&r, FAILED, eb_ctx_message(ctx));
    }
    eb_exact_free(a);
    eb_ctx_free(ctx);
    return r;
}

static result run_in_child(const task *t, const settings *s)
{
    result r = {0};
    int channel[2];
    (void)fflush(stdout);
    if (pipe(channel) != 0) {
        set_outcome(&r, FAILED, "no pipe");
        return r;
    }
    const pid_t child = fork();
    if (child == 0) {
        r = run(t, s);
        _exit(write(channel[1], &r, sizeof r) != sizeof r);
    }
    close(channel[1]);
    int status = 0;
    struct rusage usage = {0};
    if (child < 0 || wait4(child, &status, 0, &usage) != child) {
        set_outcome(&r, FAILED, "no child process");
    } else if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM) {
        r = (result){.outcome = TIMED_OUT, .cpu = s->limit, .wall = s->limit};
    } else if (status != 0 || read(channel[0], &r, sizeof r) != sizeof r) {
        set_outcome(&r, FAILED, WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "no result");
    }
    close(channel[0]);
    r.megabytes = (double)usage.ru_maxrss * 1024 / 1e6;
    return r;
}

/* The same work, but for order and precision. */
static bool is_alike(const task *t, const task *u)
{
    return t->job == u->job && strcmp(t->matrix, u->matrix) == 0 &&
           strcmp(t->pencil ? t->pencil : "", u->pencil ? u->pencil : "") == 0 &&
           t->blocks == u->blocks && t->digits == u->digits && t->lowest == u->lowest &&
           t->threads == u->threads && t->method == u->method && t->reduction == u->reduction &&
           t->kernel == u->kernel;
}

/* A low estimate of the time of t over that of the smaller u. Below 512 bits a number costs
 * hardly more for being longer. */
static double growth(const task *t, const task *u)
{
    return pow((double)t->n / (double)u->n, t->method == EB_METHOD_AUTO ? 2.7 : 2) *
           fmax((double)t->bits, 512) / fmax((double)u->bits, 512);
}

result measure(const task *t, const settings *s, bool extrapolate)
{
    static struct {
        task task;
        result result;
    } record[MOST_RECORDS];
    static int records;
    double expected = 0;
    for (int i = 0; i < records; i++) {
        const task *u = &record[i].task;
        const result *known = &record[i].result;
        if (!is_alike(t, u) || u->n > t->n || u->bits > t->bits) {
            continue;
        }
        if (u->n == t->n && u->bits == t->bits) {
            return *known;
        }
        if (known->outcome == DONE || known->outcome == TIMED_OUT) {
            expected = fmax(expected, known->cpu * growth(t, u));
        }
    }
    if (extrapolate && expected > s->limit) {
        return (result){.outcome = NOT_STARTED, .cpu = expected, .wall = expected};
    }
    const result r = run_in_child(t, s);
    if (records < MOST_RECORDS) {
        record[records].task = *t;
        record[records++].result = r;
    }
    return r;
}
