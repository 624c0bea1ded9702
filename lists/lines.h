/* The lines of a text. They end in LF, CRLF or CR. */
#ifndef HL_LINES_H
#define HL_LINES_H

#include "chunk.h"

typedef struct {
    hl_chunk line; /* without its end */
    uint32_t number;
    const char *next, *end;
    const char *feed; /* the LF that ends the current line or a later one; `end` if none */
    bool returns;     /* whether a CR ends a line, alone or before LF */
} hl_lines;

hl_lines hl_lines_of(hl_chunk text);
bool hl_next_line(hl_lines *lines);

/* The line that holds the byte at `offset`. */
uint32_t hl_line_at(hl_chunk text, size_t offset);

#endif
