/* Makes one source of the living patterns of several. */
#ifndef HR_JOIN_H
#define HR_JOIN_H

#include "source.h"

typedef struct {
    const hr_source *source;
    const uint8_t *removed; /* NULL, or a bit for each of its patterns */
    uint32_t first_id;      /* added to the ids that the source itself gives */
} hr_source_part;

/* The parts come in the order of their ids. After a failure the caller still frees `joined`. */
hayrake_status hr_join_patterns(hr_source *joined, const hr_source_part *parts, size_t count,
                                const hayrake_allocator *allocator, hayrake_error *error);

/* False when memory runs out. */
bool hr_duplicate_options(hr_source *to, const hr_source *from, const hayrake_allocator *allocator);

#endif
