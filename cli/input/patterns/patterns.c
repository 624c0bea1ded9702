#include "input/patterns/patterns.h"

#include "base/progress.h"
#include "input/encoding/decode.h"
#include "input/encoding/decomposed.h"
#include "input/patterns/join.h"
#include "input/patterns/labels.h"
#include "input/patterns/removal.h"
#include "input/patterns/text_settings.h"
#include "output/escape.h"
#include "platform/platform.h"

#include <stdlib.h>

static double now(void)
{
    return (double)hr_clock() / 1e9;
}

static hl_options list_options_for(unsigned flags, const cli_pattern_request *request)
{
    hl_options options = cli_given_list_options();
    options.replacing = flags & CLI_PATTERNS_NEED_LABELS;
    bool needs_rows =
        hl_asks_for_rows(&options) || request->only_labels.count + request->except_labels.count > 0;
    if ((flags & CLI_PATTERNS_FOR_GREP) && options.style == HL_TIDY && !needs_rows)
        options.style = HL_GREP;
    return options;
}

static void load_sources(cli_patterns *patterns, const cli_pattern_request *request,
                         const hl_options *options, bool for_grep)
{
    patterns->sources.count = request->argument_count;
    patterns->sources.items = cli_allocate(request->argument_count, sizeof(cli_pattern_source));
    for (size_t i = 0; i < request->argument_count; i++) {
        cli_pattern_source *source = &patterns->sources.items[i];
        source->argument = request->arguments[i].text;
        source->is_file = request->arguments[i].is_file;
        cli_pattern_source_load(source, options, for_grep);
        bool blank_counts = options->style == HL_GREP || !source->is_file;
        patterns->has_empty |= blank_counts && source->list.changes.blank > 0;
    }
}

/* The options of compiled matchers become the settings; they must agree with all that is given. */
static void adopt_saved_settings(const cli_patterns *patterns, cli_text_settings *settings)
{
    const char *adopted = NULL;
    for (size_t i = 0; i < patterns->sources.count; i++) {
        const cli_pattern_source *source = &patterns->sources.items[i];
        if (!source->compiled)
            continue;
        const char *path = source->list.file.path;
        cli_text_settings saved;
        cli_text_settings_of(&saved, source->saved);
        const char *option = cli_text_settings_conflict(settings, &saved);
        if (option && !adopted)
            cli_fatal("%s: %s contradicts the options that it was compiled with (`hayrake info` "
                      "shows them); leave that out, or compile again",
                      path, option);
        if (adopted && (option || (option = cli_text_settings_conflict(&saved, settings))))
            cli_fatal("%s and %s were compiled with different options (%s); compile them alike",
                      adopted, path, option);
        cli_text_settings_free(settings);
        *settings = saved;
        adopted = path;
    }
}

/* A compiled matcher has no spellings, so its patterns are written out afresh. */
static void keep_hex_spellings(cli_patterns *patterns)
{
    cli_output text = {0};
    size_t count = hayrake_pattern_count(patterns->matcher);
    size_t *ends = cli_allocate(count + 1, sizeof *ends);
    for (uint32_t id = 0; id < count; id++) {
        hl_chunk spelling = cli_place_of(patterns->sources, id).row.spelling;
        hl_chunk pattern = cli_row_of(patterns->matcher, id).pattern;
        if (spelling.bytes)
            cli_put(&text, spelling.bytes, spelling.length);
        else if (pattern.bytes)
            cli_put_hex(&text, pattern.bytes, pattern.length);
        ends[id + 1] = cli_output_length(&text);
    }
    patterns->spellings = text.start;
    patterns->spelling_offsets = ends;
}

cli_patterns *cli_patterns_load(unsigned flags)
{
    cli_pattern_request request = cli_given_patterns();
    hl_options options = list_options_for(flags, &request);
    if (request.argument_count == 0)
        cli_fatal("no patterns; give them with -e PATTERN or -f FILE");
    if (flags & CLI_PATTERNS_NO_WORDS)
        request.flags &= ~(uint32_t)HAYRAKE_WHOLE_WORDS;

    double started = now();
    cli_progress_stage("reading patterns", 0);
    cli_patterns *patterns = cli_allocate(1, sizeof *patterns);
    load_sources(patterns, &request, &options, flags & CLI_PATTERNS_FOR_GREP);
    cli_text_settings settings;
    cli_text_settings_read(&settings, &request);
    adopt_saved_settings(patterns, &settings);
    hayrake_options building = cli_text_settings_options(&settings);

    patterns->loaded = patterns->sources.count == 1 && patterns->sources.items[0].compiled;
    patterns->read_seconds = now() - started;

    cli_progress_stage("building", 0);
    hayrake_matcher *all = cli_join_sources(patterns->sources, &building, options.style == HL_TIDY);
    patterns->matcher = cli_remove_unwanted(all, &request, &options, &building);
    patterns->build_seconds = now() - started - patterns->read_seconds;
    cli_progress_stage(NULL, 0);

    if (flags & CLI_PATTERNS_NEED_LABELS)
        cli_check_replacements(patterns->matcher, patterns->sources, &options);
    if (options.hex)
        keep_hex_spellings(patterns);
    cli_text_settings_free(&settings);
    for (size_t i = 0; i < patterns->sources.count; i++) {
        cli_pattern_source *source = &patterns->sources.items[i];
        hayrake_free(source->saved);
        source->saved = NULL;
        hl_free(&source->list);
    }
    cli_decode_for(patterns->matcher, options.hex);
    cli_watch_decomposed_for(patterns->matcher);
    return patterns;
}

void cli_patterns_free(cli_patterns *patterns)
{
    hayrake_free(patterns->matcher);
    free(patterns->sources.items);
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
