#include "base.h"

#include "platform/platform.h"

#include <stdarg.h>
#include <stdio.h>

#ifndef NDEBUG
_Thread_local uint64_t hr_work;
#endif

const char *hayrake_version(void)
{
    return HAYRAKE_VERSION;
}

const char *hayrake_status_text(hayrake_status status)
{
    switch (status) {
    case HAYRAKE_OK:
        return "success";
    case HAYRAKE_STOPPED:
        return "stopped by the callback";
    case HAYRAKE_ERROR_ARGUMENT:
        return "invalid argument";
    case HAYRAKE_ERROR_PATTERN:
        return "invalid pattern";
    case HAYRAKE_ERROR_LIMIT:
        return "limit exceeded";
    case HAYRAKE_ERROR_MEMORY:
        return "out of memory";
    case HAYRAKE_ERROR_SYSTEM:
        return "system call failed";
    case HAYRAKE_ERROR_FORMAT:
        return "not a valid saved matcher";
    case HAYRAKE_ERROR_CPU:
        return "kernel not available on this CPU";
    }
    return "unknown status";
}

hayrake_status hr_fail(hayrake_error *error, hayrake_status status, uint32_t pattern,
                       const char *format, ...)
{
    if (error) {
        error->status = status;
        error->pattern = pattern;
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
    }
    return status;
}

void *hr_allocate(const hayrake_allocator *allocator, size_t size)
{
    if (allocator->allocate)
        return allocator->allocate(size, allocator->context);
    return hr_system_allocate(size);
}

void hr_release(const hayrake_allocator *allocator, void *memory, size_t size)
{
    if (!allocator->allocate)
        hr_system_release(memory);
    else if (memory)
        allocator->release(memory, size, allocator->context);
}

bool hr_new_array(const hayrake_allocator *allocator, void *array, size_t count, size_t item_size)
{
    hr_bytes fresh = {.count = count};
    if (__builtin_mul_overflow(HR_MAX(count, 1), item_size, &fresh.allocated))
        return false;
    fresh.at = hr_allocate(allocator, fresh.allocated);
    if (!fresh.at)
        return false;
    memcpy(array, &fresh, sizeof fresh);
    return true;
}

bool hr_new_zeroed_array(const hayrake_allocator *allocator, void *array, size_t count,
                         size_t item_size)
{
    hr_bytes fresh;
    if (!hr_new_array(allocator, &fresh, count, item_size))
        return false;
    memset(fresh.at, 0, fresh.allocated);
    memcpy(array, &fresh, sizeof fresh);
    return true;
}

bool hr_resize_array(const hayrake_allocator *allocator, void *array, size_t count,
                     size_t item_size)
{
    hr_bytes old;
    hr_bytes fresh;
    memcpy(&old, array, sizeof old);
    if (!hr_new_array(allocator, &fresh, count, item_size))
        return false;
    size_t kept = HR_MIN(old.count, count) * item_size;
    if (kept > 0)
        memcpy(fresh.at, old.at, kept);
    hr_free_array(allocator, array);
    memcpy(array, &fresh, sizeof fresh);
    return true;
}

void hr_free_array(const hayrake_allocator *allocator, void *array)
{
    hr_bytes old;
    memcpy(&old, array, sizeof old);
    if (old.allocated > 0)
        hr_release(allocator, old.at, old.allocated);
    memset(array, 0, sizeof old);
}
