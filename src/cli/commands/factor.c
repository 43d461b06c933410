#include <string.h>

#include "cli/commands/commands.h"
#include "cli/commands/residual.h"
#include "cli/files.h"

enum { LEFT, RIGHT, PERMUTATION, PARTS };

static const struct {
    const char *identity;
    const char *name[PARTS]; /* NULL for a part that is not written */
} kinds[] = {
    [EB_FACTOR_QR] = {"A = Q R", {"Q", "R", NULL}},
    [EB_FACTOR_LU] = {"P A = L U", {"L", "U", "P"}},
    [EB_FACTOR_CHOLESKY] = {"A = L L*", {"L", NULL, NULL}},
};

static const char *kind_name(size_t index)
{
    return eb_factorization_name((eb_factorization)index);
}

static eb_status write_permutation(const cli_file *file, const cli_job *job, const slong *row,
                                   const char *comment)
{
    const slong m = eb_exact_rows(job->a);
    fmpq_t one;
    fmpq_init(one);
    fmpq_one(one);
    eb_builder *builder = NULL;
    eb_status status = eb_builder_new(&builder, m, m, job->ctx);
    for (slong i = 0; status == EB_OK && i < m; i++) {
        status = eb_builder_add(builder, i, row[i], one, NULL, NULL, job->ctx);
    }
    fmpq_clear(one);
    return cli_write_built(file, job, builder, status, comment, cli_sparse_flags(m));
}

static eb_status write_part(const cli_file *file, const cli_job *job, const eb_factors *factors,
                            size_t part, const char *comment)
{
    if (part == PERMUTATION) {
        return write_permutation(file, job, factors->row, comment);
    }
    return cli_write_rounded(file, job, part == LEFT ? &factors->left : &factors->right,
                             factors->digits, comment);
}

static eb_status solve(cli_job *job, eb_factorization kind, const cli_file files[PARTS])
{
    eb_factors factors;
    eb_factors_init(&factors);
    eb_status status = cli_solved(job, eb_factor(&factors, job->a, kind, job->ctx));
    const cli_residual report = {kinds[kind].identity, factors.residual,
                                 kind == EB_FACTOR_QR ? factors.orthogonality : NULL};
    const bool writes = status == EB_OK && cli_residual_keeps_files(job, &report);
    for (size_t part = 0; writes && status == EB_OK && part < PARTS && files[part].stream; part++) {
        const cli_comment comment = cli_residual_comment(job, &report, kinds[kind].name[part]);
        status = write_part(&files[part], job, &factors, part, comment.text);
    }
    if (status == EB_OK) {
        cli_residual_print(job, &report, false);
    }
    eb_factors_clear(&factors);
    return status;
}

static eb_status open_and_solve(cli_job *job, eb_factorization kind)
{
    const char *prefix = cli_value(job, OPTION_PREFIX);
    const size_t size = strlen(prefix) + sizeof "-Q.mtx";
    char *paths = flint_malloc(PARTS * size);
    cli_file files[PARTS] = {{0}};
    eb_status status = EB_OK;
    for (size_t part = 0; status == EB_OK && part < PARTS && kinds[kind].name[part]; part++) {
        char *path = paths + part * size;
        (void)snprintf(path, size, "%s-%s.mtx", prefix, kinds[kind].name[part]);
        status = cli_open(&files[part], job, path);
    }
    if (status == EB_OK) {
        status = solve(job, kind, files);
    }
    flint_free(paths);
    return status;
}

eb_status cli_factor(cli_job *job)
{
    size_t kind = 0;
    eb_status status = cli_choose(&kind, job->arguments.operand[0], kind_name, "factorization");
    if (status == EB_OK) {
        status = cli_load(job, kind == EB_FACTOR_CHOLESKY ? CLI_HERMITIAN : CLI_GENERAL);
    }
    return status != EB_OK ? status : open_and_solve(job, (eb_factorization)kind);
}
