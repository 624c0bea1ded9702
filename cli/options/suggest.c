#include "options/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum { LONGEST_NAME = 32 };

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* The fewest insertions, deletions, changes and swaps of neighbours from one to the other. */
static size_t edit_distance(const char *typed, size_t typed_length, const char *name, size_t length)
{
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= typed_length; i++) {
        for (size_t j = 0; j <= length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            bool differ = tolower((unsigned char)typed[i - 1]) != name[j - 1];
            size_t best =
                smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + differ);
            if (i > 1 && j > 1 && typed[i - 1] == name[j - 2] && typed[i - 2] == name[j - 1])
                best = smaller(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[typed_length][length];
}

void cli_offer_name(cli_suggestion *suggestion, const char *name)
{
    size_t length = strlen(name), typed_length = suggestion->length;
    if (length > LONGEST_NAME || typed_length > LONGEST_NAME)
        return;
    size_t distance = edit_distance(suggestion->typed, typed_length, name, length);
    bool part_of_name = false;
    for (size_t at = 0; typed_length >= 3 && at + typed_length <= length; at++)
        part_of_name |= memcmp(name + at, suggestion->typed, typed_length) == 0;
    if (!part_of_name && distance > (typed_length + 2) / 3)
        return;
    if (!suggestion->nearest || distance < suggestion->distance) {
        suggestion->nearest = name;
        suggestion->distance = distance;
    }
}
