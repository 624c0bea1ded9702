/* A hash set of real paths. A file's number would not do: rewriting gives it a new one. */
#include "rewrite/visited.h"

#include "base/memory.h"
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

bool rewrite_is_first_visit(const char *path)
{
    static path_set visited;
    static hr_mutex lock = HR_MUTEX_INITIALIZER;
    char *real = cli_real_path(path);
    if (!real)
        return true;
    hr_mutex_lock(&lock);
    while (visited.capacity < 2 * (visited.count + 1))
        grow(&visited);
    char **slot = slot_of(&visited, real);
    bool first = !*slot;
    if (first) {
        *slot = real;
        visited.count++;
    } else {
        free(real);
    }
    hr_mutex_unlock(&lock);
    return first;
}
