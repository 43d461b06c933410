/* How many bits does divide and conquer lose with the multipole method? */
#include <math.h>

#include "claim.h"

/* Nothing deflates in the first two; the others have clusters, and entries of every size. */
#define HARD "laplacian,clement,wilkinson,glued-wilkinson,graded"
#define FEWER "laplacian,glued-wilkinson,graded"
/* The classical product, so that the loss is the multipole method's and not Strassen's. */
#define ROUNDED(mode, how, families)                                                               \
    {                                                                                              \
        "dc", .family = (families), .variant = (how), .multiply = "classical", .rounding = (mode)  \
    }

/* The least b that holds the least tolerance, eps^7 / (9408 n^8 (n + 1)^2). */
static slong bits_for_tolerances(slong n, slong goal)
{
    return 7 * goal + (slong)ceil(log2(9408) + 8 * log2((double)n) + 2 * log2((double)n + 1));
}

static const char question[] =
    "The multipole-accelerated divide and conquer is analysed in exact "
    "arithmetic only; the bits that it needs in floating point are open.";

static const lab_claim claims[] = {
    {
        .id = "dc-loss-n",
        .title = "Bits that divide and conquer loses, by n",
        .source = "Section 5, question 1",
        .statement = question,
        .bound = "n",
        .reading = "The hypothesis is not the paper's: that it loses at most log₂n + c bits, "
                   "as it would with direct sums. The bits lost are log₂ of what is "
                   "plotted.",
        .values = {"8:64:x2", "16:1024:x2"},
        .bits = 32,
        .wide = {16, 128},
        .quantity = LAB_ERROR,
        .slope = 1,
        .series = {{"to nearest", ROUNDED("nearest", "vectors", HARD)},
                   {"toward zero", ROUNDED("zero", "vectors", HARD)},
                   {"up", ROUNDED("up", "vectors", HARD)},
                   {"down", ROUNDED("down", "vectors", HARD)},
                   {"stochastic", ROUNDED("stochastic", "vectors", HARD)},
                   {"to nearest, summed directly",
                    {"dc", .family = HARD, .multiply = "classical", .cutoffs = LAB_DIRECT_SUMS},
                    .role = LAB_COMPARISON,
                    .most = 256}},
    },
    {
        .id = "dc-tolerances",
        .title = "Divide and conquer with the paper's tolerances",
        .source = "Theorem 1.1, and Section 5, question 1",
        .statement = "In exact arithmetic, with each arrowhead solved to ε, the error is O(n^3 ε).",
        .bound = "n^3",
        .reading = "The run deflates at ε/2n and bisects to ε^4/(64 n^4 (n + 1)). It has the "
                   "7 log₂(1/ε) + 10 log₂n + 14 bits that hold the least tolerance of the proof.",
        .values = {"2:16:x2", "8:1024:x2"},
        .goal = 8,
        .precision = bits_for_tolerances,
        .wide = {16, 64},
        .quantity = LAB_ERROR,
        .slope = 3,
        .series = {{"to nearest", ROUNDED("nearest", "tolerances", FEWER)},
                   {"toward zero", ROUNDED("zero", "tolerances", FEWER)},
                   {"up", ROUNDED("up", "tolerances", FEWER)},
                   {"down", ROUNDED("down", "tolerances", FEWER)},
                   {"stochastic", ROUNDED("stochastic", "tolerances", FEWER)}},
    },
    {
        .id = "dc-loss-b",
        .title = "Bits that divide and conquer loses, by b",
        .source = "Section 5, question 1",
        .statement = question,
        .bound = "√b",
        .reading = "The hypothesis is not the paper's: that the loss is ½ log₂b + c bits at "
                   "most, as for sums of O(b) terms with independent errors.",
        .variable = LAB_BY_BITS,
        .values = {"16:128:x2", "24:384" LAB_ROOT_2},
        .n = {12, 32},
        .quantity = LAB_ERROR,
        .slope = 0.5,
        .series = {{"multipole method", {"dc", .family = "random", .multiply = "classical"}},
                   {"summed directly",
                    {"dc", .family = "random", .multiply = "classical", .cutoffs = LAB_DIRECT_SUMS},
                    .role = LAB_COMPARISON}},
    },
    {0},
};

const lab_group lab_open_question = {"The open question", claims};
