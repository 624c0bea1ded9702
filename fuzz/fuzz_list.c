/* The reader of lists. The first three bytes of an input choose the options; the rest is the file.
 */
#include "input/encoding/charset.h"
#include "input/list/list.h"
#include "support/require.h"
#include "support/workbook.h"

#include <stdlib.h>

enum { OPTION_BYTES = 3 };

static hl_options options_of(const uint8_t *choices)
{
    static const char *const encodings[] = {NULL,      NULL,     NULL,     NULL,
                                            "gb18030", "utf-16", "cp1258", "iso-2022-jp"};
    static const char *const columns[] = {NULL, "1", "2-", "word"};
    static const char *const separators[] = {NULL, ";", "space", "=>"};
    uint8_t shape = choices[0], details = choices[1], values = choices[2];
    return (hl_options){
        .format = (hl_format)((shape & 7) % (HL_XLSX + 1)),
        .style = (hl_style)((shape >> 3 & 3) % 3),
        .comments = shape & 32,
        .header_given = shape & 64,
        .header = shape >> 7,
        .encoding = encodings[details & 7],
        .column = columns[details >> 3 & 3],
        .label_column = columns[details >> 5 & 3],
        .hex = details & 128,
        .separator = separators[values & 3],
        .split = values & 4 ? "|" : NULL,
        .split_label = values & 8 ? "space" : NULL,
        .stars = values & 16,
        .replacing = values & 32,
        .rule_column = values & 64 ? "rules" : NULL,
        .sheet = values & 128 ? "2" : NULL,
    };
}

static bool is_utf8(hl_chunk text)
{
    return hl_utf8_length(text) == text.length;
}

static void check_rows(const hl_list *list, const hl_options *options)
{
    for (size_t i = 0; i < list->count; i++) {
        hl_row row = hl_row_at(list, i);
        REQUIRE(row.pattern.length > 0);
        REQUIRE(row.line >= (i > 0 ? list->lines[i - 1] : 1));
        if (options->style != HL_TIDY)
            continue;
        hl_chunk written = options->hex ? row.spelling : row.pattern;
        REQUIRE(is_utf8(written) && is_utf8(row.label));
        REQUIRE(options->stars || hl_trim(written).length == written.length);
        for (size_t earlier = 0; earlier < i; earlier++) {
            hl_row other = hl_row_at(list, earlier);
            REQUIRE(!hl_same(row.pattern, other.pattern) || !hl_same(row.label, other.label) ||
                    row.rules != other.rules);
        }
    }
}

/* The command's decoder, for few encodings: guessing would else take nearly all the time. */
static hl_outcome decode(void *told, hl_encoding encoding, hl_chunk source, hl_buffer *utf8)
{
    bool wanted = hl_starts_with(hl_chunk_of(encoding.codec), "UTF") ||
                  (told && strcmp(encoding.codec, hl_encoding_named(told).codec) == 0);
    return wanted ? cli_decode_whole(NULL, encoding, source, utf8) : HL_UNSUPPORTED;
}

static void check_reading(const char *path, hl_chunk bytes, const hl_options *options)
{
    hl_list list;
    hl_front_end front_end = *cli_list_file_new(path).front_end;
    front_end.decode = decode;
    front_end.context = (void *)options->encoding;
    bool read = hl_read(&list, path, bytes, options, &front_end);
    REQUIRE(read == hl_is_good(&list.file));
    if (read)
        check_rows(&list, options);
    hl_free(&list);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < OPTION_BYTES)
        return 0;
    hl_options options = options_of(data);
    hl_chunk bytes = {(const char *)data + OPTION_BYTES, size - OPTION_BYTES};
    check_reading("list", bytes, &options);
    if (options.format == HL_AUTO)
        check_reading("list.tsv", bytes, &options);
    if (options.format == HL_XLSX) { /* few inputs would get past the checksums of an archive */
        char *workbook = make_workbook(bytes.bytes, bytes.length, &bytes.length);
        check_reading("list.xlsx", (hl_chunk){workbook, bytes.length}, &options);
        free(workbook);
    }
    return 0;
}
