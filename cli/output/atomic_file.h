/* Buffered output to a file that takes the place of another all at once. */
#ifndef CLI_ATOMIC_FILE_H
#define CLI_ATOMIC_FILE_H

#include "output/output.h"

typedef struct {
    cli_output out; /* takes the new content */
    hr_atomic_file replacement;
} cli_atomic_file;

/* Both return 0 or an errno. Whatever the result, the file must be closed. */
int cli_atomic_file_open(cli_atomic_file *file, const char *path);
int cli_atomic_file_commit(cli_atomic_file *file);

/* Discards the new content, unless it was committed. */
void cli_atomic_file_close(cli_atomic_file *file);

#endif
