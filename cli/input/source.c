/* Files are read and not mapped: a mapped file that shrinks would kill the process. */
#include "input/source.h"

#include "base/memory.h"
#include "base/progress.h"
#include "base/thread.h"
#include "platform/files.h"

#include <errno.h>
#include <stdlib.h>

static hr_file_facts output;

static void describe_output(void)
{
    if (hr_file_describe(CLI_STDOUT, &output) != 0)
        output.kind = HR_PIPE_OR_DEVICE;
}

static bool is_the_output(const hr_file_facts *facts)
{
    static cli_once once = CLI_ONCE_INITIALIZER;
    cli_do_once(&once, describe_output);
    return output.kind == HR_REGULAR_FILE && hr_same_file(facts, &output);
}

static void fail(cli_source *source, const char *reason)
{
    source->error = cli_format("%s", reason);
    source->ended = true;
}

void cli_source_open(cli_source *source, const char *path)
{
    *source = (cli_source){.standard = strcmp(path, "-") == 0};
    source->descriptor = CLI_STDIN;
    hr_errno failure = source->standard ? 0 : hr_file_open(path, HR_READ, &source->descriptor);
    hr_file_facts facts;
    if (!failure)
        failure = hr_file_describe(source->descriptor, &facts);
    if (failure || facts.kind == HR_FOLDER) {
        fail(source, cli_errno_text(failure ? failure : EISDIR));
        return;
    }
    source->takes_output = is_the_output(&facts);
    source->live = facts.kind != HR_REGULAR_FILE;
    source->size = source->live ? 0 : facts.length;
}

void cli_source_close(cli_source *source)
{
    if (!source->standard && source->descriptor >= 0)
        (void)hr_file_close(source->descriptor);
    free(source->error);
}

static bool has_shrunk(const cli_source *source)
{
    hr_file_facts facts;
    return source->consumed < source->size && hr_file_describe(source->descriptor, &facts) == 0 &&
           facts.length < source->size;
}

static size_t read_some(cli_source *source, char *buffer, size_t capacity)
{
    if (source->ended)
        return 0;
    size_t length;
    if (source->pull) {
        length = source->pull(source->context, buffer, capacity);
        source->ended = length == 0;
        return length;
    }
    hr_errno failure = hr_file_read(source->descriptor, buffer, capacity, &length);
    source->consumed += length;
    source->ended = length == 0;
    cli_progress_advance(length);
    if (failure)
        fail(source, cli_errno_text(failure));
    else if (source->ended && has_shrunk(source))
        fail(source, "the file shrank while it was being read");
    return length;
}

int cli_source_peek(cli_source *source, size_t index)
{
    while (index >= source->peeked_length && !source->ended)
        source->peeked_length += read_some(source, source->peeked + source->peeked_length,
                                           sizeof source->peeked - source->peeked_length);
    return index < source->peeked_length ? (uint8_t)source->peeked[index] : -1;
}

size_t cli_source_read(cli_source *source, char *buffer, size_t capacity)
{
    size_t peeked = source->peeked_length < capacity ? source->peeked_length : capacity;
    if (peeked > 0) {
        memcpy(buffer, source->peeked, peeked);
        source->peeked_length -= peeked;
        memmove(source->peeked, source->peeked + peeked, source->peeked_length);
        if (peeked == capacity || (source->live && !cli_file_is_ready(source->descriptor)))
            return peeked;
    }
    return peeked + read_some(source, buffer + peeked, capacity - peeked);
}
