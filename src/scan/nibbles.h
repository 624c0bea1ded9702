/* Fills a nibble sieve, for the filter and for the marks. */
#ifndef HR_NIBBLES_H
#define HR_NIBBLES_H

#include "simd/simd.h"

/* Cycles for each byte of text, for each byte of a sieve's width in each of its groups. */
#define HR_NIBBLE_CYCLES 0.026

/* Puts the sieve's width of bytes into the bucket where they let the fewest other strings pass. */
void hr_add_to_nibbles(hr_nibble_sieve *sieve, const uint8_t *anchor);

#endif
