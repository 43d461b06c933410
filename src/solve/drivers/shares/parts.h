/* The parts in a directory, as the drivers of shares see them. */
#ifndef EBI_SOLVE_DRIVERS_SHARES_PARTS_H
#define EBI_SOLVE_DRIVERS_SHARES_PARTS_H

#include "certify/shares/merge.h"
#include "io/number/print.h"
#include "io/parts/part.h"

/* A file with the name of a part. */
typedef struct {
    slong index, shares; /* as the name says */
    ebi_part_state state;
    ebi_part_file part;
} ebi_listed_part;

/* What is wrong with one file. */
typedef struct {
    slong index, shares;
    const char *words; /* static; they follow its name */
} ebi_part_fault;

struct eb_parts {
    char *directory;
    ebi_listed_part *listed;
    slong count;
    const ebi_part_file *model; /* a part of the job; one with a command, if any has */
    ebi_listed_part **slot;     /* for each share of the job, its file or NULL */
    ebi_part_fault *faults;     /* with room for one about each share and each file */
    slong fault_count;
    ebi_text line;
};

/* Lists the faults anew, by what is known of the files. */
void ebi_parts_find_faults(eb_parts *parts);
void ebi_parts_add_fault(eb_parts *parts, slong index, const char *words);
/* Whether the file's head is sound, and that of its share of the job. */
bool ebi_parts_belongs(const eb_parts *parts, const ebi_listed_part *file);

/* Whether every share has such a file. If so, it calls ebi_merge_shares for them. */
bool ebi_parts_plan(eb_spectrum *out, ebi_share_plan *plan, const eb_parts *parts, bool vectors);

#endif
