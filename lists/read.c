/* Picks the parser for a list, and does what all formats share. */
#include "convert.h"
#include "formats.h"
#include "lines.h"
#include "options.h"
#include "shapes.h"
#include "utf8.h"
#include "values.h"

#include <stdlib.h>

/* Text copied from a chat or a README often comes with its fence. */
static bool check_unfenced(hl_file *file)
{
    hl_chunk text = hl_trim(hl_text(file));
    if (text.length <= 6 || !hl_starts_with(text, "```") || !hl_ends_with(text, "```"))
        return true;
    return hl_fail(file, HL_FORMAT, hl_line_at(hl_text(file), (size_t)(text.bytes - file->bytes)),
                   "the list is inside a code fence; delete the ``` lines, or pass {format:lines} "
                   "if they are patterns");
}

static hl_format choose_format(const hl_file *file, const hl_options *options)
{
    hl_format named = hl_format_of(file->path);
    bool any_bytes = options->style == HL_VERBATIM && named != HL_XLSX;
    if (options->format == HL_XLSX || (!any_bytes && hl_is_workbook(hl_text(file))))
        return HL_XLSX;
    if (options->format != HL_AUTO)
        return options->format;
    if (options->style != HL_TIDY && !hl_asks_for_table(options))
        return HL_LINES;
    return named == HL_XLSX ? HL_CSV : named; /* web pages export text under that name */
}

static bool parse_text(hl_list *list, const hl_options *options)
{
    if (list->format == HL_JSON || list->format == HL_JSONL)
        return hl_parse_json(list, options);
    bool table =
        list->format == HL_CSV || hl_asks_for_table(options) ||
        (list->format == HL_TSV && (options->format == HL_TSV || hl_tsv_has_header(list, options)));
    if (!table)
        return hl_is_good(&list->file) && hl_parse_plain(list, options);
    if (hl_parse_delimited(list, options) && list->count > 0 && options->format == HL_AUTO)
        hl_warn_of_shape(list, options,
                         list->format != HL_CSV && !hl_holds(hl_text(&list->file), '\t'));
    return hl_is_good(&list->file);
}

static bool parse_rows(hl_list *list, const hl_options *options)
{
    hl_file *file = &list->file;
    list->format = choose_format(file, options);
    if (list->format == HL_XLSX)
        return hl_parse_workbook(list, options);
    if (options->style != HL_TIDY && !hl_asks_for_table(options) && list->format == HL_LINES) {
        bool converts = options->style == HL_GREP || options->encoding;
        return (!converts || hl_convert(file, options->encoding)) &&
               hl_parse_verbatim(list, options);
    }
    return hl_decode(file, options->encoding) &&
           (options->format == HL_LINES || check_unfenced(file)) && parse_text(list, options);
}

static bool is_in_doubt(const hl_file *file)
{
    for (size_t i = 0; i < file->warning_count; i++)
        if (file->warnings[i].code == HL_FORMAT)
            return true;
    return false;
}

static void merge_repeats(hl_list *list)
{
    bool *repeats = hl_repeats(list, HL_BY_ALL);
    if (repeats)
        list->changes.merged = hl_drop(list, repeats);
    else
        hl_out_of_memory(&list->file);
    free(repeats);
}

bool hl_parse(hl_list *list, const hl_options *options)
{
    hl_file *file = &list->file;
    if (!hl_check_options(file, options) || !parse_rows(list, options))
        return false;
    bool tidy = options->style == HL_TIDY;
    list->tidy = tidy && !options->hex;
    if (list->tidy && options->format != HL_LINES && !is_in_doubt(file))
        hl_warn_of_values(list, options);
    if (hl_read_values(list, options) && tidy && !options->keep_repeats)
        merge_repeats(list);
    if (list->count == 0 && options->style != HL_GREP && !options->cells)
        hl_warn(file, HL_EMPTY, 0, "the %s holds no patterns%s",
                list->format == HL_XLSX ? "sheet" : "list",
                list->format == HL_XLSX ? hl_phrase(file, "; {sheet} picks another").message : "");
    return hl_is_good(file);
}

bool hl_read(hl_list *list, const char *path, hl_chunk bytes, const hl_options *options,
             const hl_front_end *front_end)
{
    *list = (hl_list){.file = {.path = path, .front_end = front_end}};
    if (bytes.length > HL_MAX_FILE_BYTES)
        return hl_fail(&list->file, HL_LIMIT, 0, "larger than the limit of 4 GiB for a list");
    hl_buffer copy = {0};
    if (!hl_append(&copy, bytes))
        return hl_out_of_memory(&list->file);
    list->file.bytes = copy.bytes;
    list->file.length = copy.length;
    return hl_parse(list, options);
}

/* The options without those for columns that a file named `path` is unlikely to have. */
static hl_options for_side_list(hl_options options, const char *path)
{
    bool plain = hl_format_of(path) == HL_LINES;
    options.format = plain && options.format == HL_LINES ? HL_LINES : HL_AUTO;
    options.label_column = options.sheet = NULL;
    const char *split = hl_separator_of(options.split);
    if (split && *split == ' ') /* an allowed phrase would become words that protect more */
        options.split = NULL;
    if (plain) {
        options.column = options.separator = NULL;
        options.header_given = false;
    }
    return options;
}

bool hl_read_side_list(hl_list *list, const char *path, hl_chunk bytes, const hl_options *options,
                       const hl_front_end *front_end)
{
    hl_options whole = *options;
    whole.replacing = false;
    hl_options side = for_side_list(whole, path);
    bool good = hl_read(list, path, bytes, &side, front_end);
    if (!good && side.rule_column && list->file.error.code == HL_COLUMN) {
        hl_free(list);
        side.rule_column = whole.rule_column = NULL;
        good = hl_read(list, path, bytes, &side, front_end);
    }
    if (!good || !is_in_doubt(&list->file) || (!whole.separator && whole.format == HL_AUTO))
        return good;
    hl_free(list); /* it is no plain list, so the options are meant for it too */
    return hl_read(list, path, bytes, &whole, front_end);
}
