#include "trial.h"

#include "support/allocator.h"
#include "support/kernels.h"
#include "support/oracle.h"
#include "support/require.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

typedef struct {
    const recipe *source;
    const char *text;
    size_t length;
    test_rng *rng;
    test_heap heap;
    hayrake_scanner *scanner;
    hayrake_flow *flow; /* NULL for the scanner's own stream */
    bool char_offsets;
    match_list candidates, found;
    byte_list written;
    uint64_t settled;
    char replacement[64];
} trial;

/* Rows that grow, shrink, vanish, chain, and give characters that later steps change. */
static const char *const MAP_ROWS[][2] = {
    {"0", "o"},      {"蘋", "苹"}, {"@", "a"}, {"æ", "AE"},        {"b", "s-S"},
    {"o", "0"},      {"1", ""},    {"0", "x"}, {"😀", "é"},         {"_", "*"},
    {"Ж", "\u0301"}, {"a", "苹"},  {"s", "S"}, {"果", "\u20d7果"}, {"e", "ee"},
    {"é", "x"},      {"-", " "},   {"σ", "s"}, {"\u0323", ""},     {"\t", " a"},
};

static const char *const IGNORED[] = {"*", "-·", " ", "\u0301", "😀", "的", "S", "\u20d7", "\n"};

static const char *const WORD_CHARACTERS[] = {"*", "-'", " ", "\u0301", "😀", "，", "@·"};

static void add_string(string_list *list, const char *string)
{
    string_list_add(list, string, strlen(string));
}

recipe trial_recipe(unsigned options, test_rng *rng)
{
    recipe source = {.flags = options & TRIAL_FLAGS, .surrogates = rng_one_in(rng, 4)};
    source.max_ignored = (uint32_t)rng_below(rng, 4);
    for (size_t left = options & TRIAL_MAP ? rng_between(rng, 1, 6) : 0; left > 0; left--) {
        size_t row = rng_below(rng, COUNT_OF(MAP_ROWS));
        add_string(&source.map_from, MAP_ROWS[row][0]);
        add_string(&source.map_to, MAP_ROWS[row][1]);
    }
    for (size_t left = options & TRIAL_IGNORED ? rng_between(rng, 1, 3) : 0; left > 0; left--)
        add_string(&source.ignored, IGNORED[rng_below(rng, COUNT_OF(IGNORED))]);
    if (options & TRIAL_WORD_CHARACTERS)
        add_string(&source.word_characters,
                   WORD_CHARACTERS[rng_below(rng, COUNT_OF(WORD_CHARACTERS))]);
    return source;
}

void trial_add_key(const recipe *source, string_list *keys, const char *bytes, size_t length)
{
    byte_list folded = reference_fold(source, bytes, length);
    if (folded.length > 0)
        string_list_add(keys, bytes, length);
    byte_list_free(&folded);
}

static void print_bytes(const char *name, const char *bytes, size_t length)
{
    fprintf(stderr, "%s \"", name);
    for (size_t at = 0; at < length && at < 400; at++)
        fprintf(stderr, bytes[at] >= ' ' && bytes[at] <= '~' ? "%c" : "\\x%02x",
                (uint8_t)bytes[at]);
    fprintf(stderr, "\"\n");
}

static void print_list(const char *name, const string_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        print_bytes(name, list->items[i], list->lengths[i]);
}

static void expect(const trial *run, bool holds, const char *what)
{
    if (holds)
        return;
    const recipe *source = run->source;
    fprintf(stderr,
            "wrong %s: flags %#x, max_ignored %u, surrogates %d, char offsets %d, flow %d\n", what,
            source->flags, source->max_ignored, source->surrogates, run->char_offsets,
            run->flow != NULL);
    print_list("pattern", &source->patterns);
    print_list("allowed", &source->allowed);
    print_list("ignored", &source->ignored);
    print_list("map from", &source->map_from);
    print_list("map to", &source->map_to);
    print_list("word characters", &source->word_characters);
    for (size_t id = 0; source->rules && id < source->patterns.count; id++)
        fprintf(stderr, "rules %#x\n", source->rules[id]);
    print_bytes("text", run->text, run->length);
    abort();
}

/* Takes both lists. */
static void expect_bytes(const trial *run, byte_list *expected, byte_list *actual, const char *what)
{
    bool equal = expected->length == actual->length &&
                 (actual->length == 0 || !memcmp(expected->bytes, actual->bytes, actual->length));
    if (!equal) {
        print_bytes("expected", expected->bytes, expected->length);
        print_bytes("actual", actual->bytes, actual->length);
    }
    expect(run, equal, what);
    byte_list_free(expected);
    byte_list_free(actual);
}

static void print_matches(const char *name, const match_list *list)
{
    fprintf(stderr, "%s", name);
    for (size_t i = 0; i < list->count && i < 40; i++)
        fprintf(stderr, " %u+%u:%u", (unsigned)list->items[i].start, list->items[i].length,
                list->items[i].pattern);
    fprintf(stderr, "\n");
}

static void expect_matches(const trial *run, const match_list *expected, const char *what)
{
    bool equal = match_list_equal(expected, &run->found);
    if (!equal) {
        print_matches("expected", expected);
        print_matches("found", &run->found);
    }
    expect(run, equal, what);
}

static void feed(trial *run, const char *chunk, size_t length, bool last)
{
    hayrake_status status =
        run->flow ? (last ? hayrake_flow_finish : hayrake_flow_feed)(run->flow, run->scanner, chunk,
                                                                     length, run)
                  : (last ? hayrake_finish : hayrake_feed)(run->scanner, chunk, length);
    REQUIRE(status == HAYRAKE_OK);
}

static uint64_t settled_offset(const trial *run)
{
    return run->flow ? hayrake_flow_settled(run->flow) : hayrake_settled(run->scanner);
}

/* Each chunk lies in an allocation of its own, so ASan sees a read outside it or after the call. */
static void search(trial *run, bool finish)
{
    const size_t limits[] = {1 + run->length / 2000, 3 + run->length / 100, 20, run->length / 2 + 1,
                             0};
    size_t limit = limits[rng_below(run->rng, COUNT_OF(limits))];
    size_t allocations = run->heap.calls;
    run->settled = 0;
    for (size_t at = 0, last = false; !last;) {
        size_t length = limit ? rng_between(run->rng, 0, limit) : run->length;
        length = length < run->length - at ? length : run->length - at;
        last = at + length == run->length && !rng_one_in(run->rng, 3);
        char *chunk = length > 0 ? checked_calloc(length, 1) : NULL;
        if (chunk)
            memcpy(chunk, run->text + at, length);
        at += length;
        limit += limit == 0;
        feed(run, chunk, length, last && finish);
        free(chunk);
        uint64_t settled = settled_offset(run);
        expect(run, last || (settled >= run->settled && settled <= at), "settled offset");
        run->settled = settled;
    }
    expect(run, run->flow || run->heap.calls == allocations, "number of allocations");
}

static int collect_matches(const hayrake_match *matches, size_t count, void *context)
{
    trial *run = context;
    expect(run, count > 0 && (run->char_offsets || matches[0].start >= run->settled), "batch");
    return match_list_collect(matches, count, &run->found);
}

static int collect_bytes(const void *bytes, size_t length, void *context)
{
    return byte_list_collect(bytes, length, &((trial *)context)->written);
}

/* Spells the match out, so that the output shows what the callback was given. */
static int describe_match(const hayrake_match *match, const char **replacement, size_t *length,
                          void *context)
{
    trial *run = context;
    *replacement = run->replacement;
    *length = (size_t)snprintf(run->replacement, sizeof run->replacement, "<%u %u %u>",
                               (unsigned)match->start, match->length, match->pattern);
    return 0;
}

static bool holds_byte(const string_list *list, char byte)
{
    for (size_t i = 0; i < list->count; i++)
        if (memchr(list->items[i], byte, list->lengths[i]))
            return true;
    return false;
}

/* The second time, the text is not finished: a character that is in no key must settle it. */
static void check_find(trial *run, hayrake_mode mode, const match_list *expected)
{
    static const char *const names[] = {"all", "longest", "first", "earliest"};
    const char stop = '\x01';
    bool stops = !run->source->rules && !holds_byte(&run->source->patterns, stop) &&
                 !holds_byte(&run->source->allowed, stop);
    REQUIRE(hayrake_begin_find(run->scanner, mode, collect_matches, run) == HAYRAKE_OK);
    for (int text = 0; text < 1 + stops; text++) {
        search(run, text == 0);
        if (text == 1) {
            feed(run, &stop, 1, false);
            expect(run, settled_offset(run) == run->length + 1, "last settled offset");
        }
        expect_matches(run, expected, names[mode]);
        match_list_free(&run->found);
    }
    if (stops)
        feed(run, NULL, 0, true);
}

static void check_count(trial *run, hayrake_mode mode, const match_list *expected)
{
    size_t patterns = run->source->patterns.count;
    uint64_t *counts = checked_calloc(patterns, sizeof *counts);
    hayrake_totals totals;
    REQUIRE(hayrake_begin_count(run->scanner, mode) == HAYRAKE_OK);
    search(run, true);
    REQUIRE(hayrake_take_counts(run->scanner, counts, &totals) == HAYRAKE_OK);
    expect(run, totals.matches == expected->count, "total");
    for (size_t i = 0; i < expected->count; i++)
        expect(run, counts[expected->items[i].pattern]-- > 0, "count");
    for (size_t id = 0; id < patterns; id++)
        expect(run, counts[id] == 0, "count");
    free(counts);
}

static void check_replace(trial *run, hayrake_mode mode, const match_list *in_bytes,
                          const match_list *reported)
{
    byte_list expected = {0};
    size_t copied = 0;
    for (size_t i = 0; i < in_bytes->count; i++) {
        const char *replacement;
        size_t length;
        describe_match(&reported->items[i], &replacement, &length, run);
        byte_list_collect(run->text + copied, in_bytes->items[i].start - copied, &expected);
        byte_list_collect(replacement, length, &expected);
        copied = in_bytes->items[i].start + in_bytes->items[i].length;
    }
    byte_list_collect(run->text + copied, run->length - copied, &expected);
    REQUIRE(hayrake_begin_replace(run->scanner, mode, describe_match, collect_bytes, run) ==
            HAYRAKE_OK);
    search(run, true);
    expect_bytes(run, &expected, &run->written, "replacement");
}

static void check_mask(trial *run)
{
    const char *mask = rng_one_in(run->rng, 2) ? "#" : "■";
    byte_list expected =
        reference_mask(run->source, run->text, run->length, &run->candidates, mask);
    REQUIRE(hayrake_begin_mask(run->scanner, mask, strlen(mask), collect_bytes, run) == HAYRAKE_OK);
    search(run, true);
    expect_bytes(run, &expected, &run->written, "mask");
}

static void check_one_shot(trial *run, const hayrake_matcher *matcher, hayrake_mode mode,
                           const match_list *expected)
{
    REQUIRE(hayrake_find(matcher, run->text, run->length, mode, match_list_collect, &run->found) ==
            HAYRAKE_OK);
    expect_matches(run, expected, "one-shot search");
    match_list_free(&run->found);
    hayrake_match first;
    bool found;
    REQUIRE(hayrake_find_one(matcher, run->text, run->length, mode, &first) == HAYRAKE_OK);
    REQUIRE(hayrake_contains(matcher, run->text, run->length, &found) == HAYRAKE_OK);
    expect(run, found == (expected->count > 0), "answer to contains");
    expect(run,
           expected->count > 0 ? !memcmp(&first, expected->items, sizeof first)
                               : first.pattern == HAYRAKE_NO_PATTERN,
           "first match");
}

static int collect_rows(const hayrake_match *matches, const uint64_t *rows, size_t count,
                        void *context)
{
    trial *run = context;
    for (size_t i = 0; i < count; i++)
        match_list_add(&run->found, (hayrake_match){rows[i] << 32 | matches[i].start,
                                                    matches[i].length, matches[i].pattern});
    return 0;
}

/* The text is cut anywhere into rows, each of which must give what it does by itself. */
static void check_batch(trial *run)
{
    enum { ROWS = 5 };
    int64_t offsets[ROWS + 1] = {0};
    hayrake_mode mode = (hayrake_mode)rng_below(run->rng, HAYRAKE_EARLIEST + 1);
    match_list expected = {0};
    for (uint64_t row = 0; row < ROWS; row++) {
        const char *text = run->text + offsets[row];
        size_t length = rng_below(run->rng, (run->length - (size_t)offsets[row]) / 2 + 1);
        offsets[row + 1] = offsets[row] + (int64_t)length;
        match_list candidates = reference_candidates(run->source, text, length);
        match_list selected = oracle_select(&candidates, mode);
        if (run->char_offsets)
            reference_count_characters(run->source, text, length, &selected);
        for (size_t i = 0; i < selected.count; i++)
            selected.items[i].start |= row << 32;
        match_list_collect(selected.items, selected.count, &expected);
        match_list_free(&candidates);
        match_list_free(&selected);
    }
    hayrake_batch batch = {run->text, NULL, offsets, ROWS};
    REQUIRE(hayrake_batch_find(run->scanner, &batch, mode, collect_rows, run) == HAYRAKE_OK);
    expect_matches(run, &expected, "batch");
    match_list_free(&expected);
    match_list_free(&run->found);
}

static void check_mode(trial *run, const hayrake_matcher *matcher, hayrake_mode mode)
{
    match_list in_bytes = oracle_select(&run->candidates, mode);
    match_list reported = {0};
    match_list_collect(in_bytes.items, in_bytes.count, &reported);
    if (run->char_offsets)
        reference_count_characters(run->source, run->text, run->length, &reported);
    check_find(run, mode, &reported);
    check_count(run, mode, &reported);
    if (mode != HAYRAKE_ALL)
        check_replace(run, mode, &in_bytes, &reported);
    if (!run->source->surrogates && rng_one_in(run->rng, 4))
        check_one_shot(run, matcher, mode, &in_bytes);
    match_list_free(&in_bytes);
    match_list_free(&reported);
}

static const char *pick_kernel(test_rng *rng)
{
    const char *const *kernels = testable_kernels();
    size_t count = 0;
    while (kernels[count])
        count++;
    return kernels[rng_below(rng, count)];
}

size_t trial_run(const recipe *source, const char *text, size_t length, test_rng *rng)
{
    trial run = {source, text, length, rng, .char_offsets = rng_one_in(rng, 2)};
    hayrake_options options = recipe_options(source);
    options.allocator = test_heap_allocator(&run.heap);
    hayrake_matcher *matcher = compile_for_kernel(&source->patterns, &options, pick_kernel(rng));
    hayrake_scanner_options scanning = {
        .size = sizeof scanning,
        .flags = (run.char_offsets ? HAYRAKE_CHAR_OFFSETS : 0U) |
                 (source->surrogates ? HAYRAKE_SURROGATES : 0U),
        .method = (hayrake_method)rng_below(rng, HAYRAKE_METHOD_RUN + 1),
    };
    REQUIRE(hayrake_scanner_new(matcher, &scanning, &run.scanner, NULL) == HAYRAKE_OK);

    REQUIRE(rng_one_in(rng, 2) || hayrake_flow_new(matcher, &run.flow) == HAYRAKE_OK);

    byte_list folded = reference_fold(source, text, length);
    REQUIRE(hayrake_fold(matcher, text, length, collect_bytes, &run) == HAYRAKE_OK);
    expect_bytes(&run, &folded, &run.written, "folded form");

    run.candidates = reference_candidates(source, text, length);
    for (hayrake_mode mode = HAYRAKE_ALL; mode <= HAYRAKE_EARLIEST; mode++)
        check_mode(&run, matcher, mode);
    check_mask(&run);
    check_batch(&run);

    size_t candidates = run.candidates.count;
    match_list_free(&run.candidates);
    hayrake_flow_free(run.flow);
    hayrake_scanner_free(run.scanner);
    hayrake_free(matcher);
    expect(&run, run.heap.live_bytes == 0, "number of bytes left allocated");
    return candidates;
}
