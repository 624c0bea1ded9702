/* This folder owns the search of all of a command's inputs: on -j threads, with the output in the
 * order of the inputs. */
#ifndef CLI_DRIVER_H
#define CLI_DRIVER_H

#include "input/input.h"
#include "input/paths.h"
#include "search/scanner.h"
#include "search/turns.h"

typedef struct {
    void *context;
    unsigned input_flags; /* for cli_input_open */
    cli_path_rules path_rules;
    bool splits; /* whether a worker can put several threads to use on one input */
    size_t skip; /* bytes left off the start of the whole output: the first of its separators */

    /* Makes a worker: what one thread needs to search input after input. `threads` is 1 unless
     * `splits` is set and the worker is for large files, which then come in large chunks. Workers
     * may be started at the same time. */
    void *(*start)(void *context, unsigned threads);

    /* Searches one input that opened, writing only to `out`. The driver closes the input and
     * reports its error. `out` is tied to it, so results from a pipe appear at once. */
    void (*search)(void *worker, cli_input *input, cli_output *out);

    /* Adds a worker's results to the context and frees it: on the calling thread, at the end. */
    void (*finish)(void *worker, void *context);
} cli_search;

void cli_search_inputs(const cli_search *search, cli_texts operands);

#endif
