/* The members of a ZIP archive in memory, as PKWARE's APPNOTE describes them, ZIP64 included. */
#ifndef HL_ZIP_H
#define HL_ZIP_H

#include "file.h"

/* For all the parts that are read of one workbook. */
#define HL_MAX_UNPACKED_BYTES (256u << 20)

typedef struct {
    hl_file *file;
    hl_chunk directory;
    size_t unpacked; /* so far */
} hl_zip;

/* The file's bytes are the archive. */
bool hl_zip_open(hl_zip *zip, hl_file *file);

typedef struct {
    char *bytes; /* from hl_keep; NULL if there is no such member, and after an error */
    size_t length;
} hl_zip_member;

/* Unpacks the member whose name, in any case, is `folder` and then `name`. */
hl_zip_member hl_zip_unpack(hl_zip *zip, const char *folder, hl_chunk name);

/* Fails with `cause`, and the way out for a damaged workbook. */
bool hl_fail_as_damaged(hl_file *file, const char *cause);

#endif
