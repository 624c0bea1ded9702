/* A check for code that also runs outside cmocka: in fuzz targets and under emulation. */
#ifndef TESTS_SUPPORT_REQUIRE_H
#define TESTS_SUPPORT_REQUIRE_H

#include <stddef.h>

#define REQUIRE(condition) ((condition) ? (void)0 : require_failed(#condition, __FILE__, __LINE__))

_Noreturn void require_failed(const char *condition, const char *file, int line);

/* Zeroed memory, never NULL, even for no items. */
void *checked_calloc(size_t count, size_t size);

/* Grows `items`, if need be, to hold `needed` items of `size` bytes. */
void *checked_reserve(void *items, size_t *capacity, size_t needed, size_t size);

#endif
