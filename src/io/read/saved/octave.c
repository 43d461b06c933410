/* The data of an Octave variable. */
#include "io/read/saved/octave.h"

#include "io/read/formats.h"

typedef struct {
    ebi_reader *r;
    ebi_octave v;
    const char *p;
} parser;

/* Moves to the next word of the data, past line ends and comments; returns whether there is one. */
static bool advance(parser *s)
{
    s->p = ebi_at_line_end(s->p) ? ebi_next_line(s->p) : s->p;
    s->p = ebi_skip(s->p, " \t");
    return s->p < s->v.end;
}

static eb_status read_number(parser *s)
{
    ebi_reader *r = s->r;
    if (!advance(s)) {
        return ebi_refuse(r, s->v.end - 1, "the variable is truncated: it ends after %ld entries",
                          r->seen);
    }
    const char *start = s->p;
    const size_t length = strcspn(start, " \t\n");
    const char *end = ebi_scan_number(&r->number, start, EBI_SYNTAX_PAIR);
    if (end != start + length) {
        return ebi_refuse_number(r, start, start + length);
    }
    if ((!s->v.complex && !fmpq_is_zero(r->number.im)) ||
        (s->v.whole && !fmpz_is_one(fmpq_denref(r->number.re)))) {
        return ebi_refuse(r, start, "the type is %s, but the value is \"%s\"",
                          ebi_excerpt_of_line(s->v.type).text, ebi_excerpt_of(start, length).text);
    }
    s->p = end;
    return EB_OK;
}

/* Sets *out to an index, from 0. */
static eb_status read_index(slong *out, parser *s, slong size)
{
    if (!advance(s)) {
        return read_number(s);
    }
    const char *end = ebi_after_count(out, s->p);
    if (!end || !(ebi_is_one_of(*end, " \t") || ebi_ends_line(end)) || *out < 1 || *out > size) {
        return ebi_refuse(s->r, s->p, "\"%s\" is no index from 1 to %ld",
                          ebi_excerpt_of(s->p, strcspn(s->p, " \t\n")).text, size);
    }
    --*out;
    s->p = end;
    return EB_OK;
}

/* `last` is whether the format ends a line after it. */
static eb_status read_entry(parser *s, slong i, slong j, bool last)
{
    const eb_status status = read_number(s);
    if (status == EB_OK && ebi_at_line_end(s->p) != last) {
        return ebi_refuse(s->r, s->p,
                          "the line has %s numbers than the declared type and size call for",
                          last ? "more" : "fewer");
    }
    return status == EB_OK ? ebi_reader_put(s->r, s->p, i, j) : status;
}

static eb_status read_full(parser *s)
{
    const ebi_octave *v = &s->v;
    eb_status status = EB_OK;
    for (slong k = 0; status == EB_OK && k < v->rows * v->cols; k++) {
        status = v->by_columns
                     ? read_entry(s, k % v->rows, k / v->rows, true)
                     : read_entry(s, k / v->cols, k % v->cols, k % v->cols == v->cols - 1);
    }
    return status;
}

static eb_status read_sparse(parser *s)
{
    eb_status status = EB_OK;
    s->r->distinct = true;
    for (slong k = 0; status == EB_OK && k < s->v.stored; k++) {
        slong i = 0;
        slong j = 0;
        status = read_index(&i, s, s->v.rows);
        status = status == EB_OK ? read_index(&j, s, s->v.cols) : status;
        status = status == EB_OK ? read_entry(s, i, j, true) : status;
    }
    return status;
}

static eb_status read_diagonal(parser *s)
{
    eb_status status = EB_OK;
    for (slong k = 0; status == EB_OK && k < ebi_min(s->v.rows, s->v.cols); k++) {
        status = read_entry(s, k, k, true);
    }
    return status;
}

/* Number k is the place of the 1 in column k, or in row k. */
static eb_status read_permutation(parser *s)
{
    if (!s->v.oriented) {
        return ebi_refuse(s->r, s->v.type,
                          "the permutation lacks a line \"# orient: r\" or \"# orient: c\"");
    }
    const slong n = s->v.rows;
    bool *taken = ebi_alloc(n, sizeof *taken);
    eb_status status = EB_OK;
    for (slong k = 0, place = 0; status == EB_OK && k < n; k++) {
        status = read_index(&place, s, n);
        if (status == EB_OK && taken[place]) {
            status = ebi_refuse(s->r, s->p, "the permutation repeats %ld", place + 1);
        } else if (status == EB_OK) {
            taken[place] = true;
            fmpq_one(s->r->number.re);
            status = ebi_reader_put(s->r, s->p, s->v.by_columns ? place : k,
                                    s->v.by_columns ? k : place);
        }
    }
    flint_free(taken);
    return status;
}

/* Octave computes a range in doubles, and counts its entries with a tolerance. Neither matters if
 * its three numbers are small multiples of 2^-RANGE_PLACES. Sets *out to the multiple. */
enum { RANGE_PLACES = 16, RANGE_BITS = 48 };

static eb_status read_range_number(slong *out, parser *s)
{
    fmpq *x = s->r->number.re;
    const eb_status status = read_number(s);
    fmpq_mul_2exp(x, x, RANGE_PLACES);
    if (status == EB_OK &&
        (!fmpz_is_one(fmpq_denref(x)) || fmpz_bits(fmpq_numref(x)) > RANGE_BITS)) {
        return ebi_refuse(s->r, s->p,
                          "the entries of this range depend on how Octave rounds; save "
                          "it as a matrix, [x]");
    }
    *out = status == EB_OK ? fmpz_get_si(fmpq_numref(x)) : 0;
    return status;
}

static eb_status read_range(parser *s)
{
    slong base = 0;
    slong limit = 0;
    slong step = 0;
    eb_status status = read_range_number(&base, s);
    status = status == EB_OK ? read_range_number(&limit, s) : status;
    status = status == EB_OK ? read_range_number(&step, s) : status;
    if (status != EB_OK || step == 0 || (step > 0 ? limit < base : limit > base)) {
        return status != EB_OK ? status : ebi_refuse(s->r, s->p, "the range is empty");
    }
    const slong count = (limit - base) / step + 1;
    status = ebi_reader_begin(s->r, s->p, 1, count, (double)count);
    for (slong k = 0; status == EB_OK && k < count; k++) {
        fmpq_set_si(s->r->number.re, base + k * step, UWORD(1) << RANGE_PLACES);
        status = ebi_reader_put(s->r, s->p, 0, k);
    }
    return status;
}

static eb_status read_matrix(parser *s)
{
    const ebi_octave *v = &s->v;
    if (v->rank != 2 || v->rows < 0 || v->cols < 0 ||
        (v->layout == EBI_OCTAVE_SPARSE && v->stored < 0) ||
        (v->layout == EBI_OCTAVE_PERMUTATION && v->rows != v->cols)) {
        return ebi_refuse(s->r, v->type, "the %s lacks a valid line of its sizes",
                          ebi_excerpt_of_line(v->type).text);
    }
    const eb_status status = ebi_reader_begin(s->r, v->type, v->rows, v->cols, 0);
    return status != EB_OK                       ? status
           : v->layout == EBI_OCTAVE_SPARSE      ? read_sparse(s)
           : v->layout == EBI_OCTAVE_DIAGONAL    ? read_diagonal(s)
           : v->layout == EBI_OCTAVE_PERMUTATION ? read_permutation(s)
                                                 : read_full(s);
}

eb_status ebi_read_octave(ebi_reader *r, const char *first)
{
    parser s = {.r = r};
    eb_status status = ebi_octave_choose(&s.v, r, first);
    if (status != EB_OK) {
        return status;
    }
    ebi_note_preamble(r, first);
    s.p = s.v.data;
    if (s.v.whole) {
        r->number.flags &= ~(unsigned)EB_READ_AS_DOUBLE;
    }
    status = s.v.layout == EBI_OCTAVE_RANGE ? read_range(&s) : read_matrix(&s);
    if (status == EB_OK && advance(&s)) {
        return ebi_refuse(r, s.p, "more data follows than the declared size calls for");
    }
    return status;
}
