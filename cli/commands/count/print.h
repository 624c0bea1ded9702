/* A tally as records for programs, or as bars for people. */
#ifndef CLI_COUNT_PRINT_H
#define CLI_COUNT_PRINT_H

#include "commands/count/tally.h"
#include "output/output.h"

void count_print_records(cli_output *out, const count_tally *tally, bool json);
void count_print_bars(cli_output *out, const count_tally *tally, bool colored);

#endif
