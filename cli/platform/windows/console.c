#include "platform/terminal.h"

#ifdef HR_WINDOWS
#include "../../../src/platform/windows/win32.h"
#include "platform/windows/console.h"

static UINT input_page, output_page; /* as they were; 0 without a console */
static struct {
    bool changed;
    DWORD before;
} modes[CLI_STDERR + 1];

void cli_console_prepare(void)
{
    input_page = GetConsoleCP();
    output_page = GetConsoleOutputCP();
    SetConsoleCP(CP_UTF8);
    SetConsoleOutputCP(CP_UTF8);
    for (int stream = CLI_STDOUT; stream <= CLI_STDERR; stream++) {
        HANDLE handle = hr_handle_of(stream);
        modes[stream].changed =
            GetConsoleMode(handle, &modes[stream].before) &&
            SetConsoleMode(handle, modes[stream].before | ENABLE_PROCESSED_OUTPUT |
                                       ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    }
}

void cli_console_restore(void)
{
    /* Backwards, since both streams may be one screen. */
    for (int stream = CLI_STDERR; stream >= CLI_STDOUT; stream--)
        if (modes[stream].changed)
            SetConsoleMode(hr_handle_of(stream), modes[stream].before);
    if (output_page) {
        SetConsoleCP(input_page);
        SetConsoleOutputCP(output_page);
    }
}

/* _isatty would say yes to NUL too. */
bool cli_is_terminal(int stream)
{
    DWORD mode;
    return GetConsoleMode(hr_handle_of(stream), &mode);
}

/* A console from before Windows 10 refuses the mode. */
bool cli_takes_escapes(int stream)
{
    return modes[stream].changed;
}

unsigned cli_terminal_width(int stream)
{
    CONSOLE_SCREEN_BUFFER_INFO screen;
    if (!GetConsoleScreenBufferInfo(hr_handle_of(stream), &screen))
        return 80;
    return (unsigned)(screen.srWindow.Right - screen.srWindow.Left + 1);
}

bool cli_in_background(void)
{
    return false;
}
#endif
