#include "input/patterns/source.h"

#include "lists/values.h"
#include "platform/platform.h"

static void read_argument(hl_list *list, const char *argument, const hl_options *options,
                          bool for_grep)
{
    list->file = cli_list_file_new("-e");
    list->tidy = options->style == HL_TIDY && !options->hex;
    for (const char *rest = argument; rest;) {
        const char *feed = for_grep ? strchr(rest, '\n') : NULL;
        hl_row row = {.pattern = {rest, feed ? (size_t)(feed - rest) : strlen(rest)}};
        if (row.pattern.length > 0)
            cli_list_add(list, &row);
        else if (for_grep)
            list->changes.blank++;
        else
            hl_fail(&list->file, HL_PATTERN, 0, "the pattern is empty; give it at least one byte");
        rest = feed ? feed + 1 : NULL;
    }
    hl_read_values(list, &(hl_options){.hex = options->hex, .stars = options->stars});
}

/* Only a regular file is looked into, since a pipe gives its bytes once. */
static bool is_compiled_file(const char *path)
{
    hr_file_facts facts;
    int file;
    if (strcmp(path, "-") == 0 || hr_path_describe(path, &facts) != 0 ||
        facts.kind != HR_REGULAR_FILE || hr_file_open(path, HR_READ, &file) != 0)
        return false;
    char head[sizeof HAYRAKE_MAGIC] = "";
    bool compiled = hr_file_read(file, head, sizeof head - 1, &(size_t){0}) == 0 &&
                    strcmp(head, HAYRAKE_MAGIC) == 0;
    hr_file_close(file);
    return compiled;
}

static void read_file(cli_pattern_source *source, const hl_options *options)
{
    hl_file *file = &source->list.file;
    hayrake_error error = {.status = HAYRAKE_OK};
    hayrake_status status = HAYRAKE_OK;
    /* A mapping would change or vanish if a new matcher were copied over the file. */
    hayrake_load_options copy = {.size = sizeof copy, .flags = HAYRAKE_COPY};
    if (is_compiled_file(source->argument)) {
        *file = cli_list_file_new(source->argument);
        status = hayrake_load_file(source->argument, &copy, &source->saved, &error);
    } else if (!cli_list_file_read(file, source->argument)) {
        return;
    } else if (hl_starts_with(hl_text(file), "\x89HRK")) {
        /* Half of the magic is enough, so that a matcher with damaged line ends is named. */
        status = hayrake_load(file->bytes, file->length, &copy, &source->saved, &error);
    } else {
        hl_parse(&source->list, options);
    }
    if (status == HAYRAKE_ERROR_SYSTEM || status == HAYRAKE_ERROR_CPU)
        cli_fatal("%s", error.message);
    if (status != HAYRAKE_OK)
        hl_fail(file, HL_SYNTAX, 0, "%s", error.message);
    source->compiled = source->saved != NULL;
}

void cli_pattern_source_load(cli_pattern_source *source, const hl_options *options, bool for_grep)
{
    hl_list *list = &source->list;
    if (source->is_file)
        read_file(source, options);
    else
        read_argument(list, source->argument, options, for_grep);
    cli_list_file_require(&list->file);
}

hl_row cli_row_of(const hayrake_matcher *matcher, uint32_t id)
{
    hl_row row = {.rules = hayrake_rules(matcher, id)};
    row.pattern.bytes = hayrake_pattern(matcher, id, &row.pattern.length);
    row.label.bytes = hayrake_label(matcher, id, &row.label.length);
    return row;
}

cli_pattern_place cli_place_of(cli_pattern_sources sources, size_t id)
{
    size_t low = 0;
    for (size_t high = sources.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (sources.items[middle].end_id <= id)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == sources.count)
        return (cli_pattern_place){0};
    cli_pattern_place place = {.source = &sources.items[low]};
    if (id - place.source->first_id < place.source->list.count)
        place.row = hl_row_at(&place.source->list, id - place.source->first_id);
    return place;
}
