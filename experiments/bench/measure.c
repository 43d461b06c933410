/* Timing runs, recalling measurements, and taking turns. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <time.h>

#include "bench.h"

enum { LEAST_RUNS = 3, MOST_RUNS = 1000, MOST_RECORDS = 1024 };

/* A run of this many seconds averages over the noise by itself. */
static const double long_run = 10;

static struct {
    task task;
    result result;
} record[MOST_RECORDS];

static int records;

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

/* The same work, but for order and precision. */
static bool is_alike(const task *t, const task *u)
{
    return t->job == u->job && strcmp(t->matrix, u->matrix) == 0 &&
           strcmp(t->pencil ? t->pencil : "", u->pencil ? u->pencil : "") == 0 &&
           t->blocks == u->blocks && t->digits == u->digits && t->lowest == u->lowest &&
           t->threads == u->threads && t->method == u->method && t->reduction == u->reduction &&
           t->kernel == u->kernel && t->beside == u->beside;
}

/* A low estimate of the time of t over that of the smaller u. Below 512 bits a number costs
 * hardly more for being longer. */
static double growth(const task *t, const task *u)
{
    return pow((double)t->n / (double)u->n, t->method == EB_METHOD_AUTO ? 2.7 : 2) *
           fmax((double)t->bits, 512) / fmax((double)u->bits, 512);
}

static const result *recall(const task *t)
{
    for (int i = 0; i < records; i++) {
        const task *u = &record[i].task;
        if (is_alike(t, u) && u->n == t->n && u->bits == t->bits) {
            return &record[i].result;
        }
    }
    return NULL;
}

static void remember(const task *t, const result *r)
{
    if (records < MOST_RECORDS) {
        record[records].task = *t;
        record[records++].result = *r;
    }
}

static double extrapolated(const task *t)
{
    double expected = 0;
    for (int i = 0; i < records; i++) {
        const task *u = &record[i].task;
        const result *known = &record[i].result;
        if (is_alike(t, u) && u->n <= t->n && u->bits <= t->bits &&
            (known->outcome == DONE || known->outcome == TIMED_OUT)) {
            expected = fmax(expected, known->cpu * growth(t, u));
        }
    }
    return expected;
}

result measure(const task *t, const settings *s, bool extrapolate)
{
    const result *known = recall(t);
    if (known) {
        return *known;
    }
    const double expected = extrapolate ? extrapolated(t) : 0;
    if (expected > s->limit) {
        return (result){.outcome = NOT_STARTED, .cpu = expected, .wall = expected};
    }
    const result r = run_in_worker(t, s);
    remember(t, &r);
    return r;
}

static result take_turn(const task *t, const settings *s)
{
    if (t->job == JOB_NONE) {
        return (result){0};
    }
    const result *known = recall(t);
    if (known) {
        return *known;
    }
    const result r = run_in_worker(t, s);
    if (r.outcome != DONE || r.cpu > long_run) {
        remember(t, &r);
    }
    return r;
}

static int compare_times(const void *x, const void *y)
{
    const double a = *(const double *)x;
    const double b = *(const double *)y;
    return (a > b) - (a < b);
}

static double median(double *times, int count)
{
    qsort(times, (size_t)count, sizeof *times, compare_times);
    return (times[(count - 1) / 2] + times[count / 2]) / 2;
}

void measure_in_turns(result results[SIDES], const task tasks[SIDES], const settings *s)
{
    double cpu[SIDES][MOST_ROUNDS];
    double wall[SIDES][MOST_ROUNDS];
    settings brief = *s;
    brief.repeat /= s->rounds;
    for (int round = 0; round < s->rounds; round++) {
        for (int side = 0; side < SIDES; side++) {
            const double earlier = round > 0 ? results[side].megabytes : 0;
            results[side] = take_turn(tasks + side, &brief);
            results[side].megabytes = fmax(results[side].megabytes, earlier);
            cpu[side][round] = results[side].cpu;
            wall[side][round] = results[side].wall;
        }
    }
    for (int side = 0; side < SIDES; side++) {
        if (results[side].outcome == DONE) {
            results[side].cpu = median(cpu[side], s->rounds);
            results[side].wall = median(wall[side], s->rounds);
        }
    }
}
