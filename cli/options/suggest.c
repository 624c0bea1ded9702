#include "options/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum { LONGEST_NAME = 32 };

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* The fewest insertions, deletions, changes and swaps of neighbours that turn one into the other.
 */
static size_t edit_distance(const char *word, size_t word_length, const char *name, size_t length)
{
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= word_length; i++) {
        for (size_t j = 0; j <= length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            bool differ = tolower((unsigned char)word[i - 1]) != name[j - 1];
            size_t best =
                smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + differ);
            if (i > 1 && j > 1 && word[i - 1] == name[j - 2] && word[i - 2] == name[j - 1])
                best = smaller(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[word_length][length];
}

void cli_offer_name(cli_suggestion *suggestion, const char *name)
{
    size_t length = strlen(name), typed = suggestion->length;
    if (length > LONGEST_NAME || typed > LONGEST_NAME)
        return;
    size_t distance = edit_distance(suggestion->word, typed, name, length);
    bool part_of_name = typed >= 3 && memmem(name, length, suggestion->word, typed);
    if (!part_of_name && distance > (typed + 2) / 3)
        return;
    if (!suggestion->nearest || distance < suggestion->distance) {
        suggestion->nearest = name;
        suggestion->distance = distance;
    }
}
