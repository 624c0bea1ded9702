#include "commands/dna/search.h"

#include "base/status.h"
#include "commands/dna/letters.h"
#include "output/escape.h"
#include "search/scanner.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    /* Fewer letters in a batch share the work out better; more save hand-overs. A slow search takes
     * as many as last for BATCH_NANOSECONDS, so that its progress shows. */
    MOST_LETTERS = 256 << 10,
    FEWEST_LETTERS = 1 << 10,
    BATCH_NANOSECONDS = 50 * 1000 * 1000,
    /* Beyond this a thread waits for its turn to write, in place of holding more. */
    MOST_FINDINGS = 8 << 20
};

dna_reading dna_reading_for(const dna_job *job)
{
    double letters = BATCH_NANOSECONDS / hayrake_wildcards_cost(job->wildcards);
    /* With edits, a site is judged against spans that share its end, and so start earlier. */
    return (dna_reading){.paired = job->paired,
                         .keeps_lines = dna_writes_records(job),
                         .keeps_whole = dna_writes_records(job) || job->best || job->paired,
                         .behind = 3 * (size_t)job->edits,
                         .ahead = job->longest + job->edits,
                         .batch_letters = letters > MOST_LETTERS     ? MOST_LETTERS
                                          : letters < FEWEST_LETTERS ? FEWEST_LETTERS
                                                                     : (size_t)letters};
}

static size_t mate_of(const dna_searcher *self, size_t record)
{
    return self->job->paired ? record % 2 : 0;
}

static size_t output_of(const dna_searcher *self, size_t record)
{
    return self->mates_apart ? record % 2 : 0;
}

/* ---- Sites, whose places are now those of the current record --------------------------------- */

/* They are letters and "-.*", so they need no escapes. */
static void print_bases(const dna_searcher *self, hayrake_site site, cli_output *out)
{
    const dna_record *record = &self->batch.records[self->current];
    hl_chunk bases = {self->batch.letters.start + record->letters +
                          (size_t)(site.start - record->offset),
                      (size_t)(site.end - site.start)};
    cli_put_text(out, self->job->json ? ",\"bases\":\"" : "\t");
    if (dna_is_reverse(self->job, site.pattern))
        out->cursor = dna_reverse(cli_reserve(out, bases.length), bases);
    else
        cli_put(out, bases.bytes, bases.length);
    cli_put_text(out, self->job->json ? "\"" : "");
}

static void print_site(dna_searcher *self, hayrake_site site)
{
    const dna_job *job = self->job;
    cli_output *out = &self->found.text[0];
    hl_chunk name = dna_record_name(&self->batch, &self->batch.records[self->current]);
    hl_chunk motif = dna_motif_name(&job->motifs, dna_motif_of(job, site.pattern));
    char strand = dna_is_reverse(job, site.pattern) ? '-' : '+';
    if (job->json) {
        const char *path = self->paths[mate_of(self, self->current)];
        cli_put_char(out, '{');
        cli_put_json_field(out, "path", path, strlen(path));
        cli_put_field(out, "record", name.bytes, name.length, true);
        cli_printf(out, ",\"start\":%" PRIu64 ",\"end\":%" PRIu64, site.start, site.end);
        cli_put_field(out, "motif", motif.bytes, motif.length, true);
        cli_printf(out, ",\"mismatches\":%" PRIu32 ",\"strand\":\"%c\"", site.mismatches, strand);
    } else {
        cli_put_tsv(out, name.bytes, name.length);
        cli_put_char(out, '\t');
        cli_put_number(out, site.start);
        cli_put_char(out, '\t');
        cli_put_number(out, site.end);
        cli_put_char(out, '\t');
        cli_put_tsv(out, motif.bytes, motif.length);
        cli_put_char(out, '\t');
        cli_put_number(out, site.mismatches);
        cli_put(out, (char[]){'\t', strand}, 2);
    }
    if (job->prints_bases)
        print_bases(self, site, out);
    if (job->json)
        cli_put_char(out, '}');
    cli_put_char(out, '\n');
}

static void accept_site(dna_searcher *self, hayrake_site site)
{
    self->slices[self->current].has_site = true;
    self->found.sites++;
    if (self->job->result == DNA_SITES) {
        print_site(self, site);
    } else if (self->job->result == DNA_COUNTS) {
        uint32_t motif = dna_motif_of(self->job, site.pattern);
        cli_put(&self->found.hits[output_of(self, self->current)], &motif, sizeof motif);
    }
}

/* Sites arrive by start, so the first with the fewest differences is the leftmost. */
static void weigh_site(dna_searcher *self, hayrake_site site)
{
    hayrake_site *best = &self->best.site;
    if (!self->best.found || site.mismatches < best->mismatches) {
        *best = site;
        self->best.found = true;
        self->best.tied = false;
    } else if (site.mismatches == best->mismatches && site.start == best->start) {
        self->best.tied |=
            dna_motif_of(self->job, site.pattern) != dna_motif_of(self->job, best->pattern);
    }
}

static void settle_best(dna_searcher *self)
{
    if (self->best.found && self->best.tied)
        self->found.ties++;
    else if (self->best.found)
        accept_site(self, self->best.site);
    self->best.found = false;
}

/* ---- From the scanner's text to records ------------------------------------------------------ */

static void take_site(dna_searcher *self, hayrake_site site)
{
    while (self->current + 1 < self->fed && self->slices[self->current + 1].place <= site.start) {
        settle_best(self);
        self->current++;
    }
    const dna_record *record = &self->batch.records[self->current];
    const dna_slice *slice = &self->slices[self->current];
    uint64_t shift = record->offset + slice->skipped - slice->place;
    site.start += shift;
    site.end += shift;
    if (site.start < record->from || site.start >= record->to ||
        site.start < self->job->first_start || site.start > self->job->last_start)
        return;
    if (self->job->best)
        weigh_site(self, site);
    else
        accept_site(self, site);
}

static int take_sites(const hayrake_site *sites, size_t count, void *context)
{
    dna_searcher *self = context;
    for (size_t i = 0; i < count; i++)
        take_site(self, sites[i]);
    const dna_findings *found = &self->found;
    if (cli_output_length(&found->text[0]) + cli_output_length(&found->hits[0]) +
            cli_output_length(&found->hits[1]) >
        MOST_FINDINGS)
        self->take_findings(self->context);
    return 0;
}

/* How many of a record's letters in the batch lie before `position` plus `more`. */
static size_t letters_before(const dna_record *record, uint64_t position, int64_t more)
{
    if (position > INT64_MAX / 2)
        return record->length;
    int64_t count = (int64_t)position + more - (int64_t)record->offset;
    return count < 0 ? 0 : (uint64_t)count < record->length ? (size_t)count : record->length;
}

/* With --at, only the letters that those sites depend on are searched. */
static void feed_records(dna_searcher *self)
{
    const dna_job *job = self->job;
    const dna_batch *batch = &self->batch;
    dna_reading how = dna_reading_for(job);
    uint64_t place = 0;
    for (size_t i = 0; i < batch->count; i++) {
        const dna_record *record = &batch->records[i];
        size_t start = letters_before(record, job->first_start, -(int64_t)how.behind);
        size_t end = letters_before(record, job->last_start, (int64_t)how.ahead);
        self->slices[self->fed++] = (dna_slice){place, start, false};
        if (start == end)
            continue;
        cli_check(hayrake_wildcard_feed(
            self->scanner, batch->letters.start + record->letters + start, end - start));
        cli_check(hayrake_wildcard_feed(self->scanner, "\n", 1));
        place += end - start + 1;
    }
    cli_check(hayrake_wildcard_finish(self->scanner, NULL, 0));
    settle_best(self);
}

static void print_records(dna_searcher *self)
{
    const dna_batch *batch = &self->batch;
    for (size_t i = 0, start = 0; i < batch->count; start = batch->records[i++].lines_end) {
        bool has_site =
            self->slices[i].has_site || (self->job->paired && self->slices[i ^ 1].has_site);
        if (has_site != (self->job->result == DNA_RECORDS_WITH))
            continue;
        cli_output *out = &self->found.text[output_of(self, i)];
        cli_put(out, batch->lines.start + start, batch->records[i].lines_end - start);
        if (self->ends_lines && out->cursor[-1] != '\n' && out->cursor[-1] != '\r')
            cli_put_char(out, '\n');
    }
}

void dna_search_batch(dna_searcher *self)
{
    self->slices =
        cli_grow(self->slices, &self->slice_capacity, self->batch.count, sizeof *self->slices);
    self->fed = self->current = 0;
    feed_records(self);
    if (dna_writes_records(self->job))
        print_records(self);
}

dna_searcher *dna_searcher_new(const dna_job *job)
{
    dna_searcher *self = cli_allocate(1, sizeof *self);
    self->job = job;
    self->scanner = cli_wildcard_scanner_new(job->wildcards, 1, take_sites, self);
    return self;
}

void dna_searcher_free(dna_searcher *self)
{
    hayrake_wildcard_scanner_free(self->scanner);
    dna_batch_free(&self->batch);
    for (size_t i = 0; i < 2; i++) {
        cli_output_free(&self->found.text[i]);
        cli_output_free(&self->found.hits[i]);
    }
    free(self->slices);
    free(self);
}
