#include "collect.h"

#include "require.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void match_list_add(match_list *list, hayrake_match match)
{
    match_list_collect(&match, 1, list);
}

int match_list_collect(const hayrake_match *matches, size_t count, void *list)
{
    match_list *to = list;
    to->items = checked_reserve(to->items, &to->capacity, to->count + count, sizeof *matches);
    if (count)
        memcpy(to->items + to->count, matches, count * sizeof *matches);
    to->count += count;
    return 0;
}

static void print_match(const char *title, const match_list *list, size_t index)
{
    fprintf(stderr, "  %s (%zu in all): ", title, list->count);
    if (index >= list->count) {
        fputs("nothing more\n", stderr);
        return;
    }
    hayrake_match match = list->items[index];
    fprintf(stderr, "start %" PRIu64 ", length %" PRIu32 ", pattern %" PRIu32 "\n", match.start,
            match.length, match.pattern);
}

bool match_list_equal(const match_list *expected, const match_list *actual)
{
    size_t same = 0;
    while (same < expected->count && same < actual->count &&
           memcmp(&expected->items[same], &actual->items[same], sizeof(hayrake_match)) == 0)
        same++;
    if (same == expected->count && same == actual->count)
        return true;
    fprintf(stderr, "match %zu differs\n", same);
    print_match("expected", expected, same);
    print_match("actual", actual, same);
    return false;
}

void match_list_free(match_list *list)
{
    free(list->items);
    *list = (match_list){0};
}

int byte_list_collect(const void *bytes, size_t length, void *list)
{
    byte_list *to = list;
    to->bytes = checked_reserve(to->bytes, &to->capacity, to->length + length + 1, 1);
    if (length)
        memcpy(to->bytes + to->length, bytes, length);
    to->length += length;
    to->bytes[to->length] = '\0';
    return 0;
}

void byte_list_free(byte_list *list)
{
    free(list->bytes);
    *list = (byte_list){0};
}

void string_list_add(string_list *list, const void *bytes, size_t length)
{
    size_t needed = list->count + 1, item_capacity = list->capacity;
    list->items = checked_reserve(list->items, &item_capacity, needed, sizeof *list->items);
    list->lengths = checked_reserve(list->lengths, &list->capacity, needed, sizeof *list->lengths);
    char *copy = checked_calloc(length, 1);
    if (length)
        memcpy(copy, bytes, length);
    list->items[list->count] = copy;
    list->lengths[list->count++] = length;
}

hayrake_matcher *string_list_compile(const string_list *list, const hayrake_options *options)
{
    hayrake_matcher *matcher = NULL;
    hayrake_error error = {0};
    if (hayrake_compile(list->items, list->lengths, list->count, options, &matcher, &error))
        require_failed(error.message, __FILE__, __LINE__);
    return matcher;
}

void string_list_free(string_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free((void *)list->items[i]);
    free(list->items);
    free(list->lengths);
    *list = (string_list){0};
}
