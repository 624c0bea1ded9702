#include "commands/scan/content.h"

#include "base/memory.h"
#include "platform/files.h"

#include <stdlib.h>

/* Larger saves calls; smaller leaves more of the cache to the matcher. It is also the head. */
enum { CHUNK_BYTES = 120 << 10 };

/* A cli_input takes no smaller buffer. */
enum { LEAST_PULL = 4 };

static void fail(scan_content *content, const char *what, hr_errno number)
{
    if (!content->error)
        content->error = cli_format("%s (%s)", what, cli_errno_text(number));
}

static size_t pull(scan_content *content, char *buffer, size_t capacity)
{
    if (content->ended)
        return 0;
    size_t length = content->supply.pull(content->supply.context, buffer, capacity);
    content->pulled += length;
    content->ended = length == 0;
    return length;
}

static void fill_held(scan_content *content)
{
    while (!content->ended && content->held_capacity - content->held_length >= LEAST_PULL)
        content->held_length += pull(content, content->held + content->held_length,
                                     content->held_capacity - content->held_length);
}

static void resize_held(scan_content *content, size_t capacity)
{
    *content->spare_memory += content->held_capacity;
    *content->spare_memory -= capacity;
    content->held = cli_resize(content->held, capacity, 1);
    content->held_capacity = capacity;
}

static void add_to_tail(scan_content *content, hl_chunk chunk)
{
    size_t added = hl_first(chunk, SCAN_TAIL_BYTES).length;
    size_t room = SCAN_TAIL_BYTES - added;
    size_t kept = content->tail_length < room ? content->tail_length : room;
    memmove(content->tail, content->tail + content->tail_length - kept, kept);
    memcpy(content->tail + kept, chunk.bytes + chunk.length - added, added);
    content->tail_length = kept + added;
}

void scan_content_open(scan_content *content, scan_supply supply)
{
    if (!content->held) {
        content->held = cli_resize(NULL, CHUNK_BYTES, 1);
        content->held_capacity = CHUNK_BYTES;
        content->chunk = cli_resize(NULL, CHUNK_BYTES, 1);
    }
    content->supply = supply;
    content->temporary = -1;
    content->pulled = 0;
    content->held_length = content->tail_length = 0;
    content->ended = false;
    fill_held(content);
    content->unread = scan_content_head(content);
    content->position = content->held_length;
    add_to_tail(content, content->unread);
}

void scan_content_close(scan_content *content)
{
    if (content->temporary >= 0)
        (void)hr_file_close(content->temporary);
    if (content->held_capacity > CHUNK_BYTES)
        resize_held(content, CHUNK_BYTES);
    free(content->error);
    content->error = NULL;
}

void scan_content_free(scan_content *content)
{
    free(content->held);
    free(content->chunk);
}

hl_chunk scan_content_head(const scan_content *content)
{
    return (hl_chunk){content->held, content->held_length};
}

uint64_t scan_content_size(const scan_content *content)
{
    bool more = !content->ended && content->supply.size > content->pulled;
    return more ? content->supply.size : content->pulled;
}

/* ---- At any offset --------------------------------------------------------------------------- */

static int file_of(const scan_content *content)
{
    return content->temporary >= 0 ? content->temporary : content->supply.file;
}

bool scan_content_is_kept(const scan_content *content)
{
    return file_of(content) >= 0 || (content->ended && content->pulled == content->held_length);
}

/* After a failure the content ends with what is held. */
static void move_to_temporary(scan_content *content)
{
    hr_errno failure = cli_file_temporary(&content->temporary);
    if (failure)
        content->temporary = -1;
    for (hl_chunk chunk = scan_content_head(content); !failure && chunk.length > 0;) {
        failure = hr_file_write(content->temporary, chunk.bytes, chunk.length);
        chunk = (hl_chunk){content->chunk, pull(content, content->chunk, CHUNK_BYTES)};
    }
    if (failure) {
        fail(content, "it needs a temporary file; set TMPDIR to a folder with room", failure);
        content->pulled = content->held_length;
        content->ended = true;
    }
}

void scan_content_keep(scan_content *content)
{
    while (!scan_content_is_kept(content) && content->held_capacity <= *content->spare_memory) {
        resize_held(content, 2 * content->held_capacity);
        fill_held(content);
    }
    if (!scan_content_is_kept(content))
        move_to_temporary(content);
    content->unread = (hl_chunk){0};
}

static size_t read_file_at(scan_content *content, uint64_t offset, char *buffer, size_t length)
{
    int file = file_of(content);
    size_t done = 0;
    hr_errno failure = cli_file_seek(file, offset);
    for (size_t got = 1; !failure && got > 0 && done < length; done += got)
        failure = hr_file_read(file, buffer + done, length - done, &got);
    /* The supply reads on from where it was. */
    if (!failure && !content->ended)
        failure = cli_file_seek(file, content->pulled);
    if (failure)
        fail(content, "it could not be read again", failure);
    return done;
}

size_t scan_content_read_at(scan_content *content, uint64_t offset, void *buffer, size_t length)
{
    uint64_t size = scan_content_is_kept(content) ? scan_content_size(content) : 0;
    if (offset >= size)
        return 0;
    if (length > size - offset)
        length = (size_t)(size - offset);
    if (offset + length > content->held_length)
        return read_file_at(content, offset, buffer, length);
    memcpy(buffer, content->held + offset, length);
    return length;
}

/* ---- In order -------------------------------------------------------------------------------- */

void scan_content_watch(scan_content *content, scan_watcher *watcher, void *context)
{
    content->watcher = watcher;
    content->watcher_context = context;
    watcher(context, (hl_chunk){content->held, (size_t)content->position});
}

static hl_chunk read_chunk(scan_content *content)
{
    hl_chunk chunk = {content->chunk, 0};
    if (content->position < content->held_length)
        chunk = hl_after(scan_content_head(content), (size_t)content->position);
    else if (content->position < content->pulled)
        chunk.length = read_file_at(content, content->position, content->chunk, CHUNK_BYTES);
    else
        chunk.length = pull(content, content->chunk, CHUNK_BYTES);
    content->position += chunk.length;
    if (chunk.length > 0) {
        add_to_tail(content, chunk);
        content->watcher(content->watcher_context, chunk);
    }
    return chunk;
}

hl_chunk scan_content_next(scan_content *content)
{
    hl_chunk chunk = content->unread.length > 0 ? content->unread : read_chunk(content);
    content->unread.length = 0;
    return chunk;
}

size_t scan_content_pull(void *context, char *buffer, size_t capacity)
{
    scan_content *content = context;
    hl_chunk chunk = scan_content_next(content);
    size_t length = hl_first(chunk, capacity).length;
    memcpy(buffer, chunk.bytes, length);
    content->unread = hl_after(chunk, length);
    return length;
}

void scan_content_drain(scan_content *content)
{
    while (scan_content_next(content).length > 0)
        continue;
}
