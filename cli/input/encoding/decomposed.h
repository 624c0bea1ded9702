/* Warns of a text that stores an accent after its letter, as macOS and some PDF viewers do, when a
 * pattern has one character for both. The two look the same, so the miss would be a riddle. */
#ifndef CLI_DECOMPOSED_H
#define CLI_DECOMPOSED_H

#include "base/chunk.h"

#include <hayrake.h>

/* Says what is searched for, before any input is opened. */
void cli_watch_decomposed_for(const hayrake_matcher *matcher);

/* Takes the next chunk of a text in UTF-8; `*seen` starts as 0. Of all the texts of a process, only
 * one is warned about. */
void cli_watch_for_decomposed(size_t *seen, const char *path, hl_chunk chunk);

#endif
