#include "request/result.h"

enum { MOST_PARTS = 8 };

/* One of the three pointers is set. */
typedef struct {
    const char *name;
    eb_balls *balls;
    eb_exact *matrix;
    slong *integers;
    slong count;
} named_part;

struct eb_result {
    named_part parts[MOST_PARTS];
    int count;
};

eb_result *ebi_result_new(void)
{
    return ebi_alloc(1, sizeof(eb_result));
}

void eb_result_free(eb_result *result)
{
    for (int k = 0; result && k < result->count; k++) {
        named_part *part = result->parts + k;
        if (part->balls) {
            acb_mat_clear(part->balls->entries);
        }
        flint_free(part->balls);
        eb_exact_free(part->matrix);
        flint_free(part->integers);
    }
    flint_free(result);
}

static named_part *add_part(eb_result *result, const char *name)
{
    named_part *part = result->parts + result->count++;
    part->name = name;
    return part;
}

acb_mat_struct *ebi_result_add_balls(eb_result *result, const char *name, eb_field field)
{
    eb_balls *balls = ebi_alloc(1, sizeof *balls);
    acb_mat_init(balls->entries, 0, 0);
    balls->field = field;
    add_part(result, name)->balls = balls;
    return balls->entries;
}

void ebi_result_add_values(eb_result *result, const char *name, arb_ptr values, slong count)
{
    acb_mat_struct *column = ebi_result_add_balls(result, name, EB_REAL);
    acb_mat_clear(column);
    acb_mat_init(column, count, 1);
    for (slong k = 0; k < count; k++) {
        arb_swap(acb_realref(acb_mat_entry(column, k, 0)), values + k);
    }
}

void ebi_result_add_integers(eb_result *result, const char *name, const slong *integers,
                             slong count)
{
    named_part *part = add_part(result, name);
    part->integers = ebi_alloc(count, sizeof *integers);
    part->count = count;
    for (slong k = 0; k < count; k++) {
        part->integers[k] = integers[k];
    }
}

eb_status ebi_result_add_matrix(eb_result *result, const char *name, const eb_mat *a, eb_ctx *ctx)
{
    return ebi_exact_from_working(&add_part(result, name)->matrix, a, ctx);
}

eb_status ebi_check_balls(slong rows, slong cols, eb_ctx *ctx)
{
    return ebi_check_memory(ctx, (double)rows * (double)cols * sizeof(acb_struct), "the result");
}

static named_part find_part(const eb_result *result, const char *name)
{
    for (int k = 0; k < result->count; k++) {
        if (strcmp(result->parts[k].name, name) == 0) {
            return result->parts[k];
        }
    }
    return (named_part){0};
}

const eb_balls *eb_result_balls(const eb_result *result, const char *part)
{
    return find_part(result, part).balls;
}

const eb_exact *eb_result_matrix(const eb_result *result, const char *part)
{
    return find_part(result, part).matrix;
}

const slong *eb_result_integers(slong *count, const eb_result *result, const char *part)
{
    const named_part found = find_part(result, part);
    *count = found.count;
    return found.integers;
}

slong eb_balls_rows(const eb_balls *balls)
{
    return acb_mat_nrows(balls->entries);
}

slong eb_balls_cols(const eb_balls *balls)
{
    return acb_mat_ncols(balls->entries);
}

bool eb_balls_is_complex(const eb_balls *balls)
{
    return balls->field == EB_COMPLEX;
}
