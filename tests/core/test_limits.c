/* Input past a limit of docs/limits.md is refused by name, before it has taken much memory. */
#include "matcher.h"
#include "support/allocator.h"
#include "support/collect.h"
#include "support/require.h"
#include "support/rng.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST = HAYRAKE_MAX_PATTERN_BYTES,
    FILLING = HAYRAKE_MAX_TOTAL_BYTES / LONGEST, /* so many of the longest reach the total */
    LITTLE_MEMORY = 32 << 20
};

typedef hayrake_status builder(hayrake_strings given, test_heap *heap, hayrake_error *error);

static void assert_limit(builder *build, hayrake_strings given, const char *says)
{
    test_heap heap = {0};
    hayrake_error error;
    assert_int_equal(build(given, &heap, &error), HAYRAKE_ERROR_LIMIT);
    if (!strstr(error.message, says))
        fail_msg("\"%s\" does not say \"%s\"", error.message, says);
    assert_int_equal(heap.live_blocks, 0);
    assert_in_range(heap.peak_bytes, 0, LITTLE_MEMORY);
}

/* The items are one string of `a`. A count that is refused is never read up to. */
static void assert_three_limits(builder *build)
{
    char *bytes = memset(checked_calloc(LONGEST + 1, 1), 'a', LONGEST + 1);
    const char *items[FILLING + 1];
    size_t lengths[FILLING + 1];
    for (size_t i = 0; i <= FILLING; i++) {
        items[i] = bytes;
        lengths[i] = i < FILLING ? LONGEST : 1;
    }
    assert_limit(build, (hayrake_strings){items, lengths, HAYRAKE_MAX_PATTERNS + 1}, "100 million");
    assert_limit(build, (hayrake_strings){items, lengths, FILLING + 1}, "2 GiB");
    lengths[0]++;
    assert_limit(build, (hayrake_strings){items, lengths, 1}, "16 MiB");
    free(bytes);
}

static hayrake_status compile(hayrake_strings patterns, hayrake_options options, test_heap *heap,
                              hayrake_error *error)
{
    options.size = sizeof options;
    options.allocator = test_heap_allocator(heap);
    hayrake_matcher *matcher;
    return hayrake_compile(patterns.items, patterns.lengths, patterns.count, &options, &matcher,
                           error);
}

static const hayrake_strings ONE = {(const char *const[]){"hay"}, NULL, 1};

static hayrake_status as_patterns(hayrake_strings given, test_heap *heap, hayrake_error *error)
{
    return compile(given, (hayrake_options){0}, heap, error);
}

static hayrake_status as_labels(hayrake_strings given, test_heap *heap, hayrake_error *error)
{
    size_t ones[FILLING + 1];
    for (size_t i = 0; i <= FILLING; i++)
        ones[i] = 1;
    return compile((hayrake_strings){given.items, ones, given.count},
                   (hayrake_options){.labels = given}, heap, error);
}

static hayrake_status as_allowed(hayrake_strings given, test_heap *heap, hayrake_error *error)
{
    return compile(ONE, (hayrake_options){.allowed = given}, heap, error);
}

static hayrake_status as_word_characters(hayrake_strings given, test_heap *heap,
                                         hayrake_error *error)
{
    return compile(ONE, (hayrake_options){.word_characters = given}, heap, error);
}

static hayrake_status as_added(hayrake_strings given, test_heap *heap, hayrake_error *error)
{
    hayrake_options options = {.size = sizeof options, .allocator = test_heap_allocator(heap)};
    hayrake_matcher *matcher;
    assert_ok(hayrake_compile(ONE.items, NULL, 1, &options, &matcher, NULL));
    hayrake_changes changes = {sizeof changes, .added = given};
    hayrake_matcher *edited;
    hayrake_status status = hayrake_edit(matcher, &changes, &edited, error);
    hayrake_free(matcher);
    return status;
}

static hayrake_status as_wildcards(hayrake_strings given, hayrake_syntax syntax, test_heap *heap,
                                   hayrake_error *error)
{
    hayrake_wildcard_options options = {sizeof options, test_heap_allocator(heap),
                                        .syntax = syntax};
    hayrake_wildcards *wildcards;
    return hayrake_wildcards_compile(given.items, given.lengths, given.count, &options, &wildcards,
                                     error);
}

static hayrake_status as_motifs(hayrake_strings given, test_heap *heap, hayrake_error *error)
{
    return as_wildcards(given, HAYRAKE_MOTIFS, heap, error);
}

static hayrake_status as_signatures(hayrake_strings given, test_heap *heap, hayrake_error *error)
{
    return as_wildcards(given, HAYRAKE_SIGNATURES, heap, error);
}

TEST(every_list_has_the_limits_on_count_length_and_total)
{
    builder *const builders[] = {as_patterns, as_labels, as_allowed,   as_word_characters,
                                 as_added,    as_motifs, as_signatures};
    for (size_t i = 0; i < COUNT_OF(builders); i++)
        assert_three_limits(builders[i]);
}

TEST(a_part_of_a_signature_spans_at_most_16_mib)
{
    enum { GAP = 127 };
    static const char STEP[] = "{127}61";
    byte_list signature = {0};
    byte_list_collect("6162", 4, &signature);
    for (size_t span = 0; span <= LONGEST; span += GAP + 1)
        byte_list_collect(STEP, strlen(STEP), &signature);
    assert_limit(as_signatures, (hayrake_strings){(const char *[]){signature.bytes}, NULL, 1},
                 "16 MiB between long gaps");
    byte_list_free(&signature);
}

TEST(the_last_id_can_be_given_out_and_no_other)
{
    hayrake_matcher *first;
    assert_ok(hayrake_compile((const char *[]){"a", "b"}, NULL, 2, NULL, &first, NULL));
    hayrake_changes removal = {sizeof removal, .removed = (uint32_t[]){0}, .removed_count = 1};
    hayrake_matcher *worn;
    assert_ok(hayrake_edit(first, &removal, &worn, NULL));
    /* As if billions more had been added and removed. */
    worn->source.ids.at[1] = HAYRAKE_MAX_IDS - 1;

    hayrake_changes addition = {sizeof addition, .added = ONE};
    hayrake_matcher *full;
    assert_ok(hayrake_edit(worn, &addition, &full, NULL));
    hayrake_match match;
    assert_ok(hayrake_find_one(full, "hay", 3, HAYRAKE_FIRST, &match));
    assert_int_equal(match.pattern, HAYRAKE_MAX_IDS - 1);

    hayrake_matcher *refused;
    hayrake_error error;
    assert_int_equal(hayrake_edit(full, &addition, &refused, &error), HAYRAKE_ERROR_LIMIT);
    assert_non_null(strstr(error.message, "4 billion"));
    hayrake_free(first);
    hayrake_free(worn);
    hayrake_free(full);
}

/* A short text is counted on the stack, in a hash set that gives up at 1,536 patterns. */
TEST(distinct_patterns_are_counted_on_both_sides_of_what_the_stack_holds)
{
    enum { LENGTH = 1000, WIDTH = 8, FILLERS = 5 };
    test_rng rng = {1};
    char text[LENGTH];
    rng_fill(&rng, text, LENGTH, 26);
    string_list patterns = {0};
    size_t occurring = 0;
    for (size_t width = WIDTH; width < WIDTH + 2; width++) {
        for (size_t start = 0; start + width <= LENGTH; start++, occurring++) {
            string_list_add(&patterns, text + start, width);
            for (size_t left = rng_below(&rng, FILLERS); left > 0; left--) /* so that ids collide */
                string_list_add(&patterns, "-", 1);
        }
        hayrake_matcher *matcher = string_list_compile(&patterns, NULL);
        hayrake_totals totals;
        assert_ok(hayrake_count(matcher, text, LENGTH, HAYRAKE_ALL, NULL, &totals));
        assert_int_equal(totals.patterns, occurring);
        assert_int_equal(totals.matches, occurring);
        hayrake_free(matcher);
    }
    string_list_free(&patterns);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_list_has_the_limits_on_count_length_and_total),
        cmocka_unit_test(a_part_of_a_signature_spans_at_most_16_mib),
        cmocka_unit_test(the_last_id_can_be_given_out_and_no_other),
        cmocka_unit_test(distinct_patterns_are_counted_on_both_sides_of_what_the_stack_holds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
