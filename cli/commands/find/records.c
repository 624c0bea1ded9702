/* A record is a head that is the same for a whole input, two numbers, and fields that are the same
 * for each match of a pattern. Only the numbers are formatted for each match. */
#include "commands/find/find.h"

#include "input/patterns/print.h"
#include "output/escape.h"
#include "output/number.h"
#include "platform/bytes.h"

#include <stdlib.h>

/* More fields are remembered at the price of memory for each thread. */
enum { MAX_CACHED = 1 << 17, FIELDS_SIZE = 59, PREFETCH_DISTANCE = 16 };

/* One cache line. */
typedef struct {
    char text[FIELDS_SIZE];
    uint8_t length; /* 0 if the slot is empty */
    uint32_t pattern;
} cached_fields;

/* Offsets that follow each other mostly differ in their last three digits alone. */
typedef struct {
    uint64_t base; /* a multiple of 1000 */
    size_t length; /* of its digits but the last three; 0 if there are none */
    char digits[CLI_NUMBER_SIZE];
    char endings[1000][4];
} offset_cache;

typedef struct {
    const find_job *job;
    hayrake_scanner *scanner;
    cli_output *out;
    cli_output head, scratch;
    void *cache_memory;
    cached_fields *cache; /* indexed by the low bits of the pattern's id */
    uint32_t cache_mask;
    offset_cache offsets;
    bool found;
} record_writer;

static char *write_uncached_offset(offset_cache *cache, char *to, uint64_t offset)
{
    char *end = cli_write_number(to, offset);
    if (offset >= 1000) {
        cache->base = offset - offset % 1000;
        cache->length = (size_t)(end - to) - 3;
        memcpy(cache->digits, to, sizeof cache->digits);
    }
    return end;
}

static inline char *write_offset(offset_cache *cache, char *to, uint64_t offset)
{
    uint64_t rest = offset - cache->base;
    size_t length = cache->length;
    if (rest >= 1000 || length == 0)
        return write_uncached_offset(cache, to, offset);
    memcpy(to, cache->digits, sizeof cache->digits);
    memcpy(to + length, cache->endings[rest], sizeof cache->endings[rest]);
    return to + length + 3;
}

static void put_uncached_fields(record_writer *self, uint32_t pattern)
{
    cli_clear(&self->scratch);
    cli_put_pattern_fields(&self->scratch, self->job->patterns, pattern, self->job->json);
    size_t length = cli_output_length(&self->scratch);
    cli_put(self->out, self->scratch.start, length);
    if (length <= FIELDS_SIZE) {
        cached_fields *fields = &self->cache[pattern & self->cache_mask];
        memcpy(fields->text, self->scratch.start, length);
        fields->length = (uint8_t)length;
        fields->pattern = pattern;
    }
}

static int put_records(const hayrake_match *matches, size_t count, void *context)
{
    record_writer *self = context;
    cli_output *out = self->out;
    const cached_fields *cache = self->cache;
    const uint32_t mask = self->cache_mask;
    const size_t head_length = cli_output_length(&self->head);
    const char between[8] = {self->job->json ? ',' : '\t', '"', 'e', 'n', 'd', '"', ':'};
    const size_t between_length = self->job->json ? 7 : 1;
    const size_t room = head_length + 2 * CLI_NUMBER_SIZE + sizeof between + sizeof *cache;

    for (size_t i = 0; i < count; i++) {
        const hayrake_match match = matches[i];
        if (i + PREFETCH_DISTANCE < count)
            __builtin_prefetch(&cache[matches[i + PREFETCH_DISTANCE].pattern & mask]);
        char *at = cli_reserve(out, room);
        if (head_length > 0)
            at = cli_mempcpy(at, self->head.start, head_length);
        at = write_offset(&self->offsets, at, match.start);
        memcpy(at, between, sizeof between);
        at = write_offset(&self->offsets, at + between_length, match.start + match.length);

        const cached_fields *fields = &cache[match.pattern & mask];
        if (fields->pattern == match.pattern && fields->length > 0) {
            memcpy(at, fields, sizeof *fields);
            out->cursor = at + fields->length;
        } else {
            out->cursor = at;
            put_uncached_fields(self, match.pattern);
        }
    }
    self->found |= count > 0;
    return 0;
}

static void *start(void *context, unsigned threads)
{
    const find_job *job = context;
    const hayrake_matcher *matcher = job->patterns->matcher;
    record_writer *self = cli_allocate(1, sizeof *self);
    self->job = job;
    self->scanner = cli_scanner_new(matcher, job->characters ? HAYRAKE_CHAR_OFFSETS : 0, threads);
    cli_check(hayrake_begin_find(self->scanner, job->mode, put_records, self));

    for (unsigned rest = 0; rest < 1000; rest++) {
        char digits[CLI_NUMBER_SIZE];
        cli_write_number(digits, 1000 + rest);
        memcpy(self->offsets.endings[rest], digits + 1, 3);
    }

    uint32_t slots = 1;
    while (slots < MAX_CACHED && slots < hayrake_pattern_count(matcher))
        slots *= 2;
    /* Aligned by hand, because calloc's zeroes cost nothing until they are used. */
    char *memory = self->cache_memory = cli_allocate(slots + 1, sizeof(cached_fields));
    self->cache = (void *)(memory + -(uintptr_t)memory % sizeof(cached_fields));
    self->cache_mask = slots - 1;
    return self;
}

static void search(void *worker, cli_input *input, cli_output *out)
{
    record_writer *self = worker;
    cli_output *head = &self->head;
    cli_clear(head);
    if (self->job->json) {
        cli_put_char(head, '{');
        if (self->job->with_path) {
            cli_put_json_field(head, "path", input->path, strlen(input->path));
            cli_put_char(head, ',');
        }
        cli_put_text(head, "\"start\":");
    } else if (self->job->with_path) {
        cli_put_tsv(head, input->path, strlen(input->path));
        cli_put_char(head, '\t');
    }
    self->out = out;
    cli_scan_input(self->scanner, input);
}

static void finish(void *worker, void *context)
{
    record_writer *self = worker;
    ((find_job *)context)->found |= self->found;
    hayrake_scanner_free(self->scanner);
    cli_output_free(&self->head);
    cli_output_free(&self->scratch);
    free(self->cache_memory);
    free(self);
}

const cli_search find_records = {
    .input_flags = CLI_DECOMPRESS | CLI_DECODE,
    .splits = true,
    .start = start,
    .search = search,
    .finish = finish,
};
