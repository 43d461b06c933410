#include <string.h>

#include "../kernels/kernels.h"
#include "../results/text.h"
#include "cli/common/message.h"

#define SOLVED_BY(name) .method = (name), .reduction = "schoenhage"
#define SQUARES_EPS .steps = "eps-rounds", .raises_precision = true

/* clang-format off */
static const lab_kernel kernels[] = {
    {"multiply", lab_run_multiply, "the product A B*", "random-general", .shape = LAB_ANY},
    {"qr", lab_run_qr, "the recursive QR factorization", "random-general", .shape = LAB_ANY},
    {"rotate", lab_run_rotate, "the block rotation R", "random", .least_n = 3},
    {"chase", lab_run_chase, "the block rotation R' that moves a bulge", "random", .least_n = 5},
    {"halve", lab_run_halve, "one halving of the bandwidth, with Q", "random", .least_n = 3},
    {"tridiagonalize", lab_run_tridiagonalize, "reduction to tridiagonal form", "random",
     .variants = {"q", "no-q"}, .reduction = "schoenhage", .steps = "block rotations"},
    {"bini-pan", lab_run_bini_pan, "Bini and Pan's tridiagonal eigenvalues", "random-tridiagonal",
     .steps = "bini-pan max rounds"},
    {"eigvals", lab_run_eigvals, "the whole eigensolver", "random",
     .variants = {"values", "vectors"}, SOLVED_BY("bini-pan")},
    {"fmm", lab_run_fmm, "sums by the fast multipole method", "arrowhead",
     .variants = {"inverse", "inverse-square", "log"}, .steps = "fmm translations"},
    {"arrowhead", lab_run_arrowhead, "diagonalization of an arrowhead", "arrowhead",
     .variants = {"vectors", "values", "bisection", "tolerances"}, .steps = "fmm translations"},
    {"dc", lab_run_dc, "divide and conquer", "random-tridiagonal",
     .variants = {"vectors", "values", "bisection", "tolerances"}, .steps = "fmm translations"},
    {"svd", lab_run_svd, "the SVD through the Gramian", "random-general", .shape = LAB_ANY,
     SOLVED_BY("dc")},
    {"sigma", lab_run_sigma, "the least singular value, to eps = 2^-bits", "random-general",
     .shape = LAB_ANY, SOLVED_BY("bini-pan"), SQUARES_EPS},
    {"cond", lab_run_cond, "the condition number, to eps = 2^-bits", "random-general",
     .shape = LAB_ANY, SOLVED_BY("bini-pan"), SQUARES_EPS},
    {"pencil", lab_run_pencil, "eigenvalues of A x = lambda B x", "random",
     .variants = {"given-a", "given-b"}, SOLVED_BY("bini-pan")},
    {"gap", lab_run_gap, "the middle gap, to eps = 2^-bits", "random", .least_n = 2,
     SOLVED_BY("bini-pan"), SQUARES_EPS},
    {"projector", lab_run_projector, "the projector of the lower half of the spectrum", "random",
     .least_n = 2, .variants = {"sign", "vectors"}, SOLVED_BY("dc"), .steps = "sign-steps"},
    {"inverse", lab_run_inverse, "the inverse", "random-general", .shape = LAB_SQUARE,
     .variants = {"reduction", "lu"}, .reduction = "schoenhage"},
};
/* clang-format on */

const lab_kernel *lab_kernel_at(size_t index)
{
    return index < LAB_COUNT(kernels) ? &kernels[index] : NULL;
}

const lab_kernel *lab_kernel_named(const char *name)
{
    for (size_t k = 0; k < LAB_COUNT(kernels); k++) {
        if (strcmp(kernels[k].name, name) == 0) {
            return &kernels[k];
        }
    }
    return NULL;
}

static void fill(const char **setting, const char *usual)
{
    if (!*setting) {
        *setting = usual ? usual : "";
    }
}

const char *lab_paper_method(const lab_key *key)
{
    return strcmp(key->variant, "vectors") == 0 || strcmp(key->kernel, "svd") == 0 ? "dc"
                                                                                   : "bini-pan";
}

void lab_key_complete(lab_key *key)
{
    const lab_kernel *kernel = lab_kernel_named(key->kernel);
    fill(&key->family, kernel->family);
    fill(&key->input, NULL);
    fill(&key->variant, kernel->variants[0]);
    fill(&key->rounding, "nearest");
    fill(&key->paper, "no");
    const bool paper = lab_key_is_paper(key);
    fill(&key->method, kernel->method && paper ? lab_paper_method(key) : kernel->method);
    fill(&key->reduction, kernel->reduction);
    fill(&key->multiply, "strassen");
    /* Low enough for Strassen's recursion and the expansions to run at the sizes of a sweep. */
    fill(&key->cutoffs, paper ? "" : "fmm=16 strassen=4");
}

bool lab_family_suits(const lab_kernel *kernel, const char *family, slong n, eb_ctx *ctx)
{
    eb_exact *a = NULL;
    const bool suits =
        eb_gallery(&a, family, n, 1, ctx) == EB_OK &&
        (kernel->shape != LAB_HERMITIAN || eb_exact_check_hermitian(a, ctx) == EB_OK);
    eb_exact_free(a);
    return suits;
}

eb_status lab_check_input(const lab_kernel *kernel, const eb_exact *a, const char *name,
                          eb_ctx *ctx)
{
    const slong least = FLINT_MAX(kernel->least_n, 1);
    const slong rows = eb_exact_rows(a);
    const slong cols = eb_exact_cols(a);
    if (FLINT_MIN(rows, cols) < least || (kernel->shape != LAB_ANY && rows != cols)) {
        return cli_say(EB_ERR_INPUT, "%s is %ld x %ld; %s needs a %smatrix of order %ld or more",
                       name, rows, cols, kernel->name, kernel->shape == LAB_ANY ? "" : "square ",
                       least);
    }
    return kernel->shape == LAB_HERMITIAN ? cli_check(eb_exact_check_hermitian(a, ctx), name, ctx)
                                          : EB_OK;
}
