/* A matrix of balls as an array of midpoints under one radius.
 *
 * As all entries share the radius, all are rounded to one tolerance: that of the smallest entry
 * known to be nonzero. The radius is then known before any entry is printed. */
#include "io/write/writer.h"
#include "matrix/scalars.h"

typedef struct {
    const acb_mat_struct *a;
    const eb_accuracy *accuracy;
    slong parts; /* 1 if every entry is real, else 2 */
    mag_ptr radius, tolerance;
    ebi_rounder rounder;
} job;

/* Entries are counted down the columns. */
static acb_srcptr entry_at(const job *j, slong k)
{
    return acb_mat_entry(j->a, k % acb_mat_nrows(j->a), k / acb_mat_nrows(j->a));
}

static arb_srcptr part_of(acb_srcptr z, slong part)
{
    return part ? acb_imagref(z) : acb_realref(z);
}

/* Where nothing is proved the midpoint decides. */
static bool is_real(acb_srcptr z)
{
    const arb_struct *im = acb_imagref(z);
    return arf_is_zero(arb_midref(im)) && mag_is_special(arb_radref(im));
}

static void survey(job *j, slong count)
{
    mag_t size;
    mag_t least;
    mag_init(size);
    mag_init(least);
    for (slong k = 0; k < count; k++) {
        acb_srcptr z = entry_at(j, k);
        j->parts = is_real(z) ? j->parts : 2;
        mag_hypot(size, arb_radref(acb_realref(z)), arb_radref(acb_imagref(z)));
        mag_max(j->radius, j->radius, size);
        if (!acb_is_finite(z)) {
            mag_inf(j->radius);
            continue;
        }
        acb_get_mag_lower(size, z);
        if (!mag_is_zero(size) && (mag_is_zero(least) || mag_cmp(size, least) < 0)) {
            mag_swap(least, size);
        }
    }
    ebi_print_tolerance(j->tolerance, least, j->radius, j->accuracy);
    mag_clear(size);
    mag_clear(least);
}

static bool suits_doubles(const job *j, slong count)
{
    EBI_MAGS(size, largest);
    for (slong k = 0; k < count * j->parts; k++) {
        arf_get_mag(size, arb_midref(part_of(entry_at(j, k / j->parts), k % j->parts)));
        if (mag_is_finite(size)) {
            mag_max(largest, largest, size);
        }
    }
    return ebi_suits_doubles(largest);
}

/* Adds one part; returns whether that is certainly exact. */
static bool add_part(ebi_text *text, mag_t error, arb_srcptr x, job *j)
{
    if (mag_is_inf(j->radius)) {
        ebi_print_midpoint(text, error, x, j->accuracy, &j->rounder);
    } else if (arb_is_exact(x) && ebi_print_exactly(text, arb_midref(x), j->tolerance)) {
        mag_zero(error);
        return true;
    } else {
        ebi_print_rounded(text, error, arb_midref(x), j->tolerance, &j->rounder);
    }
    return false;
}

/* Widens the radius by the tolerance of each part, unless all print exactly. */
static void allow_for_rounding(job *j, slong count)
{
    ebi_text scratch = {0};
    mag_t error;
    mag_init(error);
    bool exact = true;
    for (slong k = 0; exact && k < count * j->parts; k++) {
        scratch.size = 0;
        exact = add_part(&scratch, error, part_of(entry_at(j, k / j->parts), k % j->parts), j);
    }
    if (!exact) {
        mag_set_ui(error, (ulong)j->parts);
        mag_sqrt(error, error);
        mag_addmul(j->radius, error, j->tolerance);
    }
    flint_free(scratch.data);
    mag_clear(error);
}

static void write_entries(ebi_writer *w, job *j, slong count)
{
    mag_t error;
    mag_init(error);
    for (slong k = 0; w->status == EB_OK && k < count; k++) {
        for (slong part = 0; part < j->parts; part++) {
            ebi_text_add(&w->text, part ? " " : "");
            add_part(&w->text, error, part_of(entry_at(j, k), part), j);
            if (mag_is_finite(j->radius) && mag_cmp(error, j->tolerance) > 0) {
                w->status = ebi_fail(w->ctx, EB_ERR_LIMIT, "an entry has too many digits to print");
            }
        }
        ebi_write_line(w, (double)k / (double)count);
    }
    mag_clear(error);
}

eb_status eb_write_balls(FILE *stream, const char *name, const acb_mat_t a, const char *comment,
                         const eb_accuracy *accuracy, eb_ctx *ctx)
{
    if (ebi_check_accuracy(accuracy, ctx) != EB_OK) {
        return EB_ERR_ARGUMENT;
    }
    const ebi_caller caller = ebi_enter();
    ebi_market head = {.rows = acb_mat_nrows(a), .cols = acb_mat_ncols(a)};
    const slong count = head.rows * head.cols;
    mag_ptr bounds = ebi_mag_vec(2);
    job j = {.a = a, .accuracy = accuracy, .parts = 1, .radius = bounds, .tolerance = bounds + 1};
    ebi_rounder_init(&j.rounder);
    survey(&j, count);
    allow_for_rounding(&j, count);
    head.field = j.parts == 2 ? EBI_MARKET_COMPLEX : EBI_MARKET_REAL;
    head.extended = !suits_doubles(&j, count);
    ebi_writer w = {.stream = stream, .name = name, .ctx = ctx};
    ebi_write_head(&w, &head, comment, j.radius);
    write_entries(&w, &j, count);
    ebi_rounder_clear(&j.rounder);
    _mag_vec_clear(bounds, 2);
    return ebi_leave(caller, ebi_write_end(&w), ctx);
}
