#include "input/walk.h"

#include "base/memory.h"
#include "input/glob.h"
#include "options/common.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    char *path; /* ends with a slash */
    struct dirent **entries;
    int count, next;
} open_folder;

struct cli_walk {
    cli_texts operands;
    size_t next_operand;
    open_folder *stack; /* the operand first */
    size_t depth, capacity;
};

static bool is_folder(const char *path)
{
    struct stat status;
    return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool cli_several_inputs(cli_texts operands)
{
    return operands.count > 1 || (operands.count == 1 && is_folder(operands.items[0]));
}

static int is_child(const struct dirent *entry)
{
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

static int by_name(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool enter(cli_walk *walk, const char *path)
{
    open_folder folder = {0};
    folder.count = scandir(path, &folder.entries, is_child, by_name);
    if (folder.count < 0)
        return false;
    folder.path = cli_format("%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/");
    walk->stack = cli_grow(walk->stack, &walk->capacity, walk->depth + 1, sizeof *walk->stack);
    walk->stack[walk->depth++] = folder;
    return true;
}

static void leave(cli_walk *walk)
{
    open_folder *folder = &walk->stack[--walk->depth];
    for (int i = 0; i < folder->count; i++)
        free(folder->entries[i]);
    free(folder->entries);
    free(folder->path);
}

/* An entry that cannot be examined counts as a file, so that opening it reports the reason. */
static unsigned entry_type(const struct dirent *entry, const char *path)
{
    struct stat status;
    if (entry->d_type != DT_UNKNOWN)
        return entry->d_type;
    return lstat(path, &status) == 0 ? IFTODT(status.st_mode) : DT_REG;
}

/* Takes one step in the innermost folder, and gives a path if that step found an input. */
static char *step(cli_walk *walk)
{
    open_folder *folder = &walk->stack[walk->depth - 1];
    if (folder->next == folder->count) {
        leave(walk);
        return NULL;
    }
    const struct dirent *entry = folder->entries[folder->next++];
    char *path = cli_format("%s%s", folder->path, entry->d_name);
    unsigned type = entry_type(entry, path);
    if ((type == DT_REG || type == DT_DIR) &&
        cli_globs_allow(cli_globs(), path, path + strlen(walk->stack[0].path), type == DT_DIR) &&
        (type == DT_REG || !enter(walk, path)))
        return path;
    free(path);
    return NULL;
}

cli_walk *cli_walk_new(cli_texts operands)
{
    static const char *standard_input[] = {"-"};
    cli_walk *walk = cli_allocate(1, sizeof *walk);
    walk->operands = operands.count > 0 ? operands : (cli_texts){standard_input, 1};
    return walk;
}

char *cli_walk_next(cli_walk *walk)
{
    for (;;) {
        while (walk->depth > 0) {
            char *path = step(walk);
            if (path)
                return path;
        }
        if (walk->next_operand == walk->operands.count)
            return NULL;
        const char *operand = walk->operands.items[walk->next_operand++];
        if (!is_folder(operand) || !enter(walk, operand))
            return cli_format("%s", operand);
    }
}

void cli_walk_free(cli_walk *walk)
{
    while (walk->depth > 0)
        leave(walk);
    free(walk->stack);
    free(walk);
}
