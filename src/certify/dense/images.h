/* What the dense certificate knows of the matrix B of a pencil: its products with the vectors.
 * Theorem: docs/proofs.md, "The residual bound for a pencil". */
#ifndef EBI_CERTIFY_DENSE_IMAGES_H
#define EBI_CERTIFY_DENSE_IMAGES_H

#include "certify/ball.h"

/* Enough for a defect that only scales a radius. */
enum { EBI_FEW_BITS = 48 };

/* All of it holds for every B in the ball. */
typedef struct {
    eb_mat bx;
    mag_ptr error; /* bounds the distance of each column of `bx` from B x(j) */
    mag_t dual;    /* bounds |B^(-1/2)|; infinite unless B is proved positive definite */
} ebi_images;

/* For any square X that is complex if B is. `dual` is finite if X* B X is near enough to I. */
void ebi_images_init(ebi_images *out, const ebi_ball *b, const eb_mat *x, eb_ctx *ctx);
void ebi_images_clear(ebi_images *images);

/* Bounds |X* B X - I| for `count` columns from `first` on. */
void ebi_images_defect(mag_t out, const ebi_images *images, const eb_mat *x, slong first,
                       slong count, eb_ctx *ctx);

#endif
