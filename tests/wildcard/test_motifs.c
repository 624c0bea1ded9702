/* Random motifs against a comparison at every position, and against the textbook table. */
#include "motifs.h"
#include "support/require.h"
#include "support/unit.h"
#include "wildcard/motif_index.h"
#include "wildcard/wildcard.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_MOTIFS = 6, LONGEST_MOTIF = 90, LONGEST_TEXT = 400 };

typedef struct {
    bool edits;
    size_t padding; /* bytes before the text that match nothing */
    size_t others;  /* more motifs, whose sites are not compared; enough make an index pay */
} trial;

typedef struct {
    size_t sites, indexes;
    uint64_t table_counts; /* a bit for each that an index had */
} coverage;

static void make_flanked_motif(test_rng *rng, char *motif, size_t length)
{
    char before[4], core[LONGEST_MOTIF - 10], after[4];
    make_motif(rng, before, rng_between(rng, 1, 3), 2);
    make_motif(rng, core, length, rng_between(rng, 1, 30));
    make_motif(rng, after, rng_between(rng, 1, 3), 2);
    if (rng_one_in(rng, 5)) /* repeats have many alignments that are as good */
        for (size_t i = rng_between(rng, 1, 3), period = i; i < length; i++)
            core[i] = core[i - period];
    char *end = motif + (rng_one_in(rng, 6) ? sprintf(motif, "<%s>", before) : 0);
    (void)sprintf(end, rng_one_in(rng, 6) ? "%s<%s>" : "%s%.0s", core, after);
}

static void note_indexes(const hayrake_wildcards *wildcards, coverage *covered)
{
    for (size_t i = 0; i < wildcards->motifs.indexes.count; i++, covered->indexes++)
        covered->table_counts |= UINT64_C(1) << wildcards->motifs.indexes.at[i].tables.count % 64;
}

static void check_random_case(test_rng *rng, trial kind, coverage *covered)
{
    size_t count = rng_between(rng, 1, MOST_MOTIFS);
    char(*spellings)[LONGEST_MOTIF] = checked_calloc(count + kind.others, sizeof *spellings);
    const char **motifs = checked_calloc(count + kind.others, sizeof *motifs);
    uint32_t allowed = kind.edits + (uint32_t)rng_below(rng, rng_one_in(rng, 6) ? 7 : 3);
    size_t length = kind.others > 0 ? 7 + 3 * allowed + rng_below(rng, 10) : allowed + 1;
    for (size_t i = 0; i < count + kind.others; i++) {
        if (i < count)
            make_flanked_motif(rng, spellings[i], length + rng_below(rng, 1 + 8 * i));
        else
            make_motif(rng, spellings[i], length, 100);
        motifs[i] = spellings[i];
    }
    hayrake_wildcard_options options = {.flags = rng_one_in(rng, 2) ? HAYRAKE_LINES : 0,
                                        .syntax = HAYRAKE_MOTIFS,
                                        .mismatches = kind.edits ? 0 : allowed,
                                        .edits = kind.edits ? allowed : 0};
    length = kind.padding + rng_below(rng, LONGEST_TEXT);
    char *text = checked_calloc(length + 1, 1);
    make_text(rng, motifs, count, text + kind.padding, length - kind.padding);

    size_t from = kind.padding > 0 ? kind.padding - LONGEST_MOTIF : 0;
    site_list expected = expected_sites(motifs, count, options, text, from, length);
    expected.patterns = count;
    covered->sites += expected.count;
    hayrake_wildcards *wildcards = compile_wildcards(motifs, count + kind.others, options);
    note_indexes(wildcards, covered);
    assert_sites(wildcards, text, length, &expected, rng);
    hayrake_wildcards_free(wildcards);
    free(text);
    free(motifs);
    free(spellings);
}

static coverage check_random_cases(uint64_t seed, int rounds, trial kind)
{
    test_rng rng = {seed};
    coverage covered = {0};
    for (int round = 0; round < rounds; round++) {
        trial drawn = kind;
        drawn.others >>= rng_below(&rng, 4);
        check_random_case(&rng, drawn, &covered);
    }
    return covered;
}

TEST(random_motifs_agree_with_brute_force)
{
    assert_true(check_random_cases(1, 400, (trial){.edits = false}).sites > 10000);
}

TEST(edits_agree_with_the_textbook_table)
{
    assert_true(check_random_cases(2, 300, (trial){.edits = true}).sites > 5000);
}

TEST(sites_across_a_refill_are_the_same)
{
    for (int edits = 0; edits < 2; edits++) {
        assert_true(check_random_cases(3, 30, (trial){edits, .padding = NEARLY_A_BUFFER}).sites >
                    100);
        assert_true(check_random_cases(4, 8, (trial){edits, NEARLY_A_BUFFER, 8000}).indexes > 2);
    }
}

TEST(large_sets_give_the_same_sites_through_an_index)
{
    for (int edits = 0; edits < 2; edits++) {
        coverage covered = check_random_cases(5, 80, (trial){edits, .others = 16000});
        assert_true(covered.sites > 300 && covered.indexes > 40);
        assert_true(__builtin_popcountll(covered.table_counts) >= 4);
    }
}

TEST(a_set_with_common_flanks_is_indexed_by_what_differs)
{
    enum { COUNT = 3000, COMPARED = 4, GUIDE = 20 };
    static const char BEFORE[] = "TATCTTGTGGAAAGGACGAAACACCGTTGACCAGTCAG";
    static char spellings[COUNT][LONGEST_MOTIF];
    static const char *motifs[COUNT];
    test_rng rng = {6};
    for (size_t i = 0; i < COUNT; i++) {
        char guide[GUIDE + 1];
        make_motif(&rng, guide, GUIDE, 1000);
        (void)sprintf(spellings[i], "%s%sGTTTTAGAGCTAGAA", BEFORE, guide);
        motifs[i] = spellings[i];
    }
    char text[2000];
    make_text(&rng, motifs, COMPARED, text, sizeof text);
    hayrake_wildcard_options options = {.syntax = HAYRAKE_MOTIFS, .edits = 3};
    hayrake_wildcards *wildcards = compile_wildcards(motifs, COUNT, options);
    assert_true(wildcards->motifs.indexes.count > 0);
    assert_in_range(wildcards->motifs.window_starts.at[0], strlen(BEFORE) - 2, strlen(BEFORE) + 2);
    site_list expected = expected_sites(motifs, COMPARED, options, text, 0, sizeof text);
    expected.patterns = COMPARED;
    assert_true(expected.count > 0);
    assert_sites(wildcards, text, sizeof text, &expected, &rng);
    hayrake_wildcards_free(wildcards);
}

static void assert_one_site(const char *motif, size_t edits, const char *text, hayrake_site site)
{
    hayrake_wildcards *wildcards = compile_wildcards(
        &motif, 1, (hayrake_wildcard_options){.syntax = HAYRAKE_MOTIFS, .edits = edits});
    site_list expected = {0};
    append_sites(&site, 1, &expected);
    assert_sites(wildcards, text, strlen(text), &expected, &(test_rng){1});
    hayrake_wildcards_free(wildcards);
}

TEST(one_occurrence_with_edits_is_one_site)
{
    assert_one_site("ACGTTGCAAGTC", 3, "GGGGACGTTGCAAGTCGGGG", (hayrake_site){4, 16, 0, 0});
    assert_one_site("ACGTTGCAAGTC", 2, "GGGGACGTTCAAGTCGGGG", (hayrake_site){4, 15, 0, 1});
    assert_one_site("ACGTTGCAAGTC", 2, "GGGGACGTTGTCAAGTCGGGG", (hayrake_site){4, 17, 0, 1});
    assert_one_site("ACGTTGCAAGTC", 2, "GTTGCAAGTC", (hayrake_site){0, 10, 0, 2});
}

TEST(a_wrong_base_at_an_end_is_a_substitution)
{
    assert_one_site("ACGTTGCAAGTC", 2, "GGGATCGTTGCAAGTACGGG", (hayrake_site){4, 16, 0, 2});
}

TEST(a_flank_takes_no_edit_and_moves_the_best_site)
{
    assert_one_site("ACGTTGCAAGTC<NGG>", 1, "ACGTTGCAAGTCATGG", (hayrake_site){0, 16, 0, 1});
}

TEST(a_motif_of_thousands_of_bases_has_its_mismatches_counted_to_the_end)
{
    enum { LENGTH = 3000 };
    test_rng rng = {3};
    static char motif[LENGTH + 1];
    static char text[LENGTH];
    for (size_t i = 0; i < LENGTH; i++)
        motif[i] = text[i] = "ACGT"[rng_below(&rng, 4)];
    text[0] = text[LENGTH / 2] = text[LENGTH - 1] = 'N';
    for (uint32_t allowed = 2; allowed <= HAYRAKE_MAX_MISMATCHES; allowed += 253) {
        hayrake_wildcards *wildcards = compile_wildcards(
            (const char *[]){motif}, 1,
            (hayrake_wildcard_options){.syntax = HAYRAKE_MOTIFS, .mismatches = allowed});
        site_list expected = {0};
        if (allowed >= 3)
            append_sites(&(hayrake_site){0, LENGTH, 0, 3}, 1, &expected);
        assert_sites(wildcards, text, LENGTH, &expected, &rng);
        hayrake_wildcards_free(wildcards);
    }
}

TEST(a_motif_of_thousands_of_bases_has_its_edits_counted)
{
    enum { LENGTH = 3000, SPACING = 30 };
    test_rng rng = {3};
    static char motif[LENGTH + 1];
    static char text[LENGTH + 1];
    size_t length = 0;
    for (size_t i = 0; i < LENGTH; i++) {
        motif[i] = "ACGT"[rng_below(&rng, 4)];
        if (i % SPACING != SPACING / 2)
            text[length++] = motif[i];
    }
    assert_one_site(motif, LENGTH / SPACING + 5, text,
                    (hayrake_site){0, length, 0, LENGTH / SPACING});
}

TEST(the_cost_tells_a_quick_search_from_a_slow_one)
{
    const char *motif = "ACGTTGCAAGTCGGAT";
    hayrake_wildcard_options options = {.syntax = HAYRAKE_MOTIFS};
    hayrake_wildcards *exact = compile_wildcards(&motif, 1, options);
    options.edits = 6;
    hayrake_wildcards *loose = compile_wildcards(&motif, 1, options);
    assert_true(hayrake_wildcards_cost(exact) > 0);
    assert_true(hayrake_wildcards_cost(loose) > 50 * hayrake_wildcards_cost(exact));
    hayrake_wildcards_free(exact);
    hayrake_wildcards_free(loose);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_motifs_agree_with_brute_force),
        cmocka_unit_test(edits_agree_with_the_textbook_table),
        cmocka_unit_test(sites_across_a_refill_are_the_same),
        cmocka_unit_test(large_sets_give_the_same_sites_through_an_index),
        cmocka_unit_test(a_set_with_common_flanks_is_indexed_by_what_differs),
        cmocka_unit_test(one_occurrence_with_edits_is_one_site),
        cmocka_unit_test(a_wrong_base_at_an_end_is_a_substitution),
        cmocka_unit_test(a_flank_takes_no_edit_and_moves_the_best_site),
        cmocka_unit_test(a_motif_of_thousands_of_bases_has_its_mismatches_counted_to_the_end),
        cmocka_unit_test(a_motif_of_thousands_of_bases_has_its_edits_counted),
        cmocka_unit_test(the_cost_tells_a_quick_search_from_a_slow_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
