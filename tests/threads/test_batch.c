/* Batches, on one thread and on several. Each row must give what it gives as a text of its own. */
#include "scenes.h"
#include "support/guard.h"
#include "support/require.h"
#include "support/unit.h"

#include <stdlib.h>

enum { SMALL_BATCH = 20000, SHARED_BATCH = 300 << 10 };

/* Rows that begin after the start of the data and end at a guard page. */
typedef struct {
    scene source;
    guarded_bytes data;
    int64_t *offsets64;
    int32_t *offsets32;
    size_t rows;
} table;

/* Cuts fall anywhere, within matches and characters too. A row is empty now and then, and one is
 * half of all, which gives some share more matches than a thread can keep. */
static table table_make(scene_kind kind, size_t length)
{
    table own = {.source = scene_make(kind, length, (hayrake_allocator){0})};
    length = own.source.text.length;
    own.data = guard_copy(own.source.text.bytes, length, GUARD_AFTER);
    own.offsets64 = checked_calloc(length, sizeof *own.offsets64);
    own.offsets32 = checked_calloc(length, sizeof *own.offsets32);
    test_rng rng = {kind};
    for (size_t at = 3, empty_at_end = 2;; own.rows++) {
        own.offsets64[own.rows] = own.offsets32[own.rows] = (int32_t)at;
        if (at == length && empty_at_end-- == 0)
            return own;
        at += own.rows == 100 ? length / 2 : rng_one_in(&rng, 5) ? 0 : rng_below(&rng, 120);
        at = at < length ? at : length;
    }
}

static void table_free(table *own)
{
    scene_free(&own->source);
    guard_free(&own->data);
    free(own->offsets64);
    free(own->offsets32);
}

static hayrake_batch batch_of(const table *own, bool wide)
{
    return (hayrake_batch){own->data.bytes, wide ? NULL : own->offsets32,
                           wide ? own->offsets64 : NULL, own->rows};
}

/* Notes each match with its row in the upper half of its start. */
static int collect_rows(const hayrake_match *matches, const uint64_t *rows, size_t count,
                        void *list)
{
    assert_true(count > 0);
    for (size_t i = 0; i < count; i++) {
        hayrake_match match = matches[i];
        match.start += rows[i] << 32;
        match_list_add(list, match);
    }
    return 0;
}

/* Sets `counts` too. */
static match_list find_row_by_row(const table *own, hayrake_scanner *scanner, hayrake_mode mode,
                                  uint64_t *counts)
{
    match_list found = {0};
    assert_int_equal(hayrake_begin_find(scanner, mode, match_list_collect, &found), HAYRAKE_OK);
    for (size_t row = 0; row < own->rows; row++) {
        size_t before = found.count;
        size_t length = (size_t)(own->offsets64[row + 1] - own->offsets64[row]);
        assert_int_equal(hayrake_finish(scanner, own->data.bytes + own->offsets64[row], length),
                         HAYRAKE_OK);
        counts[row] = found.count - before;
        for (size_t i = before; i < found.count; i++)
            found.items[i].start += (uint64_t)row << 32;
    }
    return found;
}

static void check_mode(const table *own, hayrake_scanner *alone, hayrake_scanner *scanner,
                       hayrake_mode mode)
{
    hayrake_batch batch = batch_of(own, mode % 2);
    uint64_t *expected_counts = checked_calloc(own->rows, sizeof *expected_counts);
    match_list expected = find_row_by_row(own, alone, mode, expected_counts);
    match_list found = {0};
    assert_int_equal(hayrake_batch_find(scanner, &batch, mode, collect_rows, &found), HAYRAKE_OK);
    assert_true(expected.count > 0 && match_list_equal(&expected, &found));

    uint64_t *counts = checked_calloc(own->rows, sizeof *counts);
    bool *flags = checked_calloc(own->rows, sizeof *flags);
    for (size_t row = 0; row < own->rows; row++)
        counts[row] = flags[row] = true;
    assert_int_equal(hayrake_batch_count(scanner, &batch, mode, counts), HAYRAKE_OK);
    assert_int_equal(hayrake_batch_contains(scanner, &batch, flags), HAYRAKE_OK);
    for (size_t row = 0; row < own->rows; row++) {
        assert_int_equal(counts[row], expected_counts[row]);
        assert_int_equal(flags[row], expected_counts[row] > 0);
    }
    match_list_free(&expected);
    match_list_free(&found);
    free(expected_counts);
    free(counts);
    free(flags);
}

static void check_scenes(size_t length, uint32_t threads, uint32_t flags)
{
    for (scene_kind kind = flags ? SCENE_BEYOND_ASCII : 0; kind < SCENES; kind++) {
        table own = table_make(kind, length);
        hayrake_scanner *alone = scene_scanner(&own.source, 1, flags);
        hayrake_scanner *scanner = scene_scanner(&own.source, threads, flags);
        for (hayrake_mode mode = HAYRAKE_ALL; mode <= HAYRAKE_EARLIEST; mode++)
            check_mode(&own, alone, scanner, mode);
        hayrake_scanner_free(alone);
        hayrake_scanner_free(scanner);
        table_free(&own);
    }
}

TEST(each_row_is_a_text_of_its_own)
{
    check_scenes(SMALL_BATCH, 1, 0);
}

TEST(characters_count_from_the_start_of_each_row)
{
    check_scenes(SMALL_BATCH, 1, HAYRAKE_CHAR_OFFSETS);
    check_scenes(SHARED_BATCH, 2, HAYRAKE_CHAR_OFFSETS | HAYRAKE_SURROGATES);
}

TEST(threads_give_the_same_rows_in_the_same_order)
{
    check_scenes(SHARED_BATCH, 3, 0);
}

static int stop_at_row(const hayrake_match *matches, const uint64_t *rows, size_t count, void *row)
{
    (void)matches;
    uint64_t *limit = row;
    assert_true(*limit != UINT64_MAX);
    *limit = rows[count - 1] >= *limit ? UINT64_MAX : *limit;
    return *limit == UINT64_MAX;
}

TEST(the_callback_can_stop_a_batch_which_ends_the_job)
{
    const scene_kind kinds[] = {SCENE_DENSE, SCENE_WORDS};
    for (uint32_t i = 0; i < 2 * COUNT_OF(kinds); i++) {
        table own = table_make(kinds[i / 2], SHARED_BATCH);
        hayrake_batch batch = batch_of(&own, true);
        hayrake_scanner *scanner = scene_scanner(&own.source, 1 + i % 2, 0);
        const uint64_t limits[] = {0, 100, own.rows - 20};
        for (size_t k = 0; k < COUNT_OF(limits); k++)
            assert_int_equal(hayrake_batch_find(scanner, &batch, HAYRAKE_ALL, stop_at_row,
                                                &(uint64_t){limits[k]}),
                             HAYRAKE_STOPPED);
        assert_int_equal(hayrake_feed(scanner, "a", 1), HAYRAKE_ERROR_ARGUMENT);
        check_mode(&own, scanner, scanner, HAYRAKE_EARLIEST);
        hayrake_scanner_free(scanner);
        table_free(&own);
    }
}

TEST(a_batch_may_be_empty_but_not_malformed)
{
    scene own = scene_make(SCENE_DENSE, 100, (hayrake_allocator){0});
    hayrake_scanner *scanner = scene_scanner(&own, 2, 0);
    bool found[2] = {true, true};
    assert_int_equal(hayrake_batch_contains(scanner, &(hayrake_batch){0}, NULL), HAYRAKE_OK);
    hayrake_batch no_bytes = {.offsets32 = (const int32_t[]){0, 0, 0}, .rows = 2};
    assert_int_equal(hayrake_batch_contains(scanner, &no_bytes, found), HAYRAKE_OK);
    assert_false(found[0] || found[1]);

    const int32_t narrow[] = {0, 1, 2};
    const int64_t wide[] = {0, 1, 2};
    const hayrake_batch malformed[] = {{"ab", NULL, NULL, 2},
                                       {"ab", narrow, wide, 2},
                                       {NULL, narrow, NULL, 2},
                                       {"ab", (const int32_t[]){0, 2, 1}, NULL, 2},
                                       {"ab", (const int32_t[]){-1, 1, 2}, NULL, 2},
                                       {"ab", NULL, (const int64_t[]){0, INT64_MAX, INT64_MIN}, 2}};
    for (size_t i = 0; i < COUNT_OF(malformed); i++)
        assert_int_equal(hayrake_batch_contains(scanner, &malformed[i], found),
                         HAYRAKE_ERROR_ARGUMENT);
    hayrake_batch sound = {"ab", narrow, NULL, 2};
    const hayrake_status statuses[] = {
        hayrake_batch_contains(NULL, &sound, found), hayrake_batch_contains(scanner, NULL, found),
        hayrake_batch_find(scanner, &sound, HAYRAKE_ALL, NULL, NULL),
        hayrake_batch_count(scanner, &sound, (hayrake_mode)4, (uint64_t[2]){0})};
    for (size_t i = 0; i < COUNT_OF(statuses); i++)
        assert_int_equal(statuses[i], HAYRAKE_ERROR_ARGUMENT);
    hayrake_scanner_free(scanner);
    scene_free(&own);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_row_is_a_text_of_its_own),
        cmocka_unit_test(characters_count_from_the_start_of_each_row),
        cmocka_unit_test(threads_give_the_same_rows_in_the_same_order),
        cmocka_unit_test(the_callback_can_stop_a_batch_which_ends_the_job),
        cmocka_unit_test(a_batch_may_be_empty_but_not_malformed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
