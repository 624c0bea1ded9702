/* The plain list: a pattern a line, optionally followed by a TAB and a label. */
#include "input/list/table.h"

enum { TELLING_ROWS = 3 }; /* fewer rows of one shape may have it by chance */

/* Takes the first field off `rest`, which has no blanks at its ends. A run of TABs is one. */
static cli_chunk take_field(cli_chunk *rest, bool *trimmed)
{
    cli_chunk whole = *rest;
    const char *tab = memchr(whole.bytes, '\t', whole.length);
    if (!tab) {
        *rest = (cli_chunk){0};
        return whole;
    }
    cli_chunk field = cli_trim(cli_first(whole, (size_t)(tab - whole.bytes)));
    *rest = cli_trim(cli_after(whole, (size_t)(tab - whole.bytes)));
    *trimmed |= field.length + 1 + rest->length < whole.length;
    return field;
}

/* The length of the comma that `field` ends in, after something else; or 0. */
static size_t comma_length(cli_chunk field)
{
    size_t length = cli_ends_with(field, ",") ? 1 : cli_ends_with(field, "，") ? 3 : 0;
    return length < field.length ? length : 0;
}

/* The column of a row's pattern, or of its last field. */
static cli_list_column column_of(const cli_list *list, size_t row, bool last_field)
{
    return last_field && cli_cell(list->labels, row).bytes ? list->labels : list->patterns;
}

/* Removes the comma after every entry; the last may lack it. False if the list has none such. */
static bool drop_commas(cli_list *list, bool last_field)
{
    for (size_t row = 0; row < list->count; row++)
        if (!comma_length(cli_cell(column_of(list, row, last_field), row)) &&
            (row == 0 || row + 1 < list->count))
            return false;
    for (size_t row = 0; row < list->count; row++) {
        cli_list_column column = column_of(list, row, last_field);
        cli_chunk field = cli_cell(column, row);
        size_t comma = comma_length(field);
        column.lengths[row] = cli_trim(cli_first(field, field.length - comma)).length;
        list->changes.commas += comma > 0;
    }
    return true;
}

static void warn_of_stray_commas(cli_list *list)
{
    size_t with = 0, first_without = 0;
    for (size_t row = list->count; row-- > 0;) {
        if (comma_length(cli_cell(list->patterns, row)))
            with++;
        else
            first_without = row;
    }
    if (with >= TELLING_ROWS - 1 && 2 * with > list->count)
        cli_list_warn(&list->file, list->lines[first_without],
                      "most entries end in a comma but this one does not, so the commas are kept "
                      "in the patterns; add it here, or pass --list-format lines");
}

static bool every_pattern_holds(const cli_list *list, char byte)
{
    for (size_t row = 0; row < list->count; row++)
        if (!cli_holds(cli_cell(list->patterns, row), byte))
            return false;
    return true;
}

static bool every_pattern_is_quoted(const cli_list *list)
{
    for (size_t row = 0; row < list->count; row++) {
        cli_chunk pattern = cli_cell(list->patterns, row);
        if (!cli_starts_with(pattern, "\"") || !cli_ends_with(pattern, "\""))
            return false;
    }
    return true;
}

static size_t occurrences(cli_chunk text, const char *separator)
{
    size_t count = 0;
    for (; text.length > 0; text = cli_after(text, 1))
        count += cli_starts_with(text, separator);
    return count;
}

static bool looks_like_json(cli_chunk text)
{
    text = cli_trim(text);
    bool bracketed = (cli_starts_with(text, "[") && cli_ends_with(text, "]")) ||
                     (cli_starts_with(text, "{") && cli_ends_with(text, "}"));
    if (!bracketed)
        return false;
    cli_chunk inside = cli_trim(cli_after(text, 1));
    return cli_starts_with(inside, "\"") || cli_starts_with(inside, "{");
}

/* A spreadsheet that saves TAB-separated text quotes the cells that hold a comma or a quote. */
static bool has_quoted_cell(const cli_list *list)
{
    for (size_t row = 0; list->labels.items && row < list->count; row++) {
        cli_chunk cell = cli_cell(list->patterns, row);
        if (cell.length > 2 && *cell.bytes == '"' && cli_ends_with(cell, "\"") &&
            (cli_holds(cell, ',') || occurrences(cell, "\"") > 2))
            return true;
    }
    return false;
}

/* How many rows at the top may be a title or a header: a few without a label above many that all
 * have one, or one with the usual names of columns. */
static size_t heading_rows(const cli_list *list)
{
    if (!list->labels.items)
        return 0;
    size_t top = 0;
    while (!list->labels.items[top])
        top++;
    cli_chunk names[] = {cli_cell(list->patterns, top), cli_cell(list->labels, top)};
    size_t pattern = cli_usual_pattern_column(names, 2);
    if (pattern != CLI_NO_COLUMN && cli_usual_label_column(names, 2, pattern) != CLI_NO_COLUMN)
        return top + 1;
    for (size_t row = top; top > 0 && row < list->count; row++)
        if (!list->labels.items[row])
            return 0;
    return list->count - top >= TELLING_ROWS && list->count - top >= top ? top : 0;
}

/* Each of these shapes is a valid plain list, but more likely something else under its name. */
static void warn_of_other_formats(cli_list *list)
{
    cli_chunk first = cli_cell(list->patterns, 0);
    bool delimited =
        !list->labels.items && (every_pattern_holds(list, ',') || every_pattern_holds(list, ';'));
    const char *other = NULL;
    if (looks_like_json(cli_list_text(&list->file)))
        other = "json";
    else if (list->count > 1 && (delimited || every_pattern_is_quoted(list)))
        other = "csv";

    size_t headings = heading_rows(list);
    if (other)
        cli_list_warn(&list->file, list->lines[0],
                      "\"%.*s\" is read as one pattern; pass --list-format %s if the list is that, "
                      "or else --list-format lines",
                      CLI_EXCERPT(first), other);
    else if (has_quoted_cell(list))
        cli_list_warn(&list->file, 0,
                      "quotes are kept in the patterns; pass --list-format csv if a spreadsheet "
                      "added them, or else --list-format lines");
    else if (headings > 0)
        cli_list_warn(
            &list->file, list->lines[0],
            "\"%.*s\" is read as a pattern; pass --header %u if the data starts after that "
            "line, or else --list-format lines",
            CLI_EXCERPT(first), list->lines[headings - 1]);
    else if (list->count == 1 &&
             occurrences(first, ",") + occurrences(first, "，") + occurrences(first, "、") >=
                 TELLING_ROWS - 1)
        cli_list_warn(&list->file, list->lines[0],
                      "the whole line is read as one pattern; put each on a line of its own, or "
                      "pass --list-format lines");
    else if (cli_holds(cli_list_text(&list->file), ',') ||
             cli_holds(cli_list_text(&list->file), *"，"))
        warn_of_stray_commas(list);
}

bool cli_list_parse_lines(cli_list *list, const cli_list_options *options)
{
    bool has_tabs = cli_holds(cli_list_text(&list->file), '\t');
    uint32_t first_wide = 0, first_indented = 0;
    bool flush_labels = false; /* some row starts at the margin and has a label */
    for (cli_lines lines = cli_lines_of(&list->file); cli_next_line(&lines);) {
        cli_row row = {.pattern = cli_trim(lines.line), .line = lines.number};
        if (row.pattern.length == 0) {
            list->changes.blank++;
            continue;
        }
        if (options->comments && cli_list_skips_comment(list, options, row.pattern))
            continue;
        bool trimmed = row.pattern.length < lines.line.length;
        if (has_tabs) {
            cli_chunk rest = row.pattern;
            row.pattern = take_field(&rest, &trimmed);
            if (rest.length > 0)
                row.label = take_field(&rest, &trimmed);
            if (rest.length > 0 && !first_wide)
                first_wide = row.line;
            bool indented = cli_holds(
                cli_first(lines.line, (size_t)(row.pattern.bytes - lines.line.bytes)), '\t');
            if (indented && !row.label.bytes && !first_indented)
                first_indented = row.line;
            flush_labels |= !indented && row.label.bytes;
        }
        list->changes.trimmed += trimmed;
        cli_list_add(list, &row);
    }
    if (list->count == 0)
        return true;
    if (!drop_commas(list, true))
        drop_commas(list, false);

    if (first_wide)
        cli_list_warn(&list->file, first_wide,
                      "more than two fields, of which the second is read as the label; choose with "
                      "--column and --label-column");
    if (options->format == CLI_LIST_LINES)
        return true;
    if (first_indented && flush_labels)
        cli_list_warn(&list->file, first_indented,
                      "what follows the TAB is read as an indented pattern; pass --column 1 if it "
                      "is a label without one, or else --list-format lines");
    warn_of_other_formats(list);
    return true;
}
