/* Images that are truncated, damaged, or made to do harm. */
#include "crafting.h"
#include "support/unit.h"
#include "text/fold_stream.h"

static void assert_refused(const void *bytes, size_t length, const char *words)
{
    hayrake_load_options options = {.size = sizeof options, .flags = HAYRAKE_COPY};
    hayrake_matcher *matcher;
    hayrake_error error;
    assert_int_equal(hayrake_load(bytes, length, &options, &matcher, &error), HAYRAKE_ERROR_FORMAT);
    assert_null(matcher);
    if (!strstr(error.message, words))
        fail_msg("'%s' does not say '%s'", error.message, words);
}

static byte_list specimen_image(size_t index)
{
    specimen source = specimen_make(index);
    byte_list image = image_of_specimen(&source);
    specimen_free(&source);
    return image;
}

TEST(every_truncation_is_named)
{
    byte_list image = specimen_image(0);
    assert_refused(image.bytes, 0, "not a saved matcher");
    for (size_t length = 1; length < image.length; length++)
        assert_refused(image.bytes, length, "truncated");
    assert_refused(image.bytes, image.length + 1, "damaged");
    byte_list_free(&image);
}

TEST(damage_to_any_byte_is_refused)
{
    byte_list image = specimen_image(6);
    uint8_t *bytes = (uint8_t *)image.bytes;
    for (size_t at = 0; at < image.length; at++) {
        bytes[at] ^= (uint8_t)(1 << at % 8);
        assert_refused(bytes, image.length, "saved matcher");
        bytes[at] ^= (uint8_t)(1 << at % 8);
    }
    byte_list_free(&image);
}

TEST(a_later_format_asks_for_a_newer_release)
{
    byte_list image = specimen_image(0);
    image_header(&image)->format = HR_NEWEST_FORMAT + 1;
    image_seal(&image);
    assert_refused(image.bytes, image.length, "newer release");
    byte_list_free(&image);
}

/* ---- Each harm is done to a matcher in memory, which is then saved as any other ---- */

static hr_state state_of(const hayrake_matcher *matcher, const char *path)
{
    hr_state state = HR_ROOT;
    for (; *path; path++)
        state = hr_state_child(&matcher->automaton, state, (uint8_t)*path);
    assert_int_not_equal(state, HR_ROOT);
    return state;
}

static void set_base(hayrake_matcher *matcher, const char *path, uint32_t base)
{
    hr_state state = state_of(matcher, path);
    hr_unit *unit = &matcher->automaton.units.at[state];
    *unit &= (UINT64_C(1) << HR_OFFSET_SHIFT) - 1;
    *unit |= (hr_unit)(base + HR_OFFSET_BIAS - state) << HR_OFFSET_SHIFT;
}

static uint32_t base_of(const hayrake_matcher *matcher, hr_state state)
{
    return hr_base(matcher->automaton.units.at, state);
}

static void failure_link_to_itself(hayrake_matcher *matcher)
{
    set_failure(&matcher->automaton, state_of(matcher, "she"), state_of(matcher, "she"));
}

static void failure_link_to_a_vacant_slot(hayrake_matcher *matcher)
{
    assert_true(hr_is_vacant(matcher->automaton.units.at, 1));
    set_failure(&matcher->automaton, state_of(matcher, "sh"), 1);
}

static void failure_link_past_all_states(hayrake_matcher *matcher)
{
    unpack_links(matcher);
    set_failure(&matcher->automaton, state_of(matcher, "sh"),
                (hr_state)hr_state_limit(&matcher->automaton));
}

/* In the specimen with tails, those of digits and of capitals have their heads at depth 9. */
static uint32_t place_of(const hayrake_matcher *matcher, const char *path)
{
    assert_false(hr_is_slot(&matcher->automaton, state_of(matcher, path)));
    return hr_place_of(&matcher->automaton, state_of(matcher, path));
}

static hr_segment *segment_of(hayrake_matcher *matcher, const char *path)
{
    return &matcher->automaton.segments.at[place_of(matcher, path) / HR_SEGMENT_PLACES];
}

static void failure_link_to_a_deeper_tail(hayrake_matcher *matcher)
{
    set_failure(&matcher->automaton, state_of(matcher, "0123"), state_of(matcher, "0123456789"));
}

static void deep_links_out_of_the_array(hayrake_matcher *matcher)
{
    hr_segment *segment = segment_of(matcher, "0123456789");
    segment->is_deep = true;
    segment->suffixes = (uint32_t)matcher->automaton.deep_links.count - 1;
}

static void deep_link_past_the_end_of_a_tail(hayrake_matcher *matcher)
{
    matcher->automaton.deep_links.at[0] = state_of(matcher, "0123456789!?") + 1;
}

static void tail_of_no_terminal(hayrake_matcher *matcher)
{
    segment_of(matcher, "0123456789")->terminal =
        matcher->automaton.terminals.count & HR_TERMINAL_MASK;
}

static void tail_longer_than_its_key(hayrake_matcher *matcher)
{
    matcher->automaton.terminals.at[segment_of(matcher, "0123456789")->terminal].last_place++;
}

static void two_heads_of_one_tail(hayrake_matcher *matcher)
{
    hr_unit *units = matcher->automaton.units.at;
    hr_unit *head = &units[state_of(matcher, "ABCDEFGHI")];
    *head = hr_label(*head) | (units[state_of(matcher, "012345678")] & ~(hr_unit)UINT8_MAX);
}

static void tail_out_of_the_array(hayrake_matcher *matcher)
{
    matcher->automaton.units.at[state_of(matcher, "012345678")] |= (hr_unit)HR_OFFSET_MASK
                                                                   << HR_OFFSET_SHIFT;
}

static void tail_outputs_left_out(hayrake_matcher *matcher)
{
    matcher->automaton.tail_outputs.count--;
}

static void marks_out_of_reach(hayrake_matcher *matcher)
{
    assert_true(matcher->filter.shape.marks.count > 0);
    matcher->filter.shape.marks.sets[0].farthest = HR_MOST_REACH + 1;
}

static void edge_back_to_the_first_level(hayrake_matcher *matcher)
{
    set_base(matcher, "hers", base_of(matcher, HR_ROOT));
}

static void two_parents_on_one_level(hayrake_matcher *matcher)
{
    set_base(matcher, "she", base_of(matcher, state_of(matcher, "her")));
}

static void edges_to_the_vacant_slots(hayrake_matcher *matcher)
{
    set_base(matcher, "hers", HR_VACANT_BASE);
}

static void edge_out_of_the_array(hayrake_matcher *matcher)
{
    set_base(matcher, "hers", (uint32_t)matcher->automaton.units.count - 255);
}

static void output_longer_than_its_state(hayrake_matcher *matcher)
{
    hr_unit output = hr_state_terminal(&matcher->automaton, state_of(matcher, "hers"));
    matcher->automaton.units.at[state_of(matcher, "s")] |= HR_ACCEPTS | output << HR_TERMINAL_SHIFT;
}

static void terminal_that_is_its_own_prefix(hayrake_matcher *matcher)
{
    matcher->automaton.terminals.at[2].prefix = 2;
}

static void pattern_without_a_terminal(hayrake_matcher *matcher)
{
    hr_terminal *equal = &matcher->automaton.terminals.at[2];
    assert_int_equal(equal[0].length, equal[1].length);
    equal[0].pattern = equal[1].pattern;
}

static void understated_chain(hayrake_matcher *matcher)
{
    matcher->automaton.shape.longest_chain--;
}

static void understated_states(hayrake_matcher *matcher)
{
    matcher->automaton.shape.states--;
}

static void table_entry_out_of_the_table(hayrake_matcher *matcher)
{
    matcher->automaton.table.at[0] = (uint32_t)matcher->automaton.table.count;
}

static void anchors_without_an_end(hayrake_matcher *matcher)
{
    matcher->filter.anchors.at[matcher->filter.anchors.count - 1].has_next = 1;
}

static void anchor_that_ends_past_its_key(hayrake_matcher *matcher)
{
    matcher->filter.anchors.at[0].last = UINT8_MAX;
}

static void pattern_that_ends_before_it_starts(hayrake_matcher *matcher)
{
    matcher->source.patterns.offsets.at[2] = 1;
}

static void unknown_option(hayrake_matcher *matcher)
{
    matcher->source.flags |= 1u << 20;
}

static void key_that_bridges_ignored_characters(hayrake_matcher *matcher)
{
    matcher->keys.bytes.at[1] = HR_BARRIER;
}

TEST(each_known_harm_is_refused)
{
    static const struct {
        void (*harm)(hayrake_matcher *matcher);
        size_t specimen;
        const char *part;
    } cases[] = {{failure_link_to_itself, 0, "automaton"},
                 {failure_link_to_a_vacant_slot, 0, "automaton"},
                 {failure_link_past_all_states, 0, "automaton"},
                 {failure_link_to_a_deeper_tail, 5, "automaton"},
                 {deep_links_out_of_the_array, 5, "automaton"},
                 {deep_link_past_the_end_of_a_tail, 5, "automaton"},
                 {tail_of_no_terminal, 5, "automaton"},
                 {tail_longer_than_its_key, 5, "automaton"},
                 {two_heads_of_one_tail, 5, "automaton"},
                 {tail_out_of_the_array, 5, "automaton"},
                 {tail_outputs_left_out, 5, "automaton"},
                 {edge_back_to_the_first_level, 0, "automaton"},
                 {two_parents_on_one_level, 0, "automaton"},
                 {edges_to_the_vacant_slots, 0, "automaton"},
                 {edge_out_of_the_array, 0, "automaton"},
                 {output_longer_than_its_state, 0, "automaton"},
                 {terminal_that_is_its_own_prefix, 0, "automaton"},
                 {marks_out_of_reach, 0, "filter"},
                 {pattern_without_a_terminal, 0, "automaton"},
                 {understated_chain, 5, "automaton"},
                 {understated_states, 0, "automaton"},
                 {table_entry_out_of_the_table, 0, "automaton"},
                 {anchors_without_an_end, 3, "filter"},
                 {anchor_that_ends_past_its_key, 3, "filter"},
                 {pattern_that_ends_before_it_starts, 0, "patterns or options"},
                 {unknown_option, 0, "needs a newer release: the flags"},
                 {key_that_bridges_ignored_characters, 6, "folded patterns"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        specimen source = specimen_make(cases[i].specimen);
        hayrake_matcher *matcher = specimen_compile(&source, (hayrake_allocator){0});
        cases[i].harm(matcher);
        byte_list image = image_of(matcher);
        assert_refused(image.bytes, image.length, cases[i].part);
        byte_list_free(&image);
        hayrake_free(matcher);
        specimen_free(&source);
    }
}

TEST(random_edits_are_refused_or_harmless)
{
    enum { TRIALS = 1000 };
    test_rng rng = {8};
    size_t accepted = 0;
    for (size_t i = 0; i < TRIALS; i++) {
        uint8_t plan[2 + 3 * EDIT_BYTES];
        rng_fill(&rng, plan, sizeof plan, 256);
        accepted += try_crafted(plan, rng_between(&rng, 2 + EDIT_BYTES, sizeof plan)) == HAYRAKE_OK;
    }
    assert_in_range(accepted, TRIALS / 20, TRIALS - TRIALS / 20);
}

TEST(wrong_links_that_pass_the_checks_are_harmless)
{
    test_rng rng = {5};
    for (size_t i = 0; i < 500; i++) {
        uint8_t plan[1 + EDIT_BYTES]; /* too short for an edit */
        rng_fill(&rng, plan, sizeof plan, 256);
        plan[1] |= 128;
        assert_int_equal(try_crafted(plan, sizeof plan), HAYRAKE_OK);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_truncation_is_named),
        cmocka_unit_test(damage_to_any_byte_is_refused),
        cmocka_unit_test(a_later_format_asks_for_a_newer_release),
        cmocka_unit_test(each_known_harm_is_refused),
        cmocka_unit_test(wrong_links_that_pass_the_checks_are_harmless),
        cmocka_unit_test(random_edits_are_refused_or_harmless),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
