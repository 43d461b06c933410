/* Choosing among the variables of a file: the one that the user named, or else the only one that
 * has more than one entry, or else the only one. */
#ifndef EBI_IO_READ_VARIABLES_H
#define EBI_IO_READ_VARIABLES_H

#include "io/read/reader.h"

typedef struct {
    char name[132];    /* "S.A" for a field of a struct */
    char obstacle[96]; /* why it is no matrix, in words that follow its name; empty if it is one */
    slong rows, cols;
    slong place; /* where its format finds it again */
} ebi_variable;

typedef struct {
    char text[200];
    slong count;
} ebi_names;

/* It holds no pointers. All zero bytes are a choice among nothing. */
typedef struct {
    ebi_variable best;
    int merit;           /* of the best */
    ebi_names all, tied; /* the latter have that merit */
} ebi_choice;

/* A 1 x 1 matrix with the `length` characters at `name` as its name. `parent` may be NULL. */
ebi_variable ebi_variable_named(const char *parent, const char *name, size_t length, slong place);
/* Makes it no matrix, but "a cell array" or the like. */
void ebi_variable_is(ebi_variable *v, const char *what);

/* Returns whether v is now the best. */
bool ebi_offer(ebi_choice *choice, const ebi_variable *v, const ebi_reader *r);
/* EB_OK if choice->best is the matrix to read. Others that it passes over get a note. */
eb_status ebi_choose(const ebi_choice *choice, ebi_reader *r);

#endif
