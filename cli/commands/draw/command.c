#include "options/command.h"
#include "commands/draw/draw.h"
#include "options/common.h"
#include "search/scanner.h"

#include <inttypes.h>

/* Beyond this a picture cannot be read, and dot takes minutes to route the failure links. */
enum { MOST_STATES = 300 };

static const char *path, *traced_text;
static bool failure_tree;

static const cli_option_group draw_options = {
    CLI_TITLE_OUTPUT,
    (const cli_option[]){
        {.letter = 'o',
         .name = "output",
         .value = "FILE",
         .text = &path,
         .help = "write a picture (.svg or .png, through Graphviz) or the graph (.dot or .gv)"},
        {.name = "fail-tree", .flag = &failure_tree, .help = "draw the tree of the failure links"},
        {.name = "trace",
         .value = "TEXT",
         .text = &traced_text,
         .help = "list each step that TEXT takes; a picture shows them in bold"},
        {0},
    },
};

static void require_drawable(const hayrake_matcher *matcher)
{
    hayrake_info info = {.size = sizeof info};
    cli_check(hayrake_describe(matcher, &info));
    if (info.states > MOST_STATES)
        cli_fatal("%" PRIu64 " states are too many to draw (the limit is %d); draw a few patterns "
                  "(head -20 LIST | hayrake draw -f -), or use info, or --trace without -o",
                  info.states, MOST_STATES);
}

static int execute(cli_texts operands)
{
    (void)operands;
    if (path && !draw_format_of(path))
        cli_fatal("%s: the name must end in .svg, .png, .dot or .gv", path);
    cli_patterns *patterns = cli_patterns_load(0);
    if (path || !traced_text)
        require_drawable(patterns->matcher);

    draw_automaton automaton;
    draw_automaton_read(&automaton, patterns);
    if (traced_text)
        draw_trace(cli_stdout, &automaton, traced_text);
    if (path) {
        cli_output graph = {0};
        draw_put_dot(&graph, &automaton, failure_tree);
        draw_save(cli_collected(&graph), path);
        cli_output_free(&graph);
    } else if (!traced_text) {
        draw_put_dot(cli_stdout, &automaton, failure_tree);
    }
    draw_automaton_free(&automaton);
    cli_patterns_free(patterns);
    return CLI_EXIT_OK;
}

const cli_command cli_draw_command = {
    .name = "draw",
    .summary = "draw the automaton",
    .description = "Prints the automaton in Graphviz's DOT language. Each state is named by the "
                   "prefix that leads to it. Trie edges are solid, failure links are dashed, and "
                   "accepting states are ringed and list the patterns that end there.",
    .groups = (const cli_option_group *const[]){CLI_PATTERN_GROUPS, &draw_options, NULL},
    .examples =
        (const cli_example[]){
            {"hayrake draw -e he -e she -e his -e hers -o automaton.svg", "the textbook's picture"},
            {"hayrake draw -e he -e she -e his -e hers --trace ushers", "the steps of a search"},
            {0},
        },
    .execute = execute,
};
