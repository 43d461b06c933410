#include "core/process/cgroup.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TEXT_SIZE = 4096 };

static FILE *open_in(const char *folder, const char *name)
{
    char path[TEXT_SIZE];
    const int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    return length < TEXT_SIZE ? fopen(path, "re") : NULL;
}

/* The number at `position` in a file of one line. No file, "max" and -1 all mean no limit. */
static double read_number(const char *folder, const char *name, int position)
{
    char text[64] = "";
    FILE *file = open_in(folder, name);
    if (!file) {
        return HUGE_VAL;
    }
    char *next = fgets(text, sizeof text, file);
    (void)fclose(file);
    long long number = 0;
    for (int k = 0; next && k <= position; k++) {
        number = strtoll(next, &next, 10);
    }
    return number > 0 ? (double)number : HUGE_VAL;
}

static double share(double quota, double period)
{
    return isfinite(period) ? quota / period : HUGE_VAL;
}

/* A group has only the files of its own version and controllers. */
static void read_group(ebi_cgroup *least, const char *folder)
{
    least->bytes = fmin(least->bytes, read_number(folder, "memory.max", 0));
    least->bytes = fmin(least->bytes, read_number(folder, "memory.limit_in_bytes", 0));
    least->cores = fmin(
        least->cores, share(read_number(folder, "cpu.max", 0), read_number(folder, "cpu.max", 1)));
    least->cores = fmin(least->cores, share(read_number(folder, "cpu.cfs_quota_us", 0),
                                            read_number(folder, "cpu.cfs_period_us", 0)));
}

static bool lists(const char *list, const char *word)
{
    const size_t length = strlen(word);
    for (const char *at = strstr(list, word); at; at = strstr(at + 1, word)) {
        if ((at == list || at[-1] == ',') && (at[length] == ',' || at[length] == '\0')) {
            return true;
        }
    }
    return false;
}

/* A container mounts only the part `top` of the tree. Returns what `group` adds to that. */
static const char *below(const char *top, const char *group)
{
    const size_t length = strcmp(top, "/") == 0 ? 0 : strlen(top);
    const bool inside = strncmp(group, top, length) == 0 && group[length] == '/';
    return inside && !strstr(group, "/..") ? group + length : "";
}

static void read_ancestors(ebi_cgroup *least, const char *root, const char *mount,
                           const char *group)
{
    char folder[TEXT_SIZE];
    if (snprintf(folder, sizeof folder, "%s%s%s", root, mount, group) >= TEXT_SIZE) {
        return;
    }
    char *rest = folder + strlen(root) + strlen(mount);
    for (char *end = rest + strlen(rest); end; end = strrchr(rest, '/')) {
        *end = '\0';
        read_group(least, folder);
    }
}

/* Finds where the tree of `controller`, which is empty for version 2, is mounted. A line reads
 * "ID PARENT DEVICE TOP MOUNT ... - TYPE SOURCE OPTIONS". */
static void read_tree(ebi_cgroup *least, const char *root, const char *controller,
                      const char *group)
{
    FILE *mounts = open_in(root, "proc/self/mountinfo");
    if (!mounts) {
        return;
    }
    char line[TEXT_SIZE], top[TEXT_SIZE], mount[TEXT_SIZE], type[16], options[256];
    while (fgets(line, sizeof line, mounts)) {
        const char *tail = strstr(line, " - ");
        if (tail && sscanf(tail, " - %15s %*s %255s", type, options) == 2 &&
            (*controller ? strcmp(type, "cgroup") == 0 && lists(options, controller)
                         : strcmp(type, "cgroup2") == 0) &&
            sscanf(line, "%*s %*s %*s %4095s %4095s", top, mount) == 2) {
            read_ancestors(least, root, mount, below(top, group));
        }
    }
    (void)fclose(mounts);
}

/* A line reads "ID:CONTROLLERS:GROUP". */
ebi_cgroup ebi_cgroup_read(const char *root)
{
    ebi_cgroup least = {HUGE_VAL, HUGE_VAL};
    FILE *groups = open_in(root, "proc/self/cgroup");
    if (!groups) {
        return least;
    }
    char line[TEXT_SIZE];
    while (fgets(line, sizeof line, groups)) {
        static const char *const wanted[] = {"", "memory", "cpu"};
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':');
        char *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group) {
            continue;
        }
        *group++ = '\0';
        for (size_t k = 0; k < sizeof wanted / sizeof wanted[0]; k++) {
            if (*wanted[k] ? lists(controllers, wanted[k]) : !*controllers) {
                read_tree(&least, root, wanted[k], group);
            }
        }
    }
    (void)fclose(groups);
    return least;
}
