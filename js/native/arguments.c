#include "arguments.h"

#define NO_STRING SIZE_MAX

static struct {
    buffer bytes;
    buffer numbers; /* for strings, their lengths */
    buffer items;
    size_t ended; /* the bytes of the strings that are complete */
} arguments[ARGUMENT_COUNT];

_Static_assert(sizeof(size_t) == sizeof(uint32_t), "lengths are kept as numbers");

buffer *EXPORT(argument_address)(argument which)
{
    return &arguments[which].bytes;
}

hayrake_status EXPORT(argument_add_number)(argument which, uint32_t number)
{
    bool added = buffer_append(&arguments[which].numbers, &number, sizeof number);
    return described(added ? HAYRAKE_OK : HAYRAKE_ERROR_MEMORY);
}

/* The bytes added since the last string are the next one; or else it is NULL. */
hayrake_status EXPORT(argument_end_string)(argument which, bool exists)
{
    size_t length = arguments[which].bytes.length - arguments[which].ended;
    arguments[which].ended += length;
    return argument_add_number(which, exists ? length : NO_STRING);
}

void EXPORT(arguments_clear)(void)
{
    for (argument which = 0; which < ARGUMENT_COUNT; which++) {
        buffer_clear(&arguments[which].bytes);
        buffer_clear(&arguments[which].numbers);
        buffer_clear(&arguments[which].items);
        arguments[which].ended = 0;
    }
    buffer_clear(&result);
}

const buffer *argument_bytes(argument which)
{
    return &arguments[which].bytes;
}

const uint32_t *argument_numbers(argument which, size_t *count)
{
    const buffer *numbers = &arguments[which].numbers;
    if (count)
        *count = numbers->length / sizeof(uint32_t);
    return numbers->length ? (const void *)numbers->bytes : NULL;
}

bool argument_strings(argument which, hayrake_strings *strings)
{
    size_t *lengths = (void *)arguments[which].numbers.bytes;
    size_t count = arguments[which].numbers.length / sizeof *lengths;
    *strings = (hayrake_strings){0};
    if (count == 0)
        return true;
    const char **items = buffer_reserve(&arguments[which].items, count * sizeof *items);
    if (!items)
        return false;
    const char *next = arguments[which].bytes.bytes ? (char *)arguments[which].bytes.bytes : "";
    for (size_t i = 0; i < count; i++) {
        items[i] = lengths[i] == NO_STRING ? NULL : next;
        lengths[i] = items[i] ? lengths[i] : 0;
        next += lengths[i];
    }
    *strings = (hayrake_strings){items, lengths, count};
    return true;
}

bool argument_options(uint32_t flags, uint32_t max_ignored, hayrake_options *options)
{
    *options =
        (hayrake_options){.size = sizeof *options, .flags = flags, .max_ignored = max_ignored};
    return argument_strings(ALLOWED, &options->allowed) &&
           argument_strings(IGNORED, &options->ignored) &&
           argument_strings(MAP_FROM, &options->map_from) &&
           argument_strings(MAP_TO, &options->map_to) &&
           argument_strings(WORD_CHARACTERS, &options->word_characters);
}
