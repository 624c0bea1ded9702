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

static void set_failure(hr_automaton *automaton, hr_state state, hr_state fallback)
{
    hr_unit change = hr_failure(automaton, state) ^ fallback;
    if (automaton->failure.count)
        automaton->failure.at[state] = fallback;
    else
        automaton->units.at[state] ^= change << HR_PACKED_FAILURE_SHIFT;
}

static void forge_states(hr_automaton *automaton, size_t odds, test_rng *rng)
{
    for (hr_state state = HR_ROOT + 1; state < automaton->units.count; state++) {
        if (!hr_is_state(automaton, state) || !rng_one_in(rng, odds))
            continue;
        uint32_t depth = hr_depth(automaton, state);
        hr_state fallback = (hr_state)rng_below(rng, automaton->levels.at[depth]);
        while (!hr_is_state(automaton, fallback))
            fallback--;
        set_failure(automaton, state, fallback);

        uint32_t output = random_terminal(automaton, depth, rng);
        bool accepts = automaton->terminals.at[output].length == depth && rng_one_in(rng, 2);
        hr_unit *unit = &automaton->units.at[state];
        *unit &= ~((hr_unit)hr_trie_of(automaton).output_mask << HR_OUTPUT_SHIFT | HR_ACCEPTS);
        *unit |= (hr_unit)output << HR_OUTPUT_SHIFT | (accepts ? HR_ACCEPTS : 0);
    }
}

static void forge_terminals(hr_automaton *automaton, size_t odds, test_rng *rng)
{
    hr_terminal *terminals = automaton->terminals.at;
    for (hr_terminal *own = terminals + 1; own < terminals + automaton->terminals.count; own++) {
        if (rng_one_in(rng, odds)) {
            own->prefix = random_terminal(automaton, own->length - 1, rng) & HR_OUTPUT_MASK;
            own->suffix = random_terminal(automaton, own->length - 1, rng);
        }
        unsigned chain = terminals[own->prefix].chain;
        own->chain = (chain + (chain < HR_LONG_CHAIN)) & HR_LONG_CHAIN;
    }
}

static void derive_again(hr_automaton *automaton, const hayrake_allocator *allocator)
{
    hr_free_array(allocator, &automaton->choices);
    hr_free_array(allocator, &automaton->nesting);
    hr_free_array(allocator, &automaton->table);
    automaton->shape.classes = 0;
    REQUIRE(hr_shorten_chains(automaton, allocator) && hr_expand_table(automaton, allocator));
}

byte_list forge_image(const specimen *source, test_rng *rng)
{
    hayrake_matcher *matcher = specimen_compile(source, (hayrake_allocator){0});
    hr_automaton *automaton = &matcher->automaton;
    if (rng_one_in(rng, 2))
        forge_keys(matcher, &source->text, rng);
    forge_states(automaton, (size_t)1 << rng_below(rng, 8), rng);
    forge_terminals(automaton, (size_t)1 << rng_below(rng, 8), rng);
    derive_again(automaton, &matcher->allocator);
    if (rng_one_in(rng, 2)) {
        rng_fill(rng, automaton->lower_id_below.at, automaton->lower_id_below.count, 256);
        rng_fill(rng, matcher->towards_allowed.at, matcher->towards_allowed.count, 256);
        automaton->shape.has_equal_keys ^= 1;
    }
    byte_list image = image_of(matcher);
    hayrake_free(matcher);
    return image;
}
