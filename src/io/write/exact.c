/* An exact matrix as Matrix Market text: as itself, or rounded to decimals. */
#include "matrix/exact.h"

#include <eigball/computed.h>

#include "io/write/writer.h"
#include "matrix/scalars.h"

/* For a count of digits. */
enum { EXACTLY = 0 };

/* Unlike eb_exact_check_hermitian, this asks that mirrored balls be equal. */
static bool equals_adjoint(const eb_exact *a)
{
    bool equal = a->rows == a->cols;
    for (slong j = 0; equal && j < a->cols; j++) {
        for (slong k = a->start[j]; equal && k < a->start[j + 1]; k++) {
            const slong mirror = ebi_exact_find(a, j, a->row[k]);
            equal = ebi_exact_mirrored(a, k, mirror) &&
                    (!a->radius || mag_equal(a->radius + k, a->radius + mirror));
        }
    }
    return equal;
}

static slong first_row(const ebi_market *head, slong j)
{
    return head->symmetry == EBI_MIRROR_NONE ? 0 : j;
}

static ebi_market choose_layout(const eb_exact *a, unsigned flags)
{
    ebi_market head = {.rows = a->rows, .cols = a->cols};
    head.field = a->im ? EBI_MARKET_COMPLEX : EBI_MARKET_REAL;
    if (flags & EB_WRITE_ARRAY) {
        return head;
    }
    if (equals_adjoint(a)) {
        head.symmetry = a->im ? EBI_MIRROR_CONJUGATE : EBI_MIRROR_SAME;
    }
    head.coordinate = 2 * ebi_exact_entries(a) < a->rows * a->cols;
    for (slong j = 0; j < a->cols; j++) {
        for (slong k = a->start[j]; k < a->start[j + 1]; k++) {
            head.entries += a->row[k] >= first_row(&head, j);
        }
    }
    return head;
}

/* Other programs read 1/3 as 1, and 1e400 as infinity. */
static bool needs_extended(const eb_exact *a, slong digits)
{
    EBI_MAGS(size, denominator, largest);
    const fmpq *parts[] = {a->re, a->im, NULL};
    for (int part = 0; parts[part]; part++) {
        for (const fmpq *q = parts[part]; q < parts[part] + ebi_exact_entries(a); q++) {
            if (digits == EXACTLY && ebi_needs_slash(q)) {
                return true;
            }
            mag_set_fmpz(size, fmpq_numref(q));
            mag_set_fmpz_lower(denominator, fmpq_denref(q));
            mag_div(size, size, denominator);
            mag_max(largest, largest, size);
        }
    }
    return (digits == EXACTLY && a->radius) || !ebi_suits_doubles(largest);
}

/* out = |q| 10^-tens, rounded to the nearest integer. */
static void round_at(fmpz_t out, const fmpq_t q, slong tens)
{
    fmpq_t scaled;
    fmpq_init(scaled);
    fmpq_one(scaled);
    ebi_scale_integer(scaled, -tens, -tens);
    fmpz *top = fmpq_numref(scaled);
    fmpz *bottom = fmpq_denref(scaled);
    fmpz_mul(top, top, fmpq_numref(q));
    fmpz_abs(top, top);
    fmpz_mul(bottom, bottom, fmpq_denref(q));
    fmpz_fdiv_qr(out, top, top, bottom);
    fmpz_mul_2exp(top, top, 1);
    fmpz_add_ui(out, out, fmpz_cmp(top, bottom) >= 0);
    fmpq_clear(scaled);
}

static void add_part(ebi_text *text, const fmpq_t q, slong digits)
{
    /* A decimal has no more digits than its numerator and denominator have bits. */
    const slong bits = (slong)(fmpz_bits(fmpq_numref(q)) + fmpz_bits(fmpq_denref(q)));
    if (digits == EXACTLY || fmpq_is_zero(q) || (bits <= digits && !ebi_needs_slash(q))) {
        ebi_text_add_fraction(text, q);
        return;
    }
    fmpz_t rounded;
    fmpz_t limit;
    fmpz_init(rounded);
    fmpz_init_set_ui(limit, 10);
    fmpz_pow_ui(limit, limit, (ulong)digits);
    /* The sizes may each be one too large, so this starts at or below the last place. */
    slong tens = (slong)fmpz_sizeinbase(fmpq_numref(q), 10) -
                 (slong)fmpz_sizeinbase(fmpq_denref(q), 10) - digits - 1;
    for (round_at(rounded, q, tens); fmpz_cmp(rounded, limit) > 0;) {
        round_at(rounded, q, ++tens);
    }
    fmpz_mul_si(rounded, rounded, fmpq_sgn(q));
    ebi_text_add_decimal(text, rounded, tens, true);
    fmpz_clear(rounded);
    fmpz_clear(limit);
}

/* Stored entry k. Its radius, which bounds a modulus, goes with the real part. */
static void add_entry(ebi_text *text, const eb_exact *a, slong k, slong digits)
{
    const bool ball = digits == EXACTLY && a->radius && !mag_is_zero(a->radius + k);
    ebi_text_add(text, ball ? "[" : "");
    add_part(text, a->re + k, digits);
    if (ball) {
        fmpq_t radius;
        fmpq_init(radius);
        mag_get_fmpq(radius, a->radius + k);
        ebi_text_add(text, " +/- ");
        ebi_text_add_fraction(text, radius);
        ebi_text_add(text, "]");
        fmpq_clear(radius);
    }
    if (a->im) {
        ebi_text_add(text, " ");
        add_part(text, a->im + k, digits);
    }
}

static void write_column(ebi_writer *w, const ebi_market *head, const eb_exact *a, slong j,
                         slong digits)
{
    const double done = (double)j / (double)a->cols;
    for (slong k = a->start[j]; head->coordinate && k < a->start[j + 1]; k++) {
        if (a->row[k] >= first_row(head, j)) {
            ebi_write_index(w, a->row[k] + 1);
            ebi_write_index(w, j + 1);
            add_entry(&w->text, a, k, digits);
            ebi_write_line(w, done);
        }
    }
    for (slong i = first_row(head, j); !head->coordinate && i < a->rows; i++) {
        const slong k = ebi_exact_find(a, i, j);
        if (k >= 0) {
            add_entry(&w->text, a, k, digits);
        } else {
            ebi_text_add(&w->text, a->im ? "0 0" : "0");
        }
        ebi_write_line(w, done);
    }
}

static eb_status write_matrix(ebi_writer *w, const eb_exact *a, const char *comment, unsigned flags,
                              slong digits)
{
    const ebi_caller caller = ebi_enter();
    ebi_market head = choose_layout(a, flags);
    head.extended = needs_extended(a, digits);
    const mag_struct zero = {0, 0};
    ebi_write_head(w, &head, comment, (flags & EB_WRITE_ARRAY) && !a->radius ? &zero : NULL);
    for (slong j = 0; w->status == EB_OK && j < a->cols; j++) {
        write_column(w, &head, a, j, digits);
    }
    return ebi_leave(caller, ebi_write_end(w), w->ctx);
}

eb_status eb_write_exact(FILE *stream, const char *name, const eb_exact *a, const char *comment,
                         unsigned flags, eb_ctx *ctx)
{
    ebi_writer w = {.stream = stream, .name = name, .ctx = ctx};
    return write_matrix(&w, a, comment, flags, EXACTLY);
}

/* The comment, then how the file differs from A; for flint_free. */
static char *describe_rounding(const eb_exact *a, const char *comment, slong digits)
{
    EBI_MAGS(widest);
    for (slong k = 0; a->radius && k < ebi_exact_entries(a); k++) {
        mag_max(widest, widest, a->radius + k);
    }
    ebi_text text = {0};
    ebi_text_add(&text, comment ? comment : "");
    ebi_text_add(&text, text.size ? "\nrounded to " : "rounded to ");
    ebi_text_add_integer(&text, &digits);
    ebi_text_add(&text, " significant digits");
    if (a->radius) {
        ebi_text_add(&text, ", from values within ");
        ebi_print_radius(&text, widest);
        ebi_text_add(&text, " of the true ones");
    }
    ebi_text_add(&text, "; results for this file hold for the rounded matrix");
    return text.data;
}

eb_status eb_write_decimals(FILE *stream, const char *name, const eb_exact *a, const char *comment,
                            slong digits, eb_ctx *ctx)
{
    if (digits < 1 || digits > EB_MAX_DIGITS) {
        return ebi_fail(ctx, digits < 1 ? EB_ERR_ARGUMENT : EB_ERR_LIMIT,
                        "the digits must be from 1 to the limit of %d, not %ld", EB_MAX_DIGITS,
                        digits);
    }
    /* 10 < 2^4, and the rest is to spare for entries that cancel. */
    eb_exact *evaluated = NULL;
    eb_status status = a->computed ? eb_exact_evaluate(&evaluated, a, 4 * digits + 64, ctx) : EB_OK;
    if (status != EB_OK) {
        return status;
    }
    const ebi_caller caller = ebi_enter();
    a = evaluated ? evaluated : a;
    char *description = describe_rounding(a, comment, digits);
    ebi_writer w = {.stream = stream, .name = name, .ctx = ctx};
    status = write_matrix(&w, a, description, 0, digits);
    flint_free(description);
    eb_exact_free(evaluated);
    return ebi_leave(caller, status, ctx);
}
