/* Costs of the solvers. In the bounds, log(1 / eps) is the precision. */
#include <math.h>

#include "claim.h"

/* At few bits the expansions are short, and take over at sizes that can be run. */
enum { FEW_BITS = 24 };

static double bini_pan(lab_sizes at)
{
    const double b = at.bits + 2;
    const double log_nb = log2(at.n * b);
    return b * pow(log2(at.n), 2) * log_nb * (pow(log2(b), 2) + log2(at.n)) * log2(log_nb);
}

/* The loops end at some x + b bits, after log of that many rounds. */
static double squaring(lab_sizes at)
{
    at.bits += at.x;
    return bini_pan(at) * log2(at.bits);
}

static double multiplication(lab_sizes at)
{
    return lab_multiplication_cost((slong)at.bits);
}

static double logarithm(lab_sizes at)
{
    return log2(at.n);
}

static double log_xi(lab_sizes at)
{
    return log2(at.n) + at.bits;
}

static double log_xi_1(lab_sizes at)
{
    return pow(log_xi(at), 2);
}

/* The last factor of the bound is the depth of the recursion. */
static double log_xi_2(lab_sizes at)
{
    return log_xi_1(at) * log2(at.n);
}

static const char bini_pan_bound[] =
    "Integers of m bits and an error of 2^−u take O(n^2 b log^2(n) log(nb) "
    "(log^2(b) + log n) log log(nb)) bit operations, where b = m + u.";
static const char xi[] =
    "The paper leaves ξ ≥ 1 open. Every test takes ξ = 1, and allows two more factors "
    "log(size) before it finds against the bound.";
static const char rounds[] =
    "The cost is that of all rounds together. The polylogarithm is taken to be Bini and "
    "Pan's, which outweighs the reduction at this n.";

/* The experiment on a loop that squares eps. Its control runs up to the parameter `limit`. */
#define SQUARING(kernel, label, limit)                                                             \
    .bound = "b × its logarithms", .reading = rounds, .variable = LAB_BY_CONDITION, .n = {4, 8},   \
    .bits = 10, .quantity = LAB_BITOPS, .factor = squaring,                                        \
    .series = {{label, {kernel, .family = "conditioned"}},                                         \
               {"bisection in place of Bini–Pan",                                                  \
                {kernel, .family = "conditioned", .method = "dc", .cutoffs = LAB_DIRECT_SUMS},     \
                .role = LAB_CONTROL,                                                               \
                .most = (limit)}}

static const lab_claim claims[] = {
    {
        .id = "bini-pan-n",
        .title = "Bit operations of Bini–Pan, by n",
        .source = "Theorem 3.2",
        .statement = bini_pan_bound,
        .bound = "n^2 × its logarithms",
        .reading = "The algorithm is a reconstruction from its outline.",
        .values = {"8:64:x2", "8:256:x2"},
        .quantity = LAB_BITOPS,
        .slope = 2,
        .factor = bini_pan,
        .series = {{"remainder trees", {"bini-pan", .family = "random"}},
                   {"Horner's rule",
                    {"bini-pan", .family = "random", .cutoffs = "horner=100000"},
                    .role = LAB_CONTROL}},
    },
    {
        .id = "bini-pan-b",
        .title = "Bit operations of Bini–Pan, by b",
        .source = "Theorem 3.2",
        .statement = bini_pan_bound,
        .bound = "b × its logarithms",
        .reading = "The algorithm is a reconstruction from its outline.",
        .variable = LAB_BY_BITS,
        .values = {"32:512:x2", "32:4096:x2"},
        .n = {8, 32},
        .quantity = LAB_BITOPS,
        .factor = bini_pan,
        .series = {{"Bini–Pan", {"bini-pan", .family = "random"}},
                   {"bisection",
                    {"dc", .family = "random", .variant = "values", .cutoffs = LAB_DIRECT_SUMS},
                    .role = LAB_CONTROL,
                    .most = 1024}},
    },
    {
        .id = "eigvals-cost",
        .title = "Bit operations of the whole eigensolver",
        .source = "Theorem 3.3",
        .statement = "All eigenvalues take O(n^ω F(log(n/ε)) + n^2 polylog(n/ε)) bit "
                     "operations, where F(b) is the cost of a b-bit operation.",
        .bound = "n^2.807 F(b)",
        .reading = "ω = 2.807 and F(b) = b⌈log₂b⌉. The precision is the paper's, with β = 3.585. "
                   "The reduction is counted, and Bini–Pan follows a formula fitted to runs.",
        .values = {"16:1048576:x2", "16:1048576:x2"},
        .goal = 32,
        .quantity = LAB_BITOPS,
        .slope = LAB_OMEGA,
        .factor = multiplication,
        .unrun = true,
        .precision = lab_paper_bits,
        .series = {{"Schönhage and Bini–Pan", {"eigvals"}},
                   {"Householder and Bini–Pan",
                    {"eigvals", .reduction = "householder", .multiply = "classical"},
                    .role = LAB_CONTROL}},
    },
    {
        .id = "fmm-n",
        .title = "Operations of the multipole method, by n",
        .source = "Proposition 1.1",
        .statement = "n sums of n terms take O(n log^ξ(n/ε)) operations.",
        .bound = "n log(n/ε)",
        .reading = xi,
        .values = {"128:1024:x2", "128:32768:x2"},
        .quantity = LAB_FLOPS,
        .slope = 1,
        .factor = log_xi,
        .open_logs = 2,
        .series = {{"1/x", {"fmm"}},
                   {"1/x²", {"fmm", .variant = "inverse-square"}},
                   {"log|x|", {"fmm", .variant = "log"}, .most = 16384},
                   {"1/x, summed directly",
                    {"fmm", .cutoffs = LAB_DIRECT_SUMS},
                    .role = LAB_CONTROL,
                    .most = 2048}},
    },
    {
        .id = "fmm-b",
        .title = "Operations of the multipole method, by ε",
        .source = "Proposition 1.1",
        .statement = "n sums of n terms take O(n log^ξ(n/ε)) operations.",
        .bound = "log(n/ε)",
        .reading = xi,
        .variable = LAB_BY_BITS,
        .values = {"16:128:x2", "24:384:x2"},
        .n = {256, 2048},
        .quantity = LAB_FLOPS,
        .factor = log_xi,
        .open_logs = 2,
        .series = {{"1/x", {"fmm"}},
                   {"b sums, as in a bisection",
                    {"arrowhead", .variant = "values"},
                    .role = LAB_CONTROL,
                    .most = 192}},
    },
    {
        .id = "arrowhead-cost",
        .title = "Operations for the eigenvalues of an arrowhead",
        .source = "Theorem 2.1",
        .statement = "The eigenvalues take O(n log(1/ε) log^ξ(n/ε)) operations.",
        .bound = "n log(n/ε)",
        .reading = xi,
        .values = {"64:512:x2", "64:8192:x2"},
        .quantity = LAB_FLOPS,
        .slope = 1,
        .factor = log_xi,
        .open_logs = 2,
        .bits = FEW_BITS,
        .series = {{"multipole method", {"arrowhead", .variant = "values"}},
                   {"rational interpolation for bisection",
                    {"arrowhead", .variant = "values", .paper = "no"},
                    .role = LAB_COMPARISON},
                   {"summed directly",
                    {"arrowhead", .variant = "values", .cutoffs = LAB_DIRECT_SUMS},
                    .role = LAB_CONTROL,
                    .most = 512}},
    },
    {
        .id = "arrowhead-q-cost",
        .title = "Operations for the eigenvectors of an arrowhead",
        .source = "Theorem 2.1",
        .statement = "The product of Q with r columns takes O(n r log^(ξ+1)(n/ε)) operations; "
                     "here r = n.",
        .bound = "n^2 log²(n/ε)",
        .reading = xi,
        .values = {"16:128:x2", "16:1024:x2"},
        .quantity = LAB_FLOPS,
        .slope = 2,
        .factor = log_xi_1,
        .open_logs = 2,
        .bits = FEW_BITS,
        .series = {{"multipole method", {"arrowhead"}},
                   {"summed directly",
                    {"arrowhead", .multiply = "classical", .cutoffs = LAB_DIRECT_SUMS},
                    .role = LAB_CONTROL,
                    .most = 512}},
    },
    {
        .id = "dc-cost",
        .title = "Operations of divide and conquer, with vectors",
        .source = "Theorem 1.1",
        .statement = "Diagonalizing a tridiagonal matrix takes O(n^2 log^(ξ+1)(n/ε)) "
                     "operations.",
        .bound = "n^2 log²(n/ε)",
        .reading = xi,
        .values = {"16:128:x2", "16:1024:x2"},
        .quantity = LAB_FLOPS,
        .slope = 2,
        .factor = log_xi_1,
        .open_logs = 2,
        .bits = FEW_BITS,
        .series = {{"Laplacian", {"dc", .family = "laplacian"}},
                   {"summed directly",
                    {"dc", .family = "laplacian", .multiply = "classical",
                     .cutoffs = LAB_DIRECT_SUMS},
                    .role = LAB_CONTROL,
                    .most = 512}},
    },
    {
        .id = "dc-values-cost",
        .title = "Operations of divide and conquer, values alone",
        .source = "Corollary C.1",
        .statement = "The eigenvalues of a tridiagonal matrix take O(n log^(ξ+2)(n/ε)) "
                     "operations.",
        .bound = "n log n log²(n/ε)",
        .reading = xi,
        .values = {"32:256:x2", "32:8192:x2"},
        .quantity = LAB_FLOPS,
        .slope = 1,
        .factor = log_xi_2,
        .open_logs = 2,
        .bits = FEW_BITS,
        .series = {{"Laplacian", {"dc", .family = "laplacian", .variant = "values"}},
                   {"summed directly",
                    {"dc", .family = "laplacian", .variant = "values", .cutoffs = LAB_DIRECT_SUMS},
                    .role = LAB_CONTROL,
                    .most = 512}},
    },
    {
        .id = "diagonalize-cost",
        .title = "Operations of dense diagonalization and the SVD",
        .source = "Corollary 2.1 and Theorem 1.2",
        .statement = "Each takes O(n^ω log n + n^2 polylog(nκ/ε)) operations.",
        .bound = "n^2.807 log n",
        .reading = "ω = 2.807. The reduction and the products are counted, and divide and conquer "
                   "follows a formula fitted to runs.",
        .values = {"16:1048576:x2", "16:1048576:x2"},
        .quantity = LAB_FLOPS,
        .slope = LAB_OMEGA,
        .factor = logarithm,
        .unrun = true,
        .series = {{"diagonalization", {"eigvals", .variant = "vectors"}},
                   {"SVD", {"svd"}},
                   {"diagonalization, classical product",
                    {"eigvals", .variant = "vectors", .multiply = "classical"},
                    .role = LAB_CONTROL}},
    },
    {
        .id = "sigma-rounds",
        .title = "Bit operations of the rounds for a singular value",
        .source = "Proposition 4.1",
        .statement = "σ(k) to a relative error ε takes O([n^ω F(b) + n^2 polylog] log b) bit "
                     "operations, for b = log(n/(ε σ(k))).",
        .values = {"32:256:x2", "32:1024:x2"},
        SQUARING("sigma", "least singular value", 512),
    },
    {
        .id = "cond-rounds",
        .title = "Bit operations of the rounds for κ",
        .source = "Corollary 4.1",
        .statement = "An estimate of κ takes O([n^ω F(b) + n^2 polylog] log b) bit operations, for "
                     "b = log(nκ).",
        .values = {"32:256:x2", "32:1024:x2"},
        SQUARING("cond", "condition number", 512),
    },
    {
        .id = "gap-rounds",
        .title = "Bit operations of the rounds for a gap",
        .source = "Corollary 4.3",
        .statement = "The gap to a relative error ε takes O([n^ω F(b) + n^2 polylog] log b) bit "
                     "operations, for b = log(n/(ε gap)).",
        .values = {"128:1024:x2", "128:4096:x2"},
        SQUARING("gap", "middle gap", 2048),
    },
    {0},
};

const lab_group lab_solver_cost = {"Cost of the solvers", claims};
