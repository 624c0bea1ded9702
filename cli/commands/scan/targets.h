/* ClamAV's numbers for types of file, and how a file's first bytes tell them. */
#ifndef CLI_SCAN_TARGETS_H
#define CLI_SCAN_TARGETS_H

#include "base/chunk.h"

typedef enum {
    SCAN_TARGET_ANY,
    SCAN_TARGET_PE,
    SCAN_TARGET_OLE2,
    SCAN_TARGET_HTML,
    SCAN_TARGET_MAIL,
    SCAN_TARGET_GRAPHICS,
    SCAN_TARGET_ELF,
    SCAN_TARGET_TEXT,
    SCAN_TARGET_UNUSED,
    SCAN_TARGET_MACH_O,
    SCAN_TARGET_PDF,
    SCAN_TARGET_FLASH,
    SCAN_TARGET_JAVA
} scan_target;

/* `head` is a file's first KiB or more, or all of it. Gives SCAN_TARGET_ANY for other types. */
scan_target scan_target_of(hl_chunk head);

/* Writes the next chunk of a text as target 7 sees it, and gives its length, which is no greater.
 * Letters are in lower case, white space in a row is one blank, and other control bytes and all
 * beyond ASCII are dropped. `*after_space` starts as false. */
size_t scan_normalise(hl_chunk chunk, char *out, bool *after_space);

#endif
