#include "scene.h"
#include "support/require.h"
#include "support/unit.h"
#include "support/work.h"

#include <stdlib.h>
#include <string.h>

static size_t rounds = 1200;

enum { SCANNERS = 2, MOST_STREAMS = 8 };

static bool same_bytes(const byte_list *one, const byte_list *other)
{
    return one->length == other->length &&
           (one->length == 0 || !memcmp(one->bytes, other->bytes, one->length));
}

/* A text on its way through a flow or, with none, through a scanner's own stream. */
typedef struct {
    const byte_list *text, *expected;
    hayrake_flow *flow;
    hayrake_scanner *scanner;
    size_t fed, longest_chunk;
    byte_list output;
    bool done;
} stream;

/* Each chunk lies in an allocation of its own, where ASan sees a read outside it or after the call.
 */
static hayrake_status feed(stream *own, hayrake_scanner *scanner, size_t size, bool last)
{
    char *chunk = size ? memcpy(checked_calloc(size, 1), own->text->bytes + own->fed, size) : NULL;
    hayrake_status status =
        own->flow ? (last ? hayrake_flow_finish : hayrake_flow_feed)(own->flow, scanner, chunk,
                                                                     size, &own->output)
                  : (last ? hayrake_finish : hayrake_feed)(own->scanner, chunk, size);
    free(chunk);
    own->fed += status == HAYRAKE_OK ? size : 0;
    own->done = status == HAYRAKE_OK && last;
    return status;
}

static size_t draw_chunk(const stream *own, test_rng *rng, bool *last)
{
    size_t size = rng_below(rng, (rng_one_in(rng, 200) ? 5000 : own->longest_chunk) + 1);
    size = size < own->text->length - own->fed ? size : own->text->length - own->fed;
    *last = own->fed + size == own->text->length && rng_one_in(rng, 2);
    return size;
}

static uint64_t take_total(const scene *drawn, hayrake_scanner *scanner)
{
    hayrake_totals totals = {0};
    if (drawn->job == COUNT)
        assert_ok(hayrake_take_counts(scanner, NULL, &totals));
    return totals.matches;
}

/* Returns the number of matches if the job counts them. */
static uint64_t search_whole(const scene *drawn, const byte_list *text, byte_list *output)
{
    hayrake_scanner *scanner = scene_scanner(drawn, output);
    assert_ok(hayrake_finish(scanner, text->bytes, text->length));
    uint64_t total = take_total(drawn, scanner);
    hayrake_scanner_free(scanner);
    return total;
}

static void copy_stream(stream *copy, const stream *original)
{
    *copy = *original;
    copy->output = (byte_list){0};
    byte_list_collect(original->output.bytes, original->output.length, &copy->output);
    assert_ok(hayrake_flow_copy(original->flow, &copy->flow));
    assert_int_equal(hayrake_flow_settled(copy->flow), hayrake_flow_settled(original->flow));
}

static void interleave(const scene *drawn, stream *streams, size_t count, test_rng *rng)
{
    for (size_t open = count; open > 0;) {
        stream *own = &streams[rng_below(rng, count)];
        if (own->done)
            continue;
        bool last;
        size_t size = draw_chunk(own, rng, &last);
        assert_ok(feed(own, streams[rng_below(rng, SCANNERS)].scanner, size, last));
        open -= last;
        if (own->flow && !last && count < MOST_STREAMS && drawn->job != COUNT &&
            rng_one_in(rng, 1 + own->text->length / own->longest_chunk)) {
            copy_stream(&streams[count++], own);
            open++;
        }
    }
}

TEST(flows_interleaved_over_scanners_and_copied_give_what_the_whole_texts_give)
{
    enum { TEXTS = 5 };
    for (size_t round = 0; round < rounds; round++) {
        test_rng rng = {round};
        scene drawn;
        scene_draw(&drawn, &rng);
        byte_list texts[TEXTS];
        byte_list expected[TEXTS] = {0};
        stream streams[MOST_STREAMS] = {0};
        uint64_t total = 0;
        for (size_t i = 0; i < TEXTS; i++) {
            texts[i] = scene_text(&drawn, rng_skewed(&rng, 4000, 8), &rng);
            total += search_whole(&drawn, &texts[i], &expected[i]);
            streams[i] =
                (stream){&texts[i], &expected[i], .longest_chunk = 2 + rng_skewed(&rng, 200, 8)};
            if (i < SCANNERS)
                streams[i].scanner = scene_scanner(&drawn, &streams[i].output);
            else
                assert_ok(hayrake_flow_new(drawn.matcher, &streams[i].flow));
        }
        interleave(&drawn, streams, TEXTS, &rng);
        for (stream *own = streams; own < streams + MOST_STREAMS && own->text; own++) {
            if (!same_bytes(own->expected, &own->output))
                fail_msg("round %zu, stream %d", round, (int)(own - streams));
            total -= own->scanner ? take_total(&drawn, own->scanner) : 0;
            hayrake_scanner_free(own->scanner);
            hayrake_flow_free(own->flow);
            byte_list_free(&own->output);
        }
        assert_int_equal(total, 0);
        for (size_t i = 0; i < TEXTS; i++) {
            byte_list_free(&texts[i]);
            byte_list_free(&expected[i]);
        }
        scene_free(&drawn);
    }
}

/* Feeds a chunk with each of its allocations failing in turn. */
static void feed_despite_failures(scene *drawn, stream *own, hayrake_scanner *scanner, size_t size,
                                  bool last)
{
    uint64_t settled = hayrake_flow_settled(own->flow);
    size_t delivered = own->output.length;
    for (size_t nth = 1;; nth++) {
        drawn->heap.fail_at = drawn->heap.calls + nth;
        hayrake_status status = feed(own, scanner, size, last);
        drawn->heap.fail_at = 0;
        if (status == HAYRAKE_OK)
            return;
        assert_int_equal(status, HAYRAKE_ERROR_MEMORY);
        assert_int_equal(hayrake_flow_settled(own->flow), settled);
        assert_int_equal(own->output.length, delivered);
    }
}

TEST(a_flow_delivers_as_early_as_a_scanner_and_a_failed_allocation_leaves_it_as_it_was)
{
    size_t failures = 0;
    for (size_t round = 0; round < rounds; round++) {
        /* The first seed, with --spaces, has an open start a few bytes before a dropped accent. */
        test_rng rng = {UINT32_MAX - 977 - round};
        scene drawn;
        scene_draw(&drawn, &rng);
        byte_list text = scene_text(&drawn, rng_skewed(&rng, 6000, 6), &rng);
        stream alone = {&text, .longest_chunk = 2 + rng_skewed(&rng, 100, 8)};
        stream flowing = {.text = &text};
        alone.scanner = scene_scanner(&drawn, &alone.output);
        hayrake_scanner *lender = scene_scanner(&drawn, NULL);
        assert_ok(hayrake_flow_new(drawn.matcher, &flowing.flow));
        while (!alone.done) {
            bool last;
            size_t size = draw_chunk(&alone, &rng, &last);
            assert_ok(feed(&alone, NULL, size, last));
            feed_despite_failures(&drawn, &flowing, lender, size, last);
            if (alone.output.length != flowing.output.length ||
                hayrake_settled(alone.scanner) != hayrake_flow_settled(flowing.flow))
                fail_msg("round %zu, after %zu bytes", round, alone.fed);
        }
        assert_true(same_bytes(&alone.output, &flowing.output));
        assert_int_equal(take_total(&drawn, alone.scanner), take_total(&drawn, lender));
        failures += drawn.heap.failures;
        hayrake_flow_free(flowing.flow);
        hayrake_scanner_free(lender);
        hayrake_scanner_free(alone.scanner);
        byte_list_free(&alone.output);
        byte_list_free(&flowing.output);
        byte_list_free(&text);
        scene_free(&drawn);
    }
    assert_true(failures > rounds);
}

/* ---- One small matcher ---- */

static void compile_scene(scene *made, const char *pattern, size_t length, uint32_t flags)
{
    *made = (scene){0};
    string_list_add(&made->patterns, pattern, length);
    hayrake_options options = {sizeof options, test_heap_allocator(&made->heap), .flags = flags};
    made->matcher = string_list_compile(&made->patterns, &options);
}

TEST(a_scanner_of_another_matcher_job_mode_or_groups_is_refused)
{
    scene usual;
    scene twin;
    compile_scene(&usual, "abc", 3, 0);
    compile_scene(&twin, "abc", 3, 0);
    usual.groups = twin.groups = 1;
    const scene others[] = {
        {.matcher = twin.matcher, .groups = 1},
        {.matcher = usual.matcher, .groups = 1, .job = MASK},
        {.matcher = usual.matcher, .groups = 1, .mode = HAYRAKE_FIRST},
        {.matcher = usual.matcher, .groups = 1, .scanner_flags = HAYRAKE_CHAR_OFFSETS},
        {.matcher = usual.matcher, .groups = 3},
        {.matcher = usual.matcher}};
    hayrake_scanner *right = scene_scanner(&usual, NULL);
    hayrake_flow *flow;
    byte_list output = {0};
    assert_ok(hayrake_flow_new(usual.matcher, &flow));
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        hayrake_scanner *wrong = scene_scanner(&others[i], NULL);
        assert_ok(hayrake_flow_feed(flow, right, "ab", 2, &output));
        assert_int_equal(hayrake_flow_feed(flow, wrong, "x", 1, &output), HAYRAKE_ERROR_ARGUMENT);
        assert_int_equal(hayrake_flow_finish(flow, wrong, "x", 1, &output), HAYRAKE_ERROR_ARGUMENT);
        assert_ok(hayrake_limit_groups(right, (uint8_t[20]){1}, 1 + 30 * i)); /* the same set */
        assert_ok(hayrake_flow_finish(flow, right, "c", 1, &output));
        assert_int_equal(output.length, (i + 1) * sizeof(hayrake_match));
        assert_int_equal(hayrake_flow_finish(flow, wrong, NULL, 0, &output),
                         i == 0 ? HAYRAKE_ERROR_ARGUMENT : HAYRAKE_OK);
        hayrake_scanner_free(wrong);
    }
    byte_list_free(&output);
    hayrake_flow_free(flow);
    hayrake_scanner_free(right);
    scene_free(&twin);
    scene_free(&usual);
}

static int stop(const hayrake_match *matches, size_t count, void *calls)
{
    (void)matches;
    *(size_t *)calls += count;
    return 1;
}

TEST(a_stop_passes_over_the_rest_of_that_flow_only)
{
    scene made;
    compile_scene(&made, "ab", 2, 0);
    hayrake_scanner *scanner = scene_scanner(&made, NULL);
    hayrake_flow *flows[2];
    size_t calls = 0;
    assert_ok(hayrake_begin_find(scanner, HAYRAKE_ALL, stop, NULL));
    assert_ok(hayrake_flow_new(made.matcher, &flows[0]));
    assert_ok(hayrake_flow_feed(flows[0], scanner, "a", 1, &calls));
    assert_ok(hayrake_flow_copy(flows[0], &flows[1]));
    assert_int_equal(hayrake_flow_feed(flows[0], scanner, "b", 1, &calls), HAYRAKE_STOPPED);
    assert_int_equal(hayrake_flow_feed(flows[0], scanner, "ab", 2, &calls), HAYRAKE_STOPPED);
    assert_ok(hayrake_flow_feed(flows[1], scanner, "a", 1, &calls));
    assert_int_equal(hayrake_flow_finish(flows[0], scanner, "ab", 2, &calls), HAYRAKE_STOPPED);
    assert_int_equal(calls, 1);
    assert_ok(hayrake_flow_finish(flows[0], scanner, "b", 1, &calls));
    hayrake_flow_free(flows[0]);
    hayrake_flow_free(flows[1]);
    hayrake_scanner_free(scanner);
    scene_free(&made);
}

enum { ALL_OPTIONS = 2 * HAYRAKE_LOOKALIKES - 1 };

static const char PROSE[] =
    "The café at the corner sells spaghetti, and — they say — no spam at all. "
    "Its spinach is better than its speciality, which is spätzle. ";

/* The mean bytes that an open flow takes on prose, in chunks of every length up to 40. */
static size_t mean_flow_bytes(uint32_t flags, job_kind job)
{
    enum { FLOWS = 40, CHUNKS = 3 };
    scene made;
    compile_scene(&made, "speciality of the house", 23, flags);
    made.job = job;
    hayrake_scanner *scanner = scene_scanner(&made, NULL);
    hayrake_flow *flows[FLOWS];
    byte_list output = {0};
    for (size_t i = 0; i < FLOWS; i++) {
        assert_ok(hayrake_flow_new(made.matcher, &flows[i]));
        for (size_t chunk = 0; chunk < CHUNKS; chunk++)
            assert_ok(
                hayrake_flow_feed(flows[i], scanner, PROSE + chunk * (i + 1), i + 1, &output));
    }
    size_t with_flows = made.heap.live_bytes;
    for (size_t i = 0; i < FLOWS; i++)
        hayrake_flow_free(flows[i]);
    size_t mean = (with_flows - made.heap.live_bytes) / FLOWS;
    assert_true(made.heap.live_bytes - hayrake_memory(made.matcher) < 1000000);
    byte_list_free(&output);
    hayrake_scanner_free(scanner);
    scene_free(&made);
    return mean;
}

TEST(an_open_flow_takes_64_bytes_or_256_with_every_option_and_a_scanner_a_megabyte)
{
    assert_in_range(mean_flow_bytes(0, FIND), 1, 64);
    assert_in_range(mean_flow_bytes(0, MASK), 1, 64);
    assert_in_range(mean_flow_bytes(ALL_OPTIONS, MASK), 1, 256);
}

/* ---- Hostile text ---- */

typedef struct {
    uint32_t flags;
    job_kind job;
    hayrake_mode mode;
    const char *unit; /* of the text; if NULL, the pattern grows and the text keeps within it */
} hostility;

/* Two flows take turns on one scanner, a byte at a time. */
static void feed_hostile(size_t size, void *context)
{
    const hostility *kind = context;
    byte_list pattern = {0};
    byte_list text = {0};
    for (size_t i = 0; i < (kind->unit ? 1 : size); i++)
        byte_list_collect("ab", 2, &pattern);
    byte_list_collect("ab", 2, &text);
    for (size_t i = 0; i < 3 * size; i++)
        byte_list_collect(kind->unit ? kind->unit : "ab", kind->unit ? strlen(kind->unit) : 2,
                          &text);
    byte_list_collect("c", 1, &pattern);
    scene made;
    compile_scene(&made, pattern.bytes, pattern.length, kind->flags);
    made.job = kind->job;
    made.mode = kind->mode;
    hayrake_scanner *scanner = scene_scanner(&made, NULL);
    stream streams[2] = {{.text = &text}, {.text = &text}};
    for (size_t i = 0; i < 2; i++)
        assert_ok(hayrake_flow_new(made.matcher, &streams[i].flow));
    for (size_t i = 0; i < 2 * text.length; i++)
        assert_ok(feed(&streams[i % 2], scanner, 1, false));
    for (size_t i = 0; i < 2; i++) {
        assert_true(hayrake_flow_settled(streams[i].flow) + size < text.length);
        assert_ok(hayrake_flow_finish(streams[i].flow, scanner, "c", 1, &streams[i].output));
        assert_true(streams[i].output.length > 0);
        hayrake_flow_free(streams[i].flow);
        byte_list_free(&streams[i].output);
    }
    hayrake_scanner_free(scanner);
    scene_free(&made);
    byte_list_free(&pattern);
    byte_list_free(&text);
}

TEST(hostile_text_a_byte_at_a_time_takes_linear_work)
{
    hostility kinds[] = {{0, FIND, HAYRAKE_ALL, NULL},
                         {0, FIND, HAYRAKE_FIRST, NULL},
                         {0, FIND, HAYRAKE_EARLIEST, NULL},
                         {0, MASK, HAYRAKE_LONGEST, NULL},
                         {HAYRAKE_IGNORE_CASE, REPLACE, HAYRAKE_LONGEST, NULL},
                         {HAYRAKE_IGNORE_ACCENTS, MASK, HAYRAKE_LONGEST, "\u0301"},
                         {HAYRAKE_IGNORE_REPEATS, FIND, HAYRAKE_ALL, "b"}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (!work_is_linear(feed_hostile, 1000, &kinds[i]))
            fail_msg("kind %zu", i);
}

/* ---- Messages ---- */

static int ignore_matches(const hayrake_match *matches, size_t count, void *context)
{
    (void)matches, (void)count, (void)context;
    return 0;
}

static int choose_nothing(const hayrake_match *match, const char **replacement, size_t *length,
                          void *context)
{
    (void)match, (void)context;
    *replacement = "";
    *length = 0;
    return 0;
}

TEST(a_text_of_up_to_a_kibibyte_is_searched_without_an_allocation)
{
    for (size_t round = 0; round < rounds; round++) {
        test_rng rng = {round};
        scene drawn;
        scene_draw(&drawn, &rng);
        byte_list text = scene_text(&drawn, 1024, &rng);
        size_t length = rng_one_in(&rng, 2) ? 1024 : rng_below(&rng, 1024);
        size_t calls = drawn.heap.calls;
        byte_list output = {0};
        hayrake_mode mode = (hayrake_mode)rng_between(&rng, 1, 3);
        assert_ok(hayrake_find(drawn.matcher, text.bytes, length, round % 4, ignore_matches, NULL));
        assert_ok(hayrake_count(drawn.matcher, text.bytes, length, round % 4, NULL,
                                &(hayrake_totals){0}));
        assert_ok(
            hayrake_mask(drawn.matcher, text.bytes, length, NULL, 0, byte_list_collect, &output));
        assert_ok(hayrake_replace(drawn.matcher, text.bytes, length, mode, choose_nothing,
                                  byte_list_collect, &output));
        hayrake_info info = {.size = sizeof info};
        assert_ok(hayrake_describe(drawn.matcher, &info));
        if (drawn.heap.calls != calls && info.longest < 700)
            fail_msg("round %zu", round);
        byte_list_free(&output);
        byte_list_free(&text);
        scene_free(&drawn);
    }
}

int main(int count, char **arguments)
{
    if (count > 1)
        rounds = strtoul(arguments[1], NULL, 10);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flows_interleaved_over_scanners_and_copied_give_what_the_whole_texts_give),
        cmocka_unit_test(
            a_flow_delivers_as_early_as_a_scanner_and_a_failed_allocation_leaves_it_as_it_was),
        cmocka_unit_test(a_scanner_of_another_matcher_job_mode_or_groups_is_refused),
        cmocka_unit_test(a_stop_passes_over_the_rest_of_that_flow_only),
        cmocka_unit_test(
            an_open_flow_takes_64_bytes_or_256_with_every_option_and_a_scanner_a_megabyte),
        cmocka_unit_test(hostile_text_a_byte_at_a_time_takes_linear_work),
        cmocka_unit_test(a_text_of_up_to_a_kibibyte_is_searched_without_an_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
