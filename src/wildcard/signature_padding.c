#include "wildcard/signature_padding.h"

/* The next of a member that is on no list. */
#define OFF_LIST (HR_NONE - 1)

bool hr_padding_init(hr_padding_lists *lists, const hayrake_wildcards *wildcards)
{
    const hayrake_allocator *allocator = &wildcards->options.allocator;
    if (!HR_NEW(allocator, &lists->heads, wildcards->padding_count) ||
        !HR_NEW(allocator, &lists->nexts, wildcards->padding_members.count))
        return false;
    for (size_t padding = 0; padding < lists->heads.count; padding++)
        lists->heads.at[padding] = HR_NONE;
    for (size_t member = 0; member < lists->nexts.count; member++)
        lists->nexts.at[member] = OFF_LIST;
    lists->any_suspended = true;
    hr_padding_resume_all(lists, wildcards);
    return true;
}

void hr_padding_free(hr_padding_lists *lists, const hayrake_wildcards *wildcards)
{
    hr_free_array(&wildcards->options.allocator, &lists->heads);
    hr_free_array(&wildcards->options.allocator, &lists->nexts);
}

void hr_padding_suspend(hr_padding_lists *lists, uint32_t *place)
{
    uint32_t *next = &lists->nexts.at[*place];
    *place = *next;
    *next = OFF_LIST;
    lists->any_suspended = true;
}

void hr_padding_resume(hr_padding_lists *lists, const hayrake_wildcards *wildcards, uint32_t member)
{
    if (member == HR_NONE || lists->nexts.at[member] != OFF_LIST)
        return;
    uint32_t *head = &lists->heads.at[wildcards->padding_members.at[member].padding];
    lists->nexts.at[member] = *head;
    *head = member;
}

void hr_padding_resume_all(hr_padding_lists *lists, const hayrake_wildcards *wildcards)
{
    for (uint32_t member = 0; lists->any_suspended && member < lists->nexts.count; member++)
        hr_padding_resume(lists, wildcards, member);
    lists->any_suspended = false;
}
