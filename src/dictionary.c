/* The calls that treat a matcher's patterns as a dictionary. */
#include "keys.h"
#include "text/spelling.h"

hayrake_status hayrake_fold(const hayrake_matcher *matcher, const void *text, size_t length,
                            hayrake_on_bytes write, void *context)
{
    if (!matcher || (!text && length) || !write)
        return HAYRAKE_ERROR_ARGUMENT;
    hr_pattern_fold pattern = hr_begin_pattern(&matcher->folder, text, length);
    while (!hr_pattern_is_folded(&pattern)) {
        uint8_t piece[HR_KEY_PIECE];
        size_t folded = hr_fold_pattern(&pattern, piece, sizeof piece);
        if (matcher->folder.folding == HR_FOLD_CHARACTERS)
            folded = hr_unescape(piece, folded);
        if (folded > 0 && write(piece, folded, context))
            return HAYRAKE_STOPPED;
    }
    return HAYRAKE_OK;
}

/* Every relation lists its keys in byte order, so the answers of two layers are merged by that. */
typedef struct {
    const hayrake_matcher *matcher;
    hayrake_on_pattern on_pattern;
    void *context;
    hr_numbers added; /* the indices that the added layer answers with */
    size_t added_count, added_done;
} answers;

static int note_added(uint32_t index, void *context)
{
    answers *to = context;
    to->added.at[to->added_count++] = index;
    return 0;
}

static bool precedes(const hr_strings *keys, uint32_t index, const hr_strings *others,
                     uint32_t other)
{
    uint32_t length = hr_string_length(keys, index);
    uint32_t other_length = hr_string_length(others, other);
    int order =
        memcmp(hr_string(keys, index), hr_string(others, other), HR_MIN(length, other_length));
    return order < 0 || (order == 0 && length < other_length);
}

/* Passes on the added patterns that come before a key of the base, or before HAYRAKE_NO_PATTERN. */
static int pass_on_added(answers *to, uint32_t base_index)
{
    const hayrake_matcher *matcher = to->matcher;
    for (; to->added_done < to->added_count; to->added_done++) {
        uint32_t index = to->added.at[to->added_done];
        if (base_index != HAYRAKE_NO_PATTERN &&
            !precedes(hr_keys(matcher), index, hr_keys(matcher->base), base_index))
            break;
        if (to->on_pattern(hr_id_of(&matcher->source, index), to->context))
            return 1;
    }
    return 0;
}

static int pass_on_base(uint32_t index, void *context)
{
    answers *to = context;
    const hr_source *source = &hr_base_layer(to->matcher)->source;
    if (index >= hr_pattern_count(source) || hr_is_removed(to->matcher, index))
        return 0;
    return pass_on_added(to, index) || to->on_pattern(hr_id_of(source, index), to->context);
}

static hayrake_status look_up_folded(answers *to, const uint8_t *key, size_t length,
                                     hayrake_relation relation)
{
    const hayrake_allocator *allocator = &to->matcher->allocator;
    const hayrake_matcher *added = hr_added_layer(to->matcher);
    hayrake_status status = HAYRAKE_OK;
    if (added && !HR_NEW(allocator, &to->added, hr_pattern_count(&added->source)))
        status = HAYRAKE_ERROR_MEMORY;
    else if (added)
        status = hr_lookup(&added->automaton, allocator, key, length, relation, note_added, to);
    if (status == HAYRAKE_OK)
        status = hr_lookup(&hr_base_layer(to->matcher)->automaton, allocator, key, length, relation,
                           pass_on_base, to);
    if (status == HAYRAKE_OK && pass_on_added(to, HAYRAKE_NO_PATTERN))
        status = HAYRAKE_STOPPED;
    hr_free_array(allocator, &to->added);
    return status;
}

/* With repeats, `good` and `god` have one key, so each answer is compared with the question. */
typedef struct {
    const hayrake_matcher *matcher;
    const void *key;
    size_t length;
    hayrake_relation relation;
    hayrake_on_pattern on_pattern;
    void *context;
} question;

static int pass_on_if_spelled_so(uint32_t id, void *context)
{
    const question *asked = context;
    const hr_folder *folder = &asked->matcher->folder;
    size_t length;
    const char *pattern = hayrake_pattern(asked->matcher, id, &length);
    return (asked->relation == HAYRAKE_EXTENSIONS ||
            hr_begins_with(folder, asked->key, asked->length, pattern, length)) &&
           (asked->relation == HAYRAKE_PREFIXES ||
            hr_begins_with(folder, pattern, length, asked->key, asked->length)) &&
           asked->on_pattern(id, asked->context);
}

hayrake_status hayrake_lookup(const hayrake_matcher *matcher, const void *key, size_t length,
                              hayrake_relation relation, hayrake_on_pattern on_pattern,
                              void *context)
{
    if (!matcher || (!key && length) || (unsigned)relation > HAYRAKE_EXTENSIONS || !on_pattern)
        return HAYRAKE_ERROR_ARGUMENT;
    hr_bytes folded = {0};
    const hr_folder *folder = &matcher->folder;
    question asked = {matcher, key, length, relation, on_pattern, context};
    if (folder->flags & HAYRAKE_IGNORE_REPEATS) {
        on_pattern = pass_on_if_spelled_so;
        context = &asked;
    }
    if (folder->folding != HR_FOLD_NOTHING) {
        /* The key may be a whole text, of which no pattern can reach further than this. */
        size_t enough = hr_longest_key(matcher);
        if (!HR_NEW(&matcher->allocator, &folded, hr_fold_key(folder, key, length, enough, NULL)))
            return HAYRAKE_ERROR_MEMORY;
        length = hr_fold_key(folder, key, length, enough, folded.at);
        key = folded.at;
    }
    answers to = {.matcher = matcher, .on_pattern = on_pattern, .context = context};
    hayrake_status status = look_up_folded(&to, key, length, relation);
    hr_free_array(&matcher->allocator, &folded);
    return status;
}
