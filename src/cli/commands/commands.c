#include "cli/commands/commands.h"

#define WITH(name) OPTION_BIT(OPTION_##name)

#define ALWAYS (WITH(HELP) | WITH(VERSION))
#define READING                                                                                    \
    (ALWAYS | WITH(DIGITS) | WITH(EPS) | WITH(BITS) | WITH(MAX_BITS) | WITH(CUTOFF) |              \
     WITH(AS_DOUBLE) | WITH(MIDPOINTS) | WITH(FORMAT) | WITH(THREADS) | WITH(MAX_MEMORY) |         \
     WITH(STATS))
#define SOLVING                                                                                    \
    (READING | WITH(NO_CERTIFY) | WITH(METHOD) | WITH(REDUCTION) | WITH(MULTIPLY) | WITH(PAPER) |  \
     WITH(ROUNDING))
#define BY_INDEX (WITH(INDEX) | WITH(LOWEST) | WITH(HIGHEST))
#define SPECTRAL (SOLVING | WITH(SYMMETRIZE) | WITH(PENCIL))
#define SPECTRUM (SPECTRAL | BY_INDEX | WITH(INTERVAL) | WITH(DEFINITE) | WITH(SHARD) | WITH(PARTS))

static const char about[] =
    "Solves Hermitian eigenproblems at any precision, and proves the answers. A result\n"
    "prints as a ball, [mid +/- rad], that contains the true value, or as a plain\n"
    "number when it is exact.\n"
    "\n"
    "A matrix is a file: Matrix Market, plain text, CSV, [[1,2],[2,1]], NumPy, MATLAB,\n"
    "Octave or Harwell-Boeing, gzipped or not; FILE:NAME picks one of its variables.\n"
    "It is read exactly. The name - is standard input or output.\n"
    "\n"
    "Entries may be expressions, such as sqrt(2)/3 or Gamma[1/3]. In place of a file,\n"
    "'formula:N:EXPR' is the N x N matrix of EXPR in the row i and the column j, from\n"
    "1, as in 'formula:9:1/(i+j-sqrt(2))'. The imaginary unit is I.\n";

static const char exit_statuses[] = "  0  the goal is proved\n"
                                    "  1  bad input, or a failure to read or write\n"
                                    "  2  a mistake on the command line\n"
                                    "  3  the goal was not reached; the balls are true but wider\n"
                                    "  4  past a stated limit\n";

static const cli_list matrices = {"Matrices", eb_gallery_name, eb_gallery_description};

static const cli_command commands[] = {
    {
        .name = "eigvals",
        .operands = {"A"},
        .accepted = SPECTRUM,
        .run = cli_eig,
        .summary = "eigenvalues of a Hermitian matrix",
        .description =
            "Prints the eigenvalues, ascending and repeated by multiplicity. With\n"
            "--definite a, B is any Hermitian matrix, and infinite values follow as inf.",
        .example = "eigvals examples/wilkinson21.mtx --digits 50 --index 20:21",
    },
    {
        .name = "eig",
        .operands = {"A"},
        .accepted = SPECTRUM | WITH(VECTORS),
        .required = WITH(VECTORS),
        .excusing = WITH(SHARD) | WITH(PARTS),
        .run = cli_eig,
        .summary = "eigenvalues and eigenvectors",
        .description =
            "Prints the eigenvalues and writes orthonormal eigenvectors. Values that were\n"
            "not told apart form a cluster, whose columns span its invariant subspace;\n"
            "the file's comments list the clusters. With --shard, --vectors goes to merge.",
        .example = "eig examples/hilbert12.mtx --vectors vectors.mtx",
    },
    {
        .name = "merge",
        .operands = {"DIR"},
        .accepted =
            ALWAYS | WITH(VECTORS) | WITH(FORMAT) | WITH(THREADS) | WITH(MAX_MEMORY) | WITH(STATS),
        .run = cli_merge,
        .summary = "the result of eigvals or eig, from the parts of its shares",
        .description =
            "Checks the parts that --shard I/N --parts DIR has stored, and prints what the\n"
            "whole command would. A part that is missing, damaged or foreign is named, with\n"
            "the command that makes it again.",
        .example = "merge parts --vectors vectors.mtx",
    },
    {
        .name = "svd",
        .operands = {"A"},
        .accepted = SOLVING | WITH(ROUTE) | BY_INDEX | WITH(LEFT) | WITH(RIGHT),
        .run = cli_svd,
        .summary = "singular values and vectors of any matrix",
        .description =
            "Prints the singular values, descending. The thin U and V satisfy A V = U S.",
        .example = "svd examples/hilbert12.mtx --left U.mtx --right V.mtx",
    },
    {
        .name = "cond",
        .operands = {"A"},
        .accepted = SOLVING | WITH(ROUTE),
        .run = cli_cond,
        .summary = "the 2-norm condition number",
        .description = "Prints the condition number, or inf when A is proved singular.",
        .example = "cond examples/hilbert12.mtx",
    },
    {
        .name = "gap",
        .operands = {"A"},
        .accepted = SPECTRAL | WITH(ROUTE) | WITH(COUNT_BELOW),
        .required = WITH(COUNT_BELOW),
        .run = cli_gap,
        .summary = "the gap after the K lowest eigenvalues, and its midpoint",
        .description =
            "Prints lambda(K+1) - lambda(K), then their midpoint. Both radii are measured\n"
            "against the gap.",
        .example = "gap examples/wilkinson21.mtx --index 20",
    },
    {
        .name = "inertia",
        .operands = {"A"},
        .accepted = SPECTRAL | WITH(SHIFT),
        .run = cli_inertia,
        .summary = "the numbers of eigenvalues below, at and above a shift",
        .description = "Prints three integers on one line: the eigenvalues below, at and above S.",
        .example = "inertia examples/wilkinson21.mtx --shift 5",
    },
    {
        .name = "projector",
        .operands = {"A"},
        .accepted = SPECTRAL | WITH(ROUTE) | WITH(COUNT_BELOW) | WITH(DENSITY) | WITH(OUTPUT),
        .required = WITH(COUNT_BELOW) | WITH(OUTPUT),
        .run = cli_projector,
        .summary = "the spectral projector of the K lowest eigenvalues",
        .description =
            "Writes X X* B, where X holds the K lowest B-orthonormal eigenvectors and B = I\n"
            "without a pencil. A zero gap is refused.",
        .example = "projector examples/wilkinson21.mtx --index 5 -o P.mtx",
    },
    {
        .name = "tridiagonalize",
        .operands = {"A"},
        .accepted = SOLVING | WITH(SYMMETRIZE) | WITH(OUTPUT) | WITH(TRANSFORM),
        .required = WITH(OUTPUT),
        .run = cli_tridiagonalize,
        .summary = "a real tridiagonal T with A = Q T Q*",
        .description = "Writes T, and prints bounds on |A - Q T Q*| / |A| and then on |Q* Q - I|.\n"
                       "They hold for the matrices as written.",
        .example = "tridiagonalize examples/hilbert12.mtx -o T.mtx --transform Q.mtx",
    },
    {
        .name = "inverse",
        .operands = {"A"},
        .accepted = SOLVING | WITH(ROUTE) | WITH(OUTPUT),
        .required = WITH(OUTPUT),
        .run = cli_inverse,
        .summary = "the inverse of a square matrix",
        .description = "Writes the inverse. A singular matrix is refused.",
        .example = "inverse examples/hilbert12.mtx -o inverse.mtx",
    },
    {
        .name = "factor",
        .operands = {"qr|lu|cholesky", "A"},
        .accepted = SOLVING | WITH(SYMMETRIZE) | WITH(PREFIX),
        .required = WITH(PREFIX),
        .run = cli_factor,
        .summary = "a QR, LU or Cholesky factorization",
        .description =
            "Writes the factors of A = Q R, P A = L U or A = L L*, and prints a bound on\n"
            "the relative residual. It holds for the matrices as written.",
        .example = "factor cholesky examples/hilbert12.mtx -o hilbert",
    },
    {
        .name = "verify",
        .operands = {"A"},
        .accepted =
            READING | WITH(SYMMETRIZE) | WITH(PENCIL) | WITH(GIVEN_VALUES) | WITH(GIVEN_VECTORS),
        .required = WITH(GIVEN_VALUES) | WITH(GIVEN_VECTORS),
        .run = cli_verify,
        .summary = "error bounds for eigenvalues that another program computed",
        .description =
            "Prints a proved bound on the error of each given value, in the order given;\n"
            "inf for a pair whose vector is zero, repeats others or is far off.",
        .example = "verify examples/hilbert12.mtx --values values.txt --vectors vectors.mtx",
    },
    {
        .name = "gallery",
        .operands = {"NAME", "N"},
        .accepted =
            ALWAYS | WITH(SEED) | WITH(DECIMALS) | WITH(LIST) | WITH(OUTPUT) | WITH(MAX_MEMORY),
        .run = cli_gallery,
        .list = &matrices,
        .summary = "a named test matrix",
        .description =
            "Prints the matrix of N rows as a Matrix Market file. A name, a size and a seed\n"
            "give the same matrix everywhere. NAME:K sets a parameter.",
        .example = "gallery random 100 --seed 7",
    },
    {0},
};

const cli_program cli_this_program = {
    .name = "eigball",
    .summary = "proved Hermitian eigenproblems at any precision",
    .about = about,
    .exit_statuses = exit_statuses,
    .sibling = "eigball-lab",
    .options = cli_options,
    .option_count = OPTION_END,
    .commands = commands,
    .no_command = {.accepted = ALWAYS | WITH(MANUAL)},
};
