#include "support/allocator.h"
#include "support/kernels.h"
#include "support/require.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

#define assert_refused(call) assert_int_equal(call, HAYRAKE_ERROR_ARGUMENT)

static const char *const two_patterns[] = {"hay", "rake"};

/* Requires the compile to fail with `status`, and to leave nothing behind. */
static hayrake_error failed_compile(const char *const *patterns, const size_t *lengths,
                                    size_t count, hayrake_options options, hayrake_status status)
{
    test_heap heap = {0};
    if (!options.allocator.allocate && !options.allocator.release)
        options.allocator = test_heap_allocator(&heap);
    hayrake_error error;
    memset(&error, 0xff, sizeof error);
    hayrake_matcher *matcher = (hayrake_matcher *)&error;
    assert_int_equal(hayrake_compile(patterns, lengths, count, &options, &matcher, &error), status);
    assert_null(matcher);
    assert_int_equal(error.status, status);
    assert_in_range(strnlen(error.message, sizeof error.message), 1, sizeof error.message - 1);
    assert_int_equal(hayrake_compile(patterns, lengths, count, &options, &matcher, NULL), status);
    assert_int_equal(heap.live_blocks, 0);
    return error;
}

static const hayrake_options defaults = {.size = sizeof defaults};

static void assert_says(const hayrake_error *error, const char *phrase)
{
    if (!strstr(error->message, phrase))
        fail_msg("\"%s\" does not say \"%s\"", error->message, phrase);
}

TEST(an_empty_pattern_is_refused_by_its_index)
{
    const char *patterns[] = {"hay", "rake", "", "x"};
    const size_t lengths[] = {3, 0, 0, 1};
    hayrake_error error = failed_compile(patterns, NULL, 4, defaults, HAYRAKE_ERROR_PATTERN);
    assert_int_equal(error.pattern, 2);
    assert_says(&error, "empty");
    error = failed_compile(patterns, lengths, 4, defaults, HAYRAKE_ERROR_PATTERN);
    assert_int_equal(error.pattern, 1);
}

TEST(missing_arguments_of_a_compile_are_refused)
{
    const char *patterns[] = {"hay", NULL};
    const size_t lengths[] = {3, 4};
    hayrake_error error = failed_compile(NULL, NULL, 1, defaults, HAYRAKE_ERROR_ARGUMENT);
    assert_int_equal(error.pattern, HAYRAKE_NO_PATTERN);
    error = failed_compile(patterns, NULL, 2, defaults, HAYRAKE_ERROR_ARGUMENT);
    assert_int_equal(error.pattern, 1);
    error = failed_compile(patterns, lengths, 2, defaults, HAYRAKE_ERROR_ARGUMENT);
    assert_int_equal(error.pattern, 1);
    assert_refused(hayrake_compile(two_patterns, NULL, 2, NULL, NULL, NULL));
}

TEST(bad_options_are_refused)
{
    test_heap heap = {0};
    const size_t size = sizeof defaults;
    const hayrake_options bad[] = {
        {.size = 0},
        {.size = size, .flags = 1u << 31},
        {.size = size, .allocator = {.allocate = test_heap_allocator(&heap).allocate}},
        {.size = size, .allocator = {.release = test_heap_allocator(&heap).release}},
        {.size = size, .labels = {two_patterns, NULL, 1}},
        {.size = size, .labels = {NULL, NULL, 2}},
        {.size = size, .allowed = {NULL, NULL, 1}},
        {.size = size, .ignored = {NULL, NULL, 1}},
        {.size = size, .map_from = {two_patterns, NULL, 1}},
    };
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        failed_compile(two_patterns, NULL, 2, bad[i], HAYRAKE_ERROR_ARGUMENT);
}

TEST(options_of_a_later_release_pass_only_if_their_new_fields_are_zero)
{
    struct {
        hayrake_options known;
        uint64_t added;
    } later = {.known.size = sizeof later};
    hayrake_matcher *matcher;
    assert_ok(hayrake_compile(two_patterns, NULL, 2, &later.known, &matcher, NULL));
    hayrake_free(matcher);
    later.added = 1;
    assert_refused(hayrake_compile(two_patterns, NULL, 2, &later.known, &matcher, NULL));
}

TEST(a_pattern_that_is_too_long_is_refused_by_its_index)
{
    const size_t lengths[] = {3, HAYRAKE_MAX_PATTERN_BYTES + 1};
    hayrake_error error = failed_compile(two_patterns, lengths, 2, defaults, HAYRAKE_ERROR_LIMIT);
    assert_int_equal(error.pattern, 1);
}

static int set_up_matcher(void **matcher)
{
    return hayrake_compile(two_patterns, NULL, 2, NULL, (hayrake_matcher **)matcher, NULL) != 0;
}

static int tear_down_matcher(void **matcher)
{
    hayrake_free(*matcher);
    return 0;
}

static int unexpected_pattern(uint32_t pattern, void *context)
{
    (void)context;
    fail_msg("pattern %u was reported", pattern);
    return 1;
}

static void bad_arguments_of_a_search_are_refused(void **state)
{
    const hayrake_matcher *matcher = *state;
    const hayrake_mode no_mode = (hayrake_mode)4;
    match_list found = {0};
    hayrake_match match;
    hayrake_totals totals;
    bool contains;

    assert_refused(hayrake_find(NULL, "hay", 3, HAYRAKE_ALL, match_list_collect, &found));
    assert_refused(hayrake_find(matcher, NULL, 3, HAYRAKE_ALL, match_list_collect, &found));
    assert_refused(hayrake_find(matcher, "hay", 3, no_mode, match_list_collect, &found));
    assert_refused(hayrake_find(matcher, "hay", 3, HAYRAKE_ALL, NULL, NULL));
    assert_int_equal(found.count, 0);
    assert_refused(hayrake_find_one(NULL, "hay", 3, HAYRAKE_ALL, &match));
    assert_refused(hayrake_find_one(matcher, "hay", 3, no_mode, &match));
    assert_refused(hayrake_find_one(matcher, "hay", 3, HAYRAKE_ALL, NULL));
    assert_refused(hayrake_contains(NULL, "hay", 3, &contains));
    assert_refused(hayrake_contains(matcher, NULL, 3, &contains));
    assert_refused(hayrake_contains(matcher, "hay", 3, NULL));
    assert_refused(hayrake_count(NULL, "hay", 3, HAYRAKE_ALL, NULL, &totals));
    assert_refused(hayrake_count(matcher, NULL, 3, HAYRAKE_ALL, NULL, &totals));
    assert_refused(hayrake_count(matcher, "hay", 3, no_mode, NULL, &totals));

    assert_refused(hayrake_lookup(NULL, "hay", 3, HAYRAKE_EQUAL, unexpected_pattern, NULL));
    assert_refused(hayrake_lookup(matcher, NULL, 3, HAYRAKE_EQUAL, unexpected_pattern, NULL));
    assert_refused(
        hayrake_lookup(matcher, "hay", 3, (hayrake_relation)3, unexpected_pattern, NULL));
    assert_refused(hayrake_lookup(matcher, "hay", 3, HAYRAKE_EQUAL, NULL, NULL));
    assert_refused(hayrake_visit_states(matcher, NULL, NULL));
    assert_refused(hayrake_describe(matcher, NULL));
    assert_refused(hayrake_describe(matcher, &(hayrake_info){.size = 0}));
    assert_refused(hayrake_describe(NULL, &(hayrake_info){.size = sizeof(hayrake_info)}));
}

static void bad_scanner_options_are_refused(void **matcher)
{
    const hayrake_scanner_options bad[] = {
        {.size = 0},
        {.size = sizeof *bad, .flags = 1u << 31},
        {.size = sizeof *bad, .method = (hayrake_method)4},
    };
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        hayrake_error error = {0};
        hayrake_scanner *scanner = (hayrake_scanner *)&error;
        assert_refused(hayrake_scanner_new(*matcher, &bad[i], &scanner, &error));
        assert_null(scanner);
        assert_true(strlen(error.message) > 0);
    }
    hayrake_scanner *scanner;
    assert_refused(hayrake_scanner_new(NULL, NULL, &scanner, NULL));
    assert_refused(hayrake_scanner_new(*matcher, NULL, NULL, NULL));
}

static void a_scanner_refuses_calls_that_do_not_fit_its_job(void **matcher)
{
    hayrake_scanner *scanner = scanner_with_method(*matcher, HAYRAKE_METHOD_AUTO);
    match_list found = {0};
    hayrake_totals totals;
    assert_refused(hayrake_feed(scanner, "hay", 3));
    assert_refused(hayrake_finish(scanner, "hay", 3));
    assert_refused(hayrake_begin_find(scanner, HAYRAKE_ALL, NULL, NULL));
    assert_refused(hayrake_begin_count(scanner, (hayrake_mode)4));
    assert_refused(hayrake_begin_count(NULL, HAYRAKE_ALL));
    assert_refused(hayrake_feed(NULL, "hay", 3));

    assert_ok(hayrake_begin_find(scanner, HAYRAKE_ALL, match_list_collect, &found));
    assert_refused(hayrake_take_counts(scanner, NULL, &totals));
    assert_refused(hayrake_feed(scanner, NULL, 3));
    assert_ok(hayrake_feed(scanner, NULL, 0));
    assert_ok(hayrake_finish(scanner, "hay", 3));
    assert_int_equal(found.count, 1);

    match_list_free(&found);
    hayrake_scanner_free(scanner);
    hayrake_scanner_free(NULL);
    hayrake_free(NULL);
}

/* Without this, a fault in dispatch would leave a kernel untested and every test green. */
TEST(the_kernels_on_offer_are_those_that_the_cpu_can_run)
{
    bool avx2 = false, avx512 = false, neon = false;
#if defined(__x86_64__)
    avx2 = __builtin_cpu_supports("avx2");
    avx512 = __builtin_cpu_supports("avx512bw");
#elif defined(__aarch64__)
    neon = true;
#endif
    const struct {
        const char *name;
        bool runs;
    } kernels[] = {
        {"portable", true}, {"avx2", avx2}, {"avx512", avx512}, {"neon", neon}, {"abacus", false}};

    string_list none = {0};
    const char *best = NULL;
    for (size_t i = 0; i < COUNT_OF(kernels); i++) {
        if (kernels[i].runs) {
            best = kernels[i].name;
            hayrake_free(compile_for_kernel(&none, NULL, best));
            continue;
        }
        force_kernel(kernels[i].name);
        hayrake_error error = failed_compile(two_patterns, NULL, 2, defaults, HAYRAKE_ERROR_CPU);
        assert_says(&error, "HAYRAKE_CPU");
        force_kernel(NULL);
    }

    hayrake_matcher *matcher = string_list_compile(&none, NULL);
    hayrake_info info = {.size = sizeof info};
    assert_ok(hayrake_describe(matcher, &info));
    assert_string_equal(info.kernel, best);
    hayrake_free(matcher);
}

TEST(each_status_has_a_phrase_of_its_own)
{
    for (hayrake_status status = 0; status <= HAYRAKE_ERROR_CPU + 1; status++) {
        assert_true(strlen(hayrake_status_text(status)) > 0);
        for (hayrake_status earlier = 0; earlier < status; earlier++)
            assert_string_not_equal(hayrake_status_text(status), hayrake_status_text(earlier));
    }
}

#define matcher_test(test) cmocka_unit_test_setup_teardown(test, set_up_matcher, tear_down_matcher)

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_empty_pattern_is_refused_by_its_index),
        cmocka_unit_test(missing_arguments_of_a_compile_are_refused),
        cmocka_unit_test(bad_options_are_refused),
        cmocka_unit_test(options_of_a_later_release_pass_only_if_their_new_fields_are_zero),
        cmocka_unit_test(a_pattern_that_is_too_long_is_refused_by_its_index),
        matcher_test(bad_arguments_of_a_search_are_refused),
        matcher_test(bad_scanner_options_are_refused),
        matcher_test(a_scanner_refuses_calls_that_do_not_fit_its_job),
        cmocka_unit_test(the_kernels_on_offer_are_those_that_the_cpu_can_run),
        cmocka_unit_test(each_status_has_a_phrase_of_its_own),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
