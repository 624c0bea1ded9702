/* The reader of lists. The first two bytes of an input choose the options; the rest is the file. */
#include "input/encoding/detect.h"
#include "input/list/rows.h"
#include "support/require.h"

static cli_list_options options_of(uint8_t shape, uint8_t details)
{
    static const char *const encodings[] = {NULL,      NULL,     NULL,     NULL,
                                            "gb18030", "utf-16", "cp1258", "iso-2022-jp"};
    static const char *const columns[] = {NULL, "1", "2", "word"};
    return (cli_list_options){
        .format = (cli_list_format)(shape & 3),
        .style = (cli_list_style)((shape >> 2 & 3) % 3),
        .hex = shape & 16,
        .comments = shape & 32,
        .header_given = shape & 64,
        .header = shape >> 7,
        .encoding = encodings[details & 7],
        .column = columns[details >> 3 & 3],
        .label_column = columns[details >> 5 & 3],
        .separator = details & 128 ? ';' : 0,
    };
}

static bool is_tidy(cli_chunk text)
{
    return cli_utf8_length(text) == text.length && cli_trim(text).length == text.length;
}

static void check_rows(const cli_list *list, const cli_list_options *options)
{
    for (size_t i = 0; i < list->count; i++) {
        cli_row row = cli_list_row(list, i);
        REQUIRE(row.pattern.length > 0);
        REQUIRE(row.line >= (i > 0 ? list->lines[i - 1] : 1));
        if (options->style != CLI_LIST_TIDY)
            continue;
        REQUIRE(is_tidy(options->hex ? row.spelling : row.pattern));
        REQUIRE(cli_utf8_length(row.label) == row.label.length);
        for (size_t earlier = 0; earlier < i; earlier++)
            REQUIRE(!cli_same(row.pattern, cli_cell(list->patterns, earlier)) ||
                    !cli_same(row.label, cli_cell(list->labels, earlier)));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2)
        return 0;
    cli_list_options options = options_of(data[0], data[1]);
    cli_list list = {.file = {.path = cli_format("list"), .length = size - 2}};
    list.file.bytes = memcpy(cli_allocate(size - 2, 1), data + 2, size - 2);

    bool parsed = cli_list_parse(&list, &options);
    REQUIRE(parsed == !list.file.error);
    if (parsed)
        check_rows(&list, &options);
    cli_list_free(&list);
    return 0;
}
