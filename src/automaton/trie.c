/* Lays the trie of the sorted keys into a *double array* (Aoe, 1989). Each state with children has
 * a base, and its child by byte b lies in slot base + b. The children of different states
 * interleave, so few slots stay vacant, and a step is one addition and one load.
 *
 * No two states share a base. A slot whose label is b can thus only be the child of the state whose
 * base lies b before it, and the label alone shows whether a step is real (Yata and others, "A
 * compact static double-array keeping character codes", 2007). Say h has the base 3 and the
 * children e (101) and i (105), in slots 104 and 108. A step by f tries slot 105. If that is taken,
 * it is by a child of another base, and so has another label.
 *
 * Each level gets slots after those of the level above. That leaves a few more slots vacant, but
 * the shallow, hot states lie together, a slot's depth follows from its number, and a base lies
 * near enough to its state to be kept as an offset of 28 bits. */
#include "automaton/stages.h"

enum {
    /* How far behind the last slot a vacancy is still sought: density against build time. */
    SEARCH_WINDOW = 512,
    /* The slots kept beyond the last state: any base plus any byte, and 64 bits of the bitmaps. */
    HEADROOM = 1024,
    /* The share of slots expected to stay vacant. Guessing low costs a copy. */
    VACANT_ONE_IN = 8
};

typedef struct {
    hr_automaton *automaton;
    const hayrake_allocator *allocator;
    hr_bytes taken_slots, taken_bases; /* bitmaps */
    size_t capacity;
    uint32_t level_start, end; /* slots */
    uint32_t first_fit[256];   /* for each label, a slot before which an only child cannot go */
    hr_tails *tails;
} builder;

HR_INLINE uint64_t bits_from(const hr_bytes *bitmap, uint32_t bit)
{
    const uint8_t *at = bitmap->at + (size_t)bit / 64 * 8;
    uint32_t shift = bit % 64;
    return hr_load64(at) >> shift | hr_load64(at + 8) << 1 << (63 - shift);
}

HR_INLINE void set_bit(hr_bytes *bitmap, uint32_t bit)
{
    uint8_t *at = bitmap->at + (size_t)bit / 64 * 8;
    uint64_t bits = hr_load64(at) | UINT64_C(1) << bit % 64;
    memcpy(at, &bits, sizeof bits);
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
    assert(base % HR_BASE_PERIOD > HR_VACANT_BASE && base + labels[0] >= trie->level_start);
    set_bit(&trie->taken_bases, base);
    units[parent] &= (UINT64_C(1) << HR_OFFSET_SHIFT) - 1;
    units[parent] |= offset_bits(parent, base);
    for (size_t i = 0; i < count; i++) {
        hr_state child = base + labels[i];
        assert(hr_is_vacant(units, child));
        set_bit(&trie->taken_slots, child);
        units[child] = labels[i] | offset_bits(child, child - child % HR_BASE_PERIOD);
        trie->automaton->failure.at[child] = parent;
    }
    trie->end = HR_MAX(trie->end, base + labels[count - 1] + 1);
    return base;
}

/* Refills their bytes, which lie in no useful order. */
static void read_next_bytes(hr_descent *descents, size_t count, const hr_strings *keys)
{
    const size_t prefetch_distance = 16;
    for (size_t i = 0; i < count; i++) {
        if (i + prefetch_distance < count)
            __builtin_prefetch(keys->bytes.at + descents[i + prefetch_distance].offset);
        descents[i].bytes = hr_load64(keys->bytes.at + descents[i].offset);
        descents[i].offset += sizeof descents[i].bytes;
    }
}

/* The key has reached its last slot: there it ends, or its tail begins. */
static void end_descent(builder *trie, hr_descent key, uint32_t depth)
{
    hr_automaton *automaton = trie->automaton;
    hr_unit *unit = &automaton->units.at[key.state];
    if (!(key.ending & HR_ENDS_IN_TAIL)) {
        *unit |= HR_ACCEPTS | (hr_unit)key.ending << HR_TERMINAL_SHIFT;
        return;
    }
    uint32_t first = key.ending & ~HR_ENDS_IN_TAIL;
    uint32_t unread = -depth % (uint32_t)sizeof key.bytes;
    uint8_t label = unread ? (uint8_t)key.bytes : automaton->keys.bytes.at[key.offset];
    *unit = hr_label(*unit) | HR_HAS_TAIL | (hr_unit)label << HR_FAILURE_SHIFT |
            (hr_unit)first << HR_OFFSET_SHIFT;
    hr_segment *segment = &automaton->segments.at[first];
    segment->first_nibble = label & 15u;
    trie->tails->at[trie->tails->count++] =
        (hr_tail){.offset = key.offset - unread,
                  .place = first * HR_SEGMENT_PLACES,
                  .remaining = automaton->terminals.at[segment->terminal].length - depth,
                  .link = key.state};
}

/* Moves every key down to `depth`, and drops those that have no slot below it. */
static hayrake_status add_level(builder *trie, hr_descents *descents, uint32_t depth)
{
    hr_descent *keys = descents->at;
    size_t total = descents->count;
    size_t kept = 0;
    for (size_t first = 0, end; first < total; first = end) {
        if (HR_UNLIKELY(trie->end + (size_t)HEADROOM > trie->capacity) &&
            !reserve_slots(trie, trie->capacity + trie->capacity / 8 + HEADROOM))
            return HAYRAKE_ERROR_MEMORY;

        hr_state parent = keys[first].state;
        uint8_t labels[257];
        uint8_t last = labels[0] = (uint8_t)keys[first].bytes;
        size_t children = 1;
        for (end = first + 1; end < total && keys[end].state == parent; end++) {
            uint8_t label = labels[children] = (uint8_t)keys[end].bytes;
            children += label != last;
            last = label;
        }
        uint32_t base = children == 1 ? add_children(trie, parent, labels, 1)
                                      : add_children(trie, parent, labels, children);
        if (HR_UNLIKELY(base + HR_OFFSET_BIAS - parent > HR_OFFSET_MASK))
            return HAYRAKE_ERROR_LIMIT;

        for (size_t i = first; i < end; i++) {
            hr_descent key = keys[i];
            key.state = base + (uint8_t)key.bytes;
            key.bytes >>= 8;
            if (--key.remaining > 0)
                keys[kept++] = key;
            else
                end_descent(trie, key, depth);
        }
    }
    descents->count = kept;
    return HAYRAKE_OK;
}

static hayrake_status add_levels(builder *trie, hr_descents *descents)
{
    hr_automaton *automaton = trie->automaton;
    automaton->units.at[HR_ROOT] |= offset_bits(HR_ROOT, HR_LEAF_BASE);
    automaton->levels.at[0] = HR_ROOT;
    automaton->levels.at[1] = trie->end = HR_ROOT + 1;
    for (uint32_t label = 0; label < 256; label++)
        trie->first_fit[label] = label;
    trie->tails->count = 0;

    for (uint32_t depth = 1; descents->count > 0; depth++) {
        if ((depth - 1) % sizeof descents->at->bytes == 0)
            read_next_bytes(descents->at, descents->count, &automaton->keys);
        trie->level_start = trie->end;
        hayrake_status status = add_level(trie, descents, depth);
        if (status != HAYRAKE_OK)
            return status;
        automaton->levels.at[depth + 1] = trie->end;
    }
    automaton->units.count = automaton->failure.count = trie->end + (size_t)256;
    uint64_t places = (uint64_t)automaton->segments.count * HR_SEGMENT_PLACES;
    return automaton->units.count + places > HR_BOUND_ONLY ? HAYRAKE_ERROR_LIMIT : HAYRAKE_OK;
}

hayrake_status hr_build_trie(hr_automaton *automaton, hr_descents *descents, size_t slots,
                             const hayrake_allocator *allocator, hr_tails *tails)
{
    uint32_t deepest = 0;
    size_t with_tails = 0;
    for (size_t i = 0; i < descents->count; i++) {
        deepest = HR_MAX(deepest, descents->at[i].remaining);
        with_tails += (descents->at[i].ending & HR_ENDS_IN_TAIL) != 0;
    }
    builder trie = {.automaton = automaton, .allocator = allocator, .tails = tails};
    hayrake_status status = HAYRAKE_ERROR_MEMORY;
    if (HR_NEW(allocator, tails, with_tails) &&
        HR_NEW(allocator, &automaton->levels, (size_t)deepest + 2) &&
        reserve_slots(&trie, slots + slots / VACANT_ONE_IN + HEADROOM + 256))
        status = add_levels(&trie, descents);
    hr_free_array(allocator, &trie.taken_slots);
    hr_free_array(allocator, &trie.taken_bases);
    return status;
}
