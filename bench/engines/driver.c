/* Usage: ENGINE PATTERNS TEXT [OPTION...]
 *
 * Says "ready", then reads a job's name from each line of standard input and answers with a line:
 *
 *     build                 SECONDS BYTES 0
 *     text, lines, blocks   SECONDS MATCHES CHECKSUM
 *
 * or with "refused REASON". The harness keeps all engines alive and lets them run in turn. */
#define _POSIX_C_SOURCE 200809L

#include "engine.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* A search is repeated for this long, so that a short one is not judged by its cold start. */
#define SAMPLE_SECONDS 0.03

static char **options;

bool has_option(const char *name)
{
    for (char **option = options; *option; option++)
        if (strcmp(*option, name) == 0)
            return true;
    return false;
}

size_t option_number(const char *name, size_t otherwise)
{
    size_t length = strlen(name);
    for (char **option = options; *option; option++)
        if (strncmp(*option, name, length) == 0 && (*option)[length] == '=')
            return strtoul(*option + length + 1, NULL, 10);
    return otherwise;
}

_Noreturn void give_up(const char *reason)
{
    printf("refused %s\n", reason);
    exit(EXIT_FAILURE);
}

double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count + 1, size);
    if (!memory)
        give_up("out of memory");
    return memory;
}

static char *read_file(const char *path, size_t *length)
{
    FILE *file = fopen(path, "rb");
    if (!file || fseek(file, 0, SEEK_END) != 0)
        give_up("cannot open the workload");
    *length = (size_t)ftell(file);
    char *bytes = allocate(*length, 1);
    if (fseek(file, 0, SEEK_SET) != 0 || fread(bytes, 1, *length, file) != *length)
        give_up("cannot read the workload");
    fclose(file);
    return bytes;
}

static const char *next_line(const char *line, const char *end)
{
    const char *feed = memchr(line, '\n', (size_t)(end - line));
    return feed ? feed + 1 : end;
}

static int64_t *find_lines(const char *text, size_t length, size_t *count)
{
    const char *end = text + length;
    *count = 0;
    for (const char *line = text; line < end; line = next_line(line, end))
        ++*count;
    int64_t *starts = allocate(*count + 1, sizeof *starts);
    for (size_t line = 0; line < *count; line++)
        starts[line + 1] = next_line(text + starts[line], end) - text;
    return starts;
}

static int digit_value(char digit)
{
    return digit <= '9' ? digit - '0' : digit - 'a' + 10;
}

static size_t decode_hex(char *digits, size_t count)
{
    for (size_t i = 0; i < count / 2; i++)
        digits[i] = (char)(digit_value(digits[2 * i]) << 4 | digit_value(digits[2 * i + 1]));
    return count / 2;
}

static void read_patterns(const char *path, workload *work)
{
    const char *suffix = strrchr(path, '.');
    bool hex = suffix && strcmp(suffix, ".hex") == 0;
    size_t size;
    char *list = read_file(path, &size);
    int64_t *starts = find_lines(list, size, &work->pattern_count);
    const char **patterns = allocate(work->pattern_count, sizeof *patterns);
    size_t *lengths = allocate(work->pattern_count, sizeof *lengths);
    for (size_t i = 0; i < work->pattern_count; i++) {
        size_t length = (size_t)(starts[i + 1] - starts[i] - 1);
        patterns[i] = list + starts[i];
        lengths[i] = hex ? decode_hex(list + starts[i], length) : length;
    }
    free(starts);
    work->patterns = patterns;
    work->lengths = lengths;
}

static tally search_blocks(const workload *work)
{
    enum { BLOCK = 256 };
    static int64_t *starts;
    size_t count = work->text_length / BLOCK;
    if (!starts) {
        starts = allocate(count + 1, sizeof *starts);
        for (size_t i = 0; i <= count; i++)
            starts[i] = (int64_t)(i * BLOCK);
    }
    return engine_search(work->text, starts, count);
}

static tally do_job(const char *name, const workload *work)
{
    if (strcmp(name, "text") == 0)
        return engine_search(work->text, (int64_t[]){0, (int64_t)work->text_length}, 1);
    if (strcmp(name, "lines") == 0)
        return engine_search(work->text, work->line_starts, work->line_count);
    if (strcmp(name, "blocks") == 0)
        return search_blocks(work);
    tally result = {0};
    if (!engine_job(name, work, &result))
        give_up("no such job");
    return result;
}

static void time_job(const char *name, const workload *work)
{
    double best = 0, spent = 0;
    tally result;
    do {
        double start = now();
        result = do_job(name, work);
        double seconds = now() - start;
        if (spent == 0 || seconds < best)
            best = seconds;
        spent += seconds;
    } while (spent < SAMPLE_SECONDS);
    printf("%.9f %" PRIu64 " %" PRIu64 "\n", best, result.matches, result.checksum);
}

static void time_build(const workload *work)
{
    engine_free();
    double start = now();
    engine_build(work);
    double seconds = now() - start;
    printf("%.9f %zu 0\n", seconds, engine_memory());
}

int main(int argc, char **argv)
{
    if (argc < 3)
        give_up("usage: ENGINE PATTERNS TEXT [OPTION...]");
    options = argv + 3;
    static workload work;
    read_patterns(argv[1], &work);
    work.text = read_file(argv[2], &work.text_length);
    work.line_starts = find_lines(work.text, work.text_length, &work.line_count);
    engine_prepare(&work);
    puts("ready");

    char job[32];
    while (fflush(stdout) == 0 && scanf("%31s", job) == 1) {
        if (strcmp(job, "build") == 0)
            time_build(&work);
        else
            time_job(job, &work);
    }
    return EXIT_SUCCESS;
}
