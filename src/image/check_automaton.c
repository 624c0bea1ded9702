/* Checks the automaton of an image: that it is a tree whose links all lead towards the root, and
 * that no state claims a key longer than its depth. It reads the arrays in order wherever it can,
 * since a checked load is to cost a small part of a build. */
#include "automaton/stages.h"
#include "image/image.h"
#include "text/fold_stream.h"

enum { BYTE_VALUES = 256 };

static bool sizes_are_sound(const hr_automaton *automaton, uint32_t keys)
{
    const hr_automaton_shape *shape = &automaton->shape;
    const uint32_t *levels = automaton->levels.at;
    size_t slots = automaton->units.count;
    if (automaton->terminals.count != (size_t)keys + 1 ||
        automaton->levels.count != (size_t)shape->longest + 2 || levels[0] != HR_ROOT ||
        levels[1] != HR_ROOT + 1 || slots > UINT32_MAX - BYTE_VALUES ||
        slots != (size_t)levels[shape->longest + 1] + BYTE_VALUES ||
        (automaton->failure.count != 0 && automaton->failure.count != slots) ||
        (automaton->lower_id_below.count != 0 && automaton->lower_id_below.count != slots / 8 + 1))
        return false;
    for (uint32_t depth = 1; depth <= shape->longest; depth++)
        if (levels[depth] >= levels[depth + 1])
            return false;
    return shape->shortest == automaton->terminals.at[HR_MIN(keys, 1u)].length &&
           shape->longest == automaton->terminals.at[keys].length;
}

/* Whether each key has one terminal, of its length. `unmet` has a byte for each key: its length,
 * as far as that fits, until its terminal is met. That stays in the cache, as offsets would not. */
static bool lengths_are_sound(const hr_terminal *terminals, const hr_strings *keys,
                              uint8_t *restrict unmet)
{
    const uint32_t *offsets = keys->offsets.at;
    size_t count = hr_string_count(keys);
    for (size_t id = 0; id < count; id++)
        unmet[id] = (uint8_t)HR_MIN(offsets[id + 1] - offsets[id], (uint32_t)UINT8_MAX);
    for (size_t own = 1; own <= count; own++) {
        uint32_t id = terminals[own].pattern;
        if (HR_UNLIKELY(id >= count || unmet[id] == 0))
            return false;
        uint32_t length =
            HR_UNLIKELY(unmet[id] == UINT8_MAX) ? hr_string_length(keys, id) : unmet[id];
        if (HR_UNLIKELY(length != terminals[own].length))
            return false;
        unmet[id] = 0;
        hr_prefetch_ahead(&terminals[own]);
    }
    return true;
}

/* `chains` has a byte for each terminal, for a copy that fits the cache. Sets the longest. */
static bool links_are_sound(const hr_terminal *terminals, size_t count, uint8_t *restrict chains,
                            uint32_t *longest_chain)
{
    uint32_t first_as_long = 0;
    uint32_t length = 0;
    uint32_t longest = chains[0] = 0;
    for (uint32_t own = 1; own < count; own++) {
        hr_terminal key = terminals[own];
        hr_prefetch_ahead(&terminals[own]);
        if (HR_UNLIKELY(key.length != length)) {
            if (key.length < length)
                return false;
            length = key.length;
            first_as_long = own;
        }
        /* Equal keys adjoin. */
        if (HR_UNLIKELY(key.suffix >= first_as_long ||
                        (key.prefix >= first_as_long && key.prefix != own - 1) ||
                        key.chain != HR_MIN(chains[key.prefix] + 1, HR_LONG_CHAIN)))
            return false;
        chains[own] = key.chain;
        longest = HR_MAX(longest, (uint32_t)key.chain);
    }
    *longest_chain = longest;
    return memcmp(terminals, &(hr_terminal){0}, sizeof *terminals) == 0;
}

typedef struct {
    const hr_automaton *automaton;
    /* For each base that a state has taken, the tag of that state's depth; else 0. Entries begin
     * BYTE_VALUES before base 0, so that any slot less any label has one. */
    uint16_t *owners;
    uint64_t *vacancies;   /* a bit a slot, which fits the cache where the units do not */
    uint32_t banned_label; /* BYTE_VALUES if none is */
    uint32_t states, leaves;
} trie_check;

/* The first terminal that is longer than `length`, which is `low` or a later one. */
static uint32_t first_longer(const hr_automaton *automaton, uint32_t low, uint32_t length)
{
    for (uint32_t high = (uint32_t)automaton->terminals.count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (automaton->terminals.at[middle].length > length)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* A base lies before the end of its children's level, so the slots that it reaches are at most
 * BYTE_VALUES levels further down, and 16 bits tell those levels apart. */
static uint32_t end_of_bases(const hr_automaton *automaton, uint32_t depth)
{
    return automaton->levels.at[HR_MIN(depth + 1, automaton->shape.longest) + 1];
}

static uint16_t depth_tag(uint32_t depth)
{
    return (uint16_t)(depth % UINT16_MAX + 1);
}

HR_INLINE bool take_base(trie_check *check, uint32_t base, uint32_t end, uint16_t tag)
{
    if (HR_UNLIKELY(base >= end))
        return false;
    check->owners[base + BYTE_VALUES] = tag;
    check->leaves += base % HR_BASE_PERIOD == HR_LEAF_BASE;
    return true;
}

/* The terminals [first_terminal, end_terminal) are as long as the level is deep. */
static bool level_is_sound(trie_check *check, uint32_t depth, uint32_t first_terminal,
                           uint32_t end_terminal)
{
    trie_check own = *check;
    hr_trie trie = hr_trie_of(own.automaton);
    uint32_t end_base = end_of_bases(own.automaton, depth);
    uint16_t tag = depth_tag(depth);
    uint16_t parent_tag = depth_tag(depth - 1);
    hr_state first = own.automaton->levels.at[depth];
    hr_state end = own.automaton->levels.at[depth + 1];
    const uint32_t least_outputs[] = {0, first_terminal}; /* by whether a state accepts */
    own.states += end - first;
    for (hr_state slot = first; slot < end; slot++) {
        hr_unit unit = trie.units[slot];
        uint32_t parent_base = slot + BYTE_VALUES - hr_label(unit);
        if (HR_UNLIKELY(parent_base % HR_BASE_PERIOD <= HR_VACANT_BASE)) {
            if (parent_base % HR_BASE_PERIOD == HR_LEAF_BASE)
                return false;
            own.vacancies[slot / 64] |= UINT64_C(1) << slot % 64;
            own.states--;
            continue;
        }
        hr_state fallback = hr_failure(own.automaton, slot);
        if (HR_UNLIKELY(own.owners[parent_base] != parent_tag || fallback >= first))
            return false;
        if (HR_UNLIKELY(own.vacancies[fallback / 64] >> fallback % 64 & 1))
            return false;
        uint32_t output = hr_output(trie, slot);
        if (HR_UNLIKELY(output >= end_terminal || output < least_outputs[(unit & HR_ACCEPTS) != 0]))
            return false;
        if (HR_UNLIKELY(hr_label(unit) == own.banned_label ||
                        !take_base(&own, hr_base(trie, slot), end_base, tag)))
            return false;
    }
    *check = own;
    return true;
}

static bool root_is_sound(trie_check *check)
{
    const hr_automaton *automaton = check->automaton;
    hr_trie trie = hr_trie_of(automaton);
    hr_unit root = trie.units[HR_ROOT];
    check->states++;
    return hr_label(root) == hr_vacant_label(HR_ROOT) && !(root & HR_ACCEPTS) &&
           hr_output(trie, HR_ROOT) == 0 && hr_failure(automaton, HR_ROOT) == HR_ROOT &&
           take_base(check, hr_base(trie, HR_ROOT), end_of_bases(automaton, 0), depth_tag(0));
}

/* Whether each state but the leaves has a base to itself, and not the one of the vacant slots. Two
 * that shared one would make a graph with more paths than states. */
static bool bases_are_distinct(const trie_check *check)
{
    size_t entries = check->automaton->units.count + BYTE_VALUES;
    const uint16_t *owners = check->owners;
    uint32_t taken = 0;
    for (size_t period = 0; period + HR_BASE_PERIOD <= entries; period += HR_BASE_PERIOD) {
        uint16_t in_period = 0;
        for (size_t base = 0; base < HR_BASE_PERIOD; base++)
            in_period = (uint16_t)(in_period + (owners[period + base] != 0));
        taken += in_period;
        taken -= owners[period + HR_LEAF_BASE] != 0;
        taken -= owners[period + HR_VACANT_BASE] != 0;
    }
    return taken == check->states - check->leaves;
}

static bool trie_is_sound(trie_check *check)
{
    const hr_automaton *automaton = check->automaton;
    if (!root_is_sound(check))
        return false;
    for (uint32_t depth = 1, first = 1, end; depth <= automaton->shape.longest;
         depth++, first = end) {
        end = first_longer(automaton, first, depth);
        if (!level_is_sound(check, depth, first, end))
            return false;
    }
    for (size_t slot = automaton->units.count - BYTE_VALUES; slot < automaton->units.count; slot++)
        if (hr_is_state(automaton, (hr_state)slot))
            return false;
    return check->states == automaton->shape.states && bases_are_distinct(check);
}

static bool same_bytes(const void *one, size_t one_size, const void *other, size_t other_size)
{
    return one_size == other_size && (one_size == 0 || memcmp(one, other, one_size) == 0);
}

#define SAME_ITEMS(one, other)                                                                     \
    same_bytes((one).at, (one).count * sizeof *(one).at, (other).at,                               \
               (other).count * sizeof *(other).at)

/* The optional tables follow from the trie and are small or rare, so they are made again and
 * compared. Sets `*sound`, unless memory runs out. */
static bool compare_derived(const hr_automaton *saved, uint32_t longest_chain,
                            const hayrake_allocator *allocator, bool *sound)
{
    hr_automaton fresh = {.shape = saved->shape,
                          .units = saved->units,
                          .levels = saved->levels,
                          .failure = saved->failure,
                          .terminals = saved->terminals};
    fresh.shape.longest_chain = longest_chain;
    fresh.shape.classes = 0;
    bool chains_are_short = longest_chain < HR_LONG_CHAIN && saved->nesting.count == 0;
    bool built = (chains_are_short || hr_shorten_chains(&fresh, allocator)) &&
                 (saved->shape.classes == 0 || hr_expand_table(&fresh, allocator));
    *sound = built && memcmp(&fresh.shape, &saved->shape, sizeof fresh.shape) == 0 &&
             SAME_ITEMS(fresh.choices, saved->choices) &&
             SAME_ITEMS(fresh.nesting, saved->nesting) && SAME_ITEMS(fresh.table, saved->table);
    hr_free_array(allocator, &fresh.choices);
    hr_free_array(allocator, &fresh.nesting);
    hr_free_array(allocator, &fresh.table);
    return built;
}

hayrake_status hr_check_automaton(const hayrake_matcher *matcher, hayrake_error *error)
{
    const hr_automaton *automaton = &matcher->automaton;
    const hayrake_allocator *allocator = &matcher->allocator;
    const hr_strings *keys = hr_keys(matcher);
    if (!sizes_are_sound(automaton, hr_string_count(keys)))
        return hr_damaged(error, "automaton");

    hr_bytes notes = {0};
    HR_ARRAY(uint64_t) vacancies = {0};
    HR_ARRAY(uint16_t) owners = {0};
    bool sound = false;
    bool allocated = HR_NEW(allocator, &notes, automaton->terminals.count) &&
                     HR_NEW_ZEROED(allocator, &vacancies, automaton->units.count / 64 + 1) &&
                     HR_NEW_ZEROED(allocator, &owners, automaton->units.count + BYTE_VALUES);
    bool has_barrier = matcher->folder.folding == HR_FOLD_CHARACTERS;
    trie_check check = {.automaton = automaton,
                        .owners = owners.at,
                        .vacancies = vacancies.at,
                        .banned_label = has_barrier ? HR_BARRIER : BYTE_VALUES};
    uint32_t longest_chain = 0;
    if (allocated && lengths_are_sound(automaton->terminals.at, keys, notes.at) &&
        links_are_sound(automaton->terminals.at, automaton->terminals.count, notes.at,
                        &longest_chain) &&
        trie_is_sound(&check))
        allocated = compare_derived(automaton, longest_chain, allocator, &sound);
    hr_free_array(allocator, &notes);
    hr_free_array(allocator, &vacancies);
    hr_free_array(allocator, &owners);
    if (!allocated)
        return hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN,
                       "out of memory while checking the saved matcher");
    return sound ? HAYRAKE_OK : hr_damaged(error, "automaton");
}
