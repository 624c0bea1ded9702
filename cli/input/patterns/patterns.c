#include "input/patterns/patterns.h"

#include "base/progress.h"
#include "base/status.h"
#include "input/encoding/decode.h"
#include "input/patterns/source.h"
#include "input/patterns/text_rules.h"
#include "output/escape.h"

#include <ctype.h>
#include <stdlib.h>
#include <time.h>

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static cli_list_options list_options_for(unsigned flags)
{
    cli_list_options options = cli_given_list_options();
    bool asks_for_more = options.format != CLI_LIST_AUTO || options.hex || options.comments ||
                         options.column || options.label_column || options.header_given ||
                         options.separator;
    if ((flags & CLI_PATTERNS_FOR_GREP) && options.style == CLI_LIST_TIDY && !asks_for_more)
        options.style = CLI_LIST_GREP;
    return options;
}

static void load_sources(cli_patterns *patterns, const cli_pattern_request *request,
                         const cli_list_options *options, bool for_grep)
{
    patterns->source_count = request->argument_count;
    patterns->sources = cli_allocate(request->argument_count, sizeof *patterns->sources);
    for (size_t i = 0; i < request->argument_count; i++) {
        cli_pattern_source *source = &patterns->sources[i];
        source->argument = request->arguments[i].text;
        source->is_file = request->arguments[i].is_file;
        cli_pattern_source_load(source, options, for_grep);
        bool blank_counts = options->style == CLI_LIST_GREP || !source->is_file;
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

/* macOS and some PDF viewers store an accent after its letter, where most texts have one character
 * for both. The two look the same, so a miss would be a riddle. */
static void warn_of_separate_accents(const cli_list *list)
{
    const char first_accent_byte = *"\u0300";
    if (!cli_holds(cli_list_text(&list->file), first_accent_byte))
        return;
    for (size_t i = 0; i < list->count; i++) {
        cli_row row = cli_list_row(list, i);
        const char *accent = memchr(row.pattern.bytes, first_accent_byte, row.pattern.length);
        if (accent && accent > row.pattern.bytes && isalpha((uint8_t)accent[-1])) {
            cli_warn("%s:%u: \"%.*s\" has its accent as a separate character, and will not match "
                     "the usual form; pass --normalize to match both",
                     list->file.path, row.line, CLI_EXCERPT(row.pattern));
            return;
        }
    }
}

static const char *way_to_label(const cli_pattern_source *source, const cli_list_options *options)
{
    if (!source->is_file || source->compiled)
        return "";
    if (source->list.format != CLI_LIST_LINES)
        return "pass --label-column, or ";
    return options->style == CLI_LIST_TIDY ? "add a TAB and one, or " : "leave out --verbatim, or ";
}

static void require_labels(cli_pattern_source *source, const cli_list_options *options)
{
    for (size_t i = 0; i < source->list.count; i++) {
        cli_row row = cli_list_row(&source->list, i);
        if (!row.label.bytes)
            cli_pattern_source_fail(source, i,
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
static const cli_list *all_rows(const cli_patterns *patterns, cli_list *joined)
{
    if (patterns->source_count == 1)
        return &patterns->sources[0].list;
    joined->count = 0;
    for (size_t i = 0; i < patterns->source_count; i++)
        cli_list_add_all(joined, &patterns->sources[i].list);
    return joined;
}

/* Drops the rows of each list that an earlier source has. */
static void merge_across_lists(cli_patterns *patterns, cli_list *joined)
{
    bool *repeats = cli_list_repeats(all_rows(patterns, joined), true);
    for (size_t i = 0, first = 0; i < patterns->source_count; i++) {
        cli_list *list = &patterns->sources[i].list;
        size_t count = list->count;
        if (patterns->sources[i].is_file)
            list->changes.merged += cli_list_drop(list, repeats + first);
        first += count;
    }
    free(repeats);
}

static void warn_of_rival_labels(const cli_patterns *patterns, const cli_list *rows)
{
    bool *repeats = cli_list_repeats(rows, false);
    const bool *first = memchr(repeats, true, rows->count);
    if (first) {
        size_t index = (size_t)(first - repeats);
        cli_row row = cli_list_row(rows, index);
        const char *path = source_of(patterns, &index)->list.file.path;
        if (row.line)
            cli_warn("%s:%u: \"%.*s\" has another label earlier, which is the one used", path,
                     row.line, CLI_EXCERPT(row.pattern));
    }
    free(repeats);
}

static hayrake_status compile(const cli_list *rows, const cli_text_rules *rules,
                              hayrake_matcher **matcher, hayrake_error *error)
{
    hayrake_options options = cli_text_rules_options(rules);
    if (rows->labels.items)
        options.labels = (hayrake_strings){rows->labels.items, rows->labels.lengths, rows->count};
    return hayrake_compile(rows->patterns.items, rows->patterns.lengths, rows->count, &options,
                           matcher, error);
}

static void build(cli_patterns *patterns, const cli_text_rules *rules, cli_list *joined)
{
    hayrake_error error;
    hayrake_status status = compile(all_rows(patterns, joined), rules, &patterns->matcher, &error);
    /* Few lists have a pattern that folds to nothing, so only those pay for finding them all. */
    if (status == HAYRAKE_ERROR_PATTERN) {
        for (size_t i = 0; i < patterns->source_count; i++)
            patterns->sources[i].folded = cli_drop_folded_away(rules, &patterns->sources[i].list);
        status = compile(all_rows(patterns, joined), rules, &patterns->matcher, &error);
    }
    if (status == HAYRAKE_OK)
        return;
    size_t row = error.pattern;
    if (row >= all_rows(patterns, joined)->count)
        cli_fail_with(&error);
    cli_pattern_source *source = source_of(patterns, &row);
    cli_pattern_source_fail(source, row, "%s", error.message);
}

/* A compiled matcher has no spellings, so its patterns are written out afresh. */
static void keep_hex_spellings(cli_patterns *patterns, const cli_list *rows)
{
    cli_output text = {0};
    size_t *ends = cli_allocate(rows->count + 1, sizeof *ends);
    for (size_t i = 0; i < rows->count; i++) {
        cli_row row = cli_list_row(rows, i);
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
        cli_list_free_rows(&source->list);
    }
    source->saved = NULL;
}

cli_patterns *cli_patterns_load(unsigned flags)
{
    cli_pattern_request request = cli_given_patterns();
    cli_list_options options = list_options_for(flags);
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

    bool need_labels = flags & CLI_PATTERNS_NEED_LABELS;
    patterns->loaded = patterns->source_count == 1 && patterns->sources[0].compiled;
    for (size_t i = 0; i < patterns->source_count; i++) {
        cli_pattern_source *source = &patterns->sources[i];
        if (source->compiled && (!patterns->loaded || need_labels || options.hex))
            cli_pattern_source_unpack(source);
        if (need_labels)
            require_labels(source, &options);
        if (options.style == CLI_LIST_TIDY && !options.hex && !source->compiled &&
            !(rules.flags & (HAYRAKE_NORMALIZE | HAYRAKE_IGNORE_ACCENTS)))
            warn_of_separate_accents(&source->list);
    }
    cli_list joined = {0};
    if (patterns->source_count > 1 && options.style == CLI_LIST_TIDY)
        merge_across_lists(patterns, &joined);
    if (need_labels)
        warn_of_rival_labels(patterns, all_rows(patterns, &joined));
    patterns->read_seconds = now() - started;

    cli_progress_stage("building", 0);
    if (patterns->loaded)
        patterns->matcher = patterns->sources[0].saved;
    else
        build(patterns, &rules, &joined);
    patterns->build_seconds = now() - started - patterns->read_seconds;
    cli_progress_stage(NULL, 0);

    if (options.hex)
        keep_hex_spellings(patterns, all_rows(patterns, &joined));
    cli_list_free(&joined);
    cli_text_rules_free(&rules);
    for (size_t i = 0; i < patterns->source_count; i++)
        retire_source(patterns, &patterns->sources[i]);
    cli_decode_for(patterns->matcher, options.hex);
    return patterns;
}

void cli_patterns_free(cli_patterns *patterns)
{
    hayrake_free(patterns->matcher);
    for (size_t i = 0; i < patterns->source_count; i++)
        cli_list_free(&patterns->sources[i].list);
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
