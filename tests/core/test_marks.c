/* Which marks a search settles on. That they find the right hits is for the families to show. */
#include "matcher.h"
#include "samples.h"
#include "scan/block.h"
#include "support/unit.h"

enum { PATTERNS = 2000, TEXT_LENGTH = 1 << 21, NONE = -1 };

/* Patterns of random letters between `before` and `after`, and `unmarked` unless it is NULL. */
static hayrake_matcher *compile_between(const char *before, const char *after, const char *unmarked)
{
    test_rng rng = {4};
    string_list patterns = {0};
    for (size_t id = 0; id < PATTERNS; id++) {
        byte_list pattern = {0};
        append_repeats(&pattern, before, strlen(before), strlen(before));
        append_letters(&pattern, LETTERS_HEX, rng_between(&rng, 3, 9), &rng);
        append_repeats(&pattern, after, strlen(after), strlen(after));
        string_list_add(&patterns, pattern.bytes, pattern.length);
        byte_list_free(&pattern);
    }
    if (unmarked)
        string_list_add(&patterns, unmarked, strlen(unmarked));
    hayrake_matcher *matcher = string_list_compile(&patterns, NULL);
    string_list_free(&patterns);
    return matcher;
}

/* Scans `unit` over and over, and returns the lowest mark in use at the end. */
static int mark_after(hr_finder *finder, const char *unit)
{
    byte_list text = {0};
    append_repeats(&text, unit, strlen(unit), TEXT_LENGTH);
    hr_finder_reset(finder);
    for (size_t at = 0; at < text.length;)
        at += hr_scan_starts(finder, (const uint8_t *)text.bytes + at, text.length - at,
                             text.length - at, at);
    byte_list_free(&text);
    const hr_mark_set *set = finder->skipping.current;
    for (int byte = 0; set && byte < 256; byte++)
        if (set->bytes.by_low[byte % 16] & set->bytes.by_high[byte / 16])
            return byte;
    return NONE;
}

/* One finder meets the texts in turn. */
static void check_marks(hayrake_matcher *matcher, const char *const *units, const int *marks)
{
    hr_finder finder;
    assert_true(hr_finder_init(&finder, hr_tables_of(matcher), HAYRAKE_METHOD_AUTO, HR_BLOCK_SIZE,
                               SIZE_MAX));
    for (; *units; units++)
        assert_int_equal(mark_after(&finder, *units), *marks++);
    hr_finder_free(&finder, &matcher->allocator);
    hayrake_free(matcher);
}

TEST(a_mark_is_dropped_where_it_is_common_and_taken_up_again)
{
    check_marks(compile_between("#", "", NULL),
                (const char *[]){"0123456789abcdef ", "#0#1#a#b", "0123456789abcdef ", NULL},
                (int[]){'#', NONE, '#'});
}

TEST(a_mark_may_lie_at_the_end_of_its_key)
{
    check_marks(compile_between("", "%", NULL), (const char *[]){"0123456789abcdef ", NULL},
                (int[]){'%'});
}

TEST(another_shared_byte_serves_where_the_likeliest_is_common)
{
    check_marks(compile_between("", "@.", NULL), (const char *[]){"0@1@a@b@", NULL}, (int[]){'.'});
}

TEST(first_bytes_serve_on_text_of_another_script)
{
    check_marks(compile_between("", "", NULL), (const char *[]){"стог сена ", NULL}, (int[]){'0'});
}

TEST(a_pattern_without_the_mark_does_not_spoil_it)
{
    check_marks(compile_between("#", "", "stone"), (const char *[]){"notes on 0123 tones, ", NULL},
                (int[]){'#'});
}

TEST(a_set_of_marks_never_leaves_out_most_patterns)
{
    string_list patterns = {0};
    for (const char *const *word = (const char *[]){"quiz", "stone", "tone", "rose", NULL}; *word;
         word++)
        string_list_add(&patterns, *word, strlen(*word));
    hayrake_matcher *matcher = string_list_compile(&patterns, NULL);
    const hr_marks *marks = &matcher->filter.shape.marks;
    assert_true(marks->count > 0);
    for (uint32_t i = 0; i < marks->count; i++)
        assert_false(marks->sets[i].has_unmarked);
    hayrake_free(matcher);
    string_list_free(&patterns);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mark_is_dropped_where_it_is_common_and_taken_up_again),
        cmocka_unit_test(a_mark_may_lie_at_the_end_of_its_key),
        cmocka_unit_test(another_shared_byte_serves_where_the_likeliest_is_common),
        cmocka_unit_test(first_bytes_serve_on_text_of_another_script),
        cmocka_unit_test(a_pattern_without_the_mark_does_not_spoil_it),
        cmocka_unit_test(a_set_of_marks_never_leaves_out_most_patterns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
