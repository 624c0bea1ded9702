/* Edits and flows among threads. ThreadSanitizer is what makes most of this a test. */
#include "scenes.h"
#include "support/allocator.h"
#include "support/require.h"
#include "support/unit.h"

#include "platform/thread.h"

#include <stdio.h>
#include <string.h>

enum { THREADS = 4, STACK_BYTES = 1 << 20 };

static void work_together(void (*work)(void *), void *shared)
{
    hr_thread threads[THREADS];
    for (size_t i = 0; i < THREADS; i++) {
        threads[i] = (hr_thread){.work = work, .argument = shared, .stack_bytes = STACK_BYTES};
        assert_true(hr_thread_start(&threads[i]));
    }
    for (size_t i = 0; i < THREADS; i++)
        hr_thread_join(&threads[i]);
}

/* Version n has the pattern "<n>" with the id `first_id + n - 1`, and no other of that kind. */
enum { VERSIONS = 200 };

typedef struct {
    hayrake_matcher *versions[VERSIONS];
    atomic_int uses_left[VERSIONS];
    atomic_int published, threads;
    uint32_t first_id;
} history;

static hayrake_matcher *next_version(const history *all, int old)
{
    char name[16];
    (void)snprintf(name, sizeof name, "<%d>", old + 1);
    hayrake_changes changes = {sizeof changes,
                               {(const char *[]){name}, NULL, 1},
                               .removed = &(uint32_t){all->first_id + (uint32_t)old - 1},
                               .removed_count = old > 0};
    hayrake_matcher *edited;
    REQUIRE(hayrake_edit(all->versions[old], &changes, &edited, NULL) == HAYRAKE_OK);
    return edited;
}

static void require_version(const history *all, const hayrake_matcher *matcher, int version)
{
    char text[32];
    int length = snprintf(text, sizeof text, "<%d><%d>", version - 1, version);
    hayrake_match match;
    REQUIRE(!hayrake_find_one(matcher, text, (size_t)length, HAYRAKE_ALL, &match));
    REQUIRE(match.pattern ==
            (version ? all->first_id + (uint32_t)version - 1 : HAYRAKE_NO_PATTERN));
}

/* Every thread searches and edits each version. The first publishes its edits, the others follow
 * at their own pace, and whichever is the last to use a version frees it. */
static void follow_versions(void *shared)
{
    history *all = shared;
    bool publishes = atomic_fetch_add(&all->threads, 1) == 0;
    for (int version = 0; version < VERSIONS; version++) {
        while (all->published < version)
            require_version(all, all->versions[version - 1], version - 1);
        if (version > 0 && atomic_fetch_sub(&all->uses_left[version - 1], 1) == 1)
            hayrake_free(all->versions[version - 1]);
        require_version(all, all->versions[version], version);
        hayrake_matcher *edited = next_version(all, version);
        require_version(all, edited, version + 1);
        if (publishes && version + 1 < VERSIONS) {
            all->versions[version + 1] = edited;
            all->published = version + 1;
        } else {
            hayrake_free(edited);
        }
    }
}

TEST(readers_search_while_writers_edit_and_any_thread_frees)
{
    static history all;
    test_heap heap = {0};
    test_rng rng = {1};
    string_list words = {0};
    for (char word[12]; words.count < 3000; string_list_add(&words, word, sizeof word))
        rng_fill(&rng, word, sizeof word, 26);
    hayrake_options options = {sizeof options, test_heap_allocator(&heap),
                               .flags = HAYRAKE_IGNORE_CASE};
    all.versions[0] = string_list_compile(&words, &options);
    all.first_id = (uint32_t)words.count;
    for (size_t i = 0; i < VERSIONS; i++)
        all.uses_left[i] = THREADS;
    work_together(follow_versions, &all);
    hayrake_free(all.versions[VERSIONS - 1]);
    assert_int_equal(heap.live_bytes, 0);
    string_list_free(&words);
}

enum { FLOWS = 16, CHUNK = 61 };

typedef struct {
    const scene *input;
    struct {
        atomic_bool is_taken;
        hayrake_flow *flow;
        size_t fed;
        byte_list masked;
    } flows[FLOWS];
    atomic_int finished;
} switchboard;

/* Gives the next chunk to whichever flow no other thread has. */
static void serve_flows(void *shared)
{
    switchboard *all = shared;
    const byte_list *text = &all->input->text;
    hayrake_scanner *scanner = scene_scanner(all->input, 1, 0);
    REQUIRE(!hayrake_begin_mask(scanner, NULL, 0, byte_list_collect, NULL));
    for (size_t i = 0; all->finished < FLOWS; i = (i + 1) % FLOWS) {
        if (atomic_exchange(&all->flows[i].is_taken, true))
            continue;
        size_t fed = all->flows[i].fed;
        bool last = text->length - fed <= CHUNK + i;
        all->flows[i].fed += CHUNK + i;
        REQUIRE(!(last ? hayrake_flow_finish : hayrake_flow_feed)(
            all->flows[i].flow, scanner, text->bytes + fed, last ? text->length - fed : CHUNK + i,
            &all->flows[i].masked));
        all->finished += last;
        all->flows[i].is_taken = last;
    }
    hayrake_scanner_free(scanner);
}

TEST(each_chunk_of_a_flow_may_go_to_another_thread)
{
    for (scene_kind kind = 0; kind < SCENES; kind++) {
        scene input = scene_make(kind, 20000, (hayrake_allocator){0});
        byte_list expected = {0};
        assert_ok(hayrake_mask(input.matcher, input.text.bytes, input.text.length, NULL, 0,
                               byte_list_collect, &expected));
        switchboard all = {.input = &input};
        for (size_t i = 0; i < FLOWS; i++)
            assert_ok(hayrake_flow_new(input.matcher, &all.flows[i].flow));
        work_together(serve_flows, &all);
        for (size_t i = 0; i < FLOWS; i++) {
            assert_int_equal(all.flows[i].masked.length, expected.length);
            assert_memory_equal(all.flows[i].masked.bytes, expected.bytes, expected.length);
            byte_list_free(&all.flows[i].masked);
            hayrake_flow_free(all.flows[i].flow);
        }
        byte_list_free(&expected);
        scene_free(&input);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(readers_search_while_writers_edit_and_any_thread_frees),
        cmocka_unit_test(each_chunk_of_a_flow_may_go_to_another_thread),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
