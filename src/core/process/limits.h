/* What the system lets this process take. Sizes are in bytes, and HUGE_VAL where there is no limit.
 */
#ifndef EBI_CORE_PROCESS_LIMITS_H
#define EBI_CORE_PROCESS_LIMITS_H

#include "core/process/cgroup.h"

/* Address space that is mapped but hardly touched: a buffer of OpenBLAS; and with it a further
 * thread's stack and heap. */
enum { EBI_BLAS_BUFFER = 129 << 20, EBI_WORKER_SPACE = 256 << 20 };

/* The machine's memory, lowered by the control group; and that group's quota. They are read once.
 */
ebi_cgroup ebi_process_limits(void);

/* The memory that is left of that. */
double ebi_free_memory(void);
/* The address space that `ulimit -v` and `ulimit -d` leave. Without them it is quickly known. */
double ebi_free_address_space(void);

/* The rule of eb_ctx_threads, under a quota of `cores`. */
int ebi_grant_threads(int wanted, double cores, double address_space);

#endif
