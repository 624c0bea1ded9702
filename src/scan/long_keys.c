#include "scan/long_keys.h"

enum {
    /* Entries for each key's eight windows: false alarms against memory. */
    ENTRIES_PER_KEY = 4,
    MOST_LONG_KEYS = 1 << 15
};

bool hr_note_long_keys(hr_numbers *bloom, const hr_automaton *automaton,
                       const hayrake_allocator *allocator)
{
    /* Terminals go by length, so the long ones are the last. */
    const hr_terminal *end = automaton->terminals.at + automaton->terminals.count;
    const hr_terminal *first = end;
    while (first[-1].length >= HR_LONG_KEY && end - first <= MOST_LONG_KEYS)
        first--;
    if (first == end || end - first > MOST_LONG_KEYS)
        return true;
    if (!HR_NEW_ZEROED(allocator, bloom, ENTRIES_PER_KEY * (size_t)(end - first)))
        return false;
    for (const hr_terminal *key = first; key < end; key++) {
        for (size_t at = 0; at < 8; at++) {
            uint64_t hash = hr_hash_eight(hr_string(&automaton->keys, key->pattern) + at);
            bloom->at[hr_long_key_entry(bloom, hash)] |= hr_long_key_bits(hash);
        }
    }
    return true;
}
