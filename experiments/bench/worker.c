/* One measurement a process: it has its own time limit, its own peak of memory, and the library of
 * either build. The process is this program again. It reads an order, and writes a result. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench.h"

enum { SEED = 1, NAME_SIZE = 64 };

/* A task and its settings. Their pointers mean nothing to the worker, which sets them anew. */
typedef struct {
    task task;
    settings settings;
    char matrix[NAME_SIZE], pencil[NAME_SIZE];
} order;

void set_outcome(result *r, outcome what, const char *note)
{
    r->outcome = what;
    (void)snprintf(r->note, sizeof r->note, "%s", note);
}

static const build *build_of(const task *t, const settings *s)
{
    return t->beside ? &s->beside : &s->own;
}

static result run(const task *t, const settings *s)
{
    result r = {0};
    if (!is_loaded(build_of(t, s)->library)) {
        set_outcome(&r, FAILED, "the process got another library than the one named");
        return r;
    }
    (void)snprintf(r.version, sizeof r.version, "%s", eb_version());
    if (t->job == JOB_NONE) {
        return r;
    }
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

int serve_order(void)
{
    static order o;
    if (fread(&o, sizeof o, 1, stdin) != 1) {
        return EXIT_FAILURE;
    }
    o.task.matrix = o.matrix;
    o.task.pencil = o.pencil[0] ? o.pencil : NULL;
    unsetenv("LD_PRELOAD"); /* not for the command */
    const result r = run(&o.task, &o.settings);
    return fwrite(&r, sizeof r, 1, stdout) == 1 && fflush(stdout) == 0 ? EXIT_SUCCESS
                                                                       : EXIT_FAILURE;
}

/* A preloaded library takes the place of the one with the same name. */
static void become_worker(const task *t, const settings *s, FILE *orders, FILE *results)
{
    if (dup2(fileno(orders), STDIN_FILENO) >= 0 && dup2(fileno(results), STDOUT_FILENO) >= 0 &&
        (!t->beside || setenv("LD_PRELOAD", s->beside.library, 1) == 0)) {
        execl(THIS_PROGRAM, "eigball-bench", WORKER_OPTION, (char *)NULL);
    }
    _exit(EXIT_FAILURE);
}

static result exchange(const task *t, const settings *s, FILE *orders, FILE *results)
{
    result r = {0};
    order o = {.task = *t, .settings = *s};
    (void)snprintf(o.matrix, sizeof o.matrix, "%s", t->matrix ? t->matrix : "");
    (void)snprintf(o.pencil, sizeof o.pencil, "%s", t->pencil ? t->pencil : "");
    (void)fflush(stdout);
    const bool ordered = fwrite(&o, sizeof o, 1, orders) == 1 && fseek(orders, 0, SEEK_SET) == 0;
    const pid_t child = ordered ? fork() : -1;
    if (child == 0) {
        become_worker(t, s, orders, results);
    }
    int status = 0;
    struct rusage usage = {0};
    if (child < 0 || wait4(child, &status, 0, &usage) != child) {
        set_outcome(&r, FAILED, "no child process");
    } else if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM) {
        r = (result){.outcome = TIMED_OUT, .cpu = s->limit, .wall = s->limit};
    } else if (status != 0 || pread(fileno(results), &r, sizeof r, 0) != sizeof r) {
        set_outcome(&r, FAILED, WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "no result");
    }
    r.megabytes = (double)usage.ru_maxrss * 1024 / 1e6;
    return r;
}

result run_in_worker(const task *t, const settings *s)
{
    result r = {0};
    FILE *files[] = {tmpfile(), tmpfile()};
    if (files[0] && files[1]) {
        r = exchange(t, s, files[0], files[1]);
    } else {
        set_outcome(&r, FAILED, "no temporary file");
    }
    for (int i = 0; i < 2; i++) {
        if (files[i]) {
            (void)fclose(files[i]);
        }
    }
    return r;
}
