#include "buffer.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

/* More saves reallocations on short texts; less saves memory when many results are kept. */
enum { FIRST_CAPACITY = 128 };

/* Less spare room than this is not worth a call to give it back. */
enum { SPARE_LIMIT = 4096 };

enum { HUGE_PAGE = 2 << 20 };

/* All the pages that it touches: advice for a part would split the mapping, and realloc would then
 * have to copy it. */
void prefer_huge_pages(void *memory, size_t size)
{
#ifdef MADV_HUGEPAGE
    if (memory && size >= HUGE_PAGE) {
        size_t lead = (uintptr_t)memory % (size_t)sysconf(_SC_PAGESIZE);
        (void)madvise((char *)memory - lead, size + lead, MADV_HUGEPAGE);
    }
#else
    (void)memory;
    (void)size;
#endif
}

bool buffer_grow(buffer *self, size_t extra)
{
    size_t capacity = self->size + extra + (self->size > 0 ? self->size : FIRST_CAPACITY);
    void *data = extra < PY_SSIZE_T_MAX / 2 ? realloc(self->data, capacity) : NULL;
    if (!data) {
        self->failed = true;
        return false;
    }
    prefer_huge_pages(data, capacity);
    self->data = data;
    self->capacity = capacity;
    return true;
}

int buffer_write(const void *bytes, size_t length, void *context)
{
    return !buffer_append(context, bytes, length);
}

void *buffer_take(buffer *self)
{
    void *data = self->data;
    if (self->capacity - self->size > SPARE_LIMIT) {
        void *fitted = realloc(data, self->size + 1);
        if (fitted)
            data = fitted;
    }
    *self = (buffer){0};
    return data;
}

void buffer_free(buffer *self)
{
    free(self->data);
    *self = (buffer){0};
}
