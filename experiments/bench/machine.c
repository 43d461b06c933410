/* The CPU, the kernels of OpenBLAS for it, and the peak rates of the product kernels on one core.
 */
#include <cblas.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "bench.h"

enum { FIRST_TRIALS = 500, LATER_TRIALS = 5 };

/* The variable that OpenBLAS reads as it loads, and one that keeps what it chose without that. */
static const char forced_kernels[] = "OPENBLAS_CORETYPE";
static const char default_kernels[] = "EIGBALL_BENCH_DEFAULT_CORETYPE";

#ifdef __x86_64__
#include <immintrin.h>

/* The names of OpenBLAS's kernels for the widest vectors of this CPU, which end with NULL. */
static const char *const *best_kernels(void)
{
    static const char *const avx512[] = {"SkylakeX", "Cooperlake", "SapphireRapids", NULL};
    static const char *const avx2[] = {"Haswell", "Zen", "Excavator", NULL};
    if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512bw")) {
        return avx512;
    }
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? avx2 : NULL;
}

/* Independent chains of the instruction, and nothing else. Returns their multiply-adds. */
__attribute__((target("avx512f,avx512ifma"))) static double ifma_burst(void)
{
    enum { CHAINS = 16, STEPS = 1 << 19, LANES = 8 };
    static volatile long long opaque = 1;
    const __m512i factor = _mm512_set1_epi64(opaque);
    __m512i sum[CHAINS];
    for (int c = 0; c < CHAINS; c++) {
        sum[c] = _mm512_set1_epi64(opaque);
    }
    for (int step = 0; step < STEPS; step++) {
#pragma GCC unroll 16
        for (int c = 0; c < CHAINS; c++) {
            sum[c] = _mm512_madd52hi_epu64(sum[c], factor, factor);
        }
    }
    for (int c = 0; c < CHAINS; c++) {
        opaque = sum[c][0];
    }
    return (double)CHAINS * STEPS * LANES;
}
#else
static const char *const *best_kernels(void)
{
    return NULL;
}

static double ifma_burst(void)
{
    return 0;
}
#endif

static double dgemm_burst(void)
{
    enum { N = 384 };
    static double a[N * N], c[N * N];
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, N, N, N, 1, a, N, a, N, 0, c, N);
    return (double)N * N * N;
}

/* Multiply-adds a second; 0 where the CPU lacks the kernel. On a shared core the rate can halve for
 * a while, so this is the best of many trials, and each call adds a few. */
static double peak(eb_kernel kernel)
{
    static double rate[EB_KERNEL_DGEMM + 1];
    const int trials = rate[kernel] == 0 ? FIRST_TRIALS : LATER_TRIALS;
    for (int trial = 0; eb_kernel_available(kernel) && trial < trials; trial++) {
        const double start = cpu_seconds();
        const double count = kernel == EB_KERNEL_IFMA ? ifma_burst() : dgemm_burst();
        rate[kernel] = fmax(rate[kernel], count / (cpu_seconds() - start));
    }
    return rate[kernel];
}

double share_of_peak(const result *r)
{
    return ((r->ifma > 0 ? r->ifma / peak(EB_KERNEL_IFMA) : 0) + r->dgemm / peak(EB_KERNEL_DGEMM)) /
           r->cpu;
}

/* Kernels that are better than those in use; NULL if none are known. */
static const char *better_kernels(void)
{
    const char *const *best = best_kernels();
    for (const char *const *name = best; name && *name; name++) {
        if (strcasecmp(*name, openblas_get_corename()) == 0) {
            return NULL;
        }
    }
    return best ? best[0] : NULL;
}

/* On a CPU newer than itself, OpenBLAS falls back to its oldest kernels. */
void take_best_blas(char *const *argv)
{
    const char *better = better_kernels();
    if (better && !getenv(forced_kernels) && setenv(forced_kernels, better, 1) == 0 &&
        setenv(default_kernels, openblas_get_corename(), 1) == 0) {
        execv(THIS_PROGRAM, argv);
    }
}

static void print_blas(void)
{
    char version[32] = "";
    (void)sscanf(openblas_get_config(), "OpenBLAS %31s", version);
    printf("OpenBLAS %s runs on its %s kernels, for eigball and for `dsyevd`.", version,
           openblas_get_corename());
    if (better_kernels()) {
        printf(" **The best for this CPU are %s.**", better_kernels());
    } else if (getenv(default_kernels)) {
        printf(" Without %s it takes %s.", forced_kernels, getenv(default_kernels));
    }
    printf("\n");
}

void print_machine(void)
{
    char line[256] = "";
    const char *name = "unknown\n";
    FILE *file = fopen("/proc/cpuinfo", "r");
    while (file && fgets(line, sizeof line, file)) {
        if (strncmp(line, "model name", strlen("model name")) == 0 && strstr(line, ": ")) {
            name = strstr(line, ": ") + 2;
            break;
        }
    }
    const char *forced = getenv("EIGBALL_KERNEL");
    printf("CPU: %sFLINT %s, MPFR %s. Product kernel: %s.\n", name, FLINT_VERSION,
           mpfr_get_version(), forced && *forced ? forced : "auto");
    print_blas();
    printf("Peak multiply-adds a second on one core: IFMA %.1f G, dgemm %.1f G.\n",
           peak(EB_KERNEL_IFMA) / 1e9, peak(EB_KERNEL_DGEMM) / 1e9);
    if (file) {
        (void)fclose(file);
    }
}
