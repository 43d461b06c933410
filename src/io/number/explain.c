/* Saying why a piece of text is no number. */
#include "io/number/number.h"

ebi_excerpt ebi_excerpt_of(const char *p, size_t length)
{
    ebi_excerpt excerpt = {""};
    size_t kept = length;
    if (length >= sizeof excerpt.text) {
        /* The cut falls between characters of UTF-8. */
        for (kept = sizeof excerpt.text - sizeof "..."; kept > 0 && (p[kept] & 0xc0) == 0x80;) {
            kept--;
        }
        memcpy(excerpt.text + kept, "...", sizeof "...");
    }
    for (size_t k = 0; k < kept; k++) {
        excerpt.text[k] = p[k];
        if ((unsigned char)p[k] < ' ' || p[k] == 0x7f) {
            excerpt.text[k] = p[k] == '\t' ? ' ' : '?';
        }
    }
    return excerpt;
}

bool ebi_is_not_finite(const char *p, size_t length)
{
    static const char *const words[] = {
        "nan",     "inf",     "infinity", "\u221e", "na",      "n/a",           "<na>",   "null",
        "none",    "missing", "snan",     "qnan",   "nanq",    "indeterminate", "#n/a",   "#div/0!",
        "#value!", "#num!",   "#ref!",    "#name?", "#null!",  "np.nan",        "np.inf", "nanj",
        "infj",    "nani",    "infi",     "1.#inf", "1.#qnan", "nan(ind)",      "1.#ind", NULL};
    if (length == 2 && memcmp(p, "Na", 2) == 0) {
        return false; /* sodium */
    }
    /* Either part of a complex number or of a ball may be the word. */
    for (size_t start = 0, end = 0; start < length; start = end + 1) {
        const size_t sign = ebi_is_one_of(p[start], "+-");
        if (start == 0 && ebi_find_word(p + sign, length - sign, words) >= 0) {
            return true;
        }
        for (end = start; end < length && !ebi_is_one_of(p[end], "+-()[], ");) {
            end++;
        }
        const char *part = p + start;
        if ((ebi_match(part, "nan") || ebi_match(part, "inf")) &&
            ebi_find_word(part, end - start, words) >= 0) {
            return true;
        }
    }
    return false;
}

/* Digits in groups of three: 1,234.5 or 1 234 or 1'234. */
static bool groups_thousands(const char *p, size_t length)
{
    const char *group = ebi_skip(ebi_skip(p, "+-"), "0123456789");
    const char *digits = ebi_skip(group, ",. '_\u00a0");
    return group > p && digits > group && ebi_skip(digits, "0123456789") == digits + 3 &&
           digits + 3 <= p + length;
}

eb_status ebi_explain_number(const ebi_number *x, const char *p, size_t length, eb_ctx *ctx)
{
    const ebi_excerpt word = ebi_excerpt_of(p, length);
    if (x->status != EB_OK && x->limit) {
        return ebi_fail(ctx, x->status, "\"%s\" %s %d", word.text, x->cause, x->limit);
    }
    if (x->status != EB_OK) {
        return ebi_fail(ctx, x->status, "\"%s\" %s", word.text, x->cause);
    }
    if (ebi_is_not_finite(p, length)) {
        return ebi_fail(ctx, EB_ERR_INPUT, "\"%s\" is not finite", word.text);
    }
    const char *hint = "";
    if (ebi_match(p, "...") || ebi_match(p, "\u2026")) {
        hint = ": the matrix was printed with entries left out";
    } else if (length < sizeof word.text && groups_thousands(p, length) &&
               ebi_skip(p, "+-0123456789,. '_\u00a0") >= p + length) {
        hint = ": write it without thousands separators";
    }
    return ebi_fail(ctx, EB_ERR_INPUT, "\"%s\" is not a number%s", word.text, hint);
}
