#include "lines.h"

hl_lines hl_lines_of(hl_chunk text)
{
    return (hl_lines){
        .next = text.bytes, .end = text.bytes + text.length, .returns = hl_holds(text, '\r')};
}

bool hl_next_line(hl_lines *lines)
{
    const char *start = lines->next;
    if (start == lines->end)
        return false;
    /* Remembering the LF keeps a file of CR alone linear. */
    if (!lines->feed || lines->feed < start) {
        lines->feed = memchr(start, '\n', (size_t)(lines->end - start));
        if (!lines->feed)
            lines->feed = lines->end;
    }
    const char *stop = lines->returns ? memchr(start, '\r', (size_t)(lines->feed - start)) : NULL;
    if (!stop)
        stop = lines->feed;
    lines->line = (hl_chunk){start, (size_t)(stop - start)};
    lines->number++;
    if (stop + 1 == lines->feed)
        stop++;
    lines->next = stop == lines->end ? stop : stop + 1;
    return true;
}

uint32_t hl_line_at(hl_chunk text, size_t offset)
{
    uint32_t line = 1;
    for (size_t at = 0; at < offset; at++) {
        bool before_feed = at + 1 < text.length && text.bytes[at + 1] == '\n';
        line += text.bytes[at] == '\n' || (text.bytes[at] == '\r' && !before_feed);
    }
    return line;
}
