#include "platform/platform.h"

#ifdef HR_WINDOWS
#include "platform/windows/win32.h"

#include <stdlib.h>

/* Large pages need a privilege that programs seldom have. */
void *hr_system_allocate(size_t size)
{
    return malloc(size);
}

void hr_system_release(void *memory)
{
    free(memory);
}

uint64_t hr_clock(void)
{
    LARGE_INTEGER now, frequency;
    QueryPerformanceCounter(&now);
    QueryPerformanceFrequency(&frequency);
    uint64_t ticks = (uint64_t)now.QuadPart, a_second = (uint64_t)frequency.QuadPart;
    return ticks / a_second * 1000000000 + ticks % a_second * 1000000000 / a_second;
}

const char *hr_environment(const char *name)
{
    return getenv(name);
}
#endif
