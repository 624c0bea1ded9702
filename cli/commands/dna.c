/* hayrake dna: the sites of motifs in FASTA and FASTQ.
 *
 * The sequences of many records are searched as one text, a *batch*, so that short reads go as fast
 * as a chromosome; a site that crosses from one record into the next is dropped. */
#include "command.h"
#include "driver.h"
#include "input/motifs.h"
#include "input/patterns.h"
#include "input/records.h"
#include "input/walk.h"
#include "options/common.h"
#include "output/escape.h"
#include "output/progress.h"

#include <hayrake.h>
#include <inttypes.h>
#include <stdlib.h>

/* A batch ends with the first record that takes it past this many bytes for each thread. */
enum { BATCH_BYTES = 1 << 20 };

enum { FORWARD, REVERSE, BOTH };

static cli_texts typed_motifs, motif_files;
static uint64_t mismatches;
static int strands = BOTH;
static bool counting, keeping, dropping;

typedef struct {
    cli_motifs motifs;
    hayrake_wildcards *wildcards; /* with BOTH strands, a motif's reverse complement follows it */
    uint64_t *counts;
    bool several_inputs;
} dna_job;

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

static size_t motif_of(uint32_t pattern)
{
    return strands == BOTH ? pattern / 2 : pattern;
}

static bool is_reverse(uint32_t pattern)
{
    return strands == BOTH ? pattern % 2 == 1 : strands == REVERSE;
}

static void print_site(const worker *self, const record *in, hayrake_site site)
{
    cli_output *out = self->out;
    const char *name = self->names.start + in->name;
    cli_chunk motif = cli_motif_name(&self->job->motifs, motif_of(site.pattern));
    char strand = is_reverse(site.pattern) ? '-' : '+';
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

static void print_counts(const dna_job *job)
{
    for (size_t i = 0; i < job->motifs.count; i++) {
        cli_chunk name = cli_motif_name(&job->motifs, i);
        cli_put_text(cli_stdout, cli_json() ? "{\"count\":" : "");
        cli_put_number(cli_stdout, job->counts[i]);
        cli_put_char(cli_stdout, cli_json() ? ',' : '\t');
        if (cli_json())
            cli_put_json_field(cli_stdout, "motif", name.bytes, name.length);
        else
            cli_put_tsv(cli_stdout, name.bytes, name.length);
        cli_put_text(cli_stdout, cli_json() ? "}\n" : "\n");
    }
}

static void print_records(const worker *self)
{
    size_t start = 0;
    for (size_t i = 0; i < self->count && self->records[i].end != UNKNOWN_END; i++) {
        size_t end = self->records[i].lines_end;
        if (self->records[i].hit == keeping) {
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
        self->counts[motif_of(sites[i].pattern)]++;
        if (!counting && !keeping && !dropping)
            print_site(self, in, sites[i]);
    }
    return 0;
}

static void end_batch(worker *self)
{
    cli_check(hayrake_wildcard_finish(self->scanner, NULL, 0));
    if (keeping || dropping)
        print_records(self);
    self->count = self->current = 0;
    self->bases = 0;
    self->names.cursor = self->names.start;
    self->lines.cursor = self->lines.start;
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
    hayrake_scanner_options options = {.size = sizeof options, .threads = threads};
    hayrake_error error;
    if (hayrake_wildcard_scanner_new(self->job->wildcards, &options, take_sites, self,
                                     &self->scanner, &error))
        cli_fatal("%s", error.message);
    return self;
}

static void search_input(void *context, cli_input *input, cli_output *out)
{
    worker *self = context;
    self->path = input->path;
    self->out = out;
    cli_records records = {begin_record, add_letters, end_record, self,
                           .copy = keeping || dropping ? &self->lines : NULL};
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
    for (size_t i = 0; i < job->motifs.count; i++)
        job->counts[i] += self->counts[i];
    hayrake_wildcard_scanner_free(self->scanner);
    cli_output_free(&self->names);
    cli_output_free(&self->lines);
    free(self->records);
    free(self->counts);
    free(self);
}

/* ---- The command ----------------------------------------------------------------------------- */

static void check_options(void)
{
    if (typed_motifs.count + motif_files.count == 0)
        cli_fatal("no motifs; pass -e MOTIF or -f FILE");
    if (counting + keeping + dropping > 1)
        cli_fatal("pass only one of --count, --keep and --drop");
    if (cli_json() && (keeping || dropping))
        cli_fatal("--keep and --drop write the records unchanged; leave out --json");
    if (mismatches > HAYRAKE_MAX_MISMATCHES)
        cli_fatal("-m %" PRIu64 ": the limit is %u mismatches", mismatches, HAYRAKE_MAX_MISMATCHES);
}

static bool read_motifs(cli_motifs *motifs)
{
    for (size_t i = 0; i < typed_motifs.count; i++)
        if (!cli_motifs_add(motifs, typed_motifs.items[i]))
            return false;
    for (size_t i = 0; i < motif_files.count; i++)
        if (!cli_motifs_read(motifs, motif_files.items[i], cli_given_list_options()))
            return false;
    cli_motifs_merge(motifs);
    if (motifs->count == 0)
        cli_warn("there is no motif, so nothing can be found");
    return true;
}

static void report_failure(const cli_motifs *motifs, const hayrake_error *error)
{
    if (error->pattern == HAYRAKE_NO_PATTERN) {
        cli_error("%s", error->message);
        return;
    }
    const cli_motif *motif = &motifs->items[motif_of(error->pattern)];
    cli_chunk name = cli_motif_name(motifs, motif_of(error->pattern));
    if (motif->path)
        cli_error("%s:%" PRIu64 ": %s", motif->path, motif->line, error->message);
    else
        cli_error("-e %.*s: %s", (int)name.length, name.bytes, error->message);
}

static bool compile_motifs(dna_job *job)
{
    size_t count = job->motifs.count * (strands == BOTH ? 2 : 1);
    const char **patterns = cli_allocate(count, sizeof *patterns);
    size_t *lengths = cli_allocate(count, sizeof *lengths);
    for (uint32_t i = 0; i < count; i++) {
        cli_chunk bases = cli_motif_bases(&job->motifs, motif_of(i), is_reverse(i));
        patterns[i] = bases.bytes;
        lengths[i] = bases.length;
    }
    hayrake_wildcard_options options = {
        .size = sizeof options, .syntax = HAYRAKE_MOTIFS, .mismatches = (uint32_t)mismatches};
    hayrake_error error;
    cli_progress_stage("building", 0);
    if (hayrake_wildcards_compile(patterns, lengths, count, &options, &job->wildcards, &error))
        report_failure(&job->motifs, &error);
    cli_progress_stage(NULL, 0);
    free(patterns);
    free(lengths);
    return job->wildcards != NULL;
}

static int run(cli_texts operands)
{
    check_options();
    dna_job job = {.several_inputs = cli_several_inputs(operands)};
    bool found = false;
    if (read_motifs(&job.motifs) && compile_motifs(&job)) {
        job.counts = cli_allocate(job.motifs.count, sizeof *job.counts);
        cli_search search = {.context = &job,
                             .input_flags = CLI_DECOMPRESS | CLI_DECODE,
                             .splits = true,
                             .start = start_worker,
                             .search = search_input,
                             .finish = finish_worker};
        cli_search_inputs(&search, operands);
        if (counting)
            print_counts(&job);
        for (size_t i = 0; i < job.motifs.count; i++)
            found |= job.counts[i] > 0;
    }
    free(job.counts);
    hayrake_wildcards_free(job.wildcards);
    cli_motifs_free(&job.motifs);
    return found ? CLI_EXIT_OK : CLI_EXIT_NO_MATCH;
}

static const cli_option_group MOTIF_OPTIONS = {
    "Motifs",
    (const cli_option[]){
        {'e', "pattern", "MOTIF", .texts = &typed_motifs, .help = "a motif, in IUPAC codes"},
        {'f', "file", "FILE", .texts = &motif_files,
         .help = "motifs in FASTA, or a list of SEQUENCE [TAB NAME] or NAME TAB SEQUENCE"},
        {'m', "mismatches", "K", .number = &mismatches, .help = "allow up to K substitutions"},
        {0, "strand", "STRAND", "+|-|both", .choice = &strands,
         .help = "search one strand instead of both"},
        {0},
    },
};

static const cli_option_group OUTPUT_OPTIONS = {
    CLI_TITLE_OUTPUT,
    (const cli_option[]){
        {'c', "count", .flag = &counting, .help = "print the number of sites of each motif"},
        {0, "keep", .flag = &keeping, .help = "write the records that have a site, unchanged"},
        {0, "drop", .flag = &dropping, .help = "write the records that have no site, unchanged"},
        {0},
    },
};

const cli_command cli_dna_command = {
    .name = "dna",
    .summary = "find DNA motifs in FASTA and FASTQ",
    .operands = "[PATH...]",
    .description =
        "Prints each site as BED6: record, start, end, motif, mismatches and strand, zero-based "
        "and in forward coordinates. Both strands are searched, so a palindrome is reported "
        "twice.\n"
        "Case is ignored and U is T. An N in a sequence matches nothing, not even an N in a motif.",
    .groups = (const cli_option_group *const[]){&MOTIF_OPTIONS, &cli_list_reading_options,
                                                &cli_input_options, &OUTPUT_OPTIONS,
                                                &cli_json_options, NULL},
    .examples =
        (const cli_example[]){
            {"hayrake dna -e GANTC genome.fa", "list the sites of a restriction enzyme"},
            {"hayrake dna -m 2 -f primers.fa genome.fa.gz", "find where primers could bind"},
            {"hayrake dna --drop -f adapters.fa reads.fq > clean.fq", "drop reads with an adapter"},
            {0},
        },
    .run = run,
};
