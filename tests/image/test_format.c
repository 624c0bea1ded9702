/* What docs/format.md promises for good. format1.hrk must never be written again. */
#include "images.h"
#include "support/unit.h"
#include "text/utf8.h"

#include <inttypes.h>
#include <stdio.h>

#define FORMAT_1_FILE TEST_SOURCE_DIR "/format1.hrk"

/* What the file was compiled from. */
static hayrake_matcher *compile_format_1_source(void)
{
    hayrake_options options = {.size = sizeof options,
                               .flags = HAYRAKE_IGNORE_CASE | HAYRAKE_WHOLE_WORDS,
                               .max_ignored = 2,
                               .labels = {(const char *[]){"pronoun", NULL, "", "street"}, NULL, 4},
                               .allowed = {(const char *[]){"she sells"}, NULL, 1},
                               .ignored = {(const char *[]){"*"}, NULL, 1},
                               .map_from = {(const char *[]){"3"}, NULL, 1},
                               .map_to = {(const char *[]){"e"}, NULL, 1}};
    hayrake_matcher *matcher;
    const char *patterns[] = {"he", "she", "hers", "Straße"};
    assert_int_equal(hayrake_compile(patterns, NULL, 4, &options, &matcher, NULL), HAYRAKE_OK);
    return matcher;
}

static void assert_finds(const hayrake_matcher *matcher, const char *text, match_list expected)
{
    match_list found = {0};
    assert_int_equal(
        hayrake_find(matcher, text, strlen(text), HAYRAKE_ALL, match_list_collect, &found),
        HAYRAKE_OK);
    assert_true(match_list_equal(&expected, &found));
    match_list_free(&found);
}

static void assert_is_format_1_matcher(const hayrake_matcher *matcher)
{
    hayrake_match expected[] = {{0, 2, 0}, {13, 5, 1}, {25, 7, 3}, {40, 4, 2}};
    assert_finds(matcher, "H3 she sells sh**e h***e STRASSE ushers hers",
                 (match_list){expected, COUNT_OF(expected), 0});
    size_t length;
    assert_memory_equal(hayrake_label(matcher, 3, &length), "street", 6);
    assert_int_equal(length, 6);
    assert_null(hayrake_label(matcher, 1, &length));
    assert_non_null(hayrake_label(matcher, 2, &length));
    assert_int_equal(length, 0);
}

static byte_list read_format_1_file(void)
{
    byte_list image = {0};
    FILE *file = fopen(FORMAT_1_FILE, "rb");
    assert_non_null(file);
    char bytes[4096];
    for (size_t length; (length = fread(bytes, 1, sizeof bytes, file)) > 0;)
        byte_list_collect(bytes, length, &image);
    assert_int_equal(fclose(file), 0);
    return image;
}

TEST(a_file_of_format_1_opens)
{
    hayrake_matcher *matcher;
    assert_int_equal(hayrake_load_file(FORMAT_1_FILE, NULL, &matcher, NULL), HAYRAKE_OK);
    assert_is_format_1_matcher(matcher);
    hayrake_free(matcher);
}

TEST(unknown_tables_are_rebuilt_from_the_source_part)
{
    byte_list image = read_format_1_file();
    size_t length;
    char *tables = (char *)image_section(&image, HR_SOURCE_SECTIONS, &length);
    memset(tables, 0xA5, (size_t)(image.bytes + image.length - tables));
    image_header(&image)->tables_version = ~HR_TABLES_VERSION;
    image_seal(&image);
    for (uint32_t flags = 0; flags <= (HAYRAKE_TRUSTED | HAYRAKE_COPY); flags++) {
        hayrake_load_options options = {.size = sizeof options, .flags = flags};
        hayrake_matcher *matcher;
        assert_int_equal(hayrake_load(image.bytes, image.length, &options, &matcher, NULL),
                         HAYRAKE_OK);
        assert_is_format_1_matcher(matcher);
        hayrake_free(matcher);
    }
    byte_list_free(&image);
}

TEST(the_source_part_is_still_written_as_in_format_1)
{
    byte_list old = read_format_1_file();
    hayrake_matcher *matcher = compile_format_1_source();
    byte_list fresh = image_of(matcher);
    assert_int_equal(image_header(&fresh)->format, 1);
    for (size_t i = 0; i < HR_SOURCE_SECTIONS; i++) {
        size_t old_length;
        size_t fresh_length;
        const uint8_t *old_bytes = image_section(&old, i, &old_length);
        const uint8_t *fresh_bytes = image_section(&fresh, i, &fresh_length);
        assert_int_equal(fresh_length, old_length);
        assert_memory_equal(fresh_bytes, old_bytes, old_length);
        assert_int_equal(hr_sections[i].part, HR_SOURCE);
    }
    assert_int_not_equal(hr_sections[HR_SOURCE_SECTIONS].part, HR_SOURCE);
    hayrake_free(matcher);
    byte_list_free(&old);
    byte_list_free(&fresh);
}

TEST(an_image_written_from_the_documentation_opens)
{
    // clang-format off
    static _Alignas(8) const uint8_t image[328] = {
        0x89, 'H', 'R', 'K', '\r', '\n', 0x1A, '\n',
        [8] = 1,                                   /* format */
        [16] = 328 % 256, 328 / 256,               /* length */
        [32] = 13,                                 /* sections */
        [40] = 5 + 16, [48] = 3 * 4,               /* the lengths of the first two */
        [192] = 'h', 'e', 's', 'h', 'e',           /* the patterns' bytes ... */
        [256] = 0, [260] = 2, [264] = 5,           /* ... and offsets */
        [320] = 0x84, 0xF5, 0x0A, 0x1E, 0xC2, 0xA5, 0x7B, 0xA5 /* from xxh64sum */
    };
    // clang-format on
    hayrake_matcher *matcher;
    assert_int_equal(hayrake_load(image, sizeof image, NULL, &matcher, NULL), HAYRAKE_OK);
    assert_finds(matcher, "ushers", (match_list){(hayrake_match[]){{1, 3, 1}, {2, 2, 0}}, 2, 0});
    hayrake_free(matcher);
}

/* Saved keys are folded, so they also go stale when any character folds in a new way. */
static void add_folding(byte_list *all, uint32_t flags)
{
    byte_list characters = {0};
    for (uint32_t code = 0x80; code < 0x30000; code++) {
        uint8_t bytes[HR_UTF8_MAX];
        byte_list_collect(bytes, hr_utf8_encode(code, bytes), &characters);
    }
    hayrake_options options = {.size = sizeof options, .flags = flags};
    hayrake_matcher *matcher = string_list_compile(&(string_list){0}, &options);
    assert_int_equal(
        hayrake_fold(matcher, characters.bytes, characters.length, byte_list_collect, all),
        HAYRAKE_OK);
    hayrake_free(matcher);
    byte_list_free(&characters);
}

/* Being the same on every machine, it also shows that images do not depend on the CPU. */
TEST(the_tables_version_is_the_fingerprint_of_the_tables)
{
    byte_list all = {0};
    bool used[HR_MOST_SECTIONS] = {false};
    for (size_t i = 0; i < SPECIMENS; i++) {
        specimen source = specimen_make(i);
        byte_list image = image_of_specimen(&source);
        image_header(&image)->tables_version = 0;
        byte_list_collect(image.bytes, image.length - sizeof(uint64_t), &all);
        for (size_t section = 0, length; section < hr_section_count; section++) {
            image_section(&image, section, &length);
            used[section] |= length > 0;
        }
        byte_list_free(&image);
        specimen_free(&source);
    }
    for (size_t section = 0; section < hr_section_count; section++)
        /* Only a huge automaton has `failure`; forged images cover that. */
        if (!used[section] &&
            hr_sections[section].at != offsetof(hayrake_matcher, automaton.failure))
            fail_msg("no specimen in images.c uses section %zu; add one that does", section);
    add_folding(&all, HAYRAKE_IGNORE_CASE | HAYRAKE_NORMALIZE);
    add_folding(&all, HAYRAKE_IGNORE_NOISE);

    hr_checksum sum = hr_checksum_start();
    hr_checksum_add(&sum, (const uint8_t *)all.bytes, all.length - all.length % HR_IMAGE_ALIGNMENT);
    uint32_t fingerprint = (uint32_t)hr_checksum_value(&sum) | 1;
    byte_list_free(&all);
    if (fingerprint != HR_TABLES_VERSION)
        fail_msg("the tables have changed: set HR_TABLES_VERSION in src/image/image.h to "
                 "0x%08" PRIX32 "u",
                 fingerprint);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_of_format_1_opens),
        cmocka_unit_test(unknown_tables_are_rebuilt_from_the_source_part),
        cmocka_unit_test(the_source_part_is_still_written_as_in_format_1),
        cmocka_unit_test(an_image_written_from_the_documentation_opens),
        cmocka_unit_test(the_tables_version_is_the_fingerprint_of_the_tables),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
