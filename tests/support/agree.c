#include "agree.h"

#include "guard.h"
#include "kernels.h"
#include "oracle.h"
#include "require.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MODE_COUNT = 4,
    MOST_CHUNKS = 200, /* about; more would only repeat the same kinds of cut */
    PRINTED_BYTES = 120,
    PRINTED_PATTERNS = 24
};

static const char *const mode_names[] = {"all", "longest", "first", "earliest"};
static const char *const method_names[] = {"auto", "filter", "walk", "run"};

/* One search and its right answer. */
typedef struct {
    const hayrake_matcher *matcher;
    const char *text;
    size_t length;
    hayrake_mode mode;
    const match_list *expected;
} trial;

void feed_in_chunks(hayrake_scanner *scanner, const char *text, size_t length, test_rng *rng)
{
    size_t usual = length / MOST_CHUNKS + 1 + rng_skewed(rng, length + 1, 8);
    for (size_t fed = 0;;) {
        size_t size = rng_below(rng, rng_one_in(rng, 3) ? 4 : 2 * usual + 1);
        size = size < length - fed ? size : length - fed;
        char *chunk = checked_calloc(size, 1);
        if (size)
            memcpy(chunk, text + fed, size);
        fed += size;
        bool last = fed == length && rng_one_in(rng, 2);
        REQUIRE((last ? hayrake_finish : hayrake_feed)(scanner, chunk, size) == HAYRAKE_OK);
        explicit_bzero(chunk, size);
        free(chunk);
        if (last)
            return;
    }
}

/* Takes `found`. */
static bool found_expected(const trial *search, match_list *found)
{
    bool equal = match_list_equal(search->expected, found);
    match_list_free(found);
    return equal;
}

static uint64_t *dirty_counts(const trial *search)
{
    size_t count = hayrake_pattern_count(search->matcher);
    return memset(checked_calloc(count, sizeof(uint64_t)), 0xff, count * sizeof(uint64_t));
}

/* Takes `counts`. */
static bool counted_expected(const trial *search, uint64_t *counts, hayrake_totals totals)
{
    size_t count = hayrake_pattern_count(search->matcher);
    uint64_t *expected = checked_calloc(count, sizeof *expected), distinct = 0;
    for (size_t i = 0; i < search->expected->count; i++)
        distinct += expected[search->expected->items[i].pattern]++ == 0;

    bool equal = totals.matches == search->expected->count && totals.patterns == distinct;
    if (!equal)
        fprintf(stderr, "totals are %" PRIu64 " and %" PRIu64 ", not %zu and %" PRIu64 "\n",
                totals.matches, totals.patterns, search->expected->count, distinct);
    for (size_t id = 0; equal && id < count; id++) {
        equal = counts[id] == expected[id];
        if (!equal)
            fprintf(stderr, "pattern %zu counts %" PRIu64 ", not %" PRIu64 "\n", id, counts[id],
                    expected[id]);
    }
    free(expected);
    free(counts);
    return equal;
}

/* These two name the first call that went wrong, or give NULL. */
static const char *wrong_scanner_call(const trial *search, hayrake_scanner *scanner, test_rng *rng)
{
    match_list found = {0};
    REQUIRE(hayrake_begin_find(scanner, search->mode, match_list_collect, &found) == HAYRAKE_OK);
    REQUIRE(hayrake_finish(scanner, search->text, search->length) == HAYRAKE_OK);
    if (!found_expected(search, &found))
        return "a scanner, on the whole text";
    feed_in_chunks(scanner, search->text, search->length, rng);
    if (!found_expected(search, &found))
        return "a scanner, on chunks";

    bool whole = rng_one_in(rng, 2);
    REQUIRE(hayrake_begin_count(scanner, search->mode) == HAYRAKE_OK);
    if (whole)
        REQUIRE(hayrake_finish(scanner, search->text, search->length) == HAYRAKE_OK);
    else
        feed_in_chunks(scanner, search->text, search->length, rng);
    uint64_t *counts = dirty_counts(search);
    hayrake_totals totals;
    REQUIRE(hayrake_take_counts(scanner, counts, &totals) == HAYRAKE_OK);
    if (!counted_expected(search, counts, totals))
        return whole ? "counting the whole text" : "counting chunks";
    return NULL;
}

static const char *wrong_direct_call(const trial *search)
{
    const hayrake_matcher *matcher = search->matcher;
    const char *text = search->text;
    size_t length = search->length;

    match_list found = {0};
    REQUIRE(!hayrake_find(matcher, text, length, search->mode, match_list_collect, &found));
    if (!found_expected(search, &found))
        return "hayrake_find";

    bool any = search->expected->count > 0, contains = !any;
    REQUIRE(!hayrake_contains(matcher, text, length, &contains));
    if (contains != any)
        return "hayrake_contains";

    hayrake_match first = {0};
    REQUIRE(!hayrake_find_one(matcher, text, length, search->mode, &first));
    if (any ? memcmp(&first, search->expected->items, sizeof first) != 0
            : first.pattern != HAYRAKE_NO_PATTERN)
        return "hayrake_find_one";

    uint64_t *counts = dirty_counts(search);
    hayrake_totals totals;
    REQUIRE(!hayrake_count(matcher, text, length, search->mode, counts, &totals));
    return counted_expected(search, counts, totals) ? NULL : "hayrake_count";
}

static void print_bytes(const char *bytes, size_t length)
{
    fputs("  \"", stderr);
    for (size_t i = 0; i < length && i < PRINTED_BYTES; i++) {
        unsigned char byte = (unsigned char)bytes[i];
        bool plain = byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\';
        fprintf(stderr, plain ? "%c" : "\\%03o", byte);
    }
    fprintf(stderr, "\"%s (%zu bytes)\n", length > PRINTED_BYTES ? "..." : "", length);
}

static void print_problem(const search_problem *problem)
{
    fputs("text:\n", stderr);
    print_bytes(problem->text, problem->length);
    fprintf(stderr, "%zu patterns:\n", problem->patterns->count);
    for (size_t id = 0; id < problem->patterns->count && id < PRINTED_PATTERNS; id++)
        print_bytes(problem->patterns->items[id], problem->patterns->lengths[id]);
}

static bool kernel_agrees(const search_problem *problem, const char *kernel,
                          const guarded_bytes texts[2], const match_list *expected, test_rng *rng)
{
    hayrake_matcher *matcher = compile_for_kernel(problem->patterns, problem->options, kernel);
    const char *wrong = NULL;
    hayrake_method first = problem->is_sampled ? (hayrake_method)rng_below(rng, 4) : 0;
    hayrake_method last = problem->is_sampled ? first : HAYRAKE_METHOD_RUN;
    for (hayrake_method method = first; !wrong && method <= last; method++) {
        hayrake_scanner *scanner = scanner_with_method(matcher, method);
        for (hayrake_mode mode = 0; !wrong && mode <= HAYRAKE_EARLIEST; mode++) {
            const char *text = texts[rng_below(rng, 2)].bytes;
            trial search = {matcher, text, problem->length, mode, &expected[mode]};
            wrong = wrong_scanner_call(&search, scanner, rng);
            if (!wrong && method == HAYRAKE_METHOD_AUTO)
                wrong = wrong_direct_call(&search);
            if (wrong)
                fprintf(stderr, "wrong: %s; kernel %s, method %s, mode %s\n", wrong, kernel,
                        method_names[method], mode_names[mode]);
        }
        hayrake_scanner_free(scanner);
    }
    hayrake_free(matcher);
    return !wrong;
}

bool searches_agree(const search_problem *problem, test_rng *rng)
{
    guarded_bytes texts[2] = {guard_copy(problem->text, problem->length, GUARD_BEFORE),
                              guard_copy(problem->text, problem->length, GUARD_AFTER)};
    match_list expected[MODE_COUNT];
    for (hayrake_mode mode = 0; mode <= HAYRAKE_EARLIEST; mode++)
        expected[mode] = oracle_select(problem->candidates, mode);

    bool agree = true;
    const char *const *kernels = testable_kernels();
    size_t count = 0;
    while (kernels[count])
        count++;
    size_t sampled = problem->is_sampled ? rng_below(rng, count) : 0;
    for (size_t i = 0; agree && i < count; i++)
        if (!problem->is_sampled || i == sampled)
            agree = kernel_agrees(problem, kernels[i], texts, expected, rng);
    if (!agree)
        print_problem(problem);

    for (size_t mode = 0; mode < MODE_COUNT; mode++)
        match_list_free(&expected[mode]);
    guard_free(&texts[0]);
    guard_free(&texts[1]);
    return agree;
}

bool byte_searches_agree(const string_list *patterns, const char *text, size_t length,
                         test_rng *rng)
{
    enum { FEW_PATTERNS = 64 }; /* past this, trying each at each position takes too long */
    match_list occurrences = patterns->count <= FEW_PATTERNS
                                 ? oracle_occurrences(patterns, text, length)
                                 : oracle_occurrences_by_search(patterns, text, length);
    bool agree =
        searches_agree(&(search_problem){patterns, NULL, text, length, &occurrences, false}, rng);
    match_list_free(&occurrences);
    return agree;
}
