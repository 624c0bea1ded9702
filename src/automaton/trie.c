/* Lays the trie of the sorted keys into a double array, one level a pass. Each level gets slots
 * after those of the level above, so the shallow, hot states lie together. */
#include "automaton/stages.h"

enum {
    /* How far behind the last slot a vacancy is still sought: density against build time. */
    SEARCH_WINDOW = 512,
    /* The slots kept beyond the last state: any base plus any byte, and a word of the bitmaps. */
    HEADROOM = 1024,
    /* The share of slots expected to stay vacant. Guessing low costs a copy. */
    VACANT_ONE_IN = 12,
    PREFETCH_DISTANCE = 16
};

/* A key on its way down. */
typedef struct {
    uint64_t bytes; /* the next few */
    uint32_t offset, remaining;
    uint32_t id;
    hr_state state;
    uint32_t prefix; /* the longest terminal passed */
} cursor;

typedef struct {
    hr_automaton *automaton;
    const hayrake_allocator *allocator;
    hr_bytes taken_slots, taken_bases; /* bitmaps */
    size_t capacity;
    uint32_t level_start, end; /* slots */
    uint32_t first_fit[256];   /* for each label, a slot before which an only child cannot go */
    uint32_t terminals;
} builder;

HR_INLINE uint64_t bits_from(const hr_bytes *bitmap, uint32_t bit)
{
    const uint8_t *word = bitmap->at + (size_t)bit / 64 * 8;
    uint32_t shift = bit % 64;
    return hr_load64(word) >> shift | hr_load64(word + 8) << 1 << (63 - shift);
}

HR_INLINE void set_bit(hr_bytes *bitmap, uint32_t bit)
{
    uint8_t *at = bitmap->at + (size_t)bit / 64 * 8;
    uint64_t word = hr_load64(at) | UINT64_C(1) << bit % 64;
    memcpy(at, &word, sizeof word);
}

static bool reserve_slots(builder *trie, size_t capacity)
{
    hr_automaton *automaton = trie->automaton;
    capacity += -capacity % HR_BASE_PERIOD;
    if (capacity > UINT32_MAX || !HR_RESIZE(trie->allocator, &automaton->units, capacity) ||
        !HR_RESIZE(trie->allocator, &automaton->failure, capacity) ||
        !HR_RESIZE(trie->allocator, &trie->taken_slots, capacity / 8) ||
        !HR_RESIZE(trie->allocator, &trie->taken_bases, capacity / 8))
        return false;
    for (size_t slot = trie->capacity; slot < capacity; slot++) {
        automaton->units.at[slot] = hr_vacant_label((hr_state)slot);
        automaton->failure.at[slot] = HR_ROOT;
    }
    size_t new_bytes = (capacity - trie->capacity) / 8;
    memset(trie->taken_slots.at + trie->capacity / 8, 0, new_bytes);
    memset(trie->taken_bases.at + trie->capacity / 8, 0, new_bytes);
    for (size_t base = trie->capacity; base < capacity; base += HR_BASE_PERIOD) {
        set_bit(&trie->taken_bases, (uint32_t)base + HR_LEAF_BASE);
        set_bit(&trie->taken_bases, (uint32_t)base + HR_VACANT_BASE);
    }
    trie->capacity = capacity;
    return true;
}

/* The lowest free base that has a vacant slot of this level for each label; 64 are tried at once.
 */
HR_INLINE uint32_t find_base(builder *trie, const uint8_t *labels, size_t count)
{
    uint32_t slot = HR_MAX(trie->first_fit[labels[0]], trie->level_start);
    if (slot + SEARCH_WINDOW < trie->end)
        slot = trie->end - SEARCH_WINDOW;
    for (uint32_t base = slot - labels[0];; base += 64) {
        uint64_t taken = bits_from(&trie->taken_bases, base);
        for (size_t i = 0; i < count; i++)
            taken |= bits_from(&trie->taken_slots, base + labels[i]);
        if (taken != UINT64_MAX) {
            base += (uint32_t)__builtin_ctzll(~taken);
            if (count == 1)
                trie->first_fit[labels[0]] = base + labels[0] + 1;
            return base;
        }
    }
}

HR_INLINE hr_unit offset_bits(hr_state state, uint32_t base)
{
    return (hr_unit)(base + HR_OFFSET_BIAS - state) << HR_OFFSET_SHIFT;
}

/* Gives `parent` a leaf for each of the ascending labels, and returns their base. */
HR_INLINE uint32_t add_children(builder *trie, hr_state parent, const uint8_t *labels, size_t count)
{
    hr_unit *units = trie->automaton->units.at;
    uint32_t base = find_base(trie, labels, count);
    set_bit(&trie->taken_bases, base);
    units[parent] &= (UINT64_C(1) << HR_OFFSET_SHIFT) - 1;
    units[parent] |= offset_bits(parent, base);
    for (size_t i = 0; i < count; i++) {
        hr_state child = base + labels[i];
        set_bit(&trie->taken_slots, child);
        units[child] = labels[i] | offset_bits(child, child - child % HR_BASE_PERIOD);
        trie->automaton->failure.at[child] = parent;
    }
    trie->end = HR_MAX(trie->end, base + labels[count - 1] + 1);
    return base;
}

static void add_terminal(builder *trie, const cursor *key, uint32_t length)
{
    hr_automaton *automaton = trie->automaton;
    const hr_terminal *prefix = &automaton->terminals.at[key->prefix];
    uint32_t terminal = ++trie->terminals;
    automaton->terminals.at[terminal] =
        (hr_terminal){.length = length,
                      .pattern = key->id,
                      .prefix = key->prefix & HR_OUTPUT_MASK,
                      .chain = HR_MIN(prefix->chain + 1u, (unsigned)HR_LONG_CHAIN) & HR_LONG_CHAIN};
    automaton->shape.has_equal_keys |= prefix->length == length;
    hr_unit *unit = &automaton->units.at[key->state];
    *unit &= ~((hr_unit)HR_OUTPUT_MASK << HR_OUTPUT_SHIFT);
    *unit |= HR_ACCEPTS | (hr_unit)terminal << HR_OUTPUT_SHIFT;
}

static void read_bytes(cursor *cursors, size_t count, const hr_strings *keys)
{
    for (size_t i = 0; i < count; i++) {
        if (i + PREFETCH_DISTANCE < count)
            __builtin_prefetch(keys->bytes.at + cursors[i + PREFETCH_DISTANCE].offset);
        cursors[i].bytes = hr_load64(keys->bytes.at + cursors[i].offset);
        cursors[i].offset += 8;
    }
}

/* Moves every cursor from `depth` to the next level, and drops those that end there. */
static hayrake_status add_level(builder *trie, cursor *cursors, size_t *count, uint32_t depth)
{
    size_t total = *count;
    size_t kept = 0;
    hr_state accepting = HR_ROOT; /* the last state that got a terminal */
    for (size_t first = 0, end; first < total; first = end) {
        if (HR_UNLIKELY(trie->end + (size_t)HEADROOM > trie->capacity) &&
            !reserve_slots(trie, trie->capacity + trie->capacity / 8 + HEADROOM))
            return HAYRAKE_ERROR_MEMORY;

        hr_state parent = cursors[first].state;
        uint8_t labels[257];
        labels[0] = (uint8_t)cursors[first].bytes;
        size_t children = 1;
        for (end = first + 1; end < total && cursors[end].state == parent; end++) {
            labels[children] = (uint8_t)cursors[end].bytes;
            children += labels[children] != labels[children - 1];
        }
        uint32_t base = children == 1 ? add_children(trie, parent, labels, 1)
                                      : add_children(trie, parent, labels, children);
        if (HR_UNLIKELY(base + HR_OFFSET_BIAS - parent > HR_OFFSET_MASK))
            return HAYRAKE_ERROR_LIMIT;

        for (size_t i = first; i < end; i++) {
            cursor key = cursors[i];
            key.state = base + (uint8_t)key.bytes;
            key.bytes >>= 8;
            if (key.state == accepting)
                key.prefix = trie->terminals;
            if (--key.remaining > 0) {
                cursors[kept++] = key;
            } else {
                add_terminal(trie, &key, depth + 1);
                accepting = key.state;
            }
        }
    }
    *count = kept;
    return HAYRAKE_OK;
}

static hayrake_status add_levels(builder *trie, cursor *cursors, const hr_strings *keys)
{
    hr_automaton *automaton = trie->automaton;
    automaton->units.at[HR_ROOT] |= offset_bits(HR_ROOT, HR_LEAF_BASE);
    automaton->levels.at[0] = HR_ROOT;
    trie->end = HR_ROOT + 1;
    for (uint32_t label = 0; label < 256; label++)
        trie->first_fit[label] = label;

    size_t count = hr_string_count(keys);
    for (uint32_t depth = 0; count > 0; depth++) {
        if (depth % 8 == 0)
            read_bytes(cursors, count, keys);
        automaton->levels.at[depth + 1] = trie->level_start = trie->end;
        hayrake_status status = add_level(trie, cursors, &count, depth);
        if (status != HAYRAKE_OK)
            return status;
    }
    automaton->levels.at[automaton->shape.longest + 1] = trie->end;
    automaton->units.count = automaton->failure.count = trie->end + (size_t)256;
    return HAYRAKE_OK;
}

hayrake_status hr_build_trie(hr_automaton *automaton, const hr_strings *keys, const uint32_t *order,
                             const hayrake_allocator *allocator)
{
    uint32_t count = hr_string_count(keys);
    size_t states = automaton->shape.states;
    builder trie = {.automaton = automaton, .allocator = allocator};
    HR_ARRAY(cursor) cursors = {0};
    hayrake_status status = HAYRAKE_ERROR_MEMORY;
    if (HR_NEW(allocator, &cursors, count) &&
        HR_NEW(allocator, &automaton->terminals, (size_t)count + 1) &&
        HR_NEW(allocator, &automaton->levels, (size_t)automaton->shape.longest + 2) &&
        reserve_slots(&trie, states + states / VACANT_ONE_IN + HEADROOM + 256)) {
        automaton->terminals.at[0] = (hr_terminal){0};
        for (uint32_t i = 0; i < count; i++)
            cursors.at[i] = (cursor){.offset = keys->offsets.at[order[i]],
                                     .remaining = hr_string_length(keys, order[i]),
                                     .id = order[i]};
        status = add_levels(&trie, cursors.at, keys);
    }
    hr_free_array(allocator, &cursors);
    hr_free_array(allocator, &trie.taken_slots);
    hr_free_array(allocator, &trie.taken_bases);
    return status;
}
