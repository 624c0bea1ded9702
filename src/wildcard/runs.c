#include "wildcard/runs.h"

/* The next of a member that is on no list. */
#define ASLEEP (HR_NONE - 1)

bool hr_runs_init(hr_runs *runs, const hayrake_wildcards *wildcards)
{
    const hayrake_allocator *allocator = &wildcards->options.allocator;
    if (!HR_NEW(allocator, &runs->heads, wildcards->run_count) ||
        !HR_NEW(allocator, &runs->nexts, wildcards->run_members.count))
        return false;
    for (size_t run = 0; run < runs->heads.count; run++)
        runs->heads.at[run] = HR_NONE;
    for (size_t member = 0; member < runs->nexts.count; member++)
        runs->nexts.at[member] = ASLEEP;
    runs->any_asleep = true;
    hr_runs_wake_all(runs, wildcards);
    return true;
}

void hr_runs_free(hr_runs *runs, const hayrake_wildcards *wildcards)
{
    hr_free_array(&wildcards->options.allocator, &runs->heads);
    hr_free_array(&wildcards->options.allocator, &runs->nexts);
}

void hr_runs_sleep(hr_runs *runs, uint32_t *place)
{
    uint32_t *next = &runs->nexts.at[*place];
    *place = *next;
    *next = ASLEEP;
    runs->any_asleep = true;
}

void hr_runs_wake(hr_runs *runs, const hayrake_wildcards *wildcards, uint32_t member)
{
    if (member == HR_NONE || runs->nexts.at[member] != ASLEEP)
        return;
    uint32_t *head = &runs->heads.at[wildcards->run_members.at[member].run];
    runs->nexts.at[member] = *head;
    *head = member;
}

void hr_runs_wake_all(hr_runs *runs, const hayrake_wildcards *wildcards)
{
    for (uint32_t member = 0; runs->any_asleep && member < runs->nexts.count; member++)
        hr_runs_wake(runs, wildcards, member);
    runs->any_asleep = false;
}
