/* What the options cost: work and memory on endless rows of what they drop, and a matcher's size.
 */
#include "support/allocator.h"
#include "support/collect.h"
#include "support/unit.h"
#include "support/work.h"

#include <string.h>

enum {
    NOISE = HAYRAKE_IGNORE_NOISE,
    REPEATS = HAYRAKE_IGNORE_REPEATS,
    SPACES = HAYRAKE_LOOSE_SPACES,
    EVERY_FLAG = 2 * HAYRAKE_LOOKALIKES - 1,
    MEBIBYTE = 1 << 20,
};

/* The text is `before`, many times `unit`, and `after`. */
typedef struct {
    uint32_t flags;
    const char *pattern, *before, *unit, *after;
} endless_row;

/* In each, the pattern matches from the text's start to the end of the row or beyond. */
static const endless_row ROWS[] = {
    {REPEATS, "bad", "b", "a", "d"},
    {REPEATS | HAYRAKE_WHOLE_WORDS, "bad", "ba", "d", ""},
    {REPEATS | NOISE, "xxx", "x", " x", ""},
    {REPEATS | HAYRAKE_NORMALIZE, "café", "caf", "é", ""},
    {SPACES, "a b", "a", " \n", "b"},
    {SPACES, "a ", "a", "\t", ""},
    {SPACES | NOISE, "ab", "a", "\r\n", "b"},
    {NOISE, "ab", "ab", "\ufe0f", ""},
    {EVERY_FLAG, "ab", "ab", "\u0301\u0323", ""},
};

typedef struct {
    const endless_row *row;
    hayrake_mode mode;
    size_t chunk;
    test_heap heap;
    match_list found;
    size_t length; /* of the text */
} search;

static void search_row(size_t units, void *context)
{
    search *run = context;
    const endless_row *row = run->row;
    byte_list text = {0};
    byte_list_collect(row->before, strlen(row->before), &text);
    for (size_t i = 0; i < units; i++)
        byte_list_collect(row->unit, strlen(row->unit), &text);
    byte_list_collect(row->after, strlen(row->after), &text);
    run->length = text.length;

    hayrake_options options = {sizeof options, test_heap_allocator(&run->heap),
                               .flags = row->flags};
    hayrake_matcher *matcher;
    hayrake_scanner *scanner;
    match_list_free(&run->found);
    assert_ok(hayrake_compile(&row->pattern, NULL, 1, &options, &matcher, NULL));
    assert_ok(hayrake_scanner_new(matcher, NULL, &scanner, NULL));
    assert_ok(hayrake_begin_find(scanner, run->mode, match_list_collect, &run->found));
    for (size_t at = 0; at < text.length; at += run->chunk) {
        size_t size = text.length - at < run->chunk ? text.length - at : run->chunk;
        assert_ok(hayrake_feed(scanner, text.bytes + at, size));
        assert_true(at + size - hayrake_settled(scanner) < MEBIBYTE + 4096);
    }
    assert_ok(hayrake_finish(scanner, NULL, 0));
    hayrake_scanner_free(scanner);
    hayrake_free(matcher);
    byte_list_free(&text);
}

TEST(a_long_row_a_byte_at_a_time_takes_linear_work)
{
    for (size_t i = 0; i < COUNT_OF(ROWS); i++) {
        for (hayrake_mode mode = HAYRAKE_ALL; mode <= HAYRAKE_EARLIEST; mode++) {
            search run = {.row = &ROWS[i], .mode = mode, .chunk = 1};
            if (!work_is_linear(search_row, 1000, &run))
                fail_msg("row %zu, mode %d", i, mode);
            assert_int_equal(run.found.count, 1);
            assert_int_equal(run.found.items[0].length, run.length);
            match_list_free(&run.found);
        }
    }
}

TEST(a_row_past_the_limit_takes_bounded_memory_and_cuts_change_nothing)
{
    for (size_t i = 0; i < COUNT_OF(ROWS); i++) {
        size_t units = 5 * (size_t)MEBIBYTE / 4 / strlen(ROWS[i].unit);
        search whole = {.row = &ROWS[i], .mode = HAYRAKE_LONGEST, .chunk = SIZE_MAX / 2};
        search cut = {.row = &ROWS[i], .mode = HAYRAKE_LONGEST, .chunk = 30011};
        search_row(units, &whole);
        search_row(units, &cut);
        if (!match_list_equal(&whole.found, &cut.found))
            fail_msg("row %zu", i);
        assert_true(whole.heap.peak_bytes < 4 * (size_t)MEBIBYTE);
        assert_true(cut.heap.peak_bytes < 4 * (size_t)MEBIBYTE);
        match_list_free(&whole.found);
        match_list_free(&cut.found);
    }
}

static size_t memory_with(uint32_t flags)
{
    const char *patterns[] = {"spam", "egg", "苹果"};
    hayrake_matcher *matcher;
    hayrake_options options = {.size = sizeof options, .flags = flags};
    assert_ok(hayrake_compile(patterns, NULL, COUNT_OF(patterns), &options, &matcher, NULL));
    size_t memory = hayrake_memory(matcher);
    hayrake_free(matcher);
    return memory;
}

TEST(the_built_in_options_add_next_to_nothing_to_a_matcher)
{
    assert_true(memory_with(EVERY_FLAG) < memory_with(0) + 1024);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_long_row_a_byte_at_a_time_takes_linear_work),
        cmocka_unit_test(a_row_past_the_limit_takes_bounded_memory_and_cuts_change_nothing),
        cmocka_unit_test(the_built_in_options_add_next_to_nothing_to_a_matcher),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
