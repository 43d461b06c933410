/* Storage of working matrices. */
#include "matrix/dense.h"

#include "core/block.h"
#include "core/jobs.h"
#include "core/process/memory.h"

double ebi_mat_bytes(slong rows, slong cols, eb_field field, slong bits)
{
    const size_t number = sizeof(__mpfr_struct) + mpfr_custom_get_size(bits);
    return (double)rows * (double)cols * (double)number * (field == EB_COMPLEX ? 2 : 1);
}

_Static_assert(sizeof(ebi_charge) <= EBI_BLOCK_NOTE, "a block keeps its charge");

enum { RUN = 1 << 15 }; /* numbers that one step initialises */

/* The limbs follow the numbers in the block. */
static void format_run(const void *data, slong run, int thread)
{
    const eb_mat *a = data;
    const slong count = a->rows * a->cols * ebi_mat_planes(a);
    const slong size = (slong)mpfr_custom_get_size(a->bits);
    const slong end = ebi_min((run + 1) * RUN, count);
    char *limbs = (char *)(a->re + count);
    (void)thread;
    for (slong k = run * RUN; k < end; k++) {
        mpfr_custom_init_set(a->re + k, MPFR_ZERO_KIND, 0, a->bits, limbs + k * size);
    }
}

static eb_mat create(slong rows, slong cols, eb_field field, slong bits, int threads)
{
    const slong count = rows * cols * (field == EB_COMPLEX ? 2 : 1);
    eb_mat a = {.rows = rows, .cols = cols, .row_step = 1, .col_step = rows, .bits = bits};
    const size_t bytes = (size_t)count * (sizeof *a.re + mpfr_custom_get_size(bits));
    const ebi_charge charge = ebi_memory_charge(bytes);
    a.re = ebi_block_new(&a.block, bytes);
    memcpy(a.block, &charge, sizeof charge);
    a.im = field == EB_COMPLEX ? a.re + rows * cols : NULL;
    ebi_for_each(format_run, &a, (count + RUN - 1) / RUN, count > RUN ? threads : 1, NULL);
    return a;
}

eb_mat ebi_mat_new(slong rows, slong cols, eb_field field, slong bits)
{
    return create(rows, cols, field, bits, 1);
}

eb_mat ebi_mat_new_large(slong rows, slong cols, eb_field field, slong bits, const eb_ctx *ctx)
{
    return create(rows, cols, field, bits, ctx->threads);
}

eb_status eb_mat_init(eb_mat *a, slong rows, slong cols, eb_field field, slong bits, eb_ctx *ctx)
{
    *a = (eb_mat){0};
    if (rows < 0 || cols < 0) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "a matrix cannot be %ld x %ld", rows, cols);
    }
    eb_ctx scratch = *ctx;
    eb_status status = eb_ctx_set_bits(&scratch, bits);
    if (status == EB_OK) {
        status = ebi_check_memory(ctx, ebi_mat_bytes(rows, cols, field, bits), "the matrix");
    }
    if (status == EB_OK) {
        *a = ebi_mat_new(rows, cols, field, bits);
    }
    return status;
}

void eb_mat_clear(eb_mat *a)
{
    if (a->block) {
        ebi_memory_refund(a->block);
        flint_free(a->block);
    }
    *a = (eb_mat){0};
}

eb_mat ebi_mat_copy(const eb_mat *a, slong bits, const eb_ctx *ctx)
{
    eb_mat copy = ebi_mat_new_large(a->rows, a->cols, eb_mat_field(a), bits, ctx);
    ebi_mat_set(&copy, a, ctx);
    return copy;
}

void ebi_mat_set_bits(eb_mat *a, slong bits, const eb_ctx *ctx)
{
    if (a->bits != bits) {
        const eb_mat copy = ebi_mat_copy(a, bits, ctx);
        eb_mat_clear(a);
        *a = copy;
    }
}

eb_status ebi_mat_check(const eb_mat *a, const char *name, slong rows, slong cols, eb_field field,
                        eb_ctx *ctx)
{
    if (a->rows != rows || a->cols != cols) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "%s is %ld x %ld but must be %ld x %ld", name,
                        a->rows, a->cols, rows, cols);
    }
    if (field == EB_COMPLEX && !a->im) {
        return ebi_fail(ctx, EB_ERR_ARGUMENT, "%s is real but must be complex", name);
    }
    return EB_OK;
}

static bool in_range(mpfr_srcptr x)
{
    return !x || !mpfr_regular_p(x) ||
           (mpfr_get_exp(x) >= MPFR_EMIN_DEFAULT && mpfr_get_exp(x) <= MPFR_EMAX_DEFAULT);
}

eb_status ebi_mat_check_range(const eb_mat *a, const char *name, eb_ctx *ctx)
{
    for (slong j = 0; j < a->cols; j++) {
        for (slong i = 0; i < a->rows; i++) {
            if (!in_range(eb_mat_re(a, i, j)) || !in_range(eb_mat_im(a, i, j))) {
                return ebi_fail(
                    ctx, EB_ERR_LIMIT,
                    "the exponent of entry (%ld, %ld) of %s is past MPFR's default range", i + 1,
                    j + 1, name);
            }
        }
    }
    return EB_OK;
}

eb_status ebi_mat_check_finite(const eb_mat *a, const char *name, eb_ctx *ctx)
{
    for (slong j = 0; j < a->cols; j++) {
        for (slong i = 0; i < a->rows; i++) {
            if (!mpfr_number_p(eb_mat_re(a, i, j)) ||
                (a->im && !mpfr_number_p(eb_mat_im(a, i, j)))) {
                return ebi_fail(ctx, EB_ERR_INPUT, "entry (%ld, %ld) of %s is not finite", i + 1,
                                j + 1, name);
            }
        }
    }
    return ebi_mat_check_range(a, name, ctx);
}
