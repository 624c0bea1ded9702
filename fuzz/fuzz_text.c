/* Options for human text, in every job and mode and with random cuts, against the reference.
 *
 * The input is two bytes of options, one of seed, and lines. The last line is the text. Each of the
 * others is a pattern, or an allowed phrase if it begins with `!`. */
#include "text/trial.h"

#include <string.h>

enum { HEADER = 3, MAX_KEYS = 12, MAX_INPUT = 600 /* the reference is quadratic */ };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < HEADER || size > MAX_INPUT)
        return 0;
    test_rng rng = {data[2]};
    recipe source = trial_recipe((data[0] + 256U * data[1]) % TRIAL_OPTION_SETS, &rng);
    const char *line = (const char *)data + HEADER;
    const char *end = (const char *)data + size;
    for (int keys = 0; keys < MAX_KEYS; keys++) {
        const char *line_end = memchr(line, '\n', (size_t)(end - line));
        if (!line_end)
            break;
        bool allowed = *line == '!';
        line += allowed;
        trial_add_key(&source, allowed ? &source.allowed : &source.patterns, line,
                      (size_t)(line_end - line));
        line = line_end + 1;
    }
    trial_run(&source, line, (size_t)(end - line), &rng);
    recipe_free(&source);
    return 0;
}
