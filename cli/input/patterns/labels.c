#include "input/patterns/labels.h"

#include <stdlib.h>

static const char *way_to_label(const cli_pattern_source *source, const hl_options *options)
{
    if (!source->is_file || source->compiled)
        return "";
    if (source->list.format != HL_LINES)
        return "pass --label-column, or ";
    return options->style == HL_TIDY ? "add a TAB and one, or " : "leave out --verbatim, or ";
}

static void refuse_unlabelled(cli_pattern_place place, hl_chunk pattern, const hl_options *options)
{
    hl_fail(&place.source->list.file, HL_COLUMN, place.row.line,
            "\"%.*s\" has no label to replace it with; %spass --with TEXT",
            HL_EXCERPT(place.row.spelling.bytes ? place.row.spelling : pattern),
            way_to_label(place.source, options));
    cli_list_file_require(&place.source->list.file);
}

/* The `line` of each row is its id. */
static void warn_of_rival_labels(const hl_list *rows, cli_pattern_sources sources)
{
    bool *same_pattern = cli_list_repeats(rows, HL_BY_RULES);
    const bool *first = memchr(same_pattern, true, rows->count);
    cli_pattern_place place =
        cli_place_of(sources, first ? rows->lines[first - same_pattern] : SIZE_MAX);
    if (place.row.line)
        cli_warn("%s:%u: \"%.*s\" has another label earlier, which is the one used",
                 place.source->list.file.path, place.row.line, HL_EXCERPT(place.row.pattern));
    free(same_pattern);
}

void cli_check_replacements(const hayrake_matcher *matcher, cli_pattern_sources sources,
                            const hl_options *options)
{
    hl_list rows = {0};
    for (uint32_t id = 0; id < hayrake_pattern_count(matcher); id++) {
        hl_row row = cli_row_of(matcher, id);
        row.line = id;
        if (row.pattern.bytes && !row.label.bytes)
            refuse_unlabelled(cli_place_of(sources, id), row.pattern, options);
        if (row.pattern.bytes)
            cli_list_add(&rows, &row);
    }
    warn_of_rival_labels(&rows, sources);
    hl_free(&rows);
}
