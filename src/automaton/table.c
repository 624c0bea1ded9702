/* The full transition table: one load a byte, for automata small enough to stay in the cache. */
#include "automaton/stages.h"

enum {
    /* A larger table misses the cache as often as the double array, and is slow to build. */
    MOST_TABLE_BYTES = 1 << 20,
    /* In larger sets memory counts, and a table would multiply it. */
    MOST_TABLE_KEYS = 768,
    /* The table lists every output of a state. With more than this, `nesting` is faster. */
    MOST_OUTPUTS = 24
};

/* Bytes that no key holds share a class, if there are any. Returns how many classes there are. */
static uint32_t classify_bytes(const hr_strings *keys, uint8_t *class_of)
{
    bool used[256] = {false};
    for (size_t at = 0; at < keys->offsets.at[hr_string_count(keys)]; at++)
        used[keys->bytes.at[at]] = true;
    uint32_t classes = 0;
    for (int byte = 0, first_unused = -1; byte < 256; byte++) {
        bool shares = !used[byte] && first_unused >= 0;
        class_of[byte] = shares ? class_of[first_unused] : (uint8_t)classes++;
        first_unused = used[byte] || shares ? first_unused : byte;
    }
    return classes;
}

/* `entries` gets, for each state, the table entry that leads to it. A row is that of its failure
 * link, which is shallower and so complete, with its own children put in. */
static void fill_rows(hr_automaton *automaton, const hr_edges *edges, uint32_t row_size,
                      uint32_t *entries)
{
    uint32_t *table = automaton->table.at;
    uint32_t *shorter_outputs = table + hr_first_shorter_output(automaton);
    uint32_t classes = automaton->shape.classes;
    entries[HR_ROOT] = 0;
    for (uint32_t i = 0, next = 1; i < edges->count; i++) {
        hr_state state = edges->at[i].child;
        uint32_t *row = table + entries[state];
        memmove(row, table + entries[hr_failure(automaton, state)], (classes + 1) * sizeof *row);
        uint32_t terminal = hr_state_terminal(automaton, state);
        if (terminal != 0) {
            shorter_outputs[terminal] = row[classes];
            row[classes] = terminal;
        }
        for (; next < edges->count && edges->at[next].parent == state; next++) {
            hr_state child = edges->at[next].child;
            entries[child] = next * row_size | hr_state_has_output(automaton, child);
            row[automaton->shape.class_of[hr_state_label(automaton, child)]] = entries[child];
        }
    }
}

static bool has_many_outputs(const hr_automaton *automaton)
{
    const uint32_t *shorter_outputs = automaton->table.at + hr_first_shorter_output(automaton);
    uint8_t counts[MOST_TABLE_KEYS] = {0};
    for (size_t own = 1; own < automaton->terminals.count; own++)
        if ((counts[own] = (uint8_t)(counts[shorter_outputs[own]] + 1)) > MOST_OUTPUTS)
            return true;
    return false;
}

bool hr_add_table(hr_automaton *automaton, const hayrake_allocator *allocator)
{
    size_t states = automaton->shape.states;
    size_t most_entries = MOST_TABLE_BYTES / sizeof(uint32_t);
    if (automaton->terminals.count > MOST_TABLE_KEYS || states > most_entries)
        return true;
    uint32_t classes = classify_bytes(&automaton->keys, automaton->shape.class_of);
    /* A row with an output begins at an odd index, so that the flag need not be masked off. */
    uint32_t row_size = (classes + 3) & ~1u;
    if (states * row_size > most_entries)
        return true;

    automaton->shape.classes = classes;
    hr_numbers entries = {0};
    hr_edges edges = {0};
    bool allocated =
        HR_NEW(allocator, &entries, hr_state_limit(automaton)) &&
        hr_list_edges(automaton, allocator, &edges) &&
        HR_NEW_ZEROED(allocator, &automaton->table, states * row_size + automaton->terminals.count);
    if (allocated)
        fill_rows(automaton, &edges, row_size, entries.at);
    if (allocated && has_many_outputs(automaton)) {
        hr_free_array(allocator, &automaton->table);
        automaton->shape.classes = 0;
    }
    hr_free_array(allocator, &entries);
    hr_free_array(allocator, &edges);
    return allocated;
}
