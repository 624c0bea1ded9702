/* Hayrake, through its public interface. */
#include "hayrake.h"
#include "engine.h"

#include <stdlib.h>
#include <string.h>

#define STREAM_CHUNK ((size_t)64 << 10)

static hayrake_options options = {.size = sizeof options};
static hayrake_scanner_options scanner_options = {.size = sizeof scanner_options};
static hayrake_mode mode;
static hayrake_matcher *matcher;
static hayrake_scanner *scanner;
static hayrake_error error;

typedef struct {
    tally sum;
    uint64_t base;
    const int64_t *line_starts;
} search;

static void check(hayrake_status status)
{
    if (status != HAYRAKE_OK)
        give_up(error.status == status ? error.message : hayrake_status_text(status));
}

static uint32_t option_value(const char *name, uint32_t value)
{
    return has_option(name) ? value : 0;
}

void engine_prepare(const workload *work)
{
    (void)work;
    mode = has_option("longest") ? HAYRAKE_LONGEST : HAYRAKE_ALL;
    options.flags = option_value("ignore-case", HAYRAKE_IGNORE_CASE) |
                    option_value("ascii-case", HAYRAKE_IGNORE_ASCII_CASE) |
                    option_value("normalize", HAYRAKE_NORMALIZE) |
                    option_value("ignore-noise", HAYRAKE_IGNORE_NOISE) |
                    option_value("words", HAYRAKE_WHOLE_WORDS);
    scanner_options.threads = option_value("two-threads", 2);
    scanner_options.method = has_option("filter") ? HAYRAKE_METHOD_FILTER
                             : has_option("walk") ? HAYRAKE_METHOD_WALK
                             : has_option("run")  ? HAYRAKE_METHOD_RUN
                                                  : HAYRAKE_METHOD_AUTO;
}

void engine_build(const workload *work)
{
    check(hayrake_compile(work->patterns, work->lengths, work->pattern_count, &options, &matcher,
                          &error));
    check(hayrake_scanner_new(matcher, &scanner_options, &scanner, &error));
}

size_t engine_memory(void)
{
    return hayrake_memory(matcher);
}

void engine_free(void)
{
    if (scanner)
        hayrake_scanner_free(scanner);
    hayrake_free(matcher);
    scanner = NULL;
    matcher = NULL;
}

static int on_matches(const hayrake_match *matches, size_t count, void *context)
{
    search *state = context;
    tally sum = state->sum;
    for (size_t i = 0; i < count; i++)
        tally_match(&sum, state->base + matches[i].start + matches[i].length, matches[i].pattern);
    state->sum = sum;
    return 0;
}

tally engine_search(const char *text, const int64_t *starts, size_t pieces)
{
    search state = {0};
    check(hayrake_begin_find(scanner, mode, on_matches, &state));
    for (size_t i = 0; i < pieces; i++) {
        state.base = (uint64_t)starts[i];
        check(hayrake_finish(scanner, text + starts[i], (size_t)(starts[i + 1] - starts[i])));
    }
    return state.sum;
}

static tally search_stream(const workload *work)
{
    search state = {0};
    size_t at = 0;
    check(hayrake_begin_find(scanner, mode, on_matches, &state));
    for (; work->text_length - at > STREAM_CHUNK; at += STREAM_CHUNK)
        check(hayrake_feed(scanner, work->text + at, STREAM_CHUNK));
    check(hayrake_finish(scanner, work->text + at, work->text_length - at));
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

static tally search_batch(const workload *work)
{
    search state = {.line_starts = work->line_starts};
    hayrake_batch lines = {
        .data = work->text, .offsets64 = work->line_starts, .rows = work->line_count};
    check(hayrake_batch_find(scanner, &lines, mode, on_row_matches, &state));
    return state.sum;
}

/* The harness names the file. */
static const char *image_path(void)
{
    return getenv("BENCH_IMAGE");
}

static tally save(const workload *work)
{
    (void)work;
    check(hayrake_save_file(matcher, image_path(), &error));
    return (tally){0};
}

/* Includes freeing the matcher again. */
static tally load_with(uint32_t flags)
{
    hayrake_load_options how = {.size = sizeof how, .flags = flags};
    hayrake_matcher *loaded;
    check(hayrake_load_file(image_path(), &how, &loaded, &error));
    tally size = {.matches = hayrake_memory(loaded)};
    hayrake_free(loaded);
    return size;
}

static tally load_checked(const workload *work)
{
    (void)work;
    return load_with(0);
}

static tally load_trusted(const workload *work)
{
    (void)work;
    return load_with(HAYRAKE_TRUSTED);
}

typedef struct {
    size_t held, peak;
} usage;

static void *allocate_counted(size_t size, void *context)
{
    usage *use = context;
    use->held += size;
    if (use->held > use->peak)
        use->peak = use->held;
    return malloc(size);
}

static void release_counted(void *memory, size_t size, void *context)
{
    usage *use = context;
    use->held -= size;
    free(memory);
}

/* The most bytes held at once while building, in place of the number of matches. */
static tally measure_peak(const workload *work)
{
    usage use = {0};
    hayrake_options counted = options;
    counted.allocator = (hayrake_allocator){allocate_counted, release_counted, &use};
    hayrake_matcher *built;
    check(hayrake_compile(work->patterns, work->lengths, work->pattern_count, &counted, &built,
                          &error));
    hayrake_free(built);
    return (tally){.matches = use.peak};
}

bool engine_job(const char *name, const workload *work, tally *result)
{
    static const struct {
        const char *name;
        tally (*run)(const workload *work);
    } jobs[] = {
        {"stream", search_stream}, {"batch", search_batch},        {"save", save},
        {"load", load_checked},    {"trusted-load", load_trusted}, {"peak", measure_peak},
    };
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) {
        if (strcmp(name, jobs[i].name) == 0) {
            *result = jobs[i].run(work);
            return true;
        }
    }
    return false;
}
