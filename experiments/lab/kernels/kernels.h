/* The kernels that a sweep can run. A new one is a file with one function, its declaration here,
 * and a row in table.c. */
#ifndef LAB_KERNELS_H
#define LAB_KERNELS_H

#include "../trial/trial.h"

enum { LAB_MAX_VARIANTS = 4 };

typedef enum { LAB_HERMITIAN, LAB_SQUARE, LAB_ANY } lab_shape;

typedef struct {
    const char *name;
    void (*run)(lab_trial *t);
    const char *summary;
    const char *family; /* the default */
    lab_shape shape;
    slong least_n;
    /* The first variant, the method and the reduction are defaults; NULL where there is none. */
    const char *variants[LAB_MAX_VARIANTS + 1];
    const char *method, *reduction;
    const char *steps;     /* the tally of the library that fills that column */
    bool raises_precision; /* it is a driver, and `bits` is its goal */
} lab_kernel;

/* NULL past the last, and for an unknown name. */
const lab_kernel *lab_kernel_at(size_t index);
const lab_kernel *lab_kernel_named(const char *name);

/* Fills the settings that are NULL with the kernel's defaults. */
void lab_key_complete(lab_key *key);
/* dc where the cell needs vectors, and else bini-pan. */
const char *lab_paper_method(const lab_key *key);
/* Whether the gallery has the family at that size, and the kernel takes it. */
bool lab_family_suits(const lab_kernel *kernel, const char *family, slong n, eb_ctx *ctx);
/* Says why, unless the kernel takes the matrix. */
eb_status lab_check_input(const lab_kernel *kernel, const eb_exact *a, const char *name,
                          eb_ctx *ctx);

void lab_run_multiply(lab_trial *t);
void lab_run_qr(lab_trial *t);
void lab_run_rotate(lab_trial *t);
void lab_run_chase(lab_trial *t);
void lab_run_halve(lab_trial *t);
void lab_run_tridiagonalize(lab_trial *t);
void lab_run_bini_pan(lab_trial *t);
void lab_run_eigvals(lab_trial *t);
void lab_run_fmm(lab_trial *t);
void lab_run_arrowhead(lab_trial *t);
void lab_run_dc(lab_trial *t);
void lab_run_svd(lab_trial *t);
void lab_run_sigma(lab_trial *t);
void lab_run_cond(lab_trial *t);
void lab_run_pencil(lab_trial *t);
void lab_run_gap(lab_trial *t);
void lab_run_projector(lab_trial *t);
void lab_run_inverse(lab_trial *t);

#endif
