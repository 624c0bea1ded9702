/* Every code point against ICU. */
#include "reference.h"
#include "support/unit.h"
#include "text/folder.h"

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

TEST(every_code_point_has_the_properties_that_icu_gives_it)
{
    for (int32_t code = 0; code < CODE_POINTS; code++) {
        uint32_t ours = (uint32_t)code;
        if (known_to_both(code) && (hr_has(ours, HR_NOISE) != reference_is_noise(code) ||
                                    hr_has(ours, HR_MARK) != reference_is_mark(code) ||
                                    hr_has(ours, HR_WORD) != reference_is_word(code) ||
                                    hr_has(ours, HR_UNSPACED) != reference_is_unspaced(code)))
            fail_msg("U+%04X", ours);
    }
}

/* Each character of a block, with a NUL after it so that a difference cannot slip sideways. */
static byte_list spell_block(int32_t first, int32_t count)
{
    byte_list text = {0};
    for (int32_t code = first; code < first + count; code++) {
        uint8_t bytes[HR_UTF8_MAX + 1] = {0};
        if (known_to_both(code))
            byte_list_collect(bytes, hr_utf8_encode((uint32_t)code, bytes) + 1, &text);
    }
    return text;
}

TEST(every_code_point_folds_as_icu_says)
{
    enum { BLOCK = 1024, FOLDINGS = 4 };
    const uint32_t flags[FOLDINGS] = {
        HAYRAKE_IGNORE_CASE,
        HAYRAKE_NORMALIZE,
        HAYRAKE_IGNORE_CASE | HAYRAKE_NORMALIZE | HAYRAKE_IGNORE_NOISE,
        HAYRAKE_IGNORE_CASE | HAYRAKE_IGNORE_ACCENTS,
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

/* The shortcuts for texts are tables of their own, and buffers are sized by the greatest growth. */
TEST(the_shortcuts_and_bounds_hold_for_every_code_point)
{
    for (uint32_t flags = HAYRAKE_IGNORE_CASE; flags < HAYRAKE_WHOLE_WORDS; flags++) {
        const hr_strings none = {0};
        const hayrake_allocator allocator = {0};
        hr_fold_options options = {flags, 0, &none, &none, &none};
        hr_folder folder;
        assert_int_equal(hr_folder_init(&folder, &options, &allocator, NULL), HAYRAKE_OK);
        for (uint32_t code = 0x80; folder.bmp.at && code < 0x30000; code++) {
            uint8_t original[HR_UTF8_MAX];
            uint8_t bytes[HR_MAX_FOLDED_CHARACTER];
            uint32_t length = hr_utf8_encode(code, original);
            hr_folded folded = hr_fold_character(&folder, code, bytes);
            bool changed = folded.length != length || memcmp(bytes, original, length) != 0;
            if (folded.length * HR_MAX_MAP_BYTES > length * HR_MAX_FOLDED_CHARACTER)
                fail_msg("U+%04X grows too much", code);
            if (code >= HR_BMP)
                continue;
            hr_fold_block block = folder.bmp.at[code / 64];
            if ((block.changed >> code % 64 & 1) != changed ||
                (block.ignored >> code % 64 & 1) != folded.ignored)
                fail_msg("flags %#x, U+%04X", flags, code);
        }
        hr_folder_free(&folder, &allocator);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_code_point_has_the_properties_that_icu_gives_it),
        cmocka_unit_test(every_code_point_folds_as_icu_says),
        cmocka_unit_test(every_code_point_folds_alike_in_a_text_and_in_a_pattern),
        cmocka_unit_test(the_shortcuts_and_bounds_hold_for_every_code_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
