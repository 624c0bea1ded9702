/* A progress bar on standard error, drawn only on a terminal and after a second of work.
 * Any thread may call these functions. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

/* Names the work from now on, such as "building"; NULL for none. cli_search_inputs does this for a
 * search. `total` is in bytes, or 0 if it is unknown. */
void cli_progress_stage(const char *name, uint64_t total);

/* The name that was given last. */
const char *cli_progress_current(void);

/* The stage that is work only while bytes arrive. */
extern const char cli_progress_searching[];

/* The same where the bytes are known to be taken slowly, which is then no sign of waiting. */
extern const char cli_progress_searching_slowly[];

void cli_progress_advance(uint64_t bytes);

/* For a stage that turns out to have more bytes than its total, as when it unpacks some. */
void cli_progress_forget_total(void);

/* Takes the bar off the screen and keeps it off while something else is written there. It comes
 * back only if that writing ended its line. */
void cli_progress_hide(void);
void cli_progress_show(bool line_ended);

#endif
