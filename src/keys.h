/* The keys are what the automaton holds: the folded patterns, then the folded allowed phrases. */
#ifndef HR_KEYS_H
#define HR_KEYS_H

#include "matcher.h"
#include "text/pattern.h"

/* Folded bytes pass through the stack in pieces of at most this size. */
enum { HR_KEY_PIECE = 2 * HR_MAX_FOLDED };

/* Returns the length of the folded text, and writes it unless `key` is NULL. Once that is longer
 * than `enough`, it leaves the rest. */
size_t hr_fold_key(const hr_folder *folder, const uint8_t *text, size_t length, size_t enough,
                   uint8_t *key);

/* Checks the source's options and builds matcher->folder, whatever the number of patterns. */
hayrake_status hr_make_folder(hayrake_matcher *matcher, hayrake_error *error);

/* Sets matcher->keys if they differ from the patterns. Keys are not empty and keep to the limits of
 * patterns. `first_new_id` is that of hr_build_tables. */
hayrake_status hr_make_keys(hayrake_matcher *matcher, uint32_t first_new_id, hayrake_error *error);

/* Fills matcher->towards_allowed, once the automaton is built. False when memory runs out. */
bool hr_mark_allowed_paths(hayrake_matcher *matcher);

HR_INLINE bool hr_has_allowed(const hayrake_matcher *matcher)
{
    return hr_string_count(&matcher->source.lists[HAYRAKE_LIST_ALLOWED]) > 0;
}

#endif
