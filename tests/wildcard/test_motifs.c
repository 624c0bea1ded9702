/* Random motifs against a comparison at every position. */
#include "sites.h"
#include "support/require.h"
#include "support/unit.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_MOTIFS = 6, LONGEST_MOTIF = 70 };

/* Each code, and then the letters of a text that it matches. */
static const char *const IUPAC[] = {"AA",    "CC",    "GG",   "TTU",   "UTU", "RAG",
                                    "YCTU",  "SCG",   "WATU", "KGTU",  "MAC", "BCGTU",
                                    "DAGTU", "HACTU", "VACG", "NACGTU"};

static const char *letters_of(char code)
{
    size_t i = 0;
    while (IUPAC[i][0] != toupper(code))
        i++;
    return IUPAC[i] + 1;
}

static uint32_t count_mismatches(const char *motif, const char *text, uint32_t allowed)
{
    uint32_t count = 0;
    for (; *motif && count <= allowed; motif++, text++)
        count += *text == 0 || !strchr(letters_of(*motif), toupper((unsigned char)*text));
    return count;
}

/* The motifs are in order of length. */
static site_list brute_force(const char *const *motifs, size_t count, uint32_t allowed,
                             const char *text, size_t length)
{
    site_list sites = {0};
    for (size_t start = 0; start < length; start++) {
        for (uint32_t id = 0; id < count && start + strlen(motifs[id]) <= length; id++) {
            hayrake_site site = {start, start + strlen(motifs[id]), id,
                                 count_mismatches(motifs[id], text + start, allowed)};
            if (site.mismatches <= allowed)
                append_sites(&site, 1, &sites);
        }
    }
    return sites;
}

static char in_any_case(test_rng *rng, char letter)
{
    return (char)(rng_one_in(rng, 4) ? tolower(letter) : letter);
}

static void make_motif(test_rng *rng, char *motif, size_t length)
{
    size_t odds = rng_between(rng, 1, 12);
    for (size_t i = 0; i < length; i++) {
        size_t code = rng_below(rng, rng_one_in(rng, odds) ? COUNT_OF(IUPAC) : 4);
        motif[i] = in_any_case(rng, IUPAC[code][0]);
    }
    motif[length] = 0;
}

/* Copies of the motifs, spoiled here and there by another base or by any byte. */
static void make_text(test_rng *rng, const char *const *motifs, size_t count, char *text,
                      size_t length)
{
    const char *next = "";
    for (size_t i = 0; i < length; i++, next++) {
        if (*next == 0)
            next = motifs[rng_below(rng, count)];
        const char *letters = rng_one_in(rng, 12) ? "ACGTNN" : letters_of(*next);
        text[i] = in_any_case(rng, letters[rng_below(rng, strlen(letters))]);
        if (rng_one_in(rng, 100))
            text[i] = (char)rng_next(rng);
    }
}

static size_t check_random_case(test_rng *rng, size_t padding)
{
    char spellings[MOST_MOTIFS][LONGEST_MOTIF + 1];
    const char *motifs[MOST_MOTIFS];
    size_t count = rng_between(rng, 1, MOST_MOTIFS);
    uint32_t allowed = (uint32_t)rng_below(rng, rng_one_in(rng, 6) ? 9 : 3);
    for (size_t i = 0, length = allowed + 1; i < count; i++) {
        length += rng_below(rng, 11);
        make_motif(rng, spellings[i], length);
        motifs[i] = spellings[i];
    }
    size_t length = padding + rng_below(rng, 600);
    char *text = checked_calloc(length, 1);
    make_text(rng, motifs, count, text + padding, length - padding);

    site_list expected = brute_force(motifs, count, allowed, text, length);
    size_t sites = expected.count;
    hayrake_wildcards *wildcards = compile_wildcards(
        motifs, count, (hayrake_wildcard_options){.syntax = HAYRAKE_MOTIFS, .mismatches = allowed});
    assert_sites(wildcards, text, length, &expected, rng);
    hayrake_wildcards_free(wildcards);
    free(text);
    return sites;
}

TEST(random_motifs_agree_with_brute_force)
{
    test_rng rng = {1};
    size_t sites = 0;
    for (int round = 0; round < 400; round++)
        sites += check_random_case(&rng, 0);
    assert_true(sites > 10000);
}

TEST(sites_across_a_refill_agree_with_brute_force)
{
    test_rng rng = {2};
    size_t sites = 0;
    for (int round = 0; round < 30; round++)
        sites += check_random_case(&rng, NEARLY_A_BUFFER);
    assert_true(sites > 100);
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_motifs_agree_with_brute_force),
        cmocka_unit_test(sites_across_a_refill_agree_with_brute_force),
        cmocka_unit_test(a_motif_of_thousands_of_bases_has_its_mismatches_counted_to_the_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
