/* Random scenes are played twice: as they are, and with each allocation of each call failing in
 * turn before the call is let through. Both must give the same output, and leave nothing. */
#include "scene.h"
#include "support/attempts.h"
#include "support/require.h"
#include "support/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    TEXT_LENGTH = 3000, /* too long for the stack, so that calls without a scanner allocate */
    FILLERS = 1800,     /* with so many, an edit keeps the base and adds a layer */
    CHUNKS = 7
};

static size_t rounds = 12;

static int append_matches(const hayrake_match *matches, size_t count, void *output)
{
    return byte_list_collect(matches, count * sizeof *matches, output);
}

static int append_rows(const hayrake_match *matches, const uint64_t *rows, size_t count,
                       void *output)
{
    for (size_t i = 0; i < count; i++) {
        append_matches(&matches[i], 1, output);
        byte_list_collect(&rows[i], sizeof *rows, output);
    }
    return 0;
}

static int append_pattern(uint32_t pattern, void *output)
{
    return byte_list_collect(&pattern, sizeof pattern, output);
}

static int append_state(const hayrake_state *state, void *output)
{
    return append_pattern(state->depth, output);
}

static int choose_x(const hayrake_match *match, const char **replacement, size_t *length,
                    void *output)
{
    (void)match, (void)output;
    *replacement = "x";
    *length = 1;
    return 0;
}

static void search_without_scanner(test_attempts *tries, const scene *drawn, const byte_list *text)
{
    const hayrake_matcher *matcher = drawn->matcher;
    const char *bytes = text->bytes;
    size_t length = text->length;
    byte_list *out = &tries->output;
    hayrake_mode mode = drawn->mode & ~(unsigned)HAYRAKE_KEEP_CASE;
    hayrake_match first = {0};
    hayrake_totals totals = {0};
    bool found = false;
    ATTEMPT(tries, hayrake_find(matcher, bytes, length, mode, append_matches, out));
    ATTEMPT(tries, hayrake_find_one(matcher, bytes, length, mode, &first));
    ATTEMPT(tries, hayrake_contains(matcher, bytes, length, &found));
    ATTEMPT(tries, hayrake_count(matcher, bytes, length, mode, NULL, &totals));
    ATTEMPT(tries, hayrake_mask(matcher, bytes, length, NULL, 0, byte_list_collect, out));
    ATTEMPT(tries, hayrake_replace(matcher, bytes, length, HAYRAKE_LONGEST | HAYRAKE_KEEP_CASE,
                                   choose_x, byte_list_collect, out));
    append_pattern(first.pattern, out);
    append_pattern(found, out);
    byte_list_collect(&totals, sizeof totals, out);
}

static void look_inside(test_attempts *tries, const hayrake_matcher *matcher, const byte_list *text)
{
    byte_list *out = &tries->output;
    ATTEMPT(tries, hayrake_fold(matcher, text->bytes, text->length, byte_list_collect, out));
    for (hayrake_relation relation = 0; relation <= HAYRAKE_EXTENSIONS; relation++)
        ATTEMPT(tries, hayrake_lookup(matcher, "a", 1, relation, append_pattern, out));
}

/* Each of these builds an edited matcher anew. */
static void describe_and_save(test_attempts *tries, const hayrake_matcher *matcher)
{
    byte_list *out = &tries->output;
    hayrake_info info = {.size = sizeof info};
    ATTEMPT(tries, hayrake_describe(matcher, &info));
    ATTEMPT(tries, hayrake_visit_states(matcher, append_state, out));
    size_t start = out->length;
    ATTEMPT(tries, hayrake_save(matcher, byte_list_collect, out));
    hayrake_load_options options = {sizeof options, test_heap_allocator(tries->heap), HAYRAKE_COPY};
    hayrake_matcher *loaded = NULL;
    ATTEMPT(tries, hayrake_load(out->bytes + start, out->length - start, &options, &loaded,
                                &tries->error));
    append_pattern((uint32_t)(info.states + hayrake_pattern_count(loaded)), out);
    hayrake_free(loaded);
}

static hayrake_status begin_job(hayrake_scanner *scanner, const scene *drawn, byte_list *out)
{
    if (drawn->job == FIND)
        return hayrake_begin_find(scanner, drawn->mode, append_matches, out);
    if (drawn->job == COUNT)
        return hayrake_begin_count(scanner, drawn->mode);
    if (drawn->job == MASK)
        return hayrake_begin_mask(scanner, NULL, 0, byte_list_collect, out);
    return hayrake_begin_replace(scanner, drawn->mode, choose_x, byte_list_collect, out);
}

/* After each chunk, a copy of the flow takes its place. */
static void search_as_flow(test_attempts *tries, const scene *drawn, hayrake_scanner *scanner,
                           const byte_list *text)
{
    byte_list *out = &tries->output;
    hayrake_flow *flow = NULL;
    ATTEMPT(tries, hayrake_flow_new(drawn->matcher, &flow));
    size_t at = 0;
    for (size_t i = 0; i < CHUNKS; i++) {
        size_t size = i % 2 ? 3 : text->length / CHUNKS;
        ATTEMPT(tries, hayrake_flow_feed(flow, scanner, text->bytes + at, size, out));
        at += size;
        hayrake_flow *copy = NULL;
        ATTEMPT(tries, hayrake_flow_copy(flow, &copy));
        hayrake_flow_free(flow);
        flow = copy;
    }
    ATTEMPT(tries, hayrake_flow_finish(flow, scanner, text->bytes + at, text->length - at, out));
    hayrake_flow_free(flow);
}

static void search_with_scanner(test_attempts *tries, const scene *drawn, const byte_list *text,
                                uint32_t threads)
{
    byte_list *out = &tries->output;
    hayrake_scanner_options options = {sizeof options, drawn->scanner_flags, .threads = threads};
    hayrake_scanner *scanner = NULL;
    ATTEMPT(tries, hayrake_scanner_new(drawn->matcher, &options, &scanner, &tries->error));
    ATTEMPT(tries, hayrake_limit_groups(scanner, drawn->groups ? &drawn->groups : NULL, 8));
    ATTEMPT(tries, begin_job(scanner, drawn, out));
    search_as_flow(tries, drawn, scanner, text);
    ATTEMPT(tries, hayrake_finish(scanner, text->bytes, text->length));
    hayrake_totals totals = {0};
    if (drawn->job == COUNT)
        ATTEMPT(tries, hayrake_take_counts(scanner, NULL, &totals));
    byte_list_collect(&totals, sizeof totals, out);
    const int64_t offsets[] = {0, 10, 100, (int64_t)text->length};
    hayrake_batch batch = {.data = text->bytes, .offsets64 = offsets, .rows = 3};
    ATTEMPT(tries, hayrake_batch_find(scanner, &batch, HAYRAKE_LONGEST, append_rows, out));
    hayrake_scanner_free(scanner);
}

static void edit(test_attempts *tries, scene *drawn, hayrake_changes changes)
{
    hayrake_matcher *edited = NULL;
    changes.size = sizeof changes;
    ATTEMPT(tries, hayrake_edit(drawn->matcher, &changes, &edited, &tries->error));
    hayrake_free(drawn->matcher);
    drawn->matcher = edited;
}

static void add_fillers(test_attempts *tries, scene *drawn)
{
    string_list fillers = {0};
    for (unsigned i = 0; i < FILLERS; i++) {
        char filler[8];
        string_list_add(&fillers, filler, (size_t)snprintf(filler, sizeof filler, "z%x", i));
    }
    edit(tries, drawn, (hayrake_changes){.added = {fillers.items, fillers.lengths, FILLERS}});
    string_list_free(&fillers);
}

static void play(test_attempts *tries, size_t round)
{
    test_rng rng = {round};
    scene drawn;
    scene_draw(&drawn, &rng);
    tries->heap = &drawn.heap;
    byte_list text = scene_text(&drawn, TEXT_LENGTH, &rng);
    if (round % 4 == 0)
        add_fillers(tries, &drawn);
    /* The first edit removes an original pattern, and the second an added one. */
    const uint32_t removed[] = {0, (uint32_t)hayrake_pattern_count(drawn.matcher)};
    const hayrake_strings added = {(const char *[]){"aB", "s\xc3\xa9"}, NULL, 2};
    for (uint32_t step = 0; step <= COUNT_OF(removed); step++) {
        search_without_scanner(tries, &drawn, &text);
        search_with_scanner(tries, &drawn, &text, 1 + step % 2);
        look_inside(tries, drawn.matcher, &text);
        if (step < COUNT_OF(removed))
            edit(tries, &drawn,
                 (hayrake_changes){.added = added,
                                   .labels = added,
                                   .rules = (uint32_t[]){HAYRAKE_RULE_CASE, HAYRAKE_RULE_WORD},
                                   .groups = (uint32_t[]){1, 2},
                                   .removed = &removed[step],
                                   .removed_count = 1});
    }
    if (round % 4 != 0 || round == 0)
        describe_and_save(tries, drawn.matcher);
    byte_list_free(&text);
    scene_free(&drawn);
}

TEST(any_allocation_may_fail_with_edits_flows_groups_folding_and_batches_together)
{
    for (size_t round = 0; round < rounds; round++)
        assert_true(test_survives_failures(play, round) > 50);
}

static hayrake_status search_in_halves(hayrake_scanner *scanner, const byte_list *text)
{
    size_t half = text->length / 2;
    hayrake_reset(scanner);
    hayrake_status status = hayrake_feed(scanner, text->bytes, half);
    return status ? status : hayrake_finish(scanner, text->bytes + half, text->length - half);
}

/* The one case in which feeding a scanner allocates. */
static void play_long_gap(test_attempts *tries, size_t job)
{
    enum { GAP = 200000 };
    scene made = {.job = (job_kind)job, .mode = HAYRAKE_LONGEST};
    tries->heap = &made.heap;
    hayrake_options options = {sizeof options, test_heap_allocator(&made.heap),
                               HAYRAKE_IGNORE_NOISE, .max_ignored = GAP};
    ATTEMPT(tries, hayrake_compile((const char *[]){"ab"}, NULL, 1, &options, &made.matcher,
                                   &tries->error));
    byte_list text = {checked_calloc(GAP, 1), GAP, GAP};
    memset(text.bytes, '-', GAP);
    text.bytes[0] = 'a';
    text.bytes[GAP - 1] = 'b';

    hayrake_scanner *scanner = NULL;
    ATTEMPT(tries, hayrake_scanner_new(made.matcher, NULL, &scanner, &tries->error));
    ATTEMPT(tries, begin_job(scanner, &made, &tries->output));
    size_t calls = made.heap.calls;
    ATTEMPT(tries, search_in_halves(scanner, &text));
    assert_true(made.heap.calls > calls);
    hayrake_scanner_free(scanner);
    search_with_scanner(tries, &made, &text, 1);
    search_without_scanner(tries, &made, &text);
    byte_list_free(&text);
    scene_free(&made);
}

TEST(any_allocation_may_fail_while_a_match_holds_many_ignored_characters)
{
    for (job_kind job = FIND; job <= REPLACE; job++)
        assert_true(test_survives_failures(play_long_gap, job) > 10);
}

int main(int count, char **arguments)
{
    if (count > 1)
        rounds = strtoul(arguments[1], NULL, 10);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            any_allocation_may_fail_with_edits_flows_groups_folding_and_batches_together),
        cmocka_unit_test(any_allocation_may_fail_while_a_match_holds_many_ignored_characters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
