#include "reference.h"

#include "support/require.h"

#include <stdlib.h>
#include <string.h>
#include <unicode/uchar.h>
#include <unicode/unorm2.h>
#include <unicode/uscript.h>
#include <unicode/ustring.h>
#include <unicode/utf8.h>

enum { MAX_UNITS = 64 }; /* of UTF-16, for what one character decomposes or folds to */

typedef struct {
    int32_t *items;
    size_t count, capacity;
} code_list;

/* A code below zero is a stray byte, negated. */
typedef struct {
    size_t start, end;
    int32_t code;
    size_t first, count; /* what it folds to, among the folded codes */
    bool ignored, starts_with_mark;
} character;

typedef struct {
    character *items;
    size_t count;
    code_list folded;
} analysis;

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
    };
}

void recipe_free(recipe *source)
{
    string_list_free(&source->patterns);
    string_list_free(&source->allowed);
    string_list_free(&source->ignored);
    string_list_free(&source->map_from);
    string_list_free(&source->map_to);
}

static bool in_categories(int32_t code, uint32_t categories)
{
    return code >= 0 && (U_GET_GC_MASK(code) & categories);
}

bool reference_is_noise(int32_t code)
{
    return code == '\t' ||
           in_categories(code, U_GC_P_MASK | U_GC_S_MASK | U_GC_ZS_MASK | U_GC_CF_MASK);
}

bool reference_is_mark(int32_t code)
{
    return in_categories(code, U_GC_M_MASK);
}

bool reference_is_word(int32_t code)
{
    return code == '_' || in_categories(code, U_GC_L_MASK | U_GC_M_MASK | U_GC_ND_MASK);
}

static bool script_is_unspaced(UScriptCode script)
{
    return script == USCRIPT_HAN || script == USCRIPT_HIRAGANA || script == USCRIPT_KATAKANA ||
           script == USCRIPT_THAI || script == USCRIPT_LAO || script == USCRIPT_KHMER ||
           script == USCRIPT_MYANMAR;
}

bool reference_is_unspaced(int32_t code)
{
    UErrorCode error = U_ZERO_ERROR;
    if (code >= 0 && script_is_unspaced(uscript_getScript(code, &error)))
        return true;
    if (!in_categories(code, U_GC_L_MASK | U_GC_M_MASK))
        return false;
    UScriptCode scripts[MAX_UNITS];
    int32_t count = uscript_getScriptExtensions(code, scripts, MAX_UNITS, &error);
    REQUIRE(U_SUCCESS(error));
    for (int32_t i = 0; i < count; i++)
        if (!script_is_unspaced(scripts[i]))
            return false;
    return true;
}

static void add_code(code_list *list, int32_t code)
{
    list->items = checked_reserve(list->items, &list->capacity, list->count + 1, sizeof code);
    list->items[list->count++] = code;
}

static int32_t next_code(const char *text, size_t length, size_t *at, bool surrogates)
{
    const uint8_t *bytes = (const uint8_t *)text + *at;
    int32_t available = (int32_t)(length - *at);
    if (surrogates && available >= 3 && bytes[0] == 0xED && bytes[1] >= 0xA0 && bytes[1] <= 0xBF &&
        U8_IS_TRAIL(bytes[2])) {
        *at += 3;
        return 0xD000 | (bytes[1] & 0x3F) << 6 | (bytes[2] & 0x3F);
    }
    int32_t taken = 0;
    int32_t code;
    U8_NEXT(bytes, taken, available, code);
    *at += code < 0 ? 1 : (size_t)taken;
    return code < 0 ? -bytes[0] : code;
}

/* The index of the first string that holds `code`, or the count. */
static size_t find_code(const string_list *list, int32_t code)
{
    for (size_t i = 0; i < list->count; i++)
        for (size_t at = 0; at < list->lengths[i];)
            if (next_code(list->items[i], list->lengths[i], &at, false) == code)
                return i;
    return list->count;
}

/* Applies full case folding, or else compatibility decomposition, to one code point. */
static int32_t transform(int32_t code, bool fold_case, int32_t *codes)
{
    UErrorCode error = U_ZERO_ERROR;
    UChar before[MAX_UNITS];
    UChar after[MAX_UNITS];
    int32_t length;
    u_strFromUTF32(before, MAX_UNITS, &length, &code, 1, &error);
    if (fold_case)
        length = u_strFoldCase(after, MAX_UNITS, before, length, U_FOLD_CASE_DEFAULT, &error);
    else
        length = unorm2_normalize(unorm2_getNFKDInstance(&error), before, length, after, MAX_UNITS,
                                  &error);
    u_strToUTF32(codes, MAX_UNITS, &length, after, length, &error);
    REQUIRE(U_SUCCESS(error));
    return length;
}

static void add_in_folded_case(uint32_t flags, int32_t code, code_list *folded)
{
    int32_t codes[MAX_UNITS] = {code};
    int32_t count = 1;
    if (flags & HAYRAKE_IGNORE_CASE)
        count = transform(code, true, codes);
    else if ((flags & HAYRAKE_IGNORE_ASCII_CASE) && code >= 'A' && code <= 'Z')
        codes[0] += 'a' - 'A';
    for (int32_t i = 0; i < count; i++)
        add_code(folded, codes[i]);
}

static void add_mapped(const recipe *source, int32_t code, character *original, code_list *folded)
{
    if (find_code(&source->ignored, code) < source->ignored.count ||
        ((source->flags & HAYRAKE_IGNORE_NOISE) && reference_is_noise(code))) {
        original->ignored = true;
        return;
    }
    int32_t codes[MAX_UNITS] = {code};
    int32_t count = 1;
    if (source->flags & (HAYRAKE_NORMALIZE | HAYRAKE_IGNORE_ACCENTS))
        count = transform(code, false, codes);
    for (int32_t i = 0; i < count; i++) {
        if ((source->flags & HAYRAKE_IGNORE_ACCENTS) && codes[i] >= 0x300 && codes[i] <= 0x36F)
            continue;
        if (folded->count == original->first)
            original->starts_with_mark = reference_is_mark(codes[i]);
        add_in_folded_case(source->flags, codes[i], folded);
    }
}

static void fold_character(const recipe *source, const char *text, character *original,
                           code_list *folded)
{
    original->first = folded->count;
    size_t row = find_code(&source->map_from, original->code);
    if (original->code < 0 || U_IS_SURROGATE((uint32_t)original->code)) {
        for (size_t at = original->start; at < original->end; at++)
            add_code(folded, -(uint8_t)text[at]);
    } else if (row == source->map_from.count) {
        add_mapped(source, original->code, original, folded);
    } else {
        size_t length = source->map_to.lengths[row];
        original->ignored = length == 0;
        for (size_t at = 0; at < length;)
            add_mapped(source, next_code(source->map_to.items[row], length, &at, false), original,
                       folded);
    }
    original->count = folded->count - original->first;
    original->ignored = original->ignored && original->count == 0;
}

/* With `as_bytes`, each byte is a character of its own. */
static analysis analyse(const recipe *source, const char *text, size_t length, bool as_bytes)
{
    analysis result = {.items = checked_calloc(length, sizeof(character))};
    for (size_t at = 0; at < length; result.count++) {
        character *item = &result.items[result.count];
        item->start = at;
        item->code = next_code(text, as_bytes ? at + 1 : length, &at, source->surrogates);
        item->end = at;
        fold_character(source, text, item, &result.folded);
    }
    return result;
}

static void analysis_free(analysis *result)
{
    free(result->items);
    free(result->folded.items);
}

byte_list reference_fold(const recipe *source, const char *text, size_t length)
{
    analysis result = analyse(source, text, length, false);
    byte_list folded = {0};
    for (size_t i = 0; i < result.folded.count; i++) {
        int32_t code = result.folded.items[i];
        uint8_t bytes[U8_MAX_LENGTH] = {(uint8_t)-code};
        size_t count = code < 0;
        if (code >= 0)
            U8_APPEND_UNSAFE(bytes, count, (uint32_t)code);
        byte_list_collect(bytes, count, &folded);
    }
    analysis_free(&result);
    return folded;
}

static bool folds_characters(const recipe *source)
{
    uint32_t byte_flags = HAYRAKE_IGNORE_ASCII_CASE | HAYRAKE_WHOLE_WORDS;
    return (source->flags & ~byte_flags) || source->ignored.count > 0 || source->map_from.count > 0;
}

static bool matches_bytes(const recipe *source)
{
    return !folds_characters(source) && !(source->flags & HAYRAKE_WHOLE_WORDS);
}

/* The character after the occurrence of `key` that starts at character `at`, or 0 if none does. */
static size_t occurrence_end(const recipe *source, const analysis *text, size_t at,
                             const code_list *key)
{
    if (text->items[at].count == 0)
        return 0;
    size_t ignored = 0;
    for (size_t matched = 0; matched < key->count; at++) {
        if (at == text->count)
            return 0;
        const character *item = &text->items[at];
        ignored = item->count > 0 ? 0 : ignored + item->ignored;
        if (ignored > (source->max_ignored ? source->max_ignored : 32))
            return 0;
        for (size_t i = 0; i < item->count; i++)
            if (matched == key->count ||
                key->items[matched++] != text->folded.items[item->first + i])
                return 0;
    }
    while (at < text->count && text->items[at].count == 0 && !text->items[at].ignored)
        at++;
    bool normalizes = source->flags & (HAYRAKE_NORMALIZE | HAYRAKE_IGNORE_ACCENTS);
    return normalizes && at < text->count && text->items[at].starts_with_mark ? 0 : at;
}

static bool edge_passes(const character *outside, const character *inside)
{
    return !reference_is_word(outside->code) || reference_is_unspaced(outside->code) ||
           reference_is_unspaced(inside->code);
}

static bool is_whole_word(const analysis *text, size_t first, size_t end)
{
    const character *items = text->items;
    return (first == 0 || edge_passes(&items[first - 1], &items[first])) &&
           (end == text->count || edge_passes(&items[end], &items[end - 1]));
}

static match_list occurrences(const recipe *source, const analysis *text, const string_list *keys,
                              bool words)
{
    match_list found = {0};
    for (uint32_t id = 0; id < keys->count; id++) {
        analysis key = analyse(source, keys->items[id], keys->lengths[id], matches_bytes(source));
        for (size_t at = 0; at < text->count; at++) {
            size_t end = occurrence_end(source, text, at, &key.folded);
            if (end == 0 || (words && !is_whole_word(text, at, end)))
                continue;
            size_t start = text->items[at].start;
            uint32_t length = (uint32_t)(text->items[end - 1].end - start);
            match_list_add(&found, (hayrake_match){start, length, id});
        }
        analysis_free(&key);
    }
    return found;
}

match_list reference_candidates(const recipe *source, const char *text, size_t length)
{
    analysis characters = analyse(source, text, length, matches_bytes(source));
    bool words = source->flags & HAYRAKE_WHOLE_WORDS;
    match_list found = occurrences(source, &characters, &source->patterns, words);
    match_list allowed = occurrences(source, &characters, &source->allowed, false);
    bool *shielded = checked_calloc(found.count, sizeof *shielded);
    for (size_t i = 0; i < found.count; i++) {
        hayrake_match match = found.items[i];
        for (size_t j = 0; j < allowed.count && !shielded[i]; j++) {
            hayrake_match shield = allowed.items[j];
            shielded[i] = shield.start <= match.start &&
                          match.start + match.length <= shield.start + shield.length;
        }
    }
    match_list candidates = {0};
    for (size_t i = 0; i < found.count; i++)
        if (!shielded[i])
            match_list_add(&candidates, found.items[i]);
    free(shielded);
    match_list_free(&found);
    match_list_free(&allowed);
    analysis_free(&characters);
    return candidates;
}

/* For each byte, the index of its character. The caller frees them. */
static size_t *character_indexes(const recipe *source, const char *text, size_t length)
{
    size_t *indexes = checked_calloc(length, sizeof *indexes);
    for (size_t at = 0, index = 0; at < length; index++) {
        size_t start = at;
        next_code(text, length, &at, source->surrogates);
        while (start < at)
            indexes[start++] = index;
    }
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
