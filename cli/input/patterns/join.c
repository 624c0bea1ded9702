#include "input/patterns/join.h"

#include "base/status.h"

#include <stdlib.h>

/* Adds the living patterns of a matcher to `rows`, and returns whether any is in a group. */
static bool unpack(const hayrake_matcher *matcher, hl_list *rows)
{
    bool grouped = false;
    for (uint32_t id = 0; id < hayrake_pattern_count(matcher); id++) {
        hl_row row = cli_row_of(matcher, id);
        grouped |= hayrake_group(matcher, id) != 0;
        if (row.pattern.bytes)
            cli_list_add(rows, &row);
    }
    return grouped;
}

static void add_rows(hl_list *rows, cli_pattern_sources sources)
{
    for (size_t i = 0; i < sources.count; i++)
        cli_list_add_all(rows, &sources.items[i].list);
}

static void merge_across_lists(cli_pattern_sources sources, const hayrake_matcher *base)
{
    hl_list rows = {0};
    if (base)
        unpack(base, &rows);
    size_t first = rows.count;
    add_rows(&rows, sources);
    bool *repeats = cli_list_repeats(&rows, HL_BY_ALL);
    for (size_t i = 0; i < sources.count; i++) {
        hl_list *list = &sources.items[i].list;
        size_t count = list->count;
        if (sources.items[i].is_file)
            list->changes.merged += hl_drop(list, repeats + first);
        first += count;
    }
    free(repeats);
    hl_free(&rows);
}

static void assign_ids(cli_pattern_sources sources, const hayrake_matcher *base)
{
    for (size_t i = 0, next = 0; i < sources.count; i++) {
        cli_pattern_source *source = &sources.items[i];
        source->first_id = next;
        next += i == 0 && base ? hayrake_pattern_count(base) : source->list.count;
        source->end_id = next;
    }
}

static hayrake_status add_to(const hayrake_matcher *base, const hl_list *rows,
                             hayrake_matcher **matcher, hayrake_error *error)
{
    hayrake_changes changes = {.size = sizeof changes,
                               .added = {rows->patterns.items, rows->patterns.lengths, rows->count},
                               .rules = rows->rules};
    if (rows->labels.items)
        changes.labels = (hayrake_strings){rows->labels.items, rows->labels.lengths, rows->count};
    return hayrake_edit(base, &changes, matcher, error);
}

static hayrake_status try_build(cli_pattern_sources sources, const hayrake_matcher *base,
                                const hayrake_options *options, hayrake_matcher **matcher,
                                hayrake_error *error)
{
    assign_ids(sources, base);
    hl_list joined = {0};
    if (sources.count > 1)
        add_rows(&joined, sources);
    const hl_list *rows = sources.count > 1 ? &joined : &sources.items[0].list;
    hayrake_status status =
        base ? add_to(base, rows, matcher, error) : hl_compile_rows(rows, *options, matcher, error);
    hl_free(&joined);
    return status;
}

/* As hl_compile, for the rows of several sources. */
static hayrake_matcher *build(cli_pattern_sources sources, const hayrake_matcher *base,
                              const hayrake_options *options)
{
    hayrake_matcher *matcher;
    hayrake_error error;
    hayrake_status status = try_build(sources, base, options, &matcher, &error);
    if (status == HAYRAKE_ERROR_PATTERN) {
        for (size_t i = 0; i < sources.count; i++) {
            hl_drop_folded(&sources.items[i].list, options);
            cli_list_file_require(&sources.items[i].list.file);
        }
        status = try_build(sources, base, options, &matcher, &error);
    }
    if (status == HAYRAKE_OK)
        return matcher;
    cli_pattern_place place = cli_place_of(sources, error.pattern);
    if (place.source) {
        hl_fail(&place.source->list.file, HL_PATTERN, place.row.line, "%s", error.message);
        cli_list_file_require(&place.source->list.file);
    }
    cli_fail_with(&error);
}

hayrake_matcher *cli_join_sources(cli_pattern_sources sources, const hayrake_options *options,
                                  bool merge)
{
    hayrake_matcher *base = sources.items[0].saved;
    if (base && sources.count == 1) {
        assign_ids(sources, base);
        sources.items[0].saved = NULL;
        return base;
    }
    for (size_t i = 0; i < sources.count; i++) {
        cli_pattern_source *source = &sources.items[i];
        if (!source->compiled)
            hl_warn_of_surprises(&source->list, options);
        else if (i > 0 && unpack(source->saved, &source->list))
            hl_warn(&source->list.file, HL_PATTERN, 0,
                    "its patterns lose their groups; only the first -f keeps them");
        cli_list_file_require(&source->list.file);
    }
    if (merge && sources.count > 1)
        merge_across_lists(sources, base);
    return build(sources, base, options);
}
