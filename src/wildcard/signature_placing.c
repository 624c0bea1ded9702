#include "wildcard/signature_placing.h"

static const hr_starts NO_STARTS = {1, 0};

/* The places in a program come from its file, and may be anything. */
static uint64_t saturated_sum(uint64_t a, uint64_t b)
{
    return a > UINT64_MAX - b ? UINT64_MAX : a + b;
}

static hr_starts after(uint64_t base, hr_placing placing)
{
    uint64_t first = saturated_sum(base, placing.offset);
    return (hr_starts){first, saturated_sum(first, placing.shift)};
}

static hr_starts before(uint64_t base, hr_placing placing)
{
    if (placing.offset > base)
        return NO_STARTS;
    return (hr_starts){base - placing.offset, saturated_sum(base - placing.offset, placing.shift)};
}

static hr_starts in_section(hr_placing placing, const hayrake_program *program)
{
    if (placing.section >= program->section_count)
        return NO_STARTS;
    size_t last = program->section_count - 1;
    hayrake_section section =
        program->sections[placing.base == HR_IN_LAST_SECTION ? last : (size_t)placing.section];
    /* As in ClamAV, the byte after a section counts as part of it. */
    if (placing.base == HR_ALL_OF_SECTION)
        placing.shift = saturated_sum(placing.shift, section.length);
    return after(section.start, placing);
}

hr_starts hr_placed_starts(hr_placing placing, const hr_view *view, const hayrake_program *program)
{
    if (placing.base == HR_FROM_START)
        return after(0, placing);
    if (placing.base == HR_BEFORE_END)
        return view->last ? before(view->offset + (uint64_t)view->length, placing) : NO_STARTS;
    if (!program)
        return NO_STARTS;
    if (placing.base != HR_AFTER_ENTRY && placing.base != HR_BEFORE_ENTRY)
        return in_section(placing, program);
    if (program->entry_point == HAYRAKE_NO_ENTRY_POINT)
        return NO_STARTS;
    return (placing.base == HR_AFTER_ENTRY ? after : before)(program->entry_point, placing);
}
