/* Usage: core_test_random [PERCENT [NAME]]. A larger PERCENT runs more seeds; NAME, in which `*`
 * stands for anything, picks families. */
#include "families.h"
#include "support/oracle.h"
#include "support/unit.h"

#include <stdlib.h>

static size_t percent = 100;

static void run_family(void **family)
{
    assert_true(family_agrees(*family, percent));
}

TEST(the_oracle_for_large_sets_agrees_with_brute_force)
{
    test_rng rng = {1};
    for (size_t round = 0; round < ALPHABET_COUNT * SHAPE_COUNT; round++) {
        set_recipe recipe = {(alphabet)(round % ALPHABET_COUNT),
                             (set_shape)(round / ALPHABET_COUNT), 100, 1, 12};
        sample drawn = random_sample(recipe, 1000, &rng);
        const byte_list *text = &drawn.text;
        match_list slow = oracle_occurrences(&drawn.patterns, text->bytes, text->length);
        match_list fast = oracle_occurrences_by_search(&drawn.patterns, text->bytes, text->length);
        assert_true(slow.count > 0);
        assert_true(match_list_equal(&slow, &fast));
        match_list_free(&slow);
        match_list_free(&fast);
        sample_free(&drawn);
    }
}

int main(int argc, char **argv)
{
    if (argc > 1)
        percent = strtoul(argv[1], NULL, 10);
    if (argc > 2)
        cmocka_set_test_filter(argv[2]);

    struct CMUnitTest tests[1 + FAMILY_COUNT] = {
        cmocka_unit_test(the_oracle_for_large_sets_agrees_with_brute_force)};
    for (size_t i = 0; i < FAMILY_COUNT; i++)
        tests[1 + i] = (struct CMUnitTest){.name = families[i].name,
                                           .test_func = run_family,
                                           .initial_state = (void *)&families[i]};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
