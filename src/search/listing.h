/* Lists the matches of many hits of the base at once, in passes with no branch on what they load.
 * This is the fast way, for hits that pass unless their own pattern is off or has rules. Offsets
 * stay those of the folded text. */
#ifndef HR_LISTING_H
#define HR_LISTING_H

#include "search/position.h"

/* Hits that count from `offset`, of which those before `next` are done. */
typedef struct {
    hr_hits hits;
    uint64_t offset;
    size_t next;
} hr_hit_cursor;

/* Takes hits from cursor->next on, up to `end` and about as many as give `room` matches. Writes
 * the mode's matches among them, and returns how many; or SIZE_MAX, with nothing taken, if a key is
 * undecided. Mode `earliest` needs a search that screens nothing and moves no offset. */
size_t hr_list_matches(hr_position *at, hr_hit_cursor *cursor, size_t end, size_t room,
                       hayrake_match *matches);

#endif
