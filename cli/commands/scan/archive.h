/* Reads the members of an archive through libarchive. A member's name is only ever printed. */
#ifndef CLI_SCAN_ARCHIVE_H
#define CLI_SCAN_ARCHIVE_H

#include "commands/scan/content.h"
#include "commands/scan/formats.h"

typedef struct scan_archive scan_archive;

/* Never NULL: one that cannot be read has a fault and no members. If the format seeks, the content
 * is kept and drained; otherwise it is read in order. */
scan_archive *scan_archive_open(const scan_format *format, scan_content *content);
void scan_archive_close(scan_archive *archive);

/* Moves to the next member and gives its name, which is not empty; NULL at the end. */
const char *scan_archive_next(scan_archive *archive);

/* More bytes of that member; 0 at its end, and after its fault. */
size_t scan_archive_read(scan_archive *archive, char *buffer, size_t capacity);

/* The first reason why some bytes could not be given, or NULL. Later members may still be read. */
const char *scan_archive_fault(const scan_archive *archive);

#endif
