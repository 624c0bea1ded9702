/* The matcher as a dictionary and as an automaton, against the definitions of both. */
#include "samples.h"
#include "support/guard.h"
#include "support/oracle.h"
#include "support/require.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

static int collect_id(uint32_t pattern, void *ids)
{
    return byte_list_collect(&pattern, sizeof pattern, ids);
}

static bool starts_with(const char *text, size_t length, const char *prefix, size_t prefix_length)
{
    return prefix_length <= length && memcmp(text, prefix, prefix_length) == 0;
}

/* Byte order serves all three relations: among the prefixes of a key, it is the shortest first. */
static byte_list related_ids(const string_list *patterns, const uint32_t *byte_order,
                             const char *key, size_t length, hayrake_relation relation)
{
    byte_list ids = {0};
    for (size_t i = 0; i < patterns->count; i++) {
        uint32_t id = byte_order[i];
        bool is_prefix = starts_with(key, length, patterns->items[id], patterns->lengths[id]);
        bool extends = starts_with(patterns->items[id], patterns->lengths[id], key, length);
        if ((is_prefix || relation == HAYRAKE_EXTENSIONS) &&
            (extends || relation == HAYRAKE_PREFIXES))
            collect_id(id, &ids);
    }
    return ids;
}

static void check_key(const hayrake_matcher *matcher, const string_list *patterns,
                      const uint32_t *byte_order, const char *key, size_t length)
{
    guarded_bytes guarded = guard_copy(key, length, GUARD_AFTER);
    for (hayrake_relation relation = 0; relation <= HAYRAKE_EXTENSIONS; relation++) {
        byte_list found = {0}, expected = related_ids(patterns, byte_order, key, length, relation);
        assert_ok(hayrake_lookup(matcher, guarded.bytes, length, relation, collect_id, &found));
        assert_int_equal(found.length, expected.length);
        assert_memory_equal(found.bytes, expected.bytes, found.length);
        byte_list_free(&found);
        byte_list_free(&expected);
    }
    guard_free(&guarded);
}

static string_list any_patterns(size_t round, size_t most, test_rng *rng)
{
    set_recipe recipe = {(alphabet)(round % ALPHABET_COUNT),
                         (set_shape)(round / ALPHABET_COUNT % SHAPE_COUNT),
                         1 + (rng_below(rng, most) >> round % 5), 1 + round % 3, 4 + round % 23};
    return random_patterns(recipe, rng);
}

TEST(lookups_give_the_related_patterns_in_order)
{
    for (size_t round = 0; round < 84; round++) {
        test_rng rng = {round};
        string_list patterns = any_patterns(round, 3000, &rng);
        uint32_t *byte_order = oracle_byte_order(&patterns);
        hayrake_matcher *matcher = string_list_compile(&patterns, NULL);
        check_key(matcher, &patterns, byte_order, "", 0);
        for (size_t i = 0; i < 30; i++) {
            /* A pattern, cut short or carried on, and sometimes with one byte wrong. */
            size_t id = rng_below(&rng, patterns.count), length = patterns.lengths[id];
            byte_list key = {0};
            append_repeats(&key, patterns.items[id], length, length + 3);
            if (i % 4 == 0)
                key.bytes[rng_below(&rng, length)] ^= 1;
            check_key(matcher, &patterns, byte_order, key.bytes,
                      i % 3 ? rng_between(&rng, 1, key.length) : length);
            byte_list_free(&key);
        }
        hayrake_free(matcher);
        free(byte_order);
        string_list_free(&patterns);
    }
}

/* The visited states, each with the string that leads to it. */
enum { MOST_STATES = 4000 };

typedef struct {
    const string_list *patterns;
    string_list paths;
    hayrake_state states[MOST_STATES];
} tour;

static size_t index_of_state(const tour *seen, uint32_t id)
{
    size_t index = 0;
    while (index < seen->paths.count && seen->states[index].id != id)
        index++;
    return index;
}

static void check_outputs(const string_list *patterns, const hayrake_state *state, const char *path)
{
    size_t spelled = 0;
    bool leads_to_pattern = state->depth == 0;
    for (uint32_t id = 0; id < patterns->count; id++) {
        if (!starts_with(patterns->items[id], patterns->lengths[id], path, state->depth))
            continue;
        leads_to_pattern = true;
        if (patterns->lengths[id] == state->depth) {
            assert_true(spelled < state->pattern_count);
            assert_int_equal(state->patterns[spelled++], id);
        }
    }
    assert_int_equal(state->pattern_count, spelled);
    assert_true(leads_to_pattern);
}

static int record_state(const hayrake_state *state, void *context)
{
    tour *seen = context;
    size_t index = seen->paths.count;
    REQUIRE(index < MOST_STATES);
    assert_int_equal(index_of_state(seen, state->id), index);
    assert_int_equal(state->id == 0, index == 0);

    byte_list path = {0};
    byte_list_collect("", 0, &path);
    if (index > 0) {
        size_t parent = index_of_state(seen, state->parent), last = index - 1;
        REQUIRE(parent < index);
        byte_list_collect(seen->paths.items[parent], seen->paths.lengths[parent], &path);
        byte_list_collect(&state->byte, 1, &path);
        /* Breadth first with children in byte order: by length, then by bytes. */
        assert_true(seen->paths.lengths[last] < path.length ||
                    (seen->paths.lengths[last] == path.length &&
                     memcmp(seen->paths.items[last], path.bytes, path.length) < 0));
    }
    assert_int_equal(state->depth, path.length);
    check_outputs(seen->patterns, state, path.bytes);
    seen->states[index] = *state;
    string_list_add(&seen->paths, path.bytes, path.length);
    byte_list_free(&path);
    return 0;
}

/* Shallower states come earlier, so the first suffix found going back is the longest. */
static uint32_t longest_proper_suffix(const tour *seen, size_t index)
{
    const char *path = seen->paths.items[index];
    size_t length = seen->paths.lengths[index];
    while (index-- > 0) {
        size_t size = seen->paths.lengths[index];
        if (size < length && memcmp(path + length - size, seen->paths.items[index], size) == 0)
            return seen->states[index].id;
    }
    return 0;
}

TEST(the_states_are_the_prefixes_and_each_fails_to_its_longest_suffix)
{
    for (size_t round = 0; round < 84; round++) {
        test_rng rng = {round};
        string_list patterns = any_patterns(round, 100, &rng);
        hayrake_matcher *matcher = string_list_compile(&patterns, NULL);
        tour *seen = checked_calloc(1, sizeof *seen);
        seen->patterns = &patterns;
        assert_ok(hayrake_visit_states(matcher, record_state, seen));

        size_t spelled = 0;
        for (size_t i = 0; i < seen->paths.count; i++) {
            assert_int_equal(seen->states[i].failure, longest_proper_suffix(seen, i));
            spelled += seen->states[i].pattern_count;
        }
        assert_int_equal(spelled, patterns.count);
        hayrake_info info = {.size = sizeof info};
        assert_ok(hayrake_describe(matcher, &info));
        assert_int_equal(info.states, seen->paths.count);

        string_list_free(&seen->paths);
        free(seen);
        hayrake_free(matcher);
        string_list_free(&patterns);
    }
}

static int stop_at_pattern(uint32_t pattern, void *calls)
{
    (void)pattern;
    return ++*(int *)calls;
}

static int stop_at_state(const hayrake_state *state, void *calls)
{
    return stop_at_pattern(state->id, calls);
}

TEST(a_callback_stops_a_lookup_or_a_visit)
{
    const char *patterns[] = {"a", "ab", "ab", "abc"};
    hayrake_matcher *matcher;
    assert_ok(hayrake_compile(patterns, NULL, COUNT_OF(patterns), NULL, &matcher, NULL));
    for (hayrake_relation relation = 0; relation <= HAYRAKE_EXTENSIONS; relation++) {
        int calls = 0;
        assert_int_equal(hayrake_lookup(matcher, "ab", 2, relation, stop_at_pattern, &calls),
                         HAYRAKE_STOPPED);
        assert_int_equal(calls, 1);
    }
    int calls = 0;
    assert_int_equal(hayrake_visit_states(matcher, stop_at_state, &calls), HAYRAKE_STOPPED);
    assert_int_equal(calls, 1);
    hayrake_free(matcher);
}

TEST(an_empty_set_is_a_root_that_holds_nothing)
{
    string_list none = {0};
    hayrake_matcher *matcher = string_list_compile(&none, NULL);
    check_key(matcher, &none, NULL, "", 0);
    check_key(matcher, &none, NULL, "key", 3);
    tour *seen = checked_calloc(1, sizeof *seen);
    seen->patterns = &none;
    assert_ok(hayrake_visit_states(matcher, record_state, seen));
    assert_int_equal(seen->paths.count, 1);
    string_list_free(&seen->paths);
    free(seen);
    hayrake_free(matcher);
}

TEST(a_matcher_keeps_its_own_copy_of_patterns_and_labels)
{
    char first[] = "a\0b", second[] = "wxyz", label[] = "mark";
    const char *patterns[] = {first, second}, *labels[] = {NULL, label};
    const size_t lengths[] = {3, 4};
    hayrake_options options = {.size = sizeof options, .labels = {labels, NULL, 2}};
    hayrake_matcher *matcher;
    assert_ok(hayrake_compile(patterns, lengths, 2, &options, &matcher, NULL));
    first[0] = second[0] = label[0] = '?';

    size_t length = 0;
    assert_int_equal(hayrake_pattern_count(matcher), 2);
    assert_memory_equal(hayrake_pattern(matcher, 0, &length), "a\0b", 3);
    assert_int_equal(length, 3);
    assert_memory_equal(hayrake_label(matcher, 1, &length), "mark", 4);
    assert_int_equal(length, 4);
    assert_null(hayrake_label(matcher, 0, &length));
    assert_null(hayrake_pattern(matcher, 2, &length));
    assert_null(hayrake_label(matcher, HAYRAKE_NO_PATTERN, &length));

    hayrake_info info = {.size = sizeof info};
    assert_ok(hayrake_describe(matcher, &info));
    assert_int_equal(info.shortest, 3);
    assert_int_equal(info.longest, 4);
    assert_int_not_equal(info.method, HAYRAKE_METHOD_AUTO);
    assert_true(strlen(info.reason) > 0);
    assert_in_range(info.source_bytes + info.trie_bytes + info.link_bytes + info.table_bytes +
                        info.filter_bytes + info.text_bytes,
                    7, hayrake_memory(matcher));
    hayrake_free(matcher);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lookups_give_the_related_patterns_in_order),
        cmocka_unit_test(the_states_are_the_prefixes_and_each_fails_to_its_longest_suffix),
        cmocka_unit_test(a_callback_stops_a_lookup_or_a_visit),
        cmocka_unit_test(an_empty_set_is_a_root_that_holds_nothing),
        cmocka_unit_test(a_matcher_keeps_its_own_copy_of_patterns_and_labels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
