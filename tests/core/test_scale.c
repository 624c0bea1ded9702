/* Inputs with billions of occurrences, or that invite rescanning. The answers follow from
 * arithmetic, and each search is done at two sizes to show that its work is linear. */
#include "matcher.h"
#include "samples.h"
#include "support/kernels.h"
#include "support/require.h"
#include "support/unit.h"
#include "support/work.h"

#include <stdlib.h>
#include <sys/mman.h>

enum {
    /* At the larger size, a, aa, ... total just under a million bytes, as in programming contests.
     */
    NESTED_DEPTH = 176,
    TEXT_PER_DEPTH = 1415
};

static sample nested_sample(size_t depth)
{
    sample made = {0};
    for (size_t length = 1; length <= depth; length++)
        add_repeats(&made.patterns, "a", length);
    append_repeats(&made.text, "a", 1, depth * TEXT_PER_DEPTH);
    return made;
}

/* Requires each kernel to count `expected` of each pattern. */
static void check_counts(const sample *made, hayrake_mode mode, const uint64_t *expected)
{
    size_t count = made->patterns.count;
    uint64_t *counts = checked_calloc(count, sizeof *counts);
    hayrake_totals sum = {0}, totals;
    for (size_t id = 0; id < count; id++) {
        sum.matches += expected[id];
        sum.patterns += expected[id] > 0;
    }
    for (const char *const *kernel = testable_kernels(); *kernel; kernel++) {
        hayrake_matcher *matcher = compile_for_kernel(&made->patterns, NULL, *kernel);
        assert_ok(
            hayrake_count(matcher, made->text.bytes, made->text.length, mode, counts, &totals));
        assert_memory_equal(counts, expected, count * sizeof *counts);
        assert_memory_equal(&totals, &sum, sizeof sum);
        hayrake_free(matcher);
    }
    free(counts);
}

static void count_all_nested(size_t depth, void *unused)
{
    (void)unused;
    sample made = nested_sample(depth);
    uint64_t expected[WORK_GROWTH * NESTED_DEPTH];
    for (size_t id = 0; id < depth; id++)
        expected[id] = made.text.length - id;
    check_counts(&made, HAYRAKE_ALL, expected);
    sample_free(&made);
}

TEST(contest_sized_nested_patterns_are_counted_without_listing_them)
{
    assert_true(work_is_linear(count_all_nested, NESTED_DEPTH, NULL));
}

static void count_some_nested(size_t depth, void *unused)
{
    (void)unused;
    sample made = nested_sample(depth);
    append_repeats(&made.text, "a", 1, 5);
    uint64_t longest[WORK_GROWTH * NESTED_DEPTH] = {[5 - 1] = 1};
    uint64_t shortest[WORK_GROWTH * NESTED_DEPTH] = {made.text.length};
    longest[depth - 1] = TEXT_PER_DEPTH;
    check_counts(&made, HAYRAKE_LONGEST, longest);
    check_counts(&made, HAYRAKE_FIRST, shortest);
    check_counts(&made, HAYRAKE_EARLIEST, shortest);
    sample_free(&made);
}

TEST(the_other_modes_pass_over_nested_occurrences)
{
    assert_true(work_is_linear(count_some_nested, NESTED_DEPTH, NULL));
}

TEST(a_total_may_pass_32_bits)
{
    enum { COPIES = 5000, LENGTH = 1000000 };
    sample made = {0};
    uint64_t *expected = checked_calloc(COPIES, sizeof *expected);
    for (size_t id = 0; id < COPIES; id++) {
        string_list_add(&made.patterns, "a", 1);
        expected[id] = LENGTH;
    }
    append_repeats(&made.text, "a", 1, LENGTH);
    check_counts(&made, HAYRAKE_ALL, expected);
    free(expected);
    sample_free(&made);
}

enum { LONG_PATTERN = 12500, PATTERNS_IN_TEXT = 10 };

/* The patterns aa...ab and a, on a text of `a` that ends in `b`. */
static sample rescanning_sample(size_t size)
{
    sample made = {0};
    append_repeats(&made.text, "a", 1, PATTERNS_IN_TEXT * size);
    byte_list_collect("b", 1, &made.text);
    string_list_add(&made.patterns, made.text.bytes + made.text.length - size - 1, size + 1);
    string_list_add(&made.patterns, "a", 1);
    return made;
}

static void count_rescanning(size_t size, void *unused)
{
    (void)unused;
    sample made = rescanning_sample(size);
    size_t letters = made.text.length - 1;
    check_counts(&made, HAYRAKE_ALL, (uint64_t[]){1, letters});
    check_counts(&made, HAYRAKE_LONGEST, (uint64_t[]){1, letters - size});
    check_counts(&made, HAYRAKE_FIRST, (uint64_t[]){1, letters - size});
    check_counts(&made, HAYRAKE_EARLIEST, (uint64_t[]){0, letters});
    sample_free(&made);
}

TEST(a_long_pattern_that_keeps_failing_is_not_rescanned)
{
    assert_true(work_is_linear(count_rescanning, LONG_PATTERN, NULL));
}

/* The patterns #a#a...#b and #a#a...#c on #a#a...: every other byte is a mark that fits. */
static void count_marked(size_t size, void *unused)
{
    (void)unused;
    sample made = {0};
    for (const char *last = "bc"; *last; last++) {
        made.text.length = 0;
        append_repeats(&made.text, "#a", 2, 2 * size + 1);
        byte_list_collect(last, 1, &made.text);
        string_list_add(&made.patterns, made.text.bytes, made.text.length);
    }
    append_repeats(&made.text, "-", 1, size);
    append_repeats(&made.text, "#a", 2, PATTERNS_IN_TEXT * size);
    check_counts(&made, HAYRAKE_ALL, (uint64_t[]){0, 1});
    sample_free(&made);
}

TEST(marks_that_turn_out_common_do_not_cause_rescanning)
{
    assert_true(work_is_linear(count_marked, LONG_PATTERN, NULL));
}

static void stream_rescanning(size_t size, void *unused)
{
    (void)unused;
    sample made = rescanning_sample(size);
    size_t letters = made.text.length - 1;
    hayrake_matcher *matcher = string_list_compile(&made.patterns, NULL);
    hayrake_scanner *scanner = scanner_with_method(matcher, HAYRAKE_METHOD_AUTO);
    match_list found = {0};
    assert_ok(hayrake_begin_find(scanner, HAYRAKE_LONGEST, match_list_collect, &found));
    for (size_t fed = 0; fed < letters; fed += 4)
        assert_ok(hayrake_feed(scanner, "aaaa", 4));
    assert_ok(hayrake_finish(scanner, "b", 1));
    assert_int_equal(found.count, letters - size + 1);
    assert_int_equal(found.items[found.count - 1].length, size + 1);
    match_list_free(&found);
    hayrake_scanner_free(scanner);
    hayrake_free(matcher);
    sample_free(&made);
}

TEST(a_stream_of_small_chunks_does_not_rescan_what_it_holds_back)
{
    assert_true(work_is_linear(stream_rescanning, LONG_PATTERN, NULL));
}

static void stream_with_allowed(size_t size, void *unused)
{
    (void)unused;
    string_list patterns = {0};
    add_repeats(&patterns, "a", size);
    hayrake_options options = {.size = sizeof options, .allowed = {(const char *[]){"b"}, NULL, 1}};
    hayrake_matcher *matcher = string_list_compile(&patterns, &options);
    hayrake_scanner *scanner = scanner_with_method(matcher, HAYRAKE_METHOD_AUTO);
    match_list found = {0};
    assert_ok(hayrake_begin_find(scanner, HAYRAKE_EARLIEST, match_list_collect, &found));
    for (size_t fed = 0; fed < size; fed++)
        assert_ok(hayrake_feed(scanner, "a", 1));
    hayrake_match whole = {0, (uint32_t)size, 0};
    assert_true(match_list_equal(&(match_list){&whole, 1, 0}, &found));
    match_list_free(&found);
    hayrake_scanner_free(scanner);
    hayrake_free(matcher);
    string_list_free(&patterns);
}

TEST(a_stream_does_not_search_its_open_starts_anew_for_an_allowed_phrase)
{
    assert_true(work_is_linear(stream_with_allowed, (1 << 20) / WORK_GROWTH, NULL));
}

#ifndef NDEBUG
/* A forced walk has no budget. */
static void walk_rescanning(size_t size, void *unused)
{
    (void)unused;
    sample made = rescanning_sample(size);
    add_repeats(&made.patterns, "a", size);
    hayrake_matcher *matcher = string_list_compile(&made.patterns, NULL);
    hayrake_scanner *scanner = scanner_with_method(matcher, HAYRAKE_METHOD_WALK);
    assert_ok(hayrake_begin_count(scanner, HAYRAKE_ALL));
    assert_ok(hayrake_finish(scanner, made.text.bytes, made.text.length));
    hayrake_scanner_free(scanner);
    hayrake_free(matcher);
    sample_free(&made);
}

TEST(the_count_of_work_notices_a_search_that_is_not_linear)
{
    assert_false(work_is_linear(walk_rescanning, 400, NULL));
}
#endif

TEST(matches_are_right_where_the_links_need_an_array_of_their_own)
{
    enum { TAILS = 10000, TAIL_LENGTH = 3400, CUT = 20 };
    test_rng rng = {3};
    sample made = {0};
    byte_list pattern = {0};
    for (size_t id = 0; id < TAILS; id++) {
        pattern.length = 0;
        append_letters(&pattern, LETTERS_HEX, CUT, &rng);
        append_repeats(&pattern, "-", 1, TAIL_LENGTH - CUT);
        string_list_add(&made.patterns, pattern.bytes, pattern.length);
    }
    /* The last pattern's tail lies past what a unit can name, and this key's link leads into it. */
    memset(pattern.bytes, 'z', CUT);
    string_list_add(&made.patterns, pattern.bytes, pattern.length);
    byte_list_collect("y", 1, &made.text);
    byte_list_collect(pattern.bytes, pattern.length, &made.text);
    string_list_add(&made.patterns, made.text.bytes, CUT + 5);
    string_list_add(&made.patterns, made.text.bytes, CUT + 6);

    hayrake_matcher *matcher = string_list_compile(&made.patterns, NULL);
    assert_true(matcher->automaton.failure.count > 0);
    hayrake_match expected[] = {
        {0, CUT + 5, TAILS + 1}, {0, CUT + 6, TAILS + 2}, {1, TAIL_LENGTH, TAILS}};
    for (hayrake_method method = 0; method <= HAYRAKE_METHOD_RUN; method++) {
        hayrake_scanner *scanner = scanner_with_method(matcher, method);
        match_list found = {0};
        assert_ok(hayrake_begin_find(scanner, HAYRAKE_ALL, match_list_collect, &found));
        assert_ok(hayrake_finish(scanner, made.text.bytes, made.text.length));
        assert_true(match_list_equal(&(match_list){expected, COUNT_OF(expected), 0}, &found));
        match_list_free(&found);
        hayrake_scanner_free(scanner);
    }
    hayrake_free(matcher);
    byte_list_free(&pattern);
    sample_free(&made);
}

static int count_calls(uint32_t pattern, void *calls)
{
    (void)pattern;
    ++*(size_t *)calls;
    return 0;
}

/* The text has an `x` at offset 1000. */
static void check_early_stops(const char *text, size_t length, uint32_t flags)
{
    string_list patterns = {0};
    string_list_add(&patterns, "x", 1);
    hayrake_options options = {.size = sizeof options, .flags = flags};
    hayrake_matcher *matcher = string_list_compile(&patterns, &options);

    size_t prefixes = 0;
    assert_ok(hayrake_lookup(matcher, text + 1000, length - 1000, HAYRAKE_PREFIXES, count_calls,
                             &prefixes));
    assert_int_equal(prefixes, 1);
    bool found = false;
    assert_ok(hayrake_contains(matcher, text, length, &found));
    assert_true(found);
    for (hayrake_mode mode = 0; mode <= HAYRAKE_EARLIEST; mode++) {
        hayrake_match match;
        assert_ok(hayrake_find_one(matcher, text, length, mode, &match));
        assert_int_equal(match.start, 1000);
    }
    hayrake_free(matcher);
    string_list_free(&patterns);
}

TEST(contains_find_one_and_lookup_stop_early)
{
    /* All but the first megabyte of the text faults when it is read. */
    const size_t readable = 1 << 20, length = 64 * readable;
    char *text = mmap(NULL, length, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    REQUIRE(text != MAP_FAILED && mprotect(text, readable, PROT_READ | PROT_WRITE) == 0);
    text[1000] = 'x';
    check_early_stops(text, length, 0);
    check_early_stops(text, length, HAYRAKE_IGNORE_ASCII_CASE);
    check_early_stops(text, length, HAYRAKE_IGNORE_CASE | HAYRAKE_WHOLE_WORDS);
    munmap(text, length);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(contest_sized_nested_patterns_are_counted_without_listing_them),
        cmocka_unit_test(the_other_modes_pass_over_nested_occurrences),
        cmocka_unit_test(a_total_may_pass_32_bits),
        cmocka_unit_test(a_long_pattern_that_keeps_failing_is_not_rescanned),
        cmocka_unit_test(marks_that_turn_out_common_do_not_cause_rescanning),
#ifndef NDEBUG
        cmocka_unit_test(the_count_of_work_notices_a_search_that_is_not_linear),
#endif
        cmocka_unit_test(a_stream_of_small_chunks_does_not_rescan_what_it_holds_back),
        cmocka_unit_test(a_stream_does_not_search_its_open_starts_anew_for_an_allowed_phrase),
        cmocka_unit_test(matches_are_right_where_the_links_need_an_array_of_their_own),
        cmocka_unit_test(contains_find_one_and_lookup_stop_early),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
