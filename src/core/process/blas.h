/* OpenBLAS maps a buffer for each thread that is inside it at once, and where it cannot, tries
 * again for ever. So under a limit on address space, ask here before ebi_blas_begin. */
#ifndef EBI_CORE_PROCESS_BLAS_H
#define EBI_CORE_PROCESS_BLAS_H

#include "core/context.h"

/* The address space that the first buffer still needs: 0 once it is mapped. */
double ebi_blas_unmapped(void);

/* Whether one thread can call BLAS, and leave the call what it has estimated. */
bool ebi_blas_available(const eb_ctx *ctx);
/* The same, with EB_ERR_LIMIT for no. */
eb_status ebi_blas_check(eb_ctx *ctx);

/* After ebi_blas_begin: how many threads, from 1 to `wanted`, can call BLAS at once. */
int ebi_blas_threads(int wanted);

/* Whether OpenBLAS runs on kernels without fused multiply-adds, as it does on an x86-64 CPU that is
 * newer than itself. */
bool ebi_blas_is_outdated(void);

#endif
