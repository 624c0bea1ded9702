/* The links of tails are found again from bounds, by several routes. Here every one is compared
 * with the recurrence that defines it, on the pattern sets of all the families. */
#include "families.h"
#include "matcher.h"
#include "support/unit.h"

enum { ROUNDS = 14 };

typedef struct {
    size_t slots, places, deep_links;
} census;

static void check_links(const hr_automaton *automaton, census *seen)
{
    hayrake_allocator allocator = {0};
    hr_edges edges = {0};
    assert_true(hr_list_edges(automaton, &allocator, &edges));
    for (size_t i = 1; i < edges.count; i++) {
        hr_state parent = edges.at[i].parent, child = edges.at[i].child;
        uint8_t label = hr_state_label(automaton, child);
        hr_state link =
            parent == HR_ROOT ? HR_ROOT : hr_step(automaton, hr_failure(automaton, parent), label);
        assert_int_equal(hr_state_child(automaton, parent, label), child);
        assert_int_equal(hr_depth(automaton, child), hr_depth(automaton, parent) + 1);
        assert_int_equal(hr_failure(automaton, child), link);
        assert_int_equal(hr_state_has_output(automaton, child),
                         hr_state_terminal(automaton, child) ||
                             hr_state_has_output(automaton, link));
        ++*(hr_is_slot(automaton, child) ? &seen->slots : &seen->places);
    }
    seen->deep_links += automaton->deep_links.count;
    hr_free_array(&allocator, &edges);
}

TEST(each_link_is_one_step_from_that_of_the_parent)
{
    census seen = {0};
    for (const sample_family *family = families; family < families + FAMILY_COUNT; family++) {
        for (size_t round = 0; round < ROUNDS && round < family->rounds; round++) {
            test_rng rng = {round};
            sample drawn = family->draw(round, &rng);
            hayrake_matcher *matcher = string_list_compile(&drawn.patterns, NULL);
            check_links(&matcher->automaton, &seen);
            hayrake_free(matcher);
            sample_free(&drawn);
        }
    }
    assert_true(seen.slots > 0 && seen.places > seen.slots && seen.deep_links > 0);
}

TEST(a_hash_takes_less_than_three_times_its_own_bytes)
{
    enum { COUNT = 20000, LENGTH = 64 };
    test_rng rng = {1};
    string_list patterns =
        random_patterns((set_recipe){LETTERS_HEX, SHAPE_INDEPENDENT, COUNT, LENGTH, LENGTH}, &rng);
    hayrake_matcher *matcher = string_list_compile(&patterns, NULL);
    assert_in_range(hayrake_memory(matcher) / COUNT - LENGTH, 0, 3 * LENGTH);
    hayrake_free(matcher);
    string_list_free(&patterns);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_link_is_one_step_from_that_of_the_parent),
        cmocka_unit_test(a_hash_takes_less_than_three_times_its_own_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
