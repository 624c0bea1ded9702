/* What the two files of Hayrake's engine share. */
#ifndef HAYRAKE_ENGINE_H
#define HAYRAKE_ENGINE_H

#include "engine.h"
#include "hayrake.h"

typedef struct {
    hayrake_options options;
    hayrake_mode mode;
    hayrake_matcher *matcher;
    hayrake_scanner *scanner;
    hayrake_error error;
} hayrake_engine;

typedef struct {
    tally sum;
    uint64_t base;
    const int64_t *line_starts;
} search;

static inline int on_matches(const hayrake_match *matches, size_t count, void *context)
{
    search *state = context;
    tally sum = state->sum;
    for (size_t i = 0; i < count; i++)
        tally_match(&sum, state->base + matches[i].start + matches[i].length, matches[i].pattern);
    state->sum = sum;
    return 0;
}

static inline void check(const hayrake_engine *own, hayrake_status status)
{
    if (status != HAYRAKE_OK)
        give_up(own->error.status == status ? own->error.message : hayrake_status_text(status));
}

typedef struct {
    size_t held, peak;
} usage;

/* From hayrake_service.c. */
hayrake_matcher *compile_counted(hayrake_engine *own, const workload *work, usage *use);
void draw_rules_and_groups(hayrake_engine *own, const workload *work);
void apply_edits(hayrake_engine *own, const workload *work);
tally search_flows(hayrake_engine *own, const workload *work);
tally measure_flow(hayrake_engine *own, const workload *work);
tally measure_scanner(hayrake_engine *own, const workload *work);
tally time_edits(hayrake_engine *own, const workload *work);

#endif
