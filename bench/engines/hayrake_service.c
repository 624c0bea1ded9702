/* Hayrake in a service: flows, edits, rules and groups. */
#include "hayrake_engine.h"

#include <stdlib.h>

enum { TIMED_EDITS = 10000, MEASURED_FLOWS = 10000, GROUPS = 8 };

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

hayrake_matcher *compile_counted(hayrake_engine *own, const workload *work, usage *use)
{
    hayrake_options counted = own->options;
    counted.allocator = (hayrake_allocator){allocate_counted, release_counted, use};
    hayrake_matcher *built;
    check(own, hayrake_compile(work->patterns, work->lengths, work->pattern_count, &counted, &built,
                               &own->error));
    return built;
}

/* ---- Flows ---- */

tally search_flows(hayrake_engine *own, const workload *work)
{
    static hayrake_flow *flows[MANY_FLOWS];
    size_t count = flow_count();
    size_t chunk = chunk_size();
    for (size_t i = 0; i < count && !flows[count - 1]; i++)
        check(own, hayrake_flow_new(own->matcher, &flows[i]));
    search state = {0};
    check(own, hayrake_begin_find(own->scanner, own->mode, on_matches, NULL));
    size_t end = work->text_length - work->text_length % chunk;
    for (size_t left = end / chunk * pass_count(), at = 0, i = 0; left > 0; left--) {
        check(own, hayrake_flow_feed(flows[i], own->scanner, work->text + at, chunk, &state));
        i = i + 1 < count ? i + 1 : 0;
        at = at + chunk < end ? at + chunk : 0;
    }
    for (size_t i = 0; i < count; i++)
        check(own, hayrake_flow_finish(flows[i], own->scanner, NULL, 0, &state));
    return state.sum;
}

static int discard(const void *bytes, size_t length, void *context)
{
    (void)bytes, (void)length, (void)context;
    return 0;
}

/* Feeds each flow two chunks of the text. Gives the bytes of the scanner, and the mean of a flow.
 */
static tally measure_open_flows(hayrake_engine *own, const workload *work)
{
    static hayrake_flow *flows[MEASURED_FLOWS];
    usage use = {0};
    hayrake_matcher *matcher = compile_counted(own, work, &use);
    size_t of_matcher = use.held;
    hayrake_scanner *scanner;
    check(own, hayrake_scanner_new(matcher, NULL, &scanner, &own->error));
    check(own, has_option("mask") ? hayrake_begin_mask(scanner, NULL, 0, discard, NULL)
                                  : hayrake_begin_find(scanner, own->mode, on_matches, NULL));
    size_t chunk = chunk_size();
    for (size_t i = 0; i < MEASURED_FLOWS; i++) {
        const char *text = work->text + i * ((work->text_length - 2 * chunk) / MEASURED_FLOWS);
        check(own, hayrake_flow_new(matcher, &flows[i]));
        check(own, hayrake_flow_feed(flows[i], scanner, text, chunk, &(search){0}));
        check(own, hayrake_flow_feed(flows[i], scanner, text + chunk, chunk, &(search){0}));
    }
    size_t with_flows = use.held;
    for (size_t i = 0; i < MEASURED_FLOWS; i++)
        hayrake_flow_free(flows[i]);
    tally sizes = {use.held - of_matcher, (with_flows - use.held) / MEASURED_FLOWS};
    hayrake_scanner_free(scanner);
    hayrake_free(matcher);
    return sizes;
}

tally measure_scanner(hayrake_engine *own, const workload *work)
{
    return (tally){.matches = measure_open_flows(own, work).matches};
}

tally measure_flow(hayrake_engine *own, const workload *work)
{
    return (tally){.matches = measure_open_flows(own, work).checksum};
}

/* ---- Rules, groups and edits ---- */

static uint32_t scattered(size_t index, size_t bound)
{
    return (uint32_t)((index * 0x9E3779B97F4A7C15u >> 32) % bound);
}

void draw_rules_and_groups(hayrake_engine *own, const workload *work)
{
    bool has_rules = has_option("some-rules");
    if (!has_rules && !has_option("half-groups"))
        return;
    uint32_t *numbers = calloc(work->pattern_count, sizeof *numbers);
    if (!numbers)
        give_up("out of memory");
    for (size_t i = 0; i < work->pattern_count; i++)
        numbers[i] = !has_rules ? scattered(i, GROUPS) : scattered(i, 10) ? 0 : HAYRAKE_RULE_WORD;
    *(has_rules ? &own->options.rules : &own->options.groups) = numbers;
}

/* Even steps remove a pattern, and odd ones add it again. Each pattern comes at most once. */
static hayrake_matcher *edit_step(hayrake_engine *own, const hayrake_matcher *matcher,
                                  const workload *work, size_t step)
{
    uint32_t id = (uint32_t)(step / 2 * 1000003 % work->pattern_count);
    hayrake_changes changes = {.size = sizeof changes,
                               .added = {work->patterns + id, work->lengths + id, step % 2},
                               .removed = &id,
                               .removed_count = 1 - step % 2};
    hayrake_matcher *edited;
    check(own, hayrake_edit(matcher, &changes, &edited, &own->error));
    return edited;
}

void apply_edits(hayrake_engine *own, const workload *work)
{
    for (size_t step = 0; step < option_number("edits", 0); step++) {
        hayrake_matcher *old = own->matcher;
        own->matcher = edit_step(own, old, work, step);
        hayrake_free(old);
    }
}

static int by_value(const void *one, const void *other)
{
    return (*(const double *)one > *(const double *)other) -
           (*(const double *)one < *(const double *)other);
}

/* Gives the median in nanoseconds; the driver times them all. */
tally time_edits(hayrake_engine *own, const workload *work)
{
    static double seconds[TIMED_EDITS];
    hayrake_matcher *latest = NULL;
    for (size_t step = 0; step < TIMED_EDITS; step++) {
        double start = now();
        hayrake_matcher *old = latest;
        latest = edit_step(own, old ? old : own->matcher, work, step);
        hayrake_free(old);
        seconds[step] = now() - start;
    }
    hayrake_free(latest);
    qsort(seconds, TIMED_EDITS, sizeof *seconds, by_value);
    return (tally){.matches = (uint64_t)(seconds[TIMED_EDITS / 2] * 1e9)};
}
