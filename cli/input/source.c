/* Files are read and not mapped: a mapped file that shrinks would kill the process. */
#include "input/source.h"

#include "output/progress.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

static struct stat output_status;

static void examine_output(void)
{
    if (fstat(STDOUT_FILENO, &output_status) != 0)
        output_status.st_mode = 0;
}

/* Searching the file that takes the results would never end. */
static bool is_the_output(const struct stat *status)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, examine_output);
    return S_ISREG(output_status.st_mode) && status->st_dev == output_status.st_dev &&
           status->st_ino == output_status.st_ino;
}

void cli_source_open(cli_source *source, cli_input *input, const char *path, unsigned flags)
{
    *source = (cli_source){.input = input};
    input->descriptor =
        input->standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    struct stat status;
    if (input->descriptor < 0 || fstat(input->descriptor, &status) != 0) {
        cli_input_fail(input, "%s", strerror(errno));
    } else if (S_ISDIR(status.st_mode)) {
        cli_input_fail(input, "%s", strerror(EISDIR));
    } else if (!(flags & CLI_MAY_BE_OUTPUT) && is_the_output(&status)) {
        cli_input_fail(input, "this input is also the output; write to another file");
    } else {
        input->live = !S_ISREG(status.st_mode);
        input->size = input->live ? 0 : (uint64_t)status.st_size;
    }
}

void cli_source_close(cli_source *source)
{
    if (!source->input->standard && source->input->descriptor >= 0)
        close(source->input->descriptor);
}

static void note_the_end(cli_source *source)
{
    cli_input *input = source->input;
    struct stat status;
    source->ended = true;
    if (source->consumed < input->size && fstat(input->descriptor, &status) == 0 &&
        (uint64_t)status.st_size < input->size)
        cli_input_fail(input, "the file shrank while it was being read");
}

static size_t read_some(cli_source *source, char *buffer, size_t capacity)
{
    cli_input *input = source->input;
    while (!source->ended && !input->error) {
        ssize_t length = read(input->descriptor, buffer, capacity);
        if (length > 0) {
            source->consumed += (uint64_t)length;
            cli_progress_advance((uint64_t)length);
            return (size_t)length;
        }
        if (length == 0)
            note_the_end(source);
        else if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = input->descriptor, .events = POLLIN}, 1, -1);
        else if (errno != EINTR)
            cli_input_fail(input, "%s", strerror(errno));
    }
    return 0;
}

bool cli_source_starts_with(cli_source *source, cli_chunk magic)
{
    for (size_t i = 0; i < magic.length; i++) {
        if (i == source->ahead_length)
            source->ahead_length += read_some(source, source->ahead + i, sizeof source->ahead - i);
        if (i == source->ahead_length ||
            (magic.bytes[i] != '?' && magic.bytes[i] != source->ahead[i]))
            return false;
    }
    return true;
}

static bool would_wait(const cli_input *input)
{
    return input->live &&
           poll(&(struct pollfd){.fd = input->descriptor, .events = POLLIN}, 1, 0) <= 0;
}

size_t cli_source_read(cli_source *source, char *buffer, size_t capacity)
{
    size_t peeked = source->ahead_length < capacity ? source->ahead_length : capacity;
    if (peeked > 0) {
        memcpy(buffer, source->ahead, peeked);
        source->ahead_length -= peeked;
        memmove(source->ahead, source->ahead + peeked, source->ahead_length);
        if (peeked == capacity || would_wait(source->input))
            return peeked;
    }
    return peeked + read_some(source, buffer + peeked, capacity - peeked);
}
