/* Borrowing OpenBLAS from the caller, and giving it back. */
#include "core/process/blas.h"

#include <cblas.h>
#include <omp.h>
#include <strings.h>

#include "core/process/limits.h"
#include "core/report.h"

/* OpenBLAS has one thread count and one set of buffers for the process. */
static struct {
    pthread_mutex_t lock;
    pthread_cond_t idle;
    size_t users; /* threads between ebi_blas_begin and ebi_blas_end */
    int callers_threads;
    atomic_bool mapped;
} blas = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0, 1, false};

/* An OpenBLAS built on OpenMP goes by the calling thread's OpenMP count, and overwrites it. */
static _Thread_local struct {
    size_t depth;
    int callers_threads;
} openmp;

double ebi_blas_unmapped(void)
{
    return atomic_load(&blas.mapped) ? 0 : EBI_BLAS_BUFFER;
}

bool ebi_blas_available(const eb_ctx *ctx)
{
    return atomic_load(&blas.mapped) || (!atomic_load(&ctx->report->ledger.without_blas) &&
                                         ebi_free_address_space() >= EBI_BLAS_BUFFER);
}

eb_status ebi_blas_check(eb_ctx *ctx)
{
    return ebi_blas_available(ctx)
               ? EB_OK
               : ebi_fail(ctx, EB_ERR_LIMIT,
                          "out of memory: OpenBLAS maps %d MiB, past the limit of the process",
                          EBI_BLAS_BUFFER >> 20);
}

bool ebi_blas_is_outdated(void)
{
    static const char *const names[] = {"Katmai", "Prescott", "Barcelona", "Nehalem",
                                        "Sandybridge"};
    bool outdated = false;
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        outdated = outdated || strcasecmp(openblas_get_corename(), names[i]) == 0;
    }
    return outdated;
}

/* Which buffers beyond the first exist is unknown, so each is taken to be new. */
static double further_buffers(void)
{
    return floor(ebi_free_address_space() / 2 / EBI_WORKER_SPACE);
}

int ebi_blas_threads(int wanted)
{
    return wanted > 1 ? (int)fmin(wanted, 1 + further_buffers()) : 1;
}

/* A triangular product takes a buffer however small it is. */
static void map_first_buffer(void)
{
    if (!atomic_load(&blas.mapped) && ebi_free_address_space() >= EBI_BLAS_BUFFER) {
        const double a = 1;
        double b = 1;
        cblas_dtrmm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasUnit, 1, 1, 1, &a, 1,
                    &b, 1);
        atomic_store(&blas.mapped, true);
    }
}

void ebi_blas_begin(void)
{
    if (openmp.depth++ > 0) {
        return;
    }
    openmp.callers_threads = omp_get_max_threads();
    pthread_mutex_lock(&blas.lock);
    while (blas.users > 0 && further_buffers() < (double)blas.users) {
        pthread_cond_wait(&blas.idle, &blas.lock);
    }
    if (blas.users++ == 0) {
        blas.callers_threads = openblas_get_num_threads();
        if (blas.callers_threads != 1) {
            openblas_set_num_threads(1);
        }
    }
    omp_set_num_threads(1);
    map_first_buffer();
    pthread_mutex_unlock(&blas.lock);
}

void ebi_blas_end(void)
{
    if (--openmp.depth > 0) {
        return;
    }
    pthread_mutex_lock(&blas.lock);
    if (--blas.users == 0 && blas.callers_threads != 1) {
        openblas_set_num_threads(blas.callers_threads);
    }
    pthread_cond_broadcast(&blas.idle);
    pthread_mutex_unlock(&blas.lock);
    omp_set_num_threads(openmp.callers_threads);
}
