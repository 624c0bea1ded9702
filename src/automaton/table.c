/* The full transition table: one load a byte, for automata small enough to stay in the cache. */
#include "automaton/stages.h"

enum {
    /* A larger table misses the cache as often as the double array, and is slow to build. */
    MOST_TABLE_BYTES = 1 << 20,
    /* In larger sets memory counts, and a table would double it. */
    MOST_TABLE_KEYS = 8192
};

/* Bytes that label no edge share a class, if there are any. Returns a label for each class. */
static void classify_bytes(hr_automaton *automaton, uint8_t *examples)
{
    bool used[256] = {false};
    for (hr_state state = HR_ROOT + 1; state < automaton->units.count; state++)
        if (hr_is_state(automaton, state))
            used[hr_label(automaton->units.at[state])] = true;

    hr_automaton_shape *shape = &automaton->shape;
    int first_unused = -1;
    for (int byte = 0; byte < 256; byte++) {
        if (!used[byte] && first_unused >= 0) {
            shape->class_of[byte] = shape->class_of[first_unused];
            continue;
        }
        if (!used[byte])
            first_unused = byte;
        examples[shape->classes] = (uint8_t)byte;
        shape->class_of[byte] = (uint8_t)shape->classes++;
    }
}

/* `entries` gives, for each state, the table entry that leads to it. */
static void fill_rows(hr_automaton *automaton, const uint32_t *entries, const uint8_t *examples)
{
    hr_trie trie = hr_trie_of(automaton);
    uint32_t classes = automaton->shape.classes;
    for (hr_state state = HR_ROOT; state < automaton->units.count; state++) {
        if (!hr_is_state(automaton, state))
            continue;
        uint32_t *row = automaton->table.at + entries[state];
        const uint32_t *fallback = automaton->table.at + entries[hr_failure(automaton, state)];
        for (uint32_t column = 0; column < classes; column++) {
            hr_state child = hr_child(trie, state, examples[column]);
            row[column] = child != HR_ROOT || state == HR_ROOT ? entries[child] : fallback[column];
        }
        row[classes] = hr_output(trie, state);
    }
}

bool hr_expand_table(hr_automaton *automaton, const hayrake_allocator *allocator)
{
    size_t states = automaton->shape.states;
    size_t most_entries = MOST_TABLE_BYTES / sizeof(uint32_t);
    if (automaton->terminals.count > MOST_TABLE_KEYS || automaton->nesting.count ||
        states > most_entries)
        return true;
    uint8_t examples[256];
    classify_bytes(automaton, examples);
    /* A row with an output begins at an odd index, so that the flag need not be masked off. */
    uint32_t row_size = (automaton->shape.classes + 3) & ~1u;
    if (states * row_size > most_entries)
        return true;

    hr_numbers entries = {0};
    bool allocated = HR_NEW(allocator, &entries, automaton->units.count) &&
                     HR_NEW_ZEROED(allocator, &automaton->table, states * row_size);
    if (allocated) {
        uint32_t next = 0;
        for (hr_state state = HR_ROOT; state < automaton->units.count; state++) {
            entries.at[state] = next | (hr_output(hr_trie_of(automaton), state) != 0);
            next += hr_is_state(automaton, state) ? row_size : 0;
        }
        fill_rows(automaton, entries.at, examples);
    }
    hr_free_array(allocator, &entries);
    return allocated;
}
