/* This folder owns every call to the system, and depends on nothing else in the library. A port
 * implements its headers in one subfolder: posix/, windows/ or wasm/. All of them may be handed to
 * the compiler, since those of other systems come out empty.
 *
 * This header has memory, the clock and the environment. */
#ifndef HR_PLATFORM_H
#define HR_PLATFORM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(_WIN32)
#define HR_WINDOWS 1
#elif defined(__wasm__)
#define HR_WASM 1
#else
#define HR_POSIX 1
#endif

/* As malloc and free, but a large block gets huge pages where the system has them. */
void *hr_system_allocate(size_t size);
void hr_system_release(void *memory);

/* Nanoseconds since some moment in the past. It never goes back. */
uint64_t hr_clock(void);

/* NULL if the variable is not set. */
const char *hr_environment(const char *name);

#endif
