/* The automaton as a picture, and the steps that a text takes through it. */
#ifndef CLI_DRAW_H
#define CLI_DRAW_H

#include "input/patterns/patterns.h"

/* States are numbered breadth first, from the root. */
enum { DRAW_ROOT = 0 };

typedef struct {
    uint32_t parent, failure, depth;
    uint32_t output; /* the nearest state along the failure links that spells a pattern; or root */
    uint32_t first_child, child_count;
    uint32_t first_pattern, pattern_count; /* in `pattern_ids` */
    uint8_t byte;
    bool entered, left_by_failure; /* by the traced text */
} draw_state;

typedef struct {
    const cli_patterns *patterns;
    draw_state *states;
    size_t state_count;
    uint32_t *pattern_ids;
} draw_automaton;

void draw_automaton_read(draw_automaton *automaton, const cli_patterns *patterns);
void draw_automaton_free(draw_automaton *automaton);

/* A state is named by the prefix that leads to it. These write as cli_put_tsv does. */
void draw_put_name(cli_output *out, const draw_automaton *automaton, uint32_t state);
void draw_put_byte(cli_output *out, uint8_t byte);

/* Writes the patterns that end in `state`, longest first. A picture has room only for the start
 * of the first few, and so asks for `brief`. */
void draw_put_outputs(cli_output *out, const draw_automaton *automaton, uint32_t state, bool brief);

static inline bool draw_accepts(const draw_state *state)
{
    return state->pattern_count > 0 || state->output != DRAW_ROOT;
}

/* Lists the steps, and marks the links that they take. */
void draw_trace(cli_output *out, draw_automaton *automaton, const char *text);

void draw_put_dot(cli_output *out, const draw_automaton *automaton, bool failure_tree);

/* The format that the extension of `path` asks for; NULL if it is none that is known. */
const char *draw_format_of(const char *path);

/* Writes a graph to `path` in that format, and reports any error. */
void draw_save(hl_chunk graph, const char *path);

#endif
