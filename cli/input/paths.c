#include "input/paths.h"

#include "base/memory.h"
#include "input/glob.h"
#include "options/common.h"
#include "platform/files.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    char *name;
    hr_file_kind kind;
} entry;

typedef struct {
    char *path;          /* empty, or ends with a separator */
    hr_file_facts facts; /* only where links are followed */
    entry *entries;
    size_t count, capacity, next;
} open_folder;

struct cli_paths {
    cli_texts operands;
    cli_path_rules rules;
    size_t next_operand;
    open_folder *stack; /* the operand first */
    size_t depth, capacity;
};

static bool is_standard_input(const char *operand)
{
    return strcmp(operand, "-") == 0;
}

/* Follows links. What cannot be examined counts as a file, so that opening it reports why. */
static hr_file_kind kind_of(const char *path)
{
    hr_file_facts facts;
    return !is_standard_input(path) && hr_path_describe(path, &facts) == 0 ? facts.kind
                                                                           : HR_REGULAR_FILE;
}

static void add_entry(const char *name, hr_file_kind kind, void *context)
{
    open_folder *folder = context;
    folder->entries =
        cli_grow(folder->entries, &folder->capacity, folder->count + 1, sizeof(entry));
    folder->entries[folder->count++] = (entry){cli_format("%s", name), kind};
}

static int by_name(const void *a, const void *b)
{
    return strcmp(((const entry *)a)->name, ((const entry *)b)->name);
}

static void free_folder(open_folder *folder)
{
    for (size_t i = 0; i < folder->count; i++)
        free(folder->entries[i].name);
    free(folder->entries);
    free(folder->path);
}

static bool is_open(const cli_paths *paths, const hr_file_facts *facts)
{
    for (size_t i = 0; i < paths->depth; i++)
        if (hr_same_file(&paths->stack[i].facts, facts))
            return true;
    return false;
}

static void push(cli_paths *paths, open_folder folder)
{
    if (folder.count > 1)
        qsort(folder.entries, folder.count, sizeof(entry), by_name);
    paths->stack = cli_grow(paths->stack, &paths->capacity, paths->depth + 1, sizeof folder);
    paths->stack[paths->depth++] = folder;
}

/* What an operand's wildcards match is like a folder with just those entries. False if that is
 * nothing, so that the operand is reported as missing. */
static bool enter_matches(cli_paths *paths, const char *operand)
{
    open_folder folder = {0};
    if (!cli_expand_wildcards(operand, add_entry, &folder) || folder.count == 0) {
        free_folder(&folder);
        return false;
    }
    folder.path = cli_format("%.*s", (int)(cli_last_name(operand) - operand), operand);
    push(paths, folder);
    return true;
}

/* False if the folder cannot be listed. */
static bool enter(cli_paths *paths, const char *path)
{
    open_folder folder = {0};
    if (paths->rules.follows_links && hr_path_describe(path, &folder.facts) == 0 &&
        is_open(paths, &folder.facts)) {
        if (!paths->rules.keeps_quiet)
            cli_warn("%s: leads back to a folder above it, so it is passed over", path);
        return true;
    }
    if (cli_list_folder(path, add_entry, &folder) != 0) {
        free_folder(&folder);
        return false;
    }
    folder.path = cli_format("%s%s", path, cli_is_separator(path[strlen(path) - 1]) ? "" : "/");
    push(paths, folder);
    return true;
}

/* Whether `found` is an input. A folder that is wanted is entered instead. */
static bool take_or_enter(cli_paths *paths, cli_path found)
{
    if (paths->rules.takes && !paths->rules.takes(found))
        return false;
    return found.kind != HR_FOLDER || paths->rules.stays_outside || !enter(paths, found.path);
}

/* Settles the kind of what a listing has as neither file nor folder. False if it is passed over. */
static bool admit_special(const cli_path_rules *rules, cli_path *found)
{
    if (rules->follows_links)
        found->kind = kind_of(found->path);
    else if (!rules->reads_devices || cli_is_link(found->path))
        return false;
    return found->kind != HR_PIPE_OR_DEVICE || rules->reads_devices;
}

/* Takes one step in the innermost folder, and gives a path if that step found an input. */
static char *step(cli_paths *paths)
{
    open_folder *folder = &paths->stack[paths->depth - 1];
    if (folder->next == folder->count) {
        free_folder(&paths->stack[--paths->depth]);
        return NULL;
    }
    entry next = folder->entries[folder->next++];
    char *path = cli_format("%s%s", folder->path, next.name);
    const char *below_operand = path + strlen(paths->stack[0].path);
    cli_path found = {path, next.name, next.kind};
    if ((found.kind != HR_PIPE_OR_DEVICE || admit_special(&paths->rules, &found)) &&
        cli_globs_allow(cli_globs(), path, below_operand, found.kind == HR_FOLDER) &&
        take_or_enter(paths, found))
        return path;
    free(path);
    return NULL;
}

cli_paths *cli_paths_new(cli_texts operands, cli_path_rules rules)
{
    static const char *standard_input[] = {"-"};
    cli_paths *paths = cli_allocate(1, sizeof *paths);
    paths->operands = operands.count > 0 ? operands : (cli_texts){standard_input, 1};
    paths->rules = rules;
    return paths;
}

char *cli_paths_next(cli_paths *paths)
{
    for (;;) {
        while (paths->depth > 0) {
            char *path = step(paths);
            if (path)
                return path;
        }
        if (paths->next_operand == paths->operands.count)
            return NULL;
        const char *operand = paths->operands.items[paths->next_operand++];
        if (enter_matches(paths, operand))
            continue;
        if (is_standard_input(operand) ||
            take_or_enter(paths, (cli_path){operand, NULL, kind_of(operand)}))
            return cli_format("%s", operand);
    }
}

void cli_paths_free(cli_paths *paths)
{
    while (paths->depth > 0)
        free_folder(&paths->stack[--paths->depth]);
    free(paths->stack);
    free(paths);
}

/* A folder counts as several. */
static void count_entry(const char *name, hr_file_kind kind, void *count)
{
    (void)name;
    *(size_t *)count += kind == HR_FOLDER ? 2 : 1;
}

bool cli_several_inputs(cli_texts operands)
{
    size_t count = 0;
    if (operands.count != 1)
        return operands.count > 1;
    if (!cli_expand_wildcards(operands.items[0], count_entry, &count))
        count_entry(operands.items[0], kind_of(operands.items[0]), &count);
    return count > 1;
}

uint64_t cli_total_size(cli_texts operands)
{
    hr_file_facts facts;
    if (operands.count == 0)
        return hr_file_describe(CLI_STDIN, &facts) == 0 && facts.kind == HR_REGULAR_FILE
                   ? facts.length
                   : 0;
    uint64_t total = 0;
    for (size_t i = 0; i < operands.count; i++) {
        if (hr_path_describe(operands.items[i], &facts) != 0 || facts.kind != HR_REGULAR_FILE)
            return 0;
        total += facts.length;
    }
    return total;
}
