/* Tells archives by their bytes. It does so without libarchive, so that a build that lacks it still
 * knows what it cannot search. */
#ifndef CLI_SCAN_FORMATS_H
#define CLI_SCAN_FORMATS_H

#include "base/chunk.h"

typedef enum {
    SCAN_ZIP,
    SCAN_7Z,
    SCAN_TAR,
    SCAN_CPIO,
    SCAN_AR,
    SCAN_RAR,
    SCAN_RAR5,
    SCAN_CAB,
    SCAN_LHA,
    SCAN_XAR,
    SCAN_ISO,
    SCAN_RPM,
    SCAN_LZ4,
    SCAN_LZIP,
    SCAN_LZMA,
    SCAN_COMPRESS,
    SCAN_NO_READER
} scan_reader;

typedef struct {
    const char *name;
    scan_reader reader;
    bool seeks;          /* its content must be kept */
    bool is_compression; /* it has one member, without a name */
} scan_format;

extern const scan_format *const scan_zip_format;

/* NULL if the head is not an archive's. gzip, zstd, xz and bzip2 are input/compression/'s. */
const scan_format *scan_format_of(hl_chunk head);

/* What the record at the end of a zip says. All zero if there is none. */
typedef struct {
    bool is_last;     /* nothing follows it and its comment */
    bool has_prefix;  /* the zip that it describes starts later than the content */
    uint32_t members; /* the least that it has */
} scan_zip_end;

/* `tail` is the end of a content of `size` bytes. */
scan_zip_end scan_find_zip_end(hl_chunk tail, uint64_t size);

#endif
