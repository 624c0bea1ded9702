/* Turning on case, a map, lookalikes, spaces, repeats or noise loses no match. This needs no
 * reference: two matchers are compared. The exceptions are those that docs/folding.md lists.
 * An argument gives other seeds. */
#include "properties.h"
#include "reference.h"
#include "support/rng.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

enum {
    CASE = HAYRAKE_IGNORE_CASE,
    NORMAL = HAYRAKE_NORMALIZE | HAYRAKE_IGNORE_ACCENTS,
    NOISE = HAYRAKE_IGNORE_NOISE,
    REPEATS = HAYRAKE_IGNORE_REPEATS,
    LOOKALIKES = HAYRAKE_LOOKALIKES,
    MAP = 2 * HAYRAKE_LOOKALIKES,
    OPTION_SETS = 2 * MAP,
    MOST_PIECES = 12,
    SPELLINGS = 8,
};

static uint64_t seed;

/* Each row holds spellings that some options make alike, or their usual neighbours. */
static const char *const ROWS[][SPELLINGS] = {
    {"a", "A", "а", "А", "Ａ", "α", "ⓐ", "𝐚"},
    {"e", "é", "e\u0301", "É", "ệ", "ê\u0323", "е", "ё"},
    {"s", "S", "ß", "ss", "ſ", "ѕ", "ẞ", "f"},
    {"i", "I", "İ", "ı", "ﬁ", "і", "l", "ﬂ"},
    {"m", "M", "rn", "М", "м", "ｍ", "™", "tm"},
    {"o", "O", "0", "ø", "Ø", "о", "σ", "ς"},
    {"x", "×", "х", "Х", "n", "Ν", "N", "ν"},
    {"в", "В", "B", "b", "б", "з", "3", "й"},
    {"ᾳ", "αι", "α\u0345", "ᾴ", "ᾳ\u0301", "Α", "ι", "ϲ"},
    {" ", "  ", "\t", "\n", "\r\n", "\u00a0", "\u3000", "\u2028"},
    {"-", "—", "'", "’", ".", "，", "_", "ʼ"},
    {"\u200b", "\u200d", "\u00ad", "\u2060", "\ufeff", "\u3164", "*", "·"},
    {"❤", "❤\ufe0f", "1\ufe0f\u20e3", "👍🏽", "👩\u200d💻", "🇫🇷", "1", "☺\ufe0e"},
    {"\u0301", "\u0323", "\u0308", "\u20dd", "\u0489", "\u0338", "\u1ab0", "\u0344"},
    {"苹", "蘋", "果", "日", "⽇", "㈱", "株", "(株)"},
    {"カ", "ガ", "ｶ", "ｶﾞ", "カ\u3099", "ー", "か", "っ"},
    {"가", "각", "\u1100\u1161", "\u1100\u1161\u11a8", "ㅋ", "ㅠ", "하", "㉮"},
    {"ك", "ك\u064e", "ت", "ـ", "ب\u0651\u064e", "أ", "ﻻ", "ا"},
    {"ש", "ש\u05b8\u05c1", "\ufb2a", "ל", "ו", "י", "ס", "־"},
    {"क", "का", "क्", "क़", "\u0958", "कि", "र्\u200d", "य"},
    {"ก", "กิ", "ก้", "กำ", "กุ่", "ๆ", "๐", "น"},
};

/* Each is for a character that no option changes, or else for a capital; none leads to another. */
static const char *const MAP_ROWS[][2] = {
    {"m", "rn"}, {"蘋", "苹"}, {"S", "z"}, {"か", "カ"}, {"1", "7"}};

typedef struct {
    const char *pieces[MOST_PIECES];
    size_t rows[MOST_PIECES], count;
} spelling;

static byte_list join(const spelling *text)
{
    byte_list bytes = {0};
    for (size_t i = 0; i < text->count; i++)
        byte_list_collect(text->pieces[i], strlen(text->pieces[i]), &bytes);
    return bytes;
}

static spelling make_text(test_rng *rng)
{
    size_t rows[] = {rng_below(rng, COUNT_OF(ROWS)), rng_below(rng, COUNT_OF(ROWS)),
                     rng_between(rng, 9, 13)};
    spelling text = {.count = rng_between(rng, 1, MOST_PIECES)};
    for (size_t i = 0; i < text.count; i++) {
        bool again = i > 0 && rng_one_in(rng, 5);
        text.rows[i] = again ? text.rows[i - 1] : rows[rng_below(rng, COUNT_OF(rows))];
        text.pieces[i] = again ? text.pieces[i - 1] : ROWS[text.rows[i]][rng_below(rng, SPELLINGS)];
    }
    return text;
}

/* A part of the text, with some pieces respelled or left out. */
static spelling make_pattern(const spelling *text, test_rng *rng)
{
    spelling pattern = {0};
    size_t first = rng_below(rng, text->count);
    for (size_t i = first, end = first + rng_between(rng, 1, 4); i < end && i < text->count; i++)
        if (i == first || !rng_one_in(rng, 8))
            pattern.pieces[pattern.count++] = rng_one_in(rng, 3)
                                                  ? ROWS[text->rows[i]][rng_below(rng, SPELLINGS)]
                                                  : text->pieces[i];
    return pattern;
}

static bool holds_any(const byte_list *text, const char *listed)
{
    for (const char *at = listed; *at; at += strcspn(at, " ") + 1) {
        char one[8] = {0};
        memcpy(one, at, strcspn(at, " "));
        if (strstr(text->bytes, one))
            return true;
    }
    return false;
}

static bool starts_with_mark(const byte_list *pattern)
{
    characters decoded = decode(&(recipe){0}, pattern->bytes, pattern->length, false);
    size_t at = 0;
    while (at + 1 < decoded.count && (icu_is_noise(decoded.items[at].code)))
        at++;
    bool is_mark = icu_is_mark(decoded.items[at].code);
    free(decoded.items);
    return is_mark;
}

static bool has_all(unsigned options, unsigned wanted)
{
    return (options & wanted) == wanted;
}

/* `both` is the pattern and the text. */
static bool is_listed_exception(unsigned options, unsigned added, const byte_list *pattern,
                                const byte_list *both)
{
    static const struct {
        unsigned options, with_any, added;
        const char *listed;
    } exceptions[] = {
        {NOISE | HAYRAKE_WHOLE_WORDS, 0, NOISE, "_ \u3164 "},
        {NOISE, NORMAL, NOISE, "™ "},
        {NOISE | LOOKALIKES, 0, LOOKALIKES, "× "},
        {CASE | LOOKALIKES, 0, CASE, "Ν ſ "},
        {REPEATS | LOOKALIKES, 0, LOOKALIKES | CASE, "б з ʼ "},
        {NOISE | LOOKALIKES | HAYRAKE_WHOLE_WORDS, 0, LOOKALIKES | NOISE, "ʼ "},
        {REPEATS, NORMAL, REPEATS, "\u0345 "}, /* a mark that a letter can match */
        {LOOKALIKES, NORMAL, LOOKALIKES, "ϲ "},
        {REPEATS | MAP, 0, MAP | CASE | LOOKALIKES, "m M ｍ м М ™ "},
        {REPEATS | CASE, 0, CASE, "ᾳ ᾴ \u0345 İ ﬁ ﬂ "},
    };
    for (size_t i = 0; i < COUNT_OF(exceptions); i++)
        if (has_all(options, exceptions[i].options) && (added & exceptions[i].added) &&
            (!exceptions[i].with_any || (options & exceptions[i].with_any)) &&
            holds_any(both, exceptions[i].listed))
            return true;
    return (options & (NOISE | REPEATS)) && starts_with_mark(pattern);
}

/* False if nothing is left of the pattern. */
static bool search(unsigned options, const byte_list *pattern, const byte_list *text,
                   match_list *found)
{
    recipe source = {.flags = options & (MAP - 1)};
    for (size_t i = 0; (options & MAP) && i < COUNT_OF(MAP_ROWS); i++) {
        string_list_add(&source.map_from, MAP_ROWS[i][0], strlen(MAP_ROWS[i][0]));
        string_list_add(&source.map_to, MAP_ROWS[i][1], strlen(MAP_ROWS[i][1]));
    }
    hayrake_options given = recipe_options(&source);
    hayrake_matcher *matcher;
    hayrake_status status = hayrake_compile(&(const char *){pattern->bytes}, &pattern->length, 1,
                                            &given, &matcher, NULL);
    recipe_free(&source);
    if (status == HAYRAKE_ERROR_PATTERN)
        return false;
    assert_int_equal(
        hayrake_find(matcher, text->bytes, text->length, HAYRAKE_ALL, match_list_collect, found),
        HAYRAKE_OK);
    hayrake_free(matcher);
    return true;
}

static bool overlaps_any(hayrake_match match, const match_list *others)
{
    for (size_t i = 0; i < others->count; i++)
        if (others->items[i].start < match.start + match.length &&
            match.start < others->items[i].start + others->items[i].length)
            return true;
    return false;
}

/* Returns how many matches were shown to stay. */
static size_t try_adding(unsigned added, test_rng *rng)
{
    unsigned options = (unsigned)rng_below(rng, OPTION_SETS) | added;
    spelling pieces = make_text(rng);
    spelling part = make_pattern(&pieces, rng);
    byte_list text = join(&pieces);
    byte_list pattern = join(&part);
    byte_list both = join(&pieces);
    byte_list_collect(pattern.bytes, pattern.length, &both);
    match_list before = {0};
    match_list after = {0};
    size_t kept = 0;
    if (!is_listed_exception(options, added, &pattern, &both) &&
        search(options & ~added, &pattern, &text, &before) && before.count > 0 &&
        search(options, &pattern, &text, &after)) {
        for (; kept < before.count; kept++)
            if (!overlaps_any(before.items[kept], &after))
                fail_msg("adding to %#x the option %#x loses \"%s\" at %u in \"%s\"",
                         options & ~added, added, pattern.bytes, (unsigned)before.items[kept].start,
                         text.bytes);
    }
    match_list_free(&before);
    match_list_free(&after);
    byte_list_free(&text);
    byte_list_free(&pattern);
    byte_list_free(&both);
    return kept;
}

TEST(an_added_option_loses_no_match)
{
    enum { ROUNDS = 4000 };
    const unsigned added[] = {CASE, MAP, LOOKALIKES, HAYRAKE_LOOSE_SPACES, REPEATS, NOISE};
    for (size_t i = 0; i < COUNT_OF(added); i++) {
        test_rng rng = {seed * COUNT_OF(added) + i};
        size_t kept = 0;
        for (int round = 0; round < ROUNDS; round++)
            kept += try_adding(added[i], &rng);
        assert_true(kept > ROUNDS / 4);
    }
}

int main(int argc, char **argv)
{
    seed = argc > 1 ? strtoull(argv[1], NULL, 10) : 0;
    const struct CMUnitTest tests[] = {cmocka_unit_test(an_added_option_loses_no_match)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
