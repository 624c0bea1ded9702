/* Finds the name that a mistyped one was meant to be. */
#ifndef CLI_SUGGEST_H
#define CLI_SUGGEST_H

#include <stddef.h>

/* Set `typed` and `length`, offer every name, and read `nearest`: NULL if none was close. */
typedef struct {
    const char *typed;
    size_t length;
    const char *nearest;
    size_t distance;
} cli_suggestion;

void cli_offer_name(cli_suggestion *suggestion, const char *name);

#endif
