#include "model.h"
#include "support/allocator.h"
#include "support/unit.h"
#include "support/work.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static size_t rounds = 12;

enum { MOST_REMOVED = 4 };

/* Changes the model, and returns the changes that do the same to a matcher. */
static hayrake_changes draw_changes(model *list, uint32_t *removed, test_rng *rng)
{
    size_t ids = list->patterns.count;
    hayrake_changes changes = {.size = sizeof changes, .removed = removed};
    for (size_t left = ids ? rng_below(rng, MOST_REMOVED + 1) : 0; left > 0; left--) {
        size_t id = ids - 1 - rng_skewed(rng, ids, list->padding ? 7 : 1);
        if (!list->removed[id])
            removed[changes.removed_count++] = (uint32_t)id;
        list->removed[id] = true;
    }
    for (size_t left = rng_below(rng, 3); left > 0; left--)
        model_add(list, rng);
    if (list->patterns.count > ids) {
        changes.added = changes.labels = (hayrake_strings){
            list->patterns.items + ids, list->patterns.lengths + ids, list->patterns.count - ids};
        changes.rules = list->rules + ids;
        changes.groups = list->groups + ids;
    }
    return changes;
}

static void edit_in_place(hayrake_matcher **matcher, const hayrake_changes *changes)
{
    hayrake_matcher *old = *matcher;
    assert_ok(hayrake_edit(old, changes, matcher, NULL));
    hayrake_free(old);
}

static void assert_same_patterns(const model *list, const hayrake_matcher *matcher)
{
    assert_int_equal(hayrake_pattern_count(matcher), list->patterns.count);
    for (uint32_t id = 0; id < list->patterns.count; id++) {
        size_t length;
        const char *pattern = hayrake_pattern(matcher, id, &length);
        assert_int_equal(pattern == NULL, list->removed[id]);
        assert_int_equal(hayrake_label(matcher, id, NULL) == NULL, list->removed[id]);
        assert_int_equal(length, pattern ? list->patterns.lengths[id] : 0);
        assert_int_equal(hayrake_rules(matcher, id), pattern ? list->rules[id] : 0);
        assert_int_equal(hayrake_group(matcher, id), pattern ? list->groups[id] : 0);
        if (pattern)
            assert_memory_equal(pattern, list->patterns.items[id], length);
    }
}

/* Writes down a matcher's answers about itself, with each id turned into `ids[id]` if given. */
typedef struct {
    const uint32_t *ids;
    byte_list bytes;
} answers;

static int note_pattern(uint32_t id, void *context)
{
    answers *to = context;
    return byte_list_collect(to->ids ? &to->ids[id] : &id, sizeof id, &to->bytes);
}

static int note_state(const hayrake_state *state, void *context)
{
    for (size_t i = 0; i < state->pattern_count; i++)
        note_pattern(state->patterns[i], context);
    uint32_t facts[] = {state->depth, state->byte};
    return byte_list_collect(facts, sizeof facts, &((answers *)context)->bytes);
}

static byte_list answers_of(const hayrake_matcher *matcher, const uint32_t *ids, bool in_full)
{
    static const char *const keys[] = {"", "a", "ab", "abab", "b", "baab ab", "A"};
    answers own = {.ids = ids};
    for (size_t i = 0; i < 3 * COUNT_OF(keys); i++) {
        const char *key = keys[i / 3];
        assert_ok(hayrake_lookup(matcher, key, strlen(key), i % 3, note_pattern, &own));
        byte_list_collect("|", 1, &own.bytes);
    }
    hayrake_info info = {.size = sizeof info};
    if (in_full) {
        assert_ok(hayrake_describe(matcher, &info));
        assert_ok(hayrake_visit_states(matcher, note_state, &own));
    }
    uint64_t facts[] = {info.flags, info.states, info.shortest, info.longest};
    byte_list_collect(facts, sizeof facts, &own.bytes);
    return own.bytes;
}

static void assert_like_fresh_build(const model *list, const hayrake_matcher *matcher, bool in_full)
{
    static uint32_t ids[MOST_MODEL_IDS];
    model *living = calloc(1, sizeof *living);
    assert_non_null(living);
    living->flags = list->flags;
    living->allowed = list->allowed;
    for (uint32_t id = 0; id < list->patterns.count; id++) {
        ids[living->patterns.count] = id;
        if (!list->removed[id])
            string_list_add(&living->patterns, list->patterns.items[id],
                            list->patterns.lengths[id]);
    }
    hayrake_matcher *fresh = model_compile(living, (hayrake_allocator){0});
    byte_list expected = answers_of(fresh, ids, in_full);
    byte_list actual = answers_of(matcher, NULL, in_full);
    assert_int_equal(actual.length, expected.length);
    assert_memory_equal(actual.bytes, expected.bytes, actual.length);
    byte_list_free(&expected);
    byte_list_free(&actual);
    hayrake_free(fresh);
    living->allowed = (string_list){0};
    model_free(living);
}

static hayrake_matcher *saved_and_loaded(const hayrake_matcher *matcher, uint32_t *format)
{
    byte_list image = {0};
    assert_ok(hayrake_save(matcher, byte_list_collect, &image));
    memcpy(format, image.bytes + strlen(HAYRAKE_MAGIC), sizeof *format);
    hayrake_load_options options = {.size = sizeof options, .flags = HAYRAKE_COPY};
    hayrake_matcher *loaded;
    assert_ok(hayrake_load(image.bytes, image.length, &options, &loaded, NULL));
    byte_list_free(&image);
    return loaded;
}

static bool needs_format_2(const model *list)
{
    for (size_t id = 0; id < list->patterns.count; id++)
        if (list->removed[id] || list->rules[id] || list->groups[id])
            return true;
    return false;
}

TEST(after_each_edit_a_matcher_is_like_a_build_of_its_living_patterns)
{
    for (size_t round = 0; round < rounds; round++) {
        test_rng rng = {round};
        model *list = model_new(&rng, round % 4 > 0);
        hayrake_matcher *matcher = model_compile(list, (hayrake_allocator){0});
        for (size_t step = 0; step < (round == 1 ? 200 : 40); step++) {
            uint32_t removed[MOST_REMOVED];
            hayrake_changes changes = draw_changes(list, removed, &rng);
            edit_in_place(&matcher, &changes);
            if (rng_one_in(&rng, 30)) {
                uint32_t format;
                hayrake_matcher *loaded = saved_and_loaded(matcher, &format);
                assert_int_equal(format, 1 + needs_format_2(list));
                hayrake_free(matcher);
                matcher = loaded;
            }
            size_t length = step == 39 && round % 8 == 2 ? 200000 : rng_skewed(&rng, 12000, 10);
            byte_list text = model_text(list, length, &rng);
            require_like_model(list, matcher, &text, &rng);
            assert_same_patterns(list, matcher);
            if (step % 5 == 0)
                assert_like_fresh_build(list, matcher, step % 20 == 0);
            byte_list_free(&text);
        }
        hayrake_free(matcher);
        model_free(list);
    }
}

TEST(an_edit_shares_the_tables_and_either_matcher_may_go_first)
{
    for (size_t old_goes_first = 0; old_goes_first < 2; old_goes_first++) {
        test_heap heap = {0};
        test_rng rng = {3};
        model *list = model_new(&rng, true);
        hayrake_matcher *both[2] = {model_compile(list, test_heap_allocator(&heap))};
        size_t before = heap.live_bytes;
        hayrake_changes changes = {.size = sizeof changes,
                                   .added = {(const char *[]){"zz9"}, NULL, 1}};
        assert_ok(hayrake_edit(both[0], &changes, &both[1], NULL));
        assert_true(heap.live_bytes - before < before / 8);
        assert_int_equal(hayrake_memory(both[1]), heap.live_bytes);

        hayrake_free(both[!old_goes_first]);
        hayrake_match first;
        assert_ok(hayrake_find_one(both[old_goes_first], "zz9", 3, HAYRAKE_ALL, &first));
        assert_int_equal(first.pattern, old_goes_first ? list->patterns.count : HAYRAKE_NO_PATTERN);
        hayrake_free(both[old_goes_first]);
        assert_int_equal(heap.live_bytes, 0);
        model_free(list);
    }
}

TEST(an_edited_matcher_outlives_the_image_that_it_came_from)
{
    test_rng rng = {5};
    model *list = model_new(&rng, true);
    hayrake_matcher *matcher = model_compile(list, (hayrake_allocator){0});
    byte_list image = {0};
    assert_ok(hayrake_save(matcher, byte_list_collect, &image));
    hayrake_free(matcher);
    assert_ok(hayrake_load(image.bytes, image.length, NULL, &matcher, NULL));
    edit_in_place(&matcher, &(hayrake_changes){.size = sizeof(hayrake_changes)});
    memset(image.bytes, 0xFF, image.length);
    assert_same_patterns(list, matcher);
    byte_list_free(&image);
    hayrake_free(matcher);
    model_free(list);
}

static void assert_refused(const hayrake_matcher *matcher, hayrake_changes changes,
                           hayrake_status status, uint32_t culprit, const char *words)
{
    changes.size = sizeof changes;
    hayrake_matcher *edited = (hayrake_matcher *)matcher;
    hayrake_error error;
    assert_int_equal(hayrake_edit(matcher, &changes, &edited, &error), status);
    assert_null(edited);
    assert_int_equal(error.pattern, culprit);
    if (!strstr(error.message, words))
        fail_msg("'%s' does not say '%s'", error.message, words);
}

TEST(a_failed_edit_names_its_cause)
{
    const hayrake_status bad = HAYRAKE_ERROR_ARGUMENT;
    for (size_t is_large = 0; is_large < 2; is_large++) {
        test_rng rng = {1};
        model *list = model_new(&rng, is_large);
        model_add(list, &rng);
        model_add(list, &rng);
        list->flags = HAYRAKE_IGNORE_NOISE;
        list->has_rules = false;
        string_list_free(&list->allowed);
        for (size_t id = list->padding; id < list->patterns.count; id++)
            *(char *)list->patterns.items[id] = 'x';
        uint32_t next = (uint32_t)list->patterns.count;
        hayrake_matcher *matcher = model_compile(list, (hayrake_allocator){0});
        hayrake_changes first = {sizeof first, .removed = (uint32_t[]){0}, .removed_count = 1};
        edit_in_place(&matcher, &first);
        list->removed[0] = true;

        assert_refused(matcher, first, bad, 0, "already removed");
        assert_refused(matcher,
                       (hayrake_changes){.removed = (uint32_t[]){1, 1}, .removed_count = 2}, bad, 1,
                       "already removed");
        assert_refused(matcher, (hayrake_changes){.removed = &next, .removed_count = 1}, bad, next,
                       "no pattern");
        assert_refused(matcher, (hayrake_changes){.removed_count = 1}, bad, HAYRAKE_NO_PATTERN,
                       "NULL");
        assert_refused(matcher, (hayrake_changes){.added = {(const char *[]){"a", ""}, NULL, 2}},
                       HAYRAKE_ERROR_PATTERN, next + 1, "empty");
        assert_refused(matcher, (hayrake_changes){.added = {(const char *[]){"?!"}, NULL, 1}},
                       HAYRAKE_ERROR_PATTERN, next, "folds to nothing");
        assert_refused(matcher,
                       (hayrake_changes){.added = {(const char *[]){"a"},
                                                   (size_t[]){HAYRAKE_MAX_PATTERN_BYTES + 1}, 1}},
                       HAYRAKE_ERROR_LIMIT, next, "16 MiB");
        assert_refused(matcher, (hayrake_changes){.labels = {(const char *[]){"a"}, NULL, 1}}, bad,
                       HAYRAKE_NO_PATTERN, "labels");
        assert_same_patterns(list, matcher);
        hayrake_free(matcher);
        model_free(list);
    }
}

static int ignore_bytes(const void *bytes, size_t length, void *context)
{
    (void)bytes, (void)length, (void)context;
    return 0;
}

static hayrake_status edit_and_use(const hayrake_matcher *matcher, const hayrake_changes *changes)
{
    hayrake_matcher *edited;
    answers noted = {0};
    hayrake_status status = hayrake_edit(matcher, changes, &edited, NULL);
    if (status == HAYRAKE_OK)
        status = hayrake_save(edited, ignore_bytes, NULL);
    if (status == HAYRAKE_OK)
        status = hayrake_describe(edited, &(hayrake_info){.size = sizeof(hayrake_info)});
    if (status == HAYRAKE_OK)
        status = hayrake_lookup(edited, "a", 1, HAYRAKE_EXTENSIONS, note_pattern, &noted);
    hayrake_scanner *scanner = NULL;
    if (status == HAYRAKE_OK)
        status = hayrake_scanner_new(edited, NULL, &scanner, NULL);
    if (status == HAYRAKE_OK)
        status = hayrake_limit_groups(scanner, (uint8_t[]){5}, 3);
    hayrake_scanner_free(scanner);
    byte_list_free(&noted.bytes);
    hayrake_free(edited);
    return status;
}

TEST(an_allocation_that_fails_leaves_nothing_changed_or_allocated)
{
    for (size_t round = 0; round < 4; round++) {
        test_heap heap = {0};
        test_rng rng = {round};
        model *list = model_new(&rng, round % 2);
        hayrake_matcher *matcher = model_compile(list, test_heap_allocator(&heap));
        for (size_t step = 0; step < 3; step++) {
            uint32_t removed[MOST_REMOVED];
            hayrake_changes changes = draw_changes(list, removed, &rng);
            size_t before = heap.live_bytes;
            for (size_t nth = 1; heap.failures + 1 == nth; nth++) {
                heap.fail_at = heap.calls + nth;
                hayrake_status status = edit_and_use(matcher, &changes);
                assert_true(status == HAYRAKE_OK ||
                            (status == HAYRAKE_ERROR_MEMORY && heap.failures == nth));
                assert_int_equal(heap.live_bytes, before);
            }
            assert_true(heap.failures > 10);
            heap.fail_at = 0;
            heap.failures = 0;
            edit_in_place(&matcher, &changes);
            assert_same_patterns(list, matcher);
        }
        hayrake_free(matcher);
        model_free(list);
    }
}

TEST(a_message_needs_no_allocation_after_an_edit_of_a_dense_list_with_text_options)
{
    enum { WORDS = 20000, LONGEST = 8, LETTERS = 6 };
    static char words[WORDS][LONGEST + 1];
    static const char *items[WORDS];
    test_rng rng = {1};
    for (size_t id = 0; id < WORDS; id++) {
        rng_fill(&rng, words[id], rng_between(&rng, 5, LONGEST), LETTERS);
        items[id] = words[id];
    }
    test_heap heap = {0};
    hayrake_options options = {.size = sizeof options,
                               .allocator = test_heap_allocator(&heap),
                               .flags = HAYRAKE_IGNORE_CASE | HAYRAKE_IGNORE_NOISE};
    hayrake_matcher *matcher;
    assert_ok(hayrake_compile(items, NULL, WORDS, &options, &matcher, NULL));
    edit_in_place(&matcher, &(hayrake_changes){.size = sizeof(hayrake_changes),
                                               .added = {(const char *[]){"zebra"}, NULL, 1}});
    char text[1024];
    rng_fill(&rng, text, sizeof text, LETTERS);
    memcpy(text, "Z-EBRA", sizeof "Z-EBRA");
    size_t calls = heap.calls;
    hayrake_match match;
    assert_ok(hayrake_find_one(matcher, text, sizeof text, HAYRAKE_LONGEST, &match));
    assert_int_equal(match.pattern, WORDS);
    assert_int_equal(heap.calls, calls);
    hayrake_free(matcher);
}

TEST(after_a_million_additions_and_removals_memory_follows_the_living)
{
    enum { LIVING = 5000, AT_ONCE = 2500, NAME = 16 };
    static char names[LIVING][NAME];
    static const char *items[LIVING];
    static uint32_t oldest[AT_ONCE];
    test_heap heap = {0};
    hayrake_options options = {.size = sizeof options, .allocator = test_heap_allocator(&heap)};
    for (uint32_t id = 0; id < LIVING; id++) {
        (void)snprintf(names[id], NAME, "%08x", id * 2654435761u);
        items[id] = names[id];
    }
    hayrake_matcher *matcher;
    assert_ok(hayrake_compile(items, NULL, LIVING, &options, &matcher, NULL));
    size_t fresh = heap.live_bytes;
    for (uint32_t gone = 0, step = 0; gone < 1000000; step++) {
        uint32_t count = step % 4 ? 3 : AT_ONCE;
        for (uint32_t i = 0; i < count; i++) {
            (void)snprintf(names[i], NAME, "%08x", (gone + LIVING) * 2654435761u);
            oldest[i] = gone++;
        }
        edit_in_place(&matcher, &(hayrake_changes){sizeof(hayrake_changes),
                                                   {items, NULL, count},
                                                   .removed = oldest,
                                                   .removed_count = count});
        assert_true(heap.live_bytes < fresh + fresh / 3);
    }
    hayrake_free(matcher);
}

/* `a`, `aa`, ... are all but the shortest few removed, from a base that would be kept. */
static void search_past_removed_keys(size_t size, void *context)
{
    hayrake_matcher *matcher = ((hayrake_matcher **)context)[size > 100];
    size_t length = 400 * size;
    char *text = memset(test_malloc(length), 'a', length);
    hayrake_totals totals;
    assert_ok(hayrake_count(matcher, text, length, HAYRAKE_LONGEST, NULL, &totals));
    assert_int_equal(totals.matches, length);
    test_free(text);
}

TEST(removed_keys_do_not_make_a_search_slower_than_linear)
{
    enum { SIZE = 40, LARGER = WORK_GROWTH * SIZE, FILLER = 1 << 20 };
    static char letters[FILLER];
    memset(letters, 'a', LARGER);
    hayrake_matcher *matchers[2];
    for (size_t i = 0; i < 2; i++) {
        string_list patterns = {0};
        uint32_t removed[LARGER];
        for (uint32_t id = 0; id < (i ? LARGER : SIZE); id++) {
            string_list_add(&patterns, letters, id + 1);
            removed[id] = id + 1;
        }
        hayrake_changes changes = {sizeof changes, .removed = removed,
                                   .removed_count = patterns.count - 1};
        string_list_add(&patterns, letters + LARGER, FILLER - LARGER);
        matchers[i] = string_list_compile(&patterns, NULL);
        edit_in_place(&matchers[i], &changes);
        string_list_free(&patterns);
    }
    assert_true(work_is_linear(search_past_removed_keys, SIZE, matchers));
    hayrake_free(matchers[0]);
    hayrake_free(matchers[1]);
}

int main(int count, char **arguments)
{
    if (count > 1)
        rounds = strtoul(arguments[1], NULL, 10);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(after_each_edit_a_matcher_is_like_a_build_of_its_living_patterns),
        cmocka_unit_test(an_edit_shares_the_tables_and_either_matcher_may_go_first),
        cmocka_unit_test(an_edited_matcher_outlives_the_image_that_it_came_from),
        cmocka_unit_test(a_failed_edit_names_its_cause),
        cmocka_unit_test(an_allocation_that_fails_leaves_nothing_changed_or_allocated),
        cmocka_unit_test(
            a_message_needs_no_allocation_after_an_edit_of_a_dense_list_with_text_options),
        cmocka_unit_test(after_a_million_additions_and_removals_memory_follows_the_living),
        cmocka_unit_test(removed_keys_do_not_make_a_search_slower_than_linear),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
