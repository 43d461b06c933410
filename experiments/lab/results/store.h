/* Cells in order, and the results file that keeps them. Failures have been reported. */
#ifndef LAB_STORE_H
#define LAB_STORE_H

#include "cell.h"

/* All zero bytes are an empty store without a file. */
typedef struct {
    lab_cell **cells;
    size_t count, capacity;
    FILE *file; /* locked, and open for appending */
    const char *path;
    slong format; /* of the file's last header; 0 before the first */
} lab_store;

/* What a file held besides good cells. Each such line has been reported. */
typedef struct {
    size_t damaged; /* lines */
    bool foreign;   /* it is unreadable, no results file, or has rows of a later format */
} lab_damage;

void lab_store_clear(lab_store *store);
/* NULL if there is none. */
const lab_cell *lab_store_find(const lab_store *store, const lab_key *key);
/* Takes the cell over, unless it has one that differs in time alone. Returns the one that it holds.
 */
const lab_cell *lab_store_insert(lab_store *store, lab_cell *cell);

/* Adds every good cell of the files, where "-" is standard input, and adds to `damage`. */
void lab_store_read(lab_store *store, lab_damage *damage, const char *const *paths, size_t count);

/* Makes `path` the store's file, and reads the cells that it has. Drops a last line that was cut
 * short; after other damage it fails, and the file is as it was. An empty file gets the header
 * of `format`. */
eb_status lab_store_open(lab_store *store, const char *path, slong format);
/* Writes a cell to the store's file, if it has one, and waits for the disk. A cell of a later
 * format than the file's gets a header of its own. */
eb_status lab_store_keep(lab_store *store, const lab_cell *cell);

#endif
