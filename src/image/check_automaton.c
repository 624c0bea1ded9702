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
    uint64_t states = slots + (uint64_t)automaton->segments.count * HR_SEGMENT_PLACES;
    if (automaton->terminals.count != (size_t)keys + 1 || automaton->levels.count < 2 ||
        automaton->levels.count > (size_t)shape->longest + 2 || levels[0] != HR_ROOT ||
        levels[1] != HR_ROOT + 1 || states > UINT32_MAX - BYTE_VALUES ||
        slots != (size_t)levels[automaton->levels.count - 1] + BYTE_VALUES ||
        automaton->tail_outputs.count != automaton->segments.count ||
        (automaton->failure.count != 0 && automaton->failure.count != slots) ||
        (automaton->lower_id_below.count != 0 &&
         automaton->lower_id_below.count != automaton->units.count / 8 + 1))
        return false;
    for (uint32_t depth = 1; depth <= hr_deepest_slot(automaton); depth++)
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
static bool chains_are_sound(const hr_terminal *terminals, size_t count, uint8_t *restrict chains,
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
        if (HR_UNLIKELY((key.prefix >= first_as_long && key.prefix != own - 1) ||
                        key.chain != HR_MIN(chains[key.prefix] + 1, HR_LONG_CHAIN)))
            return false;
        chains[own] = key.chain;
        longest = HR_MAX(longest, (uint32_t)key.chain);
    }
    *longest_chain = longest;
    return memcmp(terminals, &(hr_terminal){0}, sizeof *terminals) == 0;
}

/* Whether the segments fall into tails, each of which ends where its terminal says and is shorter
 * than its key. After this every place up to such an end has a depth and a label. */
static bool segments_are_sound(const hr_automaton *automaton)
{
    const size_t prefetch_distance = 32;
    const hr_segment *segments = automaton->segments.at;
    size_t count = automaton->segments.count;
    for (size_t first = 0, end; first < count; first = end) {
        uint32_t terminal = segments[first].terminal;
        if (terminal == 0 || terminal >= automaton->terminals.count)
            return false;
        uint32_t ahead = segments[HR_MIN(first + prefetch_distance, count - 1)].terminal;
        __builtin_prefetch(&automaton->terminals.at[HR_MIN(ahead, automaton->terminals.count)]);
        const hr_terminal *key = &automaton->terminals.at[terminal];
        for (end = first + 1; end < count && segments[end].terminal == terminal;)
            end++;
        if (key->last_place / HR_SEGMENT_PLACES != end - 1 ||
            key->last_place - first * HR_SEGMENT_PLACES + 1 >= key->length)
            return false;
    }
    return true;
}

typedef struct {
    const hr_automaton *automaton;
    /* For each base that a state has taken, the tag of that state's depth; else 0. Entries begin
     * BYTE_VALUES before base 0, so that any slot less any label has one. */
    uint16_t *owners;
    uint64_t *vacancies;   /* a bit a slot, which fits the cache where the units do not */
    uint32_t banned_label; /* BYTE_VALUES if none is */
    uint8_t *has_head;     /* a bit a segment */
    size_t states, segments;
    uint32_t bases; /* states that should have one to themselves */
} trie_check;

/* Whether `link` is a state less deep than `depth`. The slots down to there have been checked. */
HR_INLINE bool is_shallower(const trie_check *check, hr_state link, uint32_t depth)
{
    const hr_automaton *automaton = check->automaton;
    if (hr_is_slot(automaton, link))
        return link < automaton->levels.at[HR_MIN(depth, hr_deepest_slot(automaton) + 1)] &&
               !(check->vacancies[link / 64] >> link % 64 & 1);
    uint32_t place = hr_place_of(automaton, link);
    return link < hr_state_limit(automaton) && place <= hr_tail_key(automaton, place)->last_place &&
           hr_depth(automaton, link) < depth;
}

/* Gives a head at `depth` the tail that begins with this segment, if it fits and has no other. */
static bool take_tail(trie_check *check, uint32_t first, uint32_t depth)
{
    const hr_automaton *automaton = check->automaton;
    const hr_segment *segments = automaton->segments.at;
    if (first >= automaton->segments.count || hr_bit(check->has_head, first) ||
        (first > 0 && segments[first - 1].terminal == segments[first].terminal))
        return false;
    hr_set_bit(check->has_head, first);
    const hr_terminal *key = &automaton->terminals.at[segments[first].terminal];
    uint32_t places = key->last_place - first * HR_SEGMENT_PLACES + 1;
    check->states += places;
    check->segments += key->last_place / HR_SEGMENT_PLACES - first + 1;
    return key->length == depth + places && depth >= automaton->shape.least_head;
}

/* Whether each deep link leads to a shallower state. The others do, whatever their bounds. */
static bool deep_links_are_sound(const trie_check *check)
{
    const hr_automaton *automaton = check->automaton;
    for (uint32_t i = 0; i < automaton->segments.count; i++) {
        hr_segment segment = automaton->segments.at[i];
        if (!segment.is_deep)
            continue;
        const hr_terminal *key = &automaton->terminals.at[segment.terminal];
        uint32_t behind = key->last_place - i * HR_SEGMENT_PLACES;
        uint32_t places = HR_MIN(behind + 1, (uint32_t)HR_SEGMENT_PLACES);
        uint32_t depth = key->length - behind;
        if ((uint64_t)segment.suffixes + places > automaton->deep_links.count)
            return false;
        const hr_state *links = automaton->deep_links.at + segment.suffixes;
        for (uint32_t at = 0; at < places; at++)
            if (links[at] < HR_BOUND_ONLY && !is_shallower(check, links[at], depth + at))
                return false;
    }
    return true;
}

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
    return automaton->levels.at[HR_MIN(depth + 1, hr_deepest_slot(automaton)) + 1];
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
    check->bases += base % HR_BASE_PERIOD != HR_LEAF_BASE;
    return true;
}

/* The terminals [first_terminal, end_terminal) are as long as the level is deep. */
static bool level_is_sound(trie_check *check, uint32_t depth, uint32_t first_terminal,
                           uint32_t end_terminal)
{
    trie_check own = *check;
    const hr_unit *units = own.automaton->units.at;
    uint32_t end_base = end_of_bases(own.automaton, depth);
    uint16_t tag = depth_tag(depth);
    uint16_t parent_tag = depth_tag(depth - 1);
    hr_state first = own.automaton->levels.at[depth];
    hr_state end = own.automaton->levels.at[depth + 1];
    own.states += end - first;
    for (hr_state slot = first; slot < end; slot++) {
        hr_unit unit = units[slot];
        uint32_t parent_base = slot + BYTE_VALUES - hr_label(unit);
        if (HR_UNLIKELY(parent_base % HR_BASE_PERIOD <= HR_VACANT_BASE)) {
            if (parent_base % HR_BASE_PERIOD == HR_LEAF_BASE)
                return false;
            own.vacancies[slot / 64] |= UINT64_C(1) << slot % 64;
            own.states--;
            continue;
        }
        bool misplaced = hr_unit_terminal(unit) - first_terminal >= end_terminal - first_terminal;
        if (HR_UNLIKELY(own.owners[parent_base] != parent_tag ||
                        hr_label(unit) == own.banned_label ||
                        (misplaced & ((unit & HR_ACCEPTS) != 0))))
            return false;
        if (HR_UNLIKELY(!is_shallower(&own, hr_failure(own.automaton, slot), depth)))
            return false;
        if (hr_is_head(unit) ? !take_tail(&own, hr_first_segment(unit), depth)
                             : !take_base(&own, hr_base(units, slot), end_base, tag))
            return false;
    }
    *check = own;
    return true;
}

static bool root_is_sound(trie_check *check)
{
    const hr_automaton *automaton = check->automaton;
    hr_unit root = automaton->units.at[HR_ROOT];
    check->states++;
    return hr_label(root) == hr_vacant_label(HR_ROOT) &&
           !(root & (HR_ACCEPTS | HR_HAS_TAIL | HR_HAS_OUTPUT)) &&
           hr_failure(automaton, HR_ROOT) == HR_ROOT &&
           take_base(check, hr_base(automaton->units.at, HR_ROOT), end_of_bases(automaton, 0),
                     depth_tag(0));
}

/* Whether each slot but the leaves and heads has a base to itself, and not the one of the vacant
 * slots. Two that shared one would make a graph with more paths than states. */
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
    return taken == check->bases;
}

static bool trie_is_sound(trie_check *check)
{
    const hr_automaton *automaton = check->automaton;
    if (!root_is_sound(check))
        return false;
    for (uint32_t depth = 1, first = 1, end; depth <= hr_deepest_slot(automaton);
         depth++, first = end) {
        end = first_longer(automaton, first, depth);
        if (!level_is_sound(check, depth, first, end))
            return false;
    }
    for (size_t slot = automaton->units.count - BYTE_VALUES; slot < automaton->units.count; slot++)
        if (!hr_is_vacant(automaton->units.at, (hr_state)slot))
            return false;
    return check->states == automaton->shape.states &&
           check->segments == automaton->segments.count && bases_are_distinct(check) &&
           deep_links_are_sound(check);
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
    hr_automaton fresh = *saved;
    memset(&fresh.choices, 0, sizeof fresh.choices);
    memset(&fresh.nesting, 0, sizeof fresh.nesting);
    memset(&fresh.table, 0, sizeof fresh.table);
    fresh.shape.longest_chain = longest_chain;
    fresh.shape.classes = 0;
    bool built = (longest_chain < HR_LONG_CHAIN || hr_add_choices(&fresh, allocator)) &&
                 (saved->nesting.count == 0 || hr_add_nesting(&fresh, allocator)) &&
                 (saved->table.count == 0 || hr_add_table(&fresh, allocator));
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
    hr_bytes has_head = {0};
    HR_ARRAY(uint64_t) vacancies = {0};
    HR_ARRAY(uint16_t) owners = {0};
    bool sound = false;
    bool allocated = HR_NEW(allocator, &notes, automaton->terminals.count) &&
                     HR_NEW_ZEROED(allocator, &has_head, automaton->segments.count / 8 + 1) &&
                     HR_NEW_ZEROED(allocator, &vacancies, automaton->units.count / 64 + 1) &&
                     HR_NEW_ZEROED(allocator, &owners, automaton->units.count + BYTE_VALUES);
    bool has_barrier = matcher->folder.folding == HR_FOLD_CHARACTERS;
    trie_check check = {.automaton = automaton,
                        .owners = owners.at,
                        .vacancies = vacancies.at,
                        .has_head = has_head.at,
                        .banned_label = has_barrier ? HR_BARRIER : BYTE_VALUES};
    uint32_t longest_chain = 0;
    if (allocated && lengths_are_sound(automaton->terminals.at, keys, notes.at) &&
        chains_are_sound(automaton->terminals.at, automaton->terminals.count, notes.at,
                         &longest_chain) &&
        segments_are_sound(automaton) && trie_is_sound(&check))
        allocated = compare_derived(automaton, longest_chain, allocator, &sound);
    hr_free_array(allocator, &notes);
    hr_free_array(allocator, &has_head);
    hr_free_array(allocator, &vacancies);
    hr_free_array(allocator, &owners);
    if (!allocated)
        return hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN,
                       "out of memory while checking the saved matcher");
    return sound ? HAYRAKE_OK : hr_damaged(error, "automaton");
}
