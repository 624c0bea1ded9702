/* A hash set of real paths. A file's number would not do: each of its hard links is rewritten. */
#include "rewrite/distinct.h"

#include "base/memory.h"
#include "input/paths.h"
#include "platform/files.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    char **slots; /* at most half are in use */
    size_t capacity, count;
} path_set;

/* The slot that holds `path`, or the empty one where it belongs. The hash is FNV-1a. */
static char **slot_of(const path_set *set, const char *path)
{
    uint32_t hash = 2166136261u;
    for (const char *at = path; *at; at++)
        hash = (hash ^ (uint8_t)*at) * 16777619u;
    size_t slot = hash % set->capacity;
    while (set->slots[slot] && strcmp(set->slots[slot], path) != 0)
        slot = (slot + 1) % set->capacity;
    return &set->slots[slot];
}

static void grow(path_set *set)
{
    path_set larger = {.capacity = 2 * set->capacity + 1, .count = set->count};
    larger.slots = (char **)cli_allocate(larger.capacity, sizeof *larger.slots);
    for (size_t i = 0; i < set->capacity; i++)
        if (set->slots[i])
            *slot_of(&larger, set->slots[i]) = set->slots[i];
    free((void *)set->slots);
    *set = larger;
}

/* False if the set had the file. What cannot be examined counts as new, so that opening it reports
 * why. */
static bool add_file(path_set *set, const char *path)
{
    char *real = cli_real_path(path);
    if (!real)
        return true;
    while (set->capacity < 2 * (set->count + 1))
        grow(set);
    char **slot = slot_of(set, real);
    if (*slot) {
        free(real);
        return false;
    }
    *slot = real;
    set->count++;
    return true;
}

cli_texts rewrite_distinct_files(cli_texts operands)
{
    path_set seen = {0};
    cli_texts files = {0};
    size_t capacity = 0;
    cli_paths *paths = cli_paths_new(operands, (cli_path_rules){0});
    for (char *path; (path = cli_paths_next(paths));) {
        if (!add_file(&seen, path)) {
            free(path);
            continue;
        }
        files.items = (const char **)cli_grow((void *)files.items, &capacity, files.count + 1,
                                              sizeof *files.items);
        files.items[files.count++] = path;
    }
    cli_paths_free(paths);
    for (size_t i = 0; i < seen.capacity; i++)
        free(seen.slots[i]);
    free((void *)seen.slots);
    return files;
}
