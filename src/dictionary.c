/* The calls that treat a matcher's patterns as a dictionary. */
#include "keys.h"

hayrake_status hayrake_fold(const hayrake_matcher *matcher, const void *text, size_t length,
                            hayrake_on_bytes write, void *context)
{
    if (!matcher || (!text && length) || !write)
        return HAYRAKE_ERROR_ARGUMENT;
    for (const uint8_t *next = text; length > 0;) {
        uint8_t piece[HR_KEY_PIECE];
        size_t folded = hr_fold_pattern(&matcher->folder, &next, &length, piece, sizeof piece);
        if (matcher->folder.folding == HR_FOLD_CHARACTERS)
            folded = hr_unescape(piece, folded);
        if (folded > 0 && write(piece, folded, context))
            return HAYRAKE_STOPPED;
    }
    return HAYRAKE_OK;
}

typedef struct {
    uint32_t patterns;
    hayrake_on_pattern on_pattern;
    void *context;
} pattern_listener;

static int pass_on_pattern(uint32_t id, void *context)
{
    const pattern_listener *to = context;
    return id < to->patterns && to->on_pattern(id, to->context);
}

hayrake_status hayrake_lookup(const hayrake_matcher *matcher, const void *key, size_t length,
                              hayrake_relation relation, hayrake_on_pattern on_pattern,
                              void *context)
{
    if (!matcher || (!key && length) || (unsigned)relation > HAYRAKE_EXTENSIONS || !on_pattern)
        return HAYRAKE_ERROR_ARGUMENT;
    hr_bytes folded = {0};
    const hr_folder *folder = &matcher->folder;
    if (folder->folding != HR_FOLD_NOTHING) {
        /* The key may be a whole text, of which no pattern can reach further than this. */
        size_t enough = matcher->automaton.shape.longest;
        if (!HR_NEW(&matcher->allocator, &folded, hr_fold_key(folder, key, length, enough, NULL)))
            return HAYRAKE_ERROR_MEMORY;
        length = hr_fold_key(folder, key, length, enough, folded.at);
        key = folded.at;
    }
    pattern_listener to = {hr_string_count(&matcher->source.patterns), on_pattern, context};
    hayrake_status status = hr_lookup(&matcher->automaton, &matcher->allocator, key, length,
                                      relation, pass_on_pattern, &to);
    hr_free_array(&matcher->allocator, &folded);
    return status;
}
