/* Seeded texts and patterns, under every set of options, against the reference.
 * An argument gives other seeds. */
#include "support/unit.h"
#include "trial.h"

#include <stdlib.h>
#include <string.h>

static uint64_t seed;

/* Each family is a few spellings that some option makes alike or keeps apart. */
static const char *const FAMILIES[][6] = {
    {"a", "A", "@", "Ａ", "á", "a\u0301"},
    {"s", "S", "ß", "ẞ", "ſ", "ss"},
    {"e", "é", "\u0301", "\u0323", "ệ", "\u20d7"},
    {"f", "i", "ﬁ", "İ", "ı", "ﬃ"},
    {"苹", "蘋", "果", "的", "，", "𠀀"},
    {" ", "*", "-", "·", "\u200b", "😀"},
    {" ", "\n", "_", "1", "0", "o"},
    {"σ", "ς", "Σ", "ᾳ", "\u0345", "ι"},
    {"가", "각", "\u1100", "\u1161", "\u11a8", "ㄱ"},
    {"カ", "ガ", "ｶ", "ﾞ", "\u3099", "ー"},
    {"\xc3", "\xa9", "*", "é", "\xff", "\xc1\x83"},
    {"\xe8", "\x8b", "\xb9", "苹", "\xf0\x9f", "\x98\x80"},
    {"\xed\xa0\x80", "\xed", "\xa0\x80", "\xe0\x80\x80", "\xf4\x90\x80\x80", "\ud7ff"},
    {"\ufdfa", " ", "⑴", "(", "㍿", "´"},
    {"ก", "\u0e34", "ำ", "\U000e0100", "\u0483", "\ufe0f"},
    {"b", "æ", "Ж", "ж", "𐐀", "𐐨"},
    {"a", "b", " ", "a", "ab", "aa"},
    {"a", "aa", "t", " ", "-", "A"},
    {" ", "\n", "\t", "\u00a0", "\u3000", "a"},
    {"❤", "\ufe0f", "1", "\u20e3", "\u200d", "a"},
    {"ⓠ", "q", "™", "㈱", "⽇", "Ⓠ"},
    {"ك", "\u064e", "\u0651", "ـ", "أ", "ا"},
    {"ש", "\u05c1", "\u05b8", "ł", "ǿ", "o"},
    {"क", "\u093c", "\u094d", "\u093e", "\u0958", "\u200d"},
    {"е", "e", "Е", "ё", "в", "B"},
    {"’", "'", "×", "x", "—", "ʼ"},
    {"ν", "Ν", "ϲ", "ſ", "Ⅰ", "ం"},
    {"e", "é", "e\u0301", "ê", "\u0323", "\u0344"},
    {"하", "ㅎ", "ㅏ", "\u1112", "\u1161", "\u1160"},
};

typedef struct {
    const char *pieces[8];
    size_t count;
} alphabet;

static alphabet pick_alphabet(test_rng *rng)
{
    size_t families[] = {rng_below(rng, COUNT_OF(FAMILIES)), rng_below(rng, COUNT_OF(FAMILIES))};
    alphabet letters = {{rng_one_in(rng, 2) ? " " : "*"}, rng_between(rng, 3, 8)};
    for (size_t i = 1; i < letters.count; i++)
        letters.pieces[i] = FAMILIES[families[rng_one_in(rng, 3)]][rng_below(rng, 6)];
    return letters;
}

static void append(byte_list *text, const alphabet *letters, size_t count, test_rng *rng)
{
    for (; count > 0; count--) {
        const char *bytes = letters->pieces[rng_below(rng, letters->count)];
        byte_list_collect(bytes, strlen(bytes), text);
    }
}

enum { MOST_KEYS = 8 };

/* Some keys are made up, and some are cut from the text, even through a character. */
static void add_keys(const recipe *source, string_list *keys, const alphabet *letters,
                     const byte_list *text, size_t longest, test_rng *rng)
{
    for (size_t left = rng_between(rng, 1, MOST_KEYS); left > 0; left--) {
        byte_list key = {0};
        if (rng_one_in(rng, 3)) {
            size_t start = rng_below(rng, text->length);
            size_t length = rng_between(rng, 1, longest);
            byte_list_collect(text->bytes + start,
                              length < text->length - start ? length : text->length - start, &key);
        } else {
            append(&key, letters, rng_between(rng, 1, 3), rng);
        }
        trial_add_key(source, keys, key.bytes, key.length);
        byte_list_free(&key);
    }
}

static size_t try_text(unsigned options, const alphabet *letters, byte_list *text, size_t longest,
                       test_rng *rng)
{
    recipe source = trial_recipe(options, rng);
    add_keys(&source, &source.patterns, letters, text, longest, rng);
    if (options & TRIAL_ALLOWED)
        add_keys(&source, &source.allowed, letters, text, longest, rng);
    uint32_t rules[MOST_KEYS];
    for (size_t id = 0; id < MOST_KEYS; id++) {
        uint64_t bits = rng_next(rng);
        rules[id] = (uint32_t)(bits & bits >> 32) % (2 * HAYRAKE_RULE_END);
    }
    /* tests/core has the rules on plain bytes. */
    if ((options & (HAYRAKE_IGNORE_CASE | HAYRAKE_NORMALIZE | HAYRAKE_IGNORE_NOISE)) &&
        rng_one_in(rng, 4))
        source.rules = rules;
    size_t candidates = trial_run(&source, text->bytes, text->length, rng);
    recipe_free(&source);
    byte_list_free(text);
    return candidates;
}

TEST(every_set_of_options_agrees_with_the_reference)
{
    for (unsigned options = 0; options < TRIAL_OPTION_SETS; options++) {
        size_t candidates = 0;
        test_rng rng = {options + (uint64_t)TRIAL_OPTION_SETS * seed};
        for (int round = 0; candidates == 0 && round < 40; round++) {
            alphabet letters = pick_alphabet(&rng);
            byte_list text = {0};
            append(&text, &letters, rng_between(&rng, 1, 40), &rng);
            candidates += try_text(options, &letters, &text, 12, &rng);
        }
        assert_true(candidates > 0);
    }
}

/* Parts of the alphabet, of plain ASCII, of Chinese and of one repeated piece take turns. */
static byte_list long_text(const alphabet *letters, size_t length, test_rng *rng)
{
    static const alphabet ascii = {{"The ", "QUICK ", "fox,", "x", "Z[", "@`{"}, 6};
    static const alphabet chinese = {{"中", "文", "字", "。", "一二三四五", "x", "\u9fff", "䷀"},
                                     8};
    byte_list text = {0};
    while (text.length < length) {
        alphabet repeated = {{letters->pieces[rng_below(rng, letters->count)]}, 1};
        const alphabet *choices[] = {letters, letters, &ascii, &chinese, &repeated};
        size_t pieces = rng_between(rng, 1, rng_one_in(rng, 40) ? 3000 : 50);
        append(&text, choices[rng_below(rng, COUNT_OF(choices))], pieces, rng);
    }
    return text;
}

static void try_long_texts(int rounds, size_t length, size_t longest)
{
    test_rng rng = {length + seed};
    size_t candidates = 0;
    for (int round = 0; round < rounds; round++) {
        alphabet letters = pick_alphabet(&rng);
        byte_list text = long_text(&letters, length, &rng);
        /* Each option is set one time in four, since few options are the common case. */
        uint64_t options = rng_next(&rng);
        options &= options >> 32 & (TRIAL_OPTION_SETS - 1);
        candidates += try_text((unsigned)options, &letters, &text, longest, &rng);
    }
    assert_true(candidates > 0);
}

TEST(texts_of_many_words_agree_with_the_reference)
{
    try_long_texts(150, 1000, 40);
}

TEST(texts_of_many_blocks_agree_with_the_reference)
{
    try_long_texts(8, 80000, 300);
}

/* Chains of dozens of keys take other paths than short ones, and long spans another count. */
TEST(nested_patterns_agree_with_the_reference)
{
    static const alphabet units[] = {{{"s", "S", "ß", "-", "s\u0301"}, 5},
                                     {{"é", "É", "e\u0301", "-", "e"}, 5}};
    test_rng rng = {3};
    for (int round = 0; round < 12; round++) {
        const alphabet *letters = &units[round % 2];
        recipe source = {
            .flags = (uint32_t)(rng_next(&rng) & TRIAL_FLAGS & ~(uint32_t)HAYRAKE_WHOLE_WORDS)};
        byte_list text = {0};
        for (int count = 0; count < 70; count++) {
            append(&text, &(alphabet){{letters->pieces[0]}, 1}, rng_between(&rng, 1, 2), &rng);
            trial_add_key(&source, &source.patterns, text.bytes, text.length);
        }
        for (int turn = 0; turn < 4; turn++) {
            append(&text, letters, 2, &rng);
            append(&text, &(alphabet){{letters->pieces[rng_below(&rng, 3)]}, 1}, 50, &rng);
        }
        assert_true(trial_run(&source, text.bytes, text.length, &rng) > 0);
        recipe_free(&source);
        byte_list_free(&text);
    }
}

/* Every first byte beyond ASCII, with second bytes at each bound of UTF-8, complete or not. */
TEST(malformed_sequences_agree_with_the_reference)
{
    const uint8_t seconds[] = {0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0};
    byte_list text = {0};
    for (unsigned lead = 0x80; lead <= 0xFF; lead++) {
        for (size_t i = 0; i < 3 * COUNT_OF(seconds); i++) {
            const uint8_t bytes[] = {(uint8_t)lead, seconds[i / 3], 0x80, 0x80};
            byte_list_collect(bytes, 2 + i % 3, &text);
            byte_list_collect("x", 1, &text);
        }
    }
    test_rng rng = {4};
    for (int round = 0; round < 12; round++) {
        recipe source = {.flags = round % 3 ? HAYRAKE_IGNORE_CASE | HAYRAKE_IGNORE_NOISE : 0,
                         .surrogates = round % 2};
        string_list_add(&source.patterns, "\x80x", 2);
        string_list_add(&source.patterns, "x\xe0", 2);
        assert_true(trial_run(&source, text.bytes, text.length, &rng) > 0);
        recipe_free(&source);
    }
    byte_list_free(&text);
}

int main(int argc, char **argv)
{
    seed = argc > 1 ? strtoull(argv[1], NULL, 10) : 0;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_set_of_options_agrees_with_the_reference),
        cmocka_unit_test(nested_patterns_agree_with_the_reference),
        cmocka_unit_test(malformed_sequences_agree_with_the_reference),
        cmocka_unit_test(texts_of_many_words_agree_with_the_reference),
        cmocka_unit_test(texts_of_many_blocks_agree_with_the_reference),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
