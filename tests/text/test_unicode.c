/* Every code point against ICU. */
#include "properties.h"
#include "reference.h"
#include "support/unit.h"
#include "text/fold.h"
#include "text/folder_build.h"
#include "text/keep_case.h"

#include <unicode/uchar.h>

enum { CODE_POINTS = 0x110000 };

/* If ICU has another version of Unicode, only the characters of both can be compared. */
static bool known_to_both(int32_t code)
{
    UVersionInfo ours;
    UVersionInfo theirs;
    UVersionInfo age;
    u_versionFromString(ours, hr_unicode_version);
    u_getUnicodeVersion(theirs);
    u_charAge(code, age);
    return memcmp(ours, theirs, sizeof ours) == 0 ||
           (u_isdefined(code) && memcmp(age, ours, sizeof age) <= 0);
}

TEST(every_code_point_has_the_traits_that_icu_gives_it)
{
    static const struct {
        uint32_t trait;
        bool (*holds)(int32_t code);
    } traits[] = {
        {HR_NOISE, icu_is_noise},
        {HR_INVISIBLE, icu_is_invisible},
        {HR_MARK, icu_is_mark},
        {HR_LETTER, icu_is_letter},
        {HR_WORD, icu_is_word},
        {HR_WHITE_SPACE, icu_is_white_space},
        {HR_UNSPACED, icu_is_unspaced},
        {HR_ACCENT, icu_is_accent},
        {HR_ONE_LETTER_SYMBOL, icu_is_one_letter_symbol},
        {HR_NON_STARTER_FIRST, icu_starts_with_non_starter},
        {HR_NON_STARTER_LAST, icu_ends_with_non_starter},
    };
    for (int32_t code = 0; code < CODE_POINTS; code++) {
        uint32_t ours = hr_traits((uint32_t)code);
        if (!known_to_both(code))
            continue;
        assert_int_equal(ours >> HR_COMBINING_CLASS_SHIFT, u_getCombiningClass(code));
        for (size_t i = 0; i < COUNT_OF(traits); i++)
            if (((ours & traits[i].trait) != 0) != traits[i].holds(code))
                fail_msg("U+%04X, trait %#x", (unsigned)code, traits[i].trait);
    }
}

TEST(every_letter_is_recased_as_icu_says)
{
    for (int32_t code = 0; code < 0x20000; code++) {
        for (int upper = 0; upper < 2 && known_to_both(code) && icu_is_letter(code); upper++) {
            int32_t codes[ICU_MAX_CODES];
            uint8_t expected[HR_MAX_RECASED];
            size_t expected_length = 0;
            int32_t count = icu_transform(upper ? ICU_UPPER : ICU_TITLE, &code, 1, codes);
            for (int32_t i = 0; i < count; i++)
                expected_length += hr_utf8_encode((uint32_t)codes[i], expected + expected_length);

            uint8_t given[HR_UTF8_MAX];
            uint8_t actual[HR_MAX_RECASED];
            size_t length = hr_utf8_encode((uint32_t)code, given);
            hr_casing casing = upper ? HR_UPPER_CASE : HR_CAPITALISED;
            length = hr_recase_next(&casing, &(const char *){(const char *)given}, &length, actual);
            if (length != expected_length || memcmp(actual, expected, length) != 0)
                fail_msg("U+%04X", (unsigned)code);
        }
    }
}

/* Each character of a block, with a NUL after it so that a difference cannot slip sideways.
 * Past the first two planes, it leaves out what has no properties. */
static byte_list spell_block(int32_t first, int32_t count)
{
    byte_list text = {0};
    for (int32_t code = first; code < first + count; code++) {
        uint8_t bytes[HR_UTF8_MAX + 1] = {0};
        if (known_to_both(code) &&
            (code < 0x20000 || (u_isdefined(code) && u_charType(code) != U_PRIVATE_USE_CHAR)))
            byte_list_collect(bytes, hr_utf8_encode((uint32_t)code, bytes) + 1, &text);
    }
    return text;
}

TEST(every_code_point_folds_as_icu_says)
{
    enum { BLOCK = 1024, FOLDINGS = 7 };
    const uint32_t flags[FOLDINGS] = {
        HAYRAKE_IGNORE_CASE,
        HAYRAKE_NORMALIZE,
        HAYRAKE_IGNORE_CASE | HAYRAKE_NORMALIZE | HAYRAKE_IGNORE_NOISE,
        HAYRAKE_IGNORE_CASE | HAYRAKE_IGNORE_ACCENTS,
        HAYRAKE_LOOKALIKES | HAYRAKE_LOOSE_SPACES,
        HAYRAKE_LOOKALIKES | HAYRAKE_IGNORE_CASE | HAYRAKE_IGNORE_REPEATS,
        HAYRAKE_LOOKALIKES | HAYRAKE_IGNORE_CASE | HAYRAKE_IGNORE_ACCENTS | HAYRAKE_IGNORE_NOISE |
            HAYRAKE_LOOSE_SPACES | HAYRAKE_IGNORE_REPEATS,
    };
    for (int i = 0; i < FOLDINGS; i++) {
        recipe source = {.flags = flags[i]};
        hayrake_options options = recipe_options(&source);
        hayrake_matcher *matcher = string_list_compile(&source.patterns, &options);
        for (int32_t first = 0; first < CODE_POINTS; first += BLOCK) {
            byte_list text = spell_block(first, BLOCK);
            byte_list expected = reference_fold(&source, text.bytes, text.length);
            byte_list actual = {0};
            assert_int_equal(
                hayrake_fold(matcher, text.bytes, text.length, byte_list_collect, &actual), 0);
            if (actual.length != expected.length ||
                (actual.length > 0 && memcmp(actual.bytes, expected.bytes, actual.length) != 0))
                fail_msg("flags %#x, in the block from U+%04X", flags[i], (unsigned)first);
            byte_list_free(&text);
            byte_list_free(&expected);
            byte_list_free(&actual);
        }
        hayrake_free(matcher);
    }
}

/* A searched text is folded by other code than a pattern. If the two agree, a text occurs in
 * itself. */
TEST(every_code_point_folds_alike_in_a_text_and_in_a_pattern)
{
    enum { BLOCK = 256, END = 0x20000 };
    recipe source = {.flags = HAYRAKE_IGNORE_CASE | HAYRAKE_IGNORE_ACCENTS | HAYRAKE_IGNORE_NOISE};
    hayrake_options options = recipe_options(&source);
    for (int32_t first = 0; first < END; first += BLOCK) {
        byte_list text = spell_block(first, BLOCK);
        if (text.length == 0)
            continue;
        string_list_add(&source.patterns, text.bytes, text.length);
        hayrake_matcher *matcher = string_list_compile(&source.patterns, &options);
        hayrake_match match;
        assert_int_equal(hayrake_find_one(matcher, text.bytes, text.length, HAYRAKE_ALL, &match),
                         0);
        if (match.pattern != 0 || match.start + match.length != text.length)
            fail_msg("in the block from U+%04X", (unsigned)first);
        hayrake_free(matcher);
        string_list_free(&source.patterns);
        byte_list_free(&text);
    }
}

static void check_shortcuts(const hr_folder *folder, uint32_t code)
{
    uint8_t original[HR_UTF8_MAX];
    uint8_t bytes[HR_MAX_FOLDED];
    uint32_t length = hr_utf8_encode(code, original);
    uint32_t traits = hr_traits(code);
    hr_folded folded = hr_fold_alone(folder, code, bytes);
    bool changed = folded.length != length || memcmp(bytes, original, length) != 0;
    bool vouched = length == 3 && original[1] >= folder->sieve.sets.least_second[original[0] & 15];
    if (folded.length > 11 * length || (changed && (vouched || !(traits & folder->changing))) ||
        (vouched && (traits & folder->contextual)) ||
        (hr_treatment_of(folder, code) == HR_SKIP && folded.fate != HR_IGNORED))
        fail_msg("flags %#x, U+%04X", folder->flags, code);
    /* What is folded stays so, and groups have room for marks of two parts. */
    for (uint32_t at = 0; at < folded.length;) {
        uint8_t again[HR_MAX_FOLDED];
        hr_character part = hr_utf8_decode(bytes + at, folded.length - at, false);
        if (hr_fold_alone(folder, part.code, again).length != part.length ||
            memcmp(again, bytes + at, part.length) != 0)
            fail_msg("flags %#x, U+%04X folds further", folder->flags, code);
        at += part.length;
    }
    uint32_t parts[HR_MAX_PARTS];
    assert_true(!(traits & HR_NON_STARTER_FIRST) || hr_map(code, HR_TO_DECOMPOSITION, parts) <= 2);
}

/* Texts go by masks of traits and by the sieve, and buffers are sized by the greatest growth. */
TEST(the_shortcuts_and_bounds_hold_for_every_code_point)
{
    const uint32_t without_effect =
        HAYRAKE_IGNORE_ASCII_CASE | HAYRAKE_WHOLE_WORDS | HAYRAKE_IGNORE_REPEATS;
    for (uint32_t flags = HAYRAKE_IGNORE_CASE; flags < 2 * HAYRAKE_LOOKALIKES; flags++) {
        if (flags & without_effect)
            continue;
        const hr_strings none = {0};
        const hayrake_allocator allocator = {0};
        hr_fold_options options = {flags, 0, &none, &none, &none, &none, false};
        hr_folder folder;
        assert_int_equal(hr_folder_init(&folder, &options, &allocator, NULL), HAYRAKE_OK);
        assert_int_equal(hr_folder_memory(&folder), 0);
        for (uint32_t code = 0x80; code < 0x20000; code++)
            if (!hr_is_surrogate(code))
                check_shortcuts(&folder, code);
        hr_folder_free(&folder, &allocator);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_code_point_has_the_traits_that_icu_gives_it),
        cmocka_unit_test(every_letter_is_recased_as_icu_says),
        cmocka_unit_test(every_code_point_folds_as_icu_says),
        cmocka_unit_test(every_code_point_folds_alike_in_a_text_and_in_a_pattern),
        cmocka_unit_test(the_shortcuts_and_bounds_hold_for_every_code_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
