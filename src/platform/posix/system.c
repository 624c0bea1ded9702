#define _DEFAULT_SOURCE /* madvise */
#include "platform/platform.h"

#ifdef HR_POSIX
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>

enum { HUGE_PAGE = 2 << 20 };

/* Huge pages halve the cost of a cache miss in a large table. */
void *hr_system_allocate(size_t size)
{
#ifdef MADV_HUGEPAGE
    if (size >= HUGE_PAGE) {
        void *memory = NULL;
        if (posix_memalign(&memory, HUGE_PAGE, size) != 0)
            return NULL;
        (void)madvise(memory, size / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
        return memory;
    }
#endif
    return malloc(size);
}

void hr_system_release(void *memory)
{
    free(memory);
}

uint64_t hr_clock(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

const char *hr_environment(const char *name)
{
    return getenv(name);
}
#endif
