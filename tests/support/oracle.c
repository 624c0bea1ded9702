#include "oracle.h"

#include "require.h"

#include <stdlib.h>
#include <string.h>

#define COMPARE(left, right) (((left) > (right)) - ((left) < (right)))

typedef int (*comparison)(const void *, const void *);

static int by_start_then_end(const void *left, const void *right)
{
    const hayrake_match *a = left, *b = right;
    if (a->start != b->start)
        return COMPARE(a->start, b->start);
    return a->length != b->length ? COMPARE(a->length, b->length) : COMPARE(a->pattern, b->pattern);
}

static int by_start_then_longest(const void *left, const void *right)
{
    const hayrake_match *a = left, *b = right;
    if (a->start == b->start && a->length != b->length)
        return COMPARE(b->length, a->length);
    return by_start_then_end(a, b);
}

static int by_start_then_id(const void *left, const void *right)
{
    const hayrake_match *a = left, *b = right;
    if (a->start == b->start && a->pattern != b->pattern)
        return COMPARE(a->pattern, b->pattern);
    return by_start_then_end(a, b);
}

static int by_end_then_longest(const void *left, const void *right)
{
    const hayrake_match *a = left, *b = right;
    int order = COMPARE(a->start + a->length, b->start + b->length);
    return order ? order : by_start_then_end(a, b);
}

static void sort_matches(match_list *list, comparison order)
{
    for (size_t i = 1; i < list->count; i++) {
        if (order(&list->items[i - 1], &list->items[i]) > 0) {
            qsort(list->items, list->count, sizeof *list->items, order);
            return;
        }
    }
}

match_list oracle_select(const match_list *candidates, hayrake_mode mode)
{
    static const comparison preference[] = {
        [HAYRAKE_ALL] = by_start_then_end,
        [HAYRAKE_LONGEST] = by_start_then_longest,
        [HAYRAKE_FIRST] = by_start_then_id,
        [HAYRAKE_EARLIEST] = by_end_then_longest,
    };
    match_list list = {0};
    match_list_collect(candidates->items, candidates->count, &list);
    sort_matches(&list, preference[mode]);
    if (mode == HAYRAKE_ALL)
        return list;

    size_t kept = 0;
    uint64_t resume = 0;
    for (size_t i = 0; i < list.count; i++) {
        hayrake_match match = list.items[i];
        if (match.start >= resume) {
            list.items[kept++] = match;
            resume = match.start + match.length;
        }
    }
    list.count = kept;
    return list;
}

match_list oracle_occurrences(const string_list *patterns, const void *text, size_t length)
{
    const char *bytes = text;
    match_list found = {0};
    for (size_t start = 0; start < length; start++) {
        for (uint32_t id = 0; id < patterns->count; id++) {
            const char *pattern = patterns->items[id];
            size_t size = patterns->lengths[id];
            if (size <= length - start && pattern[0] == bytes[start] &&
                memcmp(pattern, bytes + start, size) == 0)
                match_list_add(&found, (hayrake_match){start, (uint32_t)size, id});
        }
    }
    sort_matches(&found, by_start_then_end);
    return found;
}

typedef struct {
    const unsigned char *bytes;
    size_t length;
    uint32_t id;
} entry;

static int by_bytes_then_id(const void *left, const void *right)
{
    const entry *a = left, *b = right;
    int order = memcmp(a->bytes, b->bytes, a->length < b->length ? a->length : b->length);
    if (order)
        return order;
    return a->length != b->length ? COMPARE(a->length, b->length) : COMPARE(a->id, b->id);
}

static entry *sorted_entries(const string_list *patterns)
{
    entry *entries = checked_calloc(patterns->count, sizeof *entries);
    for (uint32_t id = 0; id < patterns->count; id++)
        entries[id] = (entry){(const void *)patterns->items[id], patterns->lengths[id], id};
    qsort(entries, patterns->count, sizeof *entries, by_bytes_then_id);
    return entries;
}

uint32_t *oracle_byte_order(const string_list *patterns)
{
    entry *entries = sorted_entries(patterns);
    uint32_t *ids = checked_calloc(patterns->count, sizeof *ids);
    for (size_t i = 0; i < patterns->count; i++)
        ids[i] = entries[i].id;
    free(entries);
    return ids;
}

/* The first of the entries [low, high), which agree before `depth`, with at least `byte` there. */
static const entry *first_from(const entry *low, const entry *high, size_t depth, unsigned byte)
{
    while (low < high) {
        const entry *middle = low + (high - low) / 2;
        if (middle->bytes[depth] < byte)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

match_list oracle_occurrences_by_search(const string_list *patterns, const void *text,
                                        size_t length)
{
    const unsigned char *bytes = text;
    entry *entries = sorted_entries(patterns);
    match_list found = {0};
    for (size_t start = 0; start < length; start++) {
        const entry *low = entries, *high = entries + patterns->count;
        for (size_t depth = 0; low < high && depth < length - start; depth++) {
            low = first_from(low, high, depth, bytes[start + depth]);
            high = first_from(low, high, depth, bytes[start + depth] + 1u);
            for (; low < high && low->length == depth + 1; low++)
                match_list_add(&found, (hayrake_match){start, (uint32_t)low->length, low->id});
        }
    }
    free(entries);
    return found;
}
