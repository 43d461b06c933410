/* Operation counts of the reduction and its parts. */
#include <math.h>

#include "claim.h"

static double logarithm(lab_sizes at)
{
    return log2(at.n);
}

static double square(lab_sizes at)
{
    return at.n * at.n;
}

static const char strassen[] = "ω is Strassen's exponent, log₂7 = 2.807.";
static const char either[] =
    "ω is Strassen's exponent, log₂7 = 2.807; or 2.371, for a supposed product of 2n^ω operations.";

/* The least exponent known when the paper appeared. */
#define RECORD 2.371

static const lab_claim claims[] = {
    {
        .id = "product-cost",
        .title = "Operations of the product",
        .source = "Theorem E.1",
        .statement = "The product takes O(n^(ω+η)) operations.",
        .bound = "n^2.807",
        .reading = strassen,
        .values = {"16:1048576:x2", "16:1048576:x2"},
        .quantity = LAB_FLOPS,
        .slope = LAB_OMEGA,
        .unrun = true,
        .series = {{"Strassen", {"multiply"}},
                   {"classical", {"multiply", .multiply = "classical"}, .role = LAB_CONTROL}},
    },
    {
        .id = "qr-cost",
        .title = "Operations of QR",
        .source = "Theorem E.2",
        .statement = "QR of an m × n matrix takes O(m n^(ω−1)) operations.",
        .bound = "n^ω",
        .reading = either,
        .values = {"16:1048576:x2", "16:1048576:x2"},
        .quantity = LAB_FLOPS,
        .slope = LAB_OMEGA,
        .unrun = true,
        .series = {{"Strassen", {"qr"}},
                   {"ω = 2.371", {"qr"}, .omega = RECORD},
                   {"classical product", {"qr", .multiply = "classical"}, .role = LAB_CONTROL}},
    },
    {
        .id = "rotation-cost",
        .title = "Operations of the block rotations",
        .source = "Lemmas E.1 and E.2",
        .statement = "A rotation of blocks of order k takes O(k^ω) operations.",
        .bound = "n^2.807",
        .reading = strassen,
        .values = {"16:1048576:x2", "16:1048576:x2"},
        .quantity = LAB_FLOPS,
        .slope = LAB_OMEGA,
        .unrun = true,
        .series = {{"R, blocks of n/8", {"rotate"}},
                   {"R′, blocks of n/8", {"chase"}},
                   {"R′, classical product",
                    {"chase", .multiply = "classical"},
                    .role = LAB_CONTROL}},
    },
    {
        .id = "dense-cost",
        .title = "Dense reduction without Q: Schönhage against Householder",
        .source = "Theorem 3.1",
        .statement = "T alone takes O(n^ω) operations.",
        .bound = "n^ω",
        .reading = either,
        .values = {"16:1048576:x2", "16:1048576:x2"},
        .quantity = LAB_FLOPS,
        .slope = LAB_OMEGA,
        .unrun = true,
        .series = {{"Schönhage", {"tridiagonalize", .variant = "no-q"}},
                   {"Schönhage, ω = 2.371", {"tridiagonalize", .variant = "no-q"}, .omega = RECORD},
                   {"Householder",
                    {"tridiagonalize", .variant = "no-q", .reduction = "householder",
                     .multiply = "classical"},
                    .role = LAB_CONTROL},
                   {"Schönhage with Q, which adds a logarithm",
                    {"tridiagonalize"},
                    .role = LAB_CONTROL}},
    },
    {
        .id = "dense-q-cost",
        .title = "Dense reduction with Q: Schönhage against Householder",
        .source = "Theorem 3.1",
        .statement = "T and Q take O(n^ω log n) operations.",
        .bound = "n^ω log n",
        .reading = either,
        .values = {"16:1048576:x2", "16:1048576:x2"},
        .quantity = LAB_FLOPS,
        .slope = LAB_OMEGA,
        .factor = logarithm,
        .unrun = true,
        .series = {{"Schönhage", {"tridiagonalize"}},
                   {"Schönhage, ω = 2.371", {"tridiagonalize"}, .omega = RECORD},
                   {"Householder",
                    {"tridiagonalize", .reduction = "householder", .multiply = "classical"},
                    .role = LAB_CONTROL}},
    },
    {
        .id = "band-cost-n",
        .title = "Banded reduction without Q, by n",
        .source = "Theorem 3.1",
        .statement = "For bandwidth d, T alone takes O(n^2 d^(ω−2)) operations.",
        .bound = "n^2",
        .values = {"128:1048576:x2", "128:1048576:x2"},
        .quantity = LAB_FLOPS,
        .slope = 2,
        .unrun = true,
        .series = {{"d = 4", {"tridiagonalize", .variant = "no-q", .family = "random-banded:4"}},
                   {"d = 64", {"tridiagonalize", .variant = "no-q", .family = "random-banded:64"}},
                   {"d = 4, with Q",
                    {"tridiagonalize", .family = "random-banded:4"},
                    .role = LAB_CONTROL}},
    },
    {
        .id = "band-cost-d",
        .title = "Banded reduction without Q, by bandwidth",
        .source = "Theorem 3.1",
        .statement = "For bandwidth d, T alone takes O(n^2 d^(ω−2)) operations.",
        .bound = "n^2 d^0.807",
        .reading = strassen,
        .variable = LAB_BY_BANDWIDTH,
        .values = {"2:16384:x2", "2:16384:x2"},
        .n = {1 << 20, 1 << 20},
        .quantity = LAB_FLOPS,
        .slope = LAB_OMEGA - 2,
        .unrun = true,
        .factor = square,
        .series = {{"Strassen", {"tridiagonalize", .variant = "no-q", .family = "random-banded"}},
                   {"classical product",
                    {"tridiagonalize", .variant = "no-q", .family = "random-banded",
                     .multiply = "classical"},
                    .role = LAB_CONTROL}},
    },
    {
        .id = "band-q-cost",
        .title = "Banded reduction with Q",
        .source = "Theorem 3.1 and Lemma E.3",
        .statement = "With Q, each halving takes O(n^ω) operations, whatever the bandwidth.",
        .bound = "n^2.807",
        .reading = strassen,
        .values = {"16:1048576:x2", "16:1048576:x2"},
        .quantity = LAB_FLOPS,
        .slope = LAB_OMEGA,
        .unrun = true,
        .series = {{"d = 4", {"tridiagonalize", .family = "random-banded:4"}},
                   {"d = 4, classical product",
                    {"tridiagonalize", .family = "random-banded:4", .multiply = "classical"},
                    .role = LAB_CONTROL}},
    },
    {0},
};

const lab_group lab_reduction_cost = {"Cost of the reduction", claims};
