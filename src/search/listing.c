#include "search/listing.h"

#include "search/candidates.h"

/* With no more hits than this, vectors do not pay. */
enum { FEW_HITS = 8 };

/* Some hits of the base, and where their matches go. */
typedef struct {
    hr_position *at;
    const hr_layer *base;
    hr_hits hits;
    uint64_t offset;
    hayrake_match *matches;
} listing;

HR_INLINE void set_match(hayrake_match *match, uint64_t start, const hr_terminal *terminal)
{
    match->start = start;
    memcpy(&match->length, terminal, 2 * sizeof(uint32_t)); /* and the pattern, in one move */
}

/* ---- Mode `all` ---- */

static size_t count_chain(const hr_terminal *terminals, uint32_t terminal)
{
    size_t count = 0;
    for (; terminal != 0; terminal = terminals[terminal].prefix)
        count++;
    return count;
}

/* list_chains for a few hits, or for long chains. */
static size_t list_chains_in_turn(listing *own, size_t room)
{
    const hr_terminal *terminals = own->base->terminals;
    size_t end = HR_MIN(own->hits.count, (size_t)HR_MOST_LANES);
    size_t filled = 0;
    size_t i = 0;
    for (; i < end && filled < room; i++) {
        uint32_t terminal = own->hits.terminals[i];
        size_t count = terminals[terminal].chain;
        if (count == HR_LONG_CHAIN)
            count = count_chain(terminals, terminal);
        for (size_t left = count; left-- > 0; terminal = terminals[terminal].prefix)
            set_match(&own->matches[filled + left], own->offset + own->hits.starts[i],
                      &terminals[terminal]);
        filled += count;
    }
    own->hits.count = i;
    return filled;
}

/* set_match for each, in one store. */
static void write_occurrences(hayrake_match *matches, const hr_terminal *terminals,
                              hr_occurrences list, uint64_t offset)
{
    typedef uint64_t halves __attribute__((vector_size(sizeof *matches)));
#pragma GCC unroll 4
    for (size_t i = 0; i < list.count; i++) {
        uint64_t key = hr_load64((const uint64_t *)terminals + list.terminals[i]);
        halves match = (halves){list.starts[i], key} + (halves){offset, 0};
        memcpy((uint64_t *)matches + list.ranks[i], &match, sizeof match);
    }
}

/* Lists every key of the first hits' chains, and leaves in hits.count how many hits that was. */
static size_t list_chains(listing *own, size_t room)
{
    hr_workspace *work = own->at->work;
    size_t taken = 0;
    if (own->hits.count > FEW_HITS)
        taken = work->matcher->kernels->unfold_chains(own->base->terminals, &own->hits, room,
                                                      &work->occurrences);
    if (taken == 0)
        return list_chains_in_turn(own, room);
    own->hits.count = taken;
    write_occurrences(own->matches, own->base->terminals, work->occurrences, own->offset);
    return work->occurrences.count;
}

/* Keeps the matches whose patterns are on, and lists the places of those that have rules. */
HR_INLINE size_t keep_on_as(const listing *own, hr_layer base, size_t count, uint32_t *ruled,
                            size_t *ruled_count)
{
    const hr_workspace work = {.groups = own->at->work->groups,
                               .group_count = own->at->work->group_count};
    hayrake_match *matches = own->matches;
    size_t kept = 0;
    size_t listed = 0;
    /* Few patterns are removed, so most matches need not even move. */
    while (!base.conditions && kept < count && hr_is_on(&work, &base, matches[kept].pattern, 0))
        kept++;
    for (size_t i = kept; i < count; i++) {
        uint32_t index = matches[i].pattern;
        uint32_t conditions = hr_conditions_in(&base, index);
        bool on = hr_is_on(&work, &base, index, conditions);
        memmove(&matches[kept], &matches[i], sizeof *matches);
        ruled[listed] = (uint32_t)kept;
        listed += on & ((conditions & HR_ALL_RULES) != 0);
        kept += on;
    }
    *ruled_count = listed;
    return kept;
}

static size_t drop_empty(hayrake_match *matches, size_t first, size_t count)
{
    size_t kept = first;
    for (size_t i = first; i < count; i++) {
        uint32_t length = matches[i].length;
        memmove(&matches[kept], &matches[i], sizeof *matches);
        kept += length > 0;
    }
    return kept;
}

/* Keeps the candidates among the matches of mode `all`. */
static size_t screen_matches(const listing *own, size_t count)
{
    const hr_view *view = &own->at->view;
    uint32_t *ruled = own->at->work->occurrences.ranks;
    size_t ruled_count;
    count = keep_on_as(own, *own->base, count, ruled, &ruled_count);
    hr_place place = hr_first_place(view);
    for (size_t i = 0; i < ruled_count; i++) {
        hayrake_match *match = &own->matches[ruled[i]];
        hr_move_to(view, &place, match->start);
        hr_verdict verdict =
            hr_test(own->at, own->base, &place, match->pattern, match->length).verdict;
        if (HR_UNLIKELY(verdict == HR_UNDECIDED))
            return SIZE_MAX;
        match->length = verdict == HR_PASSES ? match->length : 0;
    }
    return ruled_count ? drop_empty(own->matches, ruled[0], count) : count;
}

/* ---- The other modes ---- */

/* The terminal that the mode takes at each hit. */
static const uint32_t *choose_terminals(const listing *own, hayrake_mode mode)
{
    const hr_automaton *automaton = hr_automaton_of(own->base);
    uint32_t *chosen = own->at->work->occurrences.terminals;
    if (mode == HAYRAKE_LONGEST ? !automaton->shape.has_equal_keys
                                : automaton->shape.longest_chain <= 1)
        return own->hits.terminals;
    for (size_t i = 0; i < own->hits.count; i++)
        chosen[i] = hr_choose(automaton, mode, own->hits.terminals[i]);
    return chosen;
}

/* Writes a match for each of the `count` listed hits, and keeps in the list those whose pattern is
 * off or has rules. With `steps`, one that is off moves on to the next key of its chain. */
HR_INLINE size_t keep_doubtful(const listing *own, uint32_t *list, uint32_t *terminals,
                               size_t count, bool steps, size_t *stepped)
{
    const hr_workspace *work = own->at->work;
    const hr_layer base = *own->base;
    size_t kept = 0;
    size_t moved = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t hit = list[i];
        uint32_t terminal = terminals[i];
        const hr_terminal *key = &base.terminals[terminal];
        uint32_t conditions = hr_conditions_in(&base, key->pattern);
        bool on = hr_is_on(work, &base, key->pattern, conditions);
        set_match(&own->matches[hit], own->offset + own->hits.starts[hit], key);
        bool moves = steps & !on;
        list[kept] = hit;
        terminals[kept] = moves ? key->prefix : terminal;
        kept += (terminal != 0) & (!on | ((conditions & HR_ALL_RULES) != 0));
        moved += moves & (terminal != 0);
    }
    *stepped = moved;
    return kept;
}

/* Writes the candidate that the mode takes at each hit, with no length where there is none. False
 * if one is undecided. */
static bool screen_choices(const listing *own, hayrake_mode mode, const uint32_t *chosen)
{
    const hr_view *view = &own->at->view;
    uint32_t *doubtful = own->at->work->occurrences.ranks;
    uint32_t *terminals = own->at->work->occurrences.chain_fields;
    size_t count = own->hits.count;
    for (uint32_t i = 0; i < count; i++) {
        doubtful[i] = i;
        terminals[i] = chosen[i];
    }
    /* In mode `longest` the next best is the next on the chain, so all can step there together. */
    bool steps = mode == HAYRAKE_LONGEST && !hr_automaton_of(own->base)->shape.has_equal_keys;
    size_t stepped;
    do
        count = keep_doubtful(own, doubtful, terminals, count, steps, &stepped);
    while (stepped > 0);

    hr_place place = hr_first_place(view);
    for (size_t i = 0; i < count; i++) {
        hayrake_match *match = &own->matches[doubtful[i]];
        hr_move_to(view, &place, match->start);
        uint32_t longest = steps ? terminals[i] : own->hits.terminals[doubtful[i]];
        hr_candidate best = hr_search_chain(own->at, own->base, &place, mode, longest);
        if (HR_UNLIKELY(best.verdict == HR_UNDECIDED))
            return false;
        match->length = best.verdict == HR_PASSES ? best.key_length : 0;
        match->pattern = best.match.pattern;
    }
    return true;
}

/* Keeps the matches that have a length and do not overlap the one before. */
static size_t keep_leftmost(hayrake_match *matches, size_t count, uint64_t *resume)
{
    uint64_t free_from = *resume;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t start = matches[i].start;
        uint64_t length = matches[i].length;
        bool is_free = start >= free_from;
        memmove(&matches[kept], &matches[i], sizeof *matches);
        kept += is_free & (length > 0);
        free_from = is_free ? start + length : free_from;
    }
    *resume = free_from;
    return kept;
}

/* The same straight from the terminals, when all are candidates. */
static size_t list_leftmost(const listing *own, const uint32_t *chosen)
{
    const hr_terminal *terminals = own->base->terminals;
    const listing in = *own;
    uint64_t resume = in.at->selection.resume;
    size_t filled = 0;
    for (size_t i = 0; i < in.hits.count; i++) {
        const hr_terminal *terminal = &terminals[chosen[i]];
        uint64_t start = in.offset + in.hits.starts[i];
        uint64_t end = start + terminal->length;
        set_match(&in.matches[filled], start, terminal);
        filled += start >= resume;
        resume = start >= resume ? end : resume;
    }
    in.at->selection.resume = resume;
    return filled;
}

/* For masking, which takes the longest at every start. */
static size_t list_each(const listing *own, const uint32_t *chosen)
{
    for (size_t i = 0; i < own->hits.count; i++)
        set_match(&own->matches[i], own->offset + own->hits.starts[i],
                  &own->base->terminals[chosen[i]]);
    return own->hits.count;
}

/* The matches that end first. One is final once the starts have passed its end. */
static size_t list_earliest(const listing *own, const uint32_t *chosen)
{
    hr_selection *selection = &own->at->selection;
    hayrake_match best = selection->pending;
    size_t filled = 0;
    for (size_t i = 0; i < own->hits.count; i++) {
        const hr_terminal *terminal = &own->base->terminals[chosen[i]];
        uint64_t start = own->offset + own->hits.starts[i];
        if (best.length > 0 && start >= best.start + best.length) {
            own->matches[filled++] = best;
            selection->resume = best.start + best.length;
            best.length = 0;
        }
        if (start >= selection->resume &&
            (best.length == 0 || start + terminal->length < best.start + best.length))
            set_match(&best, start, terminal);
    }
    selection->pending = best;
    selection->pending_end = best.start + best.length;
    return filled;
}

static size_t list_choices(const listing *own)
{
    const hr_workspace *work = own->at->work;
    hayrake_mode mode = work->job.mode;
    bool masks = work->job.kind == HR_MASKING;
    const uint32_t *chosen = choose_terminals(own, mode);
    if (!work->screens)
        return mode == HAYRAKE_EARLIEST ? list_earliest(own, chosen)
               : masks                  ? list_each(own, chosen)
                                        : list_leftmost(own, chosen);
    if (!screen_choices(own, mode, chosen))
        return SIZE_MAX;
    return masks ? drop_empty(own->matches, 0, own->hits.count)
                 : keep_leftmost(own->matches, own->hits.count, &own->at->selection.resume);
}

size_t hr_list_matches(hr_position *at, hr_hit_cursor *cursor, size_t end, size_t room,
                       hayrake_match *matches)
{
    size_t first = cursor->next;
    listing own = {at,
                   &at->work->layers[HR_BASE_LAYER],
                   {cursor->hits.starts + first, cursor->hits.terminals + first, end - first},
                   cursor->offset,
                   matches};
    size_t count;
    if (at->work->job.mode == HAYRAKE_ALL) {
        count = list_chains(&own, room);
        if (at->work->screens)
            count = screen_matches(&own, count);
    } else {
        own.hits.count = HR_MIN(own.hits.count, room);
        count = list_choices(&own);
    }
    if (count != SIZE_MAX)
        cursor->next += own.hits.count;
    return count;
}
