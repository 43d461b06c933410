/* The formats that announce themselves. Each has a test of the content, and a parser. */
#ifndef EBI_IO_READ_FORMATS_H
#define EBI_IO_READ_FORMATS_H

#include "io/read/reader.h"

/* Binary formats. */
bool ebi_is_npy(const ebi_reader *r);
eb_status ebi_read_npy(ebi_reader *r);
bool ebi_is_zip(const ebi_reader *r);
eb_status ebi_read_npz(ebi_reader *r);
bool ebi_is_mat4(const ebi_reader *r);
eb_status ebi_read_mat4(ebi_reader *r);
bool ebi_is_mat(const ebi_reader *r);
eb_status ebi_read_mat(ebi_reader *r);

/* EB_ERR_INPUT, with its name, for a format that is known and not read; else EB_OK. */
eb_status ebi_refuse_foreign(ebi_reader *r);

/* Text formats: where the data starts, or NULL if the text is something else. */
const char *ebi_find_octave(const char *text);
eb_status ebi_read_octave(ebi_reader *r, const char *first);
const char *ebi_find_boeing(const char *text);
eb_status ebi_read_boeing(ebi_reader *r, const char *counts);
const char *ebi_find_coordinates(const char *text);
eb_status ebi_read_coordinates(ebi_reader *r, const char *first);
const char *ebi_find_results(const char *text);
eb_status ebi_read_results(ebi_reader *r, const char *first);

#endif
