/* Small operations on bytes that lie elsewhere. */
#ifndef HL_CHUNK_H
#define HL_CHUNK_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    const char *bytes;
    size_t length;
} hl_chunk;

static inline hl_chunk hl_chunk_of(const char *text)
{
    return (hl_chunk){text, strlen(text)};
}

static inline hl_chunk hl_between(const char *start, const char *end)
{
    return (hl_chunk){start, (size_t)(end - start)};
}

/* At most `length` bytes. */
static inline hl_chunk hl_first(hl_chunk text, size_t length)
{
    return (hl_chunk){text.bytes, length < text.length ? length : text.length};
}

static inline hl_chunk hl_after(hl_chunk text, size_t length)
{
    return (hl_chunk){text.bytes + length, text.length - length};
}

static inline bool hl_same(hl_chunk a, hl_chunk b)
{
    return a.length == b.length && (a.length == 0 || memcmp(a.bytes, b.bytes, a.length) == 0);
}

static inline bool hl_is(hl_chunk text, const char *other)
{
    return hl_same(text, hl_chunk_of(other));
}

/* Of ASCII, whatever the locale. */
static inline char hl_lower(char byte)
{
    return (char)(byte >= 'A' && byte <= 'Z' ? byte | 0x20 : byte);
}

static inline bool hl_same_in_any_case(hl_chunk text, const char *other)
{
    for (size_t at = 0; at < text.length; at++)
        if (!other[at] || hl_lower(text.bytes[at]) != hl_lower(other[at]))
            return false;
    return !other[text.length];
}

static inline bool hl_starts_with(hl_chunk text, const char *prefix)
{
    return hl_is(hl_first(text, strlen(prefix)), prefix);
}

static inline bool hl_ends_with(hl_chunk text, const char *suffix)
{
    size_t length = strlen(suffix);
    return text.length >= length && memcmp(text.bytes + text.length - length, suffix, length) == 0;
}

static inline bool hl_holds(hl_chunk text, char byte)
{
    return text.length > 0 && memchr(text.bytes, byte, text.length) != NULL;
}

/* The offset of the first `part`, which is short and not empty; or else the length of `text`. */
static inline size_t hl_find(hl_chunk text, const char *part)
{
    for (size_t at = 0; at < text.length; at++) {
        const char *first = memchr(text.bytes + at, *part, text.length - at);
        if (!first)
            break;
        at = (size_t)(first - text.bytes);
        if (!part[1] || hl_starts_with(hl_after(text, at), part))
            return at;
    }
    return text.length;
}

static inline bool hl_mentions(hl_chunk text, const char *part)
{
    return hl_find(text, part) < text.length;
}

/* Takes off `*rest` what precedes the first `separator`, and the separator too. */
static inline hl_chunk hl_take_until(hl_chunk *rest, const char *separator)
{
    hl_chunk taken = hl_first(*rest, hl_find(*rest, separator));
    *rest = hl_after(*rest, hl_first(*rest, taken.length + strlen(separator)).length);
    return taken;
}

/* At most 60 bytes, without half of a UTF-8 character. */
static inline int hl_excerpt_length(hl_chunk text)
{
    size_t length = hl_first(text, 60).length;
    while (length > 57 && length < text.length && (text.bytes[length] & 0xc0) == 0x80)
        length--;
    return (int)length;
}

/* The two arguments of "%.*s" that quote the start of `text` in a message. */
#define HL_EXCERPT(text) hl_excerpt_length(text), (text).bytes

#endif
