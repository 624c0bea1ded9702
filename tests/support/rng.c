#include "rng.h"

/* SplitMix64: every seed is a good one, consecutive ones too. */
uint64_t rng_next(test_rng *rng)
{
    rng->state += 0x9e3779b97f4a7c15u;
    uint64_t mixed = rng->state;
    mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9u;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111ebu;
    return mixed ^ (mixed >> 31);
}

size_t rng_below(test_rng *rng, size_t bound)
{
    return (size_t)(rng_next(rng) % bound);
}

size_t rng_between(test_rng *rng, size_t low, size_t high)
{
    return low + rng_below(rng, high - low + 1);
}

size_t rng_skewed(test_rng *rng, size_t bound, size_t halvings)
{
    size_t number = rng_below(rng, bound);
    return number >> rng_below(rng, halvings);
}

bool rng_one_in(test_rng *rng, size_t odds)
{
    return rng_below(rng, odds) == 0;
}

void rng_fill(test_rng *rng, void *bytes, size_t length, unsigned letters)
{
    unsigned char *out = bytes;
    for (size_t i = 0; i < length; i++)
        out[i] = (unsigned char)('a' + ((rng_next(rng) >> 32) * letters >> 32));
}
