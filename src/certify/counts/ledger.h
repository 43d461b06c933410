/* A record of what a solver's counts prove. Theorems: docs/proofs.md, "From counts to balls" and
 * "Balls from two determinants". */
#ifndef EBI_CERTIFY_COUNTS_LEDGER_H
#define EBI_CERTIFY_COUNTS_LEDGER_H

#include "certify/counts/slicers.h"
#include "certify/enclosure.h"
#include "matrix/probe.h"

typedef struct ebi_ledger ebi_ledger;

/* Opens a ledger for the indices of `enclosure`, with ends of `bits` bits, and sets the probe whose
 * readings it records. The slicer must outlive it. */
ebi_ledger *ebi_ledger_open(ebi_probe *probe, const ebi_slicer *slicer,
                            const ebi_enclosure *enclosure, slong bits);

/* Sets the values of that enclosure to the narrowest balls that the readings prove, which are
 * infinite where none bounds a value on each side. Frees the ledger. */
void ebi_ledger_close(ebi_enclosure *enclosure, ebi_ledger *ledger);

#endif
