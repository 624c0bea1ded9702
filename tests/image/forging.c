/* Random edits seldom get past the checks. These changes are wrong in ways that the checks allow,
 * so they try whether what is checked is enough. */
#include "automaton/stages.h"
#include "crafting.h"
#include "support/require.h"
#include "text/fold_stream.h"

static void free_parts(hayrake_matcher *matcher, hr_part first, hr_part last)
{
    for (size_t i = 0; i < hr_section_count; i++)
        if (hr_sections[i].part >= first && hr_sections[i].part <= last)
            hr_free_array(&matcher->allocator, (uint8_t *)matcher + hr_sections[i].at);
}

/* Keys become slices of the folded text, which begin and end within characters. The filter is left
 * as it was, and so disagrees with the trie. */
static void forge_keys(hayrake_matcher *matcher, const byte_list *text, test_rng *rng)
{
    byte_list folded = {0};
    REQUIRE(hayrake_fold(matcher, text->bytes, text->length, byte_list_collect, &folded) ==
            HAYRAKE_OK);
    const hr_strings *keys = hr_keys(matcher);
    for (uint32_t id = 0; id < hr_string_count(keys); id++) {
        uint32_t length = hr_string_length(keys, id);
        const char *slice = folded.bytes + rng_below(rng, folded.length - length);
        if (!memchr(slice, HR_BARRIER, length))
            memcpy(keys->bytes.at + keys->offsets.at[id], slice, length);
    }
    byte_list_free(&folded);
    free_parts(matcher, HR_TRIE, HR_TABLE);
    matcher->automaton = (hr_automaton){0};
    REQUIRE(hr_build_automaton(&matcher->automaton, keys, HR_THOROUGH, &matcher->allocator) ==
            HAYRAKE_OK);
}

static uint32_t random_terminal(const hr_automaton *automaton, uint32_t longest, test_rng *rng)
{
    uint32_t terminal = (uint32_t)rng_below(rng, automaton->terminals.count);
    while (automaton->terminals.at[terminal].length > longest)
        terminal--;
    return terminal;
}

void set_failure(hr_automaton *automaton, hr_state slot, hr_state link)
{
    hr_unit *unit = &automaton->units.at[slot];
    if (automaton->failure.count)
        automaton->failure.at[slot] = link;
    else if (*unit & HR_ACCEPTS)
        automaton->terminals.at[hr_unit_terminal(*unit)].failure = link;
    else
        *unit ^= (hr_unit)(hr_failure(automaton, slot) ^ link) << HR_FAILURE_SHIFT;
}

void unpack_links(hayrake_matcher *matcher)
{
    hr_automaton *automaton = &matcher->automaton;
    hr_numbers links = {0};
    REQUIRE(HR_NEW(&matcher->allocator, &links, automaton->units.count));
    for (hr_state slot = 0; slot < links.count; slot++)
        links.at[slot] = hr_failure(automaton, slot);
    automaton->failure = links;
}

static void forge_place(hr_automaton *automaton, uint32_t place, hr_state link, test_rng *rng)
{
    hr_segment *segment = &automaton->segments.at[place / HR_SEGMENT_PLACES];
    uint32_t within = place % HR_SEGMENT_PLACES;
    uint32_t suffix = (uint32_t)rng_below(rng, 16);
    if (segment->is_deep)
        automaton->deep_links.at[segment->suffixes + within] = link;
    else
        segment->suffixes = (segment->suffixes & ~(15u << 4 * within)) | suffix << 4 * within;
    segment->first_nibble ^= rng_one_in(rng, 8);
    automaton->tail_outputs.at[place / 8] ^= (uint8_t)rng_below(rng, 256);
}

/* Links lead to any shallower state, and states claim outputs that they lack or deny their own. */
static void forge_states(hayrake_matcher *matcher, size_t odds, test_rng *rng)
{
    hr_automaton *automaton = &matcher->automaton;
    hr_edges edges = {0};
    REQUIRE(hr_list_edges(automaton, &matcher->allocator, &edges));
    for (size_t i = 1, first_as_deep = 0; i < edges.count; i++) {
        hr_state state = edges.at[i].child;
        if (hr_depth(automaton, state) > hr_depth(automaton, edges.at[i - 1].child))
            first_as_deep = i;
        if (!rng_one_in(rng, odds))
            continue;
        hr_state link = edges.at[rng_below(rng, first_as_deep)].child;
        if (!hr_is_slot(automaton, state)) {
            forge_place(automaton, hr_place_of(automaton, state), link, rng);
            continue;
        }
        set_failure(automaton, state, link);
        if (!(automaton->units.at[state] & HR_ACCEPTS) && rng_one_in(rng, 2))
            automaton->units.at[state] ^= HR_HAS_OUTPUT;
    }
    hr_free_array(&matcher->allocator, &edges);
}

static void forge_terminals(hr_automaton *automaton, size_t odds, test_rng *rng)
{
    hr_terminal *terminals = automaton->terminals.at;
    for (hr_terminal *own = terminals + 1; own < terminals + automaton->terminals.count; own++) {
        if (rng_one_in(rng, odds))
            own->prefix = random_terminal(automaton, own->length - 1, rng) & HR_TERMINAL_MASK;
        unsigned chain = terminals[own->prefix].chain;
        own->chain = (chain + (chain < HR_LONG_CHAIN)) & HR_LONG_CHAIN;
    }
}

static void derive_again(hr_automaton *automaton, bool nested, const hayrake_allocator *allocator)
{
    hr_free_array(allocator, &automaton->choices);
    hr_free_array(allocator, &automaton->nesting);
    hr_free_array(allocator, &automaton->table);
    automaton->shape.classes = 0;
    uint32_t *longest = &automaton->shape.longest_chain;
    *longest = 0;
    for (size_t own = 0; own < automaton->terminals.count; own++)
        *longest = HR_MAX(*longest, (uint32_t)automaton->terminals.at[own].chain);
    REQUIRE(*longest < HR_LONG_CHAIN || hr_add_choices(automaton, allocator));
    REQUIRE(!nested || hr_add_nesting(automaton, allocator));
    REQUIRE(hr_add_table(automaton, allocator));
}

byte_list forge_image(const specimen *source, test_rng *rng)
{
    hayrake_matcher *matcher = specimen_compile(source, (hayrake_allocator){0});
    hr_automaton *automaton = &matcher->automaton;
    if (rng_one_in(rng, 2))
        forge_keys(matcher, &source->text, rng);
    if (rng_one_in(rng, 4))
        unpack_links(matcher);
    forge_states(matcher, (size_t)1 << rng_below(rng, 8), rng);
    forge_terminals(automaton, (size_t)1 << rng_below(rng, 8), rng);
    derive_again(automaton, rng_one_in(rng, 3), &matcher->allocator);
    if (rng_one_in(rng, 2)) {
        rng_fill(rng, automaton->lower_id_below.at, automaton->lower_id_below.count, 256);
        rng_fill(rng, matcher->towards_allowed.at, matcher->towards_allowed.count, 256);
        automaton->shape.has_equal_keys ^= 1;
    }
    byte_list image = image_of(matcher);
    hayrake_free(matcher);
    return image;
}
