/* Brings a file to UTF-8, or says what it is instead. Files that are not lists of patterns (maps,
 * signatures, motifs in FASTA) are read through this and lines.h. */
#ifndef HL_CONVERT_H
#define HL_CONVERT_H

#include "file.h"

/* Makes the bytes UTF-8 without a mark. `encoding` may be NULL: the file must then be UTF-8, UTF-16
 * or UTF-32. A workbook, a document or a legacy encoding is an error that names it. */
bool hl_decode(hl_file *file, const char *encoding);

/* The same, but converts only if `encoding` or a mark says so, and lets any other bytes be. */
bool hl_convert(hl_file *file, const char *encoding);

/* Whether the bytes are those of an .xlsx file, which hl_parse reads without decoding. */
bool hl_is_workbook(hl_chunk bytes);

#endif
