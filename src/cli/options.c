#include "cli/common/values.h"
#include "cli/table.h"

static const char *route(size_t index)
{
    return eb_route_name((eb_route)index);
}

static const char *format(size_t index)
{
    static const char *const names[] = {"text", "json", "csv"};
    return index <= FORMAT_CSV ? names[index] : NULL;
}

static const char *definite(size_t index)
{
    static const char *const names[] = {"a", "b"};
    return index < 2 ? names[index] : NULL;
}

const cli_option cli_options[OPTION_END] = {
    [OPTION_INDEX] = {"--index", "I[:J]", "only the values I to J, counted from 1",
                      .heading = "Problem"},
    [OPTION_LOWEST] = {"--lowest", "K", "only the K lowest values"},
    [OPTION_HIGHEST] = {"--highest", "K", "only the K highest values"},
    [OPTION_COUNT_BELOW] = {"--index", "K", "split the spectrum after the K lowest eigenvalues"},
    [OPTION_INTERVAL] = {"--interval", "LO:HI",
                         "only the eigenvalues in [LO, HI]; an empty end is infinite"},
    [OPTION_SHIFT] = {"--shift", "S", "count around S (default 0)"},
    [OPTION_PENCIL] = {"--pencil", "FILE",
                       "solve A x = lambda B x for the positive definite B in FILE"},
    [OPTION_DEFINITE] = {"--definite", NULL, "which of A and B is positive definite (default b)",
                         definite},
    [OPTION_DENSITY] = {"--density", NULL, "the density matrix X X* in place of X X* B"},
    [OPTION_OUTPUT] = {"--output", "FILE", "write the matrix to FILE", .alias = "-o"},
    [OPTION_PREFIX] = {"--output", "PREFIX", "write the factor F to PREFIX-F.mtx", .alias = "-o"},
    [OPTION_VECTORS] = {"--vectors", "FILE", "write the eigenvectors to FILE, as columns"},
    [OPTION_LEFT] = {"--left", "FILE", "write the left singular vectors U to FILE"},
    [OPTION_RIGHT] = {"--right", "FILE", "write the right singular vectors V to FILE"},
    [OPTION_TRANSFORM] = {"--transform", "FILE", "write Q to FILE"},
    [OPTION_GIVEN_VALUES] = {"--values", "FILE", "the eigenvalues to check, as a row or a column"},
    [OPTION_GIVEN_VECTORS] = {"--vectors", "FILE", "their eigenvectors, as columns"},
    [OPTION_SEED] = {"--seed", "S", "the seed of a random matrix (default 1)"},
    [OPTION_DECIMALS] = {"--digits", "D",
                         "round the entries to D digits, for other programs to read"},
    [OPTION_LIST] = {"--list", NULL, "list the matrices"},

    [OPTION_DIGITS] = {"--digits", "D", "prove D significant digits of every value (default 30)",
                       .heading = "Accuracy"},
    [OPTION_EPS] = {"--eps", "E", "prove every value to within E times the norm of A"},
    [OPTION_BITS] = {"--bits", "B", "solve once at B bits, and prove what that achieved"},
    [OPTION_MAX_BITS] = {"--max-bits", "B",
                         "give up at B bits (default over 16384, by goal and entries)"},
    [OPTION_ROUNDING] = {"--rounding", NULL, "of each operation, with --bits (default nearest)",
                         cli_rounding_name},
    [OPTION_NO_CERTIFY] = {"--no-certify", NULL, "prove nothing, and print bare approximations"},

    [OPTION_PAPER] = {"--paper", NULL, "the paper's algorithms, with no shortcut",
                      .heading = "Method"},
    [OPTION_METHOD] = {"--method", NULL, "the eigensolver; dc and bini-pan are the paper's",
                       cli_method_name},
    [OPTION_ROUTE] = {"--route", NULL, "auto is the paper's with dc and bini-pan, else direct",
                      route},
    [OPTION_REDUCTION] = {"--reduction", NULL,
                          "auto is schoenhage with dc and bini-pan, else householder",
                          cli_reduction_name},
    [OPTION_MULTIPLY] = {"--multiply", NULL,
                         "the product; auto is classical with --bits, else fast",
                         cli_multiply_name},
    [OPTION_CUTOFF] = {"--cutoff", "NAME=VALUE",
                       "move the size at which an algorithm hands over; repeatable",
                       .repeats = true},

    [OPTION_SHARD] = {"--shard", "I/N", "solve only share I of N; auto asks mpirun or Slurm",
                      .heading = "Shares"},
    [OPTION_PARTS] = {"--parts", "DIR", "store the share in DIR, for eigball merge"},

    [OPTION_SYMMETRIZE] = {"--symmetrize", NULL, "use (A + A*)/2 in place of A, and likewise for B",
                           .heading = "Input"},
    [OPTION_AS_DOUBLE] = {"--as-double", NULL,
                          "read decimals as the doubles that they were printed from"},
    [OPTION_MIDPOINTS] = {"--midpoints", NULL,
                          "drop the radii of the input, and take its midpoints as exact"},

    [OPTION_FORMAT] = {"--format", NULL, "of standard output (default text)", format,
                       .heading = "Other"},
    [OPTION_THREADS] = {"--threads", "N", "threads to use (default 0, one for each usable core)"},
    [OPTION_MAX_MEMORY] = {"--max-memory", "SIZE",
                           "refuse work that needs more bytes, such as 500M or 8G"},
    [OPTION_STATS] = {"--stats", NULL, "print method, kernel, bits, counts and times to stderr"},
    [OPTION_HELP] = {"--help", NULL, "print help", .alias = "-h"},
    [OPTION_VERSION] = {"--version", NULL, "print the version"},
    [OPTION_MANUAL] = {"--manual", NULL, "print the source of the manual page"},
};
