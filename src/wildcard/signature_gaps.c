#include "wildcard/signature_gaps.h"

static bool too_far(hr_partial partial, hr_gap gap, uint64_t start)
{
    return start > partial.end && start - partial.end > gap.max;
}

static bool far_enough(hr_partial partial, hr_gap gap, uint64_t start)
{
    return partial.end + gap.min <= start;
}

void hr_waiting_advance(hr_waiting *waiting, hr_gap gap, uint64_t earliest)
{
    assert(waiting->first <= waiting->ready && waiting->ready <= waiting->partials.count);
    hr_partial *partials = waiting->partials.at;
    for (; waiting->ready < waiting->partials.count &&
           far_enough(partials[waiting->ready], gap, earliest);
         waiting->ready++) {
        /* A start that an earlier partial site leads to is reached from this one too. */
        uint64_t origin = partials[waiting->ready].origin;
        for (size_t i = waiting->ready; i > waiting->first && partials[i - 1].origin > origin; i--)
            partials[i - 1].origin = origin;
    }
    while (waiting->first < waiting->ready && too_far(partials[waiting->first], gap, earliest))
        waiting->first++;
    if (waiting->first > waiting->partials.count / 2) {
        waiting->partials.count -= waiting->first;
        waiting->ready -= waiting->first;
        memmove(partials, partials + waiting->first, waiting->partials.count * sizeof *partials);
        waiting->first = 0;
    }
}

bool hr_waiting_add(hr_waiting *waiting, hr_gap gap, hr_partial partial,
                    const hayrake_allocator *allocator)
{
    size_t count = waiting->partials.count;
    size_t at = count;
    while (at > waiting->ready && waiting->partials.at[at - 1].end > partial.end)
        at--;
    if (at > waiting->first) {
        hr_partial *before = &waiting->partials.at[at - 1];
        if (before->end == partial.end) {
            before->origin = HR_MIN(before->origin, partial.origin);
            return true;
        }
        if (gap.max == HR_UNBOUNDED && before->origin <= partial.origin)
            return true; /* it leads to nothing new */
    }
    if (!HR_EXTEND(allocator, &waiting->partials, 1))
        return false;
    memmove(waiting->partials.at + at + 1, waiting->partials.at + at,
            (count - at) * sizeof partial);
    waiting->partials.at[at] = partial;
    return true;
}

uint64_t hr_waiting_origin(const hr_waiting *waiting, hr_gap gap, uint64_t start)
{
    const hr_partial *partials = waiting->partials.at;
    size_t i = waiting->first;
    while (i < waiting->partials.count && too_far(partials[i], gap, start))
        i++;
    uint64_t origin = HR_NO_ORIGIN;
    if (i < waiting->ready) {
        origin = partials[i].origin;
        i = waiting->ready;
    }
    for (; i < waiting->partials.count && far_enough(partials[i], gap, start); i++)
        origin = HR_MIN(origin, partials[i].origin);
    return origin;
}
