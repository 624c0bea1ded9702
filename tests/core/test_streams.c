#include "samples.h"
#include "support/agree.h"
#include "support/kernels.h"
#include "support/oracle.h"
#include "support/unit.h"

#include <string.h>

static match_list expected_matches(const string_list *patterns, const char *text, size_t length,
                                   hayrake_mode mode)
{
    match_list occurrences = oracle_occurrences(patterns, text, length);
    match_list selected = oracle_select(&occurrences, mode);
    match_list_free(&occurrences);
    return selected;
}

/* A sample, a scanner that is finding in it, and the right answer. */
typedef struct {
    const sample *input;
    hayrake_mode mode;
    hayrake_scanner *scanner;
    match_list found, expected;
} stream;

/* Calls `check` in each mode on many tiny samples, taking the methods in turn. */
static void for_tiny_streams(size_t rounds, void (*check)(stream *))
{
    for (size_t round = 0; round < rounds; round++) {
        test_rng rng = {round};
        sample drawn = tiny_sample(&rng);
        hayrake_matcher *matcher = string_list_compile(&drawn.patterns, NULL);
        stream flow = {.input = &drawn};
        flow.scanner = scanner_with_method(matcher, (hayrake_method)(round % 4));
        for (flow.mode = 0; flow.mode <= HAYRAKE_EARLIEST; flow.mode++) {
            flow.expected =
                expected_matches(&drawn.patterns, drawn.text.bytes, drawn.text.length, flow.mode);
            assert_ok(hayrake_begin_find(flow.scanner, flow.mode, match_list_collect, &flow.found));
            check(&flow);
            match_list_free(&flow.found);
            match_list_free(&flow.expected);
        }
        hayrake_scanner_free(flow.scanner);
        hayrake_free(matcher);
        sample_free(&drawn);
    }
}

static void finish_and_compare(stream *flow, size_t fed)
{
    const byte_list *text = &flow->input->text;
    assert_ok(hayrake_finish(flow->scanner, text->bytes + fed, text->length - fed));
    assert_true(match_list_equal(&flow->expected, &flow->found));
    flow->found.count = 0;
}

static void check_every_cut(stream *flow)
{
    for (size_t cut = 0; cut <= flow->input->text.length; cut++) {
        assert_ok(hayrake_feed(flow->scanner, flow->input->text.bytes, cut));
        finish_and_compare(flow, cut);
    }
}

TEST(a_text_may_be_cut_anywhere)
{
    for_tiny_streams(300, check_every_cut);
}

/* How many matches of the first `fed` bytes are the same whatever follows. Only a pattern that has
 * begun can upset one, so it is enough to try completing each of those. */
static size_t certain_matches(const stream *flow, size_t fed)
{
    const string_list *patterns = &flow->input->patterns;
    const char *text = flow->input->text.bytes;
    match_list at_end = expected_matches(patterns, text, fed, flow->mode);
    size_t certain = at_end.count;
    for (size_t id = 0; id < patterns->count; id++) {
        for (size_t begun = 1; begun < patterns->lengths[id] && begun <= fed; begun++) {
            if (memcmp(text + fed - begun, patterns->items[id], begun) != 0)
                continue;
            byte_list longer = {0};
            byte_list_collect(text, fed - begun, &longer);
            byte_list_collect(patterns->items[id], patterns->lengths[id], &longer);
            match_list later = expected_matches(patterns, longer.bytes, longer.length, flow->mode);
            size_t same = 0;
            while (same < certain && same < later.count &&
                   memcmp(&at_end.items[same], &later.items[same], sizeof(hayrake_match)) == 0)
                same++;
            certain = same;
            match_list_free(&later);
            byte_list_free(&longer);
        }
    }
    match_list_free(&at_end);
    return certain;
}

static void check_promptness(stream *flow)
{
    const sample *input = flow->input;
    for (size_t fed = 1; fed <= input->text.length; fed++) {
        assert_ok(hayrake_feed(flow->scanner, input->text.bytes + fed - 1, 1));
        size_t certain = certain_matches(flow, fed);
        if (flow->found.count == certain)
            continue;
        for (size_t id = 0; id < input->patterns.count; id++)
            print_error("%.*s ", (int)input->patterns.lengths[id], input->patterns.items[id]);
        fail_msg("mode %d, after \"%.*s\": %zu matches delivered, %zu certain", flow->mode,
                 (int)fed, input->text.bytes, flow->found.count, certain);
    }
    finish_and_compare(flow, input->text.length);
}

TEST(a_match_comes_as_soon_as_no_later_byte_can_change_or_precede_it)
{
    for_tiny_streams(300, check_promptness);
}

static void check_settled(stream *flow)
{
    const sample *input = flow->input;
    size_t longest = 0;
    for (size_t id = 0; id < input->patterns.count; id++)
        longest = input->patterns.lengths[id] > longest ? input->patterns.lengths[id] : longest;

    uint64_t settled = hayrake_settled(flow->scanner);
    assert_int_equal(settled, 0);
    for (size_t fed = 1; fed <= input->text.length; fed++) {
        assert_ok(hayrake_feed(flow->scanner, input->text.bytes + fed - 1, 1));
        assert_in_range(hayrake_settled(flow->scanner), settled, fed);
        settled = hayrake_settled(flow->scanner);
        assert_true(settled + longest >= fed);
        if (flow->found.count < flow->expected.count)
            assert_true(flow->expected.items[flow->found.count].start >= settled);
    }
    finish_and_compare(flow, input->text.length);
}

TEST(mode_first_waits_in_a_tail_only_for_a_lower_id)
{
    const char *longer = "abcdefghijklmnopqrstuvwxyz";
    for (uint32_t id_of_longer = 0; id_of_longer < 2; id_of_longer++) {
        string_list patterns = {0};
        for (uint32_t id = 0; id < 3; id++)
            string_list_add(&patterns, longer, id == !id_of_longer ? 20 : strlen(longer));
        hayrake_matcher *matcher = string_list_compile(&patterns, NULL);
        hayrake_scanner *scanner = scanner_with_method(matcher, HAYRAKE_METHOD_AUTO);
        match_list found = {0};
        assert_ok(hayrake_begin_find(scanner, HAYRAKE_FIRST, match_list_collect, &found));
        size_t fed = 0;
        while (found.count == 0 && longer[fed])
            assert_ok(hayrake_feed(scanner, longer + fed++, 1));
        assert_int_equal(found.count, 1);
        assert_int_equal(fed, patterns.lengths[0]);
        match_list_free(&found);
        hayrake_scanner_free(scanner);
        hayrake_free(matcher);
        string_list_free(&patterns);
    }
}

TEST(settled_keeps_up_and_never_passes_a_match_to_come)
{
    for_tiny_streams(300, check_settled);
}

static void check_reset(stream *flow)
{
    assert_ok(hayrake_feed(flow->scanner, flow->input->text.bytes, flow->input->text.length / 2));
    size_t delivered = flow->found.count;
    hayrake_reset(flow->scanner);
    assert_int_equal(flow->found.count, delivered);
    flow->found.count = 0;
    finish_and_compare(flow, 0);
}

TEST(reset_forgets_the_text_and_keeps_the_job)
{
    for_tiny_streams(100, check_reset);
}

static void check_new_job(stream *flow)
{
    assert_ok(hayrake_begin_count(flow->scanner, HAYRAKE_ALL));
    assert_ok(hayrake_feed(flow->scanner, flow->input->text.bytes, flow->input->text.length));
    assert_ok(hayrake_begin_find(flow->scanner, flow->mode, match_list_collect, &flow->found));
    finish_and_compare(flow, 0);
}

TEST(a_new_job_forgets_an_unfinished_text)
{
    for_tiny_streams(100, check_new_job);
}

static void check_counts_over_texts(stream *flow)
{
    const byte_list *text = &flow->input->text;
    assert_ok(hayrake_begin_count(flow->scanner, flow->mode));
    for (size_t texts = 3; texts-- > 0;) {
        for (size_t i = 0; i < texts; i++)
            assert_ok(hayrake_finish(flow->scanner, text->bytes, text->length));
        hayrake_totals totals;
        assert_ok(hayrake_take_counts(flow->scanner, NULL, &totals));
        assert_int_equal(totals.matches, texts * flow->expected.count);
    }
}

TEST(counts_add_up_over_texts_until_they_are_taken)
{
    for_tiny_streams(100, check_counts_over_texts);
}

static int stop(const hayrake_match *matches, size_t count, void *calls)
{
    (void)matches;
    assert_true(count > 0);
    ++*(size_t *)calls;
    return 1;
}

TEST(a_stop_passes_over_the_rest_of_that_text_only)
{
    sample made = {0};
    string_list_add(&made.patterns, "ab", 2);
    append_repeats(&made.text, "ab", 2, 100000);
    const char *text = made.text.bytes;
    hayrake_matcher *matcher = string_list_compile(&made.patterns, NULL);
    hayrake_scanner *scanner = scanner_with_method(matcher, HAYRAKE_METHOD_AUTO);
    for (hayrake_mode mode = 0; mode <= HAYRAKE_EARLIEST; mode++) {
        size_t calls = 0;
        assert_int_equal(hayrake_find(matcher, text, 100000, mode, stop, &calls), HAYRAKE_STOPPED);
        assert_int_equal(calls, 1);

        assert_ok(hayrake_begin_find(scanner, mode, stop, &calls));
        assert_int_equal(hayrake_feed(scanner, text, 100000), HAYRAKE_STOPPED);
        assert_int_equal(hayrake_feed(scanner, text, 100000), HAYRAKE_STOPPED);
        assert_int_equal(hayrake_finish(scanner, text, 2), HAYRAKE_STOPPED);
        assert_int_equal(calls, 2);

        assert_ok(hayrake_finish(scanner, "b", 1));
        assert_int_equal(hayrake_finish(scanner, text, 2), HAYRAKE_STOPPED);
        assert_int_equal(calls, 3);
    }
    hayrake_scanner_free(scanner);
    hayrake_free(matcher);
    sample_free(&made);
}

TEST(one_scanner_serves_texts_of_every_kind_in_turn)
{
    test_rng rng = {7};
    string_list patterns =
        random_patterns((set_recipe){LETTERS_ENGLISH, SHAPE_RELATED, 60, 3, 12}, &rng);
    hayrake_matcher *matcher = string_list_compile(&patterns, NULL);
    hayrake_scanner *scanner = scanner_with_method(matcher, HAYRAKE_METHOD_AUTO);
    for (size_t round = 0; round < 200; round++) {
        size_t length = rng_skewed(&rng, 40000, 12);
        byte_list text = random_text(&patterns, LETTERS_ENGLISH, length, &rng);
        hayrake_mode mode = (hayrake_mode)rng_below(&rng, 4);
        match_list found = {0}, expected = expected_matches(&patterns, text.bytes, length, mode);
        assert_ok(hayrake_begin_find(scanner, mode, match_list_collect, &found));
        feed_in_chunks(scanner, text.bytes, length, &rng);
        assert_true(match_list_equal(&expected, &found));
        match_list_free(&found);
        match_list_free(&expected);
        byte_list_free(&text);
    }
    hayrake_scanner_free(scanner);
    hayrake_free(matcher);
    string_list_free(&patterns);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_text_may_be_cut_anywhere),
        cmocka_unit_test(a_match_comes_as_soon_as_no_later_byte_can_change_or_precede_it),
        cmocka_unit_test(mode_first_waits_in_a_tail_only_for_a_lower_id),
        cmocka_unit_test(settled_keeps_up_and_never_passes_a_match_to_come),
        cmocka_unit_test(reset_forgets_the_text_and_keeps_the_job),
        cmocka_unit_test(a_new_job_forgets_an_unfinished_text),
        cmocka_unit_test(counts_add_up_over_texts_until_they_are_taken),
        cmocka_unit_test(a_stop_passes_over_the_rest_of_that_text_only),
        cmocka_unit_test(one_scanner_serves_texts_of_every_kind_in_turn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
