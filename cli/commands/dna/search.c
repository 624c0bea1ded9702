/* The sequences of many records are searched as one text, a *batch*, so that short reads go as fast
 * as a chromosome; a site that crosses from one record into the next is dropped. */
#include "commands/dna/dna.h"

#include "commands/dna/records.h"
#include "options/common.h"
#include "output/escape.h"

#include <inttypes.h>
#include <stdlib.h>

/* A batch ends with the first record that takes it past this many bytes for each thread. */
enum { BATCH_BYTES = 1 << 20 };

typedef struct {
    uint64_t start, end;      /* in the batch; the end is unknown until the record is whole */
    size_t name, name_length; /* in `names` */
    size_t lines_end;         /* in `lines` */
    bool hit;
} record;

#define UNKNOWN_END UINT64_MAX

typedef struct {
    const dna_job *job;
    hayrake_wildcard_scanner *scanner;
    size_t batch_bytes;
    uint64_t *counts;
    const char *path;
    cli_output *out;

    /* The batch. */
    record *records;
    size_t count, capacity;
    size_t current; /* the record of the last site */
    uint64_t bases;
    cli_output names, lines;
} worker;

/* ---- Output ---------------------------------------------------------------------------------- */

static void print_site(const worker *self, const record *in, hayrake_site site)
{
    cli_output *out = self->out;
    const char *name = self->names.start + in->name;
    cli_chunk motif = cli_motif_name(&self->job->motifs, dna_motif_of(self->job, site.pattern));
    char strand = dna_is_reverse(self->job, site.pattern) ? '-' : '+';
    if (cli_json()) {
        cli_put_char(out, '{');
        cli_put_json_field(out, "path", self->path, strlen(self->path));
        cli_put_char(out, ',');
        cli_put_json_field(out, "record", name, in->name_length);
        cli_printf(out, ",\"start\":%" PRIu64 ",\"end\":%" PRIu64 ",", site.start - in->start,
                   site.end - in->start);
        cli_put_json_field(out, "motif", motif.bytes, motif.length);
        cli_printf(out, ",\"mismatches\":%u,\"strand\":\"%c\"}\n", site.mismatches, strand);
        return;
    }
    cli_put_tsv(out, name, in->name_length);
    cli_put_char(out, '\t');
    cli_put_number(out, site.start - in->start);
    cli_put_char(out, '\t');
    cli_put_number(out, site.end - in->start);
    cli_put_char(out, '\t');
    cli_put_tsv(out, motif.bytes, motif.length);
    cli_put_char(out, '\t');
    cli_put_number(out, site.mismatches);
    cli_put(out, (char[]){'\t', strand, '\n'}, 3);
}

static bool writes_records(const dna_job *job)
{
    return job->output == DNA_RECORDS_WITH || job->output == DNA_RECORDS_WITHOUT;
}

static void print_records(const worker *self)
{
    size_t start = 0;
    for (size_t i = 0; i < self->count && self->records[i].end != UNKNOWN_END; i++) {
        size_t end = self->records[i].lines_end;
        if (self->records[i].hit == (self->job->output == DNA_RECORDS_WITH)) {
            cli_put(self->out, self->lines.start + start, end - start);
            char last = self->lines.start[end - 1];
            if (last != '\n' && last != '\r' && self->job->several_inputs)
                cli_put_char(self->out, '\n'); /* or the next file's header would join this line */
        }
        start = end;
    }
}

/* ---- Batches --------------------------------------------------------------------------------- */

static int take_sites(const hayrake_site *sites, size_t count, void *context)
{
    worker *self = context;
    for (size_t i = 0; i < count; i++) {
        while (self->records[self->current].end <= sites[i].start)
            self->current++;
        record *in = &self->records[self->current];
        if (sites[i].end > in->end)
            continue;
        in->hit = true;
        self->counts[dna_motif_of(self->job, sites[i].pattern)]++;
        if (self->job->output == DNA_SITES)
            print_site(self, in, sites[i]);
    }
    return 0;
}

static void end_batch(worker *self)
{
    cli_check(hayrake_wildcard_finish(self->scanner, NULL, 0));
    if (writes_records(self->job))
        print_records(self);
    self->count = self->current = 0;
    self->bases = 0;
    cli_clear(&self->names);
    cli_clear(&self->lines);
}

static void begin_record(void *context, cli_chunk name)
{
    worker *self = context;
    self->records = cli_grow(self->records, &self->capacity, self->count + 1, sizeof(record));
    self->records[self->count++] = (record){
        self->bases, UNKNOWN_END, cli_output_length(&self->names), .name_length = name.length};
    cli_put(&self->names, name.bytes, name.length);
}

static void add_letters(void *context, cli_chunk letters)
{
    worker *self = context;
    self->bases += letters.length;
    cli_check(hayrake_wildcard_feed(self->scanner, letters.bytes, letters.length));
}

static void end_record(void *context)
{
    worker *self = context;
    record *last = &self->records[self->count - 1];
    last->end = self->bases;
    last->lines_end = cli_output_length(&self->lines);
    size_t held = last->name + last->lines_end + self->count * sizeof(record);
    if (self->bases + held >= self->batch_bytes)
        end_batch(self);
}

/* ---- The driver's calls ---------------------------------------------------------------------- */

static void *start_worker(void *context, unsigned threads)
{
    worker *self = cli_allocate(1, sizeof *self);
    self->job = context;
    self->batch_bytes = (size_t)BATCH_BYTES * threads;
    self->counts = cli_allocate(self->job->motifs.count, sizeof *self->counts);
    self->scanner = cli_wildcard_scanner_new(self->job->wildcards, threads, take_sites, self);
    return self;
}

static void search_input(void *context, cli_input *input, cli_output *out)
{
    worker *self = context;
    self->path = input->path;
    self->out = out;
    cli_records records = {begin_record, add_letters, end_record, self,
                           .copy = writes_records(self->job) ? &self->lines : NULL};
    for (cli_chunk chunk; !records.error && cli_input_read(input, &chunk);)
        cli_records_feed(&records, chunk);
    if (!input->error)
        cli_records_finish(&records);
    end_batch(self);
    if (records.error) {
        cli_await_turn(out);
        cli_error("%s:%" PRIu64 ": %s", input->path, records.error_line, records.error);
    }
    cli_records_free(&records);
}

static void finish_worker(void *finished, void *context)
{
    worker *self = finished;
    dna_job *job = context;
    for (size_t i = 0; job->counts && i < job->motifs.count; i++)
        self->counts[i] += job->counts[i];
    free(job->counts);
    job->counts = self->counts;
    hayrake_wildcard_scanner_free(self->scanner);
    cli_output_free(&self->names);
    cli_output_free(&self->lines);
    free(self->records);
    free(self);
}

void dna_search_inputs(dna_job *job, cli_texts operands)
{
    cli_search_inputs(&(cli_search){.context = job,
                                    .input_flags = CLI_DECOMPRESS | CLI_DECODE,
                                    .splits = true,
                                    .start = start_worker,
                                    .search = search_input,
                                    .finish = finish_worker},
                      operands);
}
