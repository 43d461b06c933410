/* Files that appear whole or not at all: each is written beside its place, then renamed. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

#include "core/random.h"
#include "io/bytes.h"
#include "io/write/target.h"

enum { SUFFIX_ROOM = 64, NEW_FILE_MODE = 0666, PERMISSION_BITS = 0777 };

typedef struct file {
    struct file *next;
    ebi_target target;
    char temporary[PATH_MAX + SUFFIX_ROOM];
    char former[PATH_MAX + SUFFIX_ROOM]; /* the old content, while several files are renamed */
    atomic_bool pending;                 /* the temporary file may exist */
    bool kept;                           /* `former` exists */
    FILE *stream;
    char name[]; /* the caller's */
} file;

/* A signal handler walks the list, so a file is complete before it is linked in, and stays. */
struct eb_output {
    file *_Atomic first;
};

eb_output *eb_output_new(void)
{
    return calloc(1, sizeof(eb_output));
}

static void choose_names(file *f)
{
    uint64_t state = (uint64_t)(ebi_now() * 1e9) ^ (uintptr_t)f ^ ((uint64_t)getpid() << 40);
    const unsigned long tag = ebi_random(&state);
    const char *path = f->target.path;
    const int folder = (int)(strrchr(path, '/') - path);
    (void)snprintf(f->temporary, sizeof f->temporary, "%.*s/.eigball-%016lx.tmp", folder, path,
                   tag);
    (void)snprintf(f->former, sizeof f->former, "%.*s/.eigball-%016lx.old", folder, path, tag);
}

/* The owner and group stay where the system allows; a group that is lost takes its rights along. */
static void inherit_permissions(int descriptor, const struct stat *info)
{
    const bool grouped = fchown(descriptor, info->st_uid, info->st_gid) == 0 ||
                         fchown(descriptor, (uid_t)-1, info->st_gid) == 0;
    (void)fchmod(descriptor, info->st_mode & PERMISSION_BITS & ~(mode_t)(grouped ? 0 : S_IRWXG));
}

/* A descriptor, or -1 with errno set. */
static int create(file *f)
{
    const ebi_target *target = &f->target;
    if (target->descriptor >= 0) {
        return fcntl(target->descriptor, F_DUPFD_CLOEXEC, 0);
    }
    if (target->direct) {
        return open(target->path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    }
    if (target->exists && faccessat(AT_FDCWD, target->path, W_OK, AT_EACCESS) != 0) {
        return -1;
    }
    choose_names(f);
    atomic_store(&f->pending, true);
    const int descriptor = open(f->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                                target->exists ? S_IRUSR | S_IWUSR : NEW_FILE_MODE);
    atomic_store(&f->pending, descriptor >= 0);
    if (descriptor >= 0 && target->exists) {
        inherit_permissions(descriptor, &target->info);
    }
    return descriptor;
}

static bool is_repeated(const file *f)
{
    for (const file *other = f->next; other; other = other->next) {
        if (other->pending && strcmp(other->target.path, f->target.path) == 0) {
            return true;
        }
    }
    return false;
}

eb_status eb_output_open(FILE **stream, eb_output *output, const char *path, eb_ctx *ctx)
{
    *stream = NULL;
    file *f = ebi_alloc(1, sizeof *f + strlen(path) + 1);
    memcpy(f->name, path, strlen(path) + 1);
    f->next = output->first;
    output->first = f;
    int error = ebi_find_target(&f->target, path);
    if (!error && is_repeated(f)) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "%s is named for two outputs", path);
    }
    if (!error) {
        const int descriptor = create(f);
        f->stream = descriptor >= 0 ? fdopen(descriptor, "w") : NULL;
        error = f->stream ? 0 : errno;
        if (descriptor >= 0 && !f->stream) {
            close(descriptor);
        }
    }
    if (error && atomic_exchange(&f->pending, false)) {
        unlink(f->temporary);
    }
    *stream = f->stream;
    return error ? ebi_fail_system(ctx, "write", path, error) : EB_OK;
}

/* Some file systems report a full disk only when they sync or close. */
static eb_status close_file(file *f, eb_ctx *ctx)
{
    errno = 0;
    bool failed = fflush(f->stream) != 0 || ferror(f->stream) ||
                  (f->pending && fsync(fileno(f->stream)) != 0 && errno != EINVAL);
    int error = errno;
    if (fclose(f->stream) != 0 && !failed) {
        failed = true;
        error = errno;
    }
    f->stream = NULL;
    return failed ? ebi_fail_system(ctx, "write", f->name, error) : EB_OK;
}

/* Renames f and all after it, or none of them. */
static eb_status rename_from(file *f, eb_ctx *ctx)
{
    while (f && !f->pending) {
        f = f->next;
    }
    if (!f) {
        return EB_OK;
    }
    const char *path = f->target.path;
    if (f->next && f->target.exists) {
        f->kept = link(path, f->former) == 0 || rename(path, f->former) == 0;
    }
    const bool renamed = rename(f->temporary, path) == 0;
    const eb_status status =
        renamed ? rename_from(f->next, ctx) : ebi_fail_system(ctx, "write", f->name, errno);
    if (status != EB_OK && f->kept) {
        f->kept = rename(f->former, path) == 0; /* which leaves two links to one file in place */
    } else if (status != EB_OK && renamed && !f->target.exists) {
        unlink(path);
    }
    if (f->kept) {
        unlink(f->former);
    }
    return status;
}

eb_status eb_output_commit(eb_output *output, eb_ctx *ctx)
{
    eb_status status = EB_OK;
    for (file *f = output->first; f; f = f->next) {
        if (f->stream && close_file(f, ctx) != EB_OK) {
            status = EB_ERR_IO;
        }
    }
    if (ebi_cancelled(ctx)) {
        status = ebi_fail(ctx, EB_CANCELLED, "cancelled");
    }
    /* Ctrl-C waits until the renaming is through. */
    sigset_t all;
    sigset_t callers;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &callers);
    status = status == EB_OK ? rename_from(output->first, ctx) : status;
    eb_output_discard(output);
    for (file *f = output->first; f; f = f->next) {
        f->pending = false;
    }
    pthread_sigmask(SIG_SETMASK, &callers, NULL);
    return status;
}

void eb_output_discard(const eb_output *output)
{
    const int error = errno;
    for (const file *f = output ? output->first : NULL; f; f = f->next) {
        if (f->pending) {
            unlink(f->temporary);
        }
    }
    errno = error;
}

void eb_output_free(eb_output *output)
{
    eb_output_discard(output);
    for (file *f = output ? output->first : NULL; f;) {
        file *next = f->next;
        if (f->stream) {
            (void)fclose(f->stream);
        }
        flint_free(f);
        f = next;
    }
    free(output);
}
