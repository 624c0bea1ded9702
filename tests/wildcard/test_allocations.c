/* Each allocation of a build and a search fails in turn, for every way of finding wildcards. */
#include "motifs.h"
#include "support/attempts.h"
#include "support/require.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_MOTIF = 60, SHORT_TEXT = 3000, SHARED_TEXT = 300000 };

static int collect_sites(const hayrake_site *sites, size_t count, void *output)
{
    return byte_list_collect(sites, count * sizeof *sites, output);
}

static hayrake_status search_in_halves(hayrake_wildcard_scanner *scanner, const byte_list *text,
                                       const hayrake_program *program)
{
    size_t half = text->length / 2;
    hayrake_wildcard_reset(scanner);
    hayrake_status status = program ? hayrake_wildcard_set_program(scanner, program) : HAYRAKE_OK;
    if (!status && program)
        status = hayrake_wildcard_mute(scanner, 0);
    if (status)
        return status;
    status = hayrake_wildcard_feed(scanner, text->bytes, half);
    hayrake_status last = hayrake_wildcard_finish(scanner, text->bytes + half, text->length - half);
    assert_true(!status || last == status);
    return last;
}

static void build_and_search(test_attempts *tries, hayrake_strings patterns,
                             hayrake_wildcard_options options, const byte_list *text,
                             const hayrake_program *program)
{
    test_heap heap = {0};
    tries->heap = &heap;
    options.size = sizeof options;
    options.allocator = test_heap_allocator(&heap);
    hayrake_wildcards *wildcards = NULL;
    ATTEMPT(tries, hayrake_wildcards_compile(patterns.items, patterns.lengths, patterns.count,
                                             &options, &wildcards, &tries->error));
    hayrake_scanner_options scanning = {sizeof scanning,
                                        .threads = text->length < SHARED_TEXT ? 1 : 2};
    hayrake_wildcard_scanner *scanner = NULL;
    ATTEMPT(tries, hayrake_wildcard_scanner_new(wildcards, &scanning, collect_sites, &tries->output,
                                                &scanner, &tries->error));
    ATTEMPT(tries, search_in_halves(scanner, text, program));
    hayrake_wildcard_scanner_free(scanner);
    hayrake_wildcards_free(wildcards);
    assert_int_equal(heap.live_blocks, 0);
    tries->heap = NULL;
}

/* Few or long motifs are found by their pieces, and many short ones through an index. */
static const struct {
    size_t count, shortest, longest, text_length;
    hayrake_wildcard_options options;
} MOTIF_SETS[] = {
    {3, 16, 20, SHORT_TEXT, {.flags = HAYRAKE_ONCE}},
    {3, 28, 34, SHORT_TEXT, {.edits = 1}},
    {300, 12, 12, SHORT_TEXT, {.mismatches = 1, .flags = HAYRAKE_LINES}},
    {300, 12, LONGEST_MOTIF, SHORT_TEXT, {.mismatches = 2}},
    {100, 14, 30, SHORT_TEXT, {.edits = 2, .flags = HAYRAKE_LINES | HAYRAKE_ONCE}},
    {4, 30, LONGEST_MOTIF, SHORT_TEXT, {.edits = 9}},
    {20, 16, 40, SHARED_TEXT, {.mismatches = 1}},
};

static void play_motifs(test_attempts *tries, size_t set)
{
    test_rng rng = {set};
    string_list motifs = {0};
    for (size_t i = 0; i < MOTIF_SETS[set].count; i++) {
        char motif[LONGEST_MOTIF + 1];
        size_t length = rng_between(&rng, MOTIF_SETS[set].shortest, MOTIF_SETS[set].longest);
        make_motif(&rng, motif, length, 20);
        string_list_add(&motifs, motif, length + 1);
    }
    size_t length = MOTIF_SETS[set].text_length;
    byte_list text = {checked_calloc(length, 1), length, length};
    make_text(&rng, motifs.items, motifs.count, text.bytes, length);
    hayrake_wildcard_options options = MOTIF_SETS[set].options;
    options.syntax = HAYRAKE_MOTIFS;
    build_and_search(tries, (hayrake_strings){motifs.items, NULL, motifs.count}, options, &text,
                     NULL);
    byte_list_free(&text);
    string_list_free(&motifs);
}

TEST(any_allocation_for_motifs_may_fail)
{
    for (size_t set = 0; set < COUNT_OF(MOTIF_SETS); set++)
        assert_true(test_survives_failures(play_motifs, set) > 10);
}

static void play_signatures(test_attempts *tries, size_t round)
{
    static const char *const SIGNATURES[] = {"61626364",
                                             "EP+0,99:6162{300-900}6364",
                                             "S0+0,99:4142::iwa",
                                             "SE0:6162*63(64|65)",
                                             "EOF-2000,2000:6162??64",
                                             "00000000{200-400}6162",
                                             "0000000000000000*6364",
                                             "61[1-3]6364::f",
                                             "(B)6?62!(6464){-5}(W)",
                                             "6162{500}(63|6364|2?)"};
    static const char UNIT[] = "abcd a\0b\0 \0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0";
    byte_list text = {0};
    while (text.length < (round < 2 ? SHORT_TEXT : SHARED_TEXT))
        byte_list_collect(UNIT, sizeof UNIT - 1, &text);
    hayrake_program program = {20, &(hayrake_section){10, 2000}, 1};
    hayrake_wildcard_options options = {.syntax = HAYRAKE_SIGNATURES,
                                        .flags = HAYRAKE_PROGRAM_OFFSETS |
                                                 (round > 0 ? HAYRAKE_ONCE : 0)};
    build_and_search(tries, (hayrake_strings){SIGNATURES, NULL, COUNT_OF(SIGNATURES)}, options,
                     &text, &program);
    byte_list_free(&text);
}

TEST(any_allocation_for_signatures_may_fail)
{
    for (size_t round = 0; round < 3; round++)
        assert_true(test_survives_failures(play_signatures, round) > 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_allocation_for_motifs_may_fail),
        cmocka_unit_test(any_allocation_for_signatures_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
