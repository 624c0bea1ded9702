#include "wildcard/signature_offset.h"

#include "wildcard/signature_parts.h"

/* A scanner holds back this much text for an offset from the end. */
enum { FARTHEST_FROM_END = 64 << 20 };

/* Reads an offset up to its shift. */
static bool read_placing(hr_parser *p, hr_placing *placing)
{
    static const struct {
        const char *token;
        hr_offset_base base;
    } BASES[] = {{"EOF-", HR_BEFORE_END},     {"EP+", HR_AFTER_ENTRY},   {"EP-", HR_BEFORE_ENTRY},
                 {"SL+", HR_IN_LAST_SECTION}, {"SE", HR_ALL_OF_SECTION}, {"S", HR_IN_SECTION}};
    bool programs = p->wildcards->options.flags & HAYRAKE_PROGRAM_OFFSETS;
    size_t known = programs ? HR_COUNT_OF(BASES) : 1;
    for (size_t i = 0; i < known && placing->base == HR_FROM_START; i++)
        if (hr_takes(p, BASES[i].token))
            placing->base = BASES[i].base;
    if (placing->base == HR_FROM_START && !hr_sees_digit(p))
        return hr_refuse(p, programs
                                ? "expected *, or N, EOF-N, EP+N, EP-N, Sx+N, SEx or SL+N with "
                                  "an optional ,SHIFT"
                                : "expected *, N, N,SHIFT, EOF-N or EOF-N,SHIFT");
    if (placing->base == HR_ALL_OF_SECTION)
        return hr_read_number(p, &placing->section);
    if (placing->base == HR_IN_SECTION &&
        !(hr_read_number(p, &placing->section) && (hr_takes(p, "+") || hr_refuse(p, "expected +"))))
        return false;
    return hr_read_number(p, &placing->offset);
}

bool hr_parse_offset(hr_parser *p)
{
    if (!memchr(p->at, ':', (size_t)(p->end - p->at)) || hr_takes(p, "*:"))
        return hr_begin_part(p, HR_NONE, HR_NONE);
    hr_placing placing = {.base = HR_FROM_START};
    if (!read_placing(p, &placing) || (hr_takes(p, ",") && !hr_read_number(p, &placing.shift)))
        return false;
    if (!hr_takes(p, ":"))
        return hr_refuse(p, "expected a decimal digit");
    if (placing.base == HR_BEFORE_END && placing.offset > FARTHEST_FROM_END) {
        p->status = hr_fail(p->error, HAYRAKE_ERROR_LIMIT, p->pattern,
                            "the offset is past the limit of 64 MiB from the end");
        return false;
    }
    if (placing.base == HR_BEFORE_END)
        p->wildcards->farthest_from_end =
            HR_MAX(p->wildcards->farthest_from_end, (uint32_t)placing.offset);
    hr_placing *added = HR_ADD_ITEM(p, placings);
    if (!hr_allocated(p, added))
        return false;
    *added = placing;
    return hr_begin_part(p, HR_NONE, (uint32_t)p->wildcards->placings.count - 1);
}
