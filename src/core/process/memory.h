/* Keeping to the memory allowed: docs/architecture.md, "Memory". ebi_check_memory is in context.h.
 */
#ifndef EBI_CORE_MEMORY_H
#define EBI_CORE_MEMORY_H

#include "core/context.h"

/* A copy for work during which `bytes` stay allocated. Its estimates leave them out. */
eb_ctx ebi_ctx_holding(const eb_ctx *ctx, double bytes);

/* Whether ebi_check_memory would pass, with BLAS. Nothing is set aside. */
bool ebi_memory_fits(const eb_ctx *ctx, double bytes);

/* ebi_check_memory for `bytes` beside the working matrices that this call has now. */
eb_status ebi_check_further_memory(eb_ctx *ctx, double bytes, const char *what);

/* From its first estimate on, a call counts its working matrices. If they outgrow the memory
 * allowed, it stops as if cancelled, and returns EB_ERR_LIMIT. A refund in another call is ignored.
 */
typedef struct {
    const ebi_report *report;
    uint64_t call;
    size_t bytes;
} ebi_charge;

ebi_charge ebi_memory_charge(size_t bytes);
void ebi_memory_refund(const ebi_charge *charge);

/* The bytes that a product may take beside its operands, after the estimates of this call. */
double ebi_workspace(const eb_ctx *ctx);

/* What malloc takes for a request; 0 for none. */
static inline double ebi_malloc_bytes(double request)
{
    return request > 0 ? fmax(32, 16 * ceil((request + 8) / 16)) : 0;
}

#endif
