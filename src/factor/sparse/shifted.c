/* The factorization at a shift in sparse storage. */
#include "factor/sparse/shifted.h"

#include "core/random.h"
#include "factor/dense/factor.h"
#include "factor/storage.h"
#include "matrix/doubles.h"
#include "matrix/scalars.h"

enum { GUARD = 2 };

static slong guard(__attribute__((unused)) slong n)
{
    return GUARD;
}

/* Doubles have no bits to spare for a margin that no count needs. */
static slong factor(ebi_shifted *f, bool definite, eb_ctx *ctx)
{
    const int planes = ebi_form_planes(&f->form);
    const bool margin = f->counts || definite || f->bits != EBI_DOUBLES;
    const ebi_placed_form m = {&f->form, f->scale, f->form.layout->order.place,
                               margin ? f->side : 0, f->accuracy};
    const slong failed = ebi_ldl_factor(&f->ldl, &m, f->bits, definite, ctx);
    f->failed = failed < 0 ? EBI_NO_PIVOT_FAILED : failed / planes;
    slong negatives = f->side < 0 ? planes - 1 : 0;
    for (slong i = 0; i < f->ldl.l.n; i++) {
        negatives += ebi_numbers_negative(&f->ldl.d, i);
    }
    f->negatives = negatives / planes;
    return failed < 0 ? ebi_ldl_growth(&f->ldl, f->counts || definite) : 0;
}

/* Real factors take the two parts of a complex vector in turn. */
void ebi_shifted_apply_doubles(double *x, int planes, ebi_ldl_operation operation,
                               const ebi_shifted *f, const eb_ctx *ctx)
{
    const int *place = f->form.layout->order.place;
    const slong own = ebi_form_planes(&f->form);
    ebi_numbers y = ebi_numbers_new(f->ldl.l.n, EBI_DOUBLES);
    for (slong first = 0; first < planes; first += own) {
        for (slong p = 0; p < own; p++) {
            for (slong i = 0; i < f->form.a->rows; i++) {
                y.fast[own * place[i] + p] = x[planes * i + first + p];
            }
        }
        ebi_ldl_apply(&y, operation, &f->ldl, ctx);
        for (slong p = 0; p < own; p++) {
            for (slong i = 0; i < f->form.a->rows; i++) {
                x[planes * i + first + p] = y.fast[own * place[i] + p];
            }
        }
    }
    ebi_numbers_clear(&y);
}

/* Between a column, which is real if the factors are, and the places of its parts. */
static void exchange(eb_mat *placed, eb_mat *x, const int *place, bool back)
{
    const slong planes = ebi_mat_planes(x);
    for (slong k = 0; k < planes * x->rows; k++) {
        const slong i = k / planes;
        mpfr_ptr part = k % planes ? eb_mat_im(x, i, 0) : eb_mat_re(x, i, 0);
        mpfr_ptr there = placed->re + planes * place[i] + k % planes;
        mpfr_set(back ? part : there, back ? there : part, MPFR_RNDN);
    }
}

static void apply_precisely(eb_mat *x, ebi_ldl_operation operation, const ebi_shifted *f,
                            const eb_ctx *ctx)
{
    const bool apart = ebi_mat_planes(x) > ebi_form_planes(&f->form);
    ebi_numbers y = ebi_numbers_new(f->ldl.l.n, f->bits);
    for (int p = 0; p < (apart ? 2 : 1); p++) {
        eb_mat part = apart ? ebi_mat_plane(x, p) : *x;
        exchange(&y.precise, &part, f->form.layout->order.place, false);
        ebi_ldl_apply(&y, operation, &f->ldl, ctx);
        exchange(&y.precise, &part, f->form.layout->order.place, true);
    }
    ebi_numbers_clear(&y);
}

void ebi_shifted_apply(eb_mat *x, ebi_ldl_operation operation, const ebi_shifted *f,
                       const eb_ctx *ctx)
{
    double *fast =
        ebi_alloc(f->bits == EBI_DOUBLES ? x->rows * ebi_mat_planes(x) : 0, sizeof *fast);
    for (slong j = 0; j < x->cols && !ebi_cancelled(ctx); j++) {
        eb_mat column = ebi_mat_columns(x, j, 1);
        if (f->bits == EBI_DOUBLES) {
            const slong exponent = ebi_mat_exponent(&column);
            ebi_mat_get_doubles(fast, x, j, exponent);
            ebi_shifted_apply_doubles(fast, ebi_mat_planes(x), operation, f, ctx);
            ebi_mat_set_doubles(x, j, fast, exponent);
        } else {
            apply_precisely(&column, operation, f, ctx);
        }
    }
    flint_free(fast);
}

static void solve(eb_mat *x, const ebi_shifted *f, eb_ctx *ctx)
{
    ebi_shifted_apply(x, EBI_LDL_INVERSE, f, ctx);
}

/* M^-1 times a random vector has a length of about the Frobenius norm of M^-1. */
static slong loss(const ebi_shifted *f, eb_ctx *ctx)
{
    const slong n = f->ldl.l.n;
    uint64_t seed = 1;
    ebi_numbers x = ebi_numbers_new(n, f->bits);
    for (slong i = 0; i < n; i++) {
        const double entry = ebi_random_double(&seed);
        if (x.fast) {
            x.fast[i] = entry;
        } else {
            mpfr_set_d(x.precise.re + i, entry, MPFR_RNDN);
        }
    }
    ebi_ldl_apply(&x, EBI_LDL_INVERSE, &f->ldl, ctx);
    EBI_MAGS(size, squares);
    for (slong i = 0; i < n; i++) {
        ebi_numbers_size(size, &x, i);
        mag_addmul(squares, size, size);
    }
    ebi_numbers_clear(&x);
    return mag_cmp_2exp_si(squares, EB_MAX_BITS) > 0 ? EB_MAX_BITS
                                                     : fmpz_get_si(MAG_EXPREF(squares)) / 2 + 2;
}

static void witness(eb_mat *x, const ebi_shifted *f, eb_ctx *ctx)
{
    for (slong i = 0; i < x->rows; i++) {
        mpfr_set_ui(eb_mat_re(x, i, 0), f->form.layout->order.place[i] == f->failed, MPFR_RNDN);
    }
    ebi_shifted_apply(x, EBI_LDL_BACK, f, ctx);
}

const ebi_storage ebi_storage_sparse = {guard, ebi_layout_check, factor, solve, loss, witness};
