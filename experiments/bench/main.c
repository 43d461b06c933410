#include <cblas.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

enum { EXIT_USAGE = 2 };

static const char usage[] =
    "usage: eigball-bench [OPTION]... [CASE... | headline | cases | grid]\n"
    "Times eigball beside its peers and prints Markdown. Without arguments: cases, then the grid.\n"
    "  --full          the slow cases too, and the grid up to n = 1024 and 65,536 bits\n"
    "  --beside PATH   run each case on another build too: its prefix, build folder or library\n"
    "  --no-peers      leave Arb, Eigen and LAPACK out of the cases\n"
    "  --values        the grid for values alone\n"
    "  --limit S       seconds that one run may take (120)\n"
    "  --rounds N      the sides of a case take N turns each, and the median counts (3)\n"
    "  --repeat S      a side runs for about this many seconds; a turn is its best run (1)\n"
    "  --shrink K      divide the order of each case by K, for a trial\n"
    "  --stats         print the stages of eigball's runs to stderr\n"
    "  --command PATH  the eigball command (./eigball)\n"
    "  --list          list the cases\n";

static int refuse(const char *problem, const char *argument)
{
    (void)fprintf(stderr, "eigball-bench: %s%s\n", problem, argument);
    return EXIT_USAGE;
}

static bool parse_number(double *out, const char *text, double least, double most)
{
    char *end = NULL;
    *out = strtod(text, &end);
    return end != text && *end == '\0' && *out >= least && *out <= most;
}

/* Returns an exit status, or -1 to go on. */
static int parse_options(settings *s, int argc, char **argv)
{
    static const struct option options[] = {{"full", no_argument, NULL, 'f'},
                                            {"values", no_argument, NULL, 'v'},
                                            {"limit", required_argument, NULL, 'l'},
                                            {"repeat", required_argument, NULL, 'r'},
                                            {"shrink", required_argument, NULL, 'k'},
                                            {"stats", no_argument, NULL, 's'},
                                            {"command", required_argument, NULL, 'c'},
                                            {"list", no_argument, NULL, 'L'},
                                            {"beside", required_argument, NULL, 'b'},
                                            {"no-peers", no_argument, NULL, 'p'},
                                            {"rounds", required_argument, NULL, 'n'},
                                            {"help", no_argument, NULL, 'h'},
                                            {NULL, 0, NULL, 0}};
    double shrink = 1;
    double rounds = 3;
    const char *command = "./eigball";
    for (int option; (option = getopt_long(argc, argv, "", options, NULL)) != -1;) {
        s->full |= option == 'f';
        s->values |= option == 'v';
        s->stats |= option == 's';
        s->no_peers |= option == 'p';
        command = option == 'c' ? optarg : command;
        if ((option == 'l' && !parse_number(&s->limit, optarg, 0.001, 1e6)) ||
            (option == 'r' && !parse_number(&s->repeat, optarg, 0, 1e6)) ||
            (option == 'k' && !parse_number(&shrink, optarg, 1, 1e6)) ||
            (option == 'n' && !parse_number(&rounds, optarg, 1, MOST_ROUNDS))) {
            return refuse("not a number in range: ", optarg);
        }
        if (option == 'b' && !find_build(&s->beside, optarg)) {
            return refuse("no shared library of eigball at ", optarg);
        }
        if (option == 'L') {
            list_cases();
            return EXIT_SUCCESS;
        }
        if (option == 'h' || option == '?') {
            (void)fputs(usage, option == 'h' ? stdout : stderr);
            return option == 'h' ? EXIT_SUCCESS : EXIT_USAGE;
        }
    }
    s->shrink = (slong)shrink;
    s->rounds = (int)rounds;
    find_own_build(&s->own, command);
    return -1;
}

static int check_kernel(void)
{
    eb_ctx *ctx = eb_ctx_new();
    const int status = eb_kernel_check(ctx) == EB_OK ? -1 : refuse(eb_ctx_message(ctx), "");
    eb_ctx_free(ctx);
    return status;
}

int main(int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[1], WORKER_OPTION) == 0) {
        return serve_order();
    }
    setenv("OPENBLAS_NUM_THREADS", "1", 1); /* for the workers */
    take_best_blas(argv);
    settings s = {.limit = 120, .repeat = 1};
    int status = parse_options(&s, argc, argv);
    status = status < 0 ? check_kernel() : status;
    if (status >= 0) {
        return status;
    }
    char *const *names = argv + optind;
    const bool only_grid = argc - optind == 1 && strcmp(names[0], "grid") == 0;
    const bool only_cases = argc - optind == 1 && strcmp(names[0], "cases") == 0;
    const int count = only_grid || only_cases ? 0 : argc - optind;
    for (int i = 0; i < count; i++) {
        if (!is_case(names[i])) {
            return refuse("--list shows no case named ", names[i]);
        }
    }
    if (only_grid && has_beside(&s)) {
        return refuse("--beside applies to the cases, not to the grid", "");
    }
    if (!print_builds(&s)) {
        return refuse("cannot load in place of this build's library: ", s.beside.library);
    }
    openblas_set_num_threads(1);
    print_machine();
    printf("Cells give CPU time (wall time), peak memory, and the proved bits of the eigenvalues.\n"
           "\"Not started\" is extrapolated from smaller points.\n");
    if (!only_grid) {
        print_cases(names, count, &s);
    }
    if (!only_cases && count == 0) {
        s.repeat /= 4;
        print_grid(&s);
    }
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
