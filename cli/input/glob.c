#include "input/glob.h"

#include "base/memory.h"
#include "platform/files.h"

#include <stdlib.h>
#include <string.h>

/* Matches part by part, where a part that is "**" also stands for any number of folders. */
static bool path_matches(const char *glob, const char *path)
{
    size_t glob_part = strcspn(glob, "/"), path_part = strcspn(path, "/");
    const char *deeper = path[path_part] ? path + path_part + 1 : NULL;
    if (glob_part == 2 && strncmp(glob, "**", 2) == 0)
        return !glob[2] || path_matches(glob + 3, path) || (deeper && path_matches(glob, deeper));

    char *pattern = cli_format("%.*s", (int)glob_part, glob);
    char *name = cli_format("%.*s", (int)path_part, path);
    bool matches = cli_wildcards_match(pattern, name);
    free(pattern);
    free(name);
    if (!glob[glob_part] || !glob[glob_part + 1])
        return matches && !deeper;
    return matches && deeper && path_matches(glob + glob_part + 1, deeper);
}

static bool plain_glob_matches(const char *glob, const char *path, const char *inner, bool folder)
{
    const char *slash = strchr(glob, '/');
    if (slash && glob[strlen(glob) - 1] == '/' && !folder)
        return false;
    if (!slash || !slash[1])
        return path_matches(glob, cli_last_name(path));
    return path_matches(glob + (slash == glob), inner) || path_matches(glob, path);
}

/* Up to the first comma or closing brace that no backslash precedes. */
static size_t choice_length(const char *choice)
{
    size_t length = 0;
    while (choice[length] != ',' && choice[length] != '}')
        length += choice[length] == '\\' ? 2 : 1;
    return length;
}

/* Tries each choice of an innermost {a,b} in turn. */
static bool glob_matches(const char *glob, const char *path, const char *inner, bool folder)
{
    const char *opening = NULL, *closing = glob;
    for (; *closing && !(opening && *closing == '}'); closing++) {
        if (*closing == '{')
            opening = closing;
        else if (*closing == '\\' && closing[1])
            closing++;
    }
    if (!opening || !*closing)
        return plain_glob_matches(glob, path, inner, folder);

    bool matches = false;
    for (const char *choice = opening + 1; choice <= closing && !matches;) {
        size_t length = choice_length(choice);
        char *chosen =
            cli_format("%.*s%.*s%s", (int)(opening - glob), glob, (int)length, choice, closing + 1);
        matches = glob_matches(chosen, path, inner, folder);
        free(chosen);
        choice += length + 1;
    }
    return matches;
}

bool cli_globs_allow(cli_texts globs, const char *path, const char *inner, bool folder)
{
    bool choosing = false;
    for (size_t i = globs.count; i-- > 0;) {
        bool excludes = globs.items[i][0] == '!';
        if (glob_matches(globs.items[i] + excludes, path, inner, folder))
            return !excludes;
        choosing |= !excludes;
    }
    return folder || !choosing;
}
