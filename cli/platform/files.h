/* What the command needs of files, beyond src/platform/file.h. */
#ifndef CLI_PLATFORM_FILES_H
#define CLI_PLATFORM_FILES_H

#include "platform/platform.h"

/* An empty file for writing and reading, which is gone once it is closed. */
hr_errno cli_file_temporary(int *file);

/* Moves to `offset` from the start. A pipe refuses. */
hr_errno cli_file_seek(int file, uint64_t offset);

/* Whether a read from a pipe or a device would return at once. */
bool cli_file_is_ready(int file);

/* The one path that all the paths and symbolic links to a file share, or NULL. Free it. */
char *cli_real_path(const char *path);

/* Whether `path` names a symbolic link. */
bool cli_is_link(const char *path);

/* Whether `byte` parts the names in a path: '/', and on Windows also '\'. */
static inline bool cli_is_separator(char byte)
{
#ifdef HR_WINDOWS
    return byte == '/' || byte == '\\';
#else
    return byte == '/';
#endif
}

/* What follows the last separator. */
static inline const char *cli_last_name(const char *path)
{
    const char *name = path;
    for (; *path; path++)
        if (cli_is_separator(*path))
            name = path + 1;
    return name;
}

/* Whether `text` matches *, ? and [...] as in a POSIX shell, but / and . are like any byte. */
bool cli_wildcards_match(const char *wildcards, const char *text);

/* Gets an entry's name. A symbolic link counts as HR_PIPE_OR_DEVICE, and what cannot be examined
 * as a regular file, so that opening it reports the reason. */
typedef void (*cli_on_entry)(const char *name, hr_file_kind kind, void *context);

/* Reports the entries of a folder in any order, without "." and "..". */
hr_errno cli_list_folder(const char *path, cli_on_entry on_entry, void *context);

/* The shells of Windows leave * and ? in an operand to the program. If the last name of `operand`
 * has one there, this reports the entries that match, and is true. Elsewhere it is false. */
bool cli_expand_wildcards(const char *operand, cli_on_entry on_entry, void *context);

#endif
