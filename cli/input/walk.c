#include "input/walk.h"

#include "options/common.h"
#include "report.h"

#include <dirent.h>
#include <fnmatch.h>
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

/* As fnmatch on paths, where a part that is "**" also stands for any number of folders. */
static bool path_matches(const char *glob, const char *path)
{
    size_t glob_part = strcspn(glob, "/"), path_part = strcspn(path, "/");
    const char *deeper = path[path_part] ? path + path_part + 1 : NULL;
    if (glob_part == 2 && strncmp(glob, "**", 2) == 0)
        return !glob[2] || path_matches(glob + 3, path) || (deeper && path_matches(glob, deeper));

    char *pattern = cli_format("%.*s", (int)glob_part, glob);
    char *name = cli_format("%.*s", (int)path_part, path);
    bool matches = fnmatch(pattern, name, 0) == 0;
    free(pattern);
    free(name);
    if (!glob[glob_part] || !glob[glob_part + 1])
        return matches && !deeper;
    return matches && deeper && path_matches(glob + glob_part + 1, deeper);
}

/* `path` is as it will be printed, and `inner` is its part below the operand. */
static bool glob_matches(const char *glob, const char *path, const char *inner, bool folder)
{
    const char *slash = strchr(glob, '/');
    if (slash && glob[strlen(glob) - 1] == '/' && !folder)
        return false;
    if (!slash || !slash[1])
        return path_matches(glob, strrchr(path, '/') + 1);
    return path_matches(glob + (slash == glob), inner) || path_matches(glob, path);
}

/* The last glob that matches decides. If none does, a file is taken unless a glob chooses files. */
static bool is_wanted(const char *path, const char *inner, bool folder)
{
    cli_texts globs = cli_globs();
    bool choosing = false;
    for (size_t i = globs.count; i-- > 0;) {
        bool excludes = globs.items[i][0] == '!';
        if (glob_matches(globs.items[i] + excludes, path, inner, folder))
            return !excludes;
        choosing |= !excludes;
    }
    return folder || !choosing;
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
        is_wanted(path, path + strlen(walk->stack[0].path), type == DT_DIR) &&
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
