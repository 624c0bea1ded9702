/* In padding, a run occurs at every position, and many parts may have it as their anchor. Most of
 * them can add nothing there: they are found already, or wait for an earlier part. Such members
 * sleep, and cost nothing until a link wakes them or the next text begins. */
#ifndef HR_WILDCARD_RUNS_H
#define HR_WILDCARD_RUNS_H

#include "wildcard/wildcard.h"

/* For each run, a list of the members that are awake. HR_NONE ends it. */
typedef struct {
    HR_ARRAY(uint32_t) heads; /* by run */
    HR_ARRAY(uint32_t) nexts; /* by member */
    bool any_asleep;
} hr_runs;

/* `runs` is zero. False if memory runs out. */
bool hr_runs_init(hr_runs *runs, const hayrake_wildcards *wildcards);
void hr_runs_free(hr_runs *runs, const hayrake_wildcards *wildcards);

/* Takes off its list the member that `place`, a head or a next, names. */
void hr_runs_sleep(hr_runs *runs, uint32_t *place);

/* `member` may be awake already, or HR_NONE. */
void hr_runs_wake(hr_runs *runs, const hayrake_wildcards *wildcards, uint32_t member);
void hr_runs_wake_all(hr_runs *runs, const hayrake_wildcards *wildcards);

#endif
