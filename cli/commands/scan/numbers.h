/* Numbers in the headers of programs and archives. */
#ifndef CLI_SCAN_NUMBERS_H
#define CLI_SCAN_NUMBERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline uint64_t scan_number_at(const char *bytes, size_t width, bool big_endian)
{
    uint64_t number = 0;
    for (size_t i = 0; i < width; i++)
        number = number << 8 | (uint8_t)bytes[big_endian ? i : width - 1 - i];
    return number;
}

static inline uint64_t scan_little_endian(const char *bytes, size_t width)
{
    return scan_number_at(bytes, width, false);
}

#endif
