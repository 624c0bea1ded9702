/* The expression of a logical signature, such as (0|1)>2,2&3=0. */
#ifndef CLI_SCAN_EXPRESSION_H
#define CLI_SCAN_EXPRESSION_H

#include "base/chunk.h"

enum { SCAN_MOST_SUBSIGNATURES = 64 };

typedef struct {
    const char *fault;      /* NULL if it is well formed */
    uint32_t subsignatures; /* the highest number in it, plus one */
    uint32_t enough_sites;  /* no count beyond this changes the result */
    bool holds_without_sites;
} scan_expression_facts;

scan_expression_facts scan_examine_expression(hl_chunk expression);

/* `expression` is well formed, and `counts` has the sites of each subsignature. */
bool scan_expression_holds(hl_chunk expression, const uint32_t *counts);

#endif
