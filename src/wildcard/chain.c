#include "wildcard/chain.h"

static bool too_far(hr_link link, hr_gap gap, uint64_t start)
{
    return start > link.end && start - link.end > gap.max;
}

static bool far_enough(hr_link link, hr_gap gap, uint64_t start)
{
    return link.end + gap.min <= start;
}

void hr_chain_advance(hr_chain *chain, hr_gap gap, uint64_t earliest)
{
    hr_link *links = chain->links.at;
    for (; chain->ripe < chain->links.count && far_enough(links[chain->ripe], gap, earliest);
         chain->ripe++) {
        /* A start that an earlier link leads to is reached from this one too. */
        uint64_t origin = links[chain->ripe].origin;
        for (size_t i = chain->ripe; i > chain->live && links[i - 1].origin > origin; i--)
            links[i - 1].origin = origin;
    }
    while (chain->live < chain->ripe && too_far(links[chain->live], gap, earliest))
        chain->live++;
    if (chain->live > chain->links.count / 2) {
        chain->links.count -= chain->live;
        chain->ripe -= chain->live;
        memmove(links, links + chain->live, chain->links.count * sizeof *links);
        chain->live = 0;
    }
}

bool hr_chain_add(hr_chain *chain, hr_gap gap, hr_link link, const hayrake_allocator *allocator)
{
    size_t count = chain->links.count;
    size_t at = count;
    while (at > chain->ripe && chain->links.at[at - 1].end > link.end)
        at--;
    if (at > chain->live) {
        hr_link *before = &chain->links.at[at - 1];
        if (before->end == link.end) {
            before->origin = HR_MIN(before->origin, link.origin);
            return true;
        }
        if (gap.max == HR_UNBOUNDED && before->origin <= link.origin)
            return true; /* it leads to nothing new */
    }
    if (!HR_EXTEND(allocator, &chain->links, 1))
        return false;
    memmove(chain->links.at + at + 1, chain->links.at + at, (count - at) * sizeof link);
    chain->links.at[at] = link;
    return true;
}

uint64_t hr_chain_origin(const hr_chain *chain, hr_gap gap, uint64_t start)
{
    const hr_link *links = chain->links.at;
    size_t i = chain->live;
    while (i < chain->links.count && too_far(links[i], gap, start))
        i++;
    uint64_t origin = HR_NO_ORIGIN;
    if (i < chain->ripe) {
        origin = links[i].origin;
        i = chain->ripe;
    }
    for (; i < chain->links.count && far_enough(links[i], gap, start); i++)
        origin = HR_MIN(origin, links[i].origin);
    return origin;
}
