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

#endif
