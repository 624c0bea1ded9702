#include "search/refine.h"

/* A start in both texts. */
typedef struct {
    uint64_t folded, original;
    const hr_stretch *stretch;
    bool trusted; /* the whole hit is, and only `folded` is set */
} place;

static uint64_t span_limit(uint32_t key_length)
{
    return (uint64_t)HR_UTF8_MAX * key_length + HR_MOST_DROPPED_BYTES;
}

/* The most bytes of the original text that a match can span. */
static uint64_t longest_match(const hayrake_matcher *matcher)
{
    const hr_folder *folder = &matcher->folder;
    uint32_t longest = matcher->automaton.shape.longest;
    if (folder->folding != HR_FOLD_CHARACTERS)
        return longest;
    if (folder->flags & HAYRAKE_IGNORE_ACCENTS)
        return span_limit(longest);
    uint64_t characters = longest * (folder->ignores ? (uint64_t)folder->max_ignored + 1 : 1);
    return HR_MIN(HR_UTF8_MAX * characters, span_limit(longest));
}

hr_refiner hr_make_refiner(const hayrake_matcher *matcher, const hr_original *text,
                           const hr_fold_stream *folding)
{
    return (hr_refiner){.matcher = matcher,
                        .terminals = matcher->automaton.terminals.at,
                        .text = text,
                        .folding = folding,
                        .patterns = hr_string_count(&matcher->source.patterns),
                        .words = matcher->folder.flags & HAYRAKE_WHOLE_WORDS,
                        .marks = matcher->folder.flags & HAYRAKE_NORMALIZE,
                        .allows = hr_has_allowed(matcher),
                        .longest_match = longest_match(matcher)};
}

HR_INLINE place first_place(const hr_refiner *refiner)
{
    return (place){.stretch = refiner->folding ? hr_first_stretch(&refiner->folding->map) : NULL};
}

/* Moves forwards. Returns whether a character of the original starts there. */
HR_INLINE bool move_to(const hr_refiner *refiner, place *at, uint64_t start)
{
    const hr_fold_stream *folding = refiner->folding;
    at->folded = at->original = start;
    if (!folding)
        return true;
    at->stretch = hr_find_stretch(&folding->map, at->stretch, start);
    at->original = hr_original_start(at->stretch, start, folding->original);
    return hr_is_edge(at->stretch, start);
}

/* Whether `length` folded bytes are an occurrence; if so, sets where it ends in the original. */
HR_INLINE bool occurs(const hr_refiner *refiner, const place *at, uint32_t length, uint64_t *end)
{
    const hr_fold_stream *folding = refiner->folding;
    uint64_t folded_end = *end = at->folded + length;
    if (!folding)
        return true;
    const hr_stretch *stretch = hr_last_stretch(&folding->map, at->stretch, folded_end);
    *end = hr_original_end(stretch, folded_end, folding->original);
    return hr_is_edge(stretch, folded_end) && *end - at->original <= span_limit(length) &&
           (!refiner->marks ||
            hr_ends_before_no_mark(folding->folder, refiner->text, *end) == HR_PASSES);
}

/* With whole words, even an allowed phrase that is not folded lies on whole characters. */
static bool splits_character(const hr_refiner *refiner, uint64_t offset)
{
    return refiner->words && hr_character_start(refiner->text, offset) != offset;
}

static void extend_shield(hr_refiner *refiner, const place *at, uint32_t terminal)
{
    const hr_terminal *key = &refiner->terminals[terminal];
    for (; key->length > 0 && at->folded + key->length > refiner->shield;
         key = &refiner->terminals[key->prefix]) {
        uint64_t end;
        if (key->pattern >= refiner->patterns && occurs(refiner, at, key->length, &end) &&
            !splits_character(refiner, at->original) && !splits_character(refiner, end))
            refiner->shield = at->folded + key->length;
    }
}

/* Moves to a hit and notes the allowed phrases there. Returns whether a candidate can start. */
HR_INLINE bool enter_hit(hr_refiner *refiner, place *at, uint64_t start, uint32_t terminal)
{
    at->folded = start;
    at->trusted = start + refiner->terminals[terminal].length < refiner->trusted;
    if (at->trusted)
        return true;
    if (!move_to(refiner, at, start))
        return false;
    if (refiner->allows)
        extend_shield(refiner, at, terminal);
    return !refiner->words || hr_word_starts(refiner->text, at->original);
}

HR_INLINE bool passes(const hr_refiner *refiner, const place *at, const hr_terminal *key)
{
    if (at->trusted)
        return true;
    uint64_t end;
    return key->pattern < refiner->patterns && at->folded + key->length > refiner->shield &&
           occurs(refiner, at, key->length, &end) &&
           (!refiner->words || hr_word_ends(refiner->text, end) == HR_PASSES);
}

void hr_refine_hits(const hr_refiner *refiner, hr_hits *hits, uint64_t offset)
{
    if (!refiner->words || refiner->allows)
        return;
    place at = first_place(refiner);
    move_to(refiner, &at, offset);
    const hr_fold_stream *folding = refiner->folding;
    if (folding && (at.stretch->indivisible || at.stretch->kept ||
                    at.stretch + 1 < folding->map.stretches.at + folding->map.count))
        return;
    const uint8_t *text = hr_original_at(refiner->text, at.original);
    size_t last = refiner->text->end - at.original - 1;
    size_t kept = at.original + hits->starts[0] == 0;
    for (size_t i = kept; i < hits->count; i++) {
        uint32_t start = hits->starts[i];
        uint32_t terminal = hits->terminals[i];
        const hr_terminal *key = &refiner->terminals[terminal];
        size_t end = (size_t)start + key->length;
        const uint8_t *first = text + start;
        bool fails = hr_ascii_edge_fails(first[-1], first[0]);
        fails |= (key->prefix == 0) & (end <= last) &
                 hr_ascii_edge_fails(text[HR_MIN(end, last)], text[end - 1]);
        hits->starts[kept] = start;
        hits->terminals[kept] = terminal;
        kept += !fails;
    }
    hits->count = kept;
}

/* hr_choose among the candidates alone; 0 if there is none. */
static uint32_t choose_candidate(const hr_refiner *refiner, const place *at, hayrake_mode mode,
                                 uint32_t terminal)
{
    const hr_terminal *terminals = refiner->terminals;
    uint32_t chosen = 0;
    for (; terminal != 0; terminal = terminals[terminal].prefix) {
        const hr_terminal *key = &terminals[terminal];
        if (mode == HAYRAKE_LONGEST && key->length < terminals[chosen].length)
            break;
        if (mode == HAYRAKE_FIRST && chosen != 0 && key->pattern > terminals[chosen].pattern)
            continue;
        if (passes(refiner, at, key))
            chosen = terminal;
    }
    return chosen;
}

void hr_refine_choices(hr_refiner *refiner, hr_hits *hits, uint64_t offset, hayrake_mode mode,
                       uint64_t resume, bool overlap)
{
    const hr_automaton *automaton = &refiner->matcher->automaton;
    place at = first_place(refiner);
    size_t kept = 0;
    for (size_t i = 0; i < hits->count; i++) {
        uint64_t start = offset + hits->starts[i];
        uint32_t longest = hits->terminals[i];
        if ((start < resume && !refiner->allows) || !enter_hit(refiner, &at, start, longest) ||
            start < resume)
            continue;
        /* The mode's own choice nearly always stands, and is found without walking the chain. */
        uint32_t chosen = longest;
        bool alone = refiner->terminals[longest].prefix == 0;
        if (!alone)
            chosen = hr_choose(automaton, mode, longest);
        if (!passes(refiner, &at, &refiner->terminals[chosen]) &&
            (alone || (chosen = choose_candidate(refiner, &at, mode, longest)) == 0))
            continue;
        hits->starts[kept] = hits->starts[i];
        hits->terminals[kept++] = chosen;
        if (!overlap)
            resume = start + refiner->terminals[chosen].length;
    }
    hits->count = kept;
}

HR_INLINE void reverse(hayrake_match *matches, size_t count)
{
    for (size_t i = 0; i < count / 2; i++) {
        hayrake_match first = matches[i];
        matches[i] = matches[count - 1 - i];
        matches[count - 1 - i] = first;
    }
}

size_t hr_refine_chains(hr_refiner *refiner, hr_hits hits, uint64_t offset, size_t *next,
                        uint32_t delivered, hayrake_match *matches, size_t enough)
{
    place at = first_place(refiner);
    size_t count = 0;
    size_t i = *next;
    for (; i < hits.count && count < enough; i++) {
        if (!enter_hit(refiner, &at, offset + hits.starts[i], hits.terminals[i]))
            continue;
        size_t first = count;
        for (const hr_terminal *key = &refiner->terminals[hits.terminals[i]];
             key->length > delivered; key = &refiner->terminals[key->prefix])
            if (passes(refiner, &at, key))
                matches[count++] = (hayrake_match){at.folded, key->length, key->pattern};
        reverse(matches + first, count - first);
    }
    *next = i;
    return count;
}

/* Whether no key ends badly within a hit, so that its whole chain passes unasked. Each position is
 * tried about once, which keeps counting linear when patterns are nested. */
static bool is_clean(hr_refiner *refiner, const place *at, const hr_terminal *key)
{
    const hr_automaton *automaton = &refiner->matcher->automaton;
    const uint8_t *bytes = hr_string(hr_keys(refiner->matcher), key->pattern);
    uint64_t end;
    if (!occurs(refiner, at, key->length, &end) || end - at->original > HR_MOST_DROPPED_BYTES)
        return false;
    if (refiner->clean <= at->folded) {
        refiner->clean = at->folded;
        refiner->clean_state = HR_ROOT;
    }
    for (; refiner->clean < at->folded + key->length; refiner->clean++) {
        uint32_t done = (uint32_t)(refiner->clean - at->folded);
        hr_state state = hr_step(automaton, refiner->clean_state, bytes[done]);
        if (hr_output(hr_trie_of(automaton), state) && !occurs(refiner, at, done + 1, &end))
            return false;
        refiner->clean_state = state;
    }
    return true;
}

void hr_refine_tally(hr_refiner *refiner, hr_hits hits, uint64_t offset, uint64_t *tally)
{
    const hr_terminal *terminals = refiner->terminals;
    place at = first_place(refiner);
    for (size_t i = 0; i < hits.count; i++) {
        uint32_t terminal = hits.terminals[i];
        if (!enter_hit(refiner, &at, offset + hits.starts[i], terminal))
            continue;
        bool nested =
            terminals[terminal].chain == HR_LONG_CHAIN && !refiner->words && !refiner->allows;
        if (at.trusted || (nested && is_clean(refiner, &at, &terminals[terminal]))) {
            tally[terminal]++;
            continue;
        }
        for (; terminal != 0; terminal = terminals[terminal].prefix) {
            bool counts = passes(refiner, &at, &terminals[terminal]);
            tally[terminal] += counts;
            tally[terminals[terminal].prefix] -= counts;
        }
    }
}

bool hr_first_is_candidate(hr_refiner *refiner, uint64_t start, uint32_t terminal)
{
    place at = first_place(refiner);
    uint32_t first = hr_choose(&refiner->matcher->automaton, HAYRAKE_FIRST, terminal);
    return enter_hit(refiner, &at, start, terminal) &&
           passes(refiner, &at, &refiner->terminals[first]);
}

bool hr_end_is_undecided(const hr_refiner *refiner)
{
    const hr_original *text = refiner->text;
    if (text->end == 0 || (refiner->folding && refiner->folding->ignored > 0))
        return false;
    return refiner->marks || (refiner->words && hr_word_ends(text, text->end) == HR_UNDECIDED);
}

bool hr_start_matters(const hr_refiner *refiner, uint64_t start, hr_state state, uint64_t resume)
{
    place at = first_place(refiner);
    if (!move_to(refiner, &at, start) || refiner->text->end - at.original > refiner->longest_match)
        return false;
    return hr_may_be_allowed(refiner, state) ||
           (start >= resume && (!refiner->words || hr_word_starts(refiner->text, at.original)));
}
