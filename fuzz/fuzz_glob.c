/* A line with a glob and then a path. A glob and its negation never both take a file, a glob in
 * braces means what it means alone, and a path with its special characters escaped matches itself.
 */
#include "input/glob.h"
#include "output/output.h"
#include "support/require.h"

#include <stdlib.h>

/* The choices of several pairs of braces multiply, as they do in a shell. */
enum { LONGEST_INPUT = 48 };

static bool takes(const char *glob, const char *path, bool folder)
{
    return cli_globs_allow((cli_texts){&glob, 1}, path, strchr(path, '/') + 1, folder);
}

static void check_glob(const char *glob, const char *path)
{
    char *negated = cli_format("!%s", glob), *braced = cli_format("{%s}", glob);
    bool taken = takes(glob, path, false);
    if (*glob != '!') {
        REQUIRE(takes(negated, path, false) != taken);
        REQUIRE(takes(glob, path, true));
        REQUIRE(strpbrk(glob, "{,}\\") || takes(braced, path, false) == taken);
    }
    free(negated);
    free(braced);
}

static void check_literal(const char *path)
{
    cli_output glob = {0};
    for (const char *at = path; *at; at++) {
        cli_put_text(&glob, strchr("*?[{}\\", *at) ? "\\" : "");
        cli_put_char(&glob, *at);
    }
    cli_put_char(&glob, '\0');
    REQUIRE(hl_ends_with(hl_chunk_of(path), "/") || takes(glob.start, path, false));
    cli_output_free(&glob);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0 || size > LONGEST_INPUT)
        return 0;
    char *glob = memcpy(cli_allocate(size + 1, 1), data, size);
    char *feed = strchr(glob, '\n');
    if (feed) {
        *feed = '\0';
        char *path = cli_format("top/%s", feed + 1);
        check_glob(glob, path);
        check_literal(path);
        free(path);
    }
    free(glob);
    return 0;
}
