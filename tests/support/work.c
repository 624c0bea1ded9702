#include "support/work.h"

#include "../../src/base.h"

#include <inttypes.h>
#include <stdio.h>

bool work_is_linear(sized_search *search, size_t size, void *context)
{
#ifdef NDEBUG
    search(size, context);
    search(WORK_GROWTH * size, context);
    return true;
#else
    hr_work = 0;
    search(size, context);
    uint64_t small = hr_work;
    hr_work = 0;
    search(WORK_GROWTH * size, context);
    bool linear = hr_work < small * 2 * WORK_GROWTH;
    if (!linear)
        fprintf(stderr, "%d times the size took %" PRIu64 " steps after %" PRIu64 "\n", WORK_GROWTH,
                hr_work, small);
    return linear;
#endif
}
