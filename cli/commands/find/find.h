/* The two ways in which `find` prints: records for programs, and excerpts for people. */
#ifndef CLI_FIND_H
#define CLI_FIND_H

#include "input/patterns/patterns.h"
#include "search/driver.h"

typedef struct {
    const cli_patterns *patterns;
    hayrake_mode mode;
    bool with_path, characters, json, colored;
    bool found; /* the result */
} find_job;

/* The context of each is a find_job. */
extern const cli_search find_records, find_excerpts;

#endif
