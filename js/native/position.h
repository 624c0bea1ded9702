/* How far the search of one text has come, and what turns the library's offsets into JavaScript's.
 *
 * The library counts a string's characters; JavaScript counts one unit more for each surrogate pair
 * before them. In "a😀b😀c" the pairs are characters 1 and 3, so character 4, the c, is unit 6.
 * Only the pairs that a match may still precede are kept; the others are just counted. */
#ifndef POSITION_H
#define POSITION_H

#include "inbox.h"

typedef struct {
    hayrake_flow *flow;    /* NULL for a text that has the scanner to itself */
    string_progress taken; /* of bytes, each is a character */
    uint64_t settled_pairs;
    /* The start of a character of the output, which waits for its end. */
    uint8_t partial[3], partial_length;
} position;

/* Readies a position that has no flow for another text. */
void position_reset(position *self);

/* The offset that JavaScript gives to a character. */
uint64_t position_units(const position *self, uint64_t character);

/* No match is to come that starts before this byte. */
void position_settle(position *self, uint64_t settled);

/* Moves an incomplete character from the end of `output` to `partial`. */
void position_hold_partial(position *self, buffer *output);

#endif
