/* Every size at which one algorithm hands over to another. cutoff.c holds names and values. */
#ifndef EBI_CORE_CUTOFF_H
#define EBI_CORE_CUTOFF_H

#include <eigball/core.h>

typedef enum {
    EBI_CUTOFF_STRASSEN,
    EBI_CUTOFF_IFMA_DIGITS,
    EBI_CUTOFF_FMM,
    EBI_CUTOFF_FMM_NEAR,
    EBI_CUTOFF_QL_BLOCK,
    EBI_CUTOFF_HORNER,
    EBI_CUTOFF_BAND,
    EBI_CUTOFF_BAND_COUNTS,
    EBI_CUTOFF_FEW_VECTORS,
    EBI_CUTOFF_GRADED,
    EBI_CUTOFF_PANEL,
    EBI_CUTOFF_REFLECTIONS,
    EBI_CUTOFF_ROTATION,
    EBI_CUTOFF_CHASE,
    EBI_CUTOFF_FIXED,
    EBI_CUTOFF_SELECTION,
    EBI_CUTOFF_SELECTION_BITS,
    EBI_CUTOFF_SPARSE,
    EBI_CUTOFF_VECTOR_BITS,
    EBI_CUTOFF_LIFT,
    EBI_CUTOFF_COUNT,
} ebi_cutoff;

void ebi_cutoff_defaults(slong cutoff[EBI_CUTOFF_COUNT]);

#endif
