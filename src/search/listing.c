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
    hr_place place; /* of the last that has been tested */
} listing;

/* ---- hr_is_on, in a form that a loop can keep in registers and leave parts out of ---- */

typedef enum { NOTHING, REMOVED, RULES, ANYTHING } screening;

typedef struct {
    screening kind;
    const uint8_t *removed, *groups;
    const uint32_t *conditions;
    uint32_t group_count;
} screen;

static screening screening_for(const listing *own)
{
    const hr_workspace *work = own->at->work;
    bool has_rules = own->base->tables->source.rules != 0;
    if (work->groups || (has_rules && own->base->removed))
        return ANYTHING;
    return has_rules ? RULES : own->base->removed ? REMOVED : NOTHING;
}

HR_INLINE screen screen_of(const listing *own, screening kind)
{
    const hr_workspace *work = own->at->work;
    return (screen){kind, own->base->removed, work->groups, own->base->conditions,
                    work->group_count};
}

HR_INLINE uint32_t conditions_of(const screen *test, uint32_t index)
{
    bool has_any = test->kind == RULES || (test->kind == ANYTHING && test->conditions);
    return has_any ? test->conditions[index] : 0;
}

HR_INLINE bool is_on(const screen *test, uint32_t index, uint32_t conditions)
{
    if (test->kind != ANYTHING)
        return test->kind != REMOVED || !hr_bit(test->removed, index);
    return hr_is_on(test->removed, test->groups, test->group_count, index, conditions);
}

HR_INLINE bool is_doubtful(const screen *test, uint32_t index)
{
    uint32_t conditions = conditions_of(test, index);
    return !is_on(test, index, conditions) | ((conditions & HR_ALL_RULES) != 0);
}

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
HR_INLINE size_t keep_on(const listing *own, size_t count, screening kind, uint32_t *ruled,
                         size_t *ruled_count)
{
    const screen test = screen_of(own, kind);
    hayrake_match *matches = own->matches;
    size_t kept = 0;
    size_t listed = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t conditions = conditions_of(&test, matches[i].pattern);
        bool on = is_on(&test, matches[i].pattern, conditions);
        if (kind != RULES)
            memmove(&matches[kept], &matches[i], sizeof *matches);
        if (kind != REMOVED)
            ruled[listed] = (uint32_t)kept;
        listed += on & ((conditions & HR_ALL_RULES) != 0);
        kept += on;
    }
    *ruled_count = listed;
    return kept;
}

/* Keeps the candidates among the matches of mode `all`. */
static size_t screen_matches(listing *own, size_t count)
{
    uint32_t *ruled = own->at->work->occurrences.ranks;
    screening kind = screening_for(own);
    size_t listed;
    count = kind == REMOVED ? keep_on(own, count, REMOVED, ruled, &listed)
            : kind == RULES ? keep_on(own, count, RULES, ruled, &listed)
                            : keep_on(own, count, ANYTHING, ruled, &listed);
    hayrake_match *matches = own->matches;
    for (size_t i = 0; i < listed; i++) {
        hayrake_match *match = &matches[ruled[i]];
        hr_move_to(&own->at->view, &own->place, match->start);
        hr_verdict verdict =
            hr_test(own->at, own->base, &own->place, match->pattern, match->length).verdict;
        if (HR_UNLIKELY(verdict == HR_UNDECIDED))
            return SIZE_MAX;
        match->length = verdict == HR_PASSES ? match->length : 0;
    }
    size_t kept = listed ? ruled[0] : count;
    for (size_t i = kept; i < count; i++) {
        uint32_t length = matches[i].length;
        memmove(&matches[kept], &matches[i], sizeof *matches);
        kept += length > 0;
    }
    return kept;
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

/* Tests the chain of a hit whose usual choice is off or has rules. Gives the match no length if it
 * has no candidate, and returns false if that is undecided. */
__attribute__((noinline)) static bool choose_again(listing *own, uint32_t terminal,
                                                   hayrake_match *match)
{
    hr_move_to(&own->at->view, &own->place, match->start);
    hr_candidate best =
        hr_search_chain(own->at, own->base, &own->place, own->at->work->job.mode, terminal);
    match->length = best.verdict == HR_PASSES ? best.key_length : 0;
    match->pattern = best.match.pattern;
    return best.verdict != HR_UNDECIDED;
}

/* Lists the matches that do not overlap the one before or, for masking, all of them. Only those
 * are screened, and most pass, so that is the one branch. */
HR_INLINE size_t list_leftmost(listing *own, const uint32_t *chosen, bool overlap, screening kind)
{
    const hr_terminal *terminals = own->base->terminals;
    const listing in = *own;
    const screen test = screen_of(own, kind);
    uint64_t resume = in.at->selection.resume;
    size_t filled = 0;
    for (size_t i = 0; i < in.hits.count; i++) {
        const hr_terminal *terminal = &terminals[chosen[i]];
        hayrake_match *match = &in.matches[filled];
        uint64_t start = in.offset + in.hits.starts[i];
        uint64_t end = start + terminal->length;
        bool is_free = overlap || start >= resume;
        set_match(match, start, terminal);
        if (kind != NOTHING && HR_UNLIKELY(is_doubtful(&test, terminal->pattern) & is_free)) {
            if (!choose_again(own, in.hits.terminals[i], match))
                return SIZE_MAX;
            end = start + match->length;
            is_free = match->length > 0;
        }
        filled += is_free;
        resume = is_free && !overlap ? end : resume;
    }
    in.at->selection.resume = resume;
    return filled;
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

static size_t list_choices(listing *own)
{
    const hr_job *job = &own->at->work->job;
    const uint32_t *chosen = choose_terminals(own, job->mode);
    screening kind = screening_for(own);
    if (job->mode == HAYRAKE_EARLIEST)
        return list_earliest(own, chosen);
    if (job->kind == HR_MASKING)
        return list_leftmost(own, chosen, true, kind);
    /* Each call compiles to a loop of its own. */
    return kind == NOTHING   ? list_leftmost(own, chosen, false, NOTHING)
           : kind == REMOVED ? list_leftmost(own, chosen, false, REMOVED)
           : kind == RULES   ? list_leftmost(own, chosen, false, RULES)
                             : list_leftmost(own, chosen, false, ANYTHING);
}

size_t hr_list_matches(hr_position *at, hr_hit_cursor *cursor, size_t end, size_t room,
                       hayrake_match *matches)
{
    size_t first = cursor->next;
    listing own = {at,
                   &at->work->layers[HR_BASE_LAYER],
                   {cursor->hits.starts + first, cursor->hits.terminals + first, end - first},
                   cursor->offset,
                   matches,
                   hr_first_place(&at->view)};
    size_t count;
    if (at->work->job.mode == HAYRAKE_ALL) {
        count = list_chains(&own, room);
        if (screening_for(&own) != NOTHING)
            count = screen_matches(&own, count);
    } else {
        own.hits.count = HR_MIN(own.hits.count, room);
        count = list_choices(&own);
    }
    if (count != SIZE_MAX)
        cursor->next += own.hits.count;
    return count;
}
