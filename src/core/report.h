/* What calls leave behind for the caller. Private to core. */
#ifndef EBI_CORE_REPORT_H
#define EBI_CORE_REPORT_H

#include <pthread.h>
#include <stdatomic.h>

#include "core/context.h"

enum { EBI_MESSAGE_SIZE = 1024, EBI_MAX_STAGES = 96, EBI_MAX_NOTES = 8 };

/* The memory of the call in progress. All zero bytes, but for `call`, stand for none. */
typedef struct {
    uint64_t call;            /* tells its matrices from those of other calls */
    double allowed;           /* for those; under the lock */
    atomic_size_t live, most; /* what they take now, and took at most */
    _Atomic double workspace; /* for a product; 0 while memory is ample */
    atomic_bool without_blas; /* the call needs the room of OpenBLAS's buffer */
    atomic_bool exhausted;    /* its matrices have outgrown `allowed`, which stops it */
} ebi_ledger;

struct ebi_report {
    pthread_mutex_t lock; /* for the message and the stages, which tasks write too */
    char message[EBI_MESSAGE_SIZE];
    char note[EBI_MAX_NOTES][EBI_MESSAGE_SIZE];
    size_t notes;
    eb_stage stage[EBI_MAX_STAGES];
    size_t stages;
    ebi_counters counters;
    const char *method;
    slong bits;
    uint64_t seed, random; /* of stochastic rounding: where its stream starts, and where it is */
    atomic_bool cancelled;
    slong input_bits, patience; /* core/input/need.h; 0 unless entries are computed */
    _Atomic slong needed_bits;
    int threads;       /* as the caller set them, where copies of the context may have fewer */
    size_t max_memory; /* likewise */
    ebi_ledger ledger;
};

/* Whether this thread is between ebi_enter and ebi_leave. */
bool ebi_entered(void);
/* Closes the ledger at the end of a call. Returns `status`, or EB_ERR_LIMIT if it was exhausted. */
eb_status ebi_memory_settle(eb_status status, eb_ctx *ctx);
/* The report whose ledger this thread charges, or NULL; and a change of it, returning the former.
 */
ebi_report *ebi_memory_employer(void);
ebi_report *ebi_memory_work_for(ebi_report *report);

#endif
