/* Jobs in a folder of the test's own. */
#ifndef TESTS_SOLVE_SHARES_FOLDER_H
#define TESTS_SOLVE_SHARES_FOLDER_H

#include "solve/spectra.h"

/* It is emptied by each call, and goes when the test ends. */
const char *empty_folder(void);

/* Each share takes the next product kernel. Returns the worst status. */
eb_status solve_shares(const char *folder, slong count, const eb_exact *a, const eb_query *query,
                       unsigned flags);

/* `out` is initialised here. The faults, a line each, are in `faults` until the next call. */
eb_status merge_folder(eb_spectrum *out, const char *folder, bool vectors);
extern char faults[];

#endif
