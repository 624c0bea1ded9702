/* Prints a fingerprint of the saved bytes and the results of many seeded matchers, which `make
 * test-ports` compares with those of the native build. That build is held against ICU and the
 * oracle, so a port that agrees with it is right, and reads the tables that it saves. */
#include "../core/families.h"
#include "support/require.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { FAMILY_ROUNDS = 4, TEXT_ROUNDS = 512, TEXT_PIECES = 2000, PATTERNS = 12 };

/* clang-format off */
static const char *const PIECES[] = {
    "a", "A", "aa", "b", "l", "1", "0", " ", "\n", "-", "'", "’", "é", "É", "\u0301", "\u0323", "ß",
    "ł", "а", "İ", "ﬁ", "ⓠ", "™", "中", "，", "Ａ", "가", "\u11a8", "ب", "\u064e", "😀", "\ufe0f",
    "\u200b", "\x80", "\xe4\xb8", "\xed\xa0\x80"};
/* clang-format on */

/* FNV-1a. */
static int add_bytes(const void *bytes, size_t length, void *context)
{
    uint64_t *hash = context;
    for (size_t i = 0; i < length; i++)
        *hash = (*hash ^ ((const uint8_t *)bytes)[i]) * 0x100000001B3;
    return 0;
}

static int add_matches(const hayrake_match *matches, size_t count, void *hash)
{
    return add_bytes(matches, count * sizeof *matches, hash);
}

static void print_fingerprints(const hayrake_matcher *matcher, const byte_list *text)
{
    uint64_t saved = 0, found = 0, masked = 0;
    hayrake_scanner_options options = {.size = sizeof options, .flags = HAYRAKE_CHAR_OFFSETS};
    hayrake_scanner *scanner;
    REQUIRE(hayrake_save(matcher, add_bytes, &saved) == HAYRAKE_OK);
    REQUIRE(hayrake_scanner_new(matcher, &options, &scanner, NULL) == HAYRAKE_OK);
    for (hayrake_mode mode = HAYRAKE_ALL; mode <= HAYRAKE_EARLIEST; mode++) {
        REQUIRE(hayrake_begin_find(scanner, mode, add_matches, &found) == HAYRAKE_OK);
        REQUIRE(hayrake_finish(scanner, text->bytes, text->length) == HAYRAKE_OK);
    }
    REQUIRE(hayrake_begin_mask(scanner, NULL, 0, add_bytes, &masked) == HAYRAKE_OK);
    REQUIRE(hayrake_finish(scanner, text->bytes, text->length) == HAYRAKE_OK);
    hayrake_scanner_free(scanner);
    printf("saved %016" PRIx64 " found %016" PRIx64 " masked %016" PRIx64 "\n", saved, found,
           masked);
}

static void append_pieces(byte_list *text, size_t count, test_rng *rng)
{
    for (; count > 0; count--) {
        const char *piece = PIECES[rng_below(rng, sizeof PIECES / sizeof *PIECES)];
        byte_list_collect(piece, strlen(piece), text);
    }
}

/* Each pattern begins with a letter, so that none folds to nothing. */
static sample draw_text_sample(test_rng *rng)
{
    sample drawn = {0};
    for (size_t i = 0; i < PATTERNS; i++) {
        byte_list pattern = {0};
        byte_list_collect(&"abl"[i % 3], 1, &pattern);
        append_pieces(&pattern, i / 3, rng);
        string_list_add(&drawn.patterns, pattern.bytes, pattern.length);
        byte_list_free(&pattern);
    }
    append_pieces(&drawn.text, TEXT_PIECES, rng);
    return drawn;
}

static void print_sample(const char *kind, size_t round, sample drawn, uint32_t flags)
{
    hayrake_options options = {.size = sizeof options, .flags = flags};
    hayrake_matcher *matcher = string_list_compile(&drawn.patterns, &options);
    printf("%s %zu: ", kind, round);
    print_fingerprints(matcher, &drawn.text);
    hayrake_free(matcher);
    sample_free(&drawn);
}

int main(void)
{
    const uint32_t every_flag = 2 * HAYRAKE_LOOKALIKES - 1;
    for (size_t i = 0; i < FAMILY_COUNT * FAMILY_ROUNDS; i++)
        print_sample("family", i, families[i / FAMILY_ROUNDS].draw(i, &(test_rng){i}), 0);
    for (uint32_t i = 0; i < TEXT_ROUNDS; i++)
        print_sample("text", i, draw_text_sample(&(test_rng){i}), i & every_flag);
    return fflush(stdout) != 0;
}
