/* Memory that grows. Nothing here needs the GIL or raises. */
#ifndef BUFFER_H
#define BUFFER_H

#include "binding.h"

/* All zero is empty. A failure is remembered, so that a series of writes needs one check. */
typedef struct {
    void *data;
    size_t size, capacity;
    bool failed;
} buffer;

/* Asks for huge pages for a large block from malloc, or NULL; fewer page faults fill it. */
void prefer_huge_pages(void *memory, size_t size);

bool buffer_grow(buffer *self, size_t extra);

/* Adds `size` bytes, not cleared, and gives the first; NULL if memory has run out. */
static inline void *buffer_extend(buffer *self, size_t size)
{
    if (size >= self->capacity - self->size && !buffer_grow(self, size))
        return NULL;
    self->size += size;
    return (char *)self->data + self->size - size;
}

static inline bool buffer_append(buffer *self, const void *bytes, size_t size)
{
    void *room = buffer_extend(self, size);
    if (room && size > 0)
        memcpy(room, bytes, size);
    return room != NULL;
}

static inline bool buffer_append_int64(buffer *self, size_t value)
{
    int64_t wide = (int64_t)value;
    return buffer_append(self, &wide, sizeof wide);
}

/* A hayrake_on_bytes whose context is a buffer. */
int buffer_write(const void *bytes, size_t length, void *context);

/* Hands over the memory, for free(), and leaves the buffer empty. */
void *buffer_take(buffer *self);

void buffer_free(buffer *self);

#endif
