/* A file that takes the place of another all at once, so that a failure or a kill leaves the old
 * one whole. */
#ifndef CLI_ATOMIC_FILE_H
#define CLI_ATOMIC_FILE_H

#include "output/output.h"

typedef struct {
    cli_output out;  /* takes the new content */
    char *path;      /* with links followed */
    char *temporary; /* NULL while the new file has no name */
} cli_atomic_file;

/* Both return 0 or an errno. Whatever the result, the file must be closed. The new file gets the
 * permissions of the old one, and its owner and attributes as far as the system allows. */
int cli_atomic_file_open(cli_atomic_file *file, const char *path);
int cli_atomic_file_commit(cli_atomic_file *file);

/* Discards the new content, unless it was committed. */
void cli_atomic_file_close(cli_atomic_file *file);

#endif
