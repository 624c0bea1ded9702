#include "platform/platform.h"

#ifdef HR_WINDOWS
#include "../../../src/platform/windows/win32.h"
#include "platform/windows/console.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <shellapi.h>
#include <stdio.h>
#include <stdlib.h>

/* The arguments of `main` are in the ANSI code page, which loses characters. These are never freed.
 */
static const char **arguments_in_utf8(void)
{
    int count = 0;
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), &count);
    const char **arguments = wide ? calloc((size_t)count + 1, sizeof *arguments) : NULL;
    for (int i = 1; arguments && i < count; i++) {
        int size = WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, NULL, 0, NULL, NULL);
        char *text = malloc((size_t)size);
        if (!text || !WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, text, size, NULL, NULL))
            return NULL;
        arguments[i - 1] = text;
    }
    LocalFree(wide);
    return arguments;
}

static void (*interrupt_clean_up)(void);

static BOOL WINAPI handle_interrupt(DWORD kind)
{
    (void)kind;
    if (interrupt_clean_up)
        interrupt_clean_up();
    cli_console_restore();
    return FALSE; /* the next handler ends the process */
}

const char **cli_start_process(int count, char **arguments)
{
    (void)count, (void)arguments;
    for (int stream = CLI_STDIN; stream <= CLI_STDERR; stream++)
        (void)_setmode(stream, _O_BINARY);
    cli_console_prepare();
    (void)atexit(cli_console_restore);
    SetConsoleCtrlHandler(handle_interrupt, TRUE);
    return arguments_in_utf8();
}

/* The status is the one that a POSIX shell gives. */
void cli_end_on_broken_pipe(void)
{
    cli_console_restore();
    _exit(141);
}

void cli_on_interrupt(void (*clean_up)(void))
{
    interrupt_clean_up = clean_up;
}

unsigned cli_count_cores(void)
{
    DWORD_PTR allowed = 0, present;
    GetProcessAffinityMask(GetCurrentProcess(), &allowed, &present);
    unsigned count = allowed ? (unsigned)__builtin_popcountll(allowed)
                             : GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
    return count > 0 ? count : 1;
}

uint64_t cli_memory_limit(void)
{
    return UINT64_MAX;
}

void cli_share_one_heap(void)
{
}

/* Here libarchive keeps names as UTF-16, whatever the locale. */
void cli_use_utf8_locale(bool utf8)
{
    (void)utf8;
}

/* Here the C library looks the zone up only once. */
void cli_ignore_time_zone(void)
{
}

void cli_sleep(unsigned milliseconds)
{
    Sleep(milliseconds);
}

/* CreateProcessW by itself would prefer a program in the current folder, whoever put it there. */
static bool find_on_path(const char *name, wchar_t found[HR_PATH_BYTES])
{
    wchar_t wide[HR_PATH_BYTES];
    const wchar_t *folders = _wgetenv(L"PATH");
    DWORD length = folders && hr_widen_path(name, wide) == 0
                       ? SearchPathW(folders, wide, L".exe", HR_PATH_BYTES, found, NULL)
                       : 0;
    return length > 0 && length < HR_PATH_BYTES;
}

static HANDLE inheritable_copy(int file)
{
    HANDLE self = GetCurrentProcess(), copy = NULL;
    DuplicateHandle(self, hr_handle_of(file), self, &copy, 0, TRUE, DUPLICATE_SAME_ACCESS);
    return copy;
}

hr_errno cli_run_program(const char *const *arguments, int input, int output, bool *succeeded)
{
    *succeeded = false;
    wchar_t program[HR_PATH_BYTES], wide_line[HR_PATH_BYTES];
    if (!find_on_path(arguments[0], program))
        return ENOENT;
    char line[HR_PATH_BYTES];
    for (size_t used = 0; *arguments; arguments++) {
        used += (size_t)snprintf(line + used, sizeof line - used, "%s ", *arguments);
        if (used >= sizeof line)
            return E2BIG;
    }
    if (!MultiByteToWideChar(CP_UTF8, 0, line, -1, wide_line, HR_PATH_BYTES))
        return hr_last_errno();

    STARTUPINFOW start = {.cb = sizeof start,
                          .dwFlags = STARTF_USESTDHANDLES,
                          .hStdInput = inheritable_copy(input),
                          .hStdOutput = inheritable_copy(output),
                          .hStdError = inheritable_copy(CLI_STDERR)};
    PROCESS_INFORMATION child;
    hr_errno failure =
        CreateProcessW(program, wide_line, NULL, NULL, TRUE, 0, NULL, NULL, &start, &child)
            ? 0
            : hr_last_errno();
    CloseHandle(start.hStdInput);
    CloseHandle(start.hStdOutput);
    CloseHandle(start.hStdError);
    if (failure)
        return failure;
    DWORD status;
    WaitForSingleObject(child.hProcess, INFINITE);
    *succeeded = GetExitCodeProcess(child.hProcess, &status) && status == 0;
    CloseHandle(child.hThread);
    CloseHandle(child.hProcess);
    return 0;
}
#endif
