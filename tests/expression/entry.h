/* One expression as a matrix of one entry. */
#ifndef TESTS_EXPRESSION_ENTRY_H
#define TESTS_EXPRESSION_ENTRY_H

#include "support/test.h"

enum { ENTRY_BITS = 2000 };

/* *out is NULL unless the status is EB_OK. */
eb_status read_entry(eb_exact **out, const char *text);
/* The ball of an entry of A at `bits` bits. */
void evaluate_entry(acb_t out, const eb_exact *a, slong row, slong col, slong bits);

#endif
