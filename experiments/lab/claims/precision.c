/* The bits that an accuracy takes. */
#include <math.h>

#include "claim.h"

enum { GOAL = 53 };

static double pencil_bits(lab_sizes at)
{
    return log2(at.n) * at.x + GOAL;
}

static double projector_bits(lab_sizes at)
{
    return log2(at.n) * pow(at.x, 3) * (log2(at.n) + at.x + GOAL);
}

static double linear_bits(lab_sizes at)
{
    return log2(at.n) + at.x + GOAL;
}

static const lab_claim claims[] = {
    {
        .id = "bits-n",
        .title = "Bits of the eigensolver, by n",
        .source = "Theorems 3.1 and 3.3",
        .statement = "b = (β + 4) log₂n + log₂(1/ε) + c bits suffice, which is O(log(n/ε)).",
        .bound = "7.585 log₂n",
        .reading = "β = log₂12 = 3.585, as in the tests of stability.",
        .values = {"4:32:x2", "4:128:x2"},
        .goal = GOAL,
        .quantity = LAB_LEAST_BITS,
        .scale = LAB_LOGARITHMIC,
        .slope = LAB_BETA + 4,
        .wide = {8, 32},
        .series = {{"Schönhage and Bini–Pan", {"eigvals", .family = LAB_EVERY_FAMILY}},
                   {"the same, rounding toward zero",
                    {"eigvals", .family = LAB_EVERY_FAMILY, .rounding = "zero"}},
                   {"Householder and QL",
                    {"eigvals", .family = LAB_EVERY_FAMILY, .method = "ql",
                     .reduction = "householder", .multiply = "classical"},
                    .role = LAB_COMPARISON}},
    },
    {
        .id = "bits-eps",
        .title = "Bits of the eigensolver, by ε",
        .source = "Theorems 3.1 and 3.3",
        .statement = "b = (β + 4) log₂n + log₂(1/ε) + c bits suffice, which is O(log(n/ε)).",
        .bound = "log₂(1/ε)",
        .variable = LAB_BY_GOAL,
        .values = {"16:256:x2", "16:2048:x2"},
        .n = {8, 16},
        .quantity = LAB_LEAST_BITS,
        .scale = LAB_LINEAR,
        .slope = 1,
        .series = {{"Schönhage and Bini–Pan", {"eigvals", .family = "random,random-definite"}}},
    },
    {
        .id = "svd-bits",
        .title = "Bits of the SVD, by κ",
        .source = "Theorem 1.2",
        .statement = "The proof diagonalizes the Gramian to ε/(n^c κ)^2, so that the cost has "
                     "a term in polylog(κ).",
        .bound = "2 log₂κ",
        .reading = "The theorem counts exact operations. The test takes the accuracy that "
                   "its proof asks of the Gramian for a precision.",
        .variable = LAB_BY_CONDITION,
        .values = {"2:16:x2", "4:64:x2"},
        .n = {4, 8},
        .goal = GOAL,
        .quantity = LAB_LEAST_BITS,
        .scale = LAB_LINEAR,
        .slope = 2,
        .series = {{"Gramian, divide and conquer", {"svd", .family = "conditioned"}}},
    },
    {
        .id = "pencil-bits",
        .title = "Bits of pencil eigenvalues, by κ(B)",
        .source = "Corollary 4.2",
        .statement = "O(log n · log κ(B) + log(1/ε)) bits suffice.",
        .bound = "log n · log κ + log(1/ε)",
        .reading = "The paper assumes that κ(B) is polynomial in n; the test goes far past "
                   "that.",
        .variable = LAB_BY_CONDITION,
        .values = {"4:32:x2", "4:64:x2"},
        .n = {8, 16},
        .goal = GOAL,
        .quantity = LAB_LEAST_BITS,
        .scale = LAB_LINEAR,
        .factor = pencil_bits,
        .series = {{"Cholesky congruence",
                    {"pencil", .family = "conditioned", .variant = "given-b"}}},
    },
    {
        .id = "projector-bits",
        .title = "Bits of the projector, by the gap",
        .source = "Corollary 4.5",
        .statement = "O(log n · log^3(1/gap) · log(nκ/(ε gap))) bits suffice.",
        .bound = "log³(1/gap) log(n/(ε gap))",
        .reading = "B = I, so κ = 1. The paper imports its projector; this one uses the "
                   "Newton–Schulz iteration.",
        .variable = LAB_BY_CONDITION,
        .values = {"8:128:x2", "16:256:x2"},
        .n = {8, 16},
        .goal = GOAL,
        .quantity = LAB_LEAST_BITS,
        .scale = LAB_LINEAR,
        .factor = projector_bits,
        .series = {{"sign iteration", {"projector", .family = "conditioned"}}},
    },
    {
        .id = "inverse-bits",
        .title = "Bits of the inverse, by κ",
        .source = "Section 4, on inversion",
        .statement = "Inversion through the reduction is stable, and needs fewer bits than the "
                     "logarithmically stable method.",
        .bound = "log(nκ/ε)",
        .reading = "The paper gives no formula. The test takes that of a backward stable "
                   "method.",
        .variable = LAB_BY_CONDITION,
        .values = {"4:32:x2", "4:64:x2"},
        .n = {8, 16},
        .goal = GOAL,
        .quantity = LAB_LEAST_BITS,
        .scale = LAB_LINEAR,
        .factor = linear_bits,
        .series = {{"through the reduction", {"inverse", .family = "conditioned"}},
                   {"LU",
                    {"inverse", .family = "conditioned", .variant = "lu"},
                    .role = LAB_COMPARISON}},
    },
    {0},
};

const lab_group lab_precision = {"Precision", claims};
