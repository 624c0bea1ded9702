/* A position between two chunks, written down in a few bytes.
 *
 * Nearly all of a position follows from the text that it holds back: the folded form, the map back
 * to the original, the automaton's state. So a *record* has just those bytes, and the few numbers
 * that say what has been delivered from them. Reading it folds and follows them again.
 *
 *     which numbers are not 0 (2 bytes) | each of those, 7 bits a byte | the held bytes
 *
 * The numbers are distances within the held bytes, so on prose each takes one byte or none. */
#ifndef HR_RECORD_H
#define HR_RECORD_H

#include "search/position.h"

enum { HR_RECORD_NUMBERS = 16, HR_LONGEST_RECORD_HEAD = 2 + 10 * HR_RECORD_NUMBERS };

/* A record that is about to be written. It lasts until the position changes. */
typedef struct {
    uint8_t head[HR_LONGEST_RECORD_HEAD];
    size_t head_size;
    const uint8_t *held;
    size_t held_size;
    /* Whether these two tell all that the numbers do: how many held bytes are settled and counted,
     * and how many bytes up to there start no character. */
    bool is_bare;
    size_t context;
    uint64_t continuations;
} hr_record;

/* It does not use at->work, which may be gone. */
void hr_make_record(hr_record *record, const hr_position *at);

HR_INLINE size_t hr_record_size(const hr_record *record)
{
    return record->head_size + record->held_size;
}

void hr_write_record(const hr_record *record, uint8_t *to);

/* `received` is the length of the original text so far. The position has room for the record. */
void hr_read_record(hr_position *at, const uint8_t *record, size_t size, uint64_t received);

uint64_t hr_record_settled(const uint8_t *record, size_t size, uint64_t received);

/* How many bytes of the original a position holds back. */
HR_INLINE size_t hr_held_size(const hr_position *at)
{
    return (size_t)(at->keeps_original ? at->text.received - at->first_needed
                                       : at->stream.length - at->stream.next);
}

#endif
