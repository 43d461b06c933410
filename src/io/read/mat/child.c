/* Starting, hearing and ending the process that runs matio. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "io/bytes.h"
#include "io/read/mat/mat.h"

/* The child gets FREE_SECONDS of CPU time, and one more for so many bytes of the file. By the
 * clock, which catches a deadlock, it gets PATIENCE times that. */
enum { FREE_SECONDS = 3, BYTES_PER_SECOND = 100000, PATIENCE = 20, POLL_MILLISECONDS = 50 };

static eb_status write_copy(ebi_mat_child *child, ebi_reader *r)
{
    const char *folder = getenv("TMPDIR");
    (void)snprintf(child->path, sizeof child->path, "%s/eigball-XXXXXX",
                   folder && *folder ? folder : "/tmp");
    const int file = mkstemp(child->path);
    int error = file < 0 ? errno : 0;
    for (const char *p = r->start; !error && p < r->end;) {
        const ssize_t written = write(file, p, (size_t)(r->end - p));
        error = written < 0 && errno != EINTR ? errno : 0;
        p += ebi_max(written, 0);
    }
    if (file < 0) {
        child->path[0] = '\0';
    } else {
        (void)close(file);
    }
    return error ? ebi_fail_system(r->ctx, "copy", "the MAT-file into TMPDIR", error) : EB_OK;
}

static void remove_copy(ebi_mat_child *child)
{
    if (child->path[0]) {
        (void)unlink(child->path);
        child->path[0] = '\0';
    }
}

/* Signals stay blocked, so none of the caller's handlers runs; a fault kills all the same. Returns
 * the socket, moved clear of the standard streams. */
static int isolate(int socket, slong seconds)
{
    socket = fcntl(socket, F_DUPFD, STDERR_FILENO + 1);
    const int nowhere = open("/dev/null", O_WRONLY);
    (void)dup2(nowhere, STDOUT_FILENO);
    (void)dup2(nowhere, STDERR_FILENO);
    (void)signal(SIGABRT, SIG_DFL);
    (void)setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    (void)setrlimit(RLIMIT_CPU, &(struct rlimit){(rlim_t)seconds, (rlim_t)seconds});
    return socket;
}

eb_status ebi_mat_start(ebi_mat_child *child, slong count, ebi_reader *r)
{
    const slong seconds = FREE_SECONDS + (r->end - r->start) / BYTES_PER_SECOND;
    *child = (ebi_mat_child){-1, -1, .deadline = ebi_now() + (double)(PATIENCE * seconds)};
    const eb_status status = write_copy(child, r);
    int ends[2];
    if (status != EB_OK) {
        return status;
    }
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return ebi_fail_system(r->ctx, "start", "a process for matio", errno);
    }
    sigset_t all;
    sigset_t former;
    (void)sigfillset(&all);
    (void)pthread_sigmask(SIG_SETMASK, &all, &former);
    child->id = fork();
    const int error = errno;
    if (child->id == 0) {
        (void)close(ends[0]);
        ebi_mat_serve(isolate(ends[1], seconds), child->path, count, r);
        _exit(0);
    }
    (void)pthread_sigmask(SIG_SETMASK, &former, NULL);
    (void)close(ends[1]);
    child->socket = ends[0];
    return child->id < 0 ? ebi_fail_system(r->ctx, "start", "a process for matio", error) : EB_OK;
}

eb_status ebi_mat_receive(void *out, size_t size, ebi_mat_child *child, ebi_reader *r)
{
    for (char *p = out; size > 0;) {
        if (ebi_cancelled(r->ctx)) {
            return EB_CANCELLED;
        }
        struct pollfd wanted = {.fd = child->socket, .events = POLLIN};
        const bool ready = poll(&wanted, 1, POLL_MILLISECONDS) > 0;
        const ssize_t received = ready ? read(child->socket, p, size) : 0;
        if (ready ? received == 0 || (received < 0 && errno != EINTR)
                  : ebi_now() > child->deadline) {
            return ebi_refuse(r, NULL, "the MAT-file is damaged: matio crashed or hung on it");
        }
        p += ebi_max(received, 0);
        size -= (size_t)ebi_max(received, 0);
    }
    remove_copy(child); /* the child speaks once it has opened it */
    return EB_OK;
}

void ebi_mat_stop(ebi_mat_child *child)
{
    remove_copy(child);
    /* Where the caller reaps children, the id of one that has ended may be another's by now. */
    if (child->id > 0 && waitpid(child->id, NULL, WNOHANG) == 0) {
        (void)kill(child->id, SIGKILL);
        while (waitpid(child->id, NULL, 0) < 0 && errno == EINTR) {
        }
    }
    if (child->socket >= 0) {
        (void)close(child->socket);
    }
}
