/* Hayrake, through its public interface. */
#include "hayrake_engine.h"

#include <stdlib.h>
#include <string.h>

#define STREAM_CHUNK ((size_t)64 << 10)

static hayrake_engine engine = {.options.size = sizeof engine.options};
static hayrake_scanner_options scanner_options = {.size = sizeof scanner_options};
static bool needs_no_scanner;

static uint32_t option_value(const char *name, uint32_t value)
{
    return has_option(name) ? value : 0;
}

void engine_prepare(const workload *work)
{
    draw_rules_and_groups(&engine, work);
    needs_no_scanner = has_option("no-scanner");
    engine.mode = has_option("longest") ? HAYRAKE_LONGEST : HAYRAKE_ALL;
    engine.options.flags = option_value("ignore-case", HAYRAKE_IGNORE_CASE) |
                           option_value("ascii-case", HAYRAKE_IGNORE_ASCII_CASE) |
                           option_value("normalize", HAYRAKE_NORMALIZE) |
                           option_value("ignore-noise", HAYRAKE_IGNORE_NOISE) |
                           option_value("no-accents", HAYRAKE_IGNORE_ACCENTS) |
                           option_value("spaces", HAYRAKE_LOOSE_SPACES) |
                           option_value("repeats", HAYRAKE_IGNORE_REPEATS) |
                           option_value("lookalikes", HAYRAKE_LOOKALIKES) |
                           option_value("words", HAYRAKE_WHOLE_WORDS);
    scanner_options.threads = option_value("two-threads", 2);
    scanner_options.method = has_option("filter") ? HAYRAKE_METHOD_FILTER
                             : has_option("walk") ? HAYRAKE_METHOD_WALK
                             : has_option("run")  ? HAYRAKE_METHOD_RUN
                                                  : HAYRAKE_METHOD_AUTO;
}

void engine_build(const workload *work)
{
    check(&engine, hayrake_compile(work->patterns, work->lengths, work->pattern_count,
                                   &engine.options, &engine.matcher, &engine.error));
    apply_edits(&engine, work);
    check(&engine,
          hayrake_scanner_new(engine.matcher, &scanner_options, &engine.scanner, &engine.error));
    if (has_option("half-groups"))
        check(&engine, hayrake_limit_groups(engine.scanner, (uint8_t[]){0x55}, 8));
}

size_t engine_memory(void)
{
    return hayrake_memory(engine.matcher);
}

void engine_free(void)
{
    if (engine.scanner)
        hayrake_scanner_free(engine.scanner);
    hayrake_free(engine.matcher);
    engine.scanner = NULL;
    engine.matcher = NULL;
}

tally engine_search(const char *text, const int64_t *starts, size_t pieces)
{
    search state = {0};
    check(&engine, hayrake_begin_find(engine.scanner, engine.mode, on_matches, &state));
    for (size_t i = 0; i < pieces; i++) {
        state.base = (uint64_t)starts[i];
        const char *piece = text + starts[i];
        size_t length = (size_t)(starts[i + 1] - starts[i]);
        check(&engine, needs_no_scanner ? hayrake_find(engine.matcher, piece, length, engine.mode,
                                                       on_matches, &state)
                                        : hayrake_finish(engine.scanner, piece, length));
    }
    return state.sum;
}

static tally search_stream(hayrake_engine *own, const workload *work)
{
    search state = {0};
    size_t at = 0;
    check(own, hayrake_begin_find(own->scanner, own->mode, on_matches, &state));
    for (; work->text_length - at > STREAM_CHUNK; at += STREAM_CHUNK)
        check(own, hayrake_feed(own->scanner, work->text + at, STREAM_CHUNK));
    check(own, hayrake_finish(own->scanner, work->text + at, work->text_length - at));
    return state.sum;
}

static int on_row_matches(const hayrake_match *matches, const uint64_t *rows, size_t count,
                          void *context)
{
    search *state = context;
    tally sum = state->sum;
    for (size_t i = 0; i < count; i++) {
        uint64_t start = (uint64_t)state->line_starts[rows[i]] + matches[i].start;
        tally_match(&sum, start + matches[i].length, matches[i].pattern);
    }
    state->sum = sum;
    return 0;
}

static tally search_batch(hayrake_engine *own, const workload *work)
{
    search state = {.line_starts = work->line_starts};
    hayrake_batch lines = {
        .data = work->text, .offsets64 = work->line_starts, .rows = work->line_count};
    check(own, hayrake_batch_find(own->scanner, &lines, own->mode, on_row_matches, &state));
    return state.sum;
}

/* The harness names the file. */
static const char *image_path(void)
{
    return getenv("BENCH_IMAGE");
}

static tally save(hayrake_engine *own, const workload *work)
{
    (void)work;
    check(own, hayrake_save_file(own->matcher, image_path(), &own->error));
    return (tally){0};
}

/* Includes freeing the matcher again. */
static tally load_with(hayrake_engine *own, uint32_t flags)
{
    hayrake_load_options how = {.size = sizeof how, .flags = flags};
    hayrake_matcher *loaded;
    check(own, hayrake_load_file(image_path(), &how, &loaded, &own->error));
    tally size = {.matches = hayrake_memory(loaded)};
    hayrake_free(loaded);
    return size;
}

static tally load_checked(hayrake_engine *own, const workload *work)
{
    (void)work;
    return load_with(own, 0);
}

static tally load_trusted(hayrake_engine *own, const workload *work)
{
    (void)work;
    return load_with(own, HAYRAKE_TRUSTED);
}

/* The most bytes held at once while building, in place of the number of matches. */
static tally measure_peak(hayrake_engine *own, const workload *work)
{
    usage use = {0};
    hayrake_free(compile_counted(own, work, &use));
    return (tally){.matches = use.peak};
}

bool engine_job(const char *name, const workload *work, tally *result)
{
    static const struct {
        const char *name;
        tally (*run)(hayrake_engine *own, const workload *work);
    } jobs[] = {
        {"stream", search_stream},
        {"batch", search_batch},
        {"save", save},
        {"load", load_checked},
        {"trusted-load", load_trusted},
        {"peak", measure_peak},
        {"flows", search_flows},
        {"edits", time_edits},
        {"flow-bytes", measure_flow},
        {"scanner-bytes", measure_scanner},
    };
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) {
        if (strcmp(name, jobs[i].name) == 0) {
            *result = jobs[i].run(&engine, work);
            return true;
        }
    }
    return false;
}
