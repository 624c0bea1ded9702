/* What every part of the library uses: memory, errors and unaligned loads. */
#ifndef HR_BASE_H
#define HR_BASE_H

#include "hayrake.h"

#include <assert.h>
#include <string.h>

/* For the small functions of a hot loop, and for those that are specialised by a constant. */
#define HR_INLINE static inline __attribute__((always_inline))
#define HR_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define HR_MIN(a, b) ((a) < (b) ? (a) : (b))
#define HR_MAX(a, b) ((a) > (b) ? (a) : (b))
#define HR_COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Builds with assertions count each thread's work, in steps of about constant cost, so that tests
 * can show a search to be linear without a clock. Looks at the automaton count themselves. */
#ifdef NDEBUG
#define HR_COUNT_WORK(steps) ((void)0)
#else
extern _Thread_local uint64_t hr_work;
#define HR_COUNT_WORK(steps) ((void)(hr_work += (steps)))
#endif

/* Fills in `error`, which may be NULL, and returns `status`. */
hayrake_status hr_fail(hayrake_error *error, hayrake_status status, uint32_t pattern,
                       const char *format, ...) __attribute__((format(printf, 4, 5)));

/* An all-zero allocator is the C library's. The memory is not cleared. */
void *hr_allocate(const hayrake_allocator *allocator, size_t size);
void hr_release(const hayrake_allocator *allocator, void *memory, size_t size);

/* An array and the bytes allocated for it, which are 0 if it lies in memory that it does not own.
 */
#define HR_ARRAY(type)                                                                             \
    struct {                                                                                       \
        type *at;                                                                                  \
        size_t count, allocated;                                                                   \
    }
typedef HR_ARRAY(uint8_t) hr_bytes;
typedef HR_ARRAY(uint32_t) hr_numbers;

/* These take the address of any HR_ARRAY, and are false when memory runs out. HR_RESIZE keeps the
 * items that fit, and on failure leaves the array as it was. */
#define HR_NEW(allocator, array, count) hr_new_array(allocator, array, count, sizeof *(array)->at)
#define HR_NEW_ZEROED(allocator, array, count)                                                     \
    hr_new_zeroed_array(allocator, array, count, sizeof *(array)->at)
#define HR_RESIZE(allocator, array, count)                                                         \
    hr_resize_array(allocator, array, count, sizeof *(array)->at)
bool hr_new_array(const hayrake_allocator *allocator, void *array, size_t count, size_t item_size);
bool hr_new_zeroed_array(const hayrake_allocator *allocator, void *array, size_t count,
                         size_t item_size);
bool hr_resize_array(const hayrake_allocator *allocator, void *array, size_t count,
                     size_t item_size);
void hr_free_array(const hayrake_allocator *allocator, void *array);

/* Takes `size` more bytes from `memory`, of which `*used` are taken, and begins them at a cache
 * line: vectors that straddle two would make the speed depend on where the memory lies. With NULL
 * it only adds up. */
HR_INLINE void *hr_carve(uint8_t *memory, size_t *used, size_t size)
{
    size_t at = *used;
    *used += (size + 127) / 64 * 64;
    return memory ? memory + at + -(uintptr_t)memory % 64 : NULL;
}

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "Hayrake needs a little-endian CPU"
#endif

HR_INLINE uint32_t hr_load32(const void *bytes)
{
    uint32_t number;
    memcpy(&number, bytes, sizeof number);
    return number;
}

HR_INLINE uint64_t hr_load64(const void *bytes)
{
    uint64_t number;
    memcpy(&number, bytes, sizeof number);
    return number;
}

/* A mask for the first `count` bytes of a 64-bit number, or all eight. `count` is not 0. */
HR_INLINE uint64_t hr_byte_mask(size_t count)
{
    return UINT64_MAX >> (64 - 8 * HR_MIN(count, 8));
}

HR_INLINE bool hr_bit(const uint8_t *bitmap, size_t index)
{
    return bitmap[index / 8] >> index % 8 & 1;
}

HR_INLINE void hr_set_bit(uint8_t *bitmap, size_t index)
{
    bitmap[index / 8] |= (uint8_t)(1 << index % 8);
}

/* The smallest b with 2^b >= value. */
HR_INLINE uint32_t hr_ceil_log2(uint64_t value)
{
    return value <= 1 ? 0 : 64 - (uint32_t)__builtin_clzll(value - 1);
}

#endif
