/* Runs a text through the automaton in the textbook's way, a line for each step. */
#include "commands/draw/draw.h"
#include "search/scanner.h"

/* The root if there is none. */
static uint32_t child_by(const draw_automaton *automaton, uint32_t state, uint8_t byte)
{
    const draw_state *parent = &automaton->states[state];
    for (uint32_t i = 0; i < parent->child_count; i++)
        if (automaton->states[parent->first_child + i].byte == byte)
            return parent->first_child + i;
    return DRAW_ROOT;
}

typedef struct {
    cli_output *out;
    draw_automaton *automaton;
    uint32_t state;
    size_t offset;
} tracer;

/* Leaves the line open for the outputs. */
static void step(tracer *self, uint8_t byte, const char *move, uint32_t target)
{
    cli_printf(self->out, "%zu\t", self->offset);
    draw_put_byte(self->out, byte);
    cli_put_char(self->out, '\t');
    draw_put_name(self->out, self->automaton, self->state);
    cli_printf(self->out, "\t%s\t", move);
    draw_put_name(self->out, self->automaton, target);
    self->state = target;
}

static void take_byte(tracer *self, uint8_t byte)
{
    draw_state *states = self->automaton->states;
    uint32_t child;
    while ((child = child_by(self->automaton, self->state, byte)) == DRAW_ROOT &&
           self->state != DRAW_ROOT) {
        states[self->state].left_by_failure = true;
        step(self, byte, "fail", states[self->state].failure);
        cli_put_char(self->out, '\n');
    }
    states[child].entered = true;
    step(self, byte, child == DRAW_ROOT ? "stay" : "goto", child);
    if (draw_accepts(&states[child])) {
        cli_put_char(self->out, '\t');
        draw_put_outputs(self->out, self->automaton, child, false);
    }
    cli_put_char(self->out, '\n');
    self->offset++;
}

static int take_bytes(const void *bytes, size_t length, void *self)
{
    for (size_t at = 0; at < length; at++)
        take_byte(self, ((const uint8_t *)bytes)[at]);
    return 0;
}

void draw_trace(cli_output *out, draw_automaton *automaton, const char *text)
{
    tracer self = {.out = out, .automaton = automaton, .state = DRAW_ROOT};
    cli_put_text(out, "offset\tbyte\tfrom\tmove\tto\toutputs\n");
    cli_check(hayrake_fold(automaton->patterns->matcher, text, strlen(text), take_bytes, &self));
}
