/* Turns a command's operands into the paths of its inputs. */
#ifndef CLI_PATHS_H
#define CLI_PATHS_H

#include "options/option.h"
#include "platform/platform.h"

/* A file or folder that might be an input, or hold some. */
typedef struct {
    const char *path;  /* as it will be printed */
    const char *name;  /* its last part if it was met in a folder; NULL for an operand */
    hr_file_kind kind; /* what cannot be examined counts as a regular file */
} cli_path;

/* What a command may change about the choice of its inputs. Zero for nothing. */
typedef struct {
    bool (*takes)(cli_path path); /* has its say besides --glob, and on operands but "-" too */
    bool follows_links;           /* inside folders; as operands they always are followed */
    bool reads_devices;           /* and pipes, inside folders */
    bool stays_outside; /* a folder is given as a path, so that opening it fails, and not entered */
    bool keeps_quiet;   /* about a link that leads back to a folder above it */
} cli_path_rules;

typedef struct cli_paths cli_paths;

/* No operand means "-". Folders are entered depth first, in the byte order of their names. Inside
 * them --glob applies, and links, devices and pipes are passed over unless `rules` say so. */
cli_paths *cli_paths_new(cli_texts operands, cli_path_rules rules);
void cli_paths_free(cli_paths *paths);

/* The next path, which the caller frees, or NULL at the end. A folder that cannot be listed is
 * given as a path too: opening it as an input then reports why. */
char *cli_paths_next(cli_paths *paths);

/* Whether there are several operands or a folder, so that output should name its input. */
bool cli_several_inputs(cli_texts operands);

/* The bytes in all the inputs; 0 if a folder or a pipe leaves that unknown. */
uint64_t cli_total_size(cli_texts operands);

#endif
