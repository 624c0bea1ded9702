#include "search/turns.h"

#include "platform/platform.h"

#include <stdlib.h>

/* How far threads get ahead of a slow input, against the memory that their output takes. */
enum { MAX_AHEAD = 1024, MAX_HELD_BYTES = 32 << 20 };

typedef struct {
    cli_output held;
    bool ended;
} open_input;

struct cli_turns {
    hr_mutex lock;
    hr_condition turn_moved;
    uint64_t next_number, turn;
    size_t held_bytes;
    size_t skip; /* goes with the turn, and needs no lock */
    open_input inputs[MAX_AHEAD];
};

cli_turns *cli_turns_new(size_t skip)
{
    cli_turns *turns = cli_allocate(1, sizeof *turns);
    turns->lock = (hr_mutex)HR_MUTEX_INITIALIZER;
    turns->turn_moved = (hr_condition)HR_CONDITION_INITIALIZER;
    turns->skip = skip;
    return turns;
}

void cli_turns_free(cli_turns *turns)
{
    hr_condition_destroy(&turns->turn_moved);
    hr_mutex_destroy(&turns->lock);
    free(turns);
}

static open_input *input_numbered(cli_turns *turns, uint64_t number)
{
    return &turns->inputs[number % MAX_AHEAD];
}

static void print(cli_turns *turns, const char *bytes, size_t length)
{
    size_t skipped = turns->skip < length ? turns->skip : length;
    turns->skip -= skipped;
    if (length > skipped)
        cli_put(cli_stdout, bytes + skipped, length - skipped);
}

/* For the thread with the turn, which has the lock; others go on meanwhile. */
static void print_held(cli_turns *turns)
{
    cli_output *held = &input_numbered(turns, turns->turn)->held;
    size_t length = cli_output_length(held);
    if (length == 0)
        return;
    hr_mutex_unlock(&turns->lock);
    print(turns, held->start, length);
    cli_output_free(held);
    if (cli_stdout_is_watched())
        cli_flush(cli_stdout);
    hr_mutex_lock(&turns->lock);
    turns->held_bytes -= length;
}

static void wait_for_turn(const cli_turn_output *output)
{
    cli_turns *turns = output->turns;
    hr_mutex_lock(&turns->lock);
    while (turns->turn != output->number)
        hr_condition_wait(&turns->turn_moved, &turns->lock);
    print_held(turns);
    hr_mutex_unlock(&turns->lock);
}

static void drain_in_order(cli_output *out, const char *bytes, size_t length, bool urgent)
{
    const cli_turn_output *output = out->context;
    cli_turns *turns = output->turns;
    hr_mutex_lock(&turns->lock);
    bool hold = turns->turn != output->number && turns->held_bytes + length <= MAX_HELD_BYTES;
    turns->held_bytes += hold ? length : 0;
    hr_mutex_unlock(&turns->lock);
    if (hold) {
        cli_put(&input_numbered(turns, output->number)->held, bytes, length);
        return;
    }
    wait_for_turn(output);
    print(turns, bytes, length);
    if (urgent)
        cli_flush(cli_stdout);
}

void cli_turn_output_init(cli_turn_output *output, cli_turns *turns)
{
    *output = (cli_turn_output){.out = {.drain = drain_in_order, .context = output}, turns, 0};
}

void cli_begin_input(cli_turn_output *output)
{
    cli_turns *turns = output->turns;
    hr_mutex_lock(&turns->lock);
    while (turns->next_number - turns->turn == MAX_AHEAD)
        hr_condition_wait(&turns->turn_moved, &turns->lock);
    output->number = turns->next_number++;
    hr_mutex_unlock(&turns->lock);
}

/* Whoever ends while it has the turn also prints for the later inputs that have ended already. */
void cli_end_input(cli_turn_output *output)
{
    cli_turns *turns = output->turns;
    cli_spill(&output->out);
    if (cli_stdout_is_watched())
        cli_flush(&output->out);
    hr_mutex_lock(&turns->lock);
    input_numbered(turns, output->number)->ended = true;
    if (turns->turn == output->number) {
        while (input_numbered(turns, turns->turn)->ended) {
            print_held(turns);
            *input_numbered(turns, turns->turn++) = (open_input){0};
        }
        hr_condition_broadcast(&turns->turn_moved);
    }
    hr_mutex_unlock(&turns->lock);
}

void cli_await_turn(cli_output *out)
{
    wait_for_turn(out->context);
    cli_flush(out);
}
