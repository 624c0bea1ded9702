/* What a front end of the reader relies on. The formats are tested through the command. */
#include "lists/lists.h"
#include "support/unit.h"
#include "support/workbook.h"

#include <stdlib.h>

/* Knows one legacy encoding, by the part that is Latin-1. */
static hl_outcome decode(void *context, hl_encoding encoding, hl_chunk source, hl_buffer *utf8)
{
    (void)context;
    if (strcmp(encoding.standard, "windows-1252") != 0)
        return HL_UNSUPPORTED;
    for (size_t at = 0; at < source.length; at++) {
        uint8_t byte = (uint8_t)source.bytes[at];
        char pair[] = {(char)(0xc0 | byte >> 6), (char)(byte & 0xbf)};
        if (!hl_append(utf8, byte < 0x80 ? (hl_chunk){source.bytes + at, 1} : (hl_chunk){pair, 2}))
            return HL_NO_MEMORY;
    }
    return HL_DONE;
}

static const hl_front_end camel_case = {(const char *const[]){"label_column", "labelColumn", NULL},
                                        ": ",
                                        "\"",
                                        ": true",
                                        ", ",
                                        .decode = decode};

TEST(notices_have_a_code_and_a_line_and_speak_as_the_front_end_does)
{
    hl_list list;
    assert_true(
        hl_read(&list, "", hl_chunk_of("# a b\n{a}|x\nb|y\n"), &(hl_options){0}, &camel_case));
    assert_int_equal(list.file.warning_count, 1);
    assert_string_equal(hl_code_name(list.file.warnings->code), "format");
    assert_int_equal(list.file.warnings->line, 2);
    assert_string_equal(list.file.warnings->message,
                        "\"{a}|x\" is read as one pattern; pass separator: \"|\", header: 0, "
                        "column: 1, labelColumn: 2, comments: true if it has columns, split: \"|\" "
                        "if it is several patterns, or else format: \"lines\"");
    hl_free(&list);
}

TEST(an_encoding_that_the_front_end_lacks_is_an_error)
{
    hl_list list;
    assert_false(
        hl_read(&list, "", hl_chunk_of("\xb1\xb1"), &(hl_options){.encoding = "gbk"}, &camel_case));
    assert_int_equal(list.file.error.code, HL_OPTION);
    hl_free(&list);
}

TEST(rows_that_fold_to_nothing_are_skipped_and_ids_are_the_others)
{
    hl_list list;
    hayrake_matcher *matcher;
    hayrake_options options = {.size = sizeof options, .flags = HAYRAKE_IGNORE_NOISE};
    assert_true(
        hl_read(&list, "", hl_chunk_of("cat\n...\ncat\ndog\tpet"), &(hl_options){0}, &camel_case));
    assert_true(hl_compile(&list, &options, &matcher));
    assert_int_equal(hayrake_pattern_count(matcher), 2);
    assert_int_equal(list.lines[1], 4);
    assert_memory_equal(hayrake_label(matcher, 1, NULL), "pet", 3);
    assert_int_equal(list.file.warning_count, 1);
    assert_int_equal(list.file.warnings->line, 2);
    hayrake_free(matcher);
    hl_free(&list);
}

TEST(the_names_of_any_rules_give_those_rules)
{
    for (uint32_t rules = 0; rules < 2 * HAYRAKE_RULE_END; rules++) {
        uint32_t left = rules, parsed = 0;
        for (const char *name; (name = hl_take_rule_name(&left));)
            assert_int_equal(hl_parse_rules(hl_chunk_of(name), &parsed).length, 0);
        assert_int_equal(parsed, rules);
    }
}

#ifdef WRAPS_ALLOCATION

static long allocations_left = -1; /* the one that finds this at 0 fails */

void *__real_malloc(size_t size), *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);

void *__wrap_malloc(size_t size)
{
    return allocations_left-- == 0 ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return allocations_left-- == 0 ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *memory, size_t size)
{
    return allocations_left-- == 0 ? NULL : __real_realloc(memory, size);
}

/* `rows` is 0 for a list that is refused. LeakSanitizer sees what a failure leaves behind. */
static void fail_each_allocation(const char *path, hl_chunk bytes, hl_options options, size_t rows)
{
    hayrake_options noise = {.size = sizeof noise, .flags = HAYRAKE_IGNORE_NOISE};
    for (long allowed = 0, left = -1; left < 0; allowed++) {
        hl_list list;
        allocations_left = allowed;
        bool good =
            hl_read(&list, path, bytes, &options, &camel_case) && hl_drop_folded(&list, &noise);
        left = allocations_left;
        allocations_left = -1;
        assert_int_equal(list.file.error.code, left < 0 ? HL_MEMORY : rows ? HL_NONE : HL_ENCODING);
        assert_int_equal(good ? list.count : 0, left < 0 ? 0 : rows);
        hl_free(&list);
    }
}

TEST(running_out_of_memory_is_a_status)
{
    static const struct {
        const char *path, *text;
        hl_options options;
        size_t rows;
    } lists[] = {
        {"a", "# a b\ncaf\xe9\tx\n--\n", {.encoding = "latin1"}, 2},
        {"a", "caf\xe9\n", {0}, 0},
        {"a", "41|42*\tx\n", {.hex = true, .stars = true, .split = "|"}, 2},
        {"a", "a\n\nb\n", {.style = HL_GREP}, 2},
        {"a.csv", "word,label,r\n\"a\"\"\",x,case\n,y\n", {.rule_column = "r"}, 1},
        {"a.tsv", "word\tlabel\n\"a\tx\n", {0}, 1},
        {"a.json", "{\"\\u00e9\": [\"a\", {\"word\": [\"b\\n\"]}]}", {0}, 2},
        {"a.jsonl", "{\"word\": \"a\", \"r\": [\"end\"]}", {.rule_column = "r"}, 1},
    };
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        fail_each_allocation(lists[i].path, hl_chunk_of(lists[i].text), lists[i].options,
                             lists[i].rows);

    char many[5 * 26 * 26 + 1] = "";
    for (size_t i = 0; i < 26 * 26; i++)
        memcpy(many + 5 * i, (char[]){(char)('a' + i / 26), (char)('a' + i % 26), '\t', 'x', '\n'},
               5);
    fail_each_allocation("a", hl_chunk_of(many), (hl_options){.stars = true}, 26 * 26);

    static const char parts[] =
        "<sheetData><row><c t='s'><v>0</v></c><c s='0'><v>1.50</v></c></row>"
        "</sheetData>\f<si><t>a</t></si>\f<cellXfs><xf numFmtId='14'/>";
    size_t size;
    char *workbook = make_workbook(parts, sizeof parts - 1, &size);
    fail_each_allocation("a.xlsx", (hl_chunk){workbook, size}, (hl_options){0}, 1);
    free(workbook);
}

#endif

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(notices_have_a_code_and_a_line_and_speak_as_the_front_end_does),
        cmocka_unit_test(an_encoding_that_the_front_end_lacks_is_an_error),
        cmocka_unit_test(rows_that_fold_to_nothing_are_skipped_and_ids_are_the_others),
        cmocka_unit_test(the_names_of_any_rules_give_those_rules),
#ifdef WRAPS_ALLOCATION
        cmocka_unit_test(running_out_of_memory_is_a_status),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
