/* Matrix Market: the value of an entry, which must fit the banner's field. */
#include "io/expression/expression.h"
#include "io/read/market.h"

typedef struct {
    const char *start, *end;
    bool real;
} part;

static bool ends_word(const char *p)
{
    return *p == ' ' || *p == '\t' || ebi_at_line_end(p);
}

/* As in MATLAB, "1 - pi" goes on and "1 -pi" does not. */
static bool goes_on(const char *p)
{
    p = ebi_skip(p, " ");
    return (ebi_is_one_of(*p, "*/^") || (ebi_is_one_of(*p, "+-") && p[1] == ' ')) &&
           !ebi_at_line_end(p);
}

static eb_status is_real_computed(bool *real, ebi_reader *r)
{
    eb_builder *builder = NULL;
    eb_status status = eb_builder_new(&builder, 1, 1, r->ctx);
    status = status == EB_OK ? ebi_expression_put(builder, 0, 0, &r->number, r->ctx) : status;
    eb_exact *a = status == EB_OK ? eb_builder_finish(builder) : NULL;
    *real = a && !eb_exact_is_complex(a);
    eb_builder_free(a ? NULL : builder);
    eb_exact_free(a);
    return status;
}

/* A literal or, failing that, an expression. */
static eb_status read_part(part *out, ebi_reader *r, const char *p, const char *what)
{
    ebi_number *x = &r->number;
    *out = (part){ebi_skip(p, " \t"), p, true};
    const char *end = ebi_scan_number(x, out->start, 0);
    if (x->status == EB_OK && (!end || (*end != '\n' && (!ends_word(end) || goes_on(end))))) {
        end = ebi_scan_expression(x, out->start, NULL, 0);
        if (x->status != EB_OK) {
            return ebi_refuse_number(r, out->start, ebi_line_end(p));
        }
    }
    if (!end || !ends_word(end)) {
        const eb_status status = ebi_market_number(r, &out->end, what);
        out->real = fmpq_is_zero(x->im);
        return status;
    }
    out->end = end;
    out->real = fmpq_is_zero(x->im);
    const eb_status status = x->marks & EBI_MARK_COMPUTED ? is_real_computed(&out->real, r) : EB_OK;
    r->fault = status == EB_OK ? NULL : p;
    return status;
}

/* Two parts of which one is computed become one expression. */
static eb_status join_computed(ebi_reader *r, const part *re, const part *im)
{
    const size_t size = (size_t)(im->end - re->start) + sizeof "()+I*()";
    char *text = flint_malloc(size);
    (void)snprintf(text, size, "(%.*s)+I*(%.*s)", (int)(re->end - re->start), re->start,
                   (int)(im->end - im->start), im->start);
    const char *end = ebi_scan_expression(&r->number, text, NULL, 0);
    const bool whole = end && *end == '\0';
    flint_free(text);
    return whole ? EB_OK
                 : ebi_refuse(r, re->start, "these two parts cannot be joined in one expression");
}

/* r->number holds the real part, and receives the imaginary one. */
static eb_status read_imaginary(ebi_reader *r, const part *first, const char **p)
{
    ebi_number *x = &r->number;
    fmpq_t re;
    const ebi_extent real = x->extent;
    const unsigned marks = x->marks;
    part second;
    fmpq_init(re);
    fmpq_swap(re, x->re);
    eb_status status = read_part(&second, r, *p, "the imaginary part");
    if (status == EB_OK && ((x->marks & EBI_MARK_COMPLEX) || !second.real)) {
        status = ebi_refuse(r, *p, "the imaginary part is itself complex");
    }
    if (status == EB_OK && ((marks | x->marks) & EBI_MARK_COMPUTED)) {
        status = join_computed(r, first, &second);
    } else {
        fmpq_swap(x->im, x->re);
        fmpq_swap(x->re, re);
        x->extent = ebi_extent_box(&real, &x->extent);
        x->marks |= EBI_MARK_COMPLEX;
    }
    fmpq_clear(re);
    *p = second.end;
    return status;
}

static bool fits_field(const ebi_market *head, const part *value, const ebi_number *x)
{
    const bool whole = !(x->marks & EBI_MARK_COMPUTED) && fmpz_is_one(fmpq_denref(x->re));
    return value->real && (head->field != EBI_MARKET_INTEGER || whole) &&
           (!head->natural || fmpq_sgn(x->re) >= 0);
}

eb_status ebi_market_value(const ebi_market *head, ebi_reader *r, const char **p)
{
    ebi_number *x = &r->number;
    if (head->field == EBI_MARKET_PATTERN) {
        fmpq_one(x->re); /* the column index left the rest zero */
        return EB_OK;
    }
    part value;
    eb_status status = read_part(&value, r, *p, "the value");
    *p = value.end;
    if (status != EB_OK) {
        return status;
    }
    if (head->field == EBI_MARKET_COMPLEX) {
        const bool both = !value.real || (x->marks & EBI_MARK_COMPLEX);
        status = both ? EB_OK : read_imaginary(r, &value, p);
    } else if (!fits_field(head, &value, x)) {
        return ebi_refuse(r, value.start, "the banner says %s, but the value is \"%s\"",
                          ebi_market_field_name(head),
                          ebi_excerpt_of(value.start, (size_t)(*p - value.start)).text);
    }
    if (status == EB_OK && (x->marks & EBI_MARK_COMPUTED) && !mag_is_zero(head->extent.radius)) {
        return ebi_refuse(r, value.start, "a computed entry cannot take the file's radius");
    }
    return status;
}
