/* An exact matrix as Matrix Market text that reads back as the same matrix. */
#include "matrix/exact.h"
#include "io/write/writer.h"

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

/* Stored entry k. Its radius, which bounds a modulus, goes with the real part. */
static void add_entry(ebi_text *text, const eb_exact *a, slong k)
{
    const bool ball = a->radius && !mag_is_zero(a->radius + k);
    ebi_text_add(text, ball ? "[" : "");
    ebi_text_add_fraction(text, a->re + k);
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
        ebi_text_add_fraction(text, a->im + k);
    }
}

static void write_column(ebi_writer *w, const ebi_market *head, const eb_exact *a, slong j)
{
    const double done = (double)j / (double)a->cols;
    for (slong k = a->start[j]; head->coordinate && k < a->start[j + 1]; k++) {
        if (a->row[k] >= first_row(head, j)) {
            ebi_write_index(w, a->row[k] + 1);
            ebi_write_index(w, j + 1);
            add_entry(&w->text, a, k);
            ebi_write_line(w, done);
        }
    }
    for (slong i = first_row(head, j); !head->coordinate && i < a->rows; i++) {
        const slong k = ebi_exact_find(a, i, j);
        if (k >= 0) {
            add_entry(&w->text, a, k);
        } else {
            ebi_text_add(&w->text, a->im ? "0 0" : "0");
        }
        ebi_write_line(w, done);
    }
}

eb_status eb_write_exact(FILE *stream, const char *name, const eb_exact *a, const char *comment,
                         unsigned flags, eb_ctx *ctx)
{
    const ebi_caller caller = ebi_enter();
    const ebi_market head = choose_layout(a, flags);
    const mag_struct zero = {0, 0};
    ebi_writer w = {.stream = stream, .name = name, .ctx = ctx};
    ebi_write_head(&w, &head, comment, (flags & EB_WRITE_ARRAY) && !a->radius ? &zero : NULL);
    for (slong j = 0; w.status == EB_OK && j < a->cols; j++) {
        write_column(&w, &head, a, j);
    }
    return ebi_leave(caller, ebi_write_end(&w), ctx);
}
