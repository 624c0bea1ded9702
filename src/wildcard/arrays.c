#include "wildcard/arrays.h"

void *hr_extend_array(const hayrake_allocator *allocator, void *array, size_t extra,
                      size_t item_size)
{
    hr_bytes view;
    memcpy(&view, array, sizeof view);
    size_t count = view.count;
    if (extra >= HR_NONE - count)
        return NULL;
    if (!view.at || count + extra > view.allocated / item_size) {
        hr_bytes old = view;
        if (!hr_new_array(allocator, &view, count * 2 + extra + 8, item_size))
            return NULL;
        if (old.at)
            memcpy(view.at, old.at, count * item_size);
        hr_free_array(allocator, &old);
    }
    view.count = count + extra;
    memcpy(array, &view, sizeof view);
    return view.at + count * item_size;
}
