#include "wildcard/signature_steps.h"

static bool holds(hr_view view, int64_t start, uint32_t length)
{
    return start >= 0 && start + length <= view.length;
}

/* Whether the view has these masked bytes of the pool at `start`. */
static bool has_bytes(const hayrake_wildcards *wildcards, hr_view view, int64_t start,
                      hr_alternative wanted)
{
    if (!holds(view, start, wanted.length))
        return false;
    const uint8_t *text = view.bytes + start;
    const uint8_t *values = wildcards->values.at + wanted.first;
    const uint8_t *masks = wildcards->masks.at + wanted.first;
    for (uint32_t at = 0; at < wanted.length; at += 8) {
        uint64_t differing =
            (hr_load64(text + at) ^ hr_load64(values + at)) & hr_load64(masks + at);
        if (differing & hr_byte_mask(wanted.length - at))
            return false;
    }
    return true;
}

static bool has_neighbour(const hayrake_wildcards *wildcards, hr_view view, int64_t position,
                          const hr_wild_step *step)
{
    for (int64_t distance = step->near; distance <= step->far; distance++) {
        int64_t at = step->kind == HR_STEP_AHEAD ? position + distance : position - distance - 1;
        if (has_bytes(wildcards, view, at, (hr_alternative){step->first, 1}))
            return true;
    }
    return false;
}

static bool has_alternative(const hayrake_wildcards *wildcards, hr_view view, int64_t start,
                            const hr_wild_step *step)
{
    for (uint32_t i = 0; i < step->count; i++)
        if (has_bytes(wildcards, view, start, wildcards->alternatives.at[step->first + i]))
            return true;
    return false;
}

/* Whether the boundary lies just before `position`, or else just after it. */
static bool has_boundary(hr_view view, int64_t position, hr_boundary boundary, bool before)
{
    int64_t room = before ? position : view.length - position;
    const uint8_t *at = view.bytes + position;
    if (room == 0)
        return true;
    if (boundary == HR_NO_WIDE_ALNUM && before)
        return room == 1 || hr_is_boundary(boundary, at[-2]) || at[-1] != 0;
    if (boundary == HR_NO_WIDE_ALNUM)
        return hr_is_boundary(boundary, at[0]) || (room > 1 && at[1] != 0);
    if (boundary == HR_LINE_END && !before && room > 1 && at[0] == '\r')
        at++;
    return hr_is_boundary(boundary, before ? at[-1] : at[0]);
}

/* Whether a step matches, at its full width, from `start`. */
static bool fits(const hayrake_wildcards *wildcards, hr_view view, int64_t start,
                 const hr_wild_step *step)
{
    if (!holds(view, start, step->max))
        return false;
    switch (step->kind) {
    case HR_STEP_BYTES:
        return has_bytes(wildcards, view, start, (hr_alternative){step->first, step->max});
    case HR_STEP_SET:
        return hr_bit(wildcards->values.at + step->first, view.bytes[start]);
    case HR_STEP_ANY_OF:
        return has_alternative(wildcards, view, start, step);
    case HR_STEP_NONE_OF:
        return !has_alternative(wildcards, view, start, step);
    case HR_STEP_BEHIND:
    case HR_STEP_AHEAD:
        return has_neighbour(wildcards, view, start, step);
    case HR_STEP_START:
    case HR_STEP_END:
        return has_boundary(view, start, (hr_boundary)step->first, step->kind == HR_STEP_START);
    case HR_STEP_NO_END:
        return !has_boundary(view, start, (hr_boundary)step->first, false);
    default:
        return true;
    }
}

/* Where `width` bytes start that are taken from the reach's i-th position. */
static int64_t start_of(const hr_reach *reach, uint32_t i, uint32_t width)
{
    return reach->direction > 0 ? reach->nearest + i : reach->nearest - i - width;
}

static bool take_fixed(const hayrake_wildcards *wildcards, hr_view view, const hr_wild_step *step,
                       hr_reach *reach)
{
    bool any = false;
    for (uint32_t i = 0; i < reach->span; i++) {
        if (reach->reached[i])
            reach->reached[i] = fits(wildcards, view, start_of(reach, i, step->max), step);
        any |= reach->reached[i];
    }
    return any;
}

/* A gap is never a part's first or last step, so the next one drops what leaves the view. */
static bool take_gap(const hr_wild_step *step, hr_reach *reach)
{
    uint32_t slack = step->max - step->min;
    uint32_t covered = 0;
    for (uint32_t i = 0; i < reach->span + slack; i++) {
        if (i < reach->span && reach->reached[i])
            covered = i + slack + 1;
        reach->reached[i] = i < covered;
    }
    return true;
}

static bool take_varying(const hayrake_wildcards *wildcards, hr_view view, const hr_wild_step *step,
                         hr_reach *reach)
{
    uint8_t *next = reach->spare;
    uint32_t span = reach->span + step->max - step->min;
    memset(next, 0, span);
    for (uint32_t i = 0; i < reach->span; i++) {
        if (!reach->reached[i])
            continue;
        int64_t position = start_of(reach, i, 0);
        if (step->or_edge && (position == 0 || position == view.length))
            next[i] = true;
        if (step->kind == HR_STEP_SET && fits(wildcards, view, start_of(reach, i, 1), step))
            next[i + 1] = true;
        for (uint32_t j = 0; j < step->count; j++) {
            hr_alternative wanted = wildcards->alternatives.at[step->first + j];
            if (has_bytes(wildcards, view, start_of(reach, i, wanted.length), wanted))
                next[i + wanted.length - step->min] = true;
        }
    }
    reach->spare = reach->reached;
    reach->reached = next;
    return memchr(next, true, span) != NULL;
}

bool hr_take_steps(const hayrake_wildcards *wildcards, hr_view view, const hr_wild_step *steps,
                   uint32_t count, int64_t from, hr_reach *reach)
{
    reach->nearest = from;
    reach->span = 1;
    reach->reached[0] = true;
    for (uint32_t i = 0; i < count; i++) {
        const hr_wild_step *step = reach->direction > 0 ? steps + i : steps - i - 1;
        bool any = step->min == step->max      ? take_fixed(wildcards, view, step, reach)
                   : step->kind == HR_STEP_GAP ? take_gap(step, reach)
                                               : take_varying(wildcards, view, step, reach);
        if (!any)
            return false;
        reach->nearest += reach->direction * (int64_t)step->min;
        reach->span += step->max - step->min;
        assert(reach->span <= wildcards->slack + 1);
    }
    return true;
}
