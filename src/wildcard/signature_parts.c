#include "wildcard/signature_parts.h"

/* A gap inside a part spares one side its piece, but every check then covers that much more text,
 * and that many more positions. */
enum { WIDEST_INNER_GAP = 4096, MOST_INNER_SLACK = 256 };

bool hr_extend_pool(hayrake_wildcards *wildcards, size_t count)
{
    const hayrake_allocator *allocator = &wildcards->options.allocator;
    uint8_t *values = HR_EXTEND(allocator, &wildcards->values, count);
    uint8_t *masks = HR_EXTEND(allocator, &wildcards->masks, count);
    if (!values || !masks)
        return false;
    memset(values, 0, count);
    memset(masks, 0, count);
    return true;
}

bool hr_begin_part(hr_parser *p, uint32_t gap, uint32_t placing)
{
    uint32_t step = (uint32_t)p->wildcards->steps.count;
    hr_wild_part *part = HR_ADD_ITEM(p, parts);
    if (part)
        *part = (hr_wild_part){p->pattern,       step, step, .gap = gap, .placing = placing,
                               .member = HR_NONE};
    p->slack = 0;
    return hr_allocated(p, part);
}

static hr_wild_part *current_part(const hr_parser *p)
{
    return &p->wildcards->parts.at[p->wildcards->parts.count - 1];
}

static bool append_step(hr_parser *p, hr_wild_step step)
{
    hr_wild_step *added = HR_ADD_ITEM(p, steps);
    if (!hr_allocated(p, added))
        return false;
    *added = step;
    current_part(p)->end_step++;
    p->slack += step.max - step.min;
    return true;
}

void hr_widen_gap(hr_parser *p, hr_gap gap)
{
    p->gap.min = HR_MIN(p->gap.min + gap.min, HR_LARGEST_NUMBER);
    bool bounded = p->gap.max != HR_UNBOUNDED && gap.max != HR_UNBOUNDED;
    p->gap.max = bounded ? HR_MIN(p->gap.max + gap.max, HR_LARGEST_NUMBER) : HR_UNBOUNDED;
}

bool hr_add_gap(hr_parser *p, bool last)
{
    hr_gap gap = p->gap;
    p->gap = (hr_gap){0};
    if (gap.max == 0)
        return true;
    bool varies = gap.max > gap.min;
    bool splits =
        gap.max > WIDEST_INNER_GAP || (varies && p->slack + gap.max - gap.min > MOST_INNER_SLACK);
    bool first = current_part(p)->first_step == current_part(p)->end_step;
    if ((first || last) && (varies || splits))
        return hr_refuse(p, "a gap needs bytes on both sides");
    if (!splits)
        return append_step(
            p, (hr_wild_step){HR_STEP_GAP, .min = (uint32_t)gap.min, .max = (uint32_t)gap.max});
    hr_gap *added = HR_ADD_ITEM(p, gaps);
    if (!hr_allocated(p, added))
        return false;
    *added = gap;
    return hr_begin_part(p, (uint32_t)p->wildcards->gaps.count - 1, HR_NONE);
}

bool hr_add_step(hr_parser *p, hr_wild_step step)
{
    return hr_add_gap(p, false) && append_step(p, step);
}

bool hr_add_set(hr_parser *p, const uint8_t *set, bool negated, bool or_edge)
{
    uint32_t first = hr_pool_size(p);
    if (!hr_allocated(p, hr_extend_pool(p->wildcards, HR_SET_BYTES)))
        return false;
    for (size_t i = 0; i < HR_SET_BYTES; i++)
        p->wildcards->values.at[first + i] = negated ? (uint8_t)~set[i] : set[i];
    return hr_add_step(
        p, (hr_wild_step){HR_STEP_SET, or_edge, .min = !or_edge, .max = 1, .first = first});
}

hayrake_status hr_end_signatures(hayrake_wildcards *wildcards, hayrake_error *error)
{
    for (size_t i = 0; i < wildcards->parts.count; i++) {
        const hr_wild_part *part = &wildcards->parts.at[i];
        uint64_t min = 0;
        uint64_t max = 0;
        for (uint32_t step = part->first_step; step < part->end_step; step++) {
            min += wildcards->steps.at[step].min;
            max += wildcards->steps.at[step].max;
        }
        if (max > HAYRAKE_MAX_PATTERN_BYTES)
            return hr_fail(error, HAYRAKE_ERROR_LIMIT, part->pattern,
                           "the pattern spans more than the limit of 16 MiB between long gaps");
        wildcards->widest = HR_MAX(wildcards->widest, (uint32_t)max);
        wildcards->slack = HR_MAX(wildcards->slack, (uint32_t)(max - min));
    }
    wildcards->widest += HR_FARTHEST_NEIGHBOUR + 1;
    return hr_extend_pool(wildcards, HR_LOAD_MARGIN) ? HAYRAKE_OK : HAYRAKE_ERROR_MEMORY;
}
