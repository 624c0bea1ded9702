/* Past the point where a key parts from all others, its states only repeat its bytes. They are its
 * *tail*, and get no slots: their labels are read from the key itself (Aoe, "An efficient digital
 * search algorithm by using a double-array structure", 1989, does so for a trie without links).
 *
 * A failure link leads to a suffix of its state, so a bound for the length of that suffix is enough
 * to find it again: the suffixes from that length down are read from the root until one is there.
 * Nearly all are short, and four bits hold the bound. A state of a tail thus takes one byte instead
 * of eight, and a step back from it takes a few descents, of at most 15 bytes each.
 *
 * With `usher` and `shelf`, the slots are u and s. The tail of `usher` is us, ush, ushe and usher,
 * with suffixes of 1, 2, 3 and 0 bytes: the link of ushe is found by reading "she" from the root.
 *
 * The states of the tails have *places*, counted from 0, and state numbers that follow the slots.
 * A tail fills consecutive segments of eight places, from the first place of one. */
#ifndef HR_TAIL_H
#define HR_TAIL_H

#include "base.h"

enum { HR_SEGMENT_PLACES = 8, HR_LONGEST_SHORT_SUFFIX = 15 };

/* Plus a bound, this stands among the `deep_links` for a link that is short. No state is as high.
 */
#define HR_BOUND_ONLY 0xFFFFFFF0u

typedef struct {
    uint32_t terminal : 27;
    uint32_t is_deep : 1;      /* some suffix is too long for four bits */
    uint32_t first_nibble : 4; /* of the first label: most steps into a tail fail on this alone */
    /* Four bits for each place. If it is deep, where its links begin among the `deep_links`. */
    uint32_t suffixes;
} hr_segment;

#endif
