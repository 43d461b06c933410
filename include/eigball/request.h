/* Drivers and kernels by name, for bindings from other languages. Requests and results are opaque,
 * so later releases can add tasks, options and parts, and a caller needs no struct, enum or inline
 * function of the library's, nor any type of FLINT's. docs/api.md lists the names. */
#ifndef EIGBALL_REQUEST_H
#define EIGBALL_REQUEST_H

#include <eigball/computed.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A task, such as "eig", with its options. */
typedef struct eb_request eb_request;
/* Named parts: each a matrix of balls, an exact matrix or a list of integers. */
typedef struct eb_result eb_result;
/* A matrix of real or complex balls. A list of values is one column. */
typedef struct eb_balls eb_balls;

/* The tasks; NULL past the last. */
const char *eb_task_name(size_t index);

/* Sets *out to a request for eb_request_free, or to NULL with EB_ERR_ARGUMENT. */
eb_status eb_request_new(eb_request **out, const char *task, eb_ctx *ctx);
void eb_request_free(eb_request *request);

/* EB_ERR_ARGUMENT for an option that the task lacks, or a value of another kind. A matrix is
 * borrowed until the last run. Text is a word, or a rational number as for eb_parse_number. */
eb_status eb_request_set_matrix(eb_request *request, const char *option, const eb_exact *value,
                                eb_ctx *ctx);
eb_status eb_request_set_integer(eb_request *request, const char *option, slong value, eb_ctx *ctx);
eb_status eb_request_set_text(eb_request *request, const char *option, const char *value,
                              eb_ctx *ctx);

/* Returns the status of the task's driver or kernel. After EB_OK or EB_NOT_REACHED *out is a result
 * for eb_result_free, which owes nothing to the request; after any other status it is NULL. */
eb_status eb_request_run(eb_result **out, const eb_request *request, eb_ctx *ctx);
void eb_result_free(eb_result *result);

/* A part, which lives as long as the result; NULL if there is none of that name and kind. */
const eb_balls *eb_result_balls(const eb_result *result, const char *part);
const eb_exact *eb_result_matrix(const eb_result *result, const char *part);
const slong *eb_result_integers(slong *count, const eb_result *result, const char *part);

slong eb_balls_rows(const eb_balls *balls);
slong eb_balls_cols(const eb_balls *balls);
bool eb_balls_is_complex(const eb_balls *balls);
/* The doubles nearest to the midpoints, row by row; NaN for a ball that proves nothing. `im` may be
 * NULL. */
eb_status eb_balls_get_doubles(double *re, double *im, const eb_balls *balls, eb_ctx *ctx);

/* The functions below pass numbers as text. Text that they return is for eb_text_free. */
void eb_text_free(char *text);

/* One entry, exactly, as four words: the midpoint and the radius of its real part, and those of its
 * imaginary part. A word is hexadecimal, such as -0x3p-2 or 0x1/0x3, or else inf or -inf. A ball
 * that proves nothing has the radius inf. NULL outside the matrix, and when out of memory. */
char *eb_balls_get_text(const eb_balls *balls, slong row, slong col);
char *eb_exact_get_text(const eb_exact *a, slong row, slong col);

/* What eb_write_exact would write. *out is NULL after a failure. */
eb_status eb_write_text(char **out, const eb_exact *a, eb_ctx *ctx);
/* A real number or ball, read as by eb_parse_number, printed as by eb_decimal_init to that many
 * digits, or for 0 to all that have a meaning. *out is NULL after a failure. */
eb_status eb_format_ball(char **out, const char *ball, slong digits, eb_ctx *ctx);

/* eb_ctx_set_goal_eps for a rational number, which is rounded down. */
eb_status eb_ctx_set_goal_eps_text(eb_ctx *ctx, const char *eps);
/* The fields of eb_ctx_stage; NULL and 0 past the last. eb_ctx_stage_count gives the third. */
const char *eb_ctx_stage_name(const eb_ctx *ctx, size_t index);
double eb_ctx_stage_seconds(const eb_ctx *ctx, size_t index);

/* eb_builder_add_expression; but text with a radius or in hexadecimal, such as "[1 +/- 1e-9]" or
 * "0x1/0x3 + -0x3p-2*I", is one number or ball as for eb_parse_number. */
eb_status eb_builder_add_text(eb_builder *builder, slong row, slong col, const char *text,
                              eb_ctx *ctx);
/* Does the work of an eb_entry_function whose entry is such a text, or for NULL is not known at
 * these bits. `ctx`, which takes the message of a failure, is not that of the call that asked. */
eb_entry_kind eb_entry_from_text(acb_t ball, fmpq_t re, fmpq_t im, const char *text, slong bits,
                                 eb_ctx *ctx);

/* eb_builder_add for `count` entries from arrays. `im` may be NULL. EB_ERR_INPUT names an entry
 * that is not finite; the earlier ones stay added. */
eb_status eb_builder_add_doubles(eb_builder *builder, slong count, const slong *rows,
                                 const slong *cols, const double *re, const double *im,
                                 eb_ctx *ctx);

/* Frees what FLINT and MPFR have cached for the calling thread, which would be lost when it ends.
 * Matrices and results stay valid. */
void eb_thread_cleanup(void);

#ifdef __cplusplus
}
#endif

#endif
