/* Reads where the entry point and the sections of a PE or ELF program lie in its file. */
#ifndef CLI_SCAN_PROGRAM_H
#define CLI_SCAN_PROGRAM_H

#include "commands/scan/content.h"
#include "commands/scan/targets.h"

#include <hayrake.h>

/* Starts as zero, and serves one program after another. The caller frees `sections`. */
typedef struct {
    hayrake_program places;
    hayrake_section *sections;
    size_t capacity;
} scan_program;

/* `content` is kept. What damaged headers do not give is left out. */
void scan_read_program(scan_program *program, scan_content *content, scan_target target);

#endif
