#include "base/status.h"

#include "base/memory.h"

void cli_fail_with(const hayrake_error *error)
{
    if (error->status == HAYRAKE_ERROR_MEMORY)
        cli_out_of_memory();
    cli_fatal("%s", error->message);
}

void cli_check(hayrake_status status)
{
    if (status == HAYRAKE_ERROR_MEMORY)
        cli_out_of_memory();
    if (status != HAYRAKE_OK && status != HAYRAKE_STOPPED)
        cli_fatal("%s", hayrake_status_text(status));
}
