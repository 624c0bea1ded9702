#include "input/list/rows.h"

#include <stdlib.h>

cli_list_format cli_list_format_of(const char *path)
{
    /* Up to the next dot, so that words.csv.gz counts too. */
    const char *slash = strrchr(path, '/');
    cli_list_format format = CLI_LIST_LINES;
    for (const char *dot = strchr(slash ? slash : path, '.'); dot; dot = strchr(dot + 1, '.')) {
        cli_chunk extension = {dot + 1, strcspn(dot + 1, ".")};
        if (cli_same_in_any_case(extension, "csv"))
            format = CLI_LIST_CSV;
        else if (cli_same_in_any_case(extension, "json"))
            format = CLI_LIST_JSON;
        else if (cli_same_in_any_case(extension, "txt"))
            format = CLI_LIST_LINES;
    }
    return format;
}

cli_chunk cli_list_field(const cli_list_options *options, cli_chunk field, bool *trimmed)
{
    if (options->style != CLI_LIST_TIDY)
        return field;
    cli_chunk bare = cli_trim(field);
    *trimmed |= bare.length < field.length;
    return bare;
}

bool cli_list_skips_comment(cli_list *list, const cli_list_options *options, cli_chunk line)
{
    bool comment = options->comments && cli_starts_with(cli_trim(line), "#");
    list->changes.comments += comment;
    return comment;
}

/* The value of a hexadecimal digit, or -1. */
static int digit_value(char digit)
{
    static const uint8_t values_from_1[256] = {
        ['0'] = 1,  2,  3,  4,  5,  6,  7, 8, 9, 10, //
        ['A'] = 11, 12, 13, 14, 15, 16,              //
        ['a'] = 11, 12, 13, 14, 15, 16,
    };
    return values_from_1[(uint8_t)digit] - 1;
}

/* Returns the number of bytes, or 0 if `text` is not pairs of digits with optional spaces. */
static size_t decode_hex(cli_chunk text, char *bytes)
{
    size_t length = 0;
    for (size_t at = 0; at < text.length;) {
        if (text.bytes[at] == ' ') {
            at++;
            continue;
        }
        int high = digit_value(text.bytes[at]);
        int low = at + 1 < text.length ? digit_value(text.bytes[at + 1]) : -1;
        if (high < 0 || low < 0)
            return 0;
        bytes[length++] = (char)(high << 4 | low);
        at += 2;
    }
    return length;
}

bool cli_list_decode_hex(cli_list *list)
{
    size_t total = 1, count = list->count;
    for (size_t i = 0; i < count; i++)
        total += list->patterns.lengths[i] / 2;
    char *bytes = list->hex_bytes = cli_resize(NULL, total, 1);
    list->count = 0; /* each row is added again in its own place */
    for (size_t i = 0; i < count; i++) {
        cli_row row = cli_list_row(list, i);
        row.spelling = row.pattern;
        row.pattern = (cli_chunk){bytes, decode_hex(row.spelling, bytes)};
        if (row.pattern.length == 0)
            return cli_list_fail(
                &list->file, row.line,
                "\"%.*s\" is not hexadecimal; --hex needs two digits for each byte",
                CLI_EXCERPT(row.spelling));
        bytes += row.pattern.length;
        cli_list_add(list, &row);
    }
    return true;
}

static void parse_verbatim(cli_list *list, const cli_list_options *options)
{
    cli_lines lines = cli_lines_of(&list->file);
    bool for_grep = options->style == CLI_LIST_GREP;
    bool drops_return = lines.returns && (for_grep || options->hex);
    lines.returns = false;
    while (cli_next_line(&lines)) {
        cli_row row = {.pattern = lines.line, .line = lines.number};
        if (drops_return && cli_ends_with(row.pattern, "\r"))
            row.pattern.length--;
        if (row.pattern.length == 0)
            list->changes.blank++;
        else if (!options->comments || !cli_list_skips_comment(list, options, row.pattern))
            cli_list_add(list, &row);
    }
    if (!for_grep)
        return;
    cli_list_format format = cli_list_format_of(list->file.path);
    if (format != CLI_LIST_LINES)
        cli_list_warn(&list->file, 0, "grep takes each line as it is; pass --list-format %s",
                      format == CLI_LIST_CSV ? "csv" : "json");
    else if (list->count == 1 && cli_holds(cli_cell(list->patterns, 0), '\r'))
        cli_list_warn(&list->file, 1, "for grep a lone CR ends no line; pass --list-format lines");
}

/* Text copied from a chat or a README often comes with its fence. */
static bool check_unfenced(cli_list *list)
{
    cli_chunk text = cli_trim(cli_list_text(&list->file));
    if (text.length <= 6 || !cli_starts_with(text, "```") || !cli_ends_with(text, "```"))
        return true;
    return cli_list_fail(&list->file,
                         cli_line_at(&list->file, (size_t)(text.bytes - list->file.bytes)),
                         "the list is inside a code fence; delete the ``` lines, or pass "
                         "--list-format lines if they are patterns");
}

static bool parse_rows(cli_list *list, const cli_list_options *options)
{
    cli_list_file *file = &list->file;
    bool tidy = options->style == CLI_LIST_TIDY;
    bool wants_table =
        options->column || options->label_column || options->header_given || options->separator;
    list->format = options->format;
    if (list->format == CLI_LIST_AUTO)
        list->format = tidy || wants_table ? cli_list_format_of(file->path) : CLI_LIST_LINES;

    if (!tidy && !wants_table && list->format == CLI_LIST_LINES) {
        bool converts = options->style == CLI_LIST_GREP || options->encoding;
        if (converts && !cli_list_file_convert(file, options->encoding))
            return false;
        parse_verbatim(list, options);
        return true;
    }
    if (!cli_list_file_decode(file, options->encoding))
        return false;
    if (options->format != CLI_LIST_LINES && !check_unfenced(list))
        return false;
    if (list->format == CLI_LIST_JSON)
        return cli_list_parse_json(list, options);
    if (options->separator)
        list->format = CLI_LIST_CSV;
    return list->format == CLI_LIST_CSV || wants_table ? cli_list_parse_table(list, options)
                                                       : cli_list_parse_lines(list, options);
}

bool cli_list_parse(cli_list *list, const cli_list_options *options)
{
    if (!parse_rows(list, options) || (options->hex && !cli_list_decode_hex(list)))
        return false;
    if (options->style == CLI_LIST_TIDY && !options->keep_repeats) {
        bool *repeats = cli_list_repeats(list, true);
        list->changes.merged = cli_list_drop(list, repeats);
        free(repeats);
    }
    return true;
}

void cli_list_free(cli_list *list)
{
    cli_list_free_rows(list);
    cli_list_file_free(&list->file);
}
