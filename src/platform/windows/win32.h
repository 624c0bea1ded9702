/* Between the Windows API and the rest: UTF-16 and UTF-8, handles and descriptors, error codes and
 * errno. The command's Windows port uses it too. */
#ifndef HR_PLATFORM_WIN32_H
#define HR_PLATFORM_WIN32_H

#include "../atomic_file.h"

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

/* So that, as under POSIX, an open file stands in nobody's way. */
#define HR_SHARE_ALL (FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE)

/* The errno nearest to GetLastError; never 0. */
hr_errno hr_last_errno(void);

/* A long path is given the prefix that lifts the limit of 260 characters. */
hr_errno hr_widen_path(const char *path, wchar_t wide[HR_PATH_BYTES]);
hr_errno hr_narrow_path(const wchar_t *wide, char path[HR_PATH_BYTES]);

/* CreateFileW for a UTF-8 path, which may name a folder. */
hr_errno hr_open_handle(const char *path, DWORD access, DWORD disposition, DWORD flags,
                        HANDLE *handle);

/* The path of an open file, with links followed. */
hr_errno hr_path_of(HANDLE handle, char path[HR_PATH_BYTES]);

/* The descriptor takes the handle over; on failure that is closed. */
hr_errno hr_descriptor_for(HANDLE handle, int *file);
HANDLE hr_handle_of(int file);

#endif
