/* What the library asks of its allocator and of the stack. */
#include "samples.h"
#include "support/agree.h"
#include "support/allocator.h"
#include "support/kernels.h"
#include "support/oracle.h"
#include "support/require.h"
#include "support/unit.h"

#include <pthread.h>
#include <string.h>

enum { KIND_COUNT = 7, KINDS_WITH_TEXT_OPTIONS = 2, TEXT_LENGTH = 20000, SMALL_STACK = 128 << 10 };

/* One sample for each kind of table that a matcher may build. */
static sample sample_of_kind(size_t kind)
{
    static const set_recipe recipes[KIND_COUNT - 1] = {
        {LETTERS_ENGLISH, SHAPE_INDEPENDENT, 1, 6, 6},
        {LETTERS_ENGLISH, SHAPE_RELATED, 8, 3, 12},
        {LETTERS_ENGLISH, SHAPE_RELATED, 2000, 1, 10},
        {LETTERS_DNA, SHAPE_INDEPENDENT, 300, 24, 24},
        {LETTERS_BYTES, SHAPE_FEW_SHORT, 2000, 4, 20},
        {LETTERS_ENGLISH, SHAPE_INDEPENDENT, 9000, 2, 5},
    };
    test_rng rng = {kind};
    if (kind < COUNT_OF(recipes))
        return random_sample(recipes[kind], TEXT_LENGTH, &rng);

    sample nest = {0};
    for (size_t length = 1; length <= 200; length++)
        add_repeats(&nest.patterns, "a", length);
    append_repeats(&nest.text, "a", 1, 500);
    return nest;
}

static int ignore_matches(const hayrake_match *matches, size_t count, void *context)
{
    (void)matches, (void)count, (void)context;
    return 0;
}

static int ignore_pattern(uint32_t pattern, void *context)
{
    (void)pattern, (void)context;
    return 0;
}

static int ignore_state(const hayrake_state *state, void *context)
{
    (void)state, (void)context;
    return 0;
}

static int ignore_bytes(const void *bytes, size_t length, void *context)
{
    (void)bytes, (void)length, (void)context;
    return 0;
}

static int ignore_rows(const hayrake_match *matches, const uint64_t *rows, size_t count,
                       void *context)
{
    (void)rows;
    return ignore_matches(matches, count, context);
}

static int choose_dash(const hayrake_match *match, const char **replacement, size_t *length,
                       void *context)
{
    (void)match, (void)context;
    *replacement = "-";
    *length = 1;
    return 0;
}

/* Finding and counting in each mode, then these. */
enum { MODES = HAYRAKE_EARLIEST + 1, MASKING = 2 * MODES, REPLACING, JOBS };

static hayrake_status begin_job(hayrake_scanner *scanner, size_t job)
{
    hayrake_mode mode = (hayrake_mode)(job % MODES);
    if (job == MASKING)
        return hayrake_begin_mask(scanner, NULL, 0, ignore_bytes, NULL);
    if (job == REPLACING)
        return hayrake_begin_replace(scanner, HAYRAKE_FIRST, choose_dash, ignore_bytes, NULL);
    return job < MODES ? hayrake_begin_find(scanner, mode, ignore_matches, NULL)
                       : hayrake_begin_count(scanner, mode);
}

static void search_as_rows(hayrake_scanner *scanner, const byte_list *text)
{
    const int64_t offsets[] = {0, 100, (int64_t)text->length};
    hayrake_batch batch = {.data = text->bytes, .offsets64 = offsets, .rows = 2};
    uint64_t counts[2];
    bool found[2];
    REQUIRE(hayrake_batch_find(scanner, &batch, HAYRAKE_ALL, ignore_rows, NULL) == HAYRAKE_OK);
    REQUIRE(hayrake_batch_count(scanner, &batch, HAYRAKE_LONGEST, counts) == HAYRAKE_OK);
    REQUIRE(hayrake_batch_contains(scanner, &batch, found) == HAYRAKE_OK);
}

static hayrake_status do_each_job(const hayrake_matcher *matcher, const byte_list *text,
                                  hayrake_scanner_options options)
{
    hayrake_scanner *scanner;
    options.size = sizeof options;
    hayrake_status status = hayrake_scanner_new(matcher, &options, &scanner, NULL);
    for (size_t job = 0; !status && job < JOBS; job++) {
        status = begin_job(scanner, job);
        /* After a failure this is for the job before. */
        feed_in_chunks(scanner, text->bytes, text->length / JOBS, &(test_rng){job});
    }
    if (!status)
        search_as_rows(scanner, text);
    hayrake_scanner_free(scanner);
    return status;
}

/* Makes every kind of call, up to the first that fails. */
static hayrake_status use_in_every_way(const hayrake_matcher *matcher, const byte_list *text)
{
    const char *bytes = text->bytes;
    size_t length = text->length;
    hayrake_match match;
    hayrake_totals totals;
    bool found;
    hayrake_status status = hayrake_find(matcher, bytes, length, HAYRAKE_ALL, ignore_matches, NULL);
    status = status ? status : hayrake_find_one(matcher, bytes, length, HAYRAKE_FIRST, &match);
    status = status ? status : hayrake_contains(matcher, bytes, length, &found);
    status = status ? status : hayrake_count(matcher, bytes, length, HAYRAKE_ALL, NULL, &totals);
    status = status ? status : hayrake_visit_states(matcher, ignore_state, NULL);
    for (hayrake_relation relation = 0; !status && relation <= HAYRAKE_EXTENSIONS; relation++)
        status = hayrake_lookup(matcher, bytes, 1, relation, ignore_pattern, NULL);

    status = status ? status : hayrake_fold(matcher, bytes, length, ignore_bytes, NULL);

    /* A scanner builds a filter of its own if it is forced to use one that the matcher lacks. */
    hayrake_scanner_options forced = {.flags = HAYRAKE_CHAR_OFFSETS,
                                      .method = HAYRAKE_METHOD_FILTER};
    status = status ? status : do_each_job(matcher, text, (hayrake_scanner_options){0});
    return status ? status : do_each_job(matcher, text, forced);
}

static hayrake_options options_for(test_heap *heap)
{
    return (hayrake_options){.size = sizeof(hayrake_options),
                             .allocator = test_heap_allocator(heap)};
}

/* Adds options that between them use every part of a search of human text. */
static hayrake_options with_text_options(hayrake_options options)
{
    static const char *const allowed[] = {"the end"}, *const from[] = {"0"}, *const to[] = {"oo"};
    options.flags = HAYRAKE_IGNORE_CASE | HAYRAKE_NORMALIZE | HAYRAKE_WHOLE_WORDS;
    options.allowed = (hayrake_strings){allowed, NULL, 1};
    options.map_from = (hayrake_strings){from, NULL, 1};
    options.map_to = (hayrake_strings){to, NULL, 1};
    return options;
}

static void fail_each_allocation_of_compile(const string_list *patterns)
{
    for (size_t call = 1;; call++) {
        test_heap heap = {.fail_at = call};
        hayrake_options options = options_for(&heap);
        options.labels = (hayrake_strings){patterns->items, patterns->lengths, patterns->count};
        hayrake_matcher *matcher;
        hayrake_error error;
        hayrake_status status = hayrake_compile(patterns->items, patterns->lengths, patterns->count,
                                                &options, &matcher, &error);
        if (!heap.failures) {
            assert_ok(status);
            assert_true(call > 1);
            hayrake_free(matcher);
            return;
        }
        assert_int_equal(status, HAYRAKE_ERROR_MEMORY);
        assert_non_null(strstr(error.message, "memory"));
        assert_null(matcher);
        assert_int_equal(heap.live_blocks, 0);
    }
}

TEST(each_failed_allocation_of_a_compile_gives_an_error_and_leaks_nothing)
{
    for (size_t kind = 0; kind < KIND_COUNT; kind++) {
        sample made = sample_of_kind(kind);
        fail_each_allocation_of_compile(&made.patterns);
        sample_free(&made);
    }
}

/* Calls `check` with a matcher of each kind, which takes its memory from `heap`. */
static void for_each_kind(void (*check)(hayrake_matcher *, const byte_list *, test_heap *))
{
    for (size_t turn = 0; turn < KIND_COUNT + KINDS_WITH_TEXT_OPTIONS; turn++) {
        sample made = sample_of_kind(turn % KIND_COUNT);
        test_heap heap = {0};
        hayrake_options options = options_for(&heap);
        if (turn >= KIND_COUNT)
            options = with_text_options(options);
        hayrake_matcher *matcher = string_list_compile(&made.patterns, &options);
        check(matcher, &made.text, &heap);
        hayrake_free(matcher);
        assert_int_equal(heap.live_blocks, 0);
        sample_free(&made);
    }
}

static void check_failed_searches(hayrake_matcher *matcher, const byte_list *text, test_heap *heap)
{
    size_t call = 0;
    do {
        heap->failures = heap->calls = 0;
        heap->fail_at = ++call;
        hayrake_status status = use_in_every_way(matcher, text);
        assert_int_equal(status, heap->failures ? HAYRAKE_ERROR_MEMORY : HAYRAKE_OK);
        assert_int_equal(heap->live_bytes, hayrake_memory(matcher));
    } while (heap->failures);
    assert_true(call > 1);
}

TEST(each_failed_allocation_of_a_search_gives_an_error_and_leaks_nothing)
{
    for_each_kind(check_failed_searches);
}

static void check_memory(hayrake_matcher *matcher, const byte_list *text, test_heap *heap)
{
    (void)text;
    assert_int_equal(hayrake_memory(matcher), heap->live_bytes);
}

TEST(memory_counts_every_byte_that_a_matcher_holds)
{
    for_each_kind(check_memory);
}

static void check_no_allocation(hayrake_matcher *matcher, const byte_list *text, test_heap *heap)
{
    for (hayrake_method method = 0; method <= HAYRAKE_METHOD_RUN; method++) {
        hayrake_scanner *scanner = scanner_with_method(matcher, method);
        for (size_t job = 0; job < JOBS; job++) {
            assert_ok(begin_job(scanner, job));
            size_t calls = heap->calls;
            feed_in_chunks(scanner, text->bytes, text->length, &(test_rng){job});
            assert_ok(hayrake_finish(scanner, text->bytes, text->length));
            hayrake_reset(scanner);
            if (job == 0)
                search_as_rows(scanner, text);
            assert_int_equal(heap->calls, calls);
        }
        hayrake_scanner_free(scanner);
    }
}

TEST(searches_through_a_scanner_allocate_nothing)
{
    for_each_kind(check_no_allocation);
}

TEST(results_do_not_depend_on_what_new_memory_holds)
{
    for (size_t kind = 0; kind < KIND_COUNT; kind++) {
        sample made = sample_of_kind(kind);
        test_heap dirty = {0};
        hayrake_options options = options_for(&dirty);
        const byte_list *text = &made.text;
        match_list found = oracle_occurrences_by_search(&made.patterns, text->bytes, text->length);
        search_problem problem = {&made.patterns, &options, text->bytes,
                                  text->length,   &found,   false};
        assert_true(searches_agree(&problem, &(test_rng){kind}));
        match_list_free(&found);
        sample_free(&made);
    }
}

static bool survives_saving(const sample *made)
{
    hayrake_options options = with_text_options((hayrake_options){.size = sizeof options});
    hayrake_matcher *saved = string_list_compile(&made->patterns, &options), *loaded = NULL;
    byte_list image = {0};
    bool well = hayrake_save(saved, byte_list_collect, &image) == HAYRAKE_OK &&
                hayrake_load(image.bytes, image.length, NULL, &loaded, NULL) == HAYRAKE_OK &&
                use_in_every_way(loaded, &made->text) == HAYRAKE_OK;
    hayrake_free(loaded);
    hayrake_free(saved);
    byte_list_free(&image);
    return well;
}

/* Gives its argument back if all went well. */
static void *build_and_search(void *argument)
{
    const sample *made = argument;
    hayrake_matcher *matcher = string_list_compile(&made->patterns, NULL);
    bool well =
        use_in_every_way(matcher, &made->text) == HAYRAKE_OK && survives_saving(made) &&
        byte_searches_agree(&made->patterns, made->text.bytes, made->text.length, &(test_rng){0});
    hayrake_free(matcher);
    return well ? argument : NULL;
}

TEST(building_and_searching_fit_a_small_stack)
{
    pthread_attr_t attributes;
    assert_int_equal(pthread_attr_init(&attributes), 0);
    assert_int_equal(pthread_attr_setstacksize(&attributes, SMALL_STACK), 0);
    assert_int_equal(pthread_attr_setguardsize(&attributes, 1 << 20), 0);
    for (size_t kind = 0; kind < KIND_COUNT; kind++) {
        sample made = sample_of_kind(kind);
        /* Two long patterns that part at the very end would sink a recursive sort or visit. */
        if (kind == KIND_COUNT - 1) {
            add_repeats(&made.patterns, "ab", 30000);
            add_repeats(&made.patterns, "ab", 30001);
        }
        pthread_t thread;
        void *result = NULL;
        assert_int_equal(pthread_create(&thread, &attributes, build_and_search, &made), 0);
        assert_int_equal(pthread_join(thread, &result), 0);
        assert_non_null(result);
        sample_free(&made);
    }
    pthread_attr_destroy(&attributes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_failed_allocation_of_a_compile_gives_an_error_and_leaks_nothing),
        cmocka_unit_test(each_failed_allocation_of_a_search_gives_an_error_and_leaks_nothing),
        cmocka_unit_test(memory_counts_every_byte_that_a_matcher_holds),
        cmocka_unit_test(searches_through_a_scanner_allocate_nothing),
        cmocka_unit_test(results_do_not_depend_on_what_new_memory_holds),
        cmocka_unit_test(building_and_searching_fit_a_small_stack),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
