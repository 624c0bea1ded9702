/* The plain list: a pattern a line, optionally followed by a TAB and a label. */
#include "columns.h"
#include "commas.h"
#include "formats.h"
#include "hidden_columns.h"
#include "lines.h"
#include "options.h"
#include "shapes.h"
#include "utf8.h"

/* Takes the first field off `rest`, which has no blanks at its ends. A run of TABs is one. */
static hl_chunk take_field(hl_chunk *rest, bool *trimmed)
{
    hl_chunk whole = *rest;
    const char *tab = memchr(whole.bytes, '\t', whole.length);
    if (!tab) {
        *rest = (hl_chunk){0};
        return whole;
    }
    hl_chunk field = hl_trim(hl_between(whole.bytes, tab));
    *rest = hl_trim(hl_after(whole, (size_t)(tab - whole.bytes)));
    *trimmed |= field.length + 1 + rest->length < whole.length;
    return field;
}

static size_t occurrences(hl_chunk text, const char *separator)
{
    size_t count = 0;
    for (; hl_mentions(text, separator); count++)
        hl_take_until(&text, separator);
    return count;
}

/* A spreadsheet that saves TAB-separated text quotes the cells that hold a comma or a quote. */
static bool has_quoted_cell(const hl_list *list)
{
    for (size_t row = 0; list->labels.items && row < list->count; row++) {
        hl_chunk cell = hl_cell(list->patterns, row);
        if (cell.length > 2 && *cell.bytes == '"' && hl_ends_with(cell, "\"") &&
            (hl_holds(cell, ',') || occurrences(cell, "\"") > 2))
            return true;
    }
    return false;
}

/* How many rows at the top may be a title or a header: a few without a label above many that all
 * have one, or one with the usual names of columns. */
static size_t heading_rows(const hl_list *list)
{
    if (!list->labels.items)
        return 0;
    size_t top = 0;
    while (!list->labels.items[top])
        top++;
    hl_chunk names[] = {hl_cell(list->patterns, top), hl_cell(list->labels, top)};
    size_t pattern = hl_usual_column(HL_PATTERNS, names, 2, HL_NO_COLUMN);
    if (pattern != HL_NO_COLUMN && hl_usual_column(HL_LABELS, names, 2, pattern) != HL_NO_COLUMN)
        return top + 1;
    for (size_t row = top; top > 0 && row < list->count; row++)
        if (!list->labels.items[row])
            return 0;
    return list->count - top >= HL_TELLING_ROWS && list->count - top >= top ? top : 0;
}

/* What parts the words of a list that is all on one line; or NULL. */
static const char *separator_of_one_line(const hl_list *list)
{
    static const char *const separators[] = {",", "，", "、"};
    size_t total = 0, most = 0;
    const char *commonest = NULL;
    for (size_t i = 0; list->count == 1 && i < sizeof separators / sizeof *separators; i++) {
        size_t count = occurrences(hl_cell(list->patterns, 0), separators[i]);
        total += count;
        commonest = count > most ? separators[i] : commonest;
        most = count > most ? count : most;
    }
    return total >= HL_TELLING_ROWS - 1 ? commonest : NULL;
}

static void warn_of_rows(hl_list *list, const hl_options *options)
{
    hl_file *file = &list->file;
    hl_chunk first = hl_cell(list->patterns, 0);
    size_t headings = heading_rows(list);
    const char *separator = options->split ? NULL : separator_of_one_line(list);
    if (has_quoted_cell(list))
        hl_warn(file, HL_FORMAT, 0,
                "quotes are kept in the patterns; pass {format:csv} if a spreadsheet added them, "
                "or else {format:lines}");
    else if (headings > 0)
        hl_warn(file, HL_HEADER, list->lines[0],
                "\"%.*s\" is read as a pattern; pass {header=%u} if the data starts after that "
                "line, or else {format:lines}",
                HL_EXCERPT(first), list->lines[headings - 1]);
    else if (separator)
        hl_warn(file, HL_VALUES, list->lines[0],
                "the whole line is read as one pattern; pass {split'%s} if it is several, or else "
                "{format:lines}",
                separator);
    else
        hl_warn_of_stray_commas(list);
}

bool hl_parse_plain(hl_list *list, const hl_options *options)
{
    hl_chunk text = hl_text(&list->file);
    bool has_tabs = hl_holds(text, '\t'), comments = hl_comment_prefix(options) != NULL;
    uint32_t first_wide = 0, first_indented = 0;
    bool flush_labels = false; /* some row starts at the margin and has a label */
    for (hl_lines lines = hl_lines_of(text); hl_next_line(&lines);) {
        hl_row row = {.pattern = hl_trim(lines.line), .line = lines.number};
        if (row.pattern.length == 0) {
            list->changes.blank++;
            continue;
        }
        if (comments && hl_is_comment(options, row.pattern)) {
            list->changes.comments++;
            continue;
        }
        bool trimmed = row.pattern.length < lines.line.length;
        if (has_tabs) {
            hl_chunk rest = row.pattern;
            row.pattern = take_field(&rest, &trimmed);
            if (rest.length > 0)
                row.label = take_field(&rest, &trimmed);
            if (rest.length > 0 && !first_wide)
                first_wide = row.line;
            bool indented = hl_holds(hl_between(lines.line.bytes, row.pattern.bytes), '\t');
            if (indented && !row.label.bytes && !first_indented)
                first_indented = row.line;
            flush_labels |= !indented && row.label.bytes;
        }
        list->changes.trimmed += trimmed;
        if (!hl_add(list, &row))
            return false;
    }
    if (list->count == 0)
        return true;
    hl_drop_commas(list);

    if (first_wide)
        hl_warn(&list->file, HL_COLUMN, first_wide,
                "more than two fields, of which the second is read as the label; choose with "
                "{column} and {label_column}");
    if (options->format == HL_LINES || hl_warn_of_shape(list, options, true))
        return true;
    if (first_indented && flush_labels)
        hl_warn(&list->file, HL_COLUMN, first_indented,
                "what follows the TAB is read as an indented pattern; pass {column=1} if it is a "
                "label without one, or else {format:lines}");
    warn_of_rows(list, options);
    return true;
}
