/* The kernels for human text, against the portable ones, which tests/text holds against ICU.
 * Usage: text_kernel_test KERNEL */
#include "support/kernels.h"
#include "support/require.h"
#include "support/rng.h"

#include <string.h>

enum { ROUNDS = 256, TEXT_PIECES = 1500 };

static const char *const PIECES[] = {"a",
                                     "A",
                                     "b",
                                     " ",
                                     "-",
                                     "0",
                                     "plain ASCII",
                                     "é",
                                     "É",
                                     "\u0301",
                                     "ß",
                                     "я",
                                     "Я",
                                     "中",
                                     "一",
                                     "，",
                                     "Ａ",
                                     "가",
                                     "😀",
                                     "\x80",
                                     "\xc1\x81",
                                     "\xe4\xb8",
                                     "\xe0\x9f\xbf",
                                     "\xed\xa0\x80",
                                     "\xf0\x8f\x80\x80",
                                     "\xf4\x90\x80\x80"};

static void append(byte_list *text, size_t count, test_rng *rng)
{
    for (; count > 0; count--) {
        const char *piece = PIECES[rng_below(rng, sizeof PIECES / sizeof *PIECES)];
        byte_list_collect(piece, strlen(piece), text);
    }
}

static match_list search(const char *kernel, uint32_t round, const byte_list *text)
{
    static const char *const words[] = {"a", "ab", "中", "ss", "é", "o", "\x80"};
    string_list patterns = {0};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        string_list_add(&patterns, words[i], strlen(words[i]));
    hayrake_options options = {.size = sizeof options,
                               .flags = round % 64 | round / 2 % 8 * HAYRAKE_LOOSE_SPACES};
    options.map_from = (hayrake_strings){(const char *[]){"0"}, NULL, round / 128};
    options.map_to = (hayrake_strings){(const char *[]){"o"}, NULL, round / 128};
    hayrake_scanner_options scanning = {.size = sizeof scanning, .flags = HAYRAKE_CHAR_OFFSETS};
    scanning.flags |= round / 64 % 2 ? HAYRAKE_SURROGATES : 0U;

    hayrake_matcher *matcher = compile_for_kernel(&patterns, &options, kernel);
    hayrake_scanner *scanner;
    match_list found = {0};
    REQUIRE(hayrake_scanner_new(matcher, &scanning, &scanner, NULL) == HAYRAKE_OK);
    REQUIRE(hayrake_begin_find(scanner, HAYRAKE_ALL, match_list_collect, &found) == HAYRAKE_OK);
    REQUIRE(hayrake_finish(scanner, text->bytes, text->length) == HAYRAKE_OK);
    hayrake_scanner_free(scanner);
    hayrake_free(matcher);
    string_list_free(&patterns);
    return found;
}

int main(int argc, char **argv)
{
    REQUIRE(argc == 2);
    for (uint32_t round = 0; round < ROUNDS; round++) {
        byte_list text = {0};
        append(&text, TEXT_PIECES, &(test_rng){round});
        match_list expected = search("portable", round, &text);
        match_list actual = search(argv[1], round, &text);
        REQUIRE(expected.count > 0 && match_list_equal(&expected, &actual));
        match_list_free(&expected);
        match_list_free(&actual);
        byte_list_free(&text);
    }
    return 0;
}
