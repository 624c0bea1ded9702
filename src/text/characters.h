/* Turns the byte offsets of matches into character offsets, counting each byte about once. */
#ifndef HR_CHARACTERS_H
#define HR_CHARACTERS_H

#include "text/original.h"

typedef struct {
    uint64_t offset, characters; /* so many characters precede the one that starts here */
    /* Long matches may overlap many times over, so their ends are found from a ring of milestones:
     * the number of characters, modulo 2^32, before every HR_MILESTONE_SPACING-th byte. */
    hr_numbers milestones;
    uint64_t next_milestone;
} hr_character_counter;

/* Counting from a milestone against the memory for them. */
enum { HR_MILESTONE_SPACING = 128 };

bool hr_counter_init(hr_character_counter *counter, const hayrake_allocator *allocator,
                     size_t longest_match);

HR_INLINE void hr_counter_reset(hr_character_counter *counter)
{
    counter->offset = counter->characters = counter->next_milestone = 0;
}

/* Counts up to the character at `offset`. No later match may start before that. */
void hr_counter_advance(hr_character_counter *counter, const hr_original *text, uint64_t offset);

/* Matches come in order of start. */
hayrake_match hr_in_characters(hr_character_counter *counter, const hr_original *text,
                               hayrake_match match);

#endif
