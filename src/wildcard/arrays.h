/* Arrays that grow, with indices of 32 bits. */
#ifndef HR_WILDCARD_ARRAYS_H
#define HR_WILDCARD_ARRAYS_H

#include "base.h"

#define HR_NONE UINT32_MAX

/* Spare bytes beside anything that is loaded eight bytes at a time. */
enum { HR_LOAD_MARGIN = 8 };

/* Adds `extra` unset items to any HR_ARRAY, whose room grows geometrically, and gives the first of
 * them. NULL if memory runs out, or if their indices would not fit 32 bits. */
#define HR_EXTEND(allocator, array, extra)                                                         \
    ((__typeof__((array)->at))hr_extend_array(allocator, array, extra, sizeof *(array)->at))
void *hr_extend_array(const hayrake_allocator *allocator, void *array, size_t extra,
                      size_t item_size);

#endif
