/* Checks that the tests of saved files share. */
#ifndef TESTS_IO_SAVED_SAVED_H
#define TESTS_IO_SAVED_SAVED_H

#include "io/io.h"
#include "io/saved/archive.h"

/* Some note of the latest read has this text. */
void require_latest_note(const char *text);
/* Reads the bytes as FILE:variable; NULL after a failure. */
eb_exact *read_named(const void *data, size_t size, const char *variable);

/* These free the bytes. */
void require_file(test_bytes file, const char *expected);
void require_file_refused(test_bytes file, eb_status status, const char *message);

#endif
