#include "options/command.h"
#include "input/patterns/patterns.h"
#include "input/patterns/text_settings.h"
#include "options/common.h"
#include "output/escape.h"
#include "search/scanner.h"

#include <inttypes.h>
#include <stdlib.h>

/* One number of the report, with its key in JSON and its name for people. */
typedef struct {
    const char *key, *name;
    uint64_t value;
} figure;

/* Each array ends with a figure that has no key. */
typedef struct {
    figure items[8];
} figures;

static figures memory_parts(const hayrake_info *info, size_t total)
{
    uint64_t named = info->source_bytes + info->trie_bytes + info->link_bytes + info->table_bytes +
                     info->filter_bytes + info->text_bytes;
    return (figures){{{"source", "patterns", info->source_bytes},
                      {"trie", "trie", info->trie_bytes},
                      {"links", "links", info->link_bytes},
                      {"table", "table", info->table_bytes},
                      {"filter", "filter", info->filter_bytes},
                      {"text", "text options", info->text_bytes},
                      {"other", "other", total > named ? total - named : 0}}};
}

static figures list_changes(const cli_pattern_source *source)
{
    const hl_changes *changes = &source->list.changes;
    return (figures){{{"trimmed", "rows trimmed", changes->trimmed},
                      {"commas", "final commas removed", changes->commas},
                      {"merged", "repeats merged", changes->merged},
                      {"blank", "blank rows skipped", changes->blank},
                      {"comments", "comments skipped", changes->comments},
                      {"headings", "title and header rows skipped", changes->headings},
                      {"folded", "rows skipped that fold to nothing", changes->folded}}};
}

static figures setting_sizes(const cli_text_settings *settings)
{
    bool skips = settings->ignored.count > 0 || (settings->flags & HAYRAKE_IGNORE_NOISE);
    return (figures){{{"mapped", "characters mapped", settings->map.count},
                      {"ignored", "characters ignored", settings->ignored.count},
                      {"max_ignored", "most ignored in a row", skips ? settings->max_ignored : 0},
                      {"word_chars", "more word characters", settings->word_characters.count},
                      {"allowed", "phrases allowed", settings->allowed.count}}};
}

/* Of the patterns with some ids. */
typedef struct {
    size_t living, labels, with_rules, grouped, removed;
} census;

static census census_of(const hayrake_matcher *matcher, size_t first_id, size_t end_id)
{
    census found = {0};
    for (uint32_t id = (uint32_t)first_id; id < end_id; id++) {
        hl_row row = cli_row_of(matcher, id);
        found.living += row.pattern.bytes != NULL;
        found.labels += row.label.bytes != NULL;
        found.with_rules += row.rules != 0;
        found.grouped += hayrake_group(matcher, id) != 0;
    }
    found.removed = end_id - first_id - found.living;
    return found;
}

static figures special_patterns(census all)
{
    return (figures){{{"rules", "with rules", all.with_rules},
                      {"grouped", "in a group", all.grouped},
                      {"removed", "removed besides", all.removed}}};
}

typedef struct {
    const cli_patterns *patterns;
    hayrake_info info;
    census all;
    size_t memory;
    figures parts, settings;
} report;

static const char *method_name(hayrake_method method)
{
    return (const char *[]){"auto", "filter", "walk", "run"}[method];
}

static const char *kernel_reason(void)
{
    const char *forced = hr_environment("HAYRAKE_CPU");
    return forced && *forced ? "HAYRAKE_CPU names it" : "the best that this CPU can run";
}

static const char *format_name(const cli_pattern_source *source)
{
    return source->compiled ? "compiled" : hl_format_name(source->list.format);
}

static void put_size(cli_output *out, uint64_t bytes)
{
    if (bytes < 10 << 10)
        cli_printf(out, "%" PRIu64 " B\n", bytes);
    else if (bytes < 10 << 20)
        cli_printf(out, "%.1f KiB\n", (double)bytes / (1 << 10));
    else
        cli_printf(out, "%.1f MiB\n", (double)bytes / (1 << 20));
}

static void put_nonzero(cli_output *out, figures list)
{
    for (const figure *item = list.items; item->key; item++)
        if (item->value > 0)
            cli_printf(out, "  %s: %" PRIu64 "\n", item->name, item->value);
}

static void put_source(cli_output *out, const hayrake_matcher *matcher,
                       const cli_pattern_source *source)
{
    const hl_file *file = &source->list.file;
    cli_put_text(out, "file: ");
    cli_put_visible(out, file->path, strlen(file->path));
    cli_printf(out, " (%s%s%s%s)\n  patterns: %zu\n", format_name(source),
               *file->encoding ? ", " : "", file->encoding, file->marked ? ", byte-order mark" : "",
               census_of(matcher, source->first_id, source->end_id).living);
    put_nonzero(out, list_changes(source));
}

static void put_for_people(cli_output *out, const report *about)
{
    const hayrake_info *info = &about->info;
    const cli_patterns *patterns = about->patterns;
    cli_printf(out, "patterns: %zu\n  with a label: %zu\n", about->all.living, about->all.labels);
    put_nonzero(out, special_patterns(about->all));
    if (about->all.living > 0)
        cli_printf(out, "  length: %u to %u bytes\n", info->shortest, info->longest);
    cli_printf(out, "states: %" PRIu64 "\noptions:", info->states);
    for (uint32_t flag = 1; cli_flag_option(flag); flag <<= 1)
        if (info->flags & flag)
            cli_printf(out, " %s", cli_flag_option(flag));
    uint64_t sizes = 0;
    for (const figure *item = about->settings.items; item->key; item++)
        sizes |= item->value;
    cli_put_text(out, info->flags || sizes ? "\n" : " none\n");
    put_nonzero(out, about->settings);

    cli_put_text(out, "memory: ");
    put_size(out, about->memory);
    for (const figure *part = about->parts.items; part->key; part++) {
        cli_printf(out, "  %s: ", part->name);
        put_size(out, part->value);
    }
    if (patterns->loaded)
        cli_printf(out, "load time: %.1f ms\n", 1e3 * patterns->read_seconds);
    else
        cli_printf(out, "read time: %.1f ms\nbuild time: %.1f ms\n", 1e3 * patterns->read_seconds,
                   1e3 * patterns->build_seconds);
    cli_printf(out, "scanner: %s\n  why: %s\nkernel: %s\n  why: %s\n", method_name(info->method),
               info->reason, info->kernel, kernel_reason());
    for (size_t i = 0; i < patterns->sources.count; i++)
        if (patterns->sources.items[i].is_file)
            put_source(out, patterns->matcher, &patterns->sources.items[i]);
}

static void put_members(cli_output *out, figures list)
{
    for (const figure *item = list.items; item->key; item++)
        cli_printf(out, ",\"%s\":%" PRIu64, item->key, item->value);
}

static void put_string_member(cli_output *out, const char *key, const char *value)
{
    cli_put_char(out, ',');
    cli_put_json_field(out, key, value, strlen(value));
}

static void put_json_source(cli_output *out, const hayrake_matcher *matcher,
                            const cli_pattern_source *source)
{
    const hl_file *file = &source->list.file;
    cli_printf(out, "{\"patterns\":%zu",
               census_of(matcher, source->first_id, source->end_id).living);
    put_string_member(out, "path", file->path);
    put_string_member(out, "format", format_name(source));
    if (*file->encoding)
        put_string_member(out, "encoding", file->encoding);
    put_members(out, list_changes(source));
    cli_put_char(out, '}');
}

static void put_json(cli_output *out, const report *about)
{
    const hayrake_info *info = &about->info;
    const cli_patterns *patterns = about->patterns;
    cli_printf(out,
               "{\"patterns\":%zu,\"labels\":%zu,\"shortest\":%u,\"longest\":%u,\"states\":%" PRIu64
               ",\"options\":[",
               about->all.living, about->all.labels, info->shortest, info->longest, info->states);
    for (uint32_t flag = 1; cli_flag_option(flag); flag <<= 1)
        if (info->flags & flag)
            cli_printf(out, "%s\"%s\"", info->flags & (flag - 1) ? "," : "", cli_flag_option(flag));
    cli_put_char(out, ']');
    put_members(out, special_patterns(about->all));
    put_members(out, about->settings);
    cli_printf(out, ",\"memory\":{\"total\":%zu", about->memory);
    put_members(out, about->parts);
    cli_printf(out, "},\"read_seconds\":%.6f,\"build_seconds\":%.6f", patterns->read_seconds,
               patterns->build_seconds);
    put_string_member(out, "scanner", method_name(info->method));
    put_string_member(out, "reason", info->reason);
    put_string_member(out, "kernel", info->kernel);
    cli_put_text(out, ",\"files\":[");
    for (size_t i = 0, listed = 0; i < patterns->sources.count; i++) {
        if (!patterns->sources.items[i].is_file)
            continue;
        cli_put_text(out, listed++ ? "," : "");
        put_json_source(out, patterns->matcher, &patterns->sources.items[i]);
    }
    cli_put_text(out, "]}\n");
}

static int execute(cli_texts operands)
{
    (void)operands;
    cli_patterns *patterns = cli_patterns_load(0);
    const hayrake_matcher *matcher = patterns->matcher;
    report about = {.patterns = patterns,
                    .info = {.size = sizeof about.info},
                    .all = census_of(matcher, 0, hayrake_pattern_count(matcher)),
                    .memory = hayrake_memory(matcher)};
    cli_check(hayrake_describe(matcher, &about.info));
    about.parts = memory_parts(&about.info, about.memory);
    cli_text_settings settings;
    cli_text_settings_of(&settings, matcher);
    about.settings = setting_sizes(&settings);
    cli_text_settings_free(&settings);

    if (cli_json())
        put_json(cli_stdout, &about);
    else
        put_for_people(cli_stdout, &about);
    cli_patterns_free(patterns);
    return CLI_EXIT_OK;
}

const cli_command cli_info_command = {
    .name = "info",
    .summary = "show what was built, and why",
    .description =
        "Builds or loads the matcher, and shows its patterns, states, options and memory, "
        "the time that it took, the scanner and kernel that a search starts with, and "
        "what was trimmed, merged or skipped in each list.",
    .groups = (const cli_option_group *const[]){CLI_PATTERN_GROUPS, &cli_json_options, NULL},
    .examples =
        (const cli_example[]){
            {"hayrake info -f words.txt", "check how a list is read"},
            {"hayrake info --json -f words.hrk", "the options of a compiled matcher, as JSON"},
            {0},
        },
    .execute = execute,
};
