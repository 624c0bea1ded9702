/* A compilation that Ctrl-C can end. It works on copies of the caller's strings, so that a build
 * can be left to unwind by itself. */
#ifndef BUILD_H
#define BUILD_H

#include "list_file.h"
#include "string_list.h"

enum { PATTERNS, LABELS, ALLOWED, IGNORED, MAP_FROM, MAP_TO, WORD_CHARACTERS, LIST_COUNT };

typedef struct {
    string_list lists[LIST_COUNT];
    buffer rules, groups; /* empty, or a uint32_t for each pattern */
    list_file *file;      /* if set, its rows are the patterns */
    uint32_t flags, max_ignored;
    hayrake_wildcard_options wildcards; /* if its size is set, these are built and not a matcher */
} build_input;

/* One of the two is NULL. */
typedef struct {
    hayrake_matcher *matcher;
    hayrake_wildcards *wildcards;
} build_output;

/* The options point into `input`, to which nothing may be added afterwards. */
hayrake_options build_options(build_input *input);

/* After a signal handler has raised, `input` is zeroed: it is then the abandoned build's. If a
 * file's rows are refused, `output` stays empty and the file has the error. */
bool run_build(build_input *input, build_output *output);

void build_input_free(build_input *input);

#endif
