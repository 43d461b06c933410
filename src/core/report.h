/* What calls leave behind for the caller. Private to core. */
#ifndef EBI_CORE_REPORT_H
#define EBI_CORE_REPORT_H

#include <pthread.h>
#include <stdatomic.h>

#include "core/context.h"

enum { EBI_MESSAGE_SIZE = 1024, EBI_MAX_STAGES = 96, EBI_MAX_NOTES = 8 };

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
};

#endif
