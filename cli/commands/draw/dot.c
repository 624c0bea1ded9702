/* Writes the automaton in Graphviz's language. */
#include "commands/draw/draw.h"

#define FAILURE_COLOR "\"#c0392b\""
#define FAINT_COLOR "\"#b8b8b8\""
#define ACCEPTING_FILL "\"#dff0d8\""
#define TRACED_WIDTH ", penwidth=3"

/* Moves what `text` has collected into a quoted string, where Graphviz would otherwise expand
 * backslashes and entities. */
static void put_literally(cli_output *out, cli_output *text)
{
    for (hl_chunk rest = cli_collected(text); rest.length > 0;) {
        size_t length = 1;
        if (hl_starts_with(rest, "\xef\xbf\xbe") || hl_starts_with(rest, "\xef\xbf\xbf")) {
            length = 3; /* U+FFFE and U+FFFF may not occur in SVG */
            cli_printf(out, "\\\\xef\\\\xbf\\\\x%02x", (uint8_t)rest.bytes[2]);
        } else if (*rest.bytes == '&') {
            cli_put_text(out, "&amp;");
        } else {
            cli_put_text(out, *rest.bytes == '\\' || *rest.bytes == '"' ? "\\" : "");
            cli_put_char(out, *rest.bytes);
        }
        rest = hl_after(rest, length);
    }
    cli_clear(text);
}

static void put_node(cli_output *out, const draw_automaton *automaton, uint32_t state,
                     cli_output *scratch)
{
    cli_printf(out, "  %u [label=\"", state);
    draw_put_name(scratch, automaton, state);
    put_literally(out, scratch);
    if (!draw_accepts(&automaton->states[state])) {
        cli_put_text(out, "\"];\n");
        return;
    }
    cli_put_text(out, "\\n{");
    draw_put_outputs(scratch, automaton, state, true);
    put_literally(out, scratch);
    cli_put_text(out, "}\", peripheries=2, fillcolor=" ACCEPTING_FILL "];\n");
}

static void put_trie_edge(cli_output *out, const draw_state *state, uint32_t number,
                          cli_output *scratch)
{
    cli_printf(out, "  %u -> %u [label=\"", state->parent, number);
    draw_put_byte(scratch, state->byte);
    put_literally(out, scratch);
    cli_printf(out, "\", weight=10%s];\n", state->entered ? TRACED_WIDTH : "");
}

/* Over the trie, the links must not move its nodes, and the many that lead to the root recede. */
static void put_failure_link(cli_output *out, const draw_state *state, uint32_t number, bool alone)
{
    bool faint = !alone && state->failure == DRAW_ROOT && !state->left_by_failure;
    cli_printf(out, "  %u -> %u [style=dashed, color=%s%s%s];\n", number, state->failure,
               faint ? FAINT_COLOR : FAILURE_COLOR, alone ? "" : ", constraint=false",
               state->left_by_failure ? TRACED_WIDTH : "");
}

void draw_put_dot(cli_output *out, const draw_automaton *automaton, bool failure_tree)
{
    cli_printf(out,
               "digraph automaton {\n"
               "  rankdir=%s;\n"
               "  node [fontname=\"Helvetica\", style=filled, fillcolor=white, width=0.5];\n"
               "  edge [fontname=\"Helvetica\", arrowsize=0.8];\n",
               failure_tree ? "BT" : "LR");
    cli_output scratch = {0};
    uint32_t count = (uint32_t)automaton->state_count;
    for (uint32_t state = 0; state < count; state++)
        put_node(out, automaton, state, &scratch);
    for (uint32_t state = 1; state < count && !failure_tree; state++)
        put_trie_edge(out, &automaton->states[state], state, &scratch);
    for (uint32_t state = 1; state < count; state++)
        put_failure_link(out, &automaton->states[state], state, failure_tree);
    cli_put_text(out, "}\n");
    cli_output_free(&scratch);
}
