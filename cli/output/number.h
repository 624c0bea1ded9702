/* Decimal numbers, fast enough for a line of output for each match. */
#ifndef CLI_NUMBER_H
#define CLI_NUMBER_H

#include <stdint.h>
#include <string.h>

/* The room that cli_write_number may write over. */
enum { CLI_NUMBER_SIZE = 24 };

/* The eight digits of a number below 10^8, one to a byte, with the first in the lowest. Each step
 * halves every group of digits at once, by multiplying with the reciprocal of 100 or 10. */
static inline uint64_t cli_eight_digits(uint32_t number)
{
    uint64_t fours = number / 10000 | (uint64_t)(number % 10000) << 32;
    uint64_t hundreds = (fours * 10486 >> 20) & 0x0000007f0000007f;
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = (twos * 103 >> 10) & 0x000f000f000f000f;
    return tens | (twos - 10 * tens) << 8;
}

static inline char *cli_write_digits(char *to, uint64_t digits, unsigned count)
{
    uint64_t text = digits | 0x3030303030303030; /* the CPU is little-endian */
    memcpy(to, &text, sizeof text);
    return to + count;
}

static inline char *cli_write_small_number(char *to, uint32_t number)
{
    uint64_t digits = cli_eight_digits(number);
    unsigned zeros = (unsigned)__builtin_ctzll(digits | 1ull << 56) / 8;
    return cli_write_digits(to, digits >> 8 * zeros, 8 - zeros);
}

/* Returns the end of the number. */
static inline char *cli_write_number(char *to, uint64_t number)
{
    const uint64_t group = 100000000;
    if (number < group)
        return cli_write_small_number(to, (uint32_t)number);
    uint64_t high = number / group;
    if (high < group) {
        to = cli_write_small_number(to, (uint32_t)high);
    } else {
        to = cli_write_small_number(to, (uint32_t)(high / group));
        to = cli_write_digits(to, cli_eight_digits((uint32_t)(high % group)), 8);
    }
    return cli_write_digits(to, cli_eight_digits((uint32_t)(number % group)), 8);
}

#endif
