/* Prints the output of inputs that are searched at the same time in the order of the inputs.
 *
 * Inputs are numbered as they are begun. The lowest unfinished number has the turn, and with it
 * standard output. The output of the others is held in memory until their turn, and they wait only
 * if too much is held. */
#ifndef CLI_TURNS_H
#define CLI_TURNS_H

#include "output/output.h"

typedef struct cli_turns cli_turns;

/* `skip` bytes are left off the start of the whole output. */
cli_turns *cli_turns_new(size_t skip);
void cli_turns_free(cli_turns *turns);

/* What one thread writes to, for input after input. */
typedef struct {
    cli_output out;
    cli_turns *turns;
    uint64_t number; /* of the current input */
} cli_turn_output;

/* `output` must stay in place. Free its `out` at the end. */
void cli_turn_output_init(cli_turn_output *output, cli_turns *turns);

/* Takes the next number, and waits while that would be too far ahead of the turn. */
void cli_begin_input(cli_turn_output *output);
void cli_end_input(cli_turn_output *output);

/* For a search that has a message to give: waits until the output of all earlier inputs, and all
 * that `out` has been given, is written. `out` is that of a cli_turn_output. */
void cli_await_turn(cli_output *out);

#endif
