/* Reads a list through lists/. One is open at a time: between list_read and list_close, JavaScript
 * takes its rows or its matcher, and its notices. */
#include "arguments.h"
#include "lists/lists.h"

/* In the order of src/list.ts: the strings of LIST_OPTIONS, and the bits of `switches`. */
enum {
    NAME,
    FORMAT,
    ENCODING,
    COMMENT_PREFIX,
    COLUMN,
    LABEL_COLUMN,
    RULE_COLUMN,
    SHEET,
    SEPARATOR,
    SPLIT,
    SPLIT_LABEL
};
enum { VERBATIM = 1 << 0, HEX = 1 << 1, COMMENTS = 1 << 2, STARS = 1 << 3 };

/* These leave what they make in `result`. */
hl_outcome IMPORT(decode)(const char *encoding, const char *bytes, size_t length);
hl_outcome IMPORT(inflate)(const char *bytes, size_t length, size_t inflated_length);

static hl_list list;

static hl_outcome decode_by_host(void *context, hl_encoding encoding, hl_chunk source,
                                 hl_buffer *utf8)
{
    (void)context;
    hl_outcome outcome = decode(encoding.standard, source.bytes, source.length);
    if (result.length > 0 && !hl_append(utf8, (hl_chunk){(char *)result.bytes, result.length}))
        outcome = HL_NO_MEMORY;
    buffer_clear(&result);
    return outcome;
}

static hl_outcome inflate_by_host(void *context, hl_chunk source, char *bytes, size_t length)
{
    (void)context;
    hl_outcome outcome = inflate(source.bytes, source.length, length);
    if (outcome == HL_DONE && result.length != length)
        outcome = HL_INVALID;
    if (outcome == HL_DONE && length > 0)
        memcpy(bytes, result.bytes, length);
    buffer_clear(&result);
    return outcome;
}

static const hl_front_end front_end = {
    .names = (const char *const[]){"comment_prefix", "commentPrefix", "label_column", "labelColumn",
                                   "rule_column", "ruleColumn", "split_label", "splitLabel", NULL},
    .assign = ": ",
    .quote = "\"",
    .on = ": true",
    .also = ", ",
    .decode = decode_by_host,
    .inflate = inflate_by_host,
};

/* The strings end in NUL. `header` is negative if it is not given. Gives HAYRAKE_OK also if the
 * list has an error, which is then its first notice. */
hayrake_status EXPORT(list_read)(uint32_t switches, double header)
{
    hayrake_strings strings;
    if (!argument_strings(LIST_OPTIONS, &strings))
        return described(HAYRAKE_ERROR_MEMORY);
    const char *const *given = strings.items;
    hl_options options = {
        .style = switches & VERBATIM ? HL_VERBATIM : HL_TIDY,
        .format = given[FORMAT] ? hl_format_named(hl_chunk_of(given[FORMAT])) : HL_AUTO,
        .hex = switches & HEX,
        .comments = switches & COMMENTS,
        .stars = switches & STARS,
        .header_given = header >= 0,
        .header = header >= 0 ? (uint64_t)header : 0,
        .encoding = given[ENCODING],
        .comment_prefix = given[COMMENT_PREFIX],
        .column = given[COLUMN],
        .label_column = given[LABEL_COLUMN],
        .rule_column = given[RULE_COLUMN],
        .sheet = given[SHEET],
        .separator = given[SEPARATOR],
        .split = given[SPLIT],
        .split_label = given[SPLIT_LABEL],
    };
    const buffer *file = argument_bytes(DATA);
    hl_chunk bytes = {file->bytes ? (const char *)file->bytes : "", file->length};
    hl_read(&list, given[NAME], bytes, &options, &front_end);
    return HAYRAKE_OK;
}

/* Without an error among the notices, NULL is a failure that has been described. */
hayrake_matcher *EXPORT(list_compile)(uint32_t flags, uint32_t max_ignored)
{
    hayrake_options options;
    hayrake_matcher *matcher = NULL;
    if (argument_options(flags, max_ignored, &options))
        hl_compile(&list, &options, &matcher);
    else
        described(HAYRAKE_ERROR_MEMORY);
    return matcher;
}

const hl_notice *EXPORT(list_error)(void)
{
    return list.file.error.code == HL_NONE ? NULL : &list.file.error;
}

const hl_notice *EXPORT(list_warning)(size_t index)
{
    return index < list.file.warning_count ? &list.file.warnings[index] : NULL;
}

const char *EXPORT(list_code_name)(hl_code code)
{
    return hl_code_name(code);
}

size_t EXPORT(list_count)(void)
{
    return list.count;
}

/* A pattern or its label, as a buffer that lasts until the next call; NULL if there is none. */
const buffer *EXPORT(list_string)(size_t row, bool label)
{
    static buffer view;
    const hl_column *column = label ? &list.labels : &list.patterns;
    if (!column->items || !column->items[row])
        return NULL;
    view = (buffer){(uint8_t *)column->items[row], column->lengths[row], 0};
    return &view;
}

uint32_t EXPORT(list_rules)(size_t row)
{
    return list.rules ? list.rules[row] : 0;
}

void EXPORT(list_close)(void)
{
    hl_free(&list);
    list = (hl_list){0};
}
