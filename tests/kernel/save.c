/* Writes saved matchers of many shapes to standard output. Every CPU must write the same bytes. */
#include "../core/families.h"
#include "support/require.h"

#include <stdio.h>

enum { ROUNDS = 4 };

static int write_out(const void *bytes, size_t length, void *file)
{
    return fwrite(bytes, 1, length, file) != length;
}

int main(void)
{
    for (size_t i = 0; i < FAMILY_COUNT * ROUNDS; i++) {
        sample drawn = families[i / ROUNDS].draw(i, &(test_rng){i});
        hayrake_options options = {.size = sizeof options};
        options.flags = i % ROUNDS ? 0 : HAYRAKE_IGNORE_CASE | HAYRAKE_NORMALIZE;
        hayrake_matcher *matcher = string_list_compile(&drawn.patterns, &options);
        REQUIRE(hayrake_save(matcher, write_out, stdout) == HAYRAKE_OK);
        hayrake_free(matcher);
        sample_free(&drawn);
    }
    return fflush(stdout) != 0;
}
