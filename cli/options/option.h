/* This folder owns the command line. An option is a row of a table, which parsing, --help, the man
 * page and the completions all read. */
#ifndef CLI_OPTION_H
#define CLI_OPTION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What a `number` starts as, where it matters whether its option was given. */
#define CLI_NOT_GIVEN UINT64_MAX

/* The values of an option that repeats, in the order given. They point into argv. */
typedef struct {
    const char **items;
    size_t count;
} cli_texts;

typedef struct {
    char letter;         /* 0 if there is no short form */
    const char *name;    /* without the dashes */
    const char *value;   /* what help calls the value; NULL if none. FILE completes as a path */
    const char *choices; /* "a|b|c": the only values allowed */
    const char *implied; /* makes the value optional: a bare --name means --name=IMPLIED */
    bool by_digits;      /* -5 means --name=5 */
    const char *help;    /* a phrase in lower case, without a full stop */

    /* Where it goes: set exactly one. A target keeps its value if the option is not given. */
    bool *flag;
    const char **text;
    cli_texts *texts;
    uint64_t *number;
    int *choice;                     /* gets the index in `choices`, or without those `sets` */
    bool (*call)(const char *value); /* reports its own error and returns false */
    int sets; /* of several options with one `choice`, the last that is given counts */
} cli_option;

/* Help shows the groups of a command that have the same title as one section. */
typedef struct {
    const char *title;
    const cli_option *options; /* ends with {0} */
} cli_option_group;

#endif
