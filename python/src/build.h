/* A compilation that Ctrl-C can end. It works on copies of the caller's strings, so that a build
 * can be left to unwind by itself. */
#ifndef BUILD_H
#define BUILD_H

#include "string_list.h"

enum { PATTERNS, LABELS, ALLOWED, IGNORED, MAP_FROM, MAP_TO, LIST_COUNT };

typedef struct {
    string_list lists[LIST_COUNT];
    uint32_t flags, max_ignored;
    hayrake_wildcard_options wildcards; /* if its size is set, these are built and not a matcher */
} build_input;

/* One of the two is NULL. */
typedef struct {
    hayrake_matcher *matcher;
    hayrake_wildcards *wildcards;
} build_output;

/* Takes over the lists of `input` and leaves it zeroed. */
bool run_build(build_input *input, build_output *output);

void build_input_free(build_input *input);

#endif
