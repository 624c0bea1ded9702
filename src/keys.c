#include "keys.h"

#include "text/folder_build.h"

/* The key of an old pattern that now folds to nothing: a byte that no folded text holds. */
enum { UNMATCHED_KEY = 0xFE };

hayrake_status hr_make_folder(hayrake_matcher *matcher, hayrake_error *error)
{
    const hr_source *source = &matcher->source;
    hr_fold_options options = {.flags = source->flags,
                               .max_ignored = source->max_ignored,
                               .ignored = &source->lists[HAYRAKE_LIST_IGNORED],
                               .map_from = &source->lists[HAYRAKE_LIST_MAP_FROM],
                               .map_to = &source->lists[HAYRAKE_LIST_MAP_TO],
                               .word_characters = &source->lists[HAYRAKE_LIST_WORD_CHARACTERS],
                               .has_allowed = hr_has_allowed(matcher)};
    return hr_folder_init(&matcher->folder, &options, &matcher->allocator, error);
}

size_t hr_fold_key(const hr_folder *folder, const uint8_t *text, size_t length, size_t enough,
                   uint8_t *key)
{
    size_t total = 0;
    hr_pattern_fold pattern = hr_begin_pattern(folder, text, length);
    while (!hr_pattern_is_folded(&pattern) && total <= enough) {
        uint8_t piece[HR_KEY_PIECE];
        size_t folded = hr_fold_pattern(&pattern, piece, sizeof piece);
        if (key)
            memcpy(key + total, piece, folded);
        total += folded;
    }
    return total;
}

static size_t fold_source(const hayrake_matcher *matcher, uint32_t index, uint8_t *key)
{
    const hr_strings *strings = &matcher->source.patterns;
    if (index >= hr_string_count(strings)) {
        index -= hr_string_count(strings);
        strings = &matcher->source.lists[HAYRAKE_LIST_ALLOWED];
    }
    return hr_fold_key(&matcher->folder, hr_string(strings, index),
                       hr_string_length(strings, index), HAYRAKE_MAX_PATTERN_BYTES, key);
}

/* Sets the offsets of the keys. */
static hayrake_status measure_keys(hayrake_matcher *matcher, uint32_t first_new_id,
                                   hayrake_error *error)
{
    uint32_t patterns = hr_pattern_count(&matcher->source);
    uint64_t total = matcher->keys.offsets.at[0] = 0;
    for (uint32_t index = 0; index < hr_string_count(&matcher->keys); index++) {
        size_t length = fold_source(matcher, index, NULL);
        bool is_pattern = index < patterns;
        const char *noun = is_pattern ? "pattern" : "allowed phrase";
        uint32_t number = is_pattern ? hr_id_of(&matcher->source, index) : index - patterns;
        uint32_t culprit = is_pattern ? number : HAYRAKE_NO_PATTERN;
        if (length == 0 && (is_pattern ? number >= first_new_id : first_new_id == 0))
            return hr_fail(error, HAYRAKE_ERROR_PATTERN, culprit,
                           "%s %u folds to nothing: the options drop all of its characters", noun,
                           number);
        if (length > HAYRAKE_MAX_PATTERN_BYTES)
            return hr_fail(error, HAYRAKE_ERROR_LIMIT, culprit,
                           "%s %u folds to more than the limit of 16 MiB", noun, number);
        if ((total += HR_MAX(length, 1)) > HAYRAKE_MAX_TOTAL_BYTES)
            return hr_fail(error, HAYRAKE_ERROR_LIMIT, culprit,
                           "the patterns and allowed phrases fold to more than the limit of 2 GiB");
        matcher->keys.offsets.at[index + 1] = (uint32_t)total;
    }
    return HAYRAKE_OK;
}

static hayrake_status out_of_memory(hayrake_error *error)
{
    return hr_fail(error, HAYRAKE_ERROR_MEMORY, HAYRAKE_NO_PATTERN,
                   "out of memory while folding the patterns");
}

hayrake_status hr_make_keys(hayrake_matcher *matcher, uint32_t first_new_id, hayrake_error *error)
{
    if (matcher->folder.folding == HR_FOLD_NOTHING && !hr_has_allowed(matcher))
        return HAYRAKE_OK;
    hr_strings *keys = &matcher->keys;
    uint32_t count = hr_string_count(&matcher->source.patterns) +
                     hr_string_count(&matcher->source.lists[HAYRAKE_LIST_ALLOWED]);
    if (count > HAYRAKE_MAX_PATTERNS)
        return hr_fail(error, HAYRAKE_ERROR_LIMIT, HAYRAKE_NO_PATTERN,
                       "%u patterns and allowed phrases are more than the limit of 100 million",
                       count);
    if (!HR_NEW(&matcher->allocator, &keys->offsets, (size_t)count + 1))
        return out_of_memory(error);
    hayrake_status status = measure_keys(matcher, first_new_id, error);
    if (status != HAYRAKE_OK)
        return status;
    size_t total = keys->offsets.at[count];
    if (!HR_NEW(&matcher->allocator, &keys->bytes, total + HR_STRING_PADDING))
        return out_of_memory(error);
    for (uint32_t index = 0; index < count; index++) {
        uint8_t *key = keys->bytes.at + keys->offsets.at[index];
        if (fold_source(matcher, index, key) == 0)
            *key = UNMATCHED_KEY;
    }
    memset(keys->bytes.at + total, 0, HR_STRING_PADDING);
    return HAYRAKE_OK;
}

bool hr_mark_allowed_paths(hayrake_matcher *matcher)
{
    if (!hr_has_allowed(matcher))
        return true;
    const hr_automaton *automaton = &matcher->automaton;
    const hr_strings *keys = &matcher->keys;
    hr_bytes *towards = &matcher->towards_allowed;
    if (!HR_NEW_ZEROED(&matcher->allocator, towards, (hr_state_limit(automaton) + 7) / 8))
        return false;
    uint32_t patterns = hr_string_count(&matcher->source.patterns);
    for (uint32_t id = patterns; id < hr_string_count(keys); id++) {
        hr_state state = HR_ROOT;
        for (uint32_t at = 0; at < hr_string_length(keys, id); at++) {
            state = hr_state_child(automaton, state, hr_string(keys, id)[at]);
            hr_set_bit(towards->at, state);
        }
    }
    return true;
}
