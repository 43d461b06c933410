/* The commands and their options. Parsing, help, the manual page and completion all follow these
 * two tables. */
#ifndef CLI_TABLE_H
#define CLI_TABLE_H

#include "cli/common/program.h"

typedef enum {
    OPTION_INDEX,
    OPTION_LOWEST,
    OPTION_HIGHEST,
    OPTION_COUNT_BELOW,
    OPTION_INTERVAL,
    OPTION_SHIFT,
    OPTION_PENCIL,
    OPTION_DENSITY,
    OPTION_OUTPUT,
    OPTION_PREFIX,
    OPTION_VECTORS,
    OPTION_LEFT,
    OPTION_RIGHT,
    OPTION_TRANSFORM,
    OPTION_GIVEN_VALUES,
    OPTION_GIVEN_VECTORS,
    OPTION_SEED,
    OPTION_LIST,
    OPTION_DIGITS,
    OPTION_EPS,
    OPTION_BITS,
    OPTION_MAX_BITS,
    OPTION_ROUNDING,
    OPTION_NO_CERTIFY,
    OPTION_PAPER,
    OPTION_METHOD,
    OPTION_ROUTE,
    OPTION_REDUCTION,
    OPTION_MULTIPLY,
    OPTION_CUTOFF,
    OPTION_SYMMETRIZE,
    OPTION_AS_DOUBLE,
    OPTION_MIDPOINTS,
    OPTION_FORMAT,
    OPTION_THREADS,
    OPTION_MAX_MEMORY,
    OPTION_STATS,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_MANUAL,
    OPTION_END
} cli_option_id;

typedef enum { FORMAT_TEXT, FORMAT_JSON, FORMAT_CSV } cli_format;

extern const cli_option cli_options[OPTION_END];

#endif
