/* The bytes of a loaded image, where the matcher has to give them back. */
#ifndef HR_STORAGE_H
#define HR_STORAGE_H

#include "base.h"
#include "platform/file.h"

/* At most one of the two is set. */
typedef struct {
    hr_bytes copy;
    void *mapping;
    size_t mapping_length;
} hr_storage;

HR_INLINE size_t hr_storage_size(const hr_storage *storage)
{
    return storage->copy.allocated + storage->mapping_length;
}

HR_INLINE void hr_storage_free(hr_storage *storage, const hayrake_allocator *allocator)
{
    hr_free_array(allocator, &storage->copy);
    if (storage->mapping)
        hr_file_unmap(storage->mapping, storage->mapping_length);
    *storage = (hr_storage){0};
}

#endif
