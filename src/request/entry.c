/* Entries from text: an expression, or the literals that expressions lack. */
#include "io/number/number.h"
#include "request/result.h"

static eb_status add_literal(eb_builder *builder, slong row, slong col, const char *text,
                             eb_ctx *ctx)
{
    ebi_number x;
    ebi_number_init(&x, 0);
    const char *end = ebi_scan_number(&x, ebi_skip(text, " "), EBI_SYNTAX_SPACES);
    const eb_status status =
        end && *ebi_skip(end, " ") == '\0'
            ? ebi_builder_put(builder, row, col, x.re, x.marks & EBI_MARK_COMPLEX ? x.im : NULL,
                              &x.extent, ctx)
            : ebi_explain_number(&x, text, strlen(text), ctx);
    ebi_number_clear(&x);
    return status;
}

eb_status eb_builder_add_text(eb_builder *builder, slong row, slong col, const char *text,
                              eb_ctx *ctx)
{
    return strstr(text, "+/-") || strstr(text, "\u00b1") || strstr(text, "0x")
               ? add_literal(builder, row, col, text, ctx)
               : eb_builder_add_expression(builder, row, col, text, ctx);
}

/* The text as a 1 x 1 matrix without computed entries. */
static eb_status evaluate(eb_exact **out, const char *text, slong bits, eb_ctx *ctx)
{
    eb_builder *builder = NULL;
    eb_status status = eb_builder_new(&builder, 1, 1, ctx);
    status = status == EB_OK ? eb_builder_add_text(builder, 0, 0, text, ctx) : status;
    status = ebi_builder_end(out, builder, status);
    if (status == EB_OK && eb_exact_is_computed(*out)) {
        eb_exact *computed = *out;
        status = eb_exact_evaluate(out, computed, bits, ctx);
        eb_exact_free(computed);
    }
    return status;
}

eb_entry_kind eb_entry_from_text(acb_t ball, fmpq_t re, fmpq_t im, const char *text, slong bits,
                                 eb_ctx *ctx)
{
    if (!text) {
        acb_indeterminate(ball);
        return EB_ENTRY_BALL;
    }
    eb_exact *entry = NULL;
    if (evaluate(&entry, text, bits, ctx) != EB_OK) {
        return EB_ENTRY_FAILED;
    }
    const eb_entry_kind kind = eb_exact_has_radii(entry) ? EB_ENTRY_BALL : EB_ENTRY_EXACT;
    mag_t radius;
    mag_init(radius);
    eb_exact_get(re, im, radius, entry, 0, 0);
    if (kind == EB_ENTRY_BALL) {
        arb_set_fmpq(acb_realref(ball), re, bits);
        arb_add_error_mag(acb_realref(ball), radius);
    }
    if (kind == EB_ENTRY_BALL && eb_exact_is_complex(entry)) {
        arb_set_fmpq(acb_imagref(ball), im, bits);
        arb_add_error_mag(acb_imagref(ball), radius);
    }
    mag_clear(radius);
    eb_exact_free(entry);
    return kind;
}
