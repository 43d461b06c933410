/* One ball as text. */
#include "io/number/print.h"

static char *join(const char *mid, const char *rad)
{
    ebi_text text = {0};
    const bool exact = strcmp(rad, "0") == 0;
    ebi_text_add(&text, exact ? "" : "[");
    ebi_text_add(&text, mid);
    if (!exact) {
        ebi_text_add(&text, " +/- ");
        ebi_text_add(&text, rad);
        ebi_text_add(&text, "]");
    }
    return text.data;
}

eb_status eb_decimal_init(eb_decimal *out, const arb_t x, const eb_accuracy *accuracy, eb_ctx *ctx)
{
    *out = (eb_decimal){0};
    if (ebi_check_accuracy(accuracy, ctx) != EB_OK) {
        return EB_ERR_ARGUMENT;
    }
    const ebi_caller caller = ebi_enter();
    ebi_text mid = {0};
    ebi_text rad = {0};
    ebi_rounder rounder;
    mag_t radius;
    ebi_rounder_init(&rounder);
    mag_init(radius);
    ebi_print_midpoint(&mid, radius, x, accuracy, &rounder);
    ebi_print_radius(&rad, radius);
    *out = (eb_decimal){join(mid.data, rad.data), mid.data, rad.data};
    ebi_rounder_clear(&rounder);
    mag_clear(radius);
    return ebi_leave(caller, EB_OK, ctx);
}

void eb_decimal_clear(eb_decimal *decimal)
{
    flint_free(decimal->text);
    flint_free(decimal->mid);
    flint_free(decimal->rad);
    *decimal = (eb_decimal){0};
}
