/* Values of options that both programs take. A failure has been reported. */
#ifndef CLI_VALUES_H
#define CLI_VALUES_H

#include "cli/common/program.h"

const char *cli_method_name(size_t index);
const char *cli_reduction_name(size_t index);
const char *cli_multiply_name(size_t index);
const char *cli_rounding_name(size_t index);

/* The next two take settings by name, and NULL for a default. The first refuses a rounding that the
 * run would not follow. The second says so where a run at b bits carries more. */
eb_status cli_check_rounding(const char *rounding, const char *method, const char *multiply);
void cli_note_longer_numbers(const char *method, const char *multiply);

/* A whole number in decimal. One too large for a word gives `overflow`. */
eb_status cli_parse_integer(slong *out, const char *text, const char *what, eb_status overflow);
eb_status cli_parse_seed(uint64_t *out, const char *text);
/* A real number, exactly. */
eb_status cli_parse_real(fmpq_t out, const char *text, const char *what, eb_ctx *ctx);
/* Applies NAME=VALUE. */
eb_status cli_set_cutoff(eb_ctx *ctx, const char *text);

#endif
