/* What docs/format.md promises of format 2. format2.hrk must never be written again. */
#include "images.h"
#include "support/unit.h"

enum { WORD_CHARACTERS, CONDITIONS = 2, IDS };

/* What the file was made from. */
static hayrake_matcher *edit_format_2_source(void)
{
    hayrake_options options = {
        .size = sizeof options,
        .flags = HAYRAKE_IGNORE_CASE | HAYRAKE_LOOSE_SPACES,
        .labels = {(const char *[]){"field", "pet", "city", "language"}, NULL, 4},
        .word_characters = {(const char *[]){"+"}, NULL, 1},
        .rules = (uint32_t[]){HAYRAKE_RULE_CASE, 0, 0, HAYRAKE_RULE_WORD},
        .groups = (uint32_t[]){0, 1, 70000, 0}};
    const char *patterns[] = {"IT", "cat", "big apple", "C"};
    hayrake_changes changes = {sizeof changes,
                               {(const char *[]){"bye"}, NULL, 1},
                               .rules = (uint32_t[]){HAYRAKE_RULE_END},
                               .removed = (uint32_t[]){1},
                               .removed_count = 1};
    hayrake_matcher *matcher;
    hayrake_matcher *edited;
    assert_ok(hayrake_compile(patterns, NULL, 4, &options, &matcher, NULL));
    assert_ok(hayrake_edit(matcher, &changes, &edited, NULL));
    hayrake_free(matcher);
    return edited;
}

static byte_list fresh_image(void)
{
    hayrake_matcher *matcher = edit_format_2_source();
    byte_list image = image_of(matcher);
    hayrake_free(matcher);
    return image;
}

/* Takes the matcher. */
static void assert_is_format_2_matcher(hayrake_matcher *matcher)
{
    const char text[] = "it IT cat Big\n apple C++ c bye bye";
    hayrake_match expected[] = {{3, 2, 0}, {10, 10, 2}, {25, 1, 3}, {31, 3, 4}};
    match_list found = {0};
    assert_ok(hayrake_find(matcher, text, strlen(text), HAYRAKE_ALL, match_list_collect, &found));
    assert_true(match_list_equal(&(match_list){expected, COUNT_OF(expected), 0}, &found));
    assert_int_equal(hayrake_pattern_count(matcher), 5);
    assert_null(hayrake_pattern(matcher, 1, NULL));
    assert_int_equal(hayrake_group(matcher, 2), 70000);
    assert_memory_equal(hayrake_label(matcher, 3, NULL), "language", 8);
    assert_null(hayrake_label(matcher, 4, NULL));
    match_list_free(&found);
    hayrake_free(matcher);
}

TEST(a_file_of_format_2_opens)
{
    hayrake_matcher *matcher;
    assert_ok(hayrake_load_file(TEST_SOURCE_DIR "/format2.hrk", NULL, &matcher, NULL));
    assert_is_format_2_matcher(matcher);
}

static uint32_t *trailing_numbers(const byte_list *image, size_t section, size_t count)
{
    size_t length;
    size_t index = image_header(image)->sections - HR_FORMAT_2_SECTIONS + section;
    uint32_t *numbers = (uint32_t *)image_section(image, index, &length);
    assert_int_equal(length, count * sizeof *numbers);
    return numbers;
}

TEST(the_last_sections_are_as_documented_and_enough_to_rebuild_from)
{
    byte_list image = fresh_image();
    assert_int_equal(image_header(&image)->format, 2);
    assert_int_equal(image_header(&image)->rules, 1 | 6 | 16);
    assert_memory_equal(trailing_numbers(&image, WORD_CHARACTERS + 1, 2), ((uint32_t[]){0, 1}), 8);
    assert_memory_equal(trailing_numbers(&image, CONDITIONS, 4),
                        ((uint32_t[]){1, 70000 * 32, 6, 16}), 16);
    assert_memory_equal(trailing_numbers(&image, IDS, 5), ((uint32_t[]){0, 2, 3, 4, 5}), 20);
    image_header(&image)->tables_version = 0;
    image_seal(&image);
    hayrake_matcher *matcher;
    assert_ok(hayrake_load(image.bytes, image.length, NULL, &matcher, NULL));
    assert_is_format_2_matcher(matcher);
    byte_list_free(&image);
}

TEST(bad_rules_groups_and_ids_are_refused)
{
    const struct {
        size_t section, count, index;
        uint32_t value;
    } harms[] = {{CONDITIONS, 4, 1, HAYRAKE_RULE_START}, /* which the header does not list */
                 {CONDITIONS, 4, 1, HAYRAKE_MAX_GROUPS * 32},
                 {IDS, 5, 1, 0},
                 {IDS, 5, 2, 7},
                 {IDS, 5, 4, 4},
                 {IDS, 5, 4, UINT32_MAX}};
    for (size_t i = 0; i <= COUNT_OF(harms); i++) {
        byte_list image = fresh_image();
        if (i < COUNT_OF(harms))
            trailing_numbers(&image, harms[i].section, harms[i].count)[harms[i].index] =
                harms[i].value;
        else
            image_header(&image)->rules |= 32;
        image_seal(&image);
        hayrake_matcher *matcher;
        assert_int_equal(hayrake_load(image.bytes, image.length, NULL, &matcher, NULL),
                         HAYRAKE_ERROR_FORMAT);
        byte_list_free(&image);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_of_format_2_opens),
        cmocka_unit_test(the_last_sections_are_as_documented_and_enough_to_rebuild_from),
        cmocka_unit_test(bad_rules_groups_and_ids_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
