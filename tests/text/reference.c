#include "reference.h"

#include "properties.h"
#include "support/require.h"

#include <stdlib.h>
#include <string.h>
#include <unicode/utf8.h>

static hayrake_strings strings_of(const string_list *list)
{
    return (hayrake_strings){list->items, list->lengths, list->count};
}

hayrake_options recipe_options(const recipe *source)
{
    return (hayrake_options){
        .size = sizeof(hayrake_options),
        .flags = source->flags,
        .max_ignored = source->max_ignored,
        .allowed = strings_of(&source->allowed),
        .ignored = strings_of(&source->ignored),
        .map_from = strings_of(&source->map_from),
        .map_to = strings_of(&source->map_to),
        .word_characters = strings_of(&source->word_characters),
        .rules = source->rules,
    };
}

void recipe_free(recipe *source)
{
    string_list_free(&source->patterns);
    string_list_free(&source->allowed);
    string_list_free(&source->ignored);
    string_list_free(&source->map_from);
    string_list_free(&source->map_to);
    string_list_free(&source->word_characters);
}

static piece_list analyse_pattern(const recipe *source, const char *bytes, size_t length,
                                  bool as_bytes)
{
    characters pattern = decode(source, bytes, length, as_bytes);
    piece_list pieces = analyse(source, &pattern, 0, SIZE_MAX, true);
    free(pattern.items);
    return pieces;
}

byte_list reference_fold(const recipe *source, const char *text, size_t length)
{
    piece_list pieces = analyse_pattern(source, text, length, false);
    byte_list folded = {0};
    for (size_t i = 0; i < pieces.count; i++) {
        int32_t code = pieces.items[i].code;
        uint8_t bytes[U8_MAX_LENGTH] = {(uint8_t)-code};
        size_t count = code < 0;
        if (code >= 0)
            U8_APPEND_UNSAFE(bytes, count, (uint32_t)code);
        if (!pieces.items[i].is_repeat)
            byte_list_collect(bytes, count, &folded);
    }
    free(pieces.items);
    return folded;
}

/* ---- Words ---- */

typedef struct {
    const recipe *source;
    bool as_bytes;
    characters text;
    piece_list pieces;
} subject;

/* The character that one counts as at an edge; SIZE_MAX for a mark on nothing. */
static size_t counts_as(const subject *in, size_t at)
{
    int32_t code = in->text.items[at].code;
    return icu_is_mark(code) && !list_has(&in->source->word_characters, code)
               ? base_of(&in->text, at)
               : at;
}

static bool is_unspaced(const subject *in, size_t at)
{
    size_t base = counts_as(in, at);
    return icu_is_unspaced(in->text.items[base == SIZE_MAX ? at : base].code);
}

static bool edge_passes(const subject *in, size_t outside, size_t inside)
{
    size_t base = outside < in->text.count ? counts_as(in, outside) : SIZE_MAX;
    if (base == SIZE_MAX || is_unspaced(in, outside) || is_unspaced(in, inside))
        return true;
    int32_t code = in->text.items[base].code;
    int32_t next = base + 1 < in->text.count ? in->text.items[base + 1].code : 0;
    return !(icu_is_word(code) || list_has(&in->source->word_characters, code)) || next == 0xFE0F ||
           next == 0x20E3;
}

static bool may_start(const subject *in, const piece *at, uint32_t rules)
{
    return at->may_start &&
           (!(rules & HAYRAKE_RULE_WORD_START) || edge_passes(in, at->first - 1, at->first));
}

static bool may_end(const subject *in, const piece *at, uint32_t rules)
{
    return at->may_end &&
           (!(rules & HAYRAKE_RULE_WORD_END) || edge_passes(in, at->end, at->end - 1));
}

/* ---- Occurrences ---- */

/* A code with its repeats: how many there are, and how many the key has. */
typedef struct {
    const piece *code;
    size_t repeats, needed;
} row;

static size_t repeats_after(const piece_list *list, size_t at)
{
    size_t count = 0;
    while (at + count + 1 < list->count && list->items[at + count + 1].is_repeat)
        count++;
    return count;
}

/* Whether the text has the key's codes from piece `at` on, each at least as often. If so, gives the
 * key's first cluster, or else its first code, and its last code. */
static bool has_key(const piece_list *text, size_t at, const piece_list *key, row *head, row *tail)
{
    if (at < text->count && text->items[at].is_repeat)
        return false;
    for (size_t next = 0, codes = 1; next < key->count; codes++) {
        if (at >= text->count || text->items[at].code != key->items[next].code)
            return false;
        size_t given = repeats_after(key, next);
        *tail = (row){&text->items[at], repeats_after(text, at),
                      key->items[next].code == ' ' ? 0 : given};
        if (tail->repeats < tail->needed)
            return false;
        if (tail->code->cluster == codes)
            *head = *tail;
        else if (codes == 1)
            *head = (row){tail->code, 0, 0};
        at += 1 + tail->repeats;
        next += 1 + given;
    }
    return true;
}

/* Sets the first piece and the last of the span; NULL where no edge passes. */
static void choose_span(const subject *in, const piece *at, row head, row tail, uint32_t rules,
                        const piece **first, const piece **last)
{
    bool whole_row = head.code == tail.code && head.code->cluster > 0;
    size_t chosen = 0;
    *first = *last = NULL;
    for (size_t i = head.repeats - head.needed + 1; i-- > 0;) {
        const piece *start = i == 0 ? at : head.code + i;
        if (may_start(in, start, rules)) {
            *first = start;
            chosen = i;
        }
        if (start->after_gap && !whole_row)
            break;
    }
    size_t least = tail.needed + (whole_row ? chosen : 0);
    for (size_t i = least; i <= tail.repeats; i++) {
        if (i > least && tail.code[i].after_gap && !whole_row)
            break;
        if (may_end(in, tail.code + i, rules))
            *last = tail.code + i;
    }
}

enum { MOST_TRAILING_BYTES = 1024 };

/* Whether the text from character `at` on begins with a string under other options, and has done so
 * not far past the byte `end`. */
static bool begins_with(const subject *in, const recipe *options, size_t at, size_t end,
                        const char *bytes, size_t length)
{
    piece_list key = analyse_pattern(options, bytes, length, in->as_bytes);
    piece_list text = analyse(options, &in->text, at, key.count, false);
    row tail = {0};
    bool found = has_key(&text, 0, &key, &(row){0}, &tail) &&
                 in->text.items[tail.code[tail.needed].first].start <= end + MOST_TRAILING_BYTES;
    free(key.items);
    free(text.items);
    return found;
}

static bool has_own_case(const subject *in, size_t at, size_t end, const char *bytes, size_t length)
{
    recipe options = *in->source;
    options.flags &= ~(uint32_t)(HAYRAKE_IGNORE_CASE | HAYRAKE_IGNORE_ASCII_CASE);
    return options.flags == in->source->flags || begins_with(in, &options, at, end, bytes, length);
}

static bool is_dropped(const recipe *source, const char *bytes, const character *item)
{
    piece_list folded =
        analyse_pattern(source, bytes + item->start, item->end - item->start, false);
    free(folded.items);
    return folded.count == 0;
}

static bool ignores_some(const recipe *source)
{
    for (size_t i = 0; i < source->map_to.count; i++)
        if (source->map_to.lengths[i] == 0)
            return true;
    return source->ignored.count > 0 || (source->flags & HAYRAKE_IGNORE_NOISE);
}

static bool has_own_ignored(const subject *in, size_t at, size_t end, const char *bytes,
                            size_t length)
{
    if (!ignores_some(in->source))
        return true;
    recipe options = *in->source;
    options.keeps_ignored = true;
    characters phrase = decode(in->source, bytes, length, false);
    size_t back = is_dropped(in->source, bytes, phrase.items) ? MOST_MARKS : 0;
    free(phrase.items);
    for (; !begins_with(in, &options, at, end, bytes, length); at--)
        if (back-- == 0 || at == 0 ||
            !is_dropped(in->source, in->text.bytes, &in->text.items[at - 1]))
            return false;
    return true;
}

static void add_occurrences(match_list *found, const subject *in, const string_list *keys,
                            uint32_t id, uint32_t rules)
{
    const char *bytes = keys->items[id];
    size_t length = keys->lengths[id];
    piece_list key = analyse_pattern(in->source, bytes, length, in->as_bytes);
    for (size_t at = 0; at < in->pieces.count; at++) {
        row head = {0};
        row tail = {0};
        const piece *first;
        const piece *last;
        if (key.count == 0 || !has_key(&in->pieces, at, &key, &head, &tail))
            continue;
        choose_span(in, &in->pieces.items[at], head, tail, rules, &first, &last);
        if (!first || !last)
            continue;
        size_t start = in->text.items[first->first].start;
        size_t end = in->text.items[last->end - 1].end;
        if (((rules & HAYRAKE_RULE_START) && first->first > 0) ||
            ((rules & HAYRAKE_RULE_END) && last->end < in->text.count) ||
            ((rules & HAYRAKE_RULE_CASE) && !has_own_case(in, first->first, end, bytes, length)) ||
            (keys == &in->source->allowed &&
             !has_own_ignored(in, first->first, end, bytes, length)))
            continue;
        match_list_add(found, (hayrake_match){start, (uint32_t)(end - start), id});
    }
    free(key.items);
}

static bool folds_characters(const recipe *source)
{
    uint32_t byte_flags = HAYRAKE_IGNORE_ASCII_CASE | HAYRAKE_WHOLE_WORDS;
    return (source->flags & ~byte_flags) || source->ignored.count > 0 || source->map_from.count > 0;
}

static bool is_inside_any(hayrake_match match, const match_list *phrases)
{
    for (const hayrake_match *phrase = phrases->items; phrase < phrases->items + phrases->count;
         phrase++)
        if (phrase->start <= match.start &&
            match.start + match.length <= phrase->start + phrase->length)
            return true;
    return false;
}

match_list reference_candidates(const recipe *source, const char *text, size_t length)
{
    uint32_t for_all = source->flags & HAYRAKE_WHOLE_WORDS ? HAYRAKE_RULE_WORD : 0;
    subject in = {source, .as_bytes = !folds_characters(source) && !for_all};
    REQUIRE(!in.as_bytes || !source->rules);
    in.text = decode(source, text, length, in.as_bytes);
    in.pieces = analyse(source, &in.text, 0, SIZE_MAX, false);
    match_list found = {0};
    match_list allowed = {0};
    match_list candidates = {0};
    for (uint32_t id = 0; id < source->patterns.count; id++)
        add_occurrences(&found, &in, &source->patterns, id,
                        for_all | (source->rules ? source->rules[id] : 0));
    for (uint32_t id = 0; id < source->allowed.count; id++)
        add_occurrences(&allowed, &in, &source->allowed, id, 0);
    for (size_t i = 0; i < found.count; i++)
        if (allowed.count == 0 || !is_inside_any(found.items[i], &allowed))
            match_list_add(&candidates, found.items[i]);
    match_list_free(&found);
    match_list_free(&allowed);
    free(in.pieces.items);
    free(in.text.items);
    return candidates;
}

/* ---- Offsets and masks ---- */

/* For each byte, the index of its character. The caller frees them. */
static size_t *character_indexes(const recipe *source, const char *text, size_t length)
{
    size_t *indexes = checked_calloc(length, sizeof *indexes);
    characters decoded = decode(source, text, length, false);
    for (size_t index = 0; index < decoded.count; index++)
        for (size_t at = decoded.items[index].start; at < decoded.items[index].end; at++)
            indexes[at] = index;
    free(decoded.items);
    return indexes;
}

void reference_count_characters(const recipe *source, const char *text, size_t length,
                                match_list *matches)
{
    size_t *indexes = character_indexes(source, text, length);
    for (size_t i = 0; i < matches->count; i++) {
        hayrake_match *match = &matches->items[i];
        size_t last = indexes[match->start + match->length - 1];
        match->start = indexes[match->start];
        match->length = (uint32_t)(last + 1 - match->start);
    }
    free(indexes);
}

byte_list reference_mask(const recipe *source, const char *text, size_t length,
                         const match_list *candidates, const char *mask)
{
    size_t *indexes = character_indexes(source, text, length);
    bool *covered = checked_calloc(length, sizeof *covered);
    for (size_t i = 0; i < candidates->count; i++)
        memset(covered + candidates->items[i].start, true, candidates->items[i].length);
    byte_list masked = {0};
    size_t last_masked = SIZE_MAX;
    for (size_t at = 0; at < length; at++) {
        if (!covered[at]) {
            byte_list_collect(text + at, 1, &masked);
        } else if (indexes[at] != last_masked) {
            byte_list_collect(mask, strlen(mask), &masked);
            last_masked = indexes[at];
        }
    }
    free(covered);
    free(indexes);
    return masked;
}
