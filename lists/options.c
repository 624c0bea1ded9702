#include "options.h"

#include "utf8.h"

static const char *const format_names[] = {
    [HL_AUTO] = "auto", [HL_LINES] = "lines", [HL_CSV] = "csv",  [HL_JSON] = "json",
    [HL_TSV] = "tsv",   [HL_JSONL] = "jsonl", [HL_XLSX] = "xlsx"};

const char *hl_format_name(hl_format format)
{
    return format_names[format];
}

hl_format hl_format_named(hl_chunk name)
{
    for (size_t format = 0; format < sizeof format_names / sizeof *format_names; format++)
        if (hl_is(name, format_names[format]))
            return (hl_format)format;
    return HL_AUTO;
}

hl_format hl_format_of(const char *path)
{
    static const struct {
        const char *extension;
        hl_format format;
    } known[] = {{"txt", HL_LINES},   {"csv", HL_CSV},      {"tsv", HL_TSV},  {"json", HL_JSON},
                 {"jsonl", HL_JSONL}, {"ndjson", HL_JSONL}, {"xlsx", HL_XLSX}};
    hl_format format = HL_LINES;
    for (; *path; path++) {
        if (*path == '/' || *path == '\\')
            format = HL_LINES;
        for (size_t i = 0; *path == '.' && i < sizeof known / sizeof *known; i++)
            if (hl_same_in_any_case((hl_chunk){path + 1, strcspn(path + 1, ".")},
                                    known[i].extension))
                format = known[i].format;
    }
    return format;
}

const char *hl_separator_of(const char *value)
{
    static const char *const words[][2] = {{"tab", "\t"},     {"\\t", "\t"}, {"space", " "},
                                           {"newline", "\n"}, {"\\n", "\n"}, {"none", NULL}};
    for (size_t i = 0; value && i < sizeof words / sizeof *words; i++)
        if (strcmp(value, words[i][0]) == 0)
            return words[i][1];
    return value;
}

/* A word other than those above is more likely a mistake than a separator. */
static bool is_separator(const char *text)
{
    enum { LONGEST = 8 };
    hl_chunk signs = hl_chunk_of(text);
    for (size_t at = 0; signs.length > 1 && at < signs.length; at++)
        if (hl_is_letter(text[at]) || hl_is_digit(text[at]))
            return false;
    return signs.length > 0 && signs.length <= LONGEST && hl_utf8_length(signs) == signs.length;
}

bool hl_check_options(hl_file *file, const hl_options *options)
{
#define TAKES " takes one character, a few signs, or the word "
    const char *separator = hl_separator_of(options->separator);
    const char *split = hl_separator_of(options->split);
    const char *split_label = hl_separator_of(options->split_label);
    if (options->separator &&
        (!separator || !is_separator(separator) || strpbrk(separator, "\"\r\n")))
        hl_fail(file, HL_OPTION, 0, "{separator}" TAKES "tab or space, not \"%.60s\"",
                options->separator);
    if (split && !is_separator(split))
        hl_fail(file, HL_OPTION, 0, "{split}" TAKES "tab, space, newline or none, not \"%.60s\"",
                split);
    if (split_label && !is_separator(split_label))
        hl_fail(file, HL_OPTION, 0,
                "{split_label}" TAKES "tab, space, newline or none, not \"%.60s\"", split_label);
    if (options->comment_prefix && !*options->comment_prefix)
        hl_fail(file, HL_OPTION, 0, "{comment_prefix} is empty; give it what starts a comment");
    return hl_is_good(file);
}

bool hl_asks_for_table(const hl_options *options)
{
    return options->column || options->label_column || options->rule_column ||
           options->header_given || options->separator;
}

bool hl_asks_for_rows(const hl_options *options)
{
    return hl_asks_for_table(options) || options->format != HL_AUTO || options->hex ||
           hl_comment_prefix(options) || options->stars || options->sheet || options->split ||
           options->split_label;
}

hl_chunk hl_field(const hl_options *options, hl_chunk field, bool *trimmed)
{
    if (options->style != HL_TIDY)
        return field;
    hl_chunk bare = hl_trim(field);
    *trimmed |= bare.length < field.length;
    return bare;
}

bool hl_is_comment(const hl_options *options, hl_chunk line)
{
    const char *prefix = hl_comment_prefix(options);
    return prefix && hl_starts_with(hl_trim(line), prefix);
}
