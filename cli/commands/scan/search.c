#include "commands/scan/scan.h"

#include "options/common.h"
#include "output/escape.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    cli_chunk name;
    uint64_t offset;
    uint32_t signature;
    bool decompressed;
} hit;

typedef struct {
    const scan_job *job;
    hayrake_wildcard_scanner *scanner;
    hit *hits; /* in the current file */
    size_t hit_count, hit_capacity;
    scan_tally seen;
} worker;

/* ---- Scanning -------------------------------------------------------------------------------- */

static int collect_hits(const hayrake_site *sites, size_t count, void *context)
{
    worker *self = context;
    const cli_signatures *signatures = &self->job->signatures;
    self->hits = cli_grow(self->hits, &self->hit_capacity, self->hit_count + count, sizeof(hit));
    for (size_t i = 0; i < count; i++) {
        const cli_signature *found = &signatures->used.items[sites[i].pattern];
        cli_chunk name = {signatures->text.start + found->name, found->name_length};
        self->hits[self->hit_count++] = (hit){name, sites[i].start, .signature = sites[i].pattern};
    }
    return 0;
}

/* Adds the hits in one input, of the signatures that apply to its type. */
static void scan_bytes(worker *self, cli_input *input)
{
    size_t kept = self->hit_count;
    char head[CLI_HEAD_BYTES];
    size_t head_length = 0;
    for (cli_chunk chunk; cli_input_read(input, &chunk);) {
        size_t room = sizeof head - head_length;
        size_t taken = chunk.length < room ? chunk.length : room;
        memcpy(head + head_length, chunk.bytes, taken);
        head_length += taken;
        cli_check(hayrake_wildcard_feed(self->scanner, chunk.bytes, chunk.length));
    }
    cli_check(hayrake_wildcard_finish(self->scanner, NULL, 0));

    uint32_t target = cli_target_of((cli_chunk){head, head_length});
    for (size_t i = kept; i < self->hit_count; i++) {
        uint32_t wanted = self->job->signatures.used.items[self->hits[i].signature].target;
        self->hits[i].decompressed = input->compressed;
        if (wanted == CLI_TARGET_ANY || wanted == target)
            self->hits[kept++] = self->hits[i];
    }
    self->hit_count = kept;
}

/* A signature may describe a compressed file itself, as well as what it holds. */
static void scan_as_stored(worker *self, cli_input *input)
{
    cli_input *stored = cli_input_open(input->path, CLI_MAY_BE_OUTPUT);
    scan_bytes(self, stored);
    if (!cli_input_close(stored))
        cli_input_fail(input, "only its decompressed bytes were scanned");
}

/* ---- Output ---------------------------------------------------------------------------------- */

static int by_signature(const void *left, const void *right)
{
    const hit *a = left;
    const hit *b = right;
    if (a->signature != b->signature)
        return a->signature < b->signature ? -1 : 1;
    return a->decompressed - b->decompressed;
}

static int by_name(const void *left, const void *right)
{
    int order = cli_compare(((const hit *)left)->name, ((const hit *)right)->name);
    return order ? order : by_signature(left, right);
}

/* Leaves one hit for each name, in the order of the signatures. */
static void merge_hits(worker *self)
{
    if (self->hit_count < 2)
        return;
    qsort(self->hits, self->hit_count, sizeof(hit), by_name);
    size_t kept = 1;
    for (size_t i = 1; i < self->hit_count; i++)
        if (!cli_same(self->hits[kept - 1].name, self->hits[i].name))
            self->hits[kept++] = self->hits[i];
    self->hit_count = kept;
    qsort(self->hits, kept, sizeof(hit), by_signature);
}

/* `found` is NULL for a clean file. */
static void print_json(cli_output *out, const char *path, const hit *found)
{
    cli_put_char(out, '{');
    cli_put_json_field(out, "path", path, strlen(path));
    cli_put_text(out, found ? ",\"status\":\"FOUND\"," : ",\"status\":\"OK\"");
    if (found) {
        cli_put_json_field(out, "signature", found->name.bytes, found->name.length);
        cli_printf(out, ",\"offset\":%" PRIu64 "%s", found->offset,
                   found->decompressed ? ",\"decompressed\":true" : "");
    }
    cli_put_text(out, "}\n");
}

static void print_line(cli_output *out, const char *path, const hit *found)
{
    cli_put_visible(out, path, strlen(path));
    cli_put_text(out, ": ");
    if (found)
        cli_put_visible(out, found->name.bytes, found->name.length);
    cli_put_text(out, found ? " FOUND\n" : "OK\n");
}

/* ---- The driver's calls ---------------------------------------------------------------------- */

static void *start_worker(void *context, unsigned threads)
{
    worker *self = cli_allocate(1, sizeof *self);
    self->job = context;
    self->scanner = cli_wildcard_scanner_new(self->job->wildcards, threads, collect_hits, self);
    return self;
}

static void scan_input(void *context, cli_input *input, cli_output *out)
{
    worker *self = context;
    self->hit_count = 0;
    scan_bytes(self, input);
    if (input->compressed && !input->live && !input->standard)
        scan_as_stored(self, input);
    merge_hits(self);

    void (*print)(cli_output *, const char *, const hit *) = cli_json() ? print_json : print_line;
    for (size_t i = 0; i < self->hit_count; i++)
        print(out, input->path, &self->hits[i]);
    if (self->hit_count == 0 && !input->error)
        print(out, input->path, NULL);
    self->seen.files += self->hit_count > 0 || !input->error;
    self->seen.flagged += self->hit_count > 0;
    self->seen.hits += self->hit_count;
}

static void finish_worker(void *finished, void *context)
{
    worker *self = finished;
    scan_tally *total = &((scan_job *)context)->total;
    total->files += self->seen.files;
    total->flagged += self->seen.flagged;
    total->hits += self->seen.hits;
    hayrake_wildcard_scanner_free(self->scanner);
    free(self->hits);
    free(self);
}

void scan_search_inputs(scan_job *job, cli_texts operands)
{
    cli_search_inputs(&(cli_search){.context = job,
                                    .input_flags = CLI_DECOMPRESS | CLI_MAY_BE_OUTPUT,
                                    .splits = true,
                                    .start = start_worker,
                                    .search = scan_input,
                                    .finish = finish_worker},
                      operands);
}
