#include "position.h"

#include <stdlib.h>
#include <string.h>

enum { PAIR_BYTES = 4 };

position *EXPORT(position_new)(const hayrake_matcher *matcher)
{
    position *self = calloc(1, sizeof *self);
    if (described(self ? hayrake_flow_new(matcher, &self->flow) : HAYRAKE_ERROR_MEMORY) ==
        HAYRAKE_OK)
        return self;
    free(self);
    return NULL;
}

position *EXPORT(position_copy)(const position *self)
{
    position *copy = malloc(sizeof *copy);
    hayrake_status status = HAYRAKE_ERROR_MEMORY;
    if (copy) {
        const buffer *pairs = &self->taken.pairs;
        *copy = *self;
        copy->taken.pairs = (buffer){0};
        if (pairs->length == 0 || buffer_append(&copy->taken.pairs, pairs->bytes, pairs->length))
            status = hayrake_flow_copy(self->flow, &copy->flow);
        if (status == HAYRAKE_OK)
            return copy;
        buffer_free(&copy->taken.pairs);
    }
    free(copy);
    described(status);
    return NULL;
}

void EXPORT(position_free)(position *self)
{
    hayrake_flow_free(self->flow);
    buffer_free(&self->taken.pairs);
    free(self);
}

void position_reset(position *self)
{
    buffer_clear(&self->taken.pairs);
    *self = (position){.taken.pairs = self->taken.pairs};
}

uint64_t position_units(const position *self, uint64_t character)
{
    const surrogate_pair *pairs = (const void *)self->taken.pairs.bytes;
    size_t before = 0;
    for (size_t end = self->taken.pairs.length / sizeof *pairs; before < end;) {
        size_t middle = before + (end - before) / 2;
        if (pairs[middle].character < character)
            before = middle + 1;
        else
            end = middle;
    }
    return character + self->settled_pairs + before;
}

/* Pairs go only when most of them can, so that moving the rest takes linear time in all. */
void position_settle(position *self, uint64_t settled)
{
    surrogate_pair *pairs = (void *)self->taken.pairs.bytes;
    size_t count = self->taken.pairs.length / sizeof *pairs;
    size_t passed = count / 2;
    while (passed < count && pairs[passed].byte + PAIR_BYTES <= settled)
        passed++;
    if (passed == count / 2)
        return;
    self->settled_pairs += passed;
    self->taken.pairs.length = (count - passed) * sizeof *pairs;
    memmove(pairs, pairs + passed, self->taken.pairs.length);
}

void position_hold_partial(position *self, buffer *output)
{
    self->partial_length = 0;
    for (uint8_t back = 1; back <= sizeof self->partial && back <= output->length; back++) {
        const uint8_t *lead = output->bytes + output->length - back;
        if ((*lead & 0xC0) == 0x80)
            continue;
        if (back < (*lead >= 0xF0 ? 4 : *lead >= 0xE0 ? 3 : *lead >= 0xC0 ? 2 : 1)) {
            memcpy(self->partial, lead, back);
            self->partial_length = back;
            output->length -= back;
        }
        return;
    }
}
