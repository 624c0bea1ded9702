/* A failure of the library ends the process, with a message. */
#ifndef CLI_STATUS_H
#define CLI_STATUS_H

#include <hayrake.h>

_Noreturn void cli_fail_with(const hayrake_error *error);

/* Returns if `status` is HAYRAKE_OK or HAYRAKE_STOPPED. */
void cli_check(hayrake_status status);

#endif
