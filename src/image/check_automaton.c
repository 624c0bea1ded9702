/* Checks the automaton of an image: that it is a tree whose links all lead towards the root, and
 * that no state claims a key longer than its depth. The loops gather faults instead of branching on
 * them, since a checked load is to cost a small part of a build. */
#include "automaton/build.h"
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
        automaton->failure.count != slots ||
        (automaton->overtaken.count != 0 && automaton->overtaken.count != slots / 8 + 1))
        return false;
    for (uint32_t depth = 1; depth <= shape->longest; depth++)
        if (levels[depth] >= levels[depth + 1])
            return false;
    return shape->shortest == automaton->terminals.at[HR_MIN(keys, 1u)].length &&
           shape->longest == automaton->terminals.at[keys].length;
}

/* `seen` has a zero byte for each key. Sets the longest `chain` field. */
static bool terminals_are_sound(const hr_automaton *automaton, const hr_strings *keys,
                                uint8_t *seen, uint32_t *longest_chain)
{
    const hr_terminal *terminals = automaton->terminals.at;
    const uint32_t *offsets = keys->offsets.at;
    uint32_t count = hr_string_count(keys);
    uint32_t first_as_long = 0;
    uint32_t longest = 0;
    uint32_t faults = memcmp(terminals, &(hr_terminal){0}, sizeof *terminals) != 0;
    for (uint32_t own = 1; own <= count; own++) {
        hr_terminal key = terminals[own];
        if (HR_UNLIKELY(key.pattern >= count || key.prefix >= own))
            return false;
        faults |= key.length < terminals[own - 1].length;
        first_as_long = key.length > terminals[own - 1].length ? own : first_as_long;
        faults |= key.suffix >= first_as_long;
        faults |= (key.prefix >= first_as_long) & (key.prefix != own - 1); /* equal keys adjoin */
        faults |= key.chain != HR_MIN(terminals[key.prefix].chain + 1, HR_LONG_CHAIN);
        faults |= key.length != offsets[key.pattern + 1] - offsets[key.pattern];
        faults |= seen[key.pattern];
        seen[key.pattern] = 1;
        longest = HR_MAX(longest, (uint32_t)key.chain);
    }
    *longest_chain = longest;
    return !faults;
}

typedef struct {
    const hr_automaton *automaton;
    /* For each base that a state has taken, the depth of its children. The first BYTE_VALUES
     * entries lie before base 0, and take the writes for the states that have none. */
    uint32_t *child_depths;
    uint32_t banned_label;                 /* BYTE_VALUES if none is */
    uint32_t first_terminal, end_terminal; /* those as long as the level is deep */
    uint32_t states;
} trie_check;

/* Takes the base of a state at `depth`, which no other may have: that would make a graph with more
 * paths than states. */
HR_INLINE bool claim_base(uint32_t *child_depths, uint32_t last_base, hr_unit unit, hr_state state,
                          uint32_t depth)
{
    uint32_t base = hr_base(unit, state);
    if (HR_UNLIKELY(base > last_base || base % HR_BASE_PERIOD == HR_VACANT_BASE))
        return false;
    uint32_t branches = -(uint32_t)(base % HR_BASE_PERIOD != HR_LEAF_BASE);
    uint32_t *entry = &child_depths[(base + BYTE_VALUES) & branches];
    uint32_t taken = *entry & branches;
    *entry = depth + 1;
    return taken == 0;
}

static bool level_is_sound(trie_check *check, uint32_t depth)
{
    const trie_check own = *check;
    const hr_unit *units = own.automaton->units.at;
    const uint32_t *failure = own.automaton->failure.at;
    uint32_t last_base = (uint32_t)own.automaton->units.count - BYTE_VALUES;
    hr_state first = own.automaton->levels.at[depth];
    hr_state end = own.automaton->levels.at[depth + 1];
    uint32_t vacant = 0;
    uint32_t faults = 0;
    for (hr_state slot = first; slot < end; slot++) {
        hr_unit unit = units[slot];
        if (hr_label(unit) == hr_vacant_label(slot)) {
            vacant++;
            continue;
        }
        hr_state fallback = failure[slot];
        if (HR_UNLIKELY(fallback >= first))
            return false;
        faults |= (fallback != HR_ROOT) & (hr_label(units[fallback]) == hr_vacant_label(fallback));
        faults |= own.child_depths[slot + BYTE_VALUES - hr_label(unit)] != depth;
        faults |= hr_label(unit) == own.banned_label;
        faults |= hr_output(unit) >= own.end_terminal;
        faults |= ((unit & HR_ACCEPTS) != 0) & (hr_output(unit) < own.first_terminal);
        faults |= !claim_base(own.child_depths, last_base, unit, slot, depth);
    }
    check->states += end - first - vacant;
    return !faults;
}

static bool root_is_sound(const trie_check *check)
{
    const hr_automaton *automaton = check->automaton;
    hr_unit root = automaton->units.at[HR_ROOT];
    return hr_label(root) == hr_vacant_label(HR_ROOT) && !(root & HR_ACCEPTS) &&
           hr_output(root) == 0 && automaton->failure.at[HR_ROOT] == HR_ROOT &&
           claim_base(check->child_depths, (uint32_t)automaton->units.count - BYTE_VALUES, root,
                      HR_ROOT, 0);
}

static bool trie_is_sound(trie_check *check)
{
    const hr_automaton *automaton = check->automaton;
    if (!root_is_sound(check))
        return false;
    for (uint32_t depth = 1; depth <= automaton->shape.longest; depth++) {
        check->first_terminal = check->end_terminal;
        while (check->end_terminal < automaton->terminals.count &&
               automaton->terminals.at[check->end_terminal].length == depth)
            check->end_terminal++;
        if (!level_is_sound(check, depth))
            return false;
    }
    for (size_t slot = automaton->units.count - BYTE_VALUES; slot < automaton->units.count; slot++)
        if (hr_is_state(automaton, (hr_state)slot))
            return false;
    return check->states == automaton->shape.states;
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
                 hr_expand_table(&fresh, allocator);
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

    hr_bytes seen = {0};
    hr_words child_depths = {0};
    bool sound = false;
    bool allocated = HR_NEW_ZEROED(allocator, &seen, hr_string_count(keys)) &&
                     HR_NEW_ZEROED(allocator, &child_depths, automaton->units.count + BYTE_VALUES);
    bool has_barrier = matcher->folder.folding == HR_FOLD_CHARACTERS;
    trie_check check = {.automaton = automaton,
                        .child_depths = child_depths.at,
                        .banned_label = has_barrier ? HR_BARRIER : BYTE_VALUES,
                        .end_terminal = 1,
                        .states = 1};
    uint32_t longest_chain = 0;
    if (allocated && terminals_are_sound(automaton, keys, seen.at, &longest_chain) &&
        trie_is_sound(&check))
        allocated = compare_derived(automaton, longest_chain, allocator, &sound);
    hr_free_array(allocator, &seen);
    hr_free_array(allocator, &child_depths);
    if (!allocated)
        return hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN,
                       "out of memory while checking the saved matcher");
    return sound ? HAYRAKE_OK : hr_damaged(error, "automaton");
}
