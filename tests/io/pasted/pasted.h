/* Checks of pasted text that look at the notes too. */
#ifndef TESTS_IO_PASTED_PASTED_H
#define TESTS_IO_PASTED_PASTED_H

#include "io/io.h"

/* An input, its matrix in the notation of test_exact, and a part of one of its notes; NULL if it
 * must leave none. */
typedef struct {
    const char *input, *expected, *note;
} reading;

void require_note(const char *input, const char *note);
void require_readings(const reading *readings, int count);

#endif
