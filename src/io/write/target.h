/* What the name of an output file stands for. */
#ifndef EBI_IO_WRITE_TARGET_H
#define EBI_IO_WRITE_TARGET_H

#include <limits.h>
#include <stdbool.h>
#include <sys/stat.h>

typedef struct {
    char path[PATH_MAX]; /* absolute and free of links, unless `direct` */
    int descriptor;      /* N for /dev/fd/N and its aliases; else -1 */
    bool direct;         /* it is no regular file, so it cannot be replaced */
    bool exists;
    struct stat info; /* if it exists */
} ebi_target;

/* Follows symbolic links, also to a file that does not exist yet. Returns 0 or an errno. */
int ebi_find_target(ebi_target *target, const char *path);

#endif
