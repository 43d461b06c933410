/* Balls and complex numbers, made of real literals.
 *
 *     number = sum | "(" sum ")" | "(" ball "," ball ")"
 *     sum    = term | real-term ("+" | "-") imaginary-term
 *     term   = ball | [ball ["*"]] unit
 *     ball   = real ["+/-" real] | "[" [real] "+/-" real "]"                                  */
#include "io/number/number.h"

#include "io/expression/expression.h"

void ebi_number_init(ebi_number *x, unsigned flags)
{
    fmpq *parts = _fmpq_vec_init(2);
    *x = (ebi_number){.re = parts, .im = parts + 1, .flags = flags};
}

void ebi_number_clear(ebi_number *x)
{
    _fmpq_vec_clear(x->re, 2);
    ebi_expression_free(x->expression);
}

static const char *spaces(const char *p)
{
    return ebi_skip(p, " ");
}

static bool is_sign(char c)
{
    return c == '+' || c == '-';
}

/* The next mag from q >= 0 in that direction, so that a radius reads back as it was written. */
static void round_radius(mag_t out, const fmpq_t q, arf_rnd_t direction)
{
    arf_t bound;
    fmpz_t mantissa;
    fmpz_t exponent;
    arf_init(bound);
    fmpz_init(mantissa);
    fmpz_init(exponent);
    arf_set_fmpq(bound, q, MAG_BITS, direction);
    arf_get_fmpz_2exp(mantissa, exponent, bound);
    mag_set_ui_2exp_si(out, fmpz_get_ui(mantissa), fmpz_get_si(exponent));
    arf_clear(bound);
    fmpz_clear(mantissa);
    fmpz_clear(exponent);
}

const char *ebi_scan_radius(ebi_extent *extent, ebi_number *x, const char *p, unsigned syntax)
{
    fmpq_t value;
    fmpq_init(value);
    const unsigned flags = x->flags;
    x->flags = 0; /* the nearest double might be smaller */
    p = *p == '-' ? NULL : ebi_scan_real(value, x, p, syntax);
    x->flags = flags;
    if (p && !(flags & EB_READ_MIDPOINTS)) {
        round_radius(extent->radius, value, ARF_RND_UP);
        round_radius(extent->real_reach, value, ARF_RND_DOWN);
    }
    fmpq_clear(value);
    return p;
}

static const char *scan_ball(fmpq_t mid, ebi_extent *extent, ebi_number *x, const char *p,
                             unsigned syntax)
{
    if (*p != '[') {
        p = ebi_scan_real(mid, x, p, syntax);
        const char *rest = p ? ebi_match_plus_minus(spaces(p)) : NULL;
        return rest ? ebi_scan_radius(extent, x, spaces(rest), syntax) : p;
    }
    p = spaces(p + 1);
    fmpq_zero(mid);
    p = ebi_match_plus_minus(p) ? p : ebi_scan_real(mid, x, p, syntax);
    p = p ? ebi_match_plus_minus(spaces(p)) : NULL;
    p = p ? ebi_scan_radius(extent, x, spaces(p), syntax) : NULL;
    return p ? ebi_match(spaces(p), "]") : NULL;
}

static const char *scan_unit(const char *p)
{
    if (ebi_lower(*p) != 'i' && ebi_lower(*p) != 'j') {
        return NULL;
    }
    p += p[0] == 'i' && p[1] == 'm' ? 2 : 1;
    return ebi_is_letter(*p) || ebi_is_digit(*p) ? NULL : p;
}

/* Sets *imaginary if the term has a unit. */
static const char *scan_term(fmpq_t mid, ebi_extent *extent, bool *imaginary, ebi_number *x,
                             const char *p, unsigned syntax)
{
    const char *unit = scan_unit(p + is_sign(*p));
    if (unit) {
        fmpq_set_si(mid, *p == '-' ? -1 : 1, 1);
    } else {
        p = scan_ball(mid, extent, x, p, syntax);
        if (!p) {
            return NULL;
        }
        const char *next = syntax & EBI_SYNTAX_SPACES ? spaces(p) : p;
        unit = scan_unit(*next == '*' ? spaces(next + 1) : next);
    }
    *imaginary = unit != NULL;
    return unit ? unit : p;
}

static void join_extents(ebi_number *x, const ebi_extent *real, const ebi_extent *imaginary)
{
    x->extent = ebi_extent_box(real, imaginary);
    x->marks |= EBI_MARK_COMPLEX;
}

/* Adds the imaginary term that follows the real one, which ends at p; returns p if there is none.
 * Where spaces part entries, "2 - 3i" is one entry and "2 -3i" is two, as in MATLAB. */
static const char *scan_imaginary(ebi_number *x, const char *p, unsigned syntax)
{
    const char *sign = spaces(p);
    if (!is_sign(*sign)) {
        return p;
    }
    const char *term = spaces(sign + 1);
    const bool joined = sign == p || term > sign + 1 || (syntax & EBI_SYNTAX_SPACES);
    const bool padded = (syntax & EBI_SYNTAX_NUMPY) && (x->marks & EBI_MARK_POINT);
    if (!joined && !(padded && *ebi_skip(term, "0123456789.e+-") == 'j')) {
        return p;
    }
    ebi_extent extent = {0};
    bool imaginary = false;
    const char *end = scan_term(x->im, &extent, &imaginary, x, term, syntax);
    if (end && imaginary) {
        join_extents(x, &x->extent, &extent);
        p = end;
    } else {
        fmpq_zero(x->im);
    }
    if (*sign == '-') {
        fmpq_neg(x->im, x->im);
    }
    return x->status == EB_OK ? p : NULL;
}

static const char *scan_sum(ebi_number *x, const char *p, unsigned syntax)
{
    bool imaginary = false;
    p = scan_term(x->re, &x->extent, &imaginary, x, p, syntax);
    if (p && imaginary) {
        fmpq_swap(x->re, x->im);
        join_extents(x, &(ebi_extent){0}, &x->extent);
        return p;
    }
    return p ? scan_imaginary(x, p, syntax) : NULL;
}

static const char *scan_parenthesised(ebi_number *x, const char *p, unsigned syntax)
{
    p = scan_sum(x, spaces(p + 1), EBI_SYNTAX_SPACES);
    if (p && !(x->marks & EBI_MARK_COMPLEX)) {
        /* A real number in parentheses is refused: accountants write negative ones so. */
        if (*spaces(p) != ',' || !(syntax & EBI_SYNTAX_PAIR)) {
            return NULL;
        }
        ebi_extent extent = {0};
        p = scan_ball(x->im, &extent, x, spaces(spaces(p) + 1), 0);
        join_extents(x, &x->extent, &extent);
    }
    return p ? ebi_match(spaces(p), ")") : NULL;
}

const char *ebi_scan_number(ebi_number *x, const char *p, unsigned syntax)
{
    fmpq_zero(x->im);
    x->extent = (ebi_extent){0};
    x->marks = 0;
    x->status = EB_OK;
    x->cause = NULL;
    return *p == '(' ? scan_parenthesised(x, p, syntax) : scan_sum(x, p, syntax);
}
