/* *Marks* are a few bytes of which every key holds one: the `#` of hashtags, the `@` of addresses,
 * or the lead bytes of a script. Where the text has few of them, the search looks for nothing else,
 * at the speed of memory, and walks only from the starts just before each.
 *
 * The keys tell which bytes can serve, but only the text tells which are rare. So the plan offers
 * several sets, and the search tries them in turn (skip.c). One of them may leave out a few keys,
 * such as the English words of a Chinese list; a nibble sieve finds where these *unmarked* ones may
 * start. */
#ifndef HR_MARKS_H
#define HR_MARKS_H

#include "automaton/automaton.h"
#include "simd/simd.h"

enum {
    HR_MOST_MARK_SETS = 5,
    /* How far into its key a mark or an anchor may lie: more choice against more overlap between
     * blocks. */
    HR_MOST_REACH = 63,
    /* The bytes on each side of a mark that are tested before a walk is. */
    HR_MARK_NEIGHBOURS = 2
};

typedef struct {
    hr_byte_set bytes;
    uint32_t nearest, farthest; /* every key has a mark at an offset between these */
    uint32_t has_unmarked;
    uint32_t frequency; /* the usual one, of all its bytes together */
    /* For each byte, bit i says that a key allows it at i - HR_MARK_NEIGHBOURS from that mark. */
    uint8_t neighbours[256];
} hr_mark_set;

typedef struct {
    uint32_t count;
    hr_mark_set sets[HR_MOST_MARK_SETS]; /* the likeliest to be rare come first */
    hr_nibble_sieve unmarked;
} hr_marks;

/* A guess at how many in 10,000 bytes of prose, code or logs are this one. */
uint32_t hr_usual_frequency(uint8_t byte);

void hr_choose_marks(hr_marks *marks, const hr_automaton *automaton);

#endif
