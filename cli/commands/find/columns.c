#include "commands/find/columns.h"

#include "lists/utf8.h"

/* Steps over one character and gives its columns, erring on the wide side. */
static size_t step(const char **at, const char *end)
{
    size_t length = hl_character_length(*at, (size_t)(end - *at));
    uint8_t lead = (uint8_t) * *at;
    *at += length > 0 ? length : 1;
    if (length == 0 || lead < ' ' || lead == 0x7f)
        return strlen("\\x00");
    return lead >= 0xe3 ? 2 : 1; /* East Asian scripts and emoji begin at U+3000 */
}

size_t find_columns_of(find_span text)
{
    size_t columns = 0;
    while (text.start < text.end)
        columns += step(&text.start, text.end);
    return columns;
}

find_span find_first_columns(find_span text, size_t columns)
{
    const char *fits = text.start;
    for (size_t used = 0; fits < text.end;) {
        const char *next = fits;
        used += step(&next, text.end);
        if (used > columns)
            break;
        fits = next;
    }
    return (find_span){text.start, fits};
}

find_span find_last_columns(find_span text, size_t columns)
{
    for (size_t used = find_columns_of(text); used > columns;)
        used -= step(&text.start, text.end);
    return text;
}
