/* The commands and options of eigball-lab. Parsing, help and the manual page follow these tables.
 */
#include "claims/claim.h"
#include "cli/common/values.h"
#include "grid.h"
#include "kernels/kernels.h"

static const cli_option options[OPTION_END] = {
    [OPTION_N] = {"--n", "LIST", "orders, as in 16,32 or 8:64:8 or 8:256:x2", .heading = "Grid"},
    [OPTION_BITS] = {"--bits", "LIST", "precisions, likewise (default 24,53,128)"},
    [OPTION_EPS] = {"--eps", "LIST", "errors to reach (default 1e-6,1e-12,1e-24)"},
    [OPTION_MAX_BITS] = {"--max-bits", "B", "give up at B bits (default 4096 + 8 log2(1/eps))"},
    [OPTION_FAMILY] = {"--family", "LIST", "matrices of 'eigball gallery --list'"},
    [OPTION_MATRIX] = {"--matrix", "FILE", "a matrix of your own, which sets n"},
    [OPTION_SEEDS] = {"--seeds", "K", "run the seeds 1 to K (default 1)"},
    [OPTION_STEPS] = {"--steps", "K", "try K changes of the matrix (default 200)"},

    [OPTION_PAPER] = {"--paper", NULL, "the paper's algorithms, with no shortcut",
                      .heading = "Method; each choice may be a list"},
    [OPTION_VARIANT] = {"--variant", "LIST", "variants of the kernel (default its first)"},
    [OPTION_METHOD] = {"--method", NULL, "the eigensolver (default the paper's)", cli_method_name},
    [OPTION_REDUCTION] = {"--reduction", NULL, "the reduction (default schoenhage)",
                          cli_reduction_name},
    [OPTION_MULTIPLY] = {"--multiply", NULL, "the product (default strassen)", cli_multiply_name},
    [OPTION_ROUNDING] = {"--rounding", NULL, "of each operation (default nearest)",
                         cli_rounding_name},
    [OPTION_CUTOFF] = {"--cutoff", "NAME=VALUE",
                       "repeatable, and no list (defaults strassen=4 and fmm=16)", .repeats = true},
    [OPTION_OMEGA] = {"--omega", "W", "suppose a product of 2 n^W operations"},

    [OPTION_QUICK] = {"--quick", NULL, "small sizes; under a minute (the default)",
                      .heading = "Claims"},
    [OPTION_FULL] = {"--full", NULL, "larger sizes; under an hour"},
    [OPTION_ONLY] = {"--only", "LIST", "these claims alone"},

    [OPTION_X] = {"--x", NULL, "the horizontal axis (default the one with more values)",
                  lab_abscissa_name, .heading = "Axes"},
    [OPTION_Y] = {"--y", NULL, "the vertical axis (default error; in HTML, all)",
                  lab_ordinate_name},

    [OPTION_RESULTS] = {"--out", "FILE", "keep each finished cell in FILE, and resume from it",
                        .alias = "-o", .heading = "Output"},
    [OPTION_FOLDER] = {"--out", "DIR", "write the report to DIR, and resume from it",
                       .alias = "-o"},
    [OPTION_OUTPUT] = {"--out", "FILE", "write to FILE in place of standard output", .alias = "-o"},
    [OPTION_SAVE] = {"--out", "FILE", "write the matrix to FILE", .alias = "-o"},
    [OPTION_SHARD] = {"--shard", "I/N", "run every N-th cell, from the I-th; I is 1 to N"},

    [OPTION_HELP] = {"--help", NULL, "print help", .alias = "-h", .heading = "Other"},
    [OPTION_VERSION] = {"--version", NULL, "print the version"},
    [OPTION_MANUAL] = {"--manual", NULL, "print the source of the manual page"},
};

static const char *kernel_summary(size_t index)
{
    static char text[160];
    const lab_kernel *kernel = lab_kernel_at(index);
    int length = snprintf(text, sizeof text, "%s", kernel->summary);
    for (size_t k = 0; kernel->variants[k]; k++) {
        length += snprintf(text + length, sizeof text - (size_t)length, "%s%s", k ? ", " : ": ",
                           kernel->variants[k]);
    }
    return text;
}

static const char *claim_title(size_t index)
{
    return lab_claim_at(index)->title;
}

static const cli_list kernels = {"Kernels and their variants", lab_kernel_name, kernel_summary};
static const cli_list claims = {"Claims", lab_claim_name, claim_title};

#define WITH(name) OPTION_BIT(OPTION_##name)

#define ALWAYS (WITH(HELP) | WITH(VERSION))
#define GRID                                                                                       \
    (ALWAYS | WITH(N) | WITH(FAMILY) | WITH(MATRIX) | WITH(SEEDS) | WITH(VARIANT) | WITH(METHOD) | \
     WITH(REDUCTION) | WITH(MULTIPLY) | WITH(CUTOFF) | WITH(PAPER) | WITH(ROUNDING))
#define RUNNING (GRID | WITH(RESULTS))

static const cli_command commands[] = {
    {
        .name = "claims",
        .accepted = ALWAYS | WITH(QUICK) | WITH(FULL) | WITH(ONLY) | WITH(FOLDER),
        .required = WITH(FOLDER),
        .run = lab_claims,
        .list = &claims,
        .summary = "test the bounds of the paper, and write a report",
        .description = "Runs an experiment for each quantitative claim, prints the verdicts, and\n"
                       "writes report.html, claims.csv, cells.csv and the plots to DIR.",
        .example = "claims --quick --out report",
    },
    {
        .name = "sweep",
        .operands = {"KERNEL"},
        .accepted = RUNNING | WITH(BITS) | WITH(SHARD),
        .run = lab_sweep,
        .list = &kernels,
        .summary = "errors and operation counts of a kernel over n and bits",
        .description =
            "Runs the kernel on each cell of the grid, and prints a row of CSV for each.\n"
            "The default n is 16,32.",
        .example = "sweep tridiagonalize --n 8:64:x2 --bits 24,53,128 --out cells.csv",
    },
    {
        .name = "count",
        .operands = {"KERNEL"},
        .accepted = GRID | WITH(BITS) | WITH(SHARD) | WITH(OMEGA) | WITH(OUTPUT),
        .run = lab_count,
        .list = &kernels,
        .summary = "operation counts without running, up to n = 2^24",
        .description =
            "Prints as CSV the operations that a sweep would count, from recurrences, for real\n"
            "matrices. The default n is 16,32, and the default precision 53.",
        .example = "count tridiagonalize --paper --variant no-q --n 16:1048576:x2",
    },
    {
        .name = "worst",
        .operands = {"KERNEL"},
        .accepted = GRID | WITH(BITS) | WITH(STEPS) | WITH(SAVE),
        .required = WITH(SAVE),
        .run = lab_search_worst,
        .list = &kernels,
        .summary = "search for an input with a large error, and save it",
        .description =
            "Starts from the worst family that suits the kernel, and keeps each random change\n"
            "that raises the error. It takes one n (default 16) and one precision (53).",
        .example = "worst multiply --n 32 --bits 24 -o worst.mtx",
    },
    {
        .name = "minbits",
        .operands = {"KERNEL"},
        .accepted = RUNNING | WITH(EPS) | WITH(MAX_BITS),
        .run = lab_minbits,
        .list = &kernels,
        .summary = "the least precision that reaches an error",
        .description = "Prints the least b that reaches each eps for each n (default 8,16,32), as\n"
                       "CSV, with the fit b = alpha log2(n) + gamma log2(1/eps) + c.",
        .example = "minbits eigvals --n 8:32:x2 --eps 1e-10,1e-30",
    },
    {
        .name = "merge",
        .operands = {"FILE..."},
        .accepted = ALWAYS | WITH(OUTPUT),
        .run = lab_merge,
        .summary = "join results files, or rescue a damaged one",
        .description = "Prints the cells of all the files, each once, in the order of a sweep.\n"
                       "Damaged lines are reported and left out, and the status is then 1.",
        .example = "merge shard-*.csv --out cells.csv",
    },
    {
        .name = "plot",
        .operands = {"FILE..."},
        .accepted = ALWAYS | WITH(X) | WITH(Y) | WITH(OUTPUT),
        .run = lab_plot,
        .summary = "draw results files",
        .description = "Draws one SVG plot through gnuplot, or a page of them if the name of the\n"
                       "output ends in .html.",
        .example = "plot cells.csv --x n --y flops --out flops.svg",
    },
    {0},
};

const cli_program cli_this_program = {
    .name = "eigball-lab",
    .summary = "measure the stability and cost of eigensolvers",
    .about = "Runs the algorithms of eigball at chosen precisions, measures their errors and\n"
             "operation counts, and tests the bounds of A. Sobczyk, \"Deterministic Complexity\n"
             "Analysis of Hermitian Eigenproblems\", ICALP 2025.\n",
    .exit_statuses = "  0  done, whatever the verdicts\n"
                     "  1  bad input, a damaged results file, or a failure to read or write\n"
                     "  2  a mistake on the command line\n"
                     "  3  minbits did not reach some eps, or worst found no input to start from\n"
                     "  4  past a stated limit\n",
    .sibling = "eigball",
    .options = options,
    .option_count = OPTION_END,
    .commands = commands,
    .no_command = {.accepted = ALWAYS | WITH(MANUAL)},
};
