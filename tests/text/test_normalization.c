/* Normalize against Unicode's own NormalizationTest.txt, which tests.cmake unpacks, and against ICU
 * on random rows of marks. */
#include "properties.h"
#include "support/collect.h"
#include "support/rng.h"
#include "support/unit.h"
#include "text/utf8.h"

#include <stdio.h>
#include <stdlib.h>

enum { FORMS = 5, NFKD = FORMS - 1, LEAST_ROWS = 18000 };

/* Digits around it keep a form from joining its neighbours, and from being nothing. */
static void add_form(string_list *list, const int32_t *codes, int32_t count)
{
    uint8_t bytes[HR_UTF8_MAX * ICU_MAX_CODES] = {'0'};
    size_t length = 1;
    for (int32_t i = 0; i < count; i++)
        length += hr_utf8_encode((uint32_t)codes[i], bytes + length);
    bytes[length++] = '9';
    string_list_add(list, (const char *)bytes, length);
}

static void read_forms(string_list *forms)
{
    FILE *file = fopen(NORMALIZATION_TEST, "r");
    assert_non_null(file);
    for (char line[1024]; fgets(line, sizeof line, file);) {
        char *at = line;
        for (int form = 0; form < FORMS && *line != '#' && *line != '@'; form++, at++) {
            int32_t codes[ICU_MAX_CODES];
            int32_t count = 0;
            while (*at != ';')
                codes[count++] = (int32_t)strtol(at, &at, 16);
            add_form(&forms[form], codes, count);
        }
    }
    assert_int_equal(fclose(file), 0);
    assert_true(forms[0].count > LEAST_ROWS);
}

static bool has_whole_match(const match_list *found, size_t pattern, size_t length)
{
    for (size_t i = 0; i < found->count; i++)
        if (found->items[i].pattern == pattern && found->items[i].length == length)
            return true;
    return false;
}

/* Each text folds to its decomposed form, and that finds all of it, also under other options. */
static void expect_equivalent(const string_list *texts, const string_list *decomposed)
{
    const uint32_t others[] = {0, HAYRAKE_IGNORE_CASE,
                               HAYRAKE_IGNORE_CASE | HAYRAKE_IGNORE_ACCENTS | HAYRAKE_LOOSE_SPACES};
    for (size_t set = 0; set < COUNT_OF(others); set++) {
        hayrake_options options = {.size = sizeof options,
                                   .flags = HAYRAKE_NORMALIZE | others[set]};
        hayrake_matcher *matcher = string_list_compile(decomposed, &options);
        for (size_t i = 0; i < texts->count; i++) {
            match_list found = {0};
            byte_list folded = {0};
            const char *text = texts->items[i];
            size_t length = texts->lengths[i];
            assert_int_equal(
                hayrake_find(matcher, text, length, HAYRAKE_ALL, match_list_collect, &found), 0);
            assert_int_equal(hayrake_fold(matcher, text, length, byte_list_collect, &folded), 0);
            if (!has_whole_match(&found, i, length) ||
                (set == 0 && (folded.length != decomposed->lengths[i] ||
                              memcmp(folded.bytes, decomposed->items[i], folded.length) != 0)))
                fail_msg("flags %#x, row %zu: %.*s", options.flags, i, (int)length, text);
            match_list_free(&found);
            byte_list_free(&folded);
        }
        hayrake_free(matcher);
    }
}

TEST(every_form_of_unicodes_test_file_matches)
{
    string_list forms[FORMS] = {0};
    read_forms(forms);
    for (int form = 0; form < FORMS; form++)
        expect_equivalent(&forms[form], &forms[NFKD]);
    for (int form = 0; form < FORMS; form++)
        string_list_free(&forms[form]);
}

TEST(random_rows_of_marks_are_sorted_as_icu_sorts_them)
{
    static const int32_t letters[] = {'a', 0x1EC7, 0x1FB7, 0x5E9, 0x628, 0x958, 0xFF76, 0xD558};
    static const int32_t marks[] = {0x301, 0x323, 0x328, 0x334,  0x344,  0x345,
                                    0x34F, 0x5B8, 0x5C1, 0x64E,  0x651,  0x93C,
                                    0x94D, 0xF71, 0xF73, 0xFF9E, 0x20DD, 0x1D165};
    string_list texts = {0};
    string_list decomposed = {0};
    test_rng rng = {1};
    for (int row = 0; row < 3000; row++) {
        int32_t codes[ICU_MAX_CODES] = {letters[rng_below(&rng, COUNT_OF(letters))]};
        int32_t count = (int32_t)rng_between(&rng, 2, rng_one_in(&rng, 10) ? 31 : 6);
        for (int32_t i = 1; i < count; i++)
            codes[i] = marks[rng_below(&rng, COUNT_OF(marks))];
        add_form(&texts, codes, count);
        count = icu_transform(ICU_NFKD, codes, count, codes);
        add_form(&decomposed, codes, count);
    }
    expect_equivalent(&texts, &decomposed);
    string_list_free(&texts);
    string_list_free(&decomposed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_of_unicodes_test_file_matches),
        cmocka_unit_test(random_rows_of_marks_are_sorted_as_icu_sorts_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
