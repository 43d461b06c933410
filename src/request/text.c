/* Numbers and matrices as text. It comes from malloc, so that a lack of memory is reported. */
#include <eigball/io.h>

#include "request/result.h"

void eb_text_free(char *text)
{
    free(text);
}

static void print_integer(FILE *stream, const fmpz_t n)
{
    char *digits = fmpz_get_str(NULL, 16, n);
    const bool negative = digits[0] == '-';
    (void)fprintf(stream, "%s0x%s", negative ? "-" : "", digits + negative);
    flint_free(digits);
}

static void print_float(FILE *stream, const arf_t x)
{
    if (arf_is_inf(x)) {
        (void)fputs(arf_is_pos_inf(x) ? "inf" : "-inf", stream);
        return;
    }
    fmpz_t mantissa;
    fmpz_t exponent;
    fmpz_init(mantissa);
    fmpz_init(exponent);
    arf_get_fmpz_2exp(mantissa, exponent, x);
    print_integer(stream, mantissa);
    (void)fputc('p', stream);
    (void)fmpz_fprint(stream, exponent);
    fmpz_clear(mantissa);
    fmpz_clear(exponent);
}

static void print_radius(FILE *stream, const mag_t radius)
{
    arf_t exact;
    arf_init(exact);
    arf_set_mag(exact, radius);
    (void)fputc(' ', stream);
    print_float(stream, exact);
    arf_clear(exact);
}

static void print_ball(FILE *stream, const arb_t x)
{
    if (arf_is_nan(arb_midref(x))) {
        (void)fputs("0x0p0 inf", stream);
    } else {
        print_float(stream, arb_midref(x));
        print_radius(stream, arb_radref(x));
    }
}

static void print_rational_ball(FILE *stream, const fmpq_t mid, const mag_t radius)
{
    print_integer(stream, fmpq_numref(mid));
    (void)fputc('/', stream);
    print_integer(stream, fmpq_denref(mid));
    print_radius(stream, radius);
}

/* Closes a stream of open_memstream's into *text, which becomes NULL unless it is whole. */
static void close_text(FILE *stream, char **text, bool whole)
{
    whole = !ferror(stream) && whole;
    if (fclose(stream) != 0 || !whole) {
        free(*text);
        *text = NULL;
    }
}

static bool is_inside(slong row, slong col, slong rows, slong cols)
{
    return row >= 0 && row < rows && col >= 0 && col < cols;
}

char *eb_balls_get_text(const eb_balls *balls, slong row, slong col)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = is_inside(row, col, eb_balls_rows(balls), eb_balls_cols(balls))
                       ? open_memstream(&text, &size)
                       : NULL;
    if (!stream) {
        return NULL;
    }
    acb_srcptr entry = acb_mat_entry(balls->entries, row, col);
    print_ball(stream, acb_realref(entry));
    (void)fputc(' ', stream);
    if (eb_balls_is_complex(balls)) {
        print_ball(stream, acb_imagref(entry));
    } else {
        (void)fputs("0x0p0 0x0p0", stream);
    }
    close_text(stream, &text, true);
    return text;
}

char *eb_exact_get_text(const eb_exact *a, slong row, slong col)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = is_inside(row, col, a->rows, a->cols) ? open_memstream(&text, &size) : NULL;
    if (!stream) {
        return NULL;
    }
    fmpq_t re;
    fmpq_t im;
    mag_t radius;
    const mag_struct zero = {0, 0};
    fmpq_init(re);
    fmpq_init(im);
    mag_init(radius);
    eb_exact_get(re, im, radius, a, row, col);
    print_rational_ball(stream, re, radius);
    (void)fputc(' ', stream);
    print_rational_ball(stream, im, eb_exact_is_complex(a) ? radius : &zero);
    fmpq_clear(re);
    fmpq_clear(im);
    mag_clear(radius);
    close_text(stream, &text, true);
    return text;
}

static eb_status lack_memory(eb_ctx *ctx)
{
    return ebi_fail(ctx, EB_ERR_LIMIT, "there is no memory for the text");
}

eb_status eb_write_text(char **out, const eb_exact *a, eb_ctx *ctx)
{
    size_t size = 0;
    *out = NULL;
    FILE *stream = open_memstream(out, &size);
    if (!stream) {
        return lack_memory(ctx);
    }
    const eb_status status = eb_write_exact(stream, "text", a, NULL, 0, ctx);
    close_text(stream, out, status == EB_OK);
    return status == EB_ERR_IO || (status == EB_OK && !*out) ? lack_memory(ctx) : status;
}

/* Enough for a dyadic midpoint to stay exact, and for another to move by far less than the radius
 * or the last digit. */
static slong printing_bits(const fmpq_t mid, const mag_t radius, slong digits)
{
    enum { GUARD_BITS = 64, BITS_PER_DIGIT = 4 };
    const slong length = (slong)(fmpz_bits(fmpq_numref(mid)) + fmpz_bits(fmpq_denref(mid)));
    const slong places = mag_is_zero(radius) ? 0 : -fmpz_get_si(MAG_EXPREF(radius));
    return length + ebi_max(places, 0) + BITS_PER_DIGIT * digits + GUARD_BITS;
}

eb_status eb_format_ball(char **out, const char *ball, slong digits, eb_ctx *ctx)
{
    *out = NULL;
    if (digits < 0 || digits > EB_MAX_DIGITS) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "a ball cannot be printed to %ld digits", digits);
    }
    fmpq_t mid;
    mag_t radius;
    arb_t x;
    eb_decimal decimal = {0};
    fmpq_init(mid);
    mag_init(radius);
    arb_init(x);
    eb_status status = eb_parse_number(mid, NULL, radius, ball, 0, ctx);
    if (status == EB_OK) {
        arb_set_fmpq(x, mid, printing_bits(mid, radius, digits));
        arb_add_error_mag(x, radius);
        status = eb_decimal_init(&decimal, x, &(eb_accuracy){digits, NULL}, ctx);
    }
    if (status == EB_OK) {
        *out = strdup(decimal.text);
        status = *out ? EB_OK : lack_memory(ctx);
    }
    eb_decimal_clear(&decimal);
    fmpq_clear(mid);
    mag_clear(radius);
    arb_clear(x);
    return status;
}
