/* Lists in which each line is a pattern as it is. */
#include "commas.h"
#include "formats.h"
#include "lines.h"
#include "options.h"
#include "shapes.h"
#include "utf8.h"

/* The rows stay those of GNU grep, even where they cannot be what was meant. */
static void warn_for_grep(hl_list *list, const hl_options *options, uint32_t first_blank)
{
    hl_file *file = &list->file;
    hl_format format = hl_format_of(file->path);
    size_t blanks = 0;
    while (blanks < list->count && hl_trim(hl_cell(list->patterns, blanks)).length > 0)
        blanks++;
    if (!first_blank && blanks < list->count)
        hl_warn(file, HL_PATTERN, list->lines[blanks],
                "a row of blanks is a pattern, which most lines may hold; delete it, or pass "
                "{format:lines} to skip it, or else {verbatim!}");
    if (first_blank)
        hl_warn(file, HL_PATTERN, first_blank,
                "a blank row is the empty pattern, which every line holds; delete it, or pass "
                "{format:lines} to skip it");
    if (format != HL_LINES)
        hl_warn(file, HL_FORMAT, 0, "grep takes each line as it is; pass {format:%s}",
                hl_format_name(format));
    else if (list->count == 1 && hl_holds(hl_cell(list->patterns, 0), '\r'))
        hl_warn(file, HL_FORMAT, 1, "for grep a lone CR ends no line; pass {format:lines}");
    else if (hl_has_commas(list))
        hl_warn(file, HL_FORMAT, list->lines[0],
                "the rows end in commas, which grep takes as part of the patterns; pass "
                "{format:lines} to remove them, or else {verbatim!}");
    else if (list->count > 0)
        hl_warn_of_shape(list, options, true);
}

bool hl_parse_verbatim(hl_list *list, const hl_options *options)
{
    hl_lines lines = hl_lines_of(hl_text(&list->file));
    bool drops_return = lines.returns && (options->style == HL_GREP || options->hex);
    bool comments = hl_comment_prefix(options) != NULL;
    uint32_t first_blank = 0;
    lines.returns = false;
    while (hl_next_line(&lines)) {
        hl_row row = {.pattern = lines.line, .line = lines.number};
        if (drops_return && hl_ends_with(row.pattern, "\r"))
            row.pattern.length--;
        if (row.pattern.length == 0) {
            if (list->changes.blank++ == 0)
                first_blank = row.line;
        } else if (comments && hl_is_comment(options, row.pattern)) {
            list->changes.comments++;
        } else if (!hl_add(list, &row)) {
            return false;
        }
    }
    if (options->style == HL_GREP)
        warn_for_grep(list, options, first_blank);
    return true;
}
