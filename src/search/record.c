#include "search/record.h"

#include "search/stream.h"

enum {
    /* In the original, from the first held byte to what is settled, or the other way: */
    CONTEXT,
    UNHELD, /* a pending match needs no bytes unless the original is kept */
    /* from the first held byte: */
    COUNTED,
    /* from what is settled: */
    NEXT,
    WRITTEN,
    MASKED,
    ORIGINAL_RESUME,
    PENDING_START,
    /* In the folded text, from stream.next: */
    RESUME,
    ALLOWED_END,
    PENDING_END,
    /* As they are: */
    PENDING_LENGTH,
    PENDING_PATTERN,
    PARTIAL_LENGTH,
    RESUMED_BYTES,
    CONTINUATIONS, /* the bytes before COUNTED that start no character */
    NUMBERS
};

_Static_assert((int)NUMBERS == HR_RECORD_NUMBERS && NUMBERS <= 16, "a bit of the head for each");

/* An offset that has fallen behind `from` matters no more than `from` itself. */
static uint64_t distance(uint64_t from, uint64_t to)
{
    return to > from ? to - from : 0;
}

/* What ALLOWED_END counts from. */
static uint64_t allowed_origin(const hr_position *at, uint64_t next)
{
    return at->shares_repeats ? at->settled : next;
}

static void take_numbers(uint64_t *numbers, const hr_position *at)
{
    const hr_selection *selection = &at->selection;
    uint64_t next = at->stream.next;
    numbers[RESUME] = distance(next, selection->resume);
    numbers[ALLOWED_END] = distance(allowed_origin(at, next), selection->allowed_end);
    numbers[PARTIAL_LENGTH] = selection->partial_start == next ? selection->partial_length : 0;
    numbers[NEXT] = at->next_original - at->settled;
    numbers[ORIGINAL_RESUME] = distance(at->settled, selection->original_resume);
    if (selection->pending.length > 0) {
        numbers[PENDING_START] = selection->pending.start - at->settled;
        numbers[PENDING_LENGTH] = selection->pending.length;
        numbers[PENDING_PATTERN] = selection->pending.pattern;
        numbers[PENDING_END] = distance(next, selection->pending_end);
    }
    if (!at->keeps_original) {
        numbers[UNHELD] = numbers[NEXT];
        return;
    }
    if (at->view.folding)
        numbers[RESUMED_BYTES] = hr_bytes_to_resume(&at->folding, next);
    numbers[CONTEXT] = at->settled - at->first_needed;
    numbers[WRITTEN] = distance(at->settled, at->written);
    numbers[MASKED] = distance(at->settled, at->masked);
    numbers[COUNTED] = distance(at->first_needed, at->counter.offset);
    numbers[CONTINUATIONS] = at->counter.offset - at->counter.characters;
}

void hr_make_record(hr_record *record, const hr_position *at)
{
    uint64_t numbers[NUMBERS] = {0};
    take_numbers(numbers, at);
    uint16_t present = 0;
    uint8_t *out = record->head + sizeof present;
    for (uint32_t i = 0; i < NUMBERS; i++) {
        present |= (uint16_t)((numbers[i] != 0) << i);
        for (uint64_t left = numbers[i]; left != 0; left >>= 7)
            *out++ = (uint8_t)(left > 0x7F ? left | 0x80 : left);
    }
    memcpy(record->head, &present, sizeof present);
    record->head_size = (size_t)(out - record->head);
    record->is_bare = (present & ~(1 << CONTEXT | 1 << COUNTED | 1 << CONTINUATIONS)) == 0 &&
                      numbers[COUNTED] == numbers[CONTEXT];
    record->context = (size_t)numbers[CONTEXT];
    record->continuations = numbers[CONTINUATIONS];
    record->held_size = hr_held_size(at);
    record->held = record->held_size == 0 ? record->head
                   : at->keeps_original   ? hr_original_at(&at->text, at->first_needed)
                                          : at->held.at + at->stream.held_end - record->held_size;
}

void hr_write_record(const hr_record *record, uint8_t *to)
{
    memcpy(to, record->head, record->head_size);
    memcpy(to + record->head_size, record->held, record->held_size);
}

/* Returns where the held bytes begin. */
static const uint8_t *read_numbers(uint64_t *numbers, const uint8_t *record)
{
    uint16_t present;
    memcpy(&present, record, sizeof present);
    record += sizeof present;
    for (uint32_t left = present; left != 0; left &= left - 1) {
        uint64_t *number = &numbers[__builtin_ctz(left)];
        for (uint32_t shift = 0; shift == 0 || record[-1] > 0x7F; shift += 7)
            *number |= (uint64_t)(*record++ & 0x7F) << shift;
    }
    return record;
}

uint64_t hr_record_settled(const uint8_t *record, size_t size, uint64_t received)
{
    uint64_t numbers[NUMBERS] = {0};
    size_t held = (size_t)(record + size - read_numbers(numbers, record));
    return received - held + numbers[CONTEXT] - numbers[UNHELD];
}

/* The folded text starts afresh, with the offset that its first byte has in the original. */
void hr_read_record(hr_position *at, const uint8_t *record, size_t size, uint64_t received)
{
    uint64_t numbers[NUMBERS] = {0};
    const uint8_t *held = read_numbers(numbers, record);
    size_t held_size = (size_t)(record + size - held);
    uint64_t first = received - held_size;
    uint64_t settled = first + numbers[CONTEXT] - numbers[UNHELD];
    uint64_t next = settled + numbers[NEXT];
    hr_position_reset(at, next);
    at->settled = settled;
    at->selection = (hr_selection){.resume = next + numbers[RESUME],
                                   .original_resume = settled + numbers[ORIGINAL_RESUME],
                                   .allowed_end = allowed_origin(at, next) + numbers[ALLOWED_END],
                                   .pending = {settled + numbers[PENDING_START],
                                               (uint32_t)numbers[PENDING_LENGTH],
                                               (uint32_t)numbers[PENDING_PATTERN]},
                                   .pending_end = next + numbers[PENDING_END],
                                   .partial_start = next,
                                   .partial_length = (uint32_t)numbers[PARTIAL_LENGTH]};
    if (!at->keeps_original) {
        hr_stream_hold(at, held, held_size);
        return;
    }
    at->first_needed = first;
    hr_fold_stream_resume(&at->folding, (uint32_t)numbers[RESUMED_BYTES]);
    at->written = settled + numbers[WRITTEN];
    at->masked = numbers[MASKED] ? settled + numbers[MASKED] : 0;
    if (at->work->job.char_offsets) {
        at->counter.offset = first + numbers[COUNTED];
        at->counter.characters = at->counter.offset - numbers[CONTINUATIONS];
    }
    hr_original_hold(&at->text, held, held_size, first);
}
