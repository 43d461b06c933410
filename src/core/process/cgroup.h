/* The limits that Linux's control groups, of version 1 or 2, put on this process. */
#ifndef EBI_CORE_PROCESS_CGROUP_H
#define EBI_CORE_PROCESS_CGROUP_H

/* Each is HUGE_VAL where there is no limit. */
typedef struct {
    double bytes, cores;
} ebi_cgroup;

/* The least limits of the process's groups and their ancestors. `root` goes before every path, and
 * is empty but in tests. */
ebi_cgroup ebi_cgroup_read(const char *root);

#endif
