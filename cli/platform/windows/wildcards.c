/* POSIX's fnmatch without flags, on bytes, so that a glob means the same on every system. */
#include "platform/files.h"

#ifdef HR_WINDOWS
#include <ctype.h>
#include <string.h>

/* Takes a class such as [:digit:] if one is next, and notes whether it holds `byte`. */
static bool take_class(const char **at, uint8_t byte, bool *holds)
{
    static const struct {
        const char *name;
        int (*test)(int byte);
    } classes[] = {{"[:alnum:]", isalnum}, {"[:alpha:]", isalpha}, {"[:blank:]", isblank},
                   {"[:cntrl:]", iscntrl}, {"[:digit:]", isdigit}, {"[:graph:]", isgraph},
                   {"[:lower:]", islower}, {"[:print:]", isprint}, {"[:punct:]", ispunct},
                   {"[:space:]", isspace}, {"[:upper:]", isupper}, {"[:xdigit:]", isxdigit}};
    for (size_t i = 0; i < sizeof classes / sizeof *classes; i++) {
        size_t length = strlen(classes[i].name);
        if (strncmp(*at, classes[i].name, length) == 0) {
            *holds |= classes[i].test(byte) != 0;
            *at += length;
            return true;
        }
    }
    return false;
}

static uint8_t take_byte(const char **at)
{
    *at += (*at)[0] == '\\' && (*at)[1];
    return (uint8_t) * (*at)++;
}

/* Takes a set such as [!a-f] if one is next. A bracket that is never closed begins none. */
static bool take_set(const char **wildcards, uint8_t byte, bool *matches)
{
    if (**wildcards != '[')
        return false;
    bool negated = (*wildcards)[1] == '!' || (*wildcards)[1] == '^', holds = false;
    const char *first = *wildcards + 1 + negated, *at = first;
    while (*at && (*at != ']' || at == first)) {
        if (take_class(&at, byte, &holds))
            continue;
        uint8_t low = take_byte(&at), high = low;
        if (at[0] == '-' && at[1] && at[1] != ']') {
            at++;
            high = take_byte(&at);
        }
        holds |= low <= byte && byte <= high;
    }
    if (!*at)
        return false;
    *wildcards = at + 1;
    *matches = holds != negated;
    return true;
}

/* Takes the next item, which is no star, and tells whether it matches `byte`. */
static bool take_item(const char **wildcards, uint8_t byte)
{
    bool matches = **wildcards == '?';
    return take_set(wildcards, byte, &matches) ? matches : take_byte(wildcards) == byte || matches;
}

/* After a mismatch only the last star need take one more byte. */
bool cli_wildcards_match(const char *wildcards, const char *text)
{
    const char *after_star = NULL, *text_after_star = NULL;
    while (*text) {
        if (*wildcards == '*') {
            after_star = ++wildcards;
            text_after_star = text;
        } else if (*wildcards && take_item(&wildcards, (uint8_t)*text)) {
            text++;
        } else if (after_star) {
            wildcards = after_star;
            text = ++text_after_star;
        } else {
            return false;
        }
    }
    return wildcards[strspn(wildcards, "*")] == '\0';
}
#endif
