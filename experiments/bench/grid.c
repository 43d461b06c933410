/* The grid: `auto` beside each of our methods and each peer, on random symmetric matrices. */
#include <math.h>

#include "bench.h"

/* A named method is stopped once it is plainly not the best. */
static const double patience = 4;
static const double least_limit = 0.5;

static eb_method last_method(const settings *s)
{
    return s->values ? EB_METHOD_BINI_PAN : EB_METHOD_DC; /* Bini-Pan yields no vectors */
}

/* Returns the best time among them. */
static double print_methods(task t, const result *automatic, const settings *s)
{
    settings brief = *s;
    double best = HUGE_VAL;
    if (automatic->outcome == DONE) {
        brief.limit = fmin(s->limit, fmax(patience * automatic->wall, least_limit));
    }
    for (t.method = EB_METHOD_REFINE; t.method <= last_method(s); t.method++) {
        const result r = measure(&t, &brief, true);
        print_time(&r);
        best = r.outcome == DONE ? fmin(best, r.cpu) : best;
    }
    return best;
}

static result print_peer(job peer, slong n, slong bits, const settings *s)
{
    const result r =
        measure(&(task){.job = peer, .matrix = "random", .n = n, .bits = bits}, s, true);
    print_time(&r);
    return r;
}

static void print_point(slong n, slong bits, const settings *s)
{
    const task t = {
        .job = s->values ? JOB_EIGVALS : JOB_EIG, .matrix = "random", .n = n, .bits = bits};
    printf("| %ld | %ld |", n, bits);
    const result ours = measure(&t, s, false);
    print_time(&ours);
    print_share(&ours);
    const double loss = fmax(ours.cpu / print_methods(t, &ours, s), 1);
    const result arb = print_peer(JOB_ARB_EIG, n, bits, s);
    print_peer(s->values ? JOB_EIGEN_EIGVALS : JOB_EIGEN_EIG, n, bits, s);
    print_peer(JOB_DSYEVD, n, 53, s);
    if (ours.outcome != DONE) {
        printf(" | |\n");
        return;
    }
    printf(" %.2f× |", loss);
    if (arb.outcome != FAILED) {
        printf(" %s%.1f×", arb.outcome == DONE ? "" : "> ", arb.cpu / ours.cpu);
    }
    printf(" |\n");
}

void print_grid(const settings *s)
{
    printf("\nCertified %s.\n\n"
           "| n | Bits | auto | Of peak |",
           s->values ? "values" : "values and vectors");
    for (eb_method method = EB_METHOD_REFINE; method <= last_method(s); method++) {
        printf(" %s |", eb_method_name(method));
    }
    printf(" Arb | Eigen | `dsyevd` | auto / best | Arb / auto |\n|");
    for (int column = 0; column < 9 + (int)last_method(s); column++) {
        printf("---|");
    }
    printf("\n");
    const slong most_work = WORD(1) << (s->full ? 28 : 20);
    for (slong n = 16; n <= (s->full ? 1024 : 64); n *= 2) {
        for (slong bits = 64; bits <= 65536 && n * n * bits <= most_work; bits *= 4) {
            print_point(n, bits, s);
        }
    }
}
