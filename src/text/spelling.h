/* Compares the original text of an occurrence with the pattern as it was given, for what the folded
 * text no longer shows: how often a letter repeats, which characters were ignored, and case.
 *
 * The idea: read both again, side by side. With repeats and noise, `cat tail` is folded to
 * `catail`, where one `t` stands for `t t`:
 *
 *     cat    needs one t: it takes the first, and no other adjoins that       cat
 *     tail   needs one t: it takes the last                                       tail
 *     att    needs two, so it reaches over the blank                           at t
 *
 * At each edge a match takes the repeats that it needs, and then those that adjoin them directly,
 * as far out as the tests of that edge allow. So whatever matches without repeats still does.
 *
 * The trade-off: the search stays that of plain keys, and an occurrence costs time in proportion to
 * its span, not a constant. */
#ifndef HR_SPELLING_H
#define HR_SPELLING_H

#include "text/folder.h"
#include "text/original.h"

typedef struct {
    const hr_folder *folder;
    const hr_original *text;
    const uint8_t *pattern;
    size_t pattern_length;
    uint64_t limit; /* the occurrence ends no later */
    bool word_start, word_end;
} hr_spelling;

/* Finds the span of an occurrence under repeats or loose spaces, and tests its edges. It starts in
 * the character or group at `*start`. Unless `last_bytes` is 0, it starts with so many bytes of
 * what that has left in the folded text, and not with all of them. */
hr_verdict hr_find_span(const hr_spelling *spelling, uint32_t last_bytes, uint64_t *start,
                        uint64_t *end);

/* Whether the occurrence from `start` has the pattern's own case. */
hr_verdict hr_spells_case(const hr_spelling *spelling, uint64_t start);

/* Whether it has the pattern's own ignored characters: within it, and any before and after. */
hr_verdict hr_spells_ignored(const hr_spelling *spelling, uint64_t start);

/* Whether a string begins with another once both are folded, but with their repeats counted. */
bool hr_begins_with(const hr_folder *folder, const void *string, size_t length, const void *prefix,
                    size_t prefix_length);

#endif
