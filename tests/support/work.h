/* Shows that a search is linear by counting its work (HR_COUNT_WORK in src/base.h). */
#ifndef TESTS_SUPPORT_WORK_H
#define TESTS_SUPPORT_WORK_H

#include <stdbool.h>
#include <stddef.h>

/* Searches on this thread, with patterns and a text that both grow in step with `size`. */
typedef void sized_search(size_t size, void *context);

/* Does the search at `size` and at WORK_GROWTH times that, and says whether the work grew by less
 * than twice as much. Only builds with assertions count; the others just do both searches. */
enum { WORK_GROWTH = 8 };
bool work_is_linear(sized_search *search, size_t size, void *context);

#endif
