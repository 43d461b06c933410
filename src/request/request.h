/* A request as its task sees it. */
#ifndef EBI_REQUEST_REQUEST_H
#define EBI_REQUEST_REQUEST_H

#include "request/result.h"

typedef enum {
    EBI_OPTION_A,
    EBI_OPTION_B,
    EBI_OPTION_D,
    EBI_OPTION_E,
    EBI_OPTION_GIVEN_VALUES,
    EBI_OPTION_GIVEN_VECTORS,
    EBI_OPTION_VECTORS,
    EBI_OPTION_DENSITY,
    EBI_OPTION_ADJOINT_A,
    EBI_OPTION_ADJOINT_B,
    EBI_OPTION_FIRST,
    EBI_OPTION_COUNT,
    EBI_OPTION_INDEX,
    EBI_OPTION_BLOCK,
    EBI_OPTION_LOW,
    EBI_OPTION_ABOVE,
    EBI_OPTION_HIGH,
    EBI_OPTION_SHIFT,
    EBI_OPTION_DEFINITE,
    EBI_OPTION_ROUTE,
    EBI_OPTION_SECULAR,
    EBI_OPTION_PARTS,
    EBI_OPTION_SHARE,
    EBI_OPTION_SHARES,
    EBI_OPTIONS
} ebi_option;

/* The words of the option "definite". */
typedef enum { EBI_DEFINITE_B, EBI_DEFINITE_A } ebi_definite_side;

/* Adds its parts to an empty result. The options that it needs are given. */
typedef eb_status (*ebi_runner)(eb_result *out, const eb_request *request, eb_ctx *ctx);

/* Each array has an entry for every option, which is NULL or 0 unless that option is given. */
struct eb_request {
    size_t task;
    bool given[EBI_OPTIONS];
    const eb_exact *matrix[EBI_OPTIONS];
    slong integer[EBI_OPTIONS]; /* for a word, its place among the option's words */
    fmpq number[EBI_OPTIONS];
    char *path[EBI_OPTIONS];
};

/* NULL unless given. */
static inline const fmpq *ebi_request_number(const eb_request *request, ebi_option option)
{
    return request->given[option] ? request->number + option : NULL;
}

/* Complex if A or B is. */
static inline eb_field ebi_request_field(const eb_request *request)
{
    const eb_exact *a = request->matrix[EBI_OPTION_A];
    const eb_exact *b = request->matrix[EBI_OPTION_B];
    return (a && eb_exact_is_complex(a)) || (b && eb_exact_is_complex(b)) ? EB_COMPLEX : EB_REAL;
}

eb_status ebi_run_eig(eb_result *out, const eb_request *request, eb_ctx *ctx);
eb_status ebi_run_share(eb_result *out, const eb_request *request, eb_ctx *ctx);
eb_status ebi_run_merge(eb_result *out, const eb_request *request, eb_ctx *ctx);
eb_status ebi_run_svd(eb_result *out, const eb_request *request, eb_ctx *ctx);

eb_status ebi_run_cond(eb_result *out, const eb_request *request, eb_ctx *ctx);
eb_status ebi_run_inverse(eb_result *out, const eb_request *request, eb_ctx *ctx);
eb_status ebi_run_inertia(eb_result *out, const eb_request *request, eb_ctx *ctx);
eb_status ebi_run_gap(eb_result *out, const eb_request *request, eb_ctx *ctx);
eb_status ebi_run_projector(eb_result *out, const eb_request *request, eb_ctx *ctx);
eb_status ebi_run_verify(eb_result *out, const eb_request *request, eb_ctx *ctx);

eb_status ebi_run_multiply(eb_result *out, const eb_request *request, eb_ctx *ctx);
eb_status ebi_run_qr(eb_result *out, const eb_request *request, eb_ctx *ctx);
eb_status ebi_run_rotate(eb_result *out, const eb_request *request, eb_ctx *ctx);
eb_status ebi_run_rotate_bulge(eb_result *out, const eb_request *request, eb_ctx *ctx);
eb_status ebi_run_halve(eb_result *out, const eb_request *request, eb_ctx *ctx);
eb_status ebi_run_reduce(eb_result *out, const eb_request *request, eb_ctx *ctx);
eb_status ebi_run_bini_pan(eb_result *out, const eb_request *request, eb_ctx *ctx);
eb_status ebi_run_dc(eb_result *out, const eb_request *request, eb_ctx *ctx);

#endif
