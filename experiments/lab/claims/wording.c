#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "finding.h"

__attribute__((format(printf, 1, 2))) static lab_phrase phrase(const char *format, ...)
{
    lab_phrase out;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(out.text, sizeof out.text, format, arguments);
    va_end(arguments);
    return out;
}

const char *lab_x_label(const lab_claim *claim)
{
    const char *kernel = claim->series[0].key.kernel;
    const bool gap = strcmp(kernel, "gap") == 0 || strcmp(kernel, "projector") == 0;
    const char *const labels[] = {[LAB_BY_N] = "n",
                                  [LAB_BY_BITS] = "b",
                                  [LAB_BY_BANDWIDTH] = "d",
                                  [LAB_BY_CONDITION] = gap ? "log₂(1/gap)" : "log₂κ",
                                  [LAB_BY_GOAL] = "log₂(1/ε)"};
    return labels[claim->variable];
}

const char *lab_y_label(const lab_claim *claim)
{
    const char *const labels[] = {[LAB_ERROR] = claim->goal ? "error, in units of ε"
                                                            : "error, in units of 2⁻ᵇ",
                                  [LAB_LEAST_BITS] = "least bits that reach ε",
                                  [LAB_FLOPS] = "operations",
                                  [LAB_BITOPS] = "bit operations, modelled"};
    return labels[claim->quantity];
}

const char *lab_role_name(lab_role role)
{
    static const char *const names[] = {"claim", "comparison", "control"};
    return names[role];
}

const char *lab_basis(const lab_claim *claim, const lab_record *record)
{
    if (claim->quantity == LAB_BITOPS || record->estimated) {
        return "modelled";
    }
    return claim->quantity == LAB_FLOPS ? "counted" : "measured";
}

lab_point lab_natural(const lab_claim *claim, lab_point point)
{
    return (lab_point){.x = claim->scale == LAB_LINEAR ? point.x : exp2(point.x),
                       .y = claim->scale == LAB_POWER ? exp2(point.y) : point.y};
}

lab_phrase lab_phrase_estimate(lab_estimate estimate)
{
    if (isnan(estimate.value)) {
        return phrase("none");
    }
    if (isnan(estimate.margin)) {
        return phrase("%s%.4f", estimate.value <= -0.00005 ? "−" : "", fabs(estimate.value));
    }
    return phrase("%s%.2f ± %.2f", estimate.value <= -0.005 ? "−" : "", fabs(estimate.value),
                  estimate.margin);
}

lab_phrase lab_phrase_fit(const lab_claim *claim, lab_scale scale, lab_fit fit)
{
    const lab_phrase slope = lab_phrase_estimate(fit.x);
    if (isnan(fit.x.value)) {
        return slope;
    }
    if (scale == LAB_POWER) {
        return phrase(claim->variable == LAB_BY_CONDITION ? "(%s)^(%s)" : "%s^(%s)",
                      lab_x_label(claim), slope.text);
    }
    return phrase("(%s) %s%s %s %.1f", slope.text, scale == LAB_LINEAR ? "" : "log₂ ",
                  lab_x_label(claim), fit.constant.value < 0 ? "−" : "+", fabs(fit.constant.value));
}

lab_phrase lab_phrase_range(const lab_claim *claim, const lab_record *record)
{
    if (record->count == 0) {
        return phrase("none");
    }
    return phrase("%s = %.0f–%.0f", lab_x_label(claim), lab_natural(claim, record->measured[0]).x,
                  lab_natural(claim, record->measured[record->count - 1]).x);
}

lab_phrase lab_phrase_setup(const lab_finding *finding)
{
    const lab_claim *claim = finding->claim;
    lab_phrase n = {""};
    lab_phrase precision = {""};
    if (claim->variable != LAB_BY_N) {
        n = phrase("n = %ld, ", claim->n[finding->effort]);
    }
    if (claim->goal || (lab_is_cost(claim) && claim->variable == LAB_BY_CONDITION)) {
        precision = phrase("ε = 2^(−%ld), ", claim->goal ? claim->goal : claim->bits);
    } else if (claim->variable != LAB_BY_BITS && claim->variable != LAB_BY_GOAL) {
        precision = phrase("b = %ld, ", claim->bits ? claim->bits : LAB_USUAL_BITS);
    }
    return claim->unrun ? phrase("%s%sby recurrences", n.text, precision.text)
                        : phrase("%s%s%ld seed%s", n.text, precision.text, finding->seeds,
                                 finding->seeds > 1 ? "s" : "");
}
