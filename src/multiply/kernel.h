/* What the other folders may know of the product kernels. */
#ifndef EBI_MULTIPLY_KERNEL_H
#define EBI_MULTIPLY_KERNEL_H

#include "core/context.h"

/* Whether large fast products run on IFMA, which makes them about three times as cheap. */
bool ebi_multiplies_by_ifma(const eb_ctx *ctx);

#endif
