/* The memory of a file. Each allocation that fails becomes the file's error. */
#ifndef HL_FILE_H
#define HL_FILE_H

#include "notice.h"

static inline hl_chunk hl_text(const hl_file *file)
{
    return (hl_chunk){file->bytes, file->length};
}

/* Room for bytes that last as long as the file's own, and never move; or NULL. */
char *hl_keep(hl_file *file, size_t length);

/* Zeroed memory for the caller to free; or NULL. */
void *hl_allocate(hl_file *file, size_t count, size_t size);

/* Adds an item to a buffer that serves as an array. */
bool hl_push(hl_file *file, hl_buffer *array, const void *item, size_t size);

/* Frees the bytes and the warnings, and keeps what describes the file. */
void hl_file_free(hl_file *file);

#endif
