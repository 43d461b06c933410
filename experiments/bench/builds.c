/* The builds of eigball that are measured: this one, and one beside it. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "bench.h"

/* The file from which this process runs eigball: the one whose mapping holds the text that
 * eb_version returns. Empty if that is unknown. */
static void find_loaded(char library[PATH_MAX])
{
    const uintmax_t address = (uintptr_t)eb_version();
    char line[PATH_MAX];
    library[0] = '\0';
    FILE *maps = fopen("/proc/self/maps", "r");
    while (maps && fgets(line, sizeof line, maps)) {
        char *rest = NULL;
        const uintmax_t start = strtoumax(line, &rest, 16);
        const uintmax_t end = strtoumax(rest + 1, &rest, 16);
        const char *path = strchr(rest, '/');
        if (start <= address && address < end && path) {
            (void)snprintf(library, PATH_MAX, "%.*s", (int)strcspn(path, "\n"), path);
        }
    }
    if (maps) {
        (void)fclose(maps);
    }
}

bool is_loaded(const char *library)
{
    char loaded[PATH_MAX];
    find_loaded(loaded);
    return strcmp(loaded, library) == 0;
}

void find_own_build(build *own, const char *command)
{
    find_loaded(own->library);
    (void)snprintf(own->command, sizeof own->command, "%s", command);
}

/* The real path of the first regular file that the start of `base` and an ending make. */
static bool find_file(char found[PATH_MAX], const char *base, size_t length,
                      const char *const *endings)
{
    for (; *endings; endings++) {
        char path[PATH_MAX];
        struct stat status;
        if (snprintf(path, sizeof path, "%.*s%s", (int)length, base, *endings) < PATH_MAX &&
            stat(path, &status) == 0 && S_ISREG(status.st_mode) && realpath(path, found)) {
            return true;
        }
    }
    found[0] = '\0';
    return false;
}

bool find_build(build *b, const char *path)
{
    static const char *const libraries[] = {"", "/lib/libeigball.so", "/lib64/libeigball.so",
                                            "/.libs/libeigball.so", NULL};
    static const char *const commands[] = {"/../bin/eigball", "/../eigball", NULL};
    if (!find_file(b->library, path, strlen(path), libraries)) {
        return false;
    }
    find_file(b->command, b->library, (size_t)(strrchr(b->library, '/') - b->library), commands);
    return true;
}

bool print_builds(const settings *s)
{
    printf("This build: eigball %s, from `%s`.\n", eb_version(), s->own.library);
    if (!has_beside(s)) {
        return true;
    }
    const result r = run_in_worker(&(task){.job = JOB_NONE, .beside = true}, s);
    if (r.outcome == DONE) {
        printf("Beside it: eigball %s, from `%s`.\n", r.version, s->beside.library);
    }
    return r.outcome == DONE;
}
