#include "lists.h"

#include <stdlib.h>

char *hl_reserve(hl_buffer *buffer, size_t length)
{
    if (!buffer->bytes || buffer->capacity - buffer->length < length) {
        size_t needed = buffer->length + length + 1;
        size_t capacity = buffer->capacity + buffer->capacity / 2;
        capacity = capacity < needed ? needed : capacity;
        char *bytes = needed > length ? realloc(buffer->bytes, capacity) : NULL;
        if (!bytes)
            return NULL;
        buffer->bytes = bytes;
        buffer->capacity = capacity;
    }
    return buffer->bytes + buffer->length;
}

bool hl_append(hl_buffer *buffer, hl_chunk bytes)
{
    char *room = hl_reserve(buffer, bytes.length);
    if (room && bytes.length > 0) {
        memcpy(room, bytes.bytes, bytes.length);
        buffer->length += bytes.length;
    }
    return room != NULL;
}
