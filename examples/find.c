/* Finds the words named on the command line in standard input, which may be of any size.
 *
 *     cc find.c $(pkg-config --cflags --libs hayrake) -o find
 *     ./find hay rake < story.txt */
#include <hayrake.h>

#include <inttypes.h>
#include <stdio.h>

static int print_matches(const hayrake_match *matches, size_t count, void *context)
{
    char **words = context;
    for (size_t i = 0; i < count; i++)
        printf("%" PRIu64 " %s\n", matches[i].start, words[matches[i].pattern]);
    return 0;
}

/* A match that spans two chunks is found like any other. */
static hayrake_status search_input(hayrake_scanner *scanner, char **words)
{
    char chunk[1 << 16];
    size_t length;
    hayrake_status status = hayrake_begin_find(scanner, HAYRAKE_ALL, print_matches, words);
    while (status == HAYRAKE_OK && (length = fread(chunk, 1, sizeof chunk, stdin)) > 0)
        status = hayrake_feed(scanner, chunk, length);
    if (ferror(stdin))
        return HAYRAKE_ERROR_SYSTEM;
    return status == HAYRAKE_OK ? hayrake_finish(scanner, NULL, 0) : status;
}

int main(int argc, char **argv)
{
    char **words = argv + 1;
    hayrake_matcher *matcher = NULL;
    hayrake_scanner *scanner = NULL;
    hayrake_error error = {0};

    hayrake_status status =
        hayrake_compile((const char *const *)words, NULL, (size_t)argc - 1, NULL, &matcher, &error);
    if (status == HAYRAKE_OK)
        status = hayrake_scanner_new(matcher, NULL, &scanner, &error);
    if (status == HAYRAKE_OK)
        status = search_input(scanner, words);
    if (status != HAYRAKE_OK)
        fprintf(stderr, "find: %s\n", error.status ? error.message : hayrake_status_text(status));

    hayrake_scanner_free(scanner);
    hayrake_free(matcher);
    return status != HAYRAKE_OK;
}
