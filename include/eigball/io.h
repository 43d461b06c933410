/* Reading and writing numbers and matrices. docs/formats.md describes the formats. */
#ifndef EIGBALL_IO_H
#define EIGBALL_IO_H

#include <eigball/exact.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Limits on input, beside those of core.h; past one a reader returns EB_ERR_LIMIT. */
enum {
    EB_MAX_INPUT_BYTES = 2000000000, /* of a file, and of its content once unpacked */
    EB_MAX_NUMBER_LENGTH = 2000000,  /* characters in one number */
    EB_MAX_DECIMAL_EXPONENT = 1000000,
    EB_MAX_EXPONENT_DIGITS = 30000000, /* that exponents past 1000 add to one file */
    EB_MAX_NESTING = 32                /* of brackets, and of gzip within gzip */
};

/* Flags of the readers, to be joined with |. */
enum {
    EB_READ_AS_DOUBLE = 1, /* a decimal stands for the double nearest to it */
    EB_READ_MIDPOINTS = 2  /* radii are dropped: those of balls, and a "% radius:" line */
};

/* Reads a matrix exactly: Matrix Market, a table (plain text, CSV, TSV), brackets, printed
 * coordinates, Octave's text, Harwell-Boeing, NumPy's .npy and .npz or a MAT-file, any of them
 * gzipped, told from the content. A path FILE:NAME picks a variable of FILE. A MAT-file from
 * version 5 on is read in a child process. Time and memory are linear in the input. Sets *out
 * as the constructors of exact.h do. The message starts with the path or `name`, and the line.
 * EB_ERR_INPUT for malformed or ambiguous data, EB_ERR_IO, EB_ERR_LIMIT, EB_CANCELLED. */
eb_status eb_read_file(eb_exact **out, const char *path, unsigned flags, eb_ctx *ctx);
/* Reads to the end of the stream, and leaves it open. */
eb_status eb_read_stream(eb_exact **out, FILE *stream, const char *name, unsigned flags,
                         eb_ctx *ctx);
eb_status eb_read_memory(eb_exact **out, const void *data, size_t size, const char *name,
                         unsigned flags, eb_ctx *ctx);
/* The notes of the latest read with this context, from index 0; NULL past the last. A note is one
 * line that says what was left out of the matrix though it holds a number, or which of two readings
 * was taken. Show them to the user. They are valid until the next read or eb_ctx_reset. */
const char *eb_read_note(const eb_ctx *ctx, size_t index);

/* One number in any form that a matrix entry may take. With `im` NULL a complex number is refused,
 * and with `radius` NULL a ball. EB_ERR_INPUT or EB_ERR_LIMIT. */
eb_status eb_parse_number(fmpq_t re, fmpq_t im, mag_t radius, const char *text, unsigned flags,
                          eb_ctx *ctx);

/* How coarsely a midpoint x may be printed: rounding moves it by at most a quarter of the larger
 * of 10^-digits |x| and `absolute`. A ball that meets a quarter of such a goal thus meets the goal
 * as printed. Digits that the radius makes meaningless are dropped in any case, which widens it by
 * a sixth at most. NULL, or all zero bytes, asks for no more than that. */
typedef struct {
    slong digits;        /* 0 for none */
    mag_srcptr absolute; /* NULL for none */
} eb_accuracy;

/* A ball in decimal. */
typedef struct {
    char *text; /* "[mid +/- rad]", or mid alone when it is exact */
    char *mid;
    char *rad; /* "0" when mid is exact; "inf" when nothing is proved */
} eb_decimal;

/* The printed ball contains x. Whatever the status, `out` is for eb_decimal_clear.
 * EB_ERR_ARGUMENT for a negative count of digits. */
eb_status eb_decimal_init(eb_decimal *out, const arb_t x, const eb_accuracy *accuracy, eb_ctx *ctx);
void eb_decimal_clear(eb_decimal *decimal);

/* Flags of eb_write_exact. */
enum { EB_WRITE_ARRAY = 1 /* every entry, as a general array, whatever the structure */ };

/* The writers give Matrix Market text, and flush the stream. `name` is for messages, and `comment`,
 * unless NULL, follows the banner. EB_ERR_IO or EB_CANCELLED. A file that other programs would
 * misread, for its fractions, balls or range, has the field "extended", which they refuse.
 *
 * eb_write_exact writes decimals where they are exact and fractions elsewhere, so that the file
 * reads back as A. It writes coordinates if A is sparse, and one triangle if A is Hermitian. A
 * computed entry is written as the ball that eb_exact_get gives. */
eb_status eb_write_exact(FILE *stream, const char *name, const eb_exact *a, const char *comment,
                         unsigned flags, eb_ctx *ctx);
/* The same with each midpoint rounded to so many significant digits, as a comment then says. The
 * file reads back as the rounded matrix. EB_ERR_ARGUMENT or EB_ERR_LIMIT for the digits. */
eb_status eb_write_decimals(FILE *stream, const char *name, const eb_exact *a, const char *comment,
                            slong digits, eb_ctx *ctx);
/* An array of midpoints, real if every entry is, under a line "% radius: R". Each entry of every
 * matrix in the balls is within R of the printed one. Such a file reads back as balls. */
eb_status eb_write_balls(FILE *stream, const char *name, const acb_mat_t a, const char *comment,
                         const eb_accuracy *accuracy, eb_ctx *ctx);

/* A set of files that appear together and whole, or not at all. */
typedef struct eb_output eb_output;

/* NULL when out of memory. */
eb_output *eb_output_new(void);
/* A stream, owned by the set, to a temporary file beside `path`. A symbolic link is followed, and
 * an existing file keeps its permissions. A pipe, a device or /dev/stdout is written directly.
 * EB_ERR_IO if the file cannot be written; EB_ERR_ARGUMENT if it is in the set already. */
eb_status eb_output_open(FILE **stream, eb_output *output, const char *path, eb_ctx *ctx);
/* Closes the streams and, if every byte reached the disk, gives the files their names. After
 * EB_ERR_IO or EB_CANCELLED the former files are as they were. */
eb_status eb_output_commit(eb_output *output, eb_ctx *ctx);
/* Removes the temporary files. Safe in a signal handler, at any time before eb_output_free. */
void eb_output_discard(const eb_output *output);
/* Discards what was not committed. Both accept NULL. */
void eb_output_free(eb_output *output);

#ifdef __cplusplus
}
#endif

#endif
