/* The library at its stated sizes. These need gigabytes, so only `make test-large` runs them. */
#include "support/kernels.h"
#include "support/require.h"
#include "support/rng.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>

static const uint64_t four_gibibytes = UINT64_C(4) << 30;

/* Comes first, because it reads the peak memory of the whole process. */
TEST(ten_million_patterns_of_20_bytes_build_and_search_within_4_gib)
{
    enum { COUNT = 10000000, LENGTH = 20, SEARCHED = 1000000 };
    char *bytes = checked_calloc(COUNT, LENGTH);
    const char **patterns = checked_calloc(COUNT, sizeof *patterns);
    size_t *lengths = checked_calloc(COUNT, sizeof *lengths);
    rng_fill(&(test_rng){1}, bytes, (size_t)COUNT * LENGTH, 256);
    for (size_t id = 0; id < COUNT; id++) {
        patterns[id] = bytes + id * LENGTH;
        lengths[id] = LENGTH;
    }
    hayrake_matcher *matcher;
    assert_ok(hayrake_compile(patterns, lengths, COUNT, NULL, &matcher, NULL));

    /* The text is the last patterns end to end; 160 random bits do not recur by chance. */
    for (hayrake_method method = 0; method <= HAYRAKE_METHOD_RUN; method++) {
        hayrake_scanner *scanner = scanner_with_method(matcher, method);
        match_list found = {0};
        assert_ok(hayrake_begin_find(scanner, HAYRAKE_ALL, match_list_collect, &found));
        assert_ok(hayrake_finish(scanner, patterns[COUNT - SEARCHED], SEARCHED * LENGTH));
        assert_int_equal(found.count, SEARCHED);
        for (size_t i = 0; i < SEARCHED; i++) {
            assert_int_equal(found.items[i].start, i * LENGTH);
            assert_int_equal(found.items[i].pattern, COUNT - SEARCHED + i);
        }
        match_list_free(&found);
        hayrake_scanner_free(scanner);
    }

    struct rusage usage;
    assert_int_equal(getrusage(RUSAGE_SELF, &usage), 0);
    print_message("peak %ld MiB, matcher %zu MiB\n", usage.ru_maxrss >> 10,
                  hayrake_memory(matcher) >> 20);
    assert_true((uint64_t)usage.ru_maxrss << 10 < four_gibibytes);
    hayrake_free(matcher);
    free(lengths);
    free(patterns);
    free(bytes);
}

TEST(a_pattern_of_the_greatest_length_is_found)
{
    const size_t length = HAYRAKE_MAX_PATTERN_BYTES;
    char *text = checked_calloc(length + 10, 1);
    rng_fill(&(test_rng){2}, text, length + 10, 4);
    string_list patterns = {0};
    string_list_add(&patterns, text + 7, length);
    hayrake_matcher *matcher = string_list_compile(&patterns, NULL);
    hayrake_match match;
    assert_ok(hayrake_find_one(matcher, text, length + 10, HAYRAKE_LONGEST, &match));
    assert_int_equal(match.start, 7);
    assert_int_equal(match.length, length);
    hayrake_free(matcher);
    string_list_free(&patterns);
    free(text);
}

/* Requires that each method finds `expected` in the text, and nothing else. */
static void check_only_match(const hayrake_matcher *matcher, const char *text, size_t length,
                             hayrake_match expected)
{
    for (hayrake_method method = 0; method <= HAYRAKE_METHOD_RUN; method++) {
        hayrake_scanner *scanner = scanner_with_method(matcher, method);
        match_list found = {0};
        assert_ok(hayrake_begin_find(scanner, HAYRAKE_ALL, match_list_collect, &found));
        assert_ok(hayrake_finish(scanner, text, length));
        assert_true(match_list_equal(&(match_list){&expected, 1, 0}, &found));
        match_list_free(&found);
        hayrake_scanner_free(scanner);
    }
}

TEST(the_last_pattern_of_the_greatest_total_is_found)
{
    enum { COUNT = HAYRAKE_MAX_TOTAL_BYTES / HAYRAKE_MAX_PATTERN_BYTES };
    const size_t length = HAYRAKE_MAX_PATTERN_BYTES;
    char *bytes = checked_calloc(length + 1, 1);
    rng_fill(&(test_rng){3}, bytes, length + 1, 256);
    const char *patterns[COUNT];
    size_t lengths[COUNT];
    for (size_t id = 0; id < COUNT; id++) {
        patterns[id] = bytes + (id == COUNT - 1);
        lengths[id] = length;
    }
    hayrake_matcher *matcher;
    assert_ok(hayrake_compile(patterns, lengths, COUNT, NULL, &matcher, NULL));
    check_only_match(matcher, bytes + 1, length,
                     (hayrake_match){0, HAYRAKE_MAX_PATTERN_BYTES, COUNT - 1});
    hayrake_free(matcher);
    free(bytes);
}

TEST(the_last_of_the_most_patterns_is_found)
{
    /* Each spells its id in base 255, and ends in a NUL. */
    enum { COUNT = HAYRAKE_MAX_PATTERNS, DIGITS = 4 };
    char(*spelled)[DIGITS + 1] = checked_calloc(COUNT, sizeof *spelled);
    const char **patterns = checked_calloc(COUNT, sizeof *patterns);
    for (size_t id = 0; id < COUNT; id++) {
        for (size_t place = DIGITS, rest = id; place-- > 0; rest /= 255)
            spelled[id][place] = (char)(1 + rest % 255);
        patterns[id] = spelled[id];
    }
    hayrake_matcher *matcher;
    assert_ok(hayrake_compile(patterns, NULL, COUNT, NULL, &matcher, NULL));
    check_only_match(matcher, spelled[COUNT - 1], DIGITS, (hayrake_match){0, DIGITS, COUNT - 1});
    hayrake_free(matcher);
    free(patterns);
    free(spelled);
}

/* Pages that are only read cost no memory. */
static char *zeros(size_t length)
{
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
    char *text = mmap(NULL, length, PROT_READ | PROT_WRITE, flags, -1, 0);
    REQUIRE(text != MAP_FAILED);
    return text;
}

TEST(offsets_past_4_gib_are_right_in_one_buffer_and_in_a_stream)
{
    const size_t length = four_gibibytes + (1 << 20), chunk = 1 << 20;
    char *text = zeros(length);
    match_list expected = {0}, found = {0};
    match_list_add(&expected, (hayrake_match){four_gibibytes / 2 - 3, 6, 0});
    match_list_add(&expected, (hayrake_match){four_gibibytes - 3, 6, 0});
    match_list_add(&expected, (hayrake_match){length - 6, 6, 0});
    for (size_t i = 0; i < expected.count; i++)
        memcpy(text + expected.items[i].start, "needle", 6);
    string_list patterns = {0};
    string_list_add(&patterns, "needle", 6);
    hayrake_matcher *matcher = string_list_compile(&patterns, NULL);
    hayrake_scanner *scanner = scanner_with_method(matcher, HAYRAKE_METHOD_AUTO);

    for (hayrake_mode mode = 0; mode <= HAYRAKE_EARLIEST; mode++) {
        assert_ok(hayrake_find(matcher, text, length, mode, match_list_collect, &found));
        assert_true(match_list_equal(&expected, &found));
        match_list_free(&found);

        assert_ok(hayrake_begin_find(scanner, mode, match_list_collect, &found));
        for (size_t fed = 0; fed < length; fed += chunk)
            assert_ok(hayrake_feed(scanner, text + fed, chunk));
        assert_true(hayrake_settled(scanner) > four_gibibytes);
        assert_ok(hayrake_finish(scanner, NULL, 0));
        assert_true(match_list_equal(&expected, &found));
        match_list_free(&found);
    }
    hayrake_scanner_free(scanner);
    hayrake_free(matcher);
    string_list_free(&patterns);
    match_list_free(&expected);
    munmap(text, length);
}

TEST(the_count_of_one_pattern_may_pass_32_bits)
{
    const size_t length = four_gibibytes + 10;
    char *text = zeros(length);
    string_list patterns = {0};
    string_list_add(&patterns, text, 2);
    hayrake_matcher *matcher = string_list_compile(&patterns, NULL);
    uint64_t count = 0;
    assert_ok(hayrake_count(matcher, text, length, HAYRAKE_ALL, &count, NULL));
    assert_int_equal(count, length - 1);
    hayrake_free(matcher);
    string_list_free(&patterns);
    munmap(text, length);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ten_million_patterns_of_20_bytes_build_and_search_within_4_gib),
        cmocka_unit_test(a_pattern_of_the_greatest_length_is_found),
        cmocka_unit_test(the_last_pattern_of_the_greatest_total_is_found),
        cmocka_unit_test(the_last_of_the_most_patterns_is_found),
        cmocka_unit_test(offsets_past_4_gib_are_right_in_one_buffer_and_in_a_stream),
        cmocka_unit_test(the_count_of_one_pattern_may_pass_32_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
