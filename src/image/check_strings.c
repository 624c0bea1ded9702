/* Checks the source part of an image, and the keys that were folded from it. */
#include "image/image.h"
#include "keys.h"
#include "text/fold_stream.h"

static bool is_absent(const hr_strings *strings)
{
    return strings->offsets.count == 0 && strings->bytes.count == 0;
}

static bool strings_are_sound(const hr_strings *strings, uint32_t shortest)
{
    const uint32_t *offsets = strings->offsets.at;
    if (strings->offsets.count == 0 || strings->offsets.count - 1 > HAYRAKE_MAX_PATTERNS)
        return false;
    uint32_t count = hr_string_count(strings);
    uint32_t total = offsets[count];
    if (offsets[0] != 0 || total > HAYRAKE_MAX_TOTAL_BYTES ||
        strings->bytes.count != (size_t)total + HR_STRING_PADDING)
        return false;
    uint32_t faults = 0;
    for (size_t i = 0; i < count; i++)
        faults |= (offsets[i + 1] < offsets[i]) |
                  (offsets[i + 1] - offsets[i] - shortest > HAYRAKE_MAX_PATTERN_BYTES - shortest);
    static const uint8_t padding[HR_STRING_PADDING] = {0};
    return !faults && memcmp(strings->bytes.at + total, padding, sizeof padding) == 0;
}

static bool labels_are_sound(const hr_source *source)
{
    if (is_absent(&source->labels))
        return source->has_label.count == 0;
    uint32_t patterns = hr_string_count(&source->patterns);
    return strings_are_sound(&source->labels, 0) && hr_string_count(&source->labels) == patterns &&
           source->has_label.count == (patterns + 7) / 8;
}

static bool conditions_are_sound(const hr_source *source)
{
    uint32_t rules = 0;
    for (size_t i = 0; i < source->conditions.count; i++) {
        if (source->conditions.at[i] >> HR_RULE_BITS >= HAYRAKE_MAX_GROUPS)
            return false;
        rules |= source->conditions.at[i] & HR_ALL_RULES;
    }
    return rules == source->rules &&
           (source->conditions.count == 0 || source->conditions.count == hr_pattern_count(source));
}

static bool ids_are_sound(const hr_source *source)
{
    for (size_t i = 1; i < source->ids.count; i++)
        if (source->ids.at[i] <= source->ids.at[i - 1])
            return false;
    return source->ids.count == 0 || (source->ids.count == source->patterns.offsets.count &&
                                      hr_next_id(source) <= HAYRAKE_MAX_IDS);
}

bool hr_source_is_sound(const hr_source *source)
{
    for (size_t list = 0; list < HR_OPTION_LISTS; list++)
        if (!is_absent(&source->lists[list]) &&
            !strings_are_sound(&source->lists[list], list == HAYRAKE_LIST_ALLOWED))
            return false;
    return strings_are_sound(&source->patterns, 1) && labels_are_sound(source) &&
           conditions_are_sound(source) && ids_are_sound(source);
}

/* Whether each pattern's key is as long as the pattern, which holds when no offset moves. */
static bool keeps_lengths(const hayrake_matcher *matcher)
{
    const hr_numbers *offsets = &matcher->source.patterns.offsets;
    return memcmp(matcher->keys.offsets.at, offsets->at, offsets->count * sizeof *offsets->at) == 0;
}

bool hr_keys_are_sound(const hayrake_matcher *matcher)
{
    const hr_strings *keys = &matcher->keys;
    if (matcher->folder.folding == HR_FOLD_NOTHING && !hr_has_allowed(matcher))
        return is_absent(keys);
    uint32_t count = hr_string_count(&matcher->source.patterns) +
                     hr_string_count(&matcher->source.lists[HAYRAKE_LIST_ALLOWED]);
    if (!strings_are_sound(keys, 1) || hr_string_count(keys) != count)
        return false;
    if (matcher->folder.folding == HR_FOLD_CHARACTERS)
        return !memchr(keys->bytes.at, HR_BARRIER, keys->bytes.count);
    return keeps_lengths(matcher);
}
