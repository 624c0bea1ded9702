/* Files are read and not mapped: a mapped file that shrinks would kill the process. */
#include "input/source.h"

#include "base/memory.h"
#include "output/progress.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static struct stat output_status;

static void examine_output(void)
{
    if (fstat(STDOUT_FILENO, &output_status) != 0)
        output_status.st_mode = 0;
}

static bool is_the_output(const struct stat *status)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, examine_output);
    return S_ISREG(output_status.st_mode) && status->st_dev == output_status.st_dev &&
           status->st_ino == output_status.st_ino;
}

static void fail(cli_source *source, const char *reason)
{
    source->error = cli_format("%s", reason);
    source->ended = true;
}

void cli_source_open(cli_source *source, const char *path)
{
    *source = (cli_source){.standard = strcmp(path, "-") == 0};
    source->descriptor =
        source->standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    struct stat status;
    if (source->descriptor < 0 || fstat(source->descriptor, &status) != 0) {
        fail(source, strerror(errno));
    } else if (S_ISDIR(status.st_mode)) {
        fail(source, strerror(EISDIR));
    } else {
        source->takes_output = is_the_output(&status);
        source->live = !S_ISREG(status.st_mode);
        source->size = source->live ? 0 : (uint64_t)status.st_size;
    }
}

void cli_source_close(cli_source *source)
{
    if (!source->standard && source->descriptor >= 0)
        close(source->descriptor);
    free(source->error);
}

static void note_the_end(cli_source *source)
{
    struct stat status;
    source->ended = true;
    if (source->consumed < source->size && fstat(source->descriptor, &status) == 0 &&
        (uint64_t)status.st_size < source->size)
        fail(source, "the file shrank while it was being read");
}

static size_t read_some(cli_source *source, char *buffer, size_t capacity)
{
    while (!source->ended) {
        ssize_t length = read(source->descriptor, buffer, capacity);
        if (length > 0) {
            source->consumed += (uint64_t)length;
            cli_progress_advance((uint64_t)length);
            return (size_t)length;
        }
        if (length == 0)
            note_the_end(source);
        else if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = source->descriptor, .events = POLLIN}, 1, -1);
        else if (errno != EINTR)
            fail(source, strerror(errno));
    }
    return 0;
}

int cli_source_peek(cli_source *source, size_t index)
{
    while (index >= source->peeked_length && !source->ended)
        source->peeked_length += read_some(source, source->peeked + source->peeked_length,
                                           sizeof source->peeked - source->peeked_length);
    return index < source->peeked_length ? (uint8_t)source->peeked[index] : -1;
}

static bool would_wait(const cli_source *source)
{
    return source->live &&
           poll(&(struct pollfd){.fd = source->descriptor, .events = POLLIN}, 1, 0) <= 0;
}

size_t cli_source_read(cli_source *source, char *buffer, size_t capacity)
{
    size_t peeked = source->peeked_length < capacity ? source->peeked_length : capacity;
    if (peeked > 0) {
        memcpy(buffer, source->peeked, peeked);
        source->peeked_length -= peeked;
        memmove(source->peeked, source->peeked + peeked, source->peeked_length);
        if (peeked == capacity || would_wait(source))
            return peeked;
    }
    return peeked + read_some(source, buffer + peeked, capacity - peeked);
}
