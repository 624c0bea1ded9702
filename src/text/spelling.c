#include "text/spelling.h"

#include "text/edges.h"
#include "text/items.h"

typedef struct {
    const hr_spelling *spelling;
    hr_original pattern_text;
    hr_items text, pattern;
    /* What `compare` finds. */
    uint64_t spare;  /* repeats of the first cluster that the pattern does not need */
    uint64_t needed; /* repeats of the last that it does */
    bool one_cluster;
} comparison;

static void prepare(comparison *both, const hr_spelling *spelling, uint32_t flags)
{
    const hr_folder *folder = spelling->folder;
    both->spelling = spelling;
    both->pattern_text =
        (hr_original){.bytes = spelling->pattern, .end = spelling->pattern_length, .final = true};
    hr_items_init(&both->pattern, folder, flags, &both->pattern_text, UINT64_MAX, UINT64_MAX);
    hr_items_init(&both->text, folder, flags, spelling->text, spelling->limit, folder->max_ignored);
}

/* The verdict where the text has no more of what was needed. */
static hr_verdict ran_out(const hr_items *items)
{
    return items->item.kind == HR_ITEM_WAIT ? HR_UNDECIDED : HR_FAILS;
}

/* Moves to the next code, or to what stops the reading, and returns the repeats on the way. */
static uint64_t pass_repeats(hr_items *items)
{
    uint64_t repeats = 0;
    for (hr_item_kind kind; (kind = hr_next_item(items)) == HR_ITEM_REPEAT || kind == HR_ITEM_GAP;)
        repeats += kind == HR_ITEM_REPEAT;
    return repeats;
}

static void find_first_code(hr_items *items)
{
    if (hr_first_item(items, 0) == HR_ITEM_GAP)
        pass_repeats(items);
}

/* Compares the pattern with the text from its current item on, and leaves that at the last code. */
static hr_verdict compare(comparison *both)
{
    hr_items *text = &both->text;
    hr_items *pattern = &both->pattern;
    find_first_code(pattern);
    both->spare = 0;
    for (size_t matched = 0;;) {
        if (text->item.kind != HR_ITEM_CODE || text->item.code != pattern->item.code)
            return ran_out(text);
        matched += text->item.length;
        bool ends_first_cluster = text->item.cluster_length == matched;
        uint64_t needed = pass_repeats(pattern);
        needed = text->item.code == ' ' ? 0 : needed;
        if (pattern->item.kind != HR_ITEM_CODE) {
            both->needed = needed;
            both->one_cluster = ends_first_cluster;
            return HR_PASSES;
        }
        uint64_t repeats = pass_repeats(text);
        if (repeats < needed)
            return ran_out(text);
        if (ends_first_cluster)
            both->spare = repeats - needed;
    }
}

/* ---- Repeats ---- */

/* How many folded bytes of the character at `offset` precede its last `last_bytes`. */
static uint32_t bytes_before(hr_items *text, uint64_t offset, uint32_t last_bytes)
{
    uint32_t total = 0;
    for (hr_first_item(text, offset); text->item.kind <= HR_ITEM_REPEAT; hr_next_item(text)) {
        total += text->item.length;
        if (text->item.is_last)
            break;
    }
    return total - HR_MIN(total, last_bytes);
}

static void read_from_within(hr_items *text, uint64_t offset, uint32_t skipped)
{
    hr_first_item(text, offset);
    while (skipped > 0 && text->item.kind == HR_ITEM_CODE) {
        skipped -= HR_MIN(skipped, text->item.length);
        pass_repeats(text);
    }
}

static bool may_start_here(const hr_spelling *spelling, const hr_items *text)
{
    return text->item.is_first &&
           (!spelling->word_start || hr_word_starts(spelling->folder, text->text, text->start));
}

/* From the first code on, finds the first start that passes among those that adjoin the last one
 * that leaves enough repeats. */
static hr_verdict find_start(comparison *both, uint64_t *start)
{
    hr_items *text = &both->text;
    bool found = may_start_here(both->spelling, text);
    *start = text->start;
    for (uint64_t passed = 0; passed < both->spare;) {
        hr_item_kind kind = hr_next_item(text);
        assert(kind <= HR_ITEM_GAP); /* `compare` has read it before */
        found &= kind != HR_ITEM_GAP;
        passed += kind == HR_ITEM_REPEAT;
        if (kind == HR_ITEM_REPEAT && !found) {
            found = may_start_here(both->spelling, text);
            *start = text->start;
        }
    }
    return found ? HR_PASSES : HR_FAILS;
}

/* For a pattern of one cluster, any start that passes will do; leaves the text at its last code. */
static hr_verdict find_first_start(comparison *both, uint64_t *start)
{
    hr_items *text = &both->text;
    bool found = may_start_here(both->spelling, text);
    while (text->item.cluster_length == 0)
        hr_next_item(text);
    while (!found) {
        hr_item_kind kind = hr_next_item(text);
        if (kind != HR_ITEM_REPEAT && kind != HR_ITEM_GAP)
            return ran_out(text);
        found = may_start_here(both->spelling, text);
        *start = text->start;
    }
    return HR_PASSES;
}

/* Sets `*end` if a match may end with the current item. */
static hr_verdict try_end(const hr_spelling *spelling, const hr_items *text, uint64_t *end)
{
    uint64_t at = text->end;
    hr_verdict verdict = text->item.is_last
                             ? hr_complete_end(spelling->folder, text->text, &at, spelling->limit)
                             : HR_FAILS;
    if (verdict == HR_PASSES && spelling->word_end)
        verdict = hr_word_ends(spelling->folder, text->text, at);
    if (verdict == HR_PASSES)
        *end = at;
    return verdict;
}

/* From the last code on, finds the last end that passes among those that adjoin the first one with
 * enough repeats. A pattern of one cluster occurs but once in a row of them, so it takes them all.
 */
static hr_verdict find_end(comparison *both, uint64_t *end)
{
    hr_items *text = &both->text;
    bool may_repeat = text->item.cluster_length > 0 || both->one_cluster;
    hr_verdict verdict = HR_FAILS;
    for (uint64_t repeats = 0;; repeats++) {
        bool enough = repeats >= both->needed;
        hr_verdict here = enough ? try_end(both->spelling, text, end) : HR_FAILS;
        if (here == HR_UNDECIDED || !may_repeat)
            return here;
        verdict = here == HR_PASSES ? here : verdict;
        hr_item_kind kind = hr_next_item(text);
        while (kind == HR_ITEM_GAP && (!enough || both->one_cluster))
            kind = hr_next_item(text);
        if (kind == HR_ITEM_WAIT || kind == HR_ITEM_TOO_FAR)
            return ran_out(text);
        if (kind != HR_ITEM_REPEAT)
            return verdict;
    }
}

hr_verdict hr_find_span(const hr_spelling *spelling, uint32_t last_bytes, uint64_t *start,
                        uint64_t *end)
{
    comparison both;
    prepare(&both, spelling, spelling->folder->flags);
    uint64_t first = *start;
    uint32_t skipped = last_bytes ? bytes_before(&both.text, first, last_bytes) : 0;
    read_from_within(&both.text, first, skipped);
    bool first_passes = both.text.item.kind == HR_ITEM_CODE && may_start_here(spelling, &both.text);
    hr_verdict verdict = compare(&both);
    if (verdict != HR_PASSES)
        return verdict;
    if (both.one_cluster) {
        read_from_within(&both.text, first, skipped);
        verdict = find_first_start(&both, start);
        return verdict == HR_PASSES ? find_end(&both, end) : verdict;
    }
    if (both.spare == 0)
        return first_passes ? find_end(&both, end) : HR_FAILS;
    verdict = find_end(&both, end);
    if (verdict == HR_FAILS)
        return verdict;
    read_from_within(&both.text, first, skipped);
    return find_start(&both, start) == HR_PASSES ? verdict : HR_FAILS;
}

/* ---- Case, and ignored characters ---- */

/* Whether the text from `start` on begins with the pattern, under the comparison's flags. */
static hr_verdict begins_with_pattern(comparison *both, uint64_t start)
{
    hr_first_item(&both->text, start);
    hr_verdict verdict = compare(both);
    for (uint64_t repeats = 0; verdict == HR_PASSES && repeats < both->needed;) {
        hr_item_kind kind = hr_next_item(&both->text);
        if (kind != HR_ITEM_REPEAT && kind != HR_ITEM_GAP)
            return ran_out(&both->text);
        repeats += kind == HR_ITEM_REPEAT;
    }
    return verdict;
}

/* The usual way to fail: the two are alike up to an ASCII letter in the other case. */
static bool plainly_differs_in_case(const hr_spelling *spelling, uint64_t start)
{
    const hr_folder *folder = spelling->folder;
    const uint8_t *bytes = hr_original_at(spelling->text, start);
    size_t common = (size_t)HR_MIN(spelling->text->end - start, spelling->pattern_length);
    size_t at = 0;
    while (at < common && bytes[at] == spelling->pattern[at])
        at++;
    return at < common && hr_lower_ascii(bytes[at]) == hr_lower_ascii(spelling->pattern[at]) &&
           folder->listings.count == 0 && !(folder->flags & HAYRAKE_IGNORE_REPEATS);
}

hr_verdict hr_spells_case(const hr_spelling *spelling, uint64_t start)
{
    if (spelling->folder->folding != HR_FOLD_CHARACTERS) {
        const uint8_t *bytes = hr_original_at(spelling->text, start);
        return memcmp(bytes, spelling->pattern, spelling->pattern_length) ? HR_FAILS : HR_PASSES;
    }
    if (plainly_differs_in_case(spelling, start))
        return HR_FAILS;
    comparison both;
    prepare(&both, spelling, spelling->folder->flags & ~(uint32_t)HR_CASE_FLAGS);
    return begins_with_pattern(&both, start);
}

hr_verdict hr_spells_ignored(const hr_spelling *spelling, uint64_t start)
{
    const hr_folder *folder = spelling->folder;
    const hr_original *text = spelling->text;
    comparison both;
    prepare(&both, spelling, (folder->flags & ~(uint32_t)HAYRAKE_IGNORE_NOISE) | HR_KEEP_IGNORED);
    hr_verdict verdict = begins_with_pattern(&both, start);
    if (verdict != HR_FAILS ||
        !hr_is_dropped_alone(folder, hr_character_at(&both.pattern_text, 0).code))
        return verdict;
    /* A phrase such as `#cats` starts before its key does. */
    for (int back = 0; back < HR_MOST_MARKS && verdict == HR_FAILS && start > text->start; back++) {
        start = hr_character_start(text, start - 1);
        if (!hr_is_dropped_alone(folder, hr_character_at(text, start).code))
            break;
        verdict = begins_with_pattern(&both, start);
    }
    return verdict;
}

bool hr_begins_with(const hr_folder *folder, const void *string, size_t length, const void *prefix,
                    size_t prefix_length)
{
    hr_original text = {.bytes = string, .end = length, .final = true};
    hr_spelling spelling = {folder, &text, prefix, prefix_length, .limit = UINT64_MAX};
    comparison both;
    prepare(&both, &spelling, folder->flags & ~(uint32_t)HAYRAKE_IGNORE_REPEATS);
    both.text.max_ignored = UINT64_MAX;
    find_first_code(&both.pattern);
    find_first_code(&both.text);
    return both.pattern.item.kind != HR_ITEM_CODE || compare(&both) == HR_PASSES;
}
