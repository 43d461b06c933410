/* The named cases. */
#include <stdlib.h>
#include <string.h>

#include "bench.h"

/* What a case reports. */
typedef enum {
    FASTER,  /* the other's time over ours */
    COSTS,   /* our time over the other's */
    SPEEDUP, /* the other's wall time over ours, whose output must be the same */
    MEMORY   /* our megabytes */
} comparison;

enum {
    SLOW = 1,         /* left out of the quick run */
    BOTH_KERNELS = 2, /* run again on the dgemm product kernel, where the CPU has a better one */
    HEADLINE = 4 | BOTH_KERNELS /* one of the group of that name */
};

enum { SPEEDUP_ROUNDS = 5 }; /* at least: wall time is the noisier */

typedef struct {
    const char *name, *work;
    comparison comparison;
    task ours, other;
    unsigned flags;
} bench_case;

#define TASK(kind, name, order, ...)                                                               \
    {                                                                                              \
        .job = (kind), .matrix = (name), .n = (order), __VA_ARGS__                                 \
    }
#define RANDOM(kind, order, ...) TASK(kind, "random", order, __VA_ARGS__)
#define USUAL(kind, name) TASK(kind, name, 256, .bits = 256)
#define SQUARE(kind, order, ...) TASK(kind, "random-general", order, __VA_ARGS__)

/* clang-format off */
static const bench_case cases[] = {
    {"eig", "values and vectors, n = 256, 256 bits; against Arb", FASTER,
     USUAL(JOB_EIG, "random"), USUAL(JOB_ARB_EIG, "random"), 0},
    {"eig-dsyevd", "the same; against `dsyevd`", COSTS,
     USUAL(JOB_EIG, "random"), USUAL(JOB_DSYEVD, "random"), 0},
    {"eig-dgemm", "the same on the dgemm kernel; against Arb", FASTER,
     RANDOM(JOB_EIG, 256, .bits = 256, .kernel = EB_KERNEL_DGEMM), USUAL(JOB_ARB_EIG, "random"), 0},
    {"eig-512", "values and vectors, n = 512, 256 bits; against `dsyevd`", COSTS,
     RANDOM(JOB_EIG, 512, .bits = 256), RANDOM(JOB_DSYEVD, 512, .bits = 53), HEADLINE},
    {"command", "the process `eigvals --digits 70`; against Arb's solve", FASTER,
     RANDOM(JOB_COMMAND, 256, .digits = 70), USUAL(JOB_ARB_EIG, "random"), 0},
    {"values", "values, n = 256, 256 bits; against Eigen", FASTER,
     USUAL(JOB_EIGVALS, "random"), USUAL(JOB_EIGEN_EIGVALS, "random"), HEADLINE},
    {"eig-1024", "values and vectors, n = 128, 1024 bits; against Arb", FASTER,
     RANDOM(JOB_EIG, 128, .bits = 1024), RANDOM(JOB_ARB_EIG, 128, .bits = 1024), HEADLINE},
    {"eig-16384", "values and vectors, n = 32, 16,384 bits; against Arb", FASTER,
     RANDOM(JOB_EIG, 32, .bits = 16384), RANDOM(JOB_ARB_EIG, 32, .bits = 16384), 0},
    {"hilbert", "Hilbert 128, values to 50 digits; against Arb at 1280 bits", FASTER,
     TASK(JOB_EIGVALS, "hilbert", 128, .digits = 50), TASK(JOB_ARB_EIG, "hilbert", 128, .bits = 1280), 0},
    {"hilbert-256", "Hilbert 256, values to 50 digits", MEMORY,
     TASK(JOB_EIGVALS, "hilbert", 256, .digits = 50), {0}, SLOW | BOTH_KERNELS},
    {"moment", "least value of `moment:2` 100, 15 digits; against Arb's LU at 400 bits", FASTER,
     TASK(JOB_EIGVALS, "moment:2", 100, .digits = 15, .lowest = 1),
     TASK(JOB_ARB_LU, "moment:2", 100, .bits = 400), BOTH_KERNELS},
    {"moment-500", "the same, n = 500; against Arb's LU at 1700 bits", FASTER,
     TASK(JOB_EIGVALS, "moment:2", 500, .digits = 15, .lowest = 1),
     TASK(JOB_ARB_LU, "moment:2", 500, .bits = 1700), SLOW | BOTH_KERNELS},
    {"one-pair", "the lowest pair, n = 512, 300 digits; against all pairs", FASTER,
     RANDOM(JOB_EIG, 512, .digits = 300, .lowest = 1), RANDOM(JOB_EIG, 512, .digits = 300),
     SLOW | BOTH_KERNELS},
    {"hard-pencil", "the five lowest values with B = `conditioned:200`, n = 300, 30 digits", MEMORY,
     RANDOM(JOB_EIGVALS, 300, .digits = 30, .lowest = 5, .pencil = "conditioned:200"), {0},
     SLOW | BOTH_KERNELS},
    {"blocks", "64 shuffled blocks of order 64, values to 30 digits; against 64 solves", COSTS,
     RANDOM(JOB_EIGVALS, 64, .digits = 30, .blocks = 64),
     RANDOM(JOB_SEPARATE, 64, .digits = 30, .blocks = 64), BOTH_KERNELS},
    {"clustered", "clustered values, n = 256, 256 bits; against `eig`", COSTS,
     USUAL(JOB_EIG, "clustered"), USUAL(JOB_EIG, "random"), 0},
    {"glued", "glued Wilkinson; against `eig`", COSTS,
     USUAL(JOB_EIG, "glued-wilkinson"), USUAL(JOB_EIG, "random"), 0},
    {"multiple", "exactly multiple values; against `eig`", COSTS,
     USUAL(JOB_EIG, "multiple"), USUAL(JOB_EIG, "random"), 0},
    {"complex", "complex Hermitian; against `eig`", COSTS,
     USUAL(JOB_EIG, "random-complex"), USUAL(JOB_EIG, "random"), 0},
    {"product", "product, n = 512, 256 bits; against Arb", FASTER,
     SQUARE(JOB_PRODUCT, 512, .bits = 256), SQUARE(JOB_ARB_PRODUCT, 512, .bits = 256), 0},
    {"product-dgemm", "the same on the dgemm kernel", FASTER,
     SQUARE(JOB_PRODUCT, 512, .bits = 256, .kernel = EB_KERNEL_DGEMM),
     SQUARE(JOB_ARB_PRODUCT, 512, .bits = 256), 0},
    {"product-1024", "product, n = 256, 1024 bits; against Arb", FASTER,
     SQUARE(JOB_PRODUCT, 256, .bits = 1024), SQUARE(JOB_ARB_PRODUCT, 256, .bits = 1024), 0},
    {"product-1024-dgemm", "the same on the dgemm kernel", FASTER,
     SQUARE(JOB_PRODUCT, 256, .bits = 1024, .kernel = EB_KERNEL_DGEMM),
     SQUARE(JOB_ARB_PRODUCT, 256, .bits = 1024), 0},
    {"product-65536", "product, n = 32, 65,536 bits; against Arb", FASTER,
     SQUARE(JOB_PRODUCT, 32, .bits = 65536), SQUARE(JOB_ARB_PRODUCT, 32, .bits = 65536), 0},
    {"long-16384", "product, n = 64, 16,384 bits; against Arb", FASTER,
     SQUARE(JOB_PRODUCT, 64, .bits = 16384), SQUARE(JOB_ARB_PRODUCT, 64, .bits = 16384), HEADLINE},
    {"long-65536", "product, n = 64, 65,536 bits; against Arb", FASTER,
     SQUARE(JOB_PRODUCT, 64, .bits = 65536), SQUARE(JOB_ARB_PRODUCT, 64, .bits = 65536),
     SLOW | HEADLINE},
    {"threads", "values and vectors, n = 512, 256 bits, two threads; against one", SPEEDUP,
     RANDOM(JOB_EIG, 512, .bits = 256, .threads = 2), RANDOM(JOB_EIG, 512, .bits = 256), HEADLINE},
    {"large", "values and vectors, n = 2048, 128 bits; against n = 256", COSTS,
     RANDOM(JOB_EIG, 2048, .bits = 128), RANDOM(JOB_EIG, 256, .bits = 128), SLOW},
    {"large-memory", "values and vectors, n = 2048, 128 bits", MEMORY,
     RANDOM(JOB_EIG, 2048, .bits = 128), {0}, SLOW | HEADLINE},
    {"schoenhage", "Schoenhage's reduction, n = 256, 256 bits; against Householder's", COSTS,
     RANDOM(JOB_REDUCE, 256, .bits = 256, .reduction = EB_REDUCTION_SCHOENHAGE),
     RANDOM(JOB_REDUCE, 256, .bits = 256, .reduction = EB_REDUCTION_HOUSEHOLDER), 0},
    {"tridiagonal", "tridiag(-1, 2, -1), n = 2000, 35 digits; against Eigen at 128 bits", FASTER,
     TASK(JOB_EIGVALS, "laplacian", 2000, .digits = 35),
     TASK(JOB_EIGEN_TRIDIAGONAL, "laplacian", 2000, .bits = 128), SLOW},
    {"tridiagonal-memory", "tridiag(-1, 2, -1), n = 10,000, 35 digits", MEMORY,
     TASK(JOB_EIGVALS, "laplacian", 10000, .digits = 35), {0}, SLOW | HEADLINE},
    {"tridiagonal-lowest", "the five lowest of n = 1,000,000", MEMORY,
     TASK(JOB_EIGVALS, "laplacian", 1000000, .digits = 35, .lowest = 5), {0}, SLOW},
    {"svd", "SVD with vectors, n = 256, 256 bits; against `eig`", COSTS,
     USUAL(JOB_SVD, "random-general"), USUAL(JOB_EIG, "random"), HEADLINE},
    {"pencil", "pencil with vectors; against `eig`", COSTS,
     RANDOM(JOB_EIG, 256, .bits = 256, .pencil = "random-definite"), USUAL(JOB_EIG, "random"),
     HEADLINE},
    {"projector", "projector of the lower half; against `eig`", COSTS,
     USUAL(JOB_PROJECTOR, "random"), USUAL(JOB_EIG, "random"), 0},
};
/* clang-format on */

enum { CASES = sizeof cases / sizeof cases[0] };

static const char headline[] = "headline";

static bool is_headline(const bench_case *c)
{
    return (c->flags & HEADLINE) == HEADLINE;
}

void list_cases(void)
{
    for (int i = 0; i < CASES; i++) {
        printf("%-20s%s%s%s\n", cases[i].name, cases[i].work,
               cases[i].flags & SLOW ? " (slow)" : "", is_headline(cases + i) ? " (headline)" : "");
    }
}

static const bench_case *find(const char *name)
{
    for (int i = 0; i < CASES; i++) {
        if (strcmp(name, cases[i].name) == 0) {
            return cases + i;
        }
    }
    return NULL;
}

bool is_case(const char *name)
{
    return find(name) || strcmp(name, headline) == 0;
}

static bool uses_ifma(void)
{
    const char *forced = getenv("EIGBALL_KERNEL");
    return eb_kernel_available(EB_KERNEL_IFMA) &&
           (!forced || !*forced || strcmp(forced, "ifma") == 0 || strcmp(forced, "auto") == 0);
}

static void print_comparison(comparison kind, const result *ours, const result *other)
{
    /* A peer that was stopped would have taken longer still. */
    const bool stopped = other->outcome == TIMED_OUT && kind == FASTER;
    const double value = kind == MEMORY    ? ours->megabytes
                         : kind == SPEEDUP ? other->wall / ours->wall
                         : kind == FASTER  ? other->cpu / ours->cpu
                                           : ours->cpu / other->cpu;
    if (ours->outcome == DONE && (other->outcome == DONE || stopped)) {
        printf(value < 999 ? " %s%.3g%s" : " %s%.0f%s", stopped ? "> " : "", value,
               kind == MEMORY ? " MB" : "×");
        printf("%s",
               kind == SPEEDUP && ours->checksum != other->checksum ? ", **outputs differ**" : "");
    }
    printf(" |");
}

static void print_measurements(const bench_case *c, const settings *s)
{
    enum { OURS, OTHER, BESIDE };
    task tasks[SIDES] = {c->ours, c->other, c->ours};
    const bool left_out = s->no_peers && c->other.job >= JOB_ARB_EIG;
    tasks[OTHER].job = left_out ? JOB_NONE : c->other.job;
    tasks[BESIDE].job = has_beside(s) ? c->ours.job : JOB_NONE;
    tasks[BESIDE].beside = true;
    for (int side = 0; side < SIDES; side++) {
        tasks[side].n = FLINT_MAX(tasks[side].n / s->shrink, 8);
    }
    settings turns = *s;
    turns.rounds = FLINT_MAX(s->rounds, c->comparison == SPEEDUP ? SPEEDUP_ROUNDS : 1);
    result r[SIDES];
    measure_in_turns(r, tasks, &turns);

    print_time(r + OURS);
    print_share(r + OURS);
    if (tasks[OTHER].job == JOB_NONE) {
        printf(" |");
    } else {
        print_time(r + OTHER);
    }
    if (left_out) {
        printf(" |");
    } else {
        print_comparison(c->comparison, r + OURS, r + OTHER);
    }
    if (has_beside(s)) {
        print_time(r + BESIDE);
        print_comparison(FASTER, r + OURS, r + BESIDE);
    }
    printf("\n");
}

static void print_case(const bench_case *c, const settings *s)
{
    printf("| `%s` | %s |", c->name, c->work);
    print_measurements(c, s);
    if (c->flags & BOTH_KERNELS && uses_ifma()) {
        bench_case plain = *c;
        plain.ours.kernel = EB_KERNEL_DGEMM;
        plain.other.kernel = c->other.job < JOB_ARB_EIG ? EB_KERNEL_DGEMM : EB_KERNEL_AUTO;
        printf("| | the same on the dgemm kernel |");
        print_measurements(&plain, s);
    }
}

void print_cases(char *const *names, int count, const settings *s)
{
    if (s->shrink > 1) {
        printf("\nEvery n is divided by %ld.\n", s->shrink);
    }
    printf("\n| Case | Work | eigball | Of peak | Against | Measured |%s\n"
           "|---|---|---|---|---|---|%s\n",
           has_beside(s) ? " Other build | Its time / ours |" : "",
           has_beside(s) ? "---|---|" : "");
    for (int k = 0; k < count; k++) {
        const bench_case *named = find(names[k]);
        for (const bench_case *c = cases; c < cases + CASES; c++) {
            if (named ? c == named : is_headline(c)) {
                print_case(c, s);
            }
        }
    }
    for (int i = 0; count == 0 && i < CASES; i++) {
        if (s->full || !(cases[i].flags & SLOW)) {
            print_case(cases + i, s);
        }
    }
}
