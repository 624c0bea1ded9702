/* One text on several threads. */
#include "scenes.h"
#include "support/allocator.h"
#include "support/oracle.h"
#include "support/unit.h"

#include <dirent.h>
#include <pthread.h>

/* More stretches than two threads have results, so that those are reused. */
enum { TEXT_LENGTH = 700 << 10, SHORTER_TEXT = 300 << 10 };

static const hayrake_allocator C_LIBRARY = {0};

/* With `chunk` at SIZE_MAX the text is one chunk. */
static void feed_all(hayrake_scanner *scanner, const byte_list *text, size_t chunk)
{
    size_t at = 0;
    for (; text->length - at > chunk; at += chunk)
        assert_int_equal(hayrake_feed(scanner, text->bytes + at, chunk), HAYRAKE_OK);
    assert_int_equal(hayrake_finish(scanner, text->bytes + at, text->length - at), HAYRAKE_OK);
}

static match_list find(hayrake_scanner *scanner, const byte_list *text, hayrake_mode mode,
                       size_t chunk)
{
    match_list found = {0};
    assert_int_equal(hayrake_begin_find(scanner, mode, match_list_collect, &found), HAYRAKE_OK);
    feed_all(scanner, text, chunk);
    return found;
}

/* Frees both. */
static void assert_same_matches(match_list expected, match_list found)
{
    assert_true(expected.count > 0);
    assert_true(match_list_equal(&expected, &found));
    match_list_free(&expected);
    match_list_free(&found);
}

TEST(threads_find_what_the_oracle_finds)
{
    for (scene_kind kind = 0; kind < SCENE_WORDS; kind++) {
        scene own = scene_make(kind, kind == SCENE_SPARSE ? TEXT_LENGTH : SHORTER_TEXT, C_LIBRARY);
        match_list all =
            oracle_occurrences_by_search(&own.patterns, own.text.bytes, own.text.length);
        hayrake_scanner *scanner = scene_scanner(&own, 2 + kind, 0);
        for (hayrake_mode mode = HAYRAKE_ALL; mode <= HAYRAKE_EARLIEST; mode++)
            assert_same_matches(
                oracle_select(&all, mode),
                find(scanner, &own.text, mode, mode % 2 == kind % 2 ? 210001 : SIZE_MAX));
        hayrake_scanner_free(scanner);
        match_list_free(&all);
        scene_free(&own);
    }
}

static int bracket(const hayrake_match *match, const char **replacement, size_t *length,
                   void *context)
{
    (void)context;
    *replacement = "[[[[]]]]";
    *length = match->pattern % 8;
    return 0;
}

/* The counts, then the text masked or replaced. */
static byte_list other_jobs(const scene *own, hayrake_scanner *scanner, hayrake_mode mode)
{
    byte_list out = {0};
    uint64_t counts[64];
    assert_int_equal(hayrake_begin_count(scanner, mode), HAYRAKE_OK);
    feed_all(scanner, &own->text, SIZE_MAX);
    assert_int_equal(hayrake_take_counts(scanner, counts, NULL), HAYRAKE_OK);
    byte_list_collect(counts, own->patterns.count * sizeof *counts, &out);
    assert_int_equal(mode == HAYRAKE_ALL
                         ? hayrake_begin_mask(scanner, NULL, 0, byte_list_collect, &out)
                         : hayrake_begin_replace(scanner, mode, bracket, byte_list_collect, &out),
                     HAYRAKE_OK);
    feed_all(scanner, &own->text, 200003);
    return out;
}

TEST(every_job_and_option_gives_the_result_of_one_thread)
{
    for (scene_kind kind = SCENE_BEYOND_ASCII; kind < SCENES; kind++) {
        scene own = scene_make(kind, SHORTER_TEXT, C_LIBRARY);
        hayrake_scanner *one = scene_scanner(&own, 1, HAYRAKE_CHAR_OFFSETS);
        hayrake_scanner *three = scene_scanner(&own, 3, HAYRAKE_CHAR_OFFSETS);
        for (hayrake_mode mode = HAYRAKE_ALL; mode <= HAYRAKE_EARLIEST; mode++) {
            assert_same_matches(find(one, &own.text, mode, SIZE_MAX),
                                find(three, &own.text, mode, SIZE_MAX));
            byte_list expected = other_jobs(&own, one, mode);
            byte_list actual = other_jobs(&own, three, mode);
            assert_int_equal(actual.length, expected.length);
            assert_memory_equal(actual.bytes, expected.bytes, expected.length);
            byte_list_free(&expected);
            byte_list_free(&actual);
        }
        hayrake_scanner_free(one);
        hayrake_scanner_free(three);
        scene_free(&own);
    }
}

typedef struct {
    pthread_t caller;
    uint64_t stop_at;
    bool stopped;
} stopper;

static int stop_at_offset(const hayrake_match *matches, size_t count, void *context)
{
    stopper *own = context;
    assert_true(pthread_equal(pthread_self(), own->caller));
    assert_false(own->stopped);
    return own->stopped = matches[count - 1].start >= own->stop_at;
}

TEST(a_stop_ends_all_work_on_the_text_and_the_scanner_goes_on)
{
    scene own = scene_make(SCENE_SPARSE, TEXT_LENGTH, C_LIBRARY);
    hayrake_scanner *one = scene_scanner(&own, 1, 0);
    hayrake_scanner *four = scene_scanner(&own, 4, 0);
    for (uint64_t offset = 0; offset < TEXT_LENGTH; offset += 100000) {
        /* A helper that was still reading would meet freed memory. */
        byte_list copy = {0};
        byte_list_collect(own.text.bytes, own.text.length, &copy);
        stopper state = {pthread_self(), offset, false};
        assert_int_equal(hayrake_begin_find(four, HAYRAKE_ALL, stop_at_offset, &state), HAYRAKE_OK);
        assert_int_equal(hayrake_finish(four, copy.bytes, copy.length), HAYRAKE_STOPPED);
        byte_list_free(&copy);
    }
    assert_same_matches(find(one, &own.text, HAYRAKE_ALL, SIZE_MAX),
                        find(four, &own.text, HAYRAKE_ALL, SIZE_MAX));
    hayrake_scanner_free(one);
    hayrake_scanner_free(four);
    scene_free(&own);
}

static size_t count_threads(void)
{
    DIR *listing = opendir("/proc/self/task");
    assert_non_null(listing);
    size_t count = 0;
    for (const struct dirent *entry; (entry = readdir(listing));)
        count += entry->d_name[0] != '.';
    closedir(listing);
    return count;
}

static size_t threads_after_search(hayrake_scanner *scanner, const scene *own, size_t length)
{
    assert_int_equal(hayrake_begin_count(scanner, HAYRAKE_ALL), HAYRAKE_OK);
    assert_int_equal(hayrake_finish(scanner, own->text.bytes, length), HAYRAKE_OK);
    return count_threads();
}

/* It runs first, and frees last: a thread that was joined may still be listed for a moment. */
TEST(threads_start_only_when_asked_for_and_of_use)
{
#ifndef __linux__
    skip(); /* only Linux lists a process's threads as files */
#endif
    scene own = scene_make(SCENE_WORDS, TEXT_LENGTH, C_LIBRARY);
    hayrake_scanner *scanners[] = {scene_scanner(&own, 0, 0), scene_scanner(&own, 1, 0),
                                   scene_scanner(&own, 2, 0), scene_scanner(&own, 4, 0)};
    size_t before = count_threads();
    assert_int_equal(threads_after_search(scanners[0], &own, TEXT_LENGTH), before);
    assert_int_equal(threads_after_search(scanners[1], &own, TEXT_LENGTH), before);
    assert_int_equal(threads_after_search(scanners[2], &own, 1000), before);
    /* ThreadSanitizer adds a thread of its own with the first. */
    size_t after = threads_after_search(scanners[2], &own, TEXT_LENGTH);
    assert_true(after > before);
    assert_int_equal(threads_after_search(scanners[3], &own, TEXT_LENGTH), after + 3);
    assert_int_equal(threads_after_search(scanners[3], &own, TEXT_LENGTH), after + 3);
    for (size_t i = 0; i < COUNT_OF(scanners); i++)
        hayrake_scanner_free(scanners[i]);
    scene_free(&own);
}

TEST(any_allocation_for_threads_may_fail_and_a_search_makes_none)
{
    test_heap heap = {0};
    scene own = scene_make(SCENE_FOLDED, SHORTER_TEXT, test_heap_allocator(&heap));
    size_t blocks = heap.live_blocks;
    hayrake_scanner_options options = {.size = sizeof options, .threads = 2};
    hayrake_scanner *scanner = NULL;
    for (size_t call = 1; !scanner; call++) {
        assert_int_equal(heap.live_blocks, blocks);
        heap.fail_at = heap.calls + call;
        hayrake_status status = hayrake_scanner_new(own.matcher, &options, &scanner, NULL);
        assert_int_equal(status, heap.failures == call ? HAYRAKE_ERROR_MEMORY : HAYRAKE_OK);
    }
    size_t calls = heap.calls;
    match_list found = find(scanner, &own.text, HAYRAKE_ALL, SIZE_MAX);
    assert_int_equal(heap.calls, calls);
    match_list_free(&found);
    hayrake_scanner_free(scanner);
    scene_free(&own);
    assert_int_equal(heap.live_blocks, 0);
}

typedef struct {
    const scene *shared;
    match_list found;
    pthread_t thread;
} user;

static void *search_shared_scene(void *argument)
{
    user *own = argument;
    hayrake_scanner *scanner = scene_scanner(own->shared, 2, 0);
    hayrake_begin_find(scanner, HAYRAKE_LONGEST, match_list_collect, &own->found);
    hayrake_finish(scanner, own->shared->text.bytes, own->shared->text.length);
    hayrake_scanner_free(scanner);
    return NULL;
}

TEST(threads_share_a_matcher)
{
    scene own = scene_make(SCENE_FOLDED, SHORTER_TEXT, C_LIBRARY);
    user users[3];
    for (size_t i = 0; i < COUNT_OF(users); i++) {
        users[i] = (user){.shared = &own};
        assert_int_equal(pthread_create(&users[i].thread, NULL, search_shared_scene, &users[i]), 0);
    }
    hayrake_scanner *scanner = scene_scanner(&own, 1, 0);
    for (size_t i = 0; i < COUNT_OF(users); i++) {
        match_list expected = find(scanner, &own.text, HAYRAKE_LONGEST, SIZE_MAX);
        assert_int_equal(pthread_join(users[i].thread, NULL), 0);
        assert_same_matches(expected, users[i].found);
    }
    hayrake_scanner_free(scanner);
    scene_free(&own);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_start_only_when_asked_for_and_of_use),
        cmocka_unit_test(threads_find_what_the_oracle_finds),
        cmocka_unit_test(every_job_and_option_gives_the_result_of_one_thread),
        cmocka_unit_test(a_stop_ends_all_work_on_the_text_and_the_scanner_goes_on),
        cmocka_unit_test(any_allocation_for_threads_may_fail_and_a_search_makes_none),
        cmocka_unit_test(threads_share_a_matcher),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
