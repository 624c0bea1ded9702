#include "sized.h"

/* No struct of the interface will grow to this; a larger `size` was never set. */
enum { LARGEST_STRUCT = 4096 };

/* How many bytes of a struct of `size` hold fields that this release knows; 0 if none had it. */
static size_t readable_bytes(size_t size, size_t known_size, const size_t *released_ends)
{
    for (const size_t *end = released_ends; *end; end++)
        if (size == *end + -*end % _Alignof(size_t))
            return *end;
    return size >= known_size && size <= LARGEST_STRUCT ? known_size : 0;
}

hayrake_status hr_read_sized(void *known, size_t known_size, const size_t *released_ends,
                             const void *given, hayrake_error *error)
{
    memset(known, 0, known_size);
    if (given) {
        size_t size;
        memcpy(&size, given, sizeof size);
        size_t readable = readable_bytes(size, known_size, released_ends);
        if (readable == 0)
            return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                           "the options' size is %zu; set it to the sizeof of the struct", size);
        for (size_t at = known_size; at < size; at++)
            if (((const uint8_t *)given)[at] != 0)
                return hr_fail(error, HAYRAKE_ERROR_ARGUMENT, HAYRAKE_NO_PATTERN,
                               "the options need a newer release than " HAYRAKE_VERSION);
        memcpy(known, given, readable);
    }
    memcpy(known, &known_size, sizeof known_size); /* so that it can be passed on */
    return HAYRAKE_OK;
}
