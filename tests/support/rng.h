/* Seeded random numbers: `test_rng rng = {seed};`. They are the same on every machine provided that
 * no expression draws twice, since compilers evaluate operands in different orders. */
#ifndef TESTS_SUPPORT_RNG_H
#define TESTS_SUPPORT_RNG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} test_rng;

uint64_t rng_next(test_rng *rng);

/* In [0, bound); `bound` is not 0. */
size_t rng_below(test_rng *rng, size_t bound);

/* In [low, high]. */
size_t rng_between(test_rng *rng, size_t low, size_t high);

/* Below `bound`, then halved fewer than `halvings` times: small numbers are as common as large. */
size_t rng_skewed(test_rng *rng, size_t bound, size_t halvings);

bool rng_one_in(test_rng *rng, size_t odds);

/* Fills `bytes` from the first `letters` byte values that start at 'a', wrapping round at 256. */
void rng_fill(test_rng *rng, void *bytes, size_t length, unsigned letters);

#endif
