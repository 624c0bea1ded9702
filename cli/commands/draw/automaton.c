/* Copies the states out of a matcher, and names them. */
#include "commands/draw/draw.h"
#include "lists/utf8.h"
#include "output/escape.h"
#include "search/scanner.h"

#include <stdlib.h>

/* What fits in a node. */
enum { NAME_BYTES = 18, BRIEF_OUTPUTS = 4 };

typedef struct {
    draw_automaton *automaton;
    size_t state_capacity, pattern_count, pattern_capacity, number_capacity;
    uint32_t *numbers; /* of the states so far, by the library's id */
} visit;

/* A state's parent and failure are shallower, so they already have their numbers. */
static int add_state(const hayrake_state *given, void *context)
{
    visit *self = context;
    draw_automaton *automaton = self->automaton;
    uint32_t number = (uint32_t)automaton->state_count++;
    draw_state *states = automaton->states =
        cli_grow(automaton->states, &self->state_capacity, automaton->state_count, sizeof *states);
    self->numbers =
        cli_grow(self->numbers, &self->number_capacity, (size_t)given->id + 1, sizeof number);
    self->numbers[given->id] = number;

    draw_state *state = &states[number];
    *state = (draw_state){.depth = given->depth,
                          .first_pattern = (uint32_t)self->pattern_count,
                          .pattern_count = (uint32_t)given->pattern_count,
                          .byte = given->byte};
    if (number == DRAW_ROOT)
        return 0;
    state->parent = self->numbers[given->parent];
    state->failure = self->numbers[given->failure];
    const draw_state *failure = &states[state->failure];
    state->output = failure->pattern_count > 0 ? state->failure : failure->output;
    if (states[state->parent].child_count++ == 0)
        states[state->parent].first_child = number;

    automaton->pattern_ids = cli_grow(automaton->pattern_ids, &self->pattern_capacity,
                                      self->pattern_count + given->pattern_count, sizeof number);
    for (size_t i = 0; i < given->pattern_count; i++)
        automaton->pattern_ids[self->pattern_count++] = given->patterns[i];
    return 0;
}

void draw_automaton_read(draw_automaton *automaton, const cli_patterns *patterns)
{
    *automaton = (draw_automaton){.patterns = patterns};
    visit self = {.automaton = automaton};
    cli_check(hayrake_visit_states(patterns->matcher, add_state, &self));
    free(self.numbers);
}

void draw_automaton_free(draw_automaton *automaton)
{
    free(automaton->states);
    free(automaton->pattern_ids);
}

void draw_put_name(cli_output *out, const draw_automaton *automaton, uint32_t state)
{
    if (state == DRAW_ROOT) {
        cli_put_text(out, "ε");
        return;
    }
    char name[NAME_BYTES];
    size_t start = NAME_BYTES;
    for (; state != DRAW_ROOT && start > 0; state = automaton->states[state].parent)
        name[--start] = (char)automaton->states[state].byte;
    if (state != DRAW_ROOT) {
        cli_put_text(out, "…");
        while (start < 3 && hl_continues_character(name[start]))
            start++;
    }
    cli_put_tsv(out, name + start, NAME_BYTES - start);
}

void draw_put_byte(cli_output *out, uint8_t byte)
{
    if (byte == ' ')
        cli_put_text(out, "␣");
    else
        cli_put_tsv(out, (const char *)&byte, 1);
}

static void put_pattern(cli_output *out, const cli_patterns *patterns, uint32_t id, bool brief)
{
    size_t length;
    const char *spelling = cli_pattern_spelling(patterns, id, &length);
    size_t shown = brief && length > NAME_BYTES ? NAME_BYTES : length;
    while (shown < length && shown > NAME_BYTES - 3 && hl_continues_character(spelling[shown]))
        shown--;
    cli_put_tsv(out, spelling, shown);
    cli_put_text(out, shown < length ? "…" : "");
    uint32_t rules = hayrake_rules(patterns->matcher, id);
    for (const char *name, *before = " ("; (name = hl_take_rule_name(&rules)); before = " ")
        cli_printf(out, "%s%s%s", before, name, rules ? "" : ")");
}

void draw_put_outputs(cli_output *out, const draw_automaton *automaton, uint32_t state, bool brief)
{
    size_t listed = 0;
    for (; state != DRAW_ROOT; state = automaton->states[state].output) {
        const draw_state *ending = &automaton->states[state];
        for (uint32_t i = 0; i < ending->pattern_count; i++) {
            cli_put_text(out, listed > 0 ? ", " : "");
            if (brief && listed == BRIEF_OUTPUTS) {
                cli_put_text(out, "…");
                return;
            }
            put_pattern(out, automaton->patterns, automaton->pattern_ids[ending->first_pattern + i],
                        brief);
            listed++;
        }
    }
}
