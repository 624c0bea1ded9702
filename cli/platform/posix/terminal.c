#include "platform/terminal.h"

#ifdef HR_POSIX
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

bool cli_is_terminal(int stream)
{
    return isatty(stream);
}

bool cli_takes_escapes(int stream)
{
    const char *terminal = hr_environment("TERM");
    return cli_is_terminal(stream) && !(terminal && strcmp(terminal, "dumb") == 0);
}

unsigned cli_terminal_width(int stream)
{
    struct winsize size;
    return ioctl(stream, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

bool cli_in_background(void)
{
    pid_t foreground = tcgetpgrp(CLI_STDERR);
    return foreground > 0 && foreground != getpgrp();
}
#endif
