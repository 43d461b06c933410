/* The version of these headers. eb_version() gives that of the library in use. */
#ifndef EIGBALL_VERSION_H
#define EIGBALL_VERSION_H

#define EB_VERSION_MAJOR 1
#define EB_VERSION_MINOR 1
#define EB_VERSION_PATCH 0
#define EB_VERSION_STRING "1.1.0"

/* Later versions have larger numbers: #if EB_VERSION >= EB_VERSION_NUMBER(1, 1, 0) */
#define EB_VERSION_NUMBER(major, minor, patch) (10000 * (major) + 100 * (minor) + (patch))
#define EB_VERSION EB_VERSION_NUMBER(EB_VERSION_MAJOR, EB_VERSION_MINOR, EB_VERSION_PATCH)

#ifdef __cplusplus
extern "C" {
#endif

/* The threads that eb_ctx_set_threads granted. For 0 that is one for each core, but no more than
 * OMP_NUM_THREADS and the CPU quota of the process's control group. A limit on address space
 * (`ulimit -v` or `-d`) lowers any request to one thread, and one more for each free GiB. */
struct eb_ctx;
int eb_ctx_threads(const struct eb_ctx *ctx);

#ifdef __cplusplus
}
#endif

#endif
