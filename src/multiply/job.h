/* One product, with transposes resolved. Private to this folder. */
#ifndef EBI_MULTIPLY_JOB_H
#define EBI_MULTIPLY_JOB_H

#include <omp.h>

#include "core/jobs.h"
#include "multiply/multiply.h"

/* A *line* is a row of op(A) or a column of op(B). All parts of its entries are below 2^top and,
 * unless the operand is longer than the scan cares to know, multiples of 2^low. */
typedef struct {
    slong top, low;
    slong terms, first, last; /* nonzero entries, and the inner indices that span them */
    bool finite;
} ebi_line;

typedef struct {
    eb_mat lines; /* one line a row */
    bool conjugate;
    /* The rest is set by ebi_operand_scan, for the fast product. */
    ebi_line *line;
    slong bits;              /* the largest top - low */
    slong terms, most_terms; /* nonzero entries in all, and in the fullest line */
    slong span;              /* the sum of last - first + 1 */
    bool finite;
} ebi_operand;

/* C(i, j) is updated by the sum over l of a.lines(i, l) b.lines(j, l). */
typedef struct {
    eb_mat c;
    ebi_operand a, b;
    ebi_update update;
    slong accuracy;
    bool lower;
    eb_ctx *ctx;
    double workspace; /* the bytes that the fast product may allocate */
} ebi_job;

static inline slong ebi_job_inner(const ebi_job *job)
{
    return job->a.lines.cols;
}

/* The entries of C that are needed. */
static inline slong ebi_job_entries(const ebi_job *job)
{
    const slong cols = job->lower ? ebi_min(job->c.rows, job->c.cols) : job->c.cols;
    return job->c.rows * cols - (job->lower ? cols * (cols - 1) / 2 : 0);
}

static inline double ebi_job_share(const ebi_job *job)
{
    return job->lower ? (double)ebi_job_entries(job) / (double)(job->c.rows * job->c.cols) : 1;
}

/* One of the up to four real products in a complex one. */
typedef struct {
    eb_mat a, b;
    bool negative;
} ebi_term;

/* What plane p of A adds to the real (0) or imaginary (1) part of C; false if nothing. */
static inline bool ebi_job_term(ebi_term *term, const ebi_job *job, int part, int p)
{
    const int q = p ^ part;
    *term = (ebi_term){ebi_mat_plane(&job->a.lines, p), ebi_mat_plane(&job->b.lines, q),
                       (p & q) ^ (p & job->a.conjugate) ^ (q & job->b.conjugate)};
    return term->b.re != NULL;
}

static inline slong ebi_ceil_div(slong a, slong b)
{
    return (a + b - 1) / b;
}

/* Scratch memory, aligned to a cache line; small requests come from the structure itself. */
typedef struct {
    void *heap;
    _Alignas(64) unsigned char local[32768];
} ebi_scratch;

void *ebi_scratch_init(ebi_scratch *scratch, slong count, size_t size);
void ebi_scratch_clear(ebi_scratch *scratch);

/* Charges the operations of the classical product. */
void ebi_job_count(const ebi_job *job);

/* These need every dimension to be positive. */
void ebi_multiply_classical(const ebi_job *job);
void ebi_multiply_strassen(const ebi_job *job);
void ebi_multiply_fast(ebi_job *job, mag_ptr row_error, mag_ptr col_error);

#endif
