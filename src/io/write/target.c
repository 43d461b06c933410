#include "io/write/target.h"

#include <errno.h>
#include <unistd.h>

#include "io/number/number.h"

enum { MOST_LINKS = 40 };

/* Opening these anew would truncate a file that the shell redirected to, and lose its offset. */
static int descriptor_of(const char *path)
{
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    if (strcmp(path, "/dev/stdout") == 0 || strcmp(path, "/dev/stderr") == 0) {
        return strcmp(path, "/dev/stdout") == 0 ? STDOUT_FILENO : STDERR_FILENO;
    }
    for (size_t k = 0; k < sizeof folders / sizeof folders[0]; k++) {
        const char *digits = ebi_match(path, folders[k]);
        if (digits && *digits && *ebi_skip(digits, "0123456789") == '\0') {
            return (int)ebi_min(strtol(digits, NULL, 10), INT_MAX);
        }
    }
    return -1;
}

static size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

/* Replaces what follows the first `kept` characters. */
static int splice(char path[PATH_MAX], size_t kept, const char *rest)
{
    if (kept + strlen(rest) >= PATH_MAX) {
        return ENAMETOOLONG;
    }
    memcpy(path + kept, rest, strlen(rest) + 1);
    return 0;
}

static int follow_links(ebi_target *target)
{
    int error = 0;
    for (int links = 0; !error; links++) {
        char link[PATH_MAX];
        target->descriptor = descriptor_of(target->path);
        const ssize_t length = readlink(target->path, link, sizeof link - 1);
        if (target->descriptor >= 0 || length < 0) {
            break;
        }
        link[length] = '\0';
        error = links == MOST_LINKS
                    ? ELOOP
                    : splice(target->path, link[0] == '/' ? 0 : folder_length(target->path), link);
    }
    return error;
}

static int make_absolute(char path[PATH_MAX])
{
    char folder[PATH_MAX];
    char name[PATH_MAX] = "/";
    const size_t length = folder_length(path);
    if (path[length] == '\0') {
        return length ? EISDIR : ENOENT;
    }
    memcpy(folder, path, length);
    if (splice(name, 1, path + length) != 0 || splice(folder, length, ".") != 0) {
        return ENAMETOOLONG;
    }
    return realpath(folder, path) ? splice(path, strlen(path), name) : errno;
}

int ebi_find_target(ebi_target *target, const char *path)
{
    *target = (ebi_target){.descriptor = -1};
    int error = splice(target->path, 0, path);
    error = error ? error : follow_links(target);
    if (error || target->descriptor >= 0) {
        target->direct = true;
        return error;
    }
    target->exists = stat(path, &target->info) == 0;
    if (!target->exists && errno != ENOENT) {
        return errno;
    }
    target->direct = target->exists && !S_ISREG(target->info.st_mode);
    return target->direct ? splice(target->path, 0, path) : make_absolute(target->path);
}
