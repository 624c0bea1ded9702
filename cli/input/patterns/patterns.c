#include "input/patterns/patterns.h"

#include "base/progress.h"
#include "base/status.h"
#include "input/encoding/decode.h"
#include "input/encoding/decomposed.h"
#include "input/patterns/source.h"
#include "input/patterns/text_rules.h"
#include "output/escape.h"
#include "platform/platform.h"

#include <stdlib.h>

static double now(void)
{
    return (double)hr_clock() / 1e9;
}

static hl_options list_options_for(unsigned flags)
{
    hl_options options = cli_given_list_options();
    options.replacing = flags & CLI_PATTERNS_NEED_LABELS;
    if ((flags & CLI_PATTERNS_FOR_GREP) && options.style == HL_TIDY && !hl_asks_for_rows(&options))
        options.style = HL_GREP;
    return options;
}

static void load_sources(cli_patterns *patterns, const cli_pattern_request *request,
                         const hl_options *options, bool for_grep)
{
    patterns->source_count = request->argument_count;
    patterns->sources = cli_allocate(request->argument_count, sizeof *patterns->sources);
    for (size_t i = 0; i < request->argument_count; i++) {
        cli_pattern_source *source = &patterns->sources[i];
        source->argument = request->arguments[i].text;
        source->is_file = request->arguments[i].is_file;
        cli_pattern_source_load(source, options, for_grep);
        bool blank_counts = options->style == HL_GREP || !source->is_file;
        patterns->has_empty |= blank_counts && source->list.changes.blank > 0;
    }
}

/* The options of compiled matchers become the rules; they must agree with all that is given. */
static void adopt_saved_rules(const cli_patterns *patterns, cli_text_rules *rules)
{
    const char *adopted = NULL;
    for (size_t i = 0; i < patterns->source_count; i++) {
        const cli_pattern_source *source = &patterns->sources[i];
        if (!source->compiled)
            continue;
        const char *path = source->list.file.path;
        cli_text_rules saved;
        cli_text_rules_of(&saved, source->saved);
        const char *option = cli_text_rules_conflict(rules, &saved);
        if (option && !adopted)
            cli_fatal("%s: %s contradicts the options that it was compiled with (`hayrake info` "
                      "shows them); leave that out, or compile again",
                      path, option);
        if (adopted && (option || (option = cli_text_rules_conflict(&saved, rules))))
            cli_fatal("%s and %s were compiled with different options (%s); compile them alike",
                      adopted, path, option);
        cli_text_rules_free(rules);
        *rules = saved;
        adopted = path;
    }
}

static const char *way_to_label(const cli_pattern_source *source, const hl_options *options)
{
    if (!source->is_file || source->compiled)
        return "";
    if (source->list.format != HL_LINES)
        return "pass --label-column, or ";
    return options->style == HL_TIDY ? "add a TAB and one, or " : "leave out --verbatim, or ";
}

static void require_labels(cli_pattern_source *source, const hl_options *options)
{
    hl_file *file = &source->list.file;
    for (size_t i = 0; i < source->list.count && hl_is_good(file); i++) {
        hl_row row = hl_row_at(&source->list, i);
        if (!row.label.bytes)
            hl_fail(file, HL_COLUMN, row.line,
                    "\"%.*s\" has no label to replace it with; %spass --with TEXT",
                    CLI_EXCERPT(row.spelling.bytes ? row.spelling : row.pattern),
                    way_to_label(source, options));
    }
}

/* The source of a row among those of all sources; `*row` becomes its place there. */
static cli_pattern_source *source_of(const cli_patterns *patterns, size_t *row)
{
    cli_pattern_source *source = patterns->sources;
    for (; *row >= source->list.count; source++)
        *row -= source->list.count;
    return source;
}

/* The rows of all the sources, in `joined` unless there is only one source. */
static const hl_list *all_rows(const cli_patterns *patterns, hl_list *joined)
{
    if (patterns->source_count == 1)
        return &patterns->sources[0].list;
    joined->count = 0;
    for (size_t i = 0; i < patterns->source_count; i++)
        cli_list_add_all(joined, &patterns->sources[i].list);
    return joined;
}

/* Drops the rows of each list that an earlier source has. */
static void merge_across_lists(cli_patterns *patterns, hl_list *joined)
{
    bool *repeats = cli_list_repeats(all_rows(patterns, joined), HL_BY_ALL);
    for (size_t i = 0, first = 0; i < patterns->source_count; i++) {
        hl_list *list = &patterns->sources[i].list;
        size_t count = list->count;
        if (patterns->sources[i].is_file)
            list->changes.merged += hl_drop(list, repeats + first);
        first += count;
    }
    free(repeats);
}

static void warn_of_rival_labels(const cli_patterns *patterns, const hl_list *rows)
{
    bool *repeats = cli_list_repeats(rows, 0);
    const bool *first = memchr(repeats, true, rows->count);
    if (first) {
        size_t index = (size_t)(first - repeats);
        hl_row row = hl_row_at(rows, index);
        const char *path = source_of(patterns, &index)->list.file.path;
        if (row.line)
            cli_warn("%s:%u: \"%.*s\" has another label earlier, which is the one used", path,
                     row.line, CLI_EXCERPT(row.pattern));
    }
    free(repeats);
}

/* As hl_compile, for the rows of several sources. */
static void build(cli_patterns *patterns, const hayrake_options *options, hl_list *joined)
{
    hayrake_error error;
    hayrake_status status =
        hl_compile_rows(all_rows(patterns, joined), *options, &patterns->matcher, &error);
    if (status == HAYRAKE_ERROR_PATTERN) {
        for (size_t i = 0; i < patterns->source_count; i++) {
            hl_drop_folded(&patterns->sources[i].list, options);
            cli_list_file_require(&patterns->sources[i].list.file);
        }
        status = hl_compile_rows(all_rows(patterns, joined), *options, &patterns->matcher, &error);
    }
    if (status == HAYRAKE_OK)
        return;
    size_t row = error.pattern;
    if (row >= all_rows(patterns, joined)->count)
        cli_fail_with(&error);
    hl_list *list = &source_of(patterns, &row)->list;
    hl_fail(&list->file, HL_PATTERN, list->lines[row], "%s", error.message);
    cli_list_file_require(&list->file);
}

/* A compiled matcher has no spellings, so its patterns are written out afresh. */
static void keep_hex_spellings(cli_patterns *patterns, const hl_list *rows)
{
    cli_output text = {0};
    size_t *ends = cli_allocate(rows->count + 1, sizeof *ends);
    for (size_t i = 0; i < rows->count; i++) {
        hl_row row = hl_row_at(rows, i);
        if (row.spelling.bytes)
            cli_put(&text, row.spelling.bytes, row.spelling.length);
        else
            cli_put_hex(&text, row.pattern.bytes, row.pattern.length);
        ends[i + 1] = cli_output_length(&text);
    }
    patterns->spellings = text.start;
    patterns->spelling_offsets = ends;
}

/* Frees what only the build needed. */
static void retire_source(cli_patterns *patterns, cli_pattern_source *source)
{
    if (patterns->loaded) {
        source->kept = hayrake_pattern_count(patterns->matcher);
    } else {
        source->kept = source->list.count;
        hayrake_free(source->saved);
        hl_free(&source->list);
    }
    source->saved = NULL;
}

cli_patterns *cli_patterns_load(unsigned flags)
{
    cli_pattern_request request = cli_given_patterns();
    hl_options options = list_options_for(flags);
    if (request.argument_count == 0)
        cli_fatal("no patterns; give them with -e PATTERN or -f FILE");
    if (flags & CLI_PATTERNS_NO_WORDS)
        request.flags &= ~(uint32_t)HAYRAKE_WHOLE_WORDS;

    double started = now();
    cli_progress_stage("reading patterns", 0);
    cli_patterns *patterns = cli_allocate(1, sizeof *patterns);
    load_sources(patterns, &request, &options, flags & CLI_PATTERNS_FOR_GREP);
    cli_text_rules rules;
    cli_text_rules_read(&rules, &request);
    adopt_saved_rules(patterns, &rules);
    hayrake_options building = cli_text_rules_options(&rules);

    bool need_labels = flags & CLI_PATTERNS_NEED_LABELS;
    patterns->loaded = patterns->source_count == 1 && patterns->sources[0].compiled;
    for (size_t i = 0; i < patterns->source_count; i++) {
        cli_pattern_source *source = &patterns->sources[i];
        if (source->compiled && (!patterns->loaded || need_labels || options.hex))
            cli_pattern_source_unpack(source);
        if (need_labels)
            require_labels(source, &options);
        hl_warn_of_surprises(&source->list, &building);
        cli_list_file_require(&source->list.file);
    }
    hl_list joined = {0};
    if (patterns->source_count > 1 && options.style == HL_TIDY)
        merge_across_lists(patterns, &joined);
    if (need_labels)
        warn_of_rival_labels(patterns, all_rows(patterns, &joined));
    patterns->read_seconds = now() - started;

    cli_progress_stage("building", 0);
    if (patterns->loaded)
        patterns->matcher = patterns->sources[0].saved;
    else
        build(patterns, &building, &joined);
    patterns->build_seconds = now() - started - patterns->read_seconds;
    cli_progress_stage(NULL, 0);

    if (options.hex)
        keep_hex_spellings(patterns, all_rows(patterns, &joined));
    hl_free(&joined);
    cli_text_rules_free(&rules);
    for (size_t i = 0; i < patterns->source_count; i++)
        retire_source(patterns, &patterns->sources[i]);
    cli_decode_for(patterns->matcher, options.hex);
    cli_watch_decomposed_for(patterns->matcher);
    return patterns;
}

void cli_patterns_free(cli_patterns *patterns)
{
    hayrake_free(patterns->matcher);
    for (size_t i = 0; i < patterns->source_count; i++)
        hl_free(&patterns->sources[i].list);
    free(patterns->sources);
    free(patterns->spellings);
    free(patterns->spelling_offsets);
    free(patterns);
}

const char *cli_pattern_spelling(const cli_patterns *patterns, uint32_t pattern, size_t *length)
{
    const size_t *offsets = patterns->spelling_offsets;
    if (!offsets)
        return hayrake_pattern(patterns->matcher, pattern, length);
    *length = offsets[pattern + 1] - offsets[pattern];
    return patterns->spellings + offsets[pattern];
}
