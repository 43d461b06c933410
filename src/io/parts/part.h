/* The file of one share: docs/formats.md, "Parts". Its *head* is all but the vectors. */
#ifndef EBI_IO_PARTS_PART_H
#define EBI_IO_PARTS_PART_H

#include "io/parts/sample.h"

enum { EBI_PART_FORMAT = 1, EBI_MOST_PART_TEXT = 1 << 20 };

/* With all zero bytes and eb_spectrum_init, it is empty. */
typedef struct {
    ebi_share_job job;
    slong index;
    char *command;     /* quoted for a shell; may be empty */
    slong first, stop; /* these indices hold the job's selection, */
    bool placed;       /* and no more */
    char *shortfall;   /* why the share missed the goal; empty if it did not */
    slong bits;
    eb_spectrum spectrum; /* its vectors are not read with the head */
    slong head_size;      /* up to the head's checksum */
    ebi_digest head_digest;
    ebi_sample sample; /* stored only under EBI_SHARE_FUNCTION */
} ebi_part_file;

void ebi_part_file_clear(ebi_part_file *part);

/* DIRECTORY/I-of-N.part, for flint_free. */
char *ebi_part_path(const char *directory, slong index, slong shares);
/* Whether that is the name of a part. */
bool ebi_part_parse_name(slong *index, slong *shares, const char *name);

/* Makes the directory, and tries whether the file can be written. EB_ERR_IO. */
eb_status ebi_part_prepare(const char *path, eb_ctx *ctx);
/* Whole or not at all. EB_ERR_IO or EB_CANCELLED. */
eb_status ebi_part_write(const char *path, const ebi_part_file *part, eb_ctx *ctx);

typedef enum {
    EBI_PART_SOUND,
    EBI_PART_MISSING,
    EBI_PART_UNREADABLE,
    EBI_PART_DAMAGED,
    EBI_PART_NEWER,    /* of a later format */
    EBI_PART_TOO_LARGE /* for the memory allowed, as the context's message says */
} ebi_part_state;

/* `out` is to be cleared whatever the state. */
ebi_part_state ebi_part_read_head(ebi_part_file *out, const char *path, eb_ctx *ctx);

/* Where the vectors of a part go: that of index i to column i - first, if source[i - first] is the
 * part's index. */
typedef struct {
    acb_mat_struct *vectors;
    slong first;
    const slong *source;
} ebi_part_sink;

/* Checks the rest of a file, which must still have that head. `sink` may be NULL. Unless the part
 * is sound, what went to it means nothing. */
ebi_part_state ebi_part_read_rest(const ebi_part_sink *sink, const ebi_part_file *part,
                                  const char *path, const eb_ctx *ctx);

#endif
