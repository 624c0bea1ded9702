/* Which occurrences of keys are *candidates*. There is one test, and a mode selects only among the
 * occurrences that pass it, so one that fails hides nothing. An occurrence passes if its pattern
 * lives and its group is on; if it is no allowed phrase and lies inside none; and if the text
 * around it satisfies the options and the pattern's rules (text/occurrence.h).
 *
 * With `gate` and `gate 12` as whole words, the hit at the start of "gate 123" is `gate 12`. That
 * fails before the `3`, so the test moves down the chain to `gate`, which mode `longest` takes. */
#ifndef HR_CANDIDATES_H
#define HR_CANDIDATES_H

#include "search/position.h"

/* The longest key of each layer at one start, or 0. */
typedef struct {
    uint32_t of[HR_MOST_LAYERS];
} hr_terminals;

typedef struct {
    hr_verdict verdict;
    uint32_t key_length;
    hayrake_match match; /* in the original */
} hr_candidate;

HR_INLINE uint32_t hr_conditions_in(const hr_layer *layer, uint32_t index)
{
    return layer->conditions ? layer->conditions[index] : 0;
}

/* The part of the test that needs no text. Its branches are the same for every pattern. */
HR_INLINE bool hr_is_on(const uint8_t *removed, const uint8_t *groups, uint32_t group_count,
                        uint32_t index, uint32_t conditions)
{
    bool lives = !removed || !hr_bit(removed, index);
    return lives & (!groups || hr_bit(groups, HR_MIN(conditions >> HR_RULE_BITS, group_count)));
}

/* In a stream, a key that has ended may have to wait for what follows it. */
HR_INLINE hr_verdict hr_judge_ends(const hr_original *text, uint32_t rules, hr_span span,
                                   hr_verdict verdict)
{
    if (((rules & HAYRAKE_RULE_START) && span.start > text->first) ||
        ((rules & HAYRAKE_RULE_END) && span.end < text->received && verdict == HR_PASSES))
        return HR_FAILS;
    return (rules & HAYRAKE_RULE_END) && !text->final ? HR_UNDECIDED : verdict;
}

/* The whole test, for the key with this index and length. */
HR_INLINE hr_candidate hr_test(const hr_position *at, const hr_layer *layer, const hr_place *place,
                               uint32_t index, uint32_t length)
{
    const hr_workspace *work = at->work;
    hr_candidate found = {.verdict = HR_FAILS, .key_length = length};
    if (index >= layer->patterns ||
        (place->folded + length <= at->selection.allowed_end && !work->shares_repeats))
        return found;
    uint32_t conditions = hr_conditions_in(layer, index);
    if (!hr_is_on(layer->removed, work->groups, work->group_count, index, conditions))
        return found;
    hr_key key = {length, (conditions & HR_ALL_RULES) | work->word_rules, false, index,
                  &layer->tables->source.patterns};
    hr_span span;
    found.verdict = hr_judge(&at->view, place, &key, &span);
    if (found.verdict == HR_FAILS)
        return found;
    if (HR_UNLIKELY(key.rules & (HAYRAKE_RULE_START | HAYRAKE_RULE_END)))
        found.verdict = hr_judge_ends(&at->text, key.rules, span, found.verdict);
    found.match =
        (hayrake_match){span.start, (uint32_t)(span.end - span.start), layer->first_index + index};
    return found;
}

/* Notes the allowed phrases of a hit of the base. False if one of them is undecided. */
bool hr_note_allowed(hr_position *at, const hr_place *place, uint32_t terminal);

/* The same for repeats, with which a phrase may hold a key and still not its span: `kid` does not
 * cover the `kkk` of "kkk kid". So it drops from the candidates at that start those that are
 * covered. */
bool hr_drop_allowed_repeats(hr_position *at, const hr_place *place, uint32_t terminal,
                             hayrake_match *matches, size_t *count);

/* The candidate that a mode other than `all` takes from one chain, an undecided one included. */
hr_candidate hr_search_chain(const hr_position *at, const hr_layer *layer, const hr_place *place,
                             hayrake_mode mode, uint32_t terminal);

/* The same, trying the mode's own choice first: that nearly always stands, and is found without
 * walking the chain. */
HR_INLINE hr_candidate hr_choose_candidate(const hr_position *at, const hr_layer *layer,
                                           const hr_place *place, hayrake_mode mode,
                                           uint32_t terminal)
{
    const hr_terminal *key = &layer->terminals[terminal];
    bool alone = key->prefix == 0;
    if (!alone)
        key = &layer->terminals[hr_choose(hr_automaton_of(layer), mode, terminal)];
    hr_candidate chosen = hr_test(at, layer, place, key->pattern, key->length);
    return chosen.verdict != HR_FAILS || alone ? chosen
                                               : hr_search_chain(at, layer, place, mode, terminal);
}

/* Of two candidates with one start, whether the mode takes the first. */
HR_INLINE bool hr_beats(hayrake_mode mode, hayrake_match one, hayrake_match other)
{
    if (mode == HAYRAKE_FIRST || one.length == other.length)
        return one.pattern < other.pattern;
    return (one.length > other.length) == (mode == HAYRAKE_LONGEST);
}

/* The keys to list at a start are longer than `above`, and no longer than `up_to`. */
typedef struct {
    uint32_t above, up_to;
} hr_lengths;

/* Lists the candidates at one start in the order of mode `all`, and returns how many. If it meets
 * an undecided key it lowers lengths->up_to to just below that, and lists no more than those. */
size_t hr_list_candidates(const hr_position *at, const hr_place *place, hr_terminals longest,
                          hr_lengths *lengths, hayrake_match *matches);

/* Whether every key of a long chain of the base passes, so that counting need not list them. The
 * matcher has no rules, whole words, allowed phrases, repeats or loose spaces. */
bool hr_whole_chain_passes(hr_position *at, const hr_place *place, uint32_t terminal);

/* Whether a key that goes on from `state`, which began at `start`, could change any result. */
bool hr_start_matters(const hr_position *at, const hr_layer *layer, uint64_t start, hr_state state);

HR_INLINE bool hr_may_be_allowed(const hr_layer *layer, hr_state state)
{
    const hr_bytes *marks = &layer->tables->towards_allowed;
    return state / 8 < marks->count && hr_bit(marks->at, state);
}

#endif
