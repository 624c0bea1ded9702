#include "file.h"

#include <stdlib.h>

enum { BLOCK_BYTES = 64 << 10 }; /* fewer allocations, against room left unused */

struct hl_block {
    struct hl_block *earlier;
    size_t used, size;
    char bytes[];
};

char *hl_keep(hl_file *file, size_t length)
{
    struct hl_block *block = file->kept;
    if (!block || block->size - block->used < length) {
        size_t size = length < BLOCK_BYTES ? BLOCK_BYTES : length;
        block = size < SIZE_MAX - sizeof *block ? malloc(sizeof *block + size) : NULL;
        if (!block) {
            hl_out_of_memory(file);
            return NULL;
        }
        *block = (struct hl_block){file->kept, 0, size};
        file->kept = block;
    }
    block->used += length;
    return block->bytes + block->used - length;
}

void *hl_allocate(hl_file *file, size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        hl_out_of_memory(file);
    return memory;
}

bool hl_push(hl_file *file, hl_buffer *array, const void *item, size_t size)
{
    return hl_append(array, (hl_chunk){item, size}) || hl_out_of_memory(file);
}

void hl_file_free(hl_file *file)
{
    while (file->kept) {
        struct hl_block *block = file->kept;
        file->kept = block->earlier;
        free(block);
    }
    free(file->warnings);
    free(file->bytes);
    file->warnings = NULL;
    file->bytes = NULL;
    file->warning_count = file->length = 0;
}
