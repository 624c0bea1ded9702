#include "binding.h"

#include <stdlib.h>
#include <string.h>

/* A buffer keeps up to this much for its next use: enough for a piece of text and its matches. */
enum { KEPT_CAPACITY = 1 << 20 };

enum { LEAST_CAPACITY = 32 };

hayrake_error last_error;
buffer result;

hayrake_error *EXPORT(error_address)(void)
{
    return &last_error;
}

buffer *EXPORT(result_address)(void)
{
    return &result;
}

hayrake_status described(hayrake_status status)
{
    if (status == HAYRAKE_OK)
        return status;
    last_error.status = status == HAYRAKE_STOPPED ? HAYRAKE_ERROR_MEMORY : status;
    last_error.pattern = HAYRAKE_NO_PATTERN;
    strlcpy(last_error.message, hayrake_status_text(last_error.status), sizeof last_error.message);
    return last_error.status;
}

void *buffer_reserve(buffer *self, size_t length)
{
    if (!self->bytes || length > self->capacity - self->length) {
        uint64_t capacity = (uint64_t)self->length + self->length / 2 + length + LEAST_CAPACITY;
        uint8_t *bytes = capacity < SIZE_MAX ? realloc(self->bytes, (size_t)capacity) : NULL;
        if (!bytes)
            return NULL;
        self->bytes = bytes;
        self->capacity = (size_t)capacity;
    }
    return self->bytes + self->length;
}

bool buffer_append(buffer *self, const void *bytes, size_t length)
{
    void *room = buffer_reserve(self, length);
    if (!room)
        return false;
    if (length > 0)
        memcpy(room, bytes, length);
    self->length += length;
    return true;
}

void buffer_free(buffer *self)
{
    free(self->bytes);
    *self = (buffer){0};
}

void buffer_clear(buffer *self)
{
    self->length = 0;
    if (self->capacity > KEPT_CAPACITY)
        buffer_free(self);
}

int buffer_write(const void *bytes, size_t length, void *self)
{
    return !buffer_append(self, bytes, length);
}
