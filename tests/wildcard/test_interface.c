/* Errors, stopping, memory, threads and inputs that make other engines backtrack. */
#include "sites.h"
#include "support/allocator.h"
#include "support/require.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

static const hayrake_wildcard_options SIGNATURES = {.size = sizeof SIGNATURES};
static const hayrake_wildcard_options MOTIFS = {
    .size = sizeof MOTIFS, .syntax = HAYRAKE_MOTIFS, .mismatches = 1};

static void assert_refused(const char *pattern, const hayrake_wildcard_options *options,
                           hayrake_status status, const char *says)
{
    const char *patterns[] = {"aaaa", pattern};
    hayrake_wildcards *wildcards;
    hayrake_error error;
    if (hayrake_wildcards_compile(patterns, NULL, 2, options, &wildcards, &error) != status)
        fail_msg("%s is not refused", pattern);
    assert_null(wildcards);
    assert_int_equal(error.pattern, 1);
    if (!strstr(error.message, says))
        fail_msg("%s: \"%s\" lacks \"%s\"", pattern, error.message, says);
}

TEST(a_malformed_signature_is_refused_with_its_fault)
{
    static const char *const CASES[][2] = {
        {"", "empty"},
        {"*:", "hexadecimal"},
        {"616", "two hexadecimal digits, at character 4"},
        {"61zz", "hexadecimal digit or a wildcard, at character 3"},
        {"*6162", "both sides"},
        {"6162{1-}", "both sides"},
        {"61[1-2]", "both sides"},
        {"[1-2]61", "both sides"},
        {"6162{3", "closing bracket"},
        {"6162{-}63", "number"},
        {"6162{5-2}63", "smaller number first"},
        {"6162{99999999999999999999}63", "too large"},
        {"6162[1-33]63", "at most 32"},
        {"6162(63|64", "closing parenthesis"},
        {"6162(63|64*65)", "hexadecimal"},
        {"6162(63{1-2}64|65)", "{127}"},
        {"6162(|)", "all empty"},
        {"6162!(63|6465)", "equal lengths"},
        {"6162!63", "after !"},
        {"(6162|63)", "outside parentheses"},
        {"EP+1:6162", "EOF-N"},
        {"1x:6162", "of the offset"},
        {"1,:6162", "number"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_refused(CASES[i][0], NULL, HAYRAKE_ERROR_PATTERN, CASES[i][1]);
    assert_refused("EOF-99999999:6162", NULL, HAYRAKE_ERROR_LIMIT, "64 MiB");
}

TEST(a_malformed_motif_is_refused_with_its_fault)
{
    assert_refused("GAXTC", &MOTIFS, HAYRAKE_ERROR_PATTERN, "'X' at position 3");
    assert_refused("GA\001", &MOTIFS, HAYRAKE_ERROR_PATTERN, "0x01");
    assert_refused("G", &MOTIFS, HAYRAKE_ERROR_PATTERN, "fewer mismatches");
    assert_refused("G<NGG>", &MOTIFS, HAYRAKE_ERROR_PATTERN, "fewer mismatches");
    static const char *const FLANKS[] = {"<NGG>", "AC<G>T", "ACGT<>", "ACGT<NGG", "<A><C>GT"};
    for (size_t i = 0; i < COUNT_OF(FLANKS); i++)
        assert_refused(FLANKS[i], &MOTIFS, HAYRAKE_ERROR_PATTERN, "as in ACGT<NGG>");
}

TEST(senseless_options_are_refused)
{
    hayrake_wildcard_options cases[] = {SIGNATURES, SIGNATURES, SIGNATURES, SIGNATURES,
                                        SIGNATURES, MOTIFS,     MOTIFS,     MOTIFS};
    cases[0].flags = 1 << 20;
    cases[1].syntax = (hayrake_syntax)7;
    cases[2].mismatches = 1;
    cases[3].edits = 1;
    cases[4].flags = HAYRAKE_LINES;
    cases[5].edits = 1;
    cases[6].mismatches = HAYRAKE_MAX_MISMATCHES + 1;
    cases[7].mismatches = 0;
    cases[7].edits = HAYRAKE_MAX_MISMATCHES + 1;
    hayrake_wildcards *wildcards;
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(hayrake_wildcards_compile(NULL, NULL, 0, &cases[i], &wildcards, NULL),
                         i < 6 ? HAYRAKE_ERROR_ARGUMENT : HAYRAKE_ERROR_LIMIT);
}

static void assert_one_site(const char *signature, const char *text, size_t length, uint64_t start,
                            uint64_t end)
{
    site_list expected = {0};
    append_sites(&(hayrake_site){start, end, 0, 0}, 1, &expected);
    hayrake_wildcards *wildcards = compile_wildcards(&signature, 1, SIGNATURES);
    assert_sites(wildcards, text, length, &expected, &(test_rng){1});
    hayrake_wildcards_free(wildcards);
}

TEST(an_empty_set_matches_nothing)
{
    hayrake_wildcards *wildcards = compile_wildcards(NULL, 0, SIGNATURES);
    assert_sites(wildcards, "text", 4, &(site_list){0}, &(test_rng){1});
    hayrake_wildcards_free(wildcards);
}

TEST(boundaries_at_the_ends_are_no_part_of_the_site)
{
    assert_one_site("(B)6162(B)", "ab", 2, 0, 2);
    assert_one_site("(B)6162(B)", "xab <ab>", 8, 5, 7);
    assert_one_site("(L)6162(L)", "ab.\nab\r\n.", 9, 4, 6);
    assert_one_site("6162!(L)", "ab\nab.ab", 8, 3, 5);
}

TEST(an_alternative_may_hold_a_fixed_gap)
{
    assert_one_site("4A4b(4C{2}|4d)", "JKL..", 5, 0, 5);
}

TEST(gaps_and_offsets_reach_across_many_buffers)
{
    enum { LENGTH = 1000000 };
    char *text = checked_calloc(LENGTH, 1);
    memcpy(text + 10, "ab", 2);
    memcpy(text + 900012, "cd", 2);
    assert_one_site("6162{900000}6364", text, LENGTH, 10, 900014);
    assert_one_site("10:6162*6364", text, LENGTH, 10, 900014);
    assert_one_site("EOF-999990:6162{5000-}6364", text, LENGTH, 10, 900014);
    free(text);
}

/* Trying each way through the gaps or the alternatives in turn would never end. */
TEST(nothing_backtracks)
{
    enum { LENGTH = 3000, REPEATS = 30 };
    static const char *const UNITS[] = {"6161*", "6161{-3}", "6161{-300}", "61(61|6161)"};
    static char text[LENGTH];
    memset(text, 'a', LENGTH);
    for (size_t unit = 0; unit < COUNT_OF(UNITS); unit++) {
        char signature[16 * REPEATS];
        char *end = signature;
        for (size_t i = 0; i < REPEATS; i++)
            end = stpcpy(end, UNITS[unit]);
        stpcpy(end, "0?");
        hayrake_wildcards *wildcards =
            compile_wildcards((const char *[]){signature}, 1, SIGNATURES);
        assert_sites(wildcards, text, LENGTH, &(site_list){0}, &(test_rng){1});
        hayrake_wildcards_free(wildcards);
    }
}

static int count_sites(const hayrake_site *sites, size_t count, void *total)
{
    (void)sites;
    *(size_t *)total += count;
    return 0;
}

TEST(memory_does_not_grow_with_the_text)
{
    static char zeros[1 << 18];
    test_heap heap = {0};
    hayrake_wildcards *wildcards =
        compile_wildcards((const char *[]){"0000*0102", "0000{-5000}0102", "0000{9-}0000"}, 3,
                          (hayrake_wildcard_options){.allocator = test_heap_allocator(&heap)});
    size_t total = 0;
    hayrake_wildcard_scanner *scanner;
    assert_int_equal(
        hayrake_wildcard_scanner_new(wildcards, NULL, count_sites, &total, &scanner, NULL), 0);
    assert_int_equal(hayrake_wildcard_feed(scanner, zeros, sizeof zeros), HAYRAKE_OK);
    size_t calls = heap.calls;
    for (int i = 0; i < 3; i++)
        assert_int_equal(hayrake_wildcard_feed(scanner, zeros, sizeof zeros), HAYRAKE_OK);
    assert_int_equal(hayrake_wildcard_finish(scanner, NULL, 0), HAYRAKE_OK);
    assert_int_equal(heap.calls, calls);
    assert_int_equal(total, 4 * sizeof zeros - 12);
    hayrake_wildcard_scanner_free(scanner);
    hayrake_wildcards_free(wildcards);
}

static int stop_at_once(const hayrake_site *sites, size_t count, void *calls)
{
    (void)sites;
    (void)count;
    return ++*(int *)calls;
}

TEST(a_stop_lasts_until_the_next_text)
{
    static char zeros[1 << 18];
    hayrake_wildcards *wildcards = compile_wildcards((const char *[]){"00??"}, 1, SIGNATURES);
    int calls = 0;
    hayrake_wildcard_scanner *scanner;
    assert_int_equal(
        hayrake_wildcard_scanner_new(wildcards, NULL, stop_at_once, &calls, &scanner, NULL), 0);
    assert_int_equal(hayrake_wildcard_feed(scanner, zeros, sizeof zeros), HAYRAKE_STOPPED);
    assert_int_equal(hayrake_wildcard_finish(scanner, zeros, 9), HAYRAKE_STOPPED);
    assert_int_equal(calls, 1);
    assert_int_equal(hayrake_wildcard_feed(scanner, zeros, 1), HAYRAKE_OK);
    hayrake_wildcard_reset(scanner);
    assert_int_equal(hayrake_wildcard_finish(scanner, zeros, 1), HAYRAKE_OK);
    assert_int_equal(hayrake_wildcard_finish(scanner, zeros, 2), HAYRAKE_STOPPED);
    assert_int_equal(calls, 2);
    hayrake_wildcard_scanner_free(scanner);
    hayrake_wildcards_free(wildcards);
}

TEST(threads_give_the_same_sites)
{
    enum { LENGTH = 5 << 20 };
    char *text = checked_calloc(LENGTH, 1);
    rng_fill(&(test_rng){1}, text, LENGTH, 16);
    hayrake_wildcards *wildcards = compile_wildcards(
        (const char *[]){"616263{-9}6465", "61626364{-9000}656667"}, 2, SIGNATURES);
    site_list threaded = {0};
    hayrake_scanner_options options = {.size = sizeof options, .threads = 2};
    hayrake_wildcard_scanner *scanner;
    assert_int_equal(
        hayrake_wildcard_scanner_new(wildcards, &options, append_sites, &threaded, &scanner, NULL),
        HAYRAKE_OK);
    assert_int_equal(hayrake_wildcard_finish(scanner, text, LENGTH), HAYRAKE_OK);
    assert_true(threaded.count > 100);
    assert_sites(wildcards, text, LENGTH, &threaded, &(test_rng){1});
    hayrake_wildcard_scanner_free(scanner);
    hayrake_wildcards_free(wildcards);
    free(text);
}

static hayrake_status compile_and_search(const char *const *patterns,
                                         const hayrake_wildcard_options *options, size_t *total)
{
    static const char TEXT[] = "GAATTC abcd GACTC abcd abcd";
    hayrake_wildcards *wildcards;
    hayrake_wildcard_scanner *scanner = NULL;
    hayrake_error error = {0};
    hayrake_status status =
        hayrake_wildcards_compile(patterns, NULL, 2, options, &wildcards, &error);
    if (status == HAYRAKE_OK)
        status =
            hayrake_wildcard_scanner_new(wildcards, NULL, count_sites, total, &scanner, &error);
    if (status == HAYRAKE_OK)
        status = hayrake_wildcard_finish(scanner, TEXT, strlen(TEXT));
    else
        assert_non_null(strstr(error.message, "memory"));
    hayrake_wildcard_scanner_free(scanner);
    hayrake_wildcards_free(wildcards);
    return status;
}

static void fail_each_allocation(const char *const *patterns, hayrake_wildcard_options options,
                                 size_t expected)
{
    for (size_t call = 1;; call++) {
        test_heap heap = {.fail_at = call};
        options.allocator = test_heap_allocator(&heap);
        size_t total = 0;
        hayrake_status status = compile_and_search(patterns, &options, &total);
        assert_int_equal(heap.live_blocks, 0);
        assert_int_equal(status, heap.failures > 0 ? HAYRAKE_ERROR_MEMORY : HAYRAKE_OK);
        if (heap.failures == 0) {
            assert_int_equal(total, expected);
            return;
        }
    }
}

TEST(every_failed_allocation_is_an_error_and_leaks_nothing)
{
    fail_each_allocation((const char *[]){"7,20:6162{-999}(63|6364)64", "(B)6?62(63|64)*64(L)"},
                         SIGNATURES, 4);
    fail_each_allocation((const char *[]){"GAATTC", "GANTCA"}, MOTIFS, 2);
    /* So short a motif is found through an index. */
    fail_each_allocation((const char *[]){"TTC", "GAC"}, MOTIFS, 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_malformed_signature_is_refused_with_its_fault),
        cmocka_unit_test(a_malformed_motif_is_refused_with_its_fault),
        cmocka_unit_test(senseless_options_are_refused),
        cmocka_unit_test(an_empty_set_matches_nothing),
        cmocka_unit_test(boundaries_at_the_ends_are_no_part_of_the_site),
        cmocka_unit_test(an_alternative_may_hold_a_fixed_gap),
        cmocka_unit_test(gaps_and_offsets_reach_across_many_buffers),
        cmocka_unit_test(nothing_backtracks),
        cmocka_unit_test(memory_does_not_grow_with_the_text),
        cmocka_unit_test(a_stop_lasts_until_the_next_text),
        cmocka_unit_test(threads_give_the_same_sites),
        cmocka_unit_test(every_failed_allocation_is_an_error_and_leaks_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
