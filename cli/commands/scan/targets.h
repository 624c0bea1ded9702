/* ClamAV's numbers for types of file, and how a file's first bytes tell them. */
#ifndef CLI_TARGETS_H
#define CLI_TARGETS_H

#include "base/chunk.h"

typedef enum {
    CLI_TARGET_ANY,
    CLI_TARGET_PE,
    CLI_TARGET_OLE2,
    CLI_TARGET_HTML,
    CLI_TARGET_MAIL,
    CLI_TARGET_GRAPHICS,
    CLI_TARGET_ELF,
    CLI_TARGET_TEXT,
    CLI_TARGET_UNUSED,
    CLI_TARGET_MACH_O,
    CLI_TARGET_PDF,
    CLI_TARGET_FLASH,
    CLI_TARGET_JAVA
} cli_target;

enum { CLI_HEAD_BYTES = 1024 };

/* `head` is a file's first CLI_HEAD_BYTES, or all of it. Gives CLI_TARGET_ANY for other types. */
cli_target cli_target_of(cli_chunk head);

#endif
